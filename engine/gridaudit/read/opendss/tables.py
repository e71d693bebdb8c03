"""The files of the scenario that an OpenDSS model gives."""

import math
import statistics
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import polars as pl

from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.model.messages import Language, Message, msg
from gridaudit.model.version import FORMAT
from gridaudit.read.export import as_yaml
from gridaudit.read.opendss.assumptions import KM_IN, TYPES, ImportAssumption, assumptions_table
from gridaudit.read.opendss.branches import read_branches
from gridaudit.read.opendss.circuit import DssCircuit
from gridaudit.read.opendss.radial import RadialNetwork, make_radial

Row = dict[str, float | str | None]
_KINDS = {"fuse": "fuse", "recloser": "recloser", "relay": "breaker"}
_HEADING = (
    msg("Imported from OpenDSS. The values under `catalogue` are assumed, not measured: put your own in their place."),
    msg("A row's own value wins over its type's. assumptions.csv lists every assumption."),
)
_DESCRIPTION = msg("Imported from OpenDSS, with assumed values wherever the model gave none (see assumptions.csv).")
_METRES_A_DEGREE = 111_195


class _ScenarioText(Message):
    """The text of `scenario.yaml` with these settings. Its comments and description are in the reader's language."""

    @staticmethod
    def _render(t: Language, *arguments: Any) -> str:
        comments = "".join(f"# {t(line)}\n" for line in _HEADING)
        return comments + as_yaml({**arguments[0], "description": t(_DESCRIPTION)})


@dataclass(frozen=True)
class ImportedScenario:
    """`files` has `scenario.yaml` and its tables. `assumptions` is as `assumptions_table` gives it."""

    files: dict[str, str | pl.DataFrame]
    assumptions: pl.DataFrame


def scenario_of_circuit(circuit: DssCircuit, length_unit: str) -> ImportedScenario:
    if length_unit not in KM_IN:
        message = msg("there is no unit of length {unit}", unit=length_unit)
        raise InputError(Problem("", message, did_you_mean(length_unit, KM_IN), code="unknown_length_unit"))
    assumed: list[ImportAssumption] = []
    radial = make_radial(circuit, read_branches(circuit, length_unit, assumed), assumed)
    tables: dict[str, list[Row]] = {
        "sources": [{"node": bus} for bus in radial.sources],
        "sections": list(_sections(radial)),
        "devices": _devices(circuit, radial, assumed),
        "ties": [{"id": tie.id, "from": tie.ends[0], "to": tie.ends[1], "type": "tie"} for tie in radial.ties],
        "points": list(_points(circuit, radial, assumed)),
        "nodes": _nodes(circuit, radial, assumed),
    }
    if not tables["points"]:
        remedy = msg("Name the file that includes the loads.")
        raise InputError(Problem(circuit.file, msg("the source feeds no load"), remedy, code="opendss_no_load"))
    assumed += [
        ImportAssumption(each.label, "generator") for each in circuit.of_kind("generator", "pvsystem", "storage")
    ]
    assumed += [ImportAssumption(bus, "source", "failure_rate", 0) for bus in radial.sources]
    assumed += [ImportAssumption(tie.id, "not_stated", "capacity_kw", "∞") for tie in radial.ties]
    typed = [row for rows in tables.values() for row in rows if "type" in row]
    assumed += [assumption for row in typed for assumption in _from_type(row)]

    used = {row["type"] for row in typed}
    types = {name: {key: str(value) for key, value in kind.items()} for name, kind in TYPES.items() if name in used}
    settings = {"format": str(FORMAT), "name": circuit.name, "description": _DESCRIPTION, "catalogue": {"types": types}}
    settings |= {name: f"{name}.csv" for name, rows in tables.items() if rows}
    frames = {f"{name}.csv": _frame(rows) for name, rows in tables.items() if rows}
    return ImportedScenario({"scenario.yaml": _ScenarioText(settings), **frames}, assumptions_table(assumed))


def _frame(rows: list[Row]) -> pl.DataFrame:
    return pl.DataFrame(rows, infer_schema_length=None).with_columns(pl.col(pl.Float64).round_sig_figs(10))


