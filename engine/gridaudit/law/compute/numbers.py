"""Columns of numbers whose comparisons and roundings equal exact arithmetic.

A column is held as whole numbers over one common scale for as long as those fit a float exactly: seconds over 3600,
tenths of a kW. After that, as after a division, it is held as floats with a bound on their error and a way to work out
any row in fractions. Only a row that lies within its error of a limit or of a half cent is worked out so.
"""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import floor, lcm
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gridaudit.ledger.arrays import Bools, Floats, Ints, in_blocks
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import msg

Fractions = NDArray[np.object_]
Exact = Callable[[Ints], Fractions]

WHOLE = 2**53  # floats hold every whole number below this
EPSILON = 2.0**-52
_ALL = slice(None)
_LONGEST_BITS = 100_000
_TOO_LONG = Problem(
    "",
    msg("a formula of the regulation exceeds the limit of 30,000 digits for an exact value"),
    msg("Round an earlier step with round(x, decimals)."),
    code="exact_value_too_long",
)

as_fractions = np.frompyfunc(lambda digits, scale: Fraction(digits) / scale, 2, 1)


@dataclass(frozen=True, eq=False)
class Number:
    """Exactly `digits / scale` if there is no `error`. Otherwise within `error` of `digits`, and `recompute` gives
    the fractions of any rows. As in numpy, a single element is repeated as often as it is needed.
    """

    digits: Floats
    scale: int = 1
    error: Floats | None = None
    recompute: Exact | None = None

    def __len__(self) -> int:
        return len(self.digits)

    @cached_property
    def peak(self) -> float:
        """The largest magnitude of the digits."""
        return float(max(self.digits.max(initial=0), -self.digits.min(initial=0)))

    @property
    def floats(self) -> Floats:
        return self.digits if self.scale == 1 else self.digits / self.scale

    def bounded(self, rows: slice = _ALL) -> tuple[Floats, Floats]:
        """As floats, with the most by which each is off."""
        rows = _ALL if len(self) == 1 else rows
        if self.error is not None:
            return self.digits[rows], self.error[rows]
        values = self.digits[rows] / self.scale
        return values, np.abs(values) * (EPSILON if self.scale > 1 else 0)

    @property
    def exact(self) -> Exact:
        """A function from rows to their fractions. It keeps no column alive that it does not need."""
        digits, scale = self.digits, self.scale
        recompute = self.recompute or (lambda rows: as_fractions(digits[rows], scale))
        return recompute if len(self) != 1 else lambda rows: np.repeat(recompute(np.zeros(1, np.int64)), len(rows))

    def take(self, index: Ints) -> "Number":
        if len(self) == 1:
            return self
        if self.error is None:
            return Number(self.digits[index], self.scale)
        exact = self.exact

        def recompute(rows: Ints) -> Fractions:
            distinct, position = np.unique(index[rows], return_inverse=True)
            return exact(distinct)[position]

        return Number(self.digits[index], 1, self.error[index], recompute)

    def refined(self, doubtful: Bools) -> "Number":
        """With the doubtful rows as near to their true values as floats come."""
        if self.error is None or not doubtful.any():
            return self
        rows, digits, error = np.flatnonzero(doubtful), self.digits.copy(), self.error.copy()
        digits[rows] = self.exact(rows)
        error[rows] = np.abs(digits[rows]) * EPSILON
        return Number(digits, 1, error, self.recompute)

    def memoized(self) -> "Number":
        """Fit to be read often: no row is worked out twice, and errors do not build up from one period to the next."""
        if self.error is None:
            return self
        digits, error, exact = self.digits, self.error, self.exact
        known: dict[int, Fraction] = {}

        def recompute(rows: Ints) -> Fractions:
            if fresh := sorted(set(rows.tolist()) - known.keys()):
                known.update(zip(fresh, exact(np.array(fresh)), strict=True))
                if any(known[row].denominator.bit_length() > _LONGEST_BITS for row in fresh):
                    raise InputError(_TOO_LONG)
            return np.array([known[row] for row in rows.tolist()], dtype=object)

        (is_imprecise,) = in_blocks(lambda rows: (error[rows] > np.abs(digits[rows]) * 1e-7,), len(self))
        return Number(digits, 1, error, recompute).refined(is_imprecise)


