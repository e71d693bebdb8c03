"""Which interruptions of a window count, and for which entities.

An ordinary interruption happened to one supply, and so counts for each entity that has a member there. A counted row of
the log says how many were hit at a place, but not which. It surely counts for an entity that holds the whole place, and
for any other entity there it is only a possibility.
"""

import numpy as np

from gridaudit.law.compute import needs, values
from gridaudit.law.compute.entities import EntityIndex, EntityMembers
from gridaudit.law.compute.grain import EACH
from gridaudit.law.compute.interruptions import InterruptionPairs, PairScope
from gridaudit.law.compute.uncertainty import MAY_RISE, UncertaintyFlags, combined
from gridaudit.law.compute.values import ZERO, Value
from gridaudit.law.language.regulation import Level
from gridaudit.ledger.arrays import NONE, Bools, Groups, Ints, gather, mask_of, number_groups, offsets, prefix_sums
from gridaudit.ledger.ledger import Ledger


def pair_with_entities(
    index: EntityIndex, level: Level, members: EntityMembers, interruptions: Ints, counts: Value, weighted: bool
) -> InterruptionPairs:
    """A pair for each of these interruptions and each entity of the level that it hit, or may have hit.

    A `weighted` aggregate reads how much was hit (`customers_hit` and the like), and not only that something was.
    """
    ledger = index.ledger
    supply = ledger.supply[interruptions]
    is_counted_row = supply == NONE
    is_ordinary = ~is_counted_row
    if not weighted and len(ledger.separate_customers) and level.kind not in ("customer", "supply"):
        is_ordinary &= ~_repeats_its_point(ledger, level, interruptions)
    elif len(ledger.inheriting) and not members.pooled:
        inherited, inheriting = _inherited(ledger, supply)
        rows = np.concatenate([np.arange(len(supply)), inherited])
        interruptions, counts, supply = interruptions[rows], counts.take(rows), np.append(supply, inheriting)
        is_counted_row, is_ordinary = is_counted_row[rows], is_ordinary[rows]

    if is_ordinary.all():
        position, member = members.of(supply)
        if position is None:  # the usual case, in which nothing need be copied
            return InterruptionPairs(interruptions, members.entity[member], member, counts)
    else:
        ordinary = np.flatnonzero(is_ordinary)
        among_ordinary, member = members.of(supply[ordinary])
        position = ordinary if among_ordinary is None else ordinary[among_ordinary]
    entity = members.entity[member]
    if not is_counted_row.any():
        return InterruptionPairs(interruptions[position], entity, member, counts.take(position))

    counted = np.flatnonzero(is_counted_row)
    log_rows = ledger.log_row[interruptions[counted]]
    among_counted, reached, holds_whole_place = _entities_at_places(ledger, members, log_rows)
    # The row does not say that any one customer was hit, nor that all of a point was.
    is_sure = holds_whole_place & (level.kind in ("group", "system") or (level.kind == "point" and weighted))
    hit_nobody = ledger.log.frame["customers"].gather(log_rows).eq_missing(0).to_numpy()[among_counted]
    surely_hit = np.concatenate([np.ones(len(position), dtype=bool), is_sure])
    possibly_hit = np.concatenate([np.zeros(len(position), dtype=bool), ~is_sure & ~hit_nobody])
    was_hit = values.of_array(surely_hit, EACH, index.dated.missing.where(possibly_hit, needs.COUNTED, MAY_RISE))

    position = np.concatenate([position, counted[among_counted]])
    entity, member = np.concatenate([entity, reached]), np.concatenate([member, np.full(len(reached), NONE)])
    return InterruptionPairs(interruptions[position], entity, member, counts.take(position)).where(was_hit)


