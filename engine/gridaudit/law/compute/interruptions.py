"""The scopes whose rows are interruptions: those of the ledger, or each paired with an entity that it hit."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property, reduce

import numpy as np

from gridaudit.law.compute import needs, numbers, values
from gridaudit.law.compute.columns import filled, numbers_in, read_column
from gridaudit.law.compute.dated_loads import DatedLoadAndEnergy
from gridaudit.law.compute.entities import EntityIndex, EntityMembers
from gridaudit.law.compute.evaluator import DatedRegulation, Scope
from gridaudit.law.compute.grain import EACH
from gridaudit.law.compute.local_time import band_clock, local_part
from gridaudit.law.compute.uncertainty import MAY_FALL, MAY_RISE, UncertaintyFlags, combined, either_way, has_flag
from gridaudit.law.compute.values import ONE, ZERO, Value
from gridaudit.law.language.nodes import NUMBER, HoursBetween, Node, Variable
from gridaudit.law.language.vocabulary import WEIGHTS
from gridaudit.ledger.arrays import HOUR, NONE, SECOND, Ints, number_groups
from gridaudit.ledger.ledger import Ledger
from gridaudit.model.audit_tables import CAUSES
from gridaudit.model.periods import Period

ORDINAL = Variable("builtin", "ordinal", type=NUMBER)
_DURATIONS = ("hours", "minutes", "scheduled_hours", "overrun_hours", "end_date")


class InterruptionScope(Scope):
    """Some `rows` of the ledger, in a window of `days`. It gives the names that an interruption has by itself.

    The conditions of `left_out` are worked out here, on whole interruptions. If they are `clipped`, only their time
    within the window counts.
    """

    def __init__(self, dated: DatedRegulation, ledger: Ledger, rows: Ints, days: Period, clipped: bool = False) -> None:
        super().__init__(dated)
        self.ledger = ledger
        self.rows = rows
        self.days = days
        self.clipped = clipped
        self._excluded: dict[str, Value] = {}
        self._kept: dict[tuple[str, ...], tuple[Ints, Value]] = {}
        if ledger.frequency is not None:
            self.earliest_day = days.first
        elif len(ledger.start):  # a day earlier than in UTC allows for any time zone
            self.earliest_day = date(1970, 1, 1) + timedelta(microseconds=ledger.first_start) - timedelta(days=1)

    def excluded_by(self, name: str) -> Value:
        """The condition of this entry of `left_out`; ZERO if it surely excludes none."""
        if name not in self._excluded:
            excluded = self.value(self.dated.regulation.left_out[name].when.root)
            self._excluded[name] = excluded if excluded.flags is not None or excluded.number.peak else ZERO
        return self._excluded[name]

    def not_left_out(self, exclusions: tuple[str, ...]) -> tuple[Ints, Value]:
        """The interruptions that these entries do not surely exclude, and the condition that each counts."""
        if exclusions not in self._kept:
            possible = [each for each in map(self.excluded_by, exclusions) if each is not ZERO]
            counts = values.negation(reduce(values.disjunction, possible)) if possible else ONE
            # One that waits behind another cause until after `history_to` may yet be outlasted by it.
            if (may_be_covered := self._beyond_log(self.ledger.start, 0, MAY_FALL)) is not None:
                counts = values.conjunction(counts, ONE.flagged(may_be_covered, EACH))
            kept = np.flatnonzero(counts.grain.expand(counts.holds | counts.unsure, len(self.rows)))
            self._kept[exclusions] = self.rows[kept], ONE if counts.flags is None else counts.take(kept)
        return self._kept[exclusions]

    @property
    def times(self) -> tuple[Ints, Ints]:
        """The instants at which each starts and ends."""
        start, end = self.ledger.start[self.rows], self.ledger.end[self.rows]
        if not self.clipped:
            return start, end
        first, after = self.ledger.coverage.instants(self.days)
        return np.maximum(start, first), np.minimum(end, after)

    def resolve(self, node: Node) -> Value:
        value = self._as_known(node)
        grows = isinstance(node, HoursBetween) or (isinstance(node, Variable) and _grows_with_time(node))
        return value.flagged(self._may_go_on, EACH) if grows and value is not ZERO else value

    @cached_property
    def _may_go_on(self) -> UncertaintyFlags | None:
        """Flags for those that a row after `history_to` could prolong, by overlap or by `rejoin`."""
        rejoin = self.dated.regulation.file.rejoin
        gap = int((rejoin.under_minutes or rejoin.up_to_minutes or 0) * 60 * SECOND) if rejoin else 0
        return self._beyond_log(self.ledger.end, gap, MAY_RISE)

    def _beyond_log(self, instants: Ints, margin: int, direction: np.uint64) -> UncertaintyFlags | None:
        coverage = self.ledger.coverage
        if coverage.history_to is None or not coverage.is_open(self.days):
            return None
        is_beyond = coverage.is_later(instants[self.rows] + margin)
        return self.missing.where(is_beyond, needs.future(coverage.history_to), direction)

    def _as_known(self, node: Node) -> Value:
        if isinstance(node, HoursBetween):
            return self._hours_between(node)
        assert isinstance(node, Variable)
        if node.source == "attribute":
            return self._attribute(node)
        if node.name in WEIGHTS:  # these are of an entity, and here there is none
            return ZERO.flagged(self.missing.everywhere(needs.WEIGHT_OF_ENTITY))
        ledger = self.ledger
        has_schedule = ledger.log.scheduled_end is not None
        match node.name:
            case "hours":
                return self._hours
            case "minutes":
                return values.multiply(self._hours, values.constant(60))
            case "scheduled_hours":
                return _in_hours(self._time - self._overrun()) if has_schedule else self._hours
            case "overrun_hours":
                return _in_hours(self._overrun()) if has_schedule else ZERO
            case "start_month" | "start_weekday" | "start_hour" | "start_date":
                return self._local(ledger.start, node.name.removeprefix("start_"))
            case "end_date":
                return self._local(ledger.end, "date")
            case "gap_minutes":
                return Value(numbers.of_ticks(ledger.log.gap[ledger.log_row[self.rows]], 60 * SECOND), EACH)
            case "cause":
                return values.of_array(keys_of(ledger, "cause", self.rows), EACH, labels=CAUSES)
        assert node.name == "began_in_period"
        first, _ = ledger.coverage.instants(self.days)
        return values.of_array(ledger.start[self.rows] >= first, EACH)

    @property
    def _time(self) -> Ints:
        if not self.clipped:
            return self.ledger.durations[self.rows]
        return self.ledger.time_without_supply(self.rows, *self.times)

    @cached_property
    def _hours(self) -> Value:
        return _in_hours(self._time)

    def _overrun(self) -> Ints:
        """The ledger knows how long the overrun was, but not when. It is taken to come last."""
        ledger, rows = self.ledger, self.rows
        after_window = ledger.time_without_supply(rows, self.times[1], ledger.end[rows])
        overrun: Ints = np.clip(ledger.overrun[rows] - after_window, 0, self._time)
        return overrun

    def _local(self, instants: Ints, part: str) -> Value:
        if self.ledger.frequency is not None:  # expected interruptions have no dates
            return ZERO.flagged(self.missing.everywhere(needs.SIMULATION))
        return values.of_array(local_part(self.ledger.coverage, instants[self.rows], part), EACH)

    def _hours_between(self, node: HoursBetween) -> Value:
        """The band may differ from row to row, as when a table gives it. Each band is worked out once."""
        if self.ledger.frequency is not None:
            return ZERO.flagged(self.missing.everywhere(needs.SIMULATION))
        bounds = [self.value(part).at(EACH) for part in node.parts]
        opens, closes = (EACH.expand(bound.number.floats, len(self.rows)) for bound in bounds)
        is_in_range = (np.minimum(opens, closes) >= 0) & (np.maximum(opens, closes) <= 24)
        opens_at, closes_at = (np.rint(np.clip(hour, 0, 24) * HOUR).astype(np.int64) for hour in (opens, closes))
        band, first_of_band = number_groups(opens_at, closes_at)
        start, end = self.times
        time = np.zeros(len(self.rows), dtype=np.int64)
        for number, first in enumerate(first_of_band):
            clock = band_clock(self.ledger.coverage, opens_at[first], closes_at[first], start.min(), end.max())
            own = np.flatnonzero(band == number)
            time[own] = self.ledger.time_without_supply(self.rows[own], start[own], end[own], clock)
        of_bounds = either_way(combined(*(bound.flags for bound in bounds)))
        return _in_hours(time).flagged(combined(of_bounds, self.missing.where(~is_in_range, needs.IN_RANGE)))

    def _attribute(self, node: Variable) -> Value:
        """A column of the log, or the regulation's formula where its cell is empty."""
        stated = read_column(self.ledger.log.frame, node.name, node.type, self.missing, self.ledger.log_row[self.rows])
        otherwise = self.dated.regulation.attributes[node.name].otherwise
        if stated.flags is None or otherwise is None:
            return stated
        return filled(stated, self.value(otherwise.root))