def _from_type(row: Row) -> Iterator[ImportAssumption]:
    for column, value in TYPES[str(row["type"])].items():
        if column != "kind" and row.get(column.removesuffix("_per_km")) is None:
            yield ImportAssumption(str(row["id"]), f"type_{row['type']}", column, value)


def _sections(radial: RadialNetwork) -> Iterator[Row]:
    for each in radial.sections:
        figures: Row = {"length_km": each.length_km, "failure_rate": each.failure_rate, "repair_h": each.repair_h}
        yield {"id": each.id, "from": each.ends[0], "to": each.ends[1], "type": each.type, **figures}


def _devices(circuit: DssCircuit, radial: RadialNetwork, assumed: list[ImportAssumption]) -> list[Row]:
    """The model's protection, a switch on each switch, and a breaker wherever a feeder starts with no protection."""
    section_of = {element.label: (each, element) for each in radial.sections[::-1] for element in each.elements}
    placed: dict[tuple[str, str, str], Row] = {}
    for control in circuit.of_kind(*_KINDS):
        if not control.enabled or control.values["switchedobj"] not in section_of:
            assumed.append(ImportAssumption(control.label, "idle_protection"))
            continue
        section, element = section_of[control.values["switchedobj"]]
        bus = element.buses[min(int(control.number("switchedterm")), len(element.buses)) - 1]
        row: Row = {"id": control.name}
        if "numfast" in control.stated and control.number("numfast") > 0:
            row["fuse_saving"] = "true"
        if "shots" in control.stated:
            row["recloses"] = str(control.number("shots") > 1).lower()
        placed.setdefault((section.id, bus if bus in section.ends else section.ends[1], _KINDS[control.kind]), row)

    protected = {(section, bus) for section, bus, _ in placed}
    meters = [meter.values["element"] for meter in circuit.of_kind("energymeter")]
    metered = {section_of[label][0].id for label in meters if label in section_of}
    for each in radial.sections:
        upstream, downstream = each.ends
        if (each.id, upstream) in protected or ((each.id, downstream) in protected and upstream not in radial.sources):
            continue
        if upstream in radial.sources or each.id in metered:
            placed[each.id, upstream, "breaker"] = {"id": f"breaker.{each.id}"}
            assumed.append(ImportAssumption(f"breaker.{each.id}", "breaker", "section", each.id))
        elif each.is_switch:
            placed[each.id, upstream, "switch"] = {"id": each.id}
    uses = Counter(row["id"] for row in placed.values())
    devices: list[Row] = []
    for (section_id, bus, kind), row in placed.items():
        name = row["id"] if uses[row["id"]] == 1 else f"{kind}.{row['id']}"
        settings = {key: value for key, value in row.items() if key != "id"}
        devices.append({"id": name, "section": section_id, "node": bus, "type": kind, **settings})
    return devices


def _points(circuit: DssCircuit, radial: RadialNetwork, assumed: list[ImportAssumption]) -> Iterator[Row]:
    for load in circuit.of_kind("load"):
        kw, customers = load.number("kw"), int(load.number("numcust"))
        if kw < 0:
            assumed.append(ImportAssumption(load.label, "generator"))
            continue
        if not load.enabled or load.buses[0] not in radial.buses:
            assumed.append(ImportAssumption(load.label, "unfed" if load.enabled else "out_of_service"))
            continue
        if customers == 1 and "numcust" not in load.stated:
            assumed.append(ImportAssumption(load.name, "customers", "customers", 1))
        kva = load.number("xfkva") or math.hypot(kw, load.number("kvar"))
        if not load.number("xfkva"):
            assumed.append(ImportAssumption(load.name, "kva", "kva", kva))
        assumed.append(ImportAssumption(load.name, "average_kw", "average_kw", kw))
        yield {"id": load.name, "node": load.buses[0], "customers": customers, "kva": kva, "average_kw": kw}


def _nodes(circuit: DssCircuit, radial: RadialNetwork, assumed: list[ImportAssumption]) -> list[Row]:
    """OpenDSS's coordinates have no unit, so it is found from the lengths of the lines between them."""
    places = {bus: place for bus, place in circuit.places.items() if bus in radial.buses}
    if not places:
        return []
    name = circuit.coordinates_file or circuit.file
    if circuit.coordinates_file:
        assumed.append(ImportAssumption(name, "coordinates"))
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
