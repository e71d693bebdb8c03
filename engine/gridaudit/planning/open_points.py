"""Moving a normally open point: closing a tie, and opening a switch on the loop that this makes."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Bools, Ints, prefix_sums
from gridaudit.model.errors import InputError, did_you_mean
from gridaudit.model.messages import msg
from gridaudit.model.progress import Progress
from gridaudit.model.table import ROW
from gridaudit.network.compile import compile_network
from gridaudit.network.network import Network
from gridaudit.planning.choices import unused_names
from gridaudit.read.scenario import Scenario

_NO_LINE = {"length_km": 0.0, "failure_rate": 0.0}
_CAPACITIES = ("capacity_kw", "reverse_capacity_kw")


@dataclass(frozen=True, eq=False)
class MovedOpenPoints:
    """`rows` are those of plan.csv. `complete` is whether there was time to try every switch."""

    scenario: Scenario
    rows: pl.DataFrame
    complete: bool

    @property
    def status(self) -> str:
        if not self.complete:
            return "unfinished"
        return "moved" if self.rows.height else "kept"


def move_open_points(
    scenario: Scenario, built: pl.DataFrame, objective: Callable[[Network], float], deadline: float, progress: Progress
) -> MovedOpenPoints:
    """Take the ties in turn, and move each to the switch with the least `objective`, if that is an improvement.

    `built` are the plan's new ties, the only ones whose line is known.
    """
    lines = _tie_lines(scenario, built)
    network, rows, complete = compile_network(scenario), [], True
    least = objective(network)
    for tie_id in network.ties.filter(pl.col("to_at") >= 0)["id"]:
        switches, best = _switches_on_loop(network, tie_id), None
        for done, switch_id in enumerate(switches):
            complete = time.monotonic() < deadline
            if not complete:
                break
            progress(msg("Moving the open point {tie}", tie=tie_id), done, len(switches))
            variant = with_open_point(scenario, network, tie_id, switch_id, lines.get(tie_id, _NO_LINE))
            changed = compile_network(variant)
            value = objective(changed)
            if value < least * (1 - 1e-9):
                least, best = value, (variant, changed, switch_id)
        if best:
            tie = network.ties.row(by_predicate=pl.col("id") == tie_id, named=True)
            scenario, network, opens = best
            rows.append((tie_id, "move_open_point", tie["from"], tie["to"], opens, 0.0))
    schema = dict.fromkeys(("id", "action", "from", "to", "opens"), pl.String) | {"cost": pl.Float64}
    return MovedOpenPoints(scenario, pl.DataFrame(rows, schema=schema, orient="row"), complete)


def _tie_lines(scenario: Scenario, built: pl.DataFrame) -> dict[str, Mapping[str, object]]:
    """The cells of the section that each new tie would become."""
    planning = scenario.settings.planning
    name = planning.ties.section_type if planning and planning.ties else None
    if name is not None and name not in scenario.catalogue.types:
        message = msg("{name} is not a type of the catalogue", name=name)
        keys, remedy = ["planning", "ties", "section_type"], did_you_mean(name, scenario.catalogue.types)
        raise InputError(scenario.problem(keys, message, remedy, code="unknown_planning_type"))
    failing = {"type": name} if name else {"failure_rate": 0.0}
    return {tie: {"length_km": km, **failing} for tie, km in built.select("id", "length_km").drop_nulls().iter_rows()}


def _switches_on_loop(network: Network, tie_id: str) -> list[str]:
    """The switches on the tie's loop whose load the tie can take, without leaving it downstream of a fuse."""
    tie, topology = network.ties.row(by_predicate=pl.col("id") == tie_id, named=True), network.topology
    switches = network.devices.filter(kind="switch")
    at, end = switches["at"].to_numpy(), topology.tree.end

    def upstream_of_one_end(sections: Ints) -> tuple[Bools, Bools]:
        """The sections that feed only the tie's `from` end, and those that feed only its `to` end."""
        feeds_from = (sections <= tie["from_at"]) & (tie["from_at"] < end[sections])
        feeds_to = (sections <= tie["to_at"]) & (tie["to_at"] < end[sections])
        return feeds_from & ~feeds_to, feeds_to & ~feeds_from

    # A switch on one side of the loop transfers its load to the other side, which must have no fuse.
    on_from_side, on_to_side = upstream_of_one_end(at)
    from_side_fuses, to_side_fuses = upstream_of_one_end(network.devices.filter(kind="fuse")["at"].to_numpy())
    on_loop = (on_from_side & ~to_side_fuses.any()) | (on_to_side & ~from_side_fuses.any())
    is_single = topology.in_parallel[topology.section_row[at]] == 1
    load_before = prefix_sums(network.points["average_kw"].fill_null(0).to_numpy())
    load_kw = load_before[network.first_point[end[at]]] - load_before[network.first_point[at]]
    capacity_kw, reverse_kw = (np.inf if tie[name] is None else tie[name] for name in _CAPACITIES)
    fits = load_kw <= np.where(on_from_side, capacity_kw, reverse_kw)
    keeps_its_source = (topology.tree.depth[at] > 1) | switches["far"].to_numpy()
    return switches.filter(on_loop & is_single & fits & keeps_its_source)["id"].to_list()