def incomplete_entities(scope: PairScope, with_later: bool = True) -> UncertaintyFlags | None:
    """Flags for the entities that may have had further interruptions in the window, of which the ledger knows nothing.

    All may, if the window begins before the log does or ends after it. So may a point that does not say its feeder,
    if the log has a row for a whole feeder. Interruptions after the log's end are meant only `with_later`.
    """
    ledger, members, missing = scope.ledger, scope.members, scope.missing
    flags = None
    if scope.days.first < ledger.coverage.history_from:
        flags = missing.everywhere(needs.history(ledger.coverage.history_from), MAY_RISE)
    if with_later and (last := ledger.coverage.history_to) and ledger.coverage.is_open(scope.days):
        flags = combined(flags, missing.everywhere(needs.future(last), MAY_RISE))
    if len(supplies := ledger.possibly_hit(scope.days)):
        _, member = members.of(supplies)
        lacks_feeder = mask_of(members.entity[member], members.size)
        flags = combined(flags, missing.where(lacks_feeder, missing.column("feeder"), MAY_RISE))
    return flags


def ordinals(scope: PairScope) -> Value:
    """Each pair's place, from 1, among those of its entity. Pairs that only might count take up no place."""
    ledger, pairs, size = scope.ledger, scope.pairs, scope.members.size
    if ledger.frequency is not None:  # expected interruptions have no order
        return ZERO.flagged(scope.missing.everywhere(needs.SIMULATION))
    order = np.lexsort((pairs.member, ledger.end[scope.rows], ledger.start[scope.rows], pairs.entity))
    counts = pairs.counts.at(EACH)
    before = prefix_sums(EACH.expand(counts.holds, len(order))[order])
    place = np.empty_like(order)
    place[order] = before[:-1] - before[offsets(pairs.entity, size)[pairs.entity[order]]] + 1
    flags = combined(values.flags_by(counts.flags, pairs.entity, size), incomplete_entities(scope, with_later=False))
    return values.of_array(place, EACH, None if flags is None else gather(flags, pairs.entity))


def _inherited(ledger: Ledger, supply: Ints) -> tuple[Ints, Ints]:
    """Each supply that inherits from one of these: the position of that one, and the inheriting supply."""
    inheriting, point = ledger.inheritance
    return Groups.of(point + 1, len(ledger.point_of_supply) + 1, inheriting).expand(supply + 1)  # NONE is group 0


def _repeats_its_point(ledger: Ledger, level: Level, interruptions: Ints) -> Bools:
    """The interruptions of separate customers that a point or a group must not count.

    Such a customer's supply has a copy of each interruption of its point. The rows that name the customer itself are
    no copies, and count for a group, though not for the point.
    """
    is_of_separate_customer: Bools = ledger.supply[interruptions] >= ledger.inventory.points.height
    if level.kind == "point":
        return is_of_separate_customer
    names_no_customer: Bools = ledger.log.customer[ledger.log_row[interruptions]] == NONE
    return is_of_separate_customer & names_no_customer


def _entities_at_places(ledger: Ledger, members: EntityMembers, log_rows: Ints) -> tuple[Ints, Ints, Bools]:
    """Each entity with a member at the place of each row, on its day: the position in `log_rows`, the entity, and
    whether it is alone there."""
    is_dated = ledger.inventory.dates is not None
    day = ledger.day_of_log_row[log_rows] if is_dated else np.zeros_like(log_rows)
    places, first_row = number_groups(ledger.log.place[log_rows], day - day.min(initial=0))
    of_place, point = ledger.log.places.expand(ledger.log.place[log_rows[first_row]])
    of_point, supply = Groups.of(ledger.point_of_supply, ledger.inventory.points.height).expand(point)
    place = of_place[of_point]
    if is_dated:
        is_connected = ledger.supply_dates.holds_on(day[first_row][place], supply)
        place, supply = place[is_connected], supply[is_connected]
    of_supply, member = members.of(supply)
    place, entity = place if of_supply is None else place[of_supply], members.entity[member]
    _, first = number_groups(place, entity)
    entities_by_place = Groups.of(place[first], len(first_row), entity[first])
    position, reached = entities_by_place.expand(places)
    return position, reached, (np.diff(entities_by_place.offsets)[places] == 1)[position]
