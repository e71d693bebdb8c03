"""Columns of numbers, conditions and texts, and the operations that work on them row by row."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from gridaudit.law.compute import grouped_numbers, needs, numbers, uncertainty
from gridaudit.law.compute.grain import EACH, EVERYONE, Grain, RowKind, finest
from gridaudit.law.compute.needs import MissingData
from gridaudit.law.compute.numbers import Number
from gridaudit.law.compute.uncertainty import (
    CERTAIN,
    EITHER_WAY,
    MAY_FALL,
    MAY_RISE,
    MISSING,
    UncertaintyFlags,
    combined,
    either_way,
    has_flag,
    only_where,
)
from gridaudit.ledger.arrays import Bools, Floats, Ints, gather

_LARGEST = 1e30
_TESTS = {
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
    "==": np.equal,
    "!=": np.not_equal,
}


@dataclass(frozen=True, eq=False)
class Value:
    """One column, whose `grain` says whom its rows stand for.

    A condition is 1 or 0, and a text is the position of its label in `labels`. The arrays that the properties give have
    the value's own rows: use `aligned` before mixing those of two values, and `grain.expand` to have them by entity.
    """

    number: Number
    grain: Grain
    flags: UncertaintyFlags | None = None
    labels: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.grain.kind is not RowKind.ENTITY:
            assert len(self.number) in (1, self.grain.size), "the numbers do not have the stated grain"
            assert self.flags is None or len(self.flags) in (1, self.grain.size), "nor do the flags"

    @property
    def holds(self) -> Bools:
        """Where a condition is true as far as is known, or a number is not zero."""
        return np.not_equal(self.number.digits, 0)

    @property
    def codes(self) -> Ints:
        """For a text, the position of each row's label."""
        return self.number.digits.astype(np.int64)

    @property
    def unsure(self) -> Bools:
        """Where the truth may differ from the value."""
        return has_flag(self.flags, EITHER_WAY)

    def take(self, index: Ints, of: Grain = EACH) -> "Value":
        """A row for each element of `index`, which names entities or, if asked, the rows `of` another grain."""
        if self.grain.kind is RowKind.EVERYONE:
            return self
        if self.grain != of:
            assert of == EACH
            index = self.grain.row_of(index)
        flags = None if self.flags is None else gather(self.flags, index)
        return Value(self.number.take(index), EACH, flags, self.labels)

    def standing_for(self, grain: Grain) -> "Value":
        """The same rows, which were taken or summed so that there is one for each row of `grain`."""
        return self if self.grain.kind is RowKind.EVERYONE else Value(self.number, grain, self.flags, self.labels)

    def at(self, finer: Grain) -> "Value":
        """The same values at a grain that is no coarser."""
        if self.grain.kind is finer.kind:
            return self
        if self.grain.row_of_customer is None:
            assert self.grain == EVERYONE
            return Value(self.number, finer, self.flags, self.labels)
        assert finer == EACH
        return self.take(self.grain.row_of_customer, of=self.grain)

    def with_flags(self, flags: UncertaintyFlags | None) -> "Value":
        """With these flags, which have the value's own rows, in place of its own."""
        return Value(self.number, self.grain, flags, self.labels)

    def flagged(self, flags: UncertaintyFlags | None, grain: Grain | None = None) -> "Value":
        """With further flags. They have the value's own rows, unless their `grain` is given."""
        if flags is None:
            return self
        grain = grain or self.grain
        value = self.at(finest(self.grain, grain))
        return value.with_flags(combined(value.flags, grain.convert(flags, value.grain)))


def constant(number: Fraction | int) -> Value:
    return Value(numbers.constant(number), EVERYONE)


ZERO, ONE = constant(0), constant(1)


def of_array(
    array: Bools | Ints, grain: Grain, flags: UncertaintyFlags | None = None, labels: tuple[str, ...] = ()
) -> Value:
    return Value(Number(array.astype(np.float64)), grain, flags, labels)


def aligned(*columns: Value) -> list[Value]:
    """The columns, all at the finest of their grains."""
    grain = finest(*[column.grain for column in columns])
    return [column.at(grain) for column in columns]


