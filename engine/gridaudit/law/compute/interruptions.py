"""Interruptions as rows for formulas: those of the ledger, or each paired with an entity that it hit."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gridaudit.law.compute import needs, numbers, uncertainty, values
from gridaudit.law.compute.columns import filled, read_column
from gridaudit.law.compute.entities import EntityIndex, EntityMembers
from gridaudit.law.compute.evaluator import DatedRegulation, Scope
from gridaudit.law.compute.grain import EACH
from gridaudit.law.compute.numbers import Number
from gridaudit.law.compute.uncertainty import MAY_FALL, MAY_RISE, MISSING, has_flag
from gridaudit.law.compute.values import Value
from gridaudit.law.language.nodes import NUMBER, Node, Variable
from gridaudit.law.language.vocabulary import WEIGHTS
from gridaudit.ledger.arrays import HOUR, NONE, Bools, Groups, Ints, number_groups
from gridaudit.ledger.ledger import Ledger
from gridaudit.model.audit_tables import CAUSES
from gridaudit.model.periods import Period


@dataclass(frozen=True)
class InterruptionPairs:
    """Interruptions of the ledger, each with an entity and its member there; a counted row has member NONE.

    `counts` is the condition that the pair belongs. It is unsure for a counted row that may have hit the entity.
    """

    interruption: Ints
    entity: Ints
    member: Ints
    counts: Value

    def take(self, rows: Ints) -> "InterruptionPairs":
        return InterruptionPairs(self.interruption[rows], self.entity[rows], self.member[rows], self.counts.take(rows))

    def where(self, condition: Value) -> "InterruptionPairs":
        """Without the pairs that surely fail."""
        counts = values.conjunction(self.counts, condition)
        stays = np.broadcast_to(counts.holds | counts.unsure, len(self.entity))
        return replace(self, counts=counts) if stays.all() else replace(self, counts=counts).take(np.flatnonzero(stays))


def keys_of(ledger: Ledger, key: str, interruptions: Ints) -> Ints:
    """The day, event or cause of each, as a number."""
    if key == "day" or not len(interruptions):
        return ledger.days(interruptions)
    return (ledger.log.event if key == "event" else ledger.log.cause)[ledger.log_row[interruptions]]


class InterruptionScope(Scope):
    """Interruptions by themselves, whole, as `left_out` sees them."""

    def __init__(self, dated: DatedRegulation, ledger: Ledger, rows: Ints, days: Period, cut: bool = False) -> None:
        super().__init__(dated)
        self.ledger, self.rows, self.days, self.cut = ledger, rows, days, cut

    @cached_property
    def _hours(self) -> Number:
        start, end = self.times
        return numbers.of_ticks(end - start, HOUR)

    @property
    def times(self) -> tuple[Ints, Ints]:
        start, end = self.ledger.start[self.rows], self.ledger.end[self.rows]
        first, after = self.ledger.coverage.instants(self.days)
        return (np.maximum(start, first), np.minimum(end, after)) if self.cut else (start, end)

    def resolve(self, node: Node) -> Value:
        assert isinstance(node, Variable)
        ledger, rows = self.ledger, self.rows
        if node.source == "attribute":
            given = read_column(ledger.log.frame, node.name, node.type, self.missing, ledger.log_row[rows])
            otherwise = self.dated.regulation.attributes[node.name].otherwise
            return filled(given, self.value(otherwise.root)) if otherwise and given.flags is not None else given
        if node.name == "cause":
            return values.of_array(keys_of(ledger, "cause", rows), EACH, None, CAUSES)
        if node.name == "began_in_period":
            return values.of_array(ledger.start[rows] >= ledger.coverage.instants(self.days)[0], EACH)
        if node.name == "minutes":
            return Value(numbers.multiply(self._hours, numbers.constant(60)), EACH)
        if node.name == "hours" or ledger.log.scheduled_end is None:
            return values.ZERO if node.name == "overrun_hours" else Value(self._hours, EACH)
        start, end = self.times
        due = np.clip(ledger.end[rows] - ledger.overrun[rows], start, end)  # the overrun is taken to come last
        return Value(numbers.of_ticks(end - due if node.name == "overrun_hours" else due - start, HOUR), EACH)


class PairScope(InterruptionScope):
    """Pairs, as the terms of an aggregate see them. `beyond` gives what the entity, or its day or event, knows."""

    def __init__(
        self,
        dated: DatedRegulation,
        entity_index: EntityIndex,
        members: EntityMembers,
        pairs: InterruptionPairs,
        days: Period,
        beyond: Callable[[Node, "PairScope"], Value],
    ) -> None:
        super().__init__(
            dated, entity_index.ledger, pairs.interruption, days, dated.regulation.file.split_at_period_edges
        )
        self.entity_index, self.members, self.pairs, self.beyond = entity_index, members, pairs, beyond

    def with_pairs(
        self, pairs: InterruptionPairs, beyond: Callable[[Node, "PairScope"], Value] | None = None
    ) -> "PairScope":
        return PairScope(self.dated, self.entity_index, self.members, pairs, self.days, beyond or self.beyond)

    def resolve(self, node: Node) -> Value:
        if not isinstance(node, Variable):
            return self.beyond(node, self)
        if node.name not in WEIGHTS:
            return super().resolve(node)
        name, member = WEIGHTS[node.name], self.pairs.member
        whole = self.entity_index.weight(self.members, name, self.days).take(np.maximum(member, 0))
        if not (member == NONE).any():
            return whole
        # A counted row that is silent on this weight hit an unknown amount of it: at least none. One that is only
        # a possibility may have put less of it here than it states.
        log = self.ledger.log.frame
        stated = read_column(
            log.drop("average_kw", strict=False), name, NUMBER, needs.MissingData(), self.ledger.log_row[self.rows]
        )
        silent = self.missing.where(has_flag(stated.flags, MISSING), needs.in_counted_rows(name), MAY_RISE)
        in_part = self.missing.where(
            has_flag(self.pairs.counts.flags, self.missing.bit(needs.COUNTED)), needs.COUNTED, MAY_FALL
        )
        return values.choose(
            values.of_array(member == NONE, EACH),
            Value(stated.number, EACH, uncertainty.combined(silent, in_part)),
            whole,
        )


def pair_with_entities(
    entity_index: EntityIndex, members: EntityMembers, rows: Ints, counts: Value, takes: Bools | None, feeds: bool
) -> InterruptionPairs:
    """Pair the interruptions that entities `take` with those entities.

    A counted row says how many were hit at a place, not which. It `feeds` an entity that holds the whole place; for any
    other entity there it is only a possibility.
    """
    ledger = entity_index.ledger
    supply = ledger.supply[rows]
    is_counted = supply == NONE
    at = None
    if is_counted.any() or takes is not None:
        at = np.flatnonzero(~is_counted if takes is None else ~is_counted & takes)
    position, member = members.of(supply if at is None else supply[at])
    at = position if at is None else at if position is None else at[position]
    if at is None:
        return InterruptionPairs(rows, members.entity[member], member, counts)
    entity = members.entity[member]
    if not is_counted.any():
        return InterruptionPairs(rows[at], entity, member, counts.take(at))

    counted = np.flatnonzero(is_counted)
    place = ledger.log.place[ledger.log_row[rows[counted]]]
    reach = _entities_at(entity_index, members, np.unique(place))
    position, reached = reach.expand(place)
    is_sure = (np.diff(reach.offsets)[place] == 1)[position] & feeds
    hit_nobody = ledger.log.frame["customers"].gather(ledger.log_row[rows[counted]]).eq_missing(0).to_numpy()[position]
    sure, possible = (np.concatenate([np.ones(len(at), bool), mask]) for mask in (is_sure, is_sure | ~hit_nobody))
    placed = values.of_array(sure, EACH, entity_index.dated.missing.where(possible & ~sure, needs.COUNTED, MAY_RISE))
    at = np.concatenate([at, counted[position]])
    nobody = np.full(len(reached), NONE)
    return InterruptionPairs(
        rows[at], np.concatenate([entity, reached]), np.concatenate([member, nobody]), counts.take(at)
    ).where(placed)


def _entities_at(entity_index: EntityIndex, members: EntityMembers, places: Ints) -> Groups:
    """The entities that have a member at each of these places."""
    ledger = entity_index.ledger
    at, point = ledger.log.places.expand(places)
    position, supply = Groups.of(ledger.point_of_supply, ledger.inventory.points.height).expand(point)
    further, member = members.of(supply)
    place = places[at[position if further is None else position[further]]]
    first = number_groups(place, members.entity[member])[1]
    return Groups.of(place[first], ledger.log.places.size, members.entity[member][first])
