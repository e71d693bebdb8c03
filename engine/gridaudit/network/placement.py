"""Find the points, devices, ties and generators of a scenario on its topology, and flag those that are not there.

Each function adds node or section numbers to a table and leaves it to the caller to refuse the flagged rows.
"""

from dataclasses import replace

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Ints, positions
from gridaudit.model.messages import msg
from gridaudit.model.table import Table
from gridaudit.network.equipment import switching_defaults
from gridaudit.network.names import first_names, notes_naming
from gridaudit.network.topology import UNFED, UNKNOWN, Topology

PROTECTIVE = ("breaker", "recloser", "fuse")
_UNKNOWN_NODE = msg("{n} row with a node that no section touches", "{n} rows with a node that no section touches")
_NODE_REMEDY = msg("Write the node as it is written in the sections table.")


def place_points(topology: Topology, points: Table) -> Table:
    """Adds `at`, the node's number, and sets `feeder`. A point with no `node` is at the node of its own name."""
    frame = points.frame
    names = frame["node"].fill_null(frame["id"]) if "node" in frame.columns else frame["id"]
    at = topology.find_nodes(names)
    feeder = topology.feeders.gather(pl.Series(at).cast(pl.UInt32, strict=False))
    if "feeder" in frame.columns:  # a point on a busbar that feeders leave may say which it is counted with
        on_busbar = pl.Series(np.isin(at, topology.tree.parent[topology.starts_feeder]))
        feeder = frame["feeder"].fill_null(feeder).zip_with(on_busbar, feeder)
    points = _with(points, node=names, at=at, feeder=feeder)
    points = points.flag(pl.col("at") == UNKNOWN, "unknown_node", _UNKNOWN_NODE, ["id", "node"], _NODE_REMEDY)
    if (at == UNFED).any():
        island = topology.sections.frame["id"].filter(topology.section_at == UNFED)
        remedy = msg(
            "These sections lead to no source: {names}. Add the section or the source that is missing.",
            names=first_names(island, 50),
        )
        points = points.flag(
            pl.col("at") == UNFED,
            "point_not_fed",
            msg("{n} row in an island that no source feeds", "{n} rows in an island that no source feeds"),
            ["id", "node"],
            remedy,
        )
    return points


def place_on_sections(topology: Topology, table: Table) -> Table:
    """Adds `at`, the number of the row's `section`."""
    table = _with(table, at=topology.find_sections(table.frame["section"]))
    unknown = (pl.col("at") == UNKNOWN) & pl.col("section").is_not_null()
    show = [name for name in ("id", "section") if name in table.frame.columns]
    return table.flag(
        unknown,
        "unknown_section",
        msg(
            "{n} row on a section that is not in the sections table",
            "{n} rows on a section that is not in the sections table",
        ),
        show,
        msg("Correct the section's id."),
    )


def place_devices(topology: Topology, devices: Table) -> Table:
    """Adds `at`, the section's number, and `far`, whether it is at the downstream end. Fills the defaults."""
    devices = place_on_sections(topology, devices)
    frame = devices.frame
    at = np.maximum(frame["at"].to_numpy(), 0)
    near, far = topology.nodes.gather(np.maximum(topology.tree.parent[at], 0)), topology.nodes.gather(at)
    wrong_node = (frame["at"] >= 0) & (frame["node"] != near) & (frame["node"] != far)
    devices = devices.flag(
        wrong_node,
        "node_not_on_section",
        msg("{n} row with a node that is no end of the section", "{n} rows with a node that is no end of the section"),
        ["id", "section", "node"],
        msg("Name one of its two ends."),
    )
    kind = pl.col("kind")
    recloses = pl.col("recloses").fill_null(kind == "recloser") & kind.is_in(["breaker", "recloser"])
    frame = frame.with_columns(
        *switching_defaults(),
        pl.col("success_probability").fill_null(1.0),
        recloses=recloses,
        fuse_saving=pl.col("fuse_saving").fill_null(False) & recloses,
        far=(frame["node"] == far).fill_null(False),
    )
    return replace(devices, frame=frame)


def place_ties(topology: Topology, ties: Table) -> Table:
    """Adds `from_at` and `to_at`, the nodes' numbers; `to_at` is -1 for an outside supply. Fills the defaults."""
    for end in ("from", "to"):
        ties = _on_nodes(topology, ties, end, f"{end}_at")
    ties = ties.flag(
        pl.col("from") == pl.col("to"),
        "both_ends_at_one_node",
        msg("{n} row with both ends at one node", "{n} rows with both ends at one node"),
        ["id", "from"],
        msg("Correct one end."),
    )
    frame = ties.frame.with_columns(
        *switching_defaults(),
        pl.col("probability").fill_null(1.0),
        pl.col("reverse_capacity_kw").fill_null(pl.col("capacity_kw")),
    )
    return replace(ties, frame=frame)


def place_generators(topology: Topology, generators: Table, point_ids: pl.Series) -> Table:
    """Adds `at`, the node's number, and `served`, the positions of `serves` among `point_ids`. Fills the defaults."""
    generators = _on_nodes(topology, generators, "node", "at")
    frame = generators.frame.with_columns(pl.col("start_h").fill_null(0.0), pl.col("availability").fill_null(1.0))
    lists = frame["serves"].to_list()
    names = pl.Series([name for serves in lists for name in serves or ()], dtype=pl.String)
    found = dict(zip(names, positions(names, point_ids).tolist(), strict=True))
    served = pl.Series(
        [sorted({found[name] for name in serves}) if serves else None for serves in lists], dtype=pl.List(pl.Int64)
    )
    unknown = pl.Series(
        "serves", [", ".join(name for name in serves or () if found[name] < 0) for serves in lists], pl.String
    )
    remedy = msg("Correct their ids, and put `;` between them.")
    flagged = replace(generators, frame=frame.with_columns(unknown)).flag(
        unknown != "",
        "unknown_served_point",
        msg(
            "{n} row serving points that are not in the points table",
            "{n} rows serving points that are not in the points table",
        ),
        ["id", "serves"],
        remedy,
    )
    return replace(flagged, frame=frame.with_columns(served=served))


def place_interactions(topology: Topology, interactions: Table, point_ids: pl.Series) -> Table:
    """Adds `at`, the section's number, and `point_at`, the position among `point_ids`. Fills the defaults."""
    table = place_on_sections(topology, interactions)
    table = _with(table, point_at=positions(table.frame["point"], point_ids))
    unknown = (pl.col("point_at") < 0) & pl.col("point").is_not_null()
    table = table.flag(
        unknown,
        "unknown_point",
        msg(
            "{n} row with a point that is not in the points table",
            "{n} rows with a point that is not in the points table",
        ),
        ["point"],
        msg("Correct the point's id."),
    )
    return replace(
        table, frame=table.frame.with_columns(pl.col("start_h").fill_null(0.0), pl.col("remote").fill_null(True))
    )


def _on_nodes(topology: Topology, table: Table, column: str, number: str) -> Table:
    table = _with(table, **{number: topology.find_nodes(table.frame[column])})
    table = replace(table, notes=(*table.notes, *notes_naming(table, table.frame[number] == UNFED, "island")))
    unknown = (pl.col(number) == UNKNOWN) & pl.col(column).is_not_null()
    return table.flag(unknown, "unknown_node", _UNKNOWN_NODE, ["id", column], _NODE_REMEDY)


def _with(table: Table, **columns: pl.Series | Ints) -> Table:
    return replace(table, frame=table.frame.with_columns(pl.Series(name, values) for name, values in columns.items()))