def condition(holds: Bools, grain: Grain, flags: UncertaintyFlags | None) -> Value:
    """A condition that rests on something missing does not hold. An unsure one can only become its opposite."""
    if flags is not None:
        holds = holds & ~has_flag(flags, MISSING)
        to_opposite = (flags & ~EITHER_WAY) | np.where(holds, MAY_FALL, MAY_RISE)
        flags = np.where(has_flag(flags, MISSING), flags | EITHER_WAY, np.where(flags == 0, CERTAIN, to_opposite))
    return of_array(holds, grain, flags)


def add(a: Value, b: Value) -> Value:
    a, b = aligned(a, b)
    return Value(numbers.add(a.number, b.number), a.grain, combined(a.flags, b.flags))


def subtract(a: Value, b: Value) -> Value:
    a, b = aligned(a, b)
    return Value(numbers.subtract(a.number, b.number), a.grain, combined(a.flags, uncertainty.negated(b.flags)))


def negate(a: Value) -> Value:
    return subtract(ZERO, a)


def _flags_in_product(flags: UncertaintyFlags | None, factor: Value) -> UncertaintyFlags | None:
    """What becomes of a value's flags when it is multiplied by `factor`. Anything times a sure zero is certain."""
    if flags is None:
        return None
    sign = numbers.sign(factor.number)
    return only_where(either_way(flags, (sign < 0) | has_flag(factor.flags, MAY_FALL)), (sign != 0) | factor.unsure)


def multiply(a: Value, b: Value) -> Value:
    a, b = aligned(a, b)
    return Value(
        numbers.multiply(a.number, b.number),
        a.grain,
        combined(_flags_in_product(a.flags, b), _flags_in_product(b.flags, a)),
    )


def divide(a: Value, b: Value, missing: MissingData) -> Value:
    a, b = aligned(a, b)
    quotient, by_zero = numbers.divide(a.number, b.number)
    of_dividend = None if a.flags is None else either_way(a.flags, b.number.digits < 0)
    undefined = missing.where(by_zero & ~has_flag(b.flags, MISSING), needs.DIVISOR)
    return Value(quotient, a.grain, combined(of_dividend, either_way(b.flags), undefined))


def compare(sign: str, a: Value, b: Value) -> Value:
    a, b = aligned(a, b)
    if a.labels or b.labels:
        a, b = on_common_labels(a, b)
    difference = subtract(a, b)
    signs, flags = numbers.sign(difference.number), difference.flags
    holds = _TESTS[sign](signs, 0)
    if flags is None:
        return of_array(holds, a.grain)
    # A verdict stands if it would be the same however far the difference went in the directions that it can.
    may_rise, may_fall = has_flag(flags, MAY_RISE), has_flag(flags, MAY_FALL)
    may_change = (may_rise & (holds != _TESTS[sign](1, 0))) | (may_fall & (holds != _TESTS[sign](-1, 0)))
    may_change |= (holds != _TESTS[sign](0, 0)) & np.where(signs < 0, may_rise, may_fall)
    return condition(holds, a.grain, only_where(flags, may_change | has_flag(flags, MISSING)))


def negation(a: Value) -> Value:
    """`not a`."""
    return condition(~a.holds, a.grain, a.flags)


def conjunction(a: Value, b: Value) -> Value:
    """`a and b`. It is certain, whatever the other part, where one part surely fails."""
    a, b = aligned(a, b)
    return condition(
        a.holds & b.holds, a.grain, only_where(combined(a.flags, b.flags), (a.holds | a.unsure) & (b.holds | b.unsure))
    )


def disjunction(a: Value, b: Value) -> Value:
    """`a or b`. It is certain, whatever the other part, where one part surely holds."""
    a, b = aligned(a, b)
    return condition(
        a.holds | b.holds,
        a.grain,
        only_where(combined(a.flags, b.flags), (~a.holds | a.unsure) & (~b.holds | b.unsure)),
    )


