"""When each block of interrupted load is restored, in every combination of ties and generators that work or fail.

Trying all combinations would take too long. Only a backup source that may fail, and that is the quickest supply of some
load, makes two cases out of one. Loads that depend on different backup sources are enumerated apart.
"""

from dataclasses import dataclass

import numpy as np

from gridaudit.ledger.arrays import Floats, Ints, expand_ranges, offsets, prefix_sums
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import msg
from gridaudit.network.restoration.load_blocks import TIMES, TimeConstraints
from gridaudit.network.restoration.protection import NEGLIGIBLE

_MOST_CONSTRAINTS = 20_000_000


@dataclass(frozen=True, eq=False)
class BackupCases:
    """Load blocks that depend on the same ties and generators form a group. One case of each group happens.

    Row `i` says that in the case `case[i]`, the load block `block[i]` is restored after `hours[i]`: a time for the
    remote stage and one for the manual stage. Each trip has a first group, with a single case and the trip's own
    number, for the load whose restoration is certain.
    """

    group_trip: Ints
    case_group: Ints
    case_probability: Floats
    case: Ints
    block: Ints
    hours: Floats


def enumerate_cases(block_trip: Ints, trips: int, constraints: TimeConstraints, probability: Floats) -> BackupCases:
    """The cases of all trips. `probability` is the chance that each backup source works.

    The times are computed once without the backup sources that may fail, and once with them all. Only the load blocks
    for which the two differ need more than one case.
    """
    chance = np.append(probability, 1.0)
    certain = chance[constraints.backup] == 1
    never = np.full(len(block_trip) * TIMES, np.inf)
    worst = _earliest_times(never, constraints.only(np.flatnonzero(certain)))[0]
    best = worst if certain.all() else _earliest_times(worst, constraints)[0]
    uncertain = (best < worst).reshape(-1, TIMES).any(axis=1)
    block, each = np.flatnonzero(~uncertain), np.arange(trips)
    found = [BackupCases(each, each, np.ones(trips), block_trip[block], block, worst.reshape(-1, TIMES)[block, :2])]
    if not uncertain.any():
        return found[0]

    # Drop the constraints that cannot beat a certain supply, and replace each feed whose time is certain by that time.
    soonest = np.maximum(constraints.hours, np.append(best, 0)[constraints.feed])
    useful = np.flatnonzero(soonest < worst[constraints.target])
    feed = np.where((best < worst)[constraints.feed], constraints.feed, -1)
    constraints = TimeConstraints(
        constraints.target, np.where(feed < 0, soonest, constraints.hours), feed, constraints.backup
    ).only(useful)
    constraints = constraints.only(np.argsort(constraints.backup, kind="stable"))
    block, group = _load_groups(block_trip, np.flatnonzero(uncertain), constraints, chance)
    first = offsets(group, group[-1] + 1)
    found += _split_cases(block, first, worst, constraints, chance)
    before = prefix_sums(np.array([len(cases.case_group) for cases in found]))
    return BackupCases(
        np.concatenate([each, block_trip[block[first[:-1]]]]),
        np.concatenate([each, *(cases.case_group + trips for cases in found[1:])]),
        np.concatenate([cases.case_probability for cases in found]),
        np.concatenate([cases.case + count for cases, count in zip(found, before, strict=False)]),
        np.concatenate([cases.block for cases in found]),
        np.concatenate([cases.hours for cases in found]),
    )


def _earliest_times(upper_bound: Floats, constraints: TimeConstraints) -> tuple[Floats, Ints]:
    """The earliest restoration times that the constraints allow, and the constraint that sets each, or -1.

    A tie can supply load only once its other end has supply. So the constraints of such ties are applied again until no
    time improves, as in a search for shortest paths.
    """
    times, binding = np.append(upper_bound, 0.0), np.full(len(upper_bound), -1)
    rows, chained = np.arange(len(constraints.target)), np.flatnonzero(constraints.feed >= 0)
    while True:
        target, candidate = constraints.target[rows], np.maximum(constraints.hours[rows], times[constraints.feed[rows]])
        better = candidate < times[target]
        if not better.any():
            return times[:-1], binding
        rows, target, candidate = rows[better], target[better], candidate[better]
        np.minimum.at(times, target, candidate)
        binds = candidate == times[target]
        binding[target[binds]] = -1
        np.maximum.at(binding, target[binds], rows[binds])
        rows = chained


