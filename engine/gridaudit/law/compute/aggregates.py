"""The aggregate functions, such as `sum` and `largest`: from the rows of each group to one value."""

from dataclasses import dataclass
from fractions import Fraction
from functools import partial

import numpy as np

from gridaudit.law.compute import grouped_numbers, needs, numbers, values
from gridaudit.law.compute.evaluator import Scope
from gridaudit.law.compute.grain import EACH, Grain, RowKind
from gridaudit.law.compute.inheritance import Reduction, reads_weights, with_inherited, with_inherited_flags
from gridaudit.law.compute.interruptions import PairScope, keys_of
from gridaudit.law.compute.needs import MissingData
from gridaudit.law.compute.uncertainty import EITHER_WAY, UncertaintyFlags, combined, either_way, has_flag
from gridaudit.law.compute.values import ONE, ZERO, Value
from gridaudit.law.language.nodes import (
    Aggregate,
    Constant,
    HoursBetween,
    Node,
    OuterValue,
    ParentQuantity,
    Variable,
)
from gridaudit.law.language.vocabulary import WEIGHTS
from gridaudit.ledger.arrays import HOUR, NONE, SECOND, Bools, Ints, mask_of, number_groups

_SUMS = ("sum", "distinct")  # the checker turns count() into a sum of ones
_RISING = (*_SUMS, "largest", "at_once")  # a further row cannot lower these, unless it is negative
_YEAR_HOURS = 8760


@dataclass(frozen=True)
class AggregateRows:
    """What an aggregate ranges over: the rows of `scope`, each with its `group` and the condition that it `counts`.

    There are `size` groups, and `grain` says whom they stand for. `incomplete` flags the groups that may have further
    rows, of which nothing is known. Each row's term is divided by its `divisor`, if there is one.
    """

    scope: Scope
    group: Ints
    size: int
    counts: Value = ONE
    incomplete: UncertaintyFlags | None = None
    grain: Grain = EACH
    divisor: Value | None = None


def aggregate(node: Aggregate, rows: AggregateRows) -> Value:
    """A row for each group. Rows that only might count are left out, and make the result uncertain."""
    scope, size = rows.scope, rows.size
    selected, flags = selected_rows(node, rows)
    group = rows.group if selected is None else rows.group[selected]
    if not len(group) and node.function in _SUMS:
        terms = [ONE]  # a sum of nothing is zero, whatever its term
    elif selected is None:
        terms = [scope.value(term).at(EACH) for term in node.terms]
    else:
        terms = [scope.value(term).take(selected) for term in node.terms]
    if rows.divisor is not None and len(group):
        terms = [
            values.divide(terms[0], rows.divisor if selected is None else rows.divisor.take(selected), scope.missing)
        ]

    if isinstance(scope, PairScope) and scope.ledger.frequency is not None:
        return _expectation(node, scope, terms[0], selected, group, size).flagged(flags, EACH)
    if node.function == "at_once":
        assert isinstance(scope, PairScope)
        start, end = (time if selected is None else time[selected] for time in scope.times)
        result = _at_once(terms[0], start, end, group, size)
    elif isinstance(scope, PairScope) and scope.members.pooled and rows.grain.kind is RowKind.SUPPLY:
        reduce: Reduction = values.sum_by if node.function == "sum" else partial(_ranked, node, missing=scope.missing)
        result = with_inherited(scope.ledger, reduce, terms[0], group)
        flags = with_inherited_flags(scope.ledger, flags)
    elif node.function in _SUMS:
        result = values.sum_by(terms[0], group, size)
    elif node.function == "mean":
        result = _mean(terms, group, size, scope.missing)
    elif node.function == "deviation":
        result = _deviation(terms[0], group, size, scope.missing)
    else:
        result = _ranked(node, terms[0], group, size, scope.missing)
    can_only_rise = node.function in _RISING and not node.type.signed
    if not can_only_rise:
        flags = either_way(flags)
    elif flags is not None and node.once_per and _differs_by_row(node.terms[0], node.once_per):
        assert isinstance(scope, PairScope)
        flags = either_way(flags, _may_have_other_first(node.once_per, scope, flags))
    return result.flagged(flags)


