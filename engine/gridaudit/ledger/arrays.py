"""Functions on whole arrays that take the place of loops, for every layer from the ledger up."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
import polars as pl
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]
Element = TypeVar("Element", bound=np.generic)

NONE = -1
SECOND = 1_000_000  # instants and durations are whole microseconds
HOUR = 3600 * SECOND
_BLOCK = 2**14


def expand_ranges(start: Ints, stop: Ints) -> tuple[Ints, Ints]:
    """Every member of every range `start[i]:stop[i]`: the `i` that it belongs to, and the member.

    >>> [part.tolist() for part in expand_ranges(np.array([5, 0]), np.array([7, 1]))]
    [[0, 0, 1], [5, 6, 0]]
    """
    sizes = np.maximum(stop - start, 0)
    owner = np.repeat(np.arange(len(sizes)), sizes)
    return owner, np.arange(len(owner)) + (start - (np.cumsum(sizes) - sizes))[owner]


def offsets(owner: Ints, owners: int) -> Ints:
    """For rows sorted by `owner`: those of owner `i` are `result[i]:result[i + 1]`."""
    return prefix_sums(np.bincount(owner, minlength=owners))


def prefix_sums(values: NDArray[Any]) -> NDArray[Any]:
    """The sum of all values before each position, so that a range's sum is a difference."""
    return np.concatenate([[0], np.cumsum(values)])


@dataclass(frozen=True)
class Groups:
    """Group `g` holds `members[offsets[g]:offsets[g + 1]]`."""

    offsets: Ints
    members: Ints

    @staticmethod
    def of(group: Ints, size: int, members: Ints | None = None) -> "Groups":
        """From the group of each member. Members are their own positions unless they are given."""
        order = np.argsort(group, kind="stable")
        return Groups(offsets(group, size), order if members is None else members[order])

    @property
    def size(self) -> int:
        return len(self.offsets) - 1

    def pairs(self) -> tuple[Ints, Ints]:
        """Each member with its group: the groups, and the members."""
        return self.expand(np.arange(self.size))

    def expand(self, groups: Ints) -> tuple[Ints, Ints]:
        """One pair for each member of each of `groups`: its position in `groups`, and the member."""
        sizes = np.diff(self.offsets)
        if len(self.members) and (sizes == 1)[groups].all():
            return np.arange(len(groups)), self.members.take(self.offsets[:-1], mode="clip")[groups]
        position, at = expand_ranges(self.offsets[groups], self.offsets[groups + 1])
        return position, self.members[at]


def positions(ids: pl.Series, among: pl.Series) -> Ints:
    """Where each id stands in `among`, which holds each id once; NONE for the others."""
    if among.null_count():
        known = np.flatnonzero(among.is_not_null().to_numpy())
        return np.append(known, NONE)[positions(ids, among.drop_nulls())]
    if len(among) > 8 * _BLOCK:  # an enum of so many is slow to make
        rows = among.to_frame("id").with_row_index("at")
        joined = ids.to_frame("id").join(rows, on="id", how="left", maintain_order="left")
        return joined["at"].cast(pl.Int64).fill_null(NONE).to_numpy()
    at = pl.first().cast(pl.Enum(among), strict=False).to_physical().cast(pl.Int64).fill_null(NONE)
    frame = ids.to_frame()
    found = frame.select(at) if len(ids) <= _BLOCK else frame.lazy().select(at).collect(engine="streaming")
    return found.to_series().to_numpy()


def in_blocks(work: Callable[[slice], tuple[NDArray[Any], ...]], size: int) -> tuple[NDArray[Any], ...]:
    """Whole columns from work on slices of their rows, so that its steps stay in the processor's cache."""
    first = work(slice(0, _BLOCK))
    if size <= _BLOCK:
        return first
    columns = tuple(np.empty(size, block.dtype) for block in first)
    for start in range(0, size, _BLOCK):
        rows = slice(start, start + _BLOCK)
        for column, block in zip(columns, work(rows) if start else first, strict=True):
            column[rows] = block
    return columns


def number_groups(*keys: NDArray[Any]) -> tuple[Ints, Ints]:
    """Number the distinct combinations of whole, non-negative keys in ascending order.

    Returns each row's number, and the first row of each number.

    >>> [part.tolist() for part in number_groups(np.array([7, 3, 7]))]
    [[1, 0, 1], [1, 0]]
    """
    combined = keys[0].astype(np.int64, copy=False)
    for key in keys[1:]:
        width = int(key.max(initial=0)) + 1
        if int(combined.max(initial=0)) * width >= 2**62:
            combined = number_groups(combined)[0]
        combined = combined * width + key
    span = int(combined.max(initial=0)) + 1
    if span > 4 * len(combined) + 1024:
        _, first, number = np.unique(combined, return_index=True, return_inverse=True)
        return number, first
    first = np.full(span, NONE)
    first[combined[::-1]] = np.arange(len(combined) - 1, -1, -1)
    present = first != NONE
    return (np.cumsum(present) - 1)[combined], first[present]


def mask_of(indices: Ints, size: int) -> Bools:
    """A mask that holds at the indices."""
    mask = np.zeros(size, dtype=bool)
    mask[indices] = True
    return mask


def common_value(group: Ints, size: int, values: Ints) -> Ints:
    """The value that all members of each group share; NONE where they differ or there are none."""
    shared = np.full(size, NONE)
    shared[group] = values
    shared[group[shared[group] != values]] = NONE
    return shared


def connected_groups(size: int, ties: Sequence[tuple[Ints, Ints]]) -> Ints:
    """For each item, the first item that it is tied to, directly or not. A tie is arrays of sets and of their items.

    >>> connected_groups(4, [(np.array([0, 0, 1, 1]), np.array([3, 2, 2, 1]))]).tolist()
    [0, 1, 1, 1]
    """
    first, before = np.arange(size), np.full(size, NONE)
    while (first != before).any():
        before = first.copy()
        for sets, items in ties:
            least = np.full(sets.max(initial=0) + 1, size)
            np.minimum.at(least, sets, first[items])
            np.minimum.at(first, first[items], least[sets])
        first = first[first]
    return first


def sum_by_group(owner: Ints, values: Floats, owners: int) -> Floats:
    """The sum of the values of each owner."""
    return np.bincount(owner, values, owners).astype(np.float64, copy=False)


def sorted_unique(values: Ints) -> Ints:
    """Sorted, without repeats. `numpy.unique` hashes first, which is several times slower on keys like ours."""
    ordered = np.sort(values)
    return np.compress(np.diff(ordered, prepend=ordered[:1] - 1) != 0, ordered)


def without_float_noise(frame: pl.DataFrame) -> pl.DataFrame:
    """Without the noise that running sums leave in the last digits."""
    return frame.with_columns(pl.col(pl.Float64).round_sig_figs(10))


def rows_at(frame: pl.DataFrame, at: Ints) -> pl.DataFrame:
    """The rows at these positions, and an empty row for each -1."""
    index = pl.Series(at).cast(pl.UInt32, strict=False)
    return frame.select(pl.all().gather(index))


def gather(array: NDArray[Element], index: Ints) -> NDArray[Element]:
    """`array[index]`, except that a single element, which numpy repeats as often as it is needed, stays single."""
    return array if len(array) == 1 else array[index]
