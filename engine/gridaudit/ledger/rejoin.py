"""Joins a supply's interruptions that only a short return of supply parts, as some regulations ask."""

from dataclasses import replace

import numpy as np

from gridaudit.ledger.arrays import NONE, Ints, mask_of, offsets
from gridaudit.ledger.gaps import Gaps
from gridaudit.ledger.ledger import Ledger, with_less_inherited


def rejoined(ledger: Ledger, longest_gap: int, gap_counts: bool, across_causes: bool) -> Ledger:
    """The ledger, with interruptions at most `longest_gap` microseconds apart made into one.

    That one takes the event, cause and attributes of the first. Counted rows stay as they are, since nothing says that
    two of them hit the same customers. So do expected interruptions, which have no dates.
    """
    if ledger.frequency is not None:
        return ledger
    ledger = with_less_inherited(ledger, longest_gap)
    cause = np.zeros_like(ledger.supply) if across_causes else ledger.log.cause[ledger.log_row]
    owner = ledger.owners(ledger.supply)
    order = np.lexsort((ledger.end, ledger.start, cause, owner))
    earlier, later = order[:-1], order[1:]
    is_same_kind = (owner[later] == owner[earlier]) & (cause[later] == cause[earlier])
    is_close = ledger.start[later] - ledger.end[earlier] <= longest_gap
    continues = np.zeros(len(order), dtype=bool)
    continues[1:] = is_same_kind & is_close & (ledger.supply[later] != NONE)
    if not continues.any():
        return ledger

    begins = np.flatnonzero(~continues)
    first = order[begins]
    joined_into = np.empty_like(order)
    joined_into[order] = np.cumsum(~continues) - 1
    before_gap, after_gap = earlier[continues[1:]], later[continues[1:]]
    gaps = Gaps(offsets(joined_into[after_gap], len(first)), ledger.end[before_gap], ledger.start[after_gap])
    return replace(
        ledger,
        supply=ledger.supply[first],
        start=ledger.start[first],
        end=np.maximum.reduceat(ledger.end[order], begins),
        overrun=np.add.reduceat(ledger.overrun[order], begins),
        log_row=ledger.log_row[first],
        links=replace(
            ledger.links,
            interruption=np.append(joined_into, NONE)[ledger.links.interruption],
            overlapping=np.union1d(ledger.links.overlapping, _links_of(ledger, after_gap)),
        ),
        gaps=None if gap_counts else gaps,
    )


def _links_of(ledger: Ledger, interruptions: Ints) -> Ints:
    is_chosen = np.append(mask_of(interruptions, len(ledger.start)), False)
    return np.flatnonzero(is_chosen[ledger.links.interruption])