def selected_rows(node: Aggregate, rows: AggregateRows) -> tuple[Ints | None, UncertaintyFlags | None]:
    """The rows that an aggregate takes, or None for all; and the flags of the groups that might take others."""
    counts = rows.counts
    if node.where:
        counts = values.conjunction(counts, rows.scope.value(node.where)).at(EACH)
    flags = combined(values.flags_by(counts.flags, rows.group, rows.size), rows.incomplete)
    if node.longest_gap:
        flags = combined(flags, rows.scope.value(node.longest_gap).flags)
    holds = counts.holds
    selected = None if holds.all() else np.flatnonzero(counts.grain.expand(holds, len(rows.group)))
    if node.once_per:
        assert isinstance(rows.scope, PairScope)
        candidates = np.arange(len(rows.group)) if selected is None else selected
        selected = _once_per_key(node, rows.scope, rows.group, candidates)
    return selected, flags


def is_weighted(node: Aggregate) -> bool:
    """Whether the terms of an aggregate read a weight. Its conditions do not matter."""
    return any(map(reads_weights, node.terms))


def _differs_by_row(term: Node, key: str) -> bool:
    """Whether two interruptions of one member, on the same day or of the same event or cause, may differ in it."""
    if isinstance(term, Variable):
        return term.name not in (*WEIGHTS, key)
    if isinstance(term, HoursBetween | ParentQuantity):
        return getattr(term, "level", None) != key
    return not isinstance(term, OuterValue) and any(_differs_by_row(part, key) for part in term.parts)


def _may_have_other_first(key: str, paired: PairScope, flags: UncertaintyFlags) -> Bools:
    """The groups in which a row that is not known could come before one that `once_per` took, and replace it.

    Rows after the end of the log cannot. Nor can those before its start replace the first of a day.
    """
    coverage, missing, harmless = paired.ledger.coverage, paired.missing, EITHER_WAY
    if coverage.history_to:
        harmless |= missing.bit(needs.future(coverage.history_to))
    if key == "day":
        harmless |= missing.bit(needs.history(coverage.history_from))
    return has_flag(flags, ~harmless)


def _mean(terms: list[Value], group: Ints, size: int, missing: MissingData) -> Value:
    weight = terms[1] if len(terms) > 1 else ONE
    is_empty = np.bincount(group, minlength=size) == 0
    total = values.sum_by(values.multiply(terms[0], weight), group, size)
    total_weight = values.sum_by(weight, group, size).flagged(missing.where(is_empty, needs.MEMBERS))
    return values.divide(total, total_weight, missing)


def _deviation(term: Value, group: Ints, size: int, missing: MissingData) -> Value:
    """The standard deviation of a sample."""
    count = values.of_array(np.bincount(group, minlength=size), EACH)
    mean = values.divide(values.sum_by(term, group, size), count, missing)
    from_mean = values.subtract(term, mean.take(group))
    squares = values.sum_by(values.multiply(from_mean, from_mean), group, size)
    variance = values.divide(squares, values.subtract(count, ONE), missing)
    return values.monotone(lambda x: np.sqrt(np.abs(x)), variance, np.ones(size, dtype=bool), missing)


def _ranked(node: Aggregate, term: Value, group: Ints, size: int, missing: MissingData) -> Value:
    """`largest`, `smallest` or `percentile`. The largest of nothing is zero, and the other two are missing."""
    count = np.bincount(group, minlength=size)
    flags = values.flags_by(term.flags, group, size)
    if node.function == "largest":
        return Value(grouped_numbers.ranked_by(term.number, group, count), EACH, flags)
    rank = np.minimum(count, 1)
    if node.function == "percentile" and isinstance(percent := node.terms[-1], Constant):
        share = Fraction(str(percent.value)).limit_denominator(10**6) / 100
        rank = (count * share.numerator + share.denominator - 1) // share.denominator  # rounded up
    flags = combined(flags, missing.where(count == 0, needs.MEMBERS))
    return Value(grouped_numbers.ranked_by(term.number, group, rank), EACH, flags)


