"""Cut what each trip interrupts into cells that get the same offers, and link each cell to its offers."""

from dataclasses import dataclass

import numpy as np

from gridaudit.ledger.arrays import Floats, Ints, expand_ranges, mask_of, sorted_unique
from gridaudit.network.restoration.offers import Offers

# Each cell has four times: in the remote and the manual stage, until it has supply and until it can pass supply on.
TIMES = 4
_PASSING = 2


@dataclass(frozen=True, eq=False)
class Cells:
    """The slots `start:stop` after `trip`, and of each point in them the part from `share_from` to `share_to`."""

    trip: Ints
    start: Ints
    stop: Ints
    share_from: Floats
    share_to: Floats


@dataclass(frozen=True, eq=False)
class Links:
    """If `backup` works, the time `target` is at most the larger of `hours` and the time `feed`. -1 stands for none."""

    target: Ints
    hours: Floats
    feed: Ints
    backup: Ints

    def only(self, rows: Ints) -> "Links":
        return Links(self.target[rows], self.hours[rows], self.feed[rows], self.backup[rows])


def cut_cells(offers: Offers, start: Ints, stop: Ints, slots: int) -> tuple[Cells, Links]:
    """Trip `i` interrupts the slots `start[i]:stop[i]`. The cells come sorted by trip and start."""
    width = slots + 1
    base, low, high = (
        np.arange(len(start)) * width,
        offers.trip * width + offers.start,
        offers.trip * width + offers.stop,
    )
    cuts = sorted_unique(np.concatenate([base + start, base + stop, low, high]))
    inner = np.diff(cuts // width) == 0
    run_start, run_stop = cuts[:-1][inner], cuts[1:][inner]
    offer, run = expand_ranges(np.searchsorted(run_start, low), np.searchsorted(run_start, high))

    partial = offers.share[offer] < 1
    shares = np.append(np.unique(offers.share[offer[partial]]), 1.0)
    layer = run * len(shares) + np.searchsorted(shares, offers.share)[offer]
    whole = np.arange(1, len(run_start) + 1) * len(shares) - 1
    layers = sorted_unique(np.concatenate([whole, layer[partial]]))
    cell_run, share_to = layers // len(shares), shares[layers % len(shares)]
    bottom = np.diff(cell_run, prepend=-1) > 0
    index, cell = expand_ranges(np.flatnonzero(bottom)[run], np.searchsorted(layers, layer, "right"))
    offer = offer[index]
    cells = Cells(
        run_start[cell_run] // width,
        run_start[cell_run] % width,
        run_stop[cell_run] % width,
        np.where(bottom, 0.0, np.roll(share_to, 1)),
        share_to,
    )

    fed = np.flatnonzero((start[offers.trip] <= offers.feed) & (offers.feed < stop[offers.trip]))
    feed_run = np.searchsorted(run_start, offers.trip[fed] * width + offers.feed[fed], "right") - 1
    feed = np.full(len(low), -1)
    feed[fed] = np.searchsorted(layers, whole[feed_run]) * TIMES + _PASSING + offers.stage[fed]
    target = cell * TIMES + offers.stage[offer]
    needed = mask_of(feed[fed], len(layers) * TIMES)
    passing = offers.passes_on[offer] & needed[target + _PASSING]
    target, offer = np.concatenate([target, target[passing] + _PASSING]), np.concatenate([offer, offer[passing]])
    return cells, Links(target, offers.hours[offer], feed[offer], offers.backup[offer])
