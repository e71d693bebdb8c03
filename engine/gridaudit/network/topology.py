"""How the sections connect each node to its source. This needs no failure data."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Bools, Floats, Ints, mask_of, positions, rows_at, sorted_unique
from gridaudit.model.errors import InputError
from gridaudit.model.messages import joined, msg
from gridaudit.model.network_tables import SECTIONS, SOURCES
from gridaudit.model.table import Table, raise_row_errors
from gridaudit.network.equipment import read_equipment
from gridaudit.network.loops import loop_problems
from gridaudit.network.names import notes_naming
from gridaudit.network.tree import Tree, root_forest
from gridaudit.read.scenario import Scenario

UNKNOWN = -1
UNFED = -2


@dataclass(frozen=True, eq=False)
class Topology:
    """The nodes that a source feeds, in preorder. Section `i` is the one that feeds node `i`; a source has none.

    `sources` and `sections` are the tables as read and completed, in their own order. `section_at` gives each row of
    `sections` its number: the same for both of a parallel pair, and UNFED in an island. `section_row` gives each
    section number its row.
    """

    tree: Tree
    nodes: pl.Series
    unfed_nodes: pl.Series
    sources: Table
    sections: Table
    section_at: Ints
    section_row: Ints

    def by_section(self, *columns: str) -> pl.DataFrame:
        """Columns of the sections table by section number, empty at the sources."""
        return rows_at(self.sections.frame.select(columns), self.section_row)

    def find_nodes(self, names: pl.Series) -> Ints:
        """Each name's node number, or UNKNOWN, or UNFED."""
        found = positions(names, pl.concat([self.nodes, self.unfed_nodes]))
        return np.where(found >= len(self.nodes), UNFED, found)

    def find_sections(self, ids: pl.Series) -> Ints:
        """Each id's section number, or UNKNOWN, or UNFED."""
        return np.append(self.section_at, UNKNOWN)[positions(ids, self.sections.frame["id"])]

    @cached_property
    def source_outlet(self) -> Ints:
        """For each node, the section by which its supply leaves the source. A source is its own."""
        return self.tree.nearest_upstream(self.tree.depth == 1)

    @cached_property
    def feeders(self) -> pl.Series:
        """For each node, its feeder's name. A source's own node takes the source's name."""
        cells = self.sections.frame.select("feeder", "id", at=pl.Series(self.section_at))
        cells = cells.filter(pl.col("feeder").is_not_null(), pl.col("at") >= 0).sort("id").unique("at", keep="first")
        is_named = (self.tree.depth <= 1) | mask_of(cells["at"].to_numpy(), len(self.tree))
        named = np.flatnonzero(is_named)
        ids = rows_at(self.sections.frame.select("id"), self.section_row[named])["id"]
        names = ids.fill_null(self.nodes.gather(named)).rename("feeder")
        names = names.scatter(np.searchsorted(named, cells["at"].to_numpy()), cells["feeder"])
        return names.gather(np.searchsorted(named, self.tree.nearest_upstream(is_named)))

    @cached_property
    def starts_feeder(self) -> Bools:
        """By section number: whether it leaves a source, or names another feeder than the one upstream of it."""
        upstream = self.feeders.gather(np.maximum(self.tree.parent, 0))
        starts: Bools = (self.tree.depth == 1) | ((self.tree.depth > 1) & (self.feeders != upstream).to_numpy())
        return starts

    @cached_property
    def is_redundant(self) -> Bools:
        """By row of `sections`: whether a fault on it alone interrupts nobody, since another runs in parallel."""
        stated, at = self.sections.frame["redundant"], self.section_at
        beside_unprotected = np.isin(at, at[~stated.fill_null(True).to_numpy()])
        redundant: Bools = (self.in_parallel > 1) & stated.fill_null(pl.Series(~beside_unprotected)).to_numpy()
        return redundant

    @cached_property
    def in_parallel(self) -> Ints:
        """By row of `sections`: how many join its two nodes, itself included. 0 in an island."""
        fed = self.section_at >= 0
        count = np.bincount(self.section_at[fed], minlength=len(self.tree))
        return np.where(fed, count[np.maximum(self.section_at, 0)], 0)

    @cached_property
    def length_km(self) -> Floats:
        """By section number: 0 at a source, NaN where it is not given."""
        return np.where(self.section_row < 0, 0.0, self.sections.frame["length_km"].to_numpy()[self.section_row])

    def distance_km(self, one: Ints, other: Ints) -> Floats:
        """Along the network between each pair of nodes. Sources count as one place, and a missing length as 0."""
        reach = np.append(self.tree.sum_from_root(np.nan_to_num(self.length_km)), 0)
        between: Floats = reach[one] + reach[other] - 2 * reach[self.tree.common_ancestor(one, other)]
        return np.maximum(between, 0)


