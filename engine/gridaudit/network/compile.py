"""Build a `Network` from a scenario, and variants of it with more devices or ties."""

from dataclasses import replace

import polars as pl

from gridaudit.ledger.dated_rows import is_dated
from gridaudit.ledger.snapshot import read_snapshot
from gridaudit.model.audit_tables import DATED_COLUMNS, POINTS
from gridaudit.model.columns import TableSpec
from gridaudit.model.errors import InputError
from gridaudit.model.messages import msg
from gridaudit.model.network_tables import DEVICES, GENERATORS, INTERACTIONS, TIES
from gridaudit.model.origin import TableOrigin
from gridaudit.model.table import ROW, Table, raise_row_errors
from gridaudit.network.equipment import complete, read_equipment
from gridaudit.network.faults import read_faults
from gridaudit.network.location.plan import check_plan
from gridaudit.network.network import Network
from gridaudit.network.placement import place_devices, place_generators, place_interactions, place_points, place_ties
from gridaudit.network.plausibility import assumption_notes, plausibility_notes
from gridaudit.network.topology import UNFED, Topology, read_topology
from gridaudit.read.scenario import Scenario


def compile_network(scenario: Scenario, *, failures: bool = True) -> Network:
    """Raises InputError with all that is wrong. Without `failures`, no failure data is read and `faults` is empty."""
    topology = read_topology(scenario)
    points = place_points(topology, _read_points(scenario))
    ordered = points.frame.with_columns(position=pl.int_range(pl.len())).sort("at", maintain_order=True)
    devices = _with_kinds(place_devices(topology, read_equipment(scenario, DEVICES)))
    ties = place_ties(topology, read_equipment(scenario, TIES))
    generators = place_generators(topology, read_equipment(scenario, GENERATORS), ordered["id"])
    interactions = place_interactions(topology, read_equipment(scenario, INTERACTIONS), ordered["id"])
    if failures:
        points = _with_loads(points, ties.frame, generators.frame)
    # The other columns of the points may be a regulation's, so only a reader that knows it can call them unused.
    points = replace(points, notes=tuple(note for note in points.notes if note.kind != "unused_columns"))
    tables = [points, devices, ties, generators, interactions]
    raise_row_errors(tables)
    if failures:
        _check_crews(scenario, topology)
    notes = [note for table in (topology.sources, topology.sections, *tables) for note in table.notes]
    if failures:
        notes += assumption_notes(topology, ties)
    network = Network(
        topology,
        ordered,
        _fed(devices.frame),
        _fed(ties.frame),
        _fed(generators.frame),
        _fed(interactions.frame),
        faults=read_faults(scenario, topology) if failures else pl.DataFrame(),
        settings=scenario.settings,
        catalogue=scenario.catalogue,
        notes=(*notes, *plausibility_notes(topology, devices, ties)),
        points_origin=points.origin,
    )
    if failures and (crews := scenario.settings.crews) and crews.plan:
        check_plan(scenario, network, crews)
    return network


def add_devices(network: Network, rows: pl.DataFrame) -> Network:
    """The network with more devices: rows of the devices table, whose `type` may fill them."""
    added = _with_kinds(place_devices(network.topology, _table(rows, DEVICES, network)))
    raise_row_errors([added])
    return replace(network, devices=pl.concat([network.devices, _fed(added.frame)]))


def add_ties(network: Network, rows: pl.DataFrame) -> Network:
    """The network with more ties: rows of the ties table, whose `type` may fill them."""
    added = place_ties(network.topology, _table(rows, TIES, network))
    points = Table("points", network.points_origin, network.points)
    raise_row_errors([added, _with_loads(points, added.frame)])
    return replace(network, ties=pl.concat([network.ties, _fed(added.frame)]))


def _table(rows: pl.DataFrame, spec: TableSpec, network: Network) -> Table:
    origin = TableOrigin.of(msg("added equipment"))
    return Table(spec.name, origin, complete(rows.with_row_index(ROW, 1), spec, network.catalogue))


def _fed(frame: pl.DataFrame) -> pl.DataFrame:
    return frame.filter(pl.col(name) != UNFED for name in ("at", "from_at", "to_at") if name in frame.columns)


def _read_points(scenario: Scenario) -> Table:
    points = read_equipment(scenario, POINTS)
    raise_row_errors([points])
    if points.frame.is_empty():
        remedy = msg("Give them like this: {example}", example="points: points.csv")
        raise InputError(scenario.problem(["points"], msg("the network has no points"), remedy, code="no_load_points"))
    if scenario.has("customers") or is_dated(points.frame):
        points = read_snapshot(scenario.with_tables(readings=None), points=points).tables[0]
    frame = points.frame.drop(DATED_COLUMNS, strict=False)
    return replace(points, frame=frame.with_columns(pl.col("transformers").fill_null(1)))


def _with_kinds(devices: Table) -> Table:
    if devices.errors:  # a bad kind or type has left the cell empty, and is named already
        return devices
    return devices.flag(
        pl.col("kind").is_null(),
        "no_device_kind",
        msg("{n} row with no kind", "{n} rows with no kind"),
        ["id"],
        msg("Give `kind`, in the row or its type."),
    )


def _with_loads(points: Table, *backups: pl.DataFrame) -> Table:
    capacities = [column for frame in backups for column in frame.select(pl.col("^(reverse_)?capacity_kw$"))]
    if all(column.is_null().all() for column in capacities):
        return points
    remedy = msg("A tie or a generator has a `capacity_kw`, so give each point its `average_kw`.")
    return points.flag(
        pl.col("average_kw").is_null(),
        "no_mean_load",
        msg("{n} row with no mean load", "{n} rows with no mean load"),
        ["id"],
        remedy,
    )


def _check_crews(scenario: Scenario, topology: Topology) -> None:
    if not (crews := scenario.settings.crews):
        return
    if crews.base is not None and topology.find_nodes(pl.Series([crews.base]))[0] < 0:
        remedy = msg("Name a node of the sections table that a source feeds.")
        message = msg("{node} is no node of the network", node=crews.base)
        raise InputError(scenario.problem(["crews", "base"], message, remedy, code="unknown_crew_base"))
    unmeasured = topology.sections.frame["length_km"].is_null() & pl.Series(topology.section_at >= 0)
    remedy = msg("Crews drive along the network, so give each section its `length_km`; 0 for a transformer.")
    raise_row_errors(
        [
            topology.sections.flag(
                unmeasured,
                "no_section_length",
                msg("{n} row with no length", "{n} rows with no length"),
                ["id"],
                remedy,
            )
        ]
    )
