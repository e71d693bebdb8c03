"""The elements that join two buses, with their true lengths and failure data."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from gridaudit.read.opendss.assumptions import KM_IN, LINE_FAULTS_PER_KM, TYPES, ImportAssumption
from gridaudit.read.opendss.circuit import DssCircuit, DssElement

CONTROLS = ("fuse", "recloser", "relay", "swtcontrol")
_SERIES = ("line", "transformer", "autotrans", "reactor", "capacitor")
# What OpenDSS holds where nothing was given. Another value was given, if only through `like`.
_UNSET = {"faultrate": (0.1, 0.007, 0.0005), "pctperm": (0, 20), "repair": (0, 3)}


@dataclass(frozen=True)
class Branch:
    """A future section or tie. A rate or a time that is None comes from the `type`."""

    id: str
    elements: tuple[DssElement, ...]
    ends: tuple[str, str]
    type: str
    length_km: float
    failure_rate: float | None
    repair_h: float | None
    is_switch: bool
    is_open: bool

    @property
    def mean_rate(self) -> float:
        if self.failure_rate is not None:
            return self.failure_rate
        kind = TYPES[self.type]
        return float(kind.get("failure_rate", 0)) + float(kind.get("failure_rate_per_km", 0)) * self.length_km


def read_branches(circuit: DssCircuit, length_unit: str, assumed: list[ImportAssumption]) -> list[Branch]:
    """What is guessed on the way is added to `assumed`. Single-phase units between the same buses become one."""
    controls = [control for control in circuit.of_kind(*CONTROLS) if control.enabled]
    opened = {control.values["switchedobj"] for control in controls if _is_normally_open(control)}
    switched = {control.values["switchedobj"] for control in controls if control.kind == "swtcontrol"}
    regulated = {control.values["transformer"].rpartition(".")[2] for control in circuit.of_kind("regcontrol")}
    series = [element for element in circuit.of_kind(*_SERIES) if len(set(element.buses)) > 1]
    uses = Counter(element.name for element in series)
    banks: dict[tuple[frozenset[str], bool], list[Branch]] = {}
    for element in series:
        if element.kind == "line":
            branch = _line(element, circuit, length_unit, assumed)
        else:
            kind = "regulator" if element.name in regulated else "transformer"
            branch = _apparatus(element, "link" if element.kind in ("reactor", "capacitor") else kind, assumed)
        branch = replace(
            branch,
            id=element.name if uses[element.name] == 1 else element.label,
            is_switch=branch.is_switch or element.label in switched,
            is_open=branch.is_open or element.label in opened,
        )
        for each in _windings(branch):
            banks.setdefault((frozenset(each.ends), each.is_open), []).append(each)
    taken = set(uses)
    return [branch for bank in banks.values() for branch in _joined(bank, taken, assumed)]


def _is_normally_open(control: DssElement) -> bool:
    """A control may have a state for each phase, and all of them must be open."""
    states = control.values["normal"]
    return "open" in states and "close" not in states


def _given(element: DssElement, name: str) -> float | None:
    value = element.number(name)
    return value if name in element.stated or value not in _UNSET[name] else None


def _branch(element: DssElement, kind: str, length_km: float, rate: float | None, is_switch: bool = False) -> Branch:
    first, other = list(dict.fromkeys(element.buses))[:2]
    is_open = element.is_open or not element.enabled
    repair_h = _given(element, "repair")
    return Branch(element.name, (element,), (first, other), kind, length_km, rate, repair_h, is_switch, is_open)


def _line(line: DssElement, circuit: DssCircuit, length_unit: str, assumed: list[ImportAssumption]) -> Branch:
    """OpenDSS's rate is by the line's own unit of length, whichever that is."""
    length, code = line.number("length"), circuit.line_codes.get(line.values["linecode"], {})
    is_switch = line.values["switch"] in ("yes", "true")
    if not is_switch and line.name.startswith("sw") and length <= 0.001:
        is_switch = True
        assumed.append(ImportAssumption(line.label, "named_switch"))
    unit = next((unit for unit in (line.values["units"], str(code.get("units")).lower()) if unit in KM_IN), None)
    if unit is None and not is_switch:
        assumed.append(ImportAssumption(line.label, "length_unit", "length_km", length_unit))
    length_km = 0.0 if is_switch else length * KM_IN[unit or length_unit]
    rate, permanent = _given(line, "faultrate"), _given(line, "pctperm")
    if rate is None and "faultrate" in code:
        assumed.append(ImportAssumption(line.label, "line_code_rate"))
    if rate is None and permanent is None:
        return _branch(line, "link" if is_switch else "line", length_km, None, is_switch)
    if rate is None:
        assumed.append(ImportAssumption(line.label, "opendss_default", "FaultRate", "0.1/kft"))
    if permanent is None:
        assumed.append(ImportAssumption(line.label, "opendss_default", "pctPerm", line.number("pctperm")))
    if line.number("pctperm") < 100:
        assumed.append(ImportAssumption(line.label, "temporary"))
    faults = LINE_FAULTS_PER_KM * length_km if rate is None else rate * length
    return _branch(line, "link" if is_switch else "line", length_km, faults * line.number("pctperm") / 100, is_switch)


def _apparatus(element: DssElement, kind: str, assumed: list[ImportAssumption]) -> Branch:
    rate = _given(element, "faultrate")
    if rate is not None and "pctperm" not in element.stated and not element.number("pctperm"):
        assumed.append(ImportAssumption(element.label, "not_stated", "pctPerm", 100))
    elif rate is not None:
        rate *= element.number("pctperm") / 100
    return _branch(element, kind, 0.0, rate)


def _windings(branch: Branch) -> Iterator[Branch]:
    """A winding on a third bus is fed from the first, and has no faults of its own."""
    yield branch
    for bus in list(dict.fromkeys(branch.elements[0].buses))[2:]:
        yield replace(branch, id=f"{branch.id}.{bus}", ends=(branch.ends[0], bus), type="link", failure_rate=0.0)


def _joined(bank: list[Branch], taken: set[str], assumed: list[ImportAssumption]) -> list[Branch]:
    """Units on the same phases back each other up and stay a parallel pair. On different phases, each is needed."""
    if len({_phases(branch, bank[0].ends[0]) for branch in bank}) == 1:
        return bank
    bank = sorted(bank, key=lambda branch: branch.type != "regulator")
    first, name = bank[0], bank[0].elements[0].values.get("bank", "")
    name = name if name and name not in taken else first.id
    taken.add(name)
    assumed += [ImportAssumption(branch.elements[0].label, "bank", "id", name) for branch in bank]
    stated = any(branch.failure_rate is not None for branch in bank)
    return [
        replace(
            first,
            id=name,
            elements=tuple(branch.elements[0] for branch in bank),
            length_km=max(branch.length_km for branch in bank),
            failure_rate=sum(branch.mean_rate for branch in bank) if stated else None,
            repair_h=max((branch.repair_h for branch in bank if branch.repair_h is not None), default=None),
            is_switch=all(branch.is_switch for branch in bank),
        )
    ]


def _phases(branch: Branch, bus: str) -> frozenset[str]:
    element = branch.elements[0]
    named = frozenset(element.terminals[element.buses.index(bus)].split(".")[1:]) & {"1", "2", "3"}
    return named or frozenset("123"[: element.phases])
