"""The aggregate functions: from the rows of each group to one value."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from gridaudit.law.compute import needs, numbers, values
from gridaudit.law.compute.evaluator import Scope
from gridaudit.law.compute.grain import EACH, Grain
from gridaudit.law.compute.interruptions import PairScope, keys_of
from gridaudit.law.compute.needs import MissingData
from gridaudit.law.compute.uncertainty import UncertaintyFlags, combined, either_way
from gridaudit.law.compute.values import ONE, Value
from gridaudit.law.language.nodes import Aggregate, Constant
from gridaudit.ledger.arrays import HOUR, NONE, Bools, Ints, mask_of, number_groups

_RISING = ("sum", "distinct", "largest", "at_once")  # a further member cannot lower these, unless it is negative
_YEAR_HOURS = 8760


@dataclass(frozen=True)
class AggregateRows:
    """What an aggregate ranges over: the rows of `scope`, each in a group and with the condition that it `counts`.

    `incomplete` are the gaps of the groups that may have members of which nothing is known. `grain` says whom
    the groups stand for.
    """

    scope: Scope
    group: Ints
    size: int
    counts: Value = ONE
    incomplete: UncertaintyFlags | None = None
    grain: Grain = EACH


def selected_rows(node: Aggregate, items: AggregateRows) -> tuple[Ints | None, UncertaintyFlags | None]:
    """The rows that an aggregate takes, or None for all; and the gaps of the groups that might take others."""
    counts = values.conjunction(items.counts, items.scope.value(node.where).at(EACH)) if node.where else items.counts
    doubt = combined(values.flags_by(counts.flags, items.group, items.size), items.incomplete)
    rows = None if counts.holds.all() else np.flatnonzero(np.broadcast_to(counts.holds, len(items.group)))
    if node.once_per:
        assert isinstance(items.scope, PairScope)
        rows = _first_of_each(node, items.scope, items.group, np.arange(len(items.group)) if rows is None else rows)
    return rows, doubt


def aggregate(node: Aggregate, items: AggregateRows) -> Value:
    scope, size = items.scope, items.size
    rows, doubt = selected_rows(node, items)
    group = items.group if rows is None else items.group[rows]
    if len(group) or node.function not in ("sum", "distinct"):
        terms = [scope.value(term).at(EACH) if rows is None else scope.value(term).take(rows) for term in node.terms]
    else:
        terms = [ONE]
    if isinstance(scope, PairScope) and scope.ledger.frequency is not None:
        return _expected(node, scope, terms[0], rows, group, size).flagged(doubt, EACH)
    if node.function == "at_once":
        assert isinstance(scope, PairScope)
        start, end = (time if rows is None else time[rows] for time in scope.times)
        result = _at_once(terms[0], start, end, group, size)
    else:
        result = _reduced(node, terms, group, size, scope.missing)
    return result.flagged(doubt if node.function in _RISING and not node.type.signed else either_way(doubt))


def _reduced(node: Aggregate, terms: list[Value], group: Ints, size: int, missing: MissingData) -> Value:
    term = terms[0]
    if node.function in ("sum", "distinct"):
        return values.sum_by(term, group, size)
    count = np.bincount(group, minlength=size)
    if node.function == "mean":
        weight = terms[1] if terms[1:] else ONE
        total = values.sum_by(values.multiply(term, weight), group, size)
        weights = values.sum_by(weight, group, size).flagged(missing.where(count == 0, needs.MEMBERS))
        return values.divide(total, weights, missing)
    if node.function == "deviation":
        members = values.of_array(count, EACH)
        away = values.subtract(term, values.divide(values.sum_by(term, group, size), members, missing).take(group))
        squares = values.sum_by(values.multiply(away, away), group, size)
        variance = values.divide(squares, values.subtract(members, ONE), missing)
        return values.monotone(lambda x: np.sqrt(np.abs(x)), variance, count >= 0, missing)
    rank = count if node.function == "largest" else np.minimum(count, 1)
    if isinstance(percent := node.terms[-1], Constant) and node.function == "percentile":
        share = Fraction(str(percent.value)).limit_denominator(10**6) / 100
        rank = -(-count * share.numerator // share.denominator)
    none = None if node.function == "largest" else missing.where(count == 0, needs.MEMBERS)
    return Value(
        numbers.ranked_by(term.number, group, rank), EACH, combined(values.flags_by(term.flags, group, size), none)
    )


def _first_of_each(node: Aggregate, hits: PairScope, group: Ints, rows: Ints) -> Ints:
    """The earliest row of each key: in the whole group for `distinct`, otherwise at each supply and counted row."""
    if node.function != "distinct" and (hits.pairs.member[rows] == NONE).any():
        rows = rows[~_repeats_whole_row(node, hits, group, rows)]
    interruption = hits.rows[rows]
    keys = [group[rows], keys_of(hits.ledger, node.once_per, interruption)]
    if node.function != "distinct":
        member = hits.pairs.member[rows]
        keys.append(np.where(member == NONE, len(hits.members.supply) + interruption, member))
    number, first = number_groups(*keys)
    if len(first) == len(rows) or node.function == "distinct":
        return np.sort(rows[first])
    by_time = np.argsort(hits.ledger.start[interruption], kind="stable")
    return np.sort(rows[by_time[number_groups(number[by_time])[1]]])


def _repeats_whole_row(node: Aggregate, hits: PairScope, group: Ints, rows: Ints) -> Bools:
    """The counted rows at a place that an ordinary row with the same key hit whole."""
    ledger, is_counted = hits.ledger, hits.pairs.member[rows] == NONE
    head, supply = ledger.log_row[hits.rows[rows]], ledger.supply[hits.rows[rows]]
    is_whole = ~is_counted & (supply < ledger.inventory.points.height)
    # An ordinary row hit both the place that it names and each point there.
    places = np.concatenate([ledger.log.place[head], np.maximum(supply, 0)])
    number, first = number_groups(
        np.tile(group[rows], 2), np.tile(keys_of(ledger, node.once_per, hits.rows[rows]), 2), places
    )
    was_hit_whole = mask_of(number[np.tile(is_whole, 2)], len(first))
    restates: Bools = is_counted & was_hit_whole[number[: len(rows)]]
    return restates


def _at_once(term: Value, start: Ints, end: Ints, group: Ints, size: int) -> Value:
    """The sum over the rows that are under way at the moment when it is greatest."""
    amounts = np.broadcast_to(term.number.digits, len(group))
    owner, time, step = np.tile(group, 2), np.concatenate([end, start]), np.concatenate([-amounts, amounts])
    order = np.lexsort((time, owner))
    owner, time, level = owner[order], time[order], np.cumsum(step[order])
    ends_instant = np.append((owner[1:] != owner[:-1]) | (time[1:] != time[:-1]), True)[: len(owner)]
    owner, time, level = owner[ends_instant], time[ends_instant], level[ends_instant]
    moment, highest = np.zeros(size, dtype=np.int64), np.full(size, -np.inf)
    np.maximum.at(highest, owner, level)
    moment[owner[level == highest[owner]]] = time[level == highest[owner]]
    under_way = np.flatnonzero((start <= moment[group]) & (moment[group] < end))
    return Value(
        numbers.sum_by(term.number.take(under_way), group[under_way], size),
        EACH,
        values.flags_by(term.flags, group, size),
    )


def _expected(node: Aggregate, hits: PairScope, term: Value, rows: Ints | None, group: Ints, size: int) -> Value:
    """A sum has an expectation that follows from frequencies. So has a count of events, at a single supply."""
    assert hits.ledger.frequency is not None
    is_one_supply = len(hits.members.supply) == size
    if node.function != "sum" and not (node.function == "distinct" and node.once_per == "event" and is_one_supply):
        return values.ZERO.flagged(hits.missing.everywhere(needs.SIMULATION))
    first, after = hits.ledger.coverage.instants(hits.days)
    times = hits.ledger.frequency[hits.rows if rows is None else hits.rows[rows]] * (after - first) / HOUR / _YEAR_HOURS
    return values.sum_by(values.multiply(term, Value(numbers.of_decimals(times), EACH)), group, size)
