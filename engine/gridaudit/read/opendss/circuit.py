"""Run an OpenDSS script, and copy out the elements that bear on reliability."""

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import msg
from gridaudit.read.opendss.script import DssScript, script_problem

GENERATION = ("generator", "pvsystem", "storage")
_RELIABILITY = ("FaultRate", "pctPerm", "Repair")
_CONTROL = ("SwitchedObj", "SwitchedTerm", "Normal", "State")
_PROPERTIES = {
    "line": ("Length", "Units", "LineCode", "Switch", *_RELIABILITY),
    "transformer": ("Bank", "kVs", "kVAs", "Sub", *_RELIABILITY),
    "autotrans": ("kVs", "kVAs", "Sub", *_RELIABILITY),
    "reactor": _RELIABILITY,
    "capacitor": _RELIABILITY,
    "fuse": _CONTROL,
    "recloser": (*_CONTROL, "NumFast", "Shots"),
    "relay": (*_CONTROL, "Shots"),
    "swtcontrol": _CONTROL,
    "regcontrol": ("Transformer",),
    "energymeter": ("Element", "Terminal"),
    "load": ("kW", "kvar", "XfkVA", "NumCust", "kWh", "kWhDays", "CFactor", "Yearly", "Daily", "%Mean", "Status"),
    "vsource": ("BasekV",),
    **dict.fromkeys(GENERATION, ()),
}


@dataclass(frozen=True)
class DssElement:
    """Names are in lower case. `values` are OpenDSS's, as text; `stated` are the properties that the script gave.

    For each terminal, `nodes` has the node of each conductor, and `opened` the conductors that are open, from 0.
    """

    kind: str
    name: str
    buses: tuple[str, ...]
    nodes: tuple[tuple[int, ...], ...]
    opened: tuple[frozenset[int], ...]
    phases: int
    enabled: bool
    values: Mapping[str, str]
    stated: frozenset[str]

    @property
    def label(self) -> str:
        return f"{self.kind}.{self.name}"

    def number(self, name: str) -> float:
        return float(self.values[name])

    def items(self, name: str) -> list[str]:
        """A property that is an array."""
        return re.findall(r"[^\s,\[\]]+", self.values[name])


@dataclass(frozen=True)
class LoadShape:
    """The mean of its values, which are kW if `is_actual`, and else multiples of the load's."""

    mean: float
    is_actual: bool


@dataclass(frozen=True)
class DssCircuit:
    """`line_codes` has what each line code states. `coordinates_file` is set if the script did not load them itself."""

    name: str
    file: str
    elements: tuple[DssElement, ...]
    line_codes: Mapping[str, Mapping[str, Any]]
    shapes: Mapping[str, LoadShape]
    load_multiplier: float
    places: Mapping[str, tuple[float, float]]
    coordinates_file: str
    hashes: Mapping[str, str]

    def of_kind(self, *kinds: str) -> list[DssElement]:
        return [element for element in self.elements if element.kind in kinds]


def read_circuit(dss: Any, master: Path, coordinates: Path | None = None) -> DssCircuit:
    """If the script loads no coordinates and none are named, a lone file beside it with a usual name is tried."""
    from opendssdirect import DSSException

    script = DssScript(dss, master)
    script.run(master)
    if not dss.Basic.NumCircuits():
        remedy = msg("Name the model's master file.")
        raise InputError(Problem(master.name, msg("the script defines no circuit"), remedy, code="opendss_no_circuit"))
    try:
        dss.Text.Command("makebuslist")
        places = _places(dss)
        if coordinates := coordinates or (None if places else _coordinates_beside(master)):
            script.load_coordinates(coordinates)
            places = _places(dss)
        elements = tuple(element for kind in _PROPERTIES for element in _elements(dss, kind, script.written))
        named = {element.values.get(key, "") for element in elements for key in ("yearly", "daily")}
        shapes = {name: _shape(dss, name) for name in named if name}
    except DSSException as error:
        raise InputError(script_problem(master.name, error)) from None
    return DssCircuit(
        dss.Circuit.Name(),
        master.name,
        elements,
        _stated(dss, "linecode"),
        shapes,
        dss.Solution.LoadMult(),
        places,
        coordinates.name if coordinates else "",
        script.hashes,
    )


def _stated(dss: Any, kind: str) -> dict[str, dict[str, Any]]:
    dss.Basic.SetActiveClass(kind)
    objects = json.loads(dss.ActiveClass.ToJSON(0))
    return {each["Name"].lower(): {key.lower(): value for key, value in each.items()} for each in objects}


def _elements(dss: Any, kind: str, written: Mapping[str, Mapping[str, str]]) -> Iterator[DssElement]:
    active = dss.CktElement
    for name, stated in _stated(dss, kind).items():
        dss.Circuit.SetActiveElement(f"{kind}.{name}")
        phases, conductors = active.NumPhases(), active.NumConductors()
        terminals = [bus.lower().split(".") for bus in active.BusNames()]
        opened = tuple(
            frozenset(each for each in range(conductors) if active.IsOpen(terminal, each + 1))
            for terminal in range(1, len(terminals) + 1)
        )
        values = {key.lower(): dss.Properties.Value(key).lower() for key in _PROPERTIES[kind]}
        if values.get("units") == "none":
            values["units"] = _as_written(written, kind, name, "units") or "none"
        if kind == "swtcontrol":
            values["normal"] = _as_written(written, kind, name, "normal") or values["normal"]
        buses = tuple(bus for bus, *_ in terminals)
        nodes = tuple(_nodes(named, phases, conductors) for _, *named in terminals)
        yield DssElement(kind, name, buses, nodes, opened, phases, active.Enabled(), values, frozenset(stated))


def _nodes(named: list[str], phases: int, conductors: int) -> tuple[int, ...]:
    """Where a bus's name gives no node, phase conductors take theirs in order, and the others are earthed."""
    usual = [number if number <= phases else 0 for number in range(1, conductors + 1)]
    given = [int(node) if node.isdecimal() else 0 for node in named[:conductors]]
    return (*given, *usual[len(given) :])


def _as_written(written: Mapping[str, Mapping[str, str]], kind: str, name: str, key: str) -> str | None:
    """The value that the script gave the element, or the one that it is `like`."""
    seen = set()
    while name not in seen and key not in (own := written.get(f"{kind}.{name}", {})):
        seen.add(name)
        name = own.get("like", name)
    return own.get(key)


def _shape(dss: Any, name: str) -> LoadShape:
    dss.LoadShape.Name(name)
    return LoadShape(float(dss.Properties.Value("Mean")), dss.LoadShape.UseActual())


def _places(dss: Any) -> dict[str, tuple[float, float]]:
    places = {}
    for number, bus in enumerate(dss.Circuit.AllBusNames()):
        dss.Circuit.SetActiveBusi(number)
        if dss.Bus.Coorddefined():
            places[bus.lower()] = (dss.Bus.X(), dss.Bus.Y())
    return places


def _coordinates_beside(master: Path) -> Path | None:
    usual = re.compile(r"bus_?(coord|xy).*\.(dat|csv|txt|dss)$", re.IGNORECASE)
    found = [path for path in master.parent.iterdir() if usual.search(path.name) and path.is_file()]
    return found[0] if len(found) == 1 and found[0].name != master.name else None
