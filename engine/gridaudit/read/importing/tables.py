"""The files of the scenario that an imported circuit gives."""

import math
import statistics
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import polars as pl

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import Language, Message, msg
from gridaudit.model.version import FORMAT
from gridaudit.read.export import as_yaml
from gridaudit.read.importing.assumptions import TYPES, ImportAssumption, Row, assumptions_table
from gridaudit.read.importing.devices import import_devices
from gridaudit.read.importing.feeders import feeder_heads
from gridaudit.read.importing.model import CircuitModel
from gridaudit.read.importing.points import import_points
from gridaudit.read.importing.radial import RadialNetwork

_IMPORTED = msg(
    "Imported from {tool}. The values under `catalogue` are assumed, not measured: put your own in their place."
)
_OWN_VALUES = msg("A row's own value wins over its type's. assumptions.csv lists every assumption.")
_DESCRIPTION = msg("Imported from {tool}, with assumed values wherever the model gave none (see assumptions.csv).")
_METRES_A_DEGREE = 111_195


class _ScenarioText(Message):
    """The text of `scenario.yaml`, from its settings and the tool's name. Comments are in the reader's language."""

    @staticmethod
    def _render(t: Language, *arguments: Any) -> str:
        settings, tool = arguments
        comments = f"# {t(_IMPORTED, tool=tool)}\n# {t(_OWN_VALUES)}\n"
        return comments + as_yaml({**settings, "description": t(_DESCRIPTION, tool=tool)})


@dataclass(frozen=True)
class ImportedScenario:
    """`files` has `scenario.yaml` and its tables. `assumptions` is as `assumptions_table` gives it."""

    files: dict[str, str | pl.DataFrame]
    assumptions: pl.DataFrame


def scenario_of_model(
    model: CircuitModel,
    radial: RadialNetwork,
    earlier: list[ImportAssumption],
    capacities: Mapping[str, Mapping[str, float]],
) -> ImportedScenario:
    """`earlier` is what was assumed so far. `capacities` has, by tie, the cells that a power flow gave it."""
    assumed = list(earlier)
    if not any(load.terminal.bus in radial.live for load in model.loads):
        remedy = msg("Name the file that includes the loads.")
        raise InputError(Problem(model.file, msg("the source feeds no load"), remedy, code="import_no_load"))
    heads = feeder_heads(model, radial)
    devices = import_devices(model, radial, heads, assumed)
    tables: dict[str, list[Row]] = {
        "sources": [{"node": bus} for bus in radial.sources],
        "sections": list(_sections(radial, heads, devices.redundant, assumed)),
        "devices": devices.rows,
        "ties": list(_ties(radial, capacities, assumed)),
        "points": import_points(model, radial, assumed),
        "nodes": _nodes(model, radial, assumed),
    }
    assumed += [ImportAssumption(bus, "source", "failure_rate", 0) for bus in radial.sources]
    typed = [row for rows in tables.values() for row in rows if "type" in row]
    assumed += [assumption for row in typed for assumption in _from_type(row)]

    used = {row["type"] for row in typed}
    types = {name: {key: str(value) for key, value in kind.items()} for name, kind in TYPES.items() if name in used}
    settings = {"format": str(FORMAT), "name": model.name, "description": "", "catalogue": {"types": types}}
    settings |= {name: f"{name}.csv" for name, rows in tables.items() if rows}
    frames = {f"{name}.csv": _frame(rows) for name, rows in tables.items() if rows}
    return ImportedScenario(
        {"scenario.yaml": _ScenarioText(settings, model.tool), **frames}, assumptions_table(assumed)
    )


def _frame(rows: list[Row]) -> pl.DataFrame:
    return pl.DataFrame(rows, infer_schema_length=None).with_columns(pl.col(pl.Float64).round_sig_figs(10))


def _from_type(row: Row) -> Iterator[ImportAssumption]:
    for column, value in TYPES[str(row["type"])].items():
        if column != "kind" and row.get(column.removesuffix("_per_km")) is None:
            yield ImportAssumption(str(row["id"]), f"type_{row['type']}", column, value)


def _sections(
    radial: RadialNetwork, heads: set[str], redundant: frozenset[str], assumed: list[ImportAssumption]
) -> Iterator[Row]:
    for each in radial.sections:
        upstream, downstream = each.ends
        group = radial.feeding[downstream]
        row: Row = {"id": each.id, "from": upstream, "to": downstream, "type": each.type, "length_km": each.length_km}
        row |= {"failure_rate": each.failure_rate, "repair_h": each.repair_h}
        if downstream in heads and upstream not in radial.sources:
            row["feeder"] = group[0].id
            assumed.append(ImportAssumption(each.id, "feeder"))
        if len(group) > 1 or each.units > 1:
            row["redundant"] = str(each.id in redundant).lower()
            if each.id not in redundant:
                assumed.append(ImportAssumption(each.id, "not_redundant"))
        yield row
        for unit in range(2, each.units + 1):
            yield row | {"id": f"{each.id} ({unit})"}


def _ties(
    radial: RadialNetwork, capacities: Mapping[str, Mapping[str, float]], assumed: list[ImportAssumption]
) -> Iterator[Row]:
    for tie in radial.ties:
        name, cells = tie.branch.id, capacities.get(tie.branch.id, {})
        assumed += [ImportAssumption(name, "tie_capacity", column, kw) for column, kw in cells.items()]
        if not cells:
            assumed.append(ImportAssumption(name, "unlimited_tie", "capacity_kw", "∞"))
        yield {"id": name, "from": tie.start, "to": tie.to, "type": "tie", **cells}


def _nodes(model: CircuitModel, radial: RadialNetwork, assumed: list[ImportAssumption]) -> list[Row]:
    """A model's coordinates have no unit, so it is found from the lengths of the lines between them."""
    places = {bus: place for bus, place in model.places.items() if bus in radial.live}
    for each in radial.sections:  # a star point is drawn at its transformer, and an open end at the bus across it
        upstream, node = each.ends
        beside = upstream if node == each.star_point else node.removesuffix(f"/{each.id}")
        if node not in places and beside in model.places:
            places[node] = model.places[beside]
    if not places:
        return []
    name = model.places_file
    lines = [each for each in radial.sections if each.length_km and all(bus in places for bus in each.ends)]
    spans = [(each.length_km, math.dist(places[each.ends[0]], places[each.ends[1]])) for each in lines]
    metres = statistics.median([1000 * km / drawn for km, drawn in spans if drawn] or [1.0])
    on_globe = all(abs(x) <= 180 and abs(y) <= 90 for x, y in places.values())
    if on_globe and 0.3 < metres / _METRES_A_DEGREE < 3:
        assumed.append(ImportAssumption(name, "degrees"))
        return [{"id": bus, "lon": x, "lat": y} for bus, (x, y) in places.items()]
    metres = next((unit for unit in (1.0, 0.3048) if 0.9 < metres / unit < 1.3), float(f"{metres:.3g}"))
    assumed.append(ImportAssumption(name, "scale", "x, y", metres))
    return [{"id": bus, "x": round(x * metres, 2), "y": round(y * metres, 2)} for bus, (x, y) in places.items()]