def read_topology(scenario: Scenario) -> Topology:
    """Raises InputError for a loop, a path between sources, or a source that no section touches."""
    sources, sections = read_equipment(scenario, SOURCES), read_equipment(scenario, SECTIONS)
    sections = sections.flag(
        pl.col("from") == pl.col("to"),
        "both_ends_at_one_node",
        msg("{n} row with both ends at one node", "{n} rows with both ends at one node"),
        ["id", "from"],
        msg("Correct `from` or `to`."),
    )
    raise_row_errors([sources, sections])
    if sections.frame.is_empty():
        remedy = msg("Give them like this: {example}", example="sections: sections.csv")
        raise InputError(scenario.problem(["sections"], msg("the network has no sections"), remedy, code="no_sections"))
    if sources.frame.is_empty():
        remedy = msg("Give them like this: {example}", example=joined(["sources: [{node: ", msg("NAME"), "}]"], ""))
        raise InputError(scenario.problem(["sources"], msg("the network has no sources"), remedy, code="no_sources"))
    frame = sections.frame
    names, ends = _number(pl.concat([frame["to"], frame["from"], sources.frame["node"]]))
    other, one, roots = np.split(ends, [frame.height, 2 * frame.height])
    unconnected = pl.Series(np.bincount(ends, minlength=len(names))[roots] == 1)
    remedy = msg("Write the node as it is written in the sections table.")
    raise_row_errors(
        [
            sources.flag(
                unconnected,
                "unknown_node",
                msg("{n} row with a node that no section touches", "{n} rows with a node that no section touches"),
                ["node"],
                remedy,
            )
        ]
    )

    representative = _representative_rows(np.minimum(one, other) * len(names) + np.maximum(one, other), frame["id"])
    kept = np.flatnonzero(representative == np.arange(frame.height))
    rooted = root_forest(one[kept], other[kept], roots, len(names))
    if rooted is None:
        raise InputError(*loop_problems(sections.origin, frame[kept], one[kept], other[kept], roots, len(names)))
    tree, node, edge = rooted
    section_row = np.where(edge < 0, -1, kept[edge])
    section_at = np.full(frame.height, UNFED)
    section_at[section_row[edge >= 0]] = np.flatnonzero(edge >= 0)
    section_at = section_at[representative]
    unfed = np.ones(len(names), bool)
    unfed[node] = False
    sections = replace(sections, notes=(*sections.notes, *notes_naming(sections, pl.Series(section_at < 0), "island")))
    return Topology(tree, names.gather(node), names.filter(unfed), sources, sections, section_at, section_row)


def _number(mentions: pl.Series) -> tuple[pl.Series, Ints]:
    names = mentions.unique(maintain_order=True).rename("node")
    return names, positions(mentions, names)


def _representative_rows(pair: Ints, ids: pl.Series) -> Ints:
    """For each section, the row that stands for all between its two nodes: the one whose id sorts first."""
    if len(sorted_unique(pair)) == len(pair):
        return np.arange(len(pair))
    rows = pl.DataFrame({"pair": pair, "id": ids, "row": np.arange(len(pair))}).sort("id")
    return rows.with_columns(first=pl.col("row").first().over("pair")).sort("row")["first"].to_numpy()