@dataclass(frozen=True)
class InterruptionPairs:
    """Each row is an `interruption` of the ledger, an `entity` that it hit, and the `member` of that entity hit.

    A counted row of the log says how many it hit but not whom, so its member is NONE. `counts` is the condition that
    the pair counts for the entity. It is unsure where, for example, a counted row may or may not have hit the entity.
    """

    interruption: Ints
    entity: Ints
    member: Ints
    counts: Value

    def take(self, rows: Ints) -> "InterruptionPairs":
        return InterruptionPairs(self.interruption[rows], self.entity[rows], self.member[rows], self.counts.take(rows))

    def where(self, condition: Value) -> "InterruptionPairs":
        """The pairs that meet a further condition, or might."""
        counts = values.conjunction(self.counts, condition)
        may_count = counts.grain.expand(counts.holds | counts.unsure, len(self.entity))
        pairs = replace(self, counts=counts)
        return pairs if may_count.all() else pairs.take(np.flatnonzero(may_count))


ResolveOuter = Callable[[Node, "PairScope"], Value]
"""Gives each pair a value that belongs to its entity, day or event, or that depends on the entity's other pairs."""


class PairScope(InterruptionScope):
    """The scope of the terms of an aggregate, such as `hours * customers_hit` in a sum. Its rows are pairs."""

    def __init__(
        self,
        dated: DatedRegulation,
        entity_index: EntityIndex,
        members: EntityMembers,
        pairs: InterruptionPairs,
        days: Period,
        resolve_outer: ResolveOuter,
    ) -> None:
        clipped = dated.regulation.file.split_at_period_edges
        super().__init__(dated, entity_index.ledger, pairs.interruption, days, clipped)
        self.entity_index = entity_index
        self.members = members
        self.pairs = pairs
        self._resolve_outer = resolve_outer

    def with_pairs(self, pairs: InterruptionPairs, resolve_outer: ResolveOuter | None = None) -> "PairScope":
        resolve_outer = resolve_outer or self._resolve_outer
        return PairScope(self.dated, self.entity_index, self.members, pairs, self.days, resolve_outer)

    def supplies(self, pairs: Ints) -> Ints:
        """The supply of each of these pairs, which may have inherited its interruption. A counted row's is NONE."""
        return np.append(self.members.supply, NONE)[self.pairs.member[pairs]]

    def resolve(self, node: Node) -> Value:
        if node == ORDINAL or not isinstance(node, Variable | HoursBetween):
            return self._resolve_outer(node, self)
        if isinstance(node, Variable) and node.name in WEIGHTS:
            return self._weight_hit(WEIGHTS[node.name])
        return super().resolve(node)

    def _weight_hit(self, name: str) -> Value:
        """The customers, kVA, transformers or load that each interruption hit in its entity."""
        member = self.pairs.member
        of_member = self.entity_index.weight(self.members, name, self.days).take(np.maximum(member, 0))
        loads, ledger = self.entity_index.loads, self.ledger
        if isinstance(loads, DatedLoadAndEnergy) and (name == "average_kw" or self.members.of_customer is not None):
            point = ledger.point_of_supply[np.maximum(ledger.supply[self.rows], 0)]
            day = ledger.day_of_log_row[ledger.log_row[self.rows]]
            of_member = values.multiply(of_member, loads.share_on_day(name, point, day, self.days))
        is_counted_row = member == NONE
        if not is_counted_row.any():
            return of_member
        return values.choose(values.of_array(is_counted_row, EACH), self._weight_in_log(name), of_member)

    def _weight_in_log(self, name: str) -> Value:
        """The weight that each pair's row of the log states. The log never states a load.

        An empty cell counts as zero, and may rise. If the row may have hit other entities too, its weight may fall.
        """
        log, missing = self.ledger.log.frame, self.missing
        if name in log and name != "average_kw":
            cells = log[name].gather(self.ledger.log_row[self.rows])
            number, is_empty = numbers_in(cells), cells.is_null().to_numpy()
        else:
            number, is_empty = ZERO.number, np.ones(1, dtype=bool)
        may_be_elsewhere = has_flag(self.pairs.counts.flags, missing.bit(needs.COUNTED))
        flags = combined(
            missing.where(is_empty, missing.in_counted_rows(name), MAY_RISE),
            missing.where(may_be_elsewhere, needs.COUNTED, MAY_FALL),
        )
        return Value(number, EACH, flags)


def keys_of(ledger: Ledger, key: str, interruptions: Ints) -> Ints:
    """The `day`, `event` or `cause` of each interruption, as a number."""
    if key == "day" or not len(interruptions):
        return ledger.days(interruptions)
    of_log_rows = ledger.log.event if key == "event" else ledger.log.cause
    return of_log_rows[ledger.log_row[interruptions]]


def _grows_with_time(node: Variable) -> bool:
    return node.source == "builtin" and node.name in _DURATIONS


def _in_hours(microseconds: Ints) -> Value:
    return Value(numbers.of_ticks(microseconds, HOUR), EACH)
