"""A pandapower network in the terms that all imports share. An element's label is its table and index: `line.12`."""

import json
import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import msg
from gridaudit.read.importing.assumptions import ImportAssumption
from gridaudit.read.importing.model import Branch, CircuitModel, ModelDevice, ModelLoad, Terminal, with_windings
from gridaudit.read.pandapower.file import PandapowerFile, PandapowerRow, not_pandapower

GENERATION = ("sgen", "gen", "asymmetric_sgen", "storage")
LOADS = ("load", "asymmetric_load", "motor")
SWITCHED_TABLES = {"l": "line", "t": "trafo", "t3": "trafo3w"}
_SIDES = {"trafo": ("hv", "lv"), "trafo3w": ("hv", "mv", "lv")}
_LINKS = ("impedance", "tcsc")
_UNSUPPORTED = ("dcline", "ward", "xward", "vsc", "line_dc", "load_dc")


def pandapower_model(net: PandapowerFile, assumed: list[ImportAssumption]) -> CircuitModel:
    try:
        return _ModelReader(net, assumed).model()
    except (KeyError, ValueError, TypeError, IndexError, ZeroDivisionError):
        raise InputError(not_pandapower(net.file)) from None


def bus_names(net: PandapowerFile) -> dict[int, str]:
    return {index: name for (_, index), name in _names(net, "bus").items()}


def _names(net: PandapowerFile, *tables: str) -> dict[tuple[str, int], str]:
    """Each element's own name, or its label if it has none or shares it."""
    own = {
        (table, index): " ".join(str(row.get("name", "")).split())
        for table in tables
        for index, row in net.rows(table).items()
    }
    uses = Counter([*own.values(), *(f"{table}.{index}" for table, index in own)])
    return {
        (table, index): name if name and uses[name] == 1 else f"{table}.{index}" for (table, index), name in own.items()
    }