def _at_once(term: Value, start: Ints, end: Ints, group: Ints, size: int) -> Value:
    """The sum over the rows that are under way at the instant when it is greatest.

    That instant is found in floats, by adding each row at its start and removing it at its end. The sum is exact.
    """
    amount = np.broadcast_to(term.number.digits, len(group))
    owner, time, change = np.tile(group, 2), np.concatenate([end, start]), np.concatenate([-amount, amount])
    order = np.lexsort((time, owner))
    owner, time, total = owner[order], time[order], np.cumsum(change[order])
    is_last_of_instant = np.ones(len(owner), dtype=bool)
    is_last_of_instant[:-1] = (owner[1:] != owner[:-1]) | (time[1:] != time[:-1])
    owner, time, total = owner[is_last_of_instant], time[is_last_of_instant], total[is_last_of_instant]

    highest = np.full(size, -np.inf)
    np.maximum.at(highest, owner, total)
    is_peak = total == highest[owner]
    peak_time = np.zeros(size, dtype=np.int64)
    peak_time[owner[is_peak]] = time[is_peak]
    under_way = np.flatnonzero((start <= peak_time[group]) & (peak_time[group] < end))
    at_peak = grouped_numbers.sum_by(term.number.take(under_way), group[under_way], size)
    return Value(at_peak, EACH, values.flags_by(term.flags, group, size))


def _keys(node: Aggregate, paired: PairScope, interruptions: Ints) -> Ints:
    """The day, event, part of an event or cause that each interruption is taken once for."""
    ledger = paired.ledger
    if node.longest_gap is None:
        return keys_of(ledger, node.once_per, interruptions)
    minutes = float(paired.value(node.longest_gap).number.floats[0])
    return ledger.log.event_parts(round(minutes * 60 * SECOND))[ledger.log_row[interruptions]]


def _once_per_key(node: Aggregate, paired: PairScope, group: Ints, rows: Ints) -> Ints:
    """One of the rows for each day, event or cause.

    `distinct` takes one in the whole group. The other functions take the earliest at each member, and every counted row
    of the log that does not repeat an ordinary one.
    """
    ledger = paired.ledger
    if node.function == "distinct":
        _, first = number_groups(group[rows], _keys(node, paired, paired.rows[rows]))
        return np.sort(rows[first])
    if (paired.pairs.member[rows] == NONE).any():
        rows = rows[~_repeats_ordinary_row(node, paired, group, rows)]
    interruption = paired.rows[rows]
    member = ledger.owners(paired.supplies(rows))
    member = np.where(member == NONE, len(ledger.point_of_supply) + interruption, member)
    number, first = number_groups(group[rows], _keys(node, paired, interruption), member)
    if len(first) == len(rows):
        return np.sort(rows[first])
    by_time = np.argsort(ledger.start[interruption], kind="stable")
    _, earliest = number_groups(number[by_time])
    return np.sort(rows[by_time[earliest]])


def _repeats_ordinary_row(node: Aggregate, paired: PairScope, group: Ints, rows: Ints) -> Bools:
    """The counted rows at a place that an ordinary row of the same day, event or cause hit whole."""
    ledger, interruption = paired.ledger, paired.rows[rows]
    is_counted_row = paired.pairs.member[rows] == NONE
    supply = paired.supplies(rows)
    hit_whole_point = ~is_counted_row & (supply < ledger.inventory.points.height)
    # An ordinary row hit both the place that it names and each point there, so every row is listed under both.
    places = np.concatenate([ledger.log.place[ledger.log_row[interruption]], np.maximum(supply, 0)])
    keys = _keys(node, paired, interruption)
    number, first = number_groups(np.tile(group[rows], 2), np.tile(keys, 2), places)
    was_hit_whole = mask_of(number[np.tile(hit_whole_point, 2)], len(first))
    repeats: Bools = is_counted_row & was_hit_whole[number[: len(rows)]]
    return repeats


def _expectation(
    node: Aggregate, paired: PairScope, term: Value, selected: Ints | None, group: Ints, size: int
) -> Value:
    """In a ledger of expected interruptions, a sum weights each by how often it happens.

    So does a count of events, if each group is a single supply. Any other function needs a simulation.
    """
    ledger = paired.ledger
    assert ledger.frequency is not None
    counts_events = node.function == "distinct" and node.once_per == "event"
    if node.function != "sum" and not (counts_events and len(paired.members.supply) == size):
        return ZERO.flagged(paired.missing.everywhere(needs.SIMULATION))
    first, after = ledger.coverage.instants(paired.days)
    times_a_year = ledger.frequency[paired.rows if selected is None else paired.rows[selected]]
    times = times_a_year * (after - first) / HOUR / _YEAR_HOURS
    return values.sum_by(values.multiply(term, Value(numbers.of_decimals(times), EACH)), group, size)
