"""Which protection clears a fault, and how likely each outcome is."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Bools, Floats, Ints
from gridaudit.network.placement import PROTECTIVE
from gridaudit.network.zones import Zones

# An outcome less likely than this is not split any further.
NEGLIGIBLE = 1e-12


@dataclass(frozen=True, eq=False)
class Trips:
    """The ways in which protection can clear the faults of each class, sorted by class.

    The probabilities of a class add up to 1. `opened` is the zone whose head stays open, and `momentary` the zone whose
    head opens and recloses; -1 stands for none.
    """

    fault_class: Ints
    probability: Floats
    opened: Ints
    momentary: Ints


def enumerate_trips(zones: Zones, zone: Ints, temporary: Bools, planned: Bools) -> Trips:
    """The trips of fault classes that lie in these zones. Planned work trips nothing: its own zone is isolated.

    A reclosing device clears a temporary fault by itself, and a permanent one if a sectionaliser isolates it. One that
    is set to save fuses opens before the fuse blows, which then happens only if the fault is permanent.
    """
    heads, tree = zones.heads, zones.tree
    success = heads["success_probability"].fill_null(1.0).to_numpy()
    recloses, fuse_saving = (heads[name].fill_null(False).to_numpy() for name in ("recloses", "fuse_saving"))
    protective, fuse = _of_kind(heads, *PROTECTIVE), _of_kind(heads, "fuse")

    faulted = np.flatnonzero(~planned)
    index, chance, cleared, isolated = _clearing_devices(zones, zone[faulted], temporary[faulted], protective, success)
    fault_class = faulted[index]
    is_temporary = temporary[fault_class]
    reclosed = recloses[cleared] & (is_temporary | (isolated >= 0))
    opened = np.where(reclosed, isolated, cleared)
    momentary = np.where(reclosed, cleared, -1)

    fuse_saver = tree.nearest_upstream(protective & ~fuse)[cleared]
    saved = np.where(fuse[cleared] & fuse_saving[fuse_saver], success[fuse_saver], 0.0)
    work = np.flatnonzero(planned)
    outcomes: tuple[tuple[Any, ...], ...] = (
        (fault_class, chance * (1 - saved), opened, momentary),
        (fault_class, chance * saved, np.where(is_temporary, -1, cleared), fuse_saver),
        (work, np.ones(len(work)), zone[work], np.full(len(work), -1)),
    )
    trips = Trips(*map(np.concatenate, zip(*outcomes, strict=True)))
    order = np.flatnonzero(trips.probability > 0)
    order = order[np.argsort(trips.fault_class[order], kind="stable")]
    return Trips(*(column[order] for column in vars(trips).values()))


def _clearing_devices(
    zones: Zones, zone: Ints, temporary: Bools, protective: Bools, success: Floats
) -> tuple[Ints, Floats, Ints, Ints]:
    """Follow each fault upstream, past each device that fails, until a protective device opens.

    Returns a row for each outcome: the index of the fault class, the probability, the zone whose head opens, and the
    zone of the first sectionaliser on the way that works, or -1.
    """
    tree = zones.tree
    sectionaliser = _of_kind(zones.heads, "sectionaliser")
    protection = tree.nearest_upstream(protective & (success > 0))
    protection_or_sectionaliser = tree.nearest_upstream((protective | sectionaliser) & (success > 0))
    fault_class, chance, isolated = np.arange(len(zone)), np.ones(len(zone)), np.full(len(zone), -1)
    found = []
    while True:
        at = np.where(temporary[fault_class] | (isolated >= 0), protection[zone], protection_or_sectionaliser[zone])
        works = np.where(chance < NEGLIGIBLE, 1.0, success[at])
        is_sectionaliser, fails = sectionaliser[at], works < 1
        found.append(
            (
                fault_class[~is_sectionaliser],
                (chance * works)[~is_sectionaliser],
                at[~is_sectionaliser],
                isolated[~is_sectionaliser],
            )
        )
        if not (is_sectionaliser.any() or fails.any()):
            fault_class, chance, at, isolated = map(np.concatenate, zip(*found, strict=True))
            return fault_class, chance, at, isolated
        fault_class = np.concatenate([fault_class[is_sectionaliser], fault_class[fails]])
        chance = np.concatenate([(chance * works)[is_sectionaliser], (chance * (1 - works))[fails]])
        isolated = np.concatenate([at[is_sectionaliser], isolated[fails]])
        zone = tree.parent[np.concatenate([at[is_sectionaliser], at[fails]])]


def _of_kind(heads: pl.DataFrame, *kinds: str) -> Bools:
    return heads["kind"].is_in(kinds).fill_null(False).to_numpy()