def _load_groups(block_trip: Ints, blocks: Ints, constraints: TimeConstraints, chance: Floats) -> tuple[Ints, Ints]:
    """These load blocks sorted by group, and the group of each.

    Two blocks of one trip are in the same group if they use the same backup source that may fail, or if one is supplied
    through the other.
    """
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    block, chained, may_fail = constraints.target // TIMES, constraints.feed >= 0, chance[constraints.backup] < 1
    _, first, backup_use = np.unique(
        block_trip[block[may_fail]] * len(chance) + constraints.backup[may_fail], return_index=True, return_inverse=True
    )
    one = np.searchsorted(blocks, np.concatenate([block[chained], block[may_fail]]))
    other = np.searchsorted(
        blocks, np.concatenate([constraints.feed[chained] // TIMES, block[may_fail][first[backup_use]]])
    )
    graph = coo_array((np.ones(len(one)), (one, other)), shape=(len(blocks), len(blocks)))
    group = connected_components(graph, directed=False)[1].astype(np.int64)
    order = np.argsort(group, kind="stable")
    return blocks[order], group[order]


def _split_cases(
    block: Ints, first: Ints, worst: Floats, constraints: TimeConstraints, chance: Floats
) -> list[BackupCases]:
    """The cases of the load groups whose restoration is uncertain.

    Each group starts as one case, in which every backup source is supposed to work. While a case uses a source that may
    fail, it is split in two: in one the source works, and in the other it does not. Group `g` has the load blocks
    `block[first[g]:first[g + 1]]`, and each case works on its own copy of their times.
    """
    upper_bound = worst.reshape(-1, TIMES)
    group, probability = np.arange(len(first) - 1), np.ones(len(first) - 1)
    group_of, place = np.zeros(len(upper_bound), np.int64), np.zeros(len(upper_bound), np.int64)
    group_of[block] = np.repeat(group, np.diff(first))
    place[block] = np.arange(len(block)) - first[group_of[block]]
    target, feed = (place[time // TIMES] * TIMES + time % TIMES for time in (constraints.target, constraints.feed))
    # For each copy of a constraint: the original, the case that owns it, and whether its backup is known to work there.
    constraint = np.arange(len(target))
    owner = group_of[constraints.target // TIMES]
    works_for_sure = chance[constraints.backup] == 1
    found = []
    while len(group):
        if len(constraint) > max(_MOST_CONSTRAINTS, 20 * len(target)):
            message = msg("too many ties and generators that may fail serve the same points")
            remedy = msg("Give the most reliable of them a probability of 1, or leave out those that are seldom used.")
            raise InputError(Problem("", message, remedy, code="too_many_backup_sources"))
        case, member = expand_ranges(first[group], first[group + 1])
        base, backup = offsets(case, len(group))[owner] * TIMES, constraints.backup[constraint]
        copies = TimeConstraints(
            base + target[constraint],
            constraints.hours[constraint],
            np.where(constraints.feed[constraint] < 0, -1, base + feed[constraint]),
            backup,
        )
        times, binding = _earliest_times(upper_bound[block[member]].ravel(), copies)
        used = binding[binding >= 0]
        used = used[~works_for_sure[used] & (probability[owner[used]] > NEGLIGIBLE)]
        split_on = np.full(len(group), -1)
        np.maximum.at(split_on, owner[used], backup[used])

        done = split_on < 0
        rows = done[case]
        number, hours = np.cumsum(done) - 1, times.reshape(-1, TIMES)[rows, :2]
        found.append(
            BackupCases(group[:0], group[done], probability[done], number[case[rows]], block[member[rows]], hours)
        )
        # Two copies of each unfinished case: the backup works in the first, and the second loses its constraints.
        unfinished, of_split_backup = ~done[owner], backup == split_on[owner]
        renumbered, others = (np.cumsum(~done) - 1)[owner], unfinished & ~of_split_backup
        constraint = np.concatenate([constraint[unfinished], constraint[others]])
        works_for_sure = np.concatenate([(works_for_sure | of_split_backup)[unfinished], works_for_sure[others]])
        owner = np.concatenate([renumbered[unfinished], renumbered[others] + (~done).sum()])
        works = chance[split_on[~done]]
        group = np.tile(group[~done], 2)
        probability = np.tile(probability[~done], 2) * np.concatenate([works, 1 - works])
    return found
