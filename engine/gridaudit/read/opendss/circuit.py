"""Run an OpenDSS script, and copy out the elements that bear on reliability."""

import hashlib
import json
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import joined, msg
from gridaudit.read.extends import relative_name, resolve_path
from gridaudit.read.files import read_bytes

_RELIABILITY = ("FaultRate", "pctPerm", "Repair")
_CONTROL = ("SwitchedObj", "SwitchedTerm", "Normal")
_PROPERTIES = {
    "line": ("Length", "Units", "LineCode", "Switch", *_RELIABILITY),
    "transformer": ("Bank", *_RELIABILITY),
    "autotrans": _RELIABILITY,
    "reactor": _RELIABILITY,
    "capacitor": _RELIABILITY,
    "fuse": _CONTROL,
    "recloser": (*_CONTROL, "NumFast", "Shots"),
    "relay": (*_CONTROL, "Shots"),
    "swtcontrol": _CONTROL,
    "regcontrol": ("Transformer",),
    "energymeter": ("Element", "Terminal"),
    "load": ("kW", "kvar", "XfkVA", "NumCust"),
    "vsource": (),
    "generator": (),
    "pvsystem": (),
    "storage": (),
}
_INCLUDE = re.compile(rb"""(?im)^\s*(?:redirect|compile|buscoords|latlongcoords)\s+(?:["'(\[]([^"')\]]+)|([^\s!]+))""")


@dataclass(frozen=True)
class DssElement:
    """Names are in lower case. `values` are OpenDSS's, as text; `stated` are the properties that the script gave."""

    kind: str
    name: str
    terminals: tuple[str, ...]
    phases: int
    enabled: bool
    is_open: bool
    values: Mapping[str, str]
    stated: frozenset[str]

    @property
    def label(self) -> str:
        return f"{self.kind}.{self.name}"

    @property
    def buses(self) -> list[str]:
        return [terminal.partition(".")[0] for terminal in self.terminals]

    def number(self, name: str) -> float:
        return float(self.values[name])


@dataclass(frozen=True)
class DssCircuit:
    """`line_codes` has what each line code states. `coordinates_file` is set if the script did not load them itself."""

    name: str
    file: str
    elements: tuple[DssElement, ...]
    line_codes: Mapping[str, Mapping[str, Any]]
    places: Mapping[str, tuple[float, float]]
    coordinates_file: str
    hashes: Mapping[str, str]

    def of_kind(self, *kinds: str) -> list[DssElement]:
        return [element for element in self.elements if element.kind in kinds]

    def size(self) -> dict[str, float]:
        """How many `lines`, `transformers` and `loads` it has, and the `kw` of the loads."""
        loads = self.of_kind("load")
        return {
            "lines": len(self.of_kind("line")),
            "transformers": len(self.of_kind("transformer", "autotrans")),
            "loads": len(loads),
            "kw": round(sum(load.number("kw") for load in loads), 6),
        }


def read_circuit(master: Path, coordinates: Path | None = None) -> DssCircuit:
    """If the script loads no coordinates and none are named, a lone file beside it with a usual name is tried."""
    hashes = _hashes(master, master.parent)
    with _engine(master.name) as dss:
        dss.Text.Command(f'compile "{master.resolve()}"')
        if not dss.Basic.NumCircuits():
            remedy = msg("Name the model's master file.")
            raise InputError(
                Problem(master.name, msg("the script defines no circuit"), remedy, code="opendss_no_circuit")
            )
        dss.Text.Command("makebuslist")
        places = _places(dss)
        if coordinates := coordinates or (None if places else _coordinates_beside(master)):
            hashes |= _hashes(coordinates, master.parent)
            dss.Text.Command(f'buscoords "{coordinates.resolve()}"')
            places = _places(dss)
        elements = tuple(element for kind in _PROPERTIES for element in _elements(dss, kind))
        loaded = coordinates.name if coordinates else ""
        return DssCircuit(dss.Circuit.Name(), master.name, elements, _stated(dss, "linecode"), places, loaded, hashes)


@contextmanager
def _engine(file: str) -> Iterator[Any]:
    """An engine of our own that starts no other program. Its permissions are the process's, so they are put back."""
    try:
        import opendssdirect
    except ImportError:
        message = msg("importing from OpenDSS needs the package opendssdirect.py")
        remedy = msg("Install it with: pip install opendssdirect.py")
        raise InputError(Problem("", message, remedy, code="opendss_not_installed")) from None
    basic = opendssdirect.Basic
    allowed = {
        allow: allow() for allow in (basic.AllowChangeDir, basic.AllowDOScmd, basic.AllowEditor, basic.AllowForms)
    }
    for allow in allowed:
        allow(False)
    try:
        yield opendssdirect.NewContext()
    except opendssdirect.DSSException as error:
        said = tuple(joined([line.strip()]) for line in str(error.args[-1]).splitlines() if line.strip())
        message = msg("OpenDSS cannot run this script")
        remedy = msg("Correct the script, so that OpenDSS itself compiles it.")
        raise InputError(Problem(file, message, remedy, details=said, code="opendss_script_failed")) from None
    except UnicodeDecodeError:
        message = msg("the model has text that is not UTF-8")
        raise InputError(Problem(file, message, msg("Save its files as UTF-8."), code="opendss_not_utf8")) from None
    finally:
        for allow, before in allowed.items():
            allow(before)


def _stated(dss: Any, kind: str) -> dict[str, dict[str, Any]]:
    dss.Basic.SetActiveClass(kind)
    objects = json.loads(dss.ActiveClass.ToJSON(0))
    return {each["Name"].lower(): {key.lower(): value for key, value in each.items()} for each in objects}


def _elements(dss: Any, kind: str) -> Iterator[DssElement]:
    active, objects = dss.CktElement, _stated(dss, kind)
    for name, stated in objects.items():
        dss.Circuit.SetActiveElement(f"{kind}.{name}")
        phases = active.NumPhases()
        is_open = any(
            all(active.IsOpen(terminal, phase) for phase in range(1, phases + 1))
            for terminal in range(1, active.NumTerminals() + 1)
        )
        values = {key.lower(): dss.Properties.Value(key).lower() for key in _PROPERTIES[kind]}
        terminals = tuple(bus.lower() for bus in active.BusNames())
        yield DssElement(kind, name, terminals, phases, active.Enabled(), is_open, values, frozenset(stated))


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


def _hashes(first: Path, folder: Path) -> dict[str, str]:
    """Of a file and of those that it includes. OpenDSS does not say which it read, so the text is searched."""
    hashes: dict[str, str] = {}
    waiting = [first]
    while waiting:
        if (name := relative_name(path := waiting.pop(), folder)) not in hashes:
            content = read_bytes(path, name)
            hashes[name] = hashlib.sha256(content).hexdigest()
            named = (b"".join(groups).decode(errors="replace").strip() for groups in _INCLUDE.findall(content))
            waiting += [found for each in named if (found := resolve_path(each, path.parent)).is_file()]
    return hashes