def constant(value: Fraction | int) -> Number:
    value = Fraction(value)
    if max(abs(value.numerator), value.denominator) < WHOLE:
        return Number(np.array([float(value.numerator)]), value.denominator)
    return of_fractions([value])


def of_fractions(values: list[Fraction]) -> Number:
    scale = lcm(*(value.denominator for value in values))
    if scale < WHOLE and all(abs(value) * scale < WHOLE for value in values):
        return Number(np.array([float(value * scale) for value in values]), scale)
    fractions, digits = np.array(values, dtype=object), np.array([float(value) for value in values])
    return Number(digits, 1, np.abs(digits) * EPSILON, lambda rows: fractions[rows])


def of_ticks(ticks: Ints, per_unit: int) -> Number:
    """A count of small units in a larger one, such as microseconds in hours, on the smallest scale that holds them."""
    for step in (1_000_000, 1000):
        if per_unit % step == 0 and (coarse := _as_whole_numbers(ticks, 1, step)) is not None:
            return Number(coarse, per_unit // step)
    return Number(ticks.astype(np.float64), per_unit)


def _as_whole_numbers(values: Floats | Ints, times: int, over: int) -> Floats | None:
    """The values times a ratio, if that makes whole numbers from which every one of them comes back."""

    def scaled(rows: slice) -> tuple[Floats, Bools]:
        digits = np.rint(values[rows] * times / over)
        return digits, (digits * over / times == values[rows]) & (np.abs(digits) < 1e15)

    if not scaled(slice(0, 500))[1].all():
        return None
    digits, fits = in_blocks(scaled, len(values))
    return digits if fits.all() else None


def of_decimals(values: Floats) -> Number:
    """Numbers that were written as decimals: 0.1 is one tenth."""
    for decimals in range(10):
        if (digits := _as_whole_numbers(values, 10**decimals, 1)) is not None:
            return Number(digits, 10**decimals)
    shortest = np.frompyfunc(lambda value: Fraction(repr(value)), 1, 1)
    return Number(values, 1, np.abs(values) * EPSILON, lambda rows: shortest(values[rows]))


def _on_one_scale(a: Number, b: Number) -> tuple[Floats, Floats, int] | None:
    """The digits of both on a common scale, and that scale; None if whole numbers can no longer hold their sum."""
    scale = lcm(a.scale, b.scale)
    times_a, times_b = scale // a.scale, scale // b.scale
    if a.error is not None or b.error is not None or max(scale, a.peak * times_a + b.peak * times_b) >= WHOLE:
        return None
    digits_a = a.digits * times_a if times_a > 1 else a.digits
    digits_b = b.digits * times_b if times_b > 1 else b.digits
    return digits_a, digits_b, scale


def _inexact(operation: Callable[[Any, Any], Any], a: Number, b: Number, inherited: Callable[..., Floats]) -> Number:
    """`inherited` bounds what the result takes over from the errors of its operands: x, dx, y and dy."""
    left, right = a.exact, b.exact

    def bounded(rows: slice) -> tuple[Floats, Floats]:
        (x, dx), (y, dy) = a.bounded(rows), b.bounded(rows)
        values = operation(x, y)
        return values, np.abs(values) * EPSILON + inherited(x, dx, y, dy)

    values, error = in_blocks(bounded, max(len(a), len(b)))
    return Number(values, 1, error, lambda rows: operation(left(rows), right(rows)))


def add(a: Number, b: Number, operation: Callable[[Any, Any], Any] = operator.add) -> Number:
    if on_one_scale := _on_one_scale(a, b):
        x, y, scale = on_one_scale
        return Number(operation(x, y), scale)
    return _inexact(operation, a, b, lambda x, dx, y, dy: dx + dy)


def subtract(a: Number, b: Number) -> Number:
    return add(a, b, operator.sub)


def multiply(a: Number, b: Number) -> Number:
    if a.error is None and b.error is None:
        if len(a) == len(b) == 1:
            return constant(Fraction(int(a.digits[0]) * int(b.digits[0]), a.scale * b.scale))
        if max(a.peak * b.peak, a.scale * b.scale) < WHOLE:
            return Number(a.digits if len(b) == 1 and b.digits[0] == 1 else a.digits * b.digits, a.scale * b.scale)
    for factor, other in ((a, b), (b, a)):
        if len(factor) == 1 and factor.error is None and factor.digits[0] == factor.scale:
            return other  # times exactly one, as with a share of 100%
    return _inexact(operator.mul, a, b, lambda x, dx, y, dy: np.abs(x) * dy + (np.abs(y) + dy) * dx)


def divide(a: Number, b: Number) -> tuple[Number, Bools]:
    """The quotient, and where the divisor is zero. There the quotient means nothing."""
    if b.error is not None:
        b = b.refined((np.abs(b.digits) <= 4 * b.error) & (b.error > 0))
    by_zero = b.digits == 0
    if by_zero.any():
        b = choose(by_zero, constant(1), b)
    if len(b) == 1 and b.error is None:
        return multiply(a, constant(Fraction(b.scale, int(b.digits[0])))), by_zero
    quotient = _inexact(operator.truediv, a, b, lambda x, dx, y, dy: (dx + np.abs(x / y) * dy) / (np.abs(y) - dy))
    return quotient, by_zero


def choose(condition: Bools, a: Number, b: Number) -> Number:
    if on_one_scale := _on_one_scale(a, b):
        x, y, scale = on_one_scale
        return Number(np.where(condition, x, y), scale)
    (x, dx), (y, dy) = a.bounded(), b.bounded()
    left, right = a.exact, b.exact
    values = np.where(condition, x, y)
    condition = np.broadcast_to(condition, values.shape)

    def recompute(rows: Ints) -> Fractions:
        fractions, holds = np.empty(len(rows), dtype=object), condition[rows]
        fractions[holds], fractions[~holds] = left(rows[holds]), right(rows[~holds])
        return fractions

    return Number(values, 1, np.where(condition, dx, dy), recompute)


def sign(a: Number) -> Floats:
    """A column with the exact sign of each row, and no other meaning."""
    if a.error is None:
        return a.digits
    return a.refined((np.abs(a.digits) <= 2 * a.error) & (a.error > 0)).digits


def rounded_down(a: Number, decimals: int = 0, to_nearest: bool = False) -> Number:
    """The floor at so many decimals or, `to_nearest`, the rounding with halves away from zero."""
    unit = 10**decimals
    half = Fraction(1, 2) if to_nearest else Fraction(0)
    fits_integers = a.error is None and max(a.peak * unit, a.scale) < 2**60

    def in_integers(rows: slice) -> tuple[Floats, Bools]:
        digits = a.digits[rows].astype(np.int64)
        if to_nearest:
            whole = (np.abs(digits) * (2 * unit) + a.scale) // (2 * a.scale) * np.sign(digits)
        else:
            whole = digits * unit // a.scale
        return whole.astype(np.float64), np.zeros(len(whole), dtype=bool)

    def in_floats(rows: slice) -> tuple[Floats, Bools]:
        x, dx = a.bounded(rows)
        shifted = (np.abs(x) if to_nearest else x) * unit + float(half)
        whole, margin = np.floor(shifted), 2 * unit * dx + 4 * EPSILON * np.abs(shifted)
        is_doubtful = (np.abs(shifted - np.rint(shifted)) <= margin) & (margin > 0)
        return np.copysign(whole, x) + 0.0 if to_nearest else whole, is_doubtful  # adding zero turns -0 into 0

    def in_fractions(x: Fraction) -> int:
        whole: int = floor((abs(x) if to_nearest else x) * unit + half)
        return -whole if to_nearest and x < 0 else whole

    whole, is_doubtful = in_blocks(in_integers if fits_integers else in_floats, len(a))
    rows = np.flatnonzero(is_doubtful)
    whole[rows] = [in_fractions(x) for x in a.exact(rows)]
    return Number(whole, unit)


def transcendental(function: Callable[[Floats], Floats], a: Number) -> Number:
    """A logarithm or a root is no fraction, so its nearest float counts as its value."""
    values = function(a.floats)
    return Number(values, 1, np.zeros(len(values)), lambda rows: as_fractions(values[rows], 1))
