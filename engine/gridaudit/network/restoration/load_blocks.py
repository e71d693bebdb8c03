"""Divide the load that each trip interrupts into blocks, within which all load has the same restoration options."""

from dataclasses import dataclass

import numpy as np

from gridaudit.ledger.arrays import Floats, Ints, expand_ranges, mask_of, sorted_unique
from gridaudit.network.restoration.options import RestorationOptions

# A load block has four times: until it is restored in the remote and in the manual stage, and until it can feed a tie
# in each. Those of block `b` are numbered `b * TIMES + stage` and `b * TIMES + _ONWARD + stage`.
TIMES = 4
_ONWARD = 2


@dataclass(frozen=True, eq=False)
class LoadBlocks:
    """Each row is load that `trip` interrupts and that is restored all at once.

    It is the slots `start:stop` (see `ZoneRanges`), and of each load point there the fraction from `share_from` to
    `share_to`.
    """

    trip: Ints
    start: Ints
    stop: Ints
    share_from: Floats
    share_to: Floats


@dataclass(frozen=True, eq=False)
class TimeConstraints:
    """Each row is a restoration option applied to one load block, as a bound on one of the block's times.

    If the backup source `backup` works, the time numbered `target` is at most the later of `hours` and the time
    numbered `feed`, at which the other end of the tie has supply. A `backup` or a `feed` of -1 stands for none.
    """

    target: Ints
    hours: Floats
    feed: Ints
    backup: Ints

    def only(self, rows: Ints) -> "TimeConstraints":
        return TimeConstraints(self.target[rows], self.hours[rows], self.feed[rows], self.backup[rows])


def cut_load_blocks(
    options: RestorationOptions, start: Ints, stop: Ints, slots: int
) -> tuple[LoadBlocks, TimeConstraints]:
    """The load blocks, sorted by trip and start, and the constraints that the options put on their times.

    Trip `i` interrupts the slots `start[i]:stop[i]`.
    """
    # Lay the trips end to end on one axis, and cut it wherever an interruption or an option starts or stops.
    width = slots + 1
    base = np.arange(len(start)) * width
    low = options.trip * width + options.start
    high = options.trip * width + options.stop
    cuts = sorted_unique(np.concatenate([base + start, base + stop, low, high]))
    inner = np.diff(cuts // width) == 0
    run_start, run_stop = cuts[:-1][inner], cuts[1:][inner]
    option, run = expand_ranges(np.searchsorted(run_start, low), np.searchsorted(run_start, high))

    # Cut each run of slots again at every share of its load that a generator can carry.
    partial = options.share[option] < 1
    shares = np.append(np.unique(options.share[option[partial]]), 1.0)
    option_key = run * len(shares) + np.searchsorted(shares, options.share)[option]
    full_share_key = np.arange(1, len(run_start) + 1) * len(shares) - 1
    block_keys = sorted_unique(np.concatenate([full_share_key, option_key[partial]]))
    block_run, share_to = block_keys // len(shares), shares[block_keys % len(shares)]
    is_first_share = np.diff(block_run, prepend=-1) > 0
    index, block = expand_ranges(np.flatnonzero(is_first_share)[run], np.searchsorted(block_keys, option_key, "right"))
    option = option[index]
    blocks = LoadBlocks(
        run_start[block_run] // width,
        run_start[block_run] % width,
        run_stop[block_run] % width,
        np.where(is_first_share, 0.0, np.roll(share_to, 1)),
        share_to,
    )

    # A tie whose other end is interrupted too must wait until the load block there is restored.
    fed = np.flatnonzero((start[options.trip] <= options.feed) & (options.feed < stop[options.trip]))
    feed_run = np.searchsorted(run_start, options.trip[fed] * width + options.feed[fed], "right") - 1
    feed = np.full(len(low), -1)
    feed[fed] = np.searchsorted(block_keys, full_share_key[feed_run]) * TIMES + _ONWARD + options.stage[fed]
    target = block * TIMES + options.stage[option]
    needed = mask_of(feed[fed], len(block_keys) * TIMES)
    feeds_tie = options.feeds_onward[option] & needed[target + _ONWARD]
    target, option = np.concatenate([target, target[feeds_tie] + _ONWARD]), np.concatenate([option, option[feeds_tie]])
    return blocks, TimeConstraints(target, options.hours[option], feed[option], options.backup[option])
