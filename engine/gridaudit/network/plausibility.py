"""Values that are allowed but look like a slip of units, and defaults that flatter a network."""

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import mask_of
from gridaudit.model.messages import msg
from gridaudit.model.table import Note, Table
from gridaudit.network.names import notes_naming
from gridaudit.network.placement import PROTECTIVE
from gridaudit.network.topology import UNFED, Topology

_LONGEST_KM = 60
_LONGEST_USUAL_KM = 15


def plausibility_notes(topology: Topology, devices: Table, ties: Table) -> list[Note]:
    sections = topology.sections
    length, switching = pl.col("length_km"), pl.col("switching_h")
    checks = (
        (
            sections,
            (length > _LONGEST_KM) | ((length > _LONGEST_USUAL_KM) & (length.median() > _LONGEST_USUAL_KM)),
            msg("These are very long for a feeder's sections. Is `length_km` in metres?"),
        ),
        (sections, pl.col("failure_rate_per_km") > 5, msg("Over 5 faults a year and km. Is the rate for 100 km?")),
        (sections, pl.col("failure_rate") > 50, msg("Over 50 faults a year on one section. Is the rate for one year?")),
        (sections, pl.col("repair_h") > 720, msg("A repair of over 30 days. Is `repair_h` in minutes?")),
        (
            sections,
            (pl.col("repair_h") > 29) & (pl.col("repair_h").median() > 29),
            msg("Most repairs take 30 hours or more. Is `repair_h` in minutes?"),
        ),
        (sections, pl.col("location_h") > 12, msg("Over 12 hours to find a fault. Is `location_h` in minutes?")),
        (devices, switching > 8, msg("Over 8 hours to switch. Is `switching_h` in minutes?")),
        (ties, switching > 8, msg("Over 8 hours to switch. Is `switching_h` in minutes?")),
    )
    notes = []
    for table, is_implausible, question in checks:
        rows = table.frame.select(is_implausible.fill_null(False)).to_series()
        notes += notes_naming(table, rows, "implausible", question)
    return notes + _unprotected_feeders(topology, devices)


def assumption_notes(topology: Topology, ties: Table) -> list[Note]:
    """Where an empty cell is read in the network's favour: redundant sections, and ties that take any load."""
    sections = topology.sections
    assumed = sections.frame["redundant"].is_null() & pl.Series(topology.is_redundant)
    if_protected = msg(
        "That holds only if protection isolates a fault on either. Say so with `redundant: true`, "
        "or add up their faults with `redundant: false`."
    )
    usable = (pl.col("probability") > 0) & (pl.col("from_at") != UNFED) & (pl.col("to_at") != UNFED)
    unlimited = ties.frame.select(usable & pl.col("capacity_kw").is_null()).to_series()
    if_feasible = msg(
        "The figures are too good if a transfer would break a limit of voltage or current. Give each its capacity."
    )
    return [
        *notes_naming(sections, assumed, "parallel", if_protected),
        *notes_naming(ties, unlimited, "unlimited_ties", if_feasible),
    ]


def _unprotected_feeders(topology: Topology, devices: Table) -> list[Note]:
    """A feeder with no protection at its head trips its busbar, which matters when other feeders leave that."""
    tree = topology.tree
    heads = np.flatnonzero(topology.starts_feeder)
    shared = heads[np.bincount(tree.parent[heads])[tree.parent[heads]] > 1]
    protected = devices.frame.filter(pl.col("kind").is_in(PROTECTIVE), ~pl.col("far"))["at"].to_numpy()
    unprotected = shared[~np.isin(shared, protected, kind="table")]
    rows = mask_of(topology.section_row[unprotected], topology.sections.frame.height)
    return notes_naming(topology.sections, pl.Series(rows), "unprotected")