def choose(test: Value, a: Value, b: Value) -> Value:
    """`a if test else b`. Where the test is unsure, so is the result, in either direction."""
    test, a, b = aligned(test, a, b)
    if a.labels or b.labels:
        a, b = on_common_labels(a, b)
    holds, flags = test.holds, None
    if a.flags is not None or b.flags is not None:
        flags = np.where(holds, CERTAIN if a.flags is None else a.flags, CERTAIN if b.flags is None else b.flags)
        flags = only_where(flags, ~has_flag(test.flags, MISSING))
    return Value(numbers.choose(holds, a.number, b.number), a.grain, combined(flags, either_way(test.flags)), a.labels)


def greater(a: Value, b: Value) -> Value:
    """`max(a, b)`. It cannot fall if the greater of the two cannot."""
    a, b = aligned(a, b)
    sign = numbers.sign(numbers.subtract(a.number, b.number))
    flags = combined(a.flags, b.flags)
    if flags is not None:
        cannot_fall = ((sign >= 0) & ~has_flag(a.flags, MAY_FALL)) | ((sign <= 0) & ~has_flag(b.flags, MAY_FALL))
        flags = np.where(cannot_fall & ~has_flag(flags, MISSING), flags & ~MAY_FALL, flags)
        flags = only_where(flags, flags != 0)
    return Value(numbers.choose(sign >= 0, a.number, b.number), a.grain, flags)


def lesser(a: Value, b: Value) -> Value:
    return negate(greater(negate(a), negate(b)))


def absolute(a: Value) -> Value:
    return greater(a, negate(a))


def rounded(a: Value, missing: MissingData, decimals: int = 0, to_nearest: bool = True) -> Value:
    a = in_range(a, missing, numbers.WHOLE / 10**decimals / 2)
    return Value(numbers.rounded_down(a.number, decimals, to_nearest), a.grain, a.flags)


def monotone(function: Callable[[Floats], Floats], a: Value, defined: Bools, missing: MissingData) -> Value:
    """A rising function that is only `defined` for some values."""
    argument = numbers.choose(defined, a.number, ONE.number)
    undefined = missing.where(~defined & ~has_flag(a.flags, MISSING), needs.IN_RANGE)
    return Value(numbers.transcendental(function, argument), a.grain, combined(a.flags, undefined))


def in_range(a: Value, missing: MissingData, largest: float = _LARGEST) -> Value:
    """With absurdly large rows made missing, so that no later step overflows."""
    if a.number.peak / a.number.scale < largest:
        return a
    fits = np.abs(a.number.floats) < largest
    return Value(
        numbers.choose(fits, a.number, ZERO.number), a.grain, combined(a.flags, missing.where(~fits, needs.IN_RANGE))
    )


def among(a: Value, labels: tuple[str, ...]) -> Value:
    """Whether each text is one of these."""
    return condition(np.array([label in labels for label in a.labels] or [False])[a.codes], a.grain, a.flags)


def on_common_labels(a: Value, b: Value) -> tuple[Value, Value]:
    """Two columns of texts, in which equal texts have equal codes."""
    labels = tuple(dict.fromkeys((*a.labels, *b.labels)))
    position = {label: at for at, label in enumerate(labels)}
    recoded = np.array([position[label] for label in b.labels] or [0])[b.codes]
    return Value(a.number, a.grain, a.flags, labels), of_array(recoded, b.grain, b.flags, labels)


def flags_by(flags: UncertaintyFlags | None, group: Ints, size: int) -> UncertaintyFlags | None:
    """For each group, the flags of all its members."""
    if flags is None:
        return None
    flags, gathered = np.broadcast_to(flags, len(group)), np.zeros(size, dtype=np.uint64)
    rows = np.flatnonzero(flags)
    np.bitwise_or.at(gathered, group[rows], flags[rows])
    return gathered if len(rows) else None


def sum_by(a: Value, group: Ints, size: int) -> Value:
    """The sum of each of `size` groups. `group` is the group of each entity."""
    a = a.at(EACH)
    return Value(grouped_numbers.sum_by(a.number, group, size), EACH, flags_by(a.flags, group, size))
