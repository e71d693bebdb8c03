"""The terms of a covering problem, from the ways along which each family of options acts."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from gridaudit.ledger.arrays import Bools, Floats, Ints, sum_by_group
from gridaudit.planning.floor.cover import Cover, Sparse, bare_cover
from gridaudit.planning.floor.families import Family, Leg

_GROUPS = 100


@dataclass(frozen=True, eq=False)
class Terms:
    """Each has a weight, the block whose faults it stands for, and a row of `Cover.legs`."""

    weight: Floats
    fault: Ints
    legs: Sparse

    @property
    def varies(self) -> Bools:
        return np.asarray(np.diff(self.legs.indptr) > 0)


def make_terms(weight: Floats, fault: Ints, families: Sequence[Family], legs: Sequence[Sequence[Leg]]) -> Terms:
    """`legs` are by family."""
    from scipy.sparse import csr_array

    width = len(families[0].column) if families else 1
    rows = csr_array((len(weight), width * max(1, len(families))))
    for number, (family, own) in enumerate(zip(families, legs, strict=True)):
        for block, share in own:
            column = family.column[block]
            entries = np.where(column == width - 1, 0.0, share), number * width + column, np.arange(len(weight) + 1)
            rows = rows + csr_array(entries, shape=rows.shape)
    rows.data[np.abs(rows.data) < 1e-14] = 0
    rows.eliminate_zeros()
    return Terms(weight, fault, rows)


def merged(parts: Sequence[Terms]) -> Terms:
    """Terms with the same legs become one. Two random projections tell the legs apart."""
    from scipy.sparse import vstack

    weight, fault = np.concatenate([part.weight for part in parts]), np.concatenate([part.fault for part in parts])
    legs = vstack([part.legs for part in parts], format="csr")
    marks = legs @ np.random.default_rng(0).random((legs.shape[1], 2))
    _, first, same = np.unique(marks[:, 0] + 1j * marks[:, 1], return_index=True, return_inverse=True)
    return Terms(sum_by_group(same, weight, len(first)), fault[first], legs[first])


def as_cover(terms: Terms, families: Sequence[Family], charge: Floats) -> Cover:
    from scipy.sparse import vstack

    varies = terms.varies
    constant = float(terms.weight[~varies].sum())
    if not varies.any():
        return replace(bare_cover(charge), constant=constant)
    legs, (faults, rank) = terms.legs[varies], np.unique(terms.fault[varies], return_inverse=True)
    need = 1 - legs @ np.concatenate([family.today for family in families])
    group = rank * min(_GROUPS, len(faults)) // len(faults)
    return Cover(
        constant, charge, terms.weight[varies], need, group, legs, vstack([f.sums for f in families], format="csr")
    )
