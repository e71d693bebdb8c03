"""The elements that join buses, with their true lengths, their failure data and their normal state."""

from collections import Counter, defaultdict
from dataclasses import replace

from gridaudit.read.importing.assumptions import KM_IN, LINE_FAULTS_PER_KM, ImportAssumption
from gridaudit.read.importing.model import Branch, Terminal, with_windings
from gridaudit.read.opendss.circuit import DssCircuit, DssElement

CONTROLS = ("fuse", "recloser", "relay", "swtcontrol")
SERIES = ("line", "transformer", "autotrans", "reactor", "capacitor")
_SWITCH_LENGTH = 0.001
_NEUTRAL = 4
_OPEN = "_open"
# What OpenDSS holds where nothing was given. Another value was given, if only through `like`.
_UNSET = {"faultrate": (0.1, 0.007, 0.0005), "pctperm": (0, 20), "repair": (0, 3)}


def read_branches(circuit: DssCircuit, length_unit: str, assumed: list[ImportAssumption]) -> list[Branch]:
    """What is guessed on the way is added to `assumed`."""
    regulated = {control.values["transformer"].rpartition(".")[2] for control in circuit.of_kind("regcontrol")}
    series = [element for element in in_normal_state(circuit) if len(set(element.buses)) > 1]
    uses, branches = Counter(element.name for element in series), []
    for element in series:
        terminals = _terminals(element)
        name = element.name if uses[element.name] == 1 else element.label
        branch = Branch(
            name, (element.label,), (terminals[0], terminals[1]), "link", repair_h=_given(element, "repair")
        )
        if element.kind == "line":
            branches.append(_line(branch, element, circuit, length_unit, assumed))
            continue
        branch = replace(branch, failure_rate=_apparatus_rate(element, assumed))
        if element.kind in ("transformer", "autotrans"):
            kind = "regulator" if element.name in regulated and _keeps_voltage(terminals) else "transformer"
            is_substation, bank = element.values["sub"] == "yes", element.values.get("bank", "")
            branches += with_windings(replace(branch, type=kind, bank=bank, is_substation=is_substation), terminals)
        elif branch.is_open:  # no tie
            assumed.append(ImportAssumption(element.label, "out_of_service"))
        else:
            branches.append(branch)
    return _with_open_ends(circuit, branches, assumed)


def in_normal_state(circuit: DssCircuit) -> list[DssElement]:
    """The series elements, with each conductor that a control works in that control's `Normal` state."""
    controls = defaultdict(list)
    for control in circuit.of_kind(*CONTROLS):
        if control.enabled:
            controls[control.values["switchedobj"]].append(control)
    found = []
    for element in circuit.of_kind(*SERIES):
        opened = list(element.opened)
        for control in controls.get(element.label, ()):
            end = switched_terminal(control, element)
            normal, present = (_open_phases(control.items(key), element.phases) for key in ("normal", "state"))
            opened[end] = (opened[end] - present) | normal if "normal" in control.stated else opened[end] | normal
        found.append(replace(element, opened=tuple(opened)))
    return found


def switched_terminal(control: DssElement, element: DssElement) -> int:
    return min(int(control.number("switchedterm")), len(element.buses)) - 1


def is_switch(line: DssElement) -> bool:
    return line.values["switch"] == "yes" or (line.name.startswith("sw") and line.number("length") <= _SWITCH_LENGTH)


def phases_of(nodes: tuple[int, ...]) -> tuple[int, ...]:
    """The nodes of a source, a winding or a load, with 0 for its neutral."""
    return tuple(0 if node == _NEUTRAL else node for node in nodes)


def _open_phases(states: list[str], phases: int) -> frozenset[int]:
    """A control has one state for all phases, or one for each."""
    each = states * phases if len(states) == 1 else states
    return frozenset(phase for phase, state in enumerate(each[:phases]) if state.startswith(("o", "t")))


