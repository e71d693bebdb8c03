"""When each cell has supply again, under each outcome of the ties and generators that matters to it."""

from dataclasses import dataclass

import numpy as np

from gridaudit.ledger.arrays import Floats, Ints, expand_ranges, offsets, prefix_sums
from gridaudit.model.errors import InputError, Problem
from gridaudit.network.restoration.cells import TIMES, Links
from gridaudit.network.restoration.protection import NEGLIGIBLE

_MOST_LINKS = 20_000_000


@dataclass(frozen=True, eq=False)
class Outcomes:
    """Cells that depend on the same ties and generators form a part. Exactly one of a part's cases happens.

    Row `i` says that in `case[i]` the cell `cell[i]` has the times `hours[i]`, remote then manual. The parts and cases
    numbered below the count of trips hold the cells that depend on no chance, one for each trip.
    """

    part_trip: Ints
    case_part: Ints
    case_probability: Floats
    case: Ints
    cell: Ints
    hours: Floats


def enumerate_outcomes(cell_trip: Ints, trips: int, links: Links, probability: Floats) -> Outcomes:
    """`probability` is the chance that each backup works."""
    chance = np.append(probability, 1.0)
    sure = chance[links.backup] == 1
    never = np.full(len(cell_trip) * TIMES, np.inf)
    worst = _settle(never, links.only(np.flatnonzero(sure)))[0]
    best = worst if sure.all() else _settle(worst, links)[0]
    open_ = (best < worst).reshape(-1, TIMES).any(axis=1)
    cell, each = np.flatnonzero(~open_), np.arange(trips)
    found = [Outcomes(each, each, np.ones(trips), cell_trip[cell], cell, worst.reshape(-1, TIMES)[cell, :2])]
    if not open_.any():
        return found[0]

    soonest = np.maximum(links.hours, np.append(best, 0)[links.feed])
    useful = np.flatnonzero(soonest < worst[links.target])
    feed = np.where((best < worst)[links.feed], links.feed, -1)
    links = Links(links.target, np.where(feed < 0, soonest, links.hours), feed, links.backup).only(useful)
    links = links.only(np.argsort(links.backup, kind="stable"))
    cell, part = _parts(cell_trip, np.flatnonzero(open_), links, chance)
    first = offsets(part, part[-1] + 1)
    found += _branch(cell, first, worst, links, chance)
    before = prefix_sums(np.array([len(outcomes.case_part) for outcomes in found]))
    return Outcomes(
        np.concatenate([each, cell_trip[cell[first[:-1]]]]),
        np.concatenate([each, *(outcomes.case_part + trips for outcomes in found[1:])]),
        np.concatenate([outcomes.case_probability for outcomes in found]),
        np.concatenate([outcomes.case + count for outcomes, count in zip(found, before, strict=False)]),
        np.concatenate([outcomes.cell for outcomes in found]),
        np.concatenate([outcomes.hours for outcomes in found]),
    )


def _settle(ceiling: Floats, links: Links) -> tuple[Floats, Ints]:
    """Lower the times until no link lowers any. Also gives the link that set each time, or -1."""
    times, winner = np.append(ceiling, 0.0), np.full(len(ceiling), -1)
    rows, chained = np.arange(len(links.target)), np.flatnonzero(links.feed >= 0)
    while True:
        target, offered = links.target[rows], np.maximum(links.hours[rows], times[links.feed[rows]])
        better = offered < times[target]
        if not better.any():
            return times[:-1], winner
        rows, target, offered = rows[better], target[better], offered[better]
        np.minimum.at(times, target, offered)
        won = offered == times[target]
        winner[target[won]] = -1
        np.maximum.at(winner, target[won], rows[won])
        rows = chained


def _parts(cell_trip: Ints, cells: Ints, links: Links, chance: Floats) -> tuple[Ints, Ints]:
    """These cells sorted by part, and their parts. A backup that may fail, or a chain, joins the cells of a trip."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    cell, chained, unsure = links.target // TIMES, links.feed >= 0, chance[links.backup] < 1
    _, first, call = np.unique(
        cell_trip[cell[unsure]] * len(chance) + links.backup[unsure], return_index=True, return_inverse=True
    )
    one = np.searchsorted(cells, np.concatenate([cell[chained], cell[unsure]]))
    other = np.searchsorted(cells, np.concatenate([links.feed[chained] // TIMES, cell[unsure][first[call]]]))
    graph = coo_array((np.ones(len(one)), (one, other)), shape=(len(cells), len(cells)))
    part = connected_components(graph, directed=False)[1].astype(np.int64)
    order = np.argsort(part, kind="stable")
    return cells[order], part[order]


def _branch(cell: Ints, first: Ints, worst: Floats, links: Links, chance: Floats) -> list[Outcomes]:
    """Suppose that all backups work; split the case on one that is then used, until none that may fail is.

    Part `p` has the cells `cell[first[p]:first[p + 1]]`. Each case works on its own copy of its part's times.
    """
    ceiling = worst.reshape(-1, TIMES)
    part, probability = np.arange(len(first) - 1), np.ones(len(first) - 1)
    part_of, place = np.zeros(len(ceiling), np.int64), np.zeros(len(ceiling), np.int64)
    part_of[cell] = np.repeat(part, np.diff(first))
    place[cell] = np.arange(len(cell)) - first[part_of[cell]]
    target, feed = (place[time // TIMES] * TIMES + time % TIMES for time in (links.target, links.feed))
    link, owner, known = np.arange(len(target)), part_of[links.target // TIMES], chance[links.backup] == 1
    found = []
    while len(part):
        if len(link) > max(_MOST_LINKS, 20 * len(target)):
            remedy = "Give the least doubtful of them a probability of 1, or leave out those that are seldom used."
            raise InputError(Problem("", "too many ties and generators that may fail serve the same points", remedy))
        case, member = expand_ranges(first[part], first[part + 1])
        base, backup = offsets(case, len(part))[owner] * TIMES, links.backup[link]
        copies = Links(
            base + target[link], links.hours[link], np.where(links.feed[link] < 0, -1, base + feed[link]), backup
        )
        times, winner = _settle(ceiling[cell[member]].ravel(), copies)
        used = winner[winner >= 0]
        used = used[~known[used] & (probability[owner[used]] > NEGLIGIBLE)]
        doubt = np.full(len(part), -1)
        np.maximum.at(doubt, owner[used], backup[used])

        done = doubt < 0
        rows = done[case]
        number, hours = np.cumsum(done) - 1, times.reshape(-1, TIMES)[rows, :2]
        found.append(Outcomes(part[:0], part[done], probability[done], number[case[rows]], cell[member[rows]], hours))
        # Two copies of each open case: in the first the backup works, and from the second its links are gone.
        stays, asked = ~done[owner], backup == doubt[owner]
        renumbered, others = (np.cumsum(~done) - 1)[owner], stays & ~asked
        link, known = (
            np.concatenate([link[stays], link[others]]),
            np.concatenate([(known | asked)[stays], known[others]]),
        )
        owner = np.concatenate([renumbered[stays], renumbered[others] + (~done).sum()])
        works = chance[doubt[~done]]
        part, probability = np.tile(part[~done], 2), np.tile(probability[~done], 2) * np.concatenate([works, 1 - works])
    return found
