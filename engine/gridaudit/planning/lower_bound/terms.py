"""The terms of a covering problem, from the ways along which each family of options acts."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from gridaudit.ledger.arrays import Bools, Floats, Ints, sum_by_group
from gridaudit.planning.lower_bound.covering import CoveringRelaxation, Sparse, trivial_relaxation
from gridaudit.planning.lower_bound.device_classes import DeviceClass, PathEntry

_GROUPS = 100


@dataclass(frozen=True, eq=False)
class CoveringTerms:
    """Each has a weight, the block whose faults it stands for, and a row of `CoveringRelaxation.legs`."""

    weight: Floats
    fault: Ints
    legs: Sparse

    @property
    def varies(self) -> Bools:
        return np.asarray(np.diff(self.legs.indptr) > 0)


def make_terms(
    weight: Floats, fault: Ints, classes: Sequence[DeviceClass], legs: Sequence[Sequence[PathEntry]]
) -> CoveringTerms:
    """`legs` are by family."""
    from scipy.sparse import csr_array

    width = len(classes[0].column) if classes else 1
    rows = csr_array((len(weight), width * max(1, len(classes))))
    for number, (device_class, own) in enumerate(zip(classes, legs, strict=True)):
        for block, share in own:
            column = device_class.column[block]
            entries = np.where(column == width - 1, 0.0, share), number * width + column, np.arange(len(weight) + 1)
            rows = rows + csr_array(entries, shape=rows.shape)
    rows.data[np.abs(rows.data) < 1e-14] = 0
    rows.eliminate_zeros()
    return CoveringTerms(weight, fault, rows)


def merge_terms(parts: Sequence[CoveringTerms]) -> CoveringTerms:
    """Terms with the same legs become one. Two random projections tell the legs apart."""
    from scipy.sparse import vstack

    weight, fault = np.concatenate([part.weight for part in parts]), np.concatenate([part.fault for part in parts])
    legs = vstack([part.legs for part in parts], format="csr")
    marks = legs @ np.random.default_rng(0).random((legs.shape[1], 2))
    _, first, same = np.unique(marks[:, 0] + 1j * marks[:, 1], return_index=True, return_inverse=True)
    return CoveringTerms(sum_by_group(same, weight, len(first)), fault[first], legs[first])


def as_relaxation(terms: CoveringTerms, classes: Sequence[DeviceClass], option_cost: Floats) -> CoveringRelaxation:
    from scipy.sparse import vstack

    varies = terms.varies
    constant = float(terms.weight[~varies].sum())
    if not varies.any():
        return replace(trivial_relaxation(option_cost), constant=constant)
    legs, (faults, rank) = terms.legs[varies], np.unique(terms.fault[varies], return_inverse=True)
    need = 1 - legs @ np.concatenate([device_class.today for device_class in classes])
    group = rank * min(_GROUPS, len(faults)) // len(faults)
    return CoveringRelaxation(
        constant, option_cost, terms.weight[varies], need, group, legs, vstack([f.sums for f in classes], format="csr")
    )