def _terminals(element: DssElement) -> list[Terminal]:
    """One for each bus. The halves of a centre-tapped secondary are one."""
    found: dict[str, Terminal] = {}
    for end, (bus, nodes, opened) in enumerate(zip(element.buses, element.nodes, element.opened, strict=True)):
        all_open = opened >= set(range(element.phases))
        phases = tuple(0 if conductor in opened and not all_open else node for conductor, node in enumerate(nodes))
        terminal = Terminal(bus, phases, all_open or not element.enabled)
        if "kvs" in element.values:
            kv, kva = (float(element.items(key)[end]) for key in ("kvs", "kvas"))
            terminal = replace(terminal, phases=phases_of(phases), kv=kv, kva=kva)
        if earlier := found.get(bus):
            terminal = replace(earlier, phases=earlier.phases + terminal.phases, kva=earlier.kva + terminal.kva)
        found[bus] = terminal
    return list(found.values())


def _keeps_voltage(windings: list[Terminal]) -> bool:
    """A substation transformer with a tap changer has a RegControl too."""
    return max(winding.kv for winding in windings) < 1.25 * min(winding.kv for winding in windings)


def _given(element: DssElement, name: str) -> float | None:
    value = element.number(name)
    return value if name in element.stated or value not in _UNSET[name] else None


def _line(
    branch: Branch, line: DssElement, circuit: DssCircuit, length_unit: str, assumed: list[ImportAssumption]
) -> Branch:
    """OpenDSS's rate is by the line's own unit of length, whichever that is.

    `switch=yes` sets the length to 0.001. A switch that is given a length after that is a line with a switch.
    """
    length, code = line.number("length"), circuit.line_codes.get(line.values["linecode"], {})
    if is_switch(line) and line.values["switch"] != "yes":
        assumed.append(ImportAssumption(line.label, "named_switch"))
    if not is_switch(line) or length > _SWITCH_LENGTH:
        unit = next((unit for unit in (line.values["units"], str(code.get("units")).lower()) if unit in KM_IN), None)
        if unit is None:
            assumed.append(ImportAssumption(line.label, "length_unit", "length_km", length_unit))
        branch = replace(branch, type="line", length_km=length * KM_IN[unit or length_unit])
    if not line.enabled and not is_switch(line):
        assumed.append(ImportAssumption(line.label, "spare_line"))
    rate, permanent = _given(line, "faultrate"), _given(line, "pctperm")
    if rate is None and "faultrate" in code:
        assumed.append(ImportAssumption(line.label, "line_code_rate"))
    if rate is None and permanent is None:
        return branch
    if rate is None:
        assumed.append(ImportAssumption(line.label, "opendss_default", "FaultRate", "0.1/kft"))
    if permanent is None:
        assumed.append(ImportAssumption(line.label, "opendss_default", "pctPerm", line.number("pctperm")))
    if line.number("pctperm") < 100:
        assumed.append(ImportAssumption(line.label, "temporary"))
    faults = LINE_FAULTS_PER_KM * branch.length_km if rate is None else rate * length
    return replace(branch, failure_rate=faults * line.number("pctperm") / 100)


def _apparatus_rate(element: DssElement, assumed: list[ImportAssumption]) -> float | None:
    rate = _given(element, "faultrate")
    if rate is not None and "pctperm" not in element.stated and not element.number("pctperm"):
        assumed.append(ImportAssumption(element.label, "not_stated", "pctPerm", 100))
    elif rate is not None:
        rate *= element.number("pctperm") / 100
    return rate


def _with_open_ends(circuit: DssCircuit, branches: list[Branch], assumed: list[ImportAssumption]) -> list[Branch]:
    """Some models draw an open point as a line to a dead end that is named after the bus across it: `300_open`."""
    uses = Counter(bus for branch in branches for bus in branch.ends)
    uses.update(element.buses[0] for element in circuit.of_kind("load", "vsource"))
    found = []
    for branch in branches:
        terminals = list(branch.terminals)
        for end, terminal in enumerate(branch.terminals):
            across = terminal.bus.removesuffix(_OPEN)
            if across not in branch.ends and uses[terminal.bus] == 1 and across in uses:
                assumed.append(ImportAssumption(branch.labels[0], "open_bus", "to", across))
                terminals[end] = replace(terminal, bus=across, is_open=True)
        found.append(replace(branch, terminals=(terminals[0], terminals[1])))
    return found