class _ModelReader:
    def __init__(self, net: PandapowerFile, assumed: list[ImportAssumption]) -> None:
        self._net, self._assumed = net, assumed
        self._buses = bus_names(net)
        self._ids = _names(net, "line", *_SIDES, *_LINKS, "switch") | _names(net, *LOADS)
        self._open = {
            (SWITCHED_TABLES[row["et"]], row["element"], row["bus"])
            for row in net.rows("switch").values()
            if row["et"] != "b" and not row["closed"]
        }

    def model(self) -> CircuitModel:
        net = self._net
        supplies = [*net.rows("ext_grid").values(), *(row for row in net.rows("gen").values() if row.get("slack"))]
        sources = [Terminal(self._buses[row["bus"]]) for row in supplies if self._in_service(row, row["bus"])]
        if not sources:
            message, remedy = msg("the network has no sources"), msg("Give it an `ext_grid` that is in service.")
            raise InputError(Problem(net.file, message, remedy, code="import_no_source"))
        for tables, reason in ((GENERATION, "generator"), (_UNSUPPORTED, "unsupported")):
            rows = [
                (table, index) for table in tables for index, row in net.rows(table).items() if not row.get("slack")
            ]
            self._assumed += [ImportAssumption(f"{table}.{index}", reason) for table, index in rows]
        loads = list(self._loads())
        return CircuitModel(
            tool="pandapower",
            name=net.name,
            file=net.file,
            sources=sources,
            branches=[*self._lines(), *self._transformers(), *self._links()],
            devices=list(self._devices()),
            loads=loads,
            metered=frozenset(),
            places=dict(self._places()),
            places_file=net.file,
            size={
                "lines": len(net.rows("line")),
                "transformers": sum(len(net.rows(table)) for table in _SIDES),
                "loads": sum(len(net.rows(table)) for table in LOADS),
                "kw": round(sum(load.average_kw for load in loads), 6),
            },
            hashes={net.file: net.sha256},
        )

    def _in_service(self, row: PandapowerRow, bus: int) -> bool:
        return bool(row.get("in_service", True) and self._net.rows("bus")[bus].get("in_service", True))

    def _terminal(self, table: str, index: int, column: str) -> Terminal:
        row = self._net.rows(table)[index]
        bus = row[column]
        return Terminal(self._buses[bus], is_open=(table, index, bus) in self._open or not self._in_service(row, bus))

    def _branch(self, table: str, index: int, kind: str, one: str, other: str) -> Branch:
        terminals = self._terminal(table, index, one), self._terminal(table, index, other)
        units = int(self._net.rows(table)[index].get("parallel", 1))
        return Branch(self._ids[table, index], (f"{table}.{index}",), terminals, kind, units=units)

    def _lines(self) -> Iterator[Branch]:
        for index, row in self._net.rows("line").items():
            branch = self._branch("line", index, "cable" if row.get("type") == "cs" else "line", "from_bus", "to_bus")
            if not row.get("in_service", True):
                self._assumed.append(ImportAssumption(branch.labels[0], "spare_line"))
            if branch.ends[0] != branch.ends[1]:
                yield replace(branch, length_km=float(row["length_km"]))

    def _transformers(self) -> Iterator[Branch]:
        for table, sides in _SIDES.items():
            for index, row in self._net.rows(table).items():
                windings = [
                    replace(
                        self._terminal(table, index, f"{side}_bus"),
                        kv=float(row[f"vn_{side}_kv"]),
                        kva=1000.0 * row["sn_mva" if table == "trafo" else f"sn_{side}_mva"],
                    )
                    for side in sides
                ]
                yield from with_windings(self._branch(table, index, "transformer", "hv_bus", "lv_bus"), windings)

    def _links(self) -> Iterator[Branch]:
        for table in _LINKS:
            for index in self._net.rows(table):
                yield self._branch(table, index, "link", "from_bus", "to_bus")
        for index, row in self._net.rows("switch").items():
            if row["et"] == "b" and row["bus"] != row["element"]:
                branch = self._branch("switch", index, "link", "bus", "element")
                near, far = branch.terminals
                yield branch if row["closed"] else replace(branch, terminals=(near, replace(far, is_open=True)))

    def _devices(self) -> Iterator[ModelDevice]:
        for index, row in self._net.rows("switch").items():
            if not row["closed"]:
                continue
            name, label = self._ids["switch", index], f"switch.{index}"
            kind = "breaker" if str(row.get("type")).upper() == "CB" else "switch"
            if row["et"] == "b":
                yield ModelDevice(name, label, kind, label)
            else:
                element = f"{SWITCHED_TABLES[row['et']]}.{row['element']}"
                yield ModelDevice(name, label, kind, element, self._buses[row["bus"]])

    def _loads(self) -> Iterator[ModelLoad]:
        for table in LOADS:
            for index, row in self._net.rows(table).items():
                label = f"{table}.{index}"
                if not self._in_service(row, row["bus"]):
                    self._assumed.append(ImportAssumption(label, "out_of_service"))
                    continue
                mw, mva = _power(table, row)
                installed_kva = 1000.0 * row["sn_mva"] if row.get("sn_mva") else None
                mean_kw, at = 1000 * mw * row.get("scaling", 1), Terminal(self._buses[row["bus"]])
                yield ModelLoad(self._ids[table, index], label, at, mean_kw, "average_kw", 1000 * mva, installed_kva)

    def _places(self) -> Iterator[tuple[str, tuple[float, float]]]:
        """pandapower 2 has a table of them, and pandapower 3 a GeoJSON point in each bus's row."""
        for index, row in self._net.rows("bus").items():
            place = self._net.rows("bus_geodata").get(index, {})
            point = json.loads(row["geo"]) if isinstance(row.get("geo"), str) else row.get("geo")
            x, y, *_ = point["coordinates"] if point else (place.get("x"), place.get("y"))
            if x is not None and y is not None and math.isfinite(x + y):
                yield self._buses[index], (float(x), float(y))


def _power(table: str, row: PandapowerRow) -> tuple[float, float]:
    """The MW and MVA that a load draws, before its `scaling`."""
    if table == "motor":
        mw = row["pn_mech_mw"] * row["loading_percent"] / row["efficiency_percent"]
        return mw, mw / row["cos_phi"]
    phases = ["_a", "_b", "_c"] if table == "asymmetric_load" else [""]
    mw, mvar = sum(row[f"p{each}_mw"] for each in phases), sum(row.get(f"q{each}_mvar", 0) for each in phases)
    return mw, math.hypot(mw, mvar)