def with_open_point(
    scenario: Scenario, network: Network, tie_id: str, switch_id: str, line: Mapping[str, object]
) -> Scenario:
    """The scenario with the tie closed and the switch opened.

    The tie becomes a section with a switch, and `line` gives its other cells. The switch's section is detached from its
    node and ends at a new one, the stub. The switch becomes a tie between those two nodes.
    """
    topology, tree = network.topology, network.topology.tree
    tie = network.ties.row(by_predicate=pl.col("id") == tie_id, named=True)
    switch = network.devices.row(by_predicate=pl.col("id") == switch_id, named=True)
    node = topology.nodes[int(switch["at"] if switch["far"] else tree.parent[switch["at"]])]
    stub = _unused(f"{node}/{switch_id}", pl.concat([topology.nodes, topology.unfed_nodes]))
    link = _unused(tie_id, topology.sections.frame["id"])
    frames = {
        name: table.frame.drop(ROW) for name in ("sections", "devices", "ties") if (table := scenario.table(name))
    }

    def to_stub(column: str, where: pl.Expr) -> pl.Expr:
        return pl.when(where & (pl.col(column) == node)).then(pl.lit(stub)).otherwise(column).alias(column)

    # The direction of supply is reversed, so each device must say which end it is at.
    at = network.devices["at"].to_numpy()
    ends = network.devices.select(
        "id", node=topology.nodes.gather(np.where(network.devices["far"], at, tree.parent[at]))
    )
    devices = pl.concat([frames["devices"], ends.clear()], how="diagonal_relaxed").update(ends, on="id")
    devices = devices.filter(pl.col("id") != switch_id).with_columns(
        to_stub("node", pl.col("section") == switch["section"])
    )
    operation = ("switching_h", "remote")
    capacities = [tie[name] for name in _CAPACITIES if tie[name] is not None]
    added: dict[str, dict[str, object]] = {
        "sections": {"id": link, "from": tie["from"], "to": tie["to"], **line},
        "devices": {"id": _unused(tie_id, devices["id"]), "section": link, "node": tie["from"], "kind": "switch"}
        | {name: tie[name] for name in operation},
        "ties": {"id": _unused(switch_id, frames["ties"]["id"]), "from": node, "to": stub}
        | {name: switch[name] for name in operation}
        | {"probability": tie["probability"], "capacity_kw": min(capacities, default=None)},
    }
    if "feeder" in frames["sections"]:  # a cell that only repeats its feeder's name must not follow the moved load
        starts = pl.Series(topology.starts_feeder[np.maximum(topology.section_at, 0)])
        frames["sections"] = frames["sections"].with_columns(feeder=pl.when(starts).then("feeder"))
    frames = {
        "sections": frames["sections"].with_columns(
            to_stub(end, pl.col("id") == switch["section"]) for end in ("from", "to")
        ),
        "devices": devices,
        "ties": frames["ties"].filter(pl.col("id") != tie_id),
    }
    frames = {
        name: pl.concat([frame, pl.DataFrame([added[name]])], how="diagonal_relaxed") for name, frame in frames.items()
    }
    if nodes := scenario.table("nodes"):
        same_place = pl.col("id") == node
        frames["nodes"] = pl.concat([nodes.frame, nodes.frame.filter(same_place).with_columns(id=pl.lit(stub))]).drop(
            ROW
        )
    return scenario.with_tables(**frames)


def _unused(name: str, taken: pl.Series) -> str:
    return str(unused_names(pl.Series([name]), taken)[0])
