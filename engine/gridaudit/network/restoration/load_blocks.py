"""Cut what each trip interrupts into cells that get the same offers, and link each cell to its offers."""

from dataclasses import dataclass

import numpy as np

from gridaudit.ledger.arrays import Floats, Ints, expand_ranges, mask_of, sorted_unique
from gridaudit.network.restoration.options import RestorationOptions

# Each cell has four times: in the remote and the manual stage, until it has supply and until it can pass supply on.
TIMES = 4
_ONWARD = 2


@dataclass(frozen=True, eq=False)
class LoadBlocks:
    """The slots `start:stop` after `trip`, and of each point in them the part from `share_from` to `share_to`."""

    trip: Ints
    start: Ints
    stop: Ints
    share_from: Floats
    share_to: Floats


@dataclass(frozen=True, eq=False)
class TimeConstraints:
    """If `backup` works, the time `target` is at most the larger of `hours` and the time `feed`. -1 stands for none."""

    target: Ints
    hours: Floats
    feed: Ints
    backup: Ints

    def only(self, rows: Ints) -> "TimeConstraints":
        return TimeConstraints(self.target[rows], self.hours[rows], self.feed[rows], self.backup[rows])


def cut_load_blocks(
    options: RestorationOptions, start: Ints, stop: Ints, slots: int
) -> tuple[LoadBlocks, TimeConstraints]:
    """Trip `i` interrupts the slots `start[i]:stop[i]`. The cells come sorted by trip and start."""
    width = slots + 1
    base, low, high = (
        np.arange(len(start)) * width,
        options.trip * width + options.start,
        options.trip * width + options.stop,
    )
    cuts = sorted_unique(np.concatenate([base + start, base + stop, low, high]))
    inner = np.diff(cuts // width) == 0
    run_start, run_stop = cuts[:-1][inner], cuts[1:][inner]
    option, run = expand_ranges(np.searchsorted(run_start, low), np.searchsorted(run_start, high))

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

    fed = np.flatnonzero((start[options.trip] <= options.feed) & (options.feed < stop[options.trip]))
    feed_run = np.searchsorted(run_start, options.trip[fed] * width + options.feed[fed], "right") - 1
    feed = np.full(len(low), -1)
    feed[fed] = np.searchsorted(block_keys, full_share_key[feed_run]) * TIMES + _ONWARD + options.stage[fed]
    target = block * TIMES + options.stage[option]
    needed = mask_of(feed[fed], len(block_keys) * TIMES)
    feeds_tie = options.feeds_onward[option] & needed[target + _ONWARD]
    target, option = np.concatenate([target, target[feeds_tie] + _ONWARD]), np.concatenate([option, option[feeds_tie]])
    return blocks, TimeConstraints(target, options.hours[option], feed[option], options.backup[option])
