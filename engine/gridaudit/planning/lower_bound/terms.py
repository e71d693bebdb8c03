"""The terms of the covering problem: made from paths, merged where they are equal, and put in their final form."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from gridaudit.ledger.arrays import NONE, Bools, Floats, Groups, Ints, sum_by_group
from gridaudit.planning.lower_bound.covering import CoveringRelaxation, Sparse, trivial_relaxation
from gridaudit.planning.lower_bound.device_classes import DeviceClass, PathEntry

_MOST_GROUPS = 100


@dataclass(frozen=True, eq=False)
class CoveringTerms:
    """Each term has a weight, the faulted block that it comes from, and a row of `CoveringRelaxation.paths`.

    `requirement` is its number among the `FurtherRows`, or NONE.
    """

    weight: Floats
    fault: Ints
    paths: Sparse
    requirement: Ints

    @property
    def depends_on_plan(self) -> Bools:
        """Whether any option can cover the term."""
        return np.asarray(np.diff(self.paths.indptr) > 0)


class FurtherRows:
    """Collects the lists of rows that terms need to have covered besides their own."""

    def __init__(self) -> None:
        self.paths: list[Sparse] = []
        self.needed = Groups.of(np.arange(0), 0)

    def add(self, paths: Sparse, needed: Groups) -> int:
        """Add rows and the lists of them. Returns the number that the first list gets."""
        earlier, earlier_rows = self.needed, sum(each.shape[0] for each in self.paths)
        self.needed = Groups(
            np.concatenate([earlier.offsets, len(earlier.members) + needed.offsets[1:]]),
            np.concatenate([earlier.members, earlier_rows + needed.members]),
        )
        self.paths.append(paths)
        return earlier.size


def make_terms(
    weight: Floats, fault: Ints, classes: Sequence[DeviceClass], entries_by_class: Sequence[Sequence[PathEntry]]
) -> CoveringTerms:
    return CoveringTerms(weight, fault, make_rows(len(weight), classes, entries_by_class), np.full(len(weight), NONE))


def make_rows(count: int, classes: Sequence[DeviceClass], entries_by_class: Sequence[Sequence[PathEntry]]) -> Sparse:
    """Put the entries into one sparse matrix, in which the columns of the classes follow one another."""
    from scipy.sparse import csr_array

    width = len(classes[0].count_row) if classes else 1
    one_entry_a_row = np.arange(count + 1)
    paths = csr_array((count, width * max(1, len(classes))))
    for number, (device_class, entries) in enumerate(zip(classes, entries_by_class, strict=True)):
        for block, coefficient in entries:
            column = device_class.count_row[block]
            values = np.where(column == width - 1, 0.0, coefficient)  # the last count is always 0
            paths = paths + csr_array((values, number * width + column, one_entry_a_row), shape=paths.shape)
    paths.data[np.abs(paths.data) < 1e-14] = 0
    paths.eliminate_zeros()
    return paths


def merge_terms(batches: Sequence[CoveringTerms]) -> CoveringTerms:
    """Add up the weights of terms with the same row of `paths` and the same requirement.

    Rows are compared by their products with two random vectors, which is much quicker than sorting sparse rows.
    """
    from scipy.sparse import vstack

    weight = np.concatenate([batch.weight for batch in batches])
    fault = np.concatenate([batch.fault for batch in batches])
    paths = vstack([batch.paths for batch in batches], format="csr")
    hashes = paths @ np.random.default_rng(0).random((paths.shape[1], 2))
    requirement = np.concatenate([batch.requirement for batch in batches])
    _, first, merged = np.unique(
        hashes[:, 0] + (requirement - NONE) * np.pi + 1j * hashes[:, 1], return_index=True, return_inverse=True
    )
    return CoveringTerms(sum_by_group(merged, weight, len(first)), fault[first], paths[first], requirement[first])


def as_relaxation(
    terms: CoveringTerms, classes: Sequence[DeviceClass], option_cost: Floats, further: FurtherRows
) -> CoveringRelaxation:
    """The terms that no option can cover become the constant, and the others are grouped by their faults."""
    from scipy.sparse import vstack

    variable = terms.depends_on_plan
    constant = float(terms.weight[~variable].sum())
    if not variable.any():
        return replace(trivial_relaxation(option_cost), constant=constant)
    count = int(variable.sum())
    paths = vstack([terms.paths[variable], *further.paths], format="csr")
    faults, fault_rank = np.unique(terms.fault[variable], return_inverse=True)
    return CoveringRelaxation(
        constant=constant,
        option_cost=option_cost,
        weight=terms.weight[variable],
        row=np.arange(count),
        requirement=terms.requirement[variable],
        needed=replace(further.needed, members=count + further.needed.members),
        demand=1 - paths @ np.concatenate([device_class.counts_today for device_class in classes]),
        group=fault_rank * min(_MOST_GROUPS, len(faults)) // len(faults),
        paths=paths,
        counts=vstack([device_class.counts for device_class in classes], format="csr"),
    )
