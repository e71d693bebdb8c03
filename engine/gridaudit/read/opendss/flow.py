"""OpenDSS's power flow, on the circuit that its engine holds."""

import math
from collections.abc import Sequence
from typing import Any

from gridaudit.read.importing.load_flow import FlowResult
from gridaudit.read.importing.model import Branch
from gridaudit.read.importing.radial import RadialNetwork
from gridaudit.read.opendss.branches import CONTROLS, in_normal_state
from gridaudit.read.opendss.circuit import GENERATION, DssCircuit

_DEAD_PU = 0.3  # below this a node is a neutral, or has no supply


class DssFlow:
    """A `Solver`. Regulators and capacitors act. Protection, faults and generation are switched off."""

    def __init__(self, dss: Any, circuit: DssCircuit, radial: RadialNetwork, load_scale: float) -> None:
        self._dss = dss
        self._elements = {element.label: element for element in in_normal_state(circuit)}
        self._buses = {label: list(element.buses) for label, element in self._elements.items()}
        commands = ["set mode=snapshot", "set controlmode=static maxcontroliter=200 maxiterations=100"]
        commands += [f"batchedit {kind}..* enabled=no" for kind in (*CONTROLS, *GENERATION, "fault")]
        # By default a load turns into an impedance below 0.95 pu, and so draws less just where the limit is at stake.
        commands += ["batchedit load..* vminpu=0.6", f"set loadmult={circuit.load_multiplier * load_scale}"]
        for tie in radial.ties:
            for label in tie.branch.labels:
                commands.append(f"edit {label} enabled=yes")
                for end, bus in enumerate(self._buses[label]):
                    if bus not in tie.branch.ends and (across := bus.removesuffix("_open")) in tie.branch.ends:
                        nodes = ".".join(map(str, self._elements[label].nodes[end]))
                        commands.append(f'edit {label} bus{end + 1}="{across}.{nodes}"')
                        self._buses[label][end] = across
        dss.Commands([*commands, "makebuslist"])
        for label in self._elements:
            self._restore(label)
        self._set_voltage_bases(circuit, [tie.branch for tie in radial.ties])

    def __call__(self, closed: Sequence[Branch], opened: Sequence[Branch]) -> FlowResult | None:
        from opendssdirect import DSSException

        dss = self._dss
        self._switch(closed, is_open=False)
        self._switch(opened, is_open=True)
        try:
            dss.Solution.Solve()
            if not dss.Solution.Converged():
                return None
            voltages = zip(dss.Circuit.AllNodeNames(), dss.Circuit.AllBusMagPu(), strict=True)
            loadings = zip(dss.PDElements.AllNames(), dss.PDElements.AllPctNorm(), strict=True)
            return FlowResult(
                {node: pu for node, pu in voltages if pu > _DEAD_PU},
                {
                    name.lower(): percent / 100
                    for name, percent in loadings
                    if not name.lower().startswith("capacitor.")
                },
            )
        except DSSException:  # the controls did not settle
            return None
        finally:
            for label in (label for branch in (*closed, *opened) for label in branch.labels):
                self._restore(label)

    def _switch(self, branches: Sequence[Branch], is_open: bool) -> None:
        active = self._dss.CktElement
        for branch in branches:
            for label in branch.labels:
                self._dss.Circuit.SetActiveElement(label)
                for terminal, bus in enumerate(self._buses[label], 1):
                    if bus in branch.ends:
                        (active.Open if is_open else active.Close)(terminal, 0)

    def _restore(self, label: str) -> None:
        active, element = self._dss.CktElement, self._elements[label]
        self._dss.Circuit.SetActiveElement(label)
        for terminal, opened in enumerate(element.opened, 1):
            active.Close(terminal, 0)
            for conductor in opened:
                active.Open(terminal, conductor + 1)

    def _set_voltage_bases(self, circuit: DssCircuit, ties: list[Branch]) -> None:
        """The script's own, if it gave every bus one. Otherwise OpenDSS chooses among the ratings of the equipment."""
        dss = self._dss
        for number in range(dss.Circuit.NumBuses()):
            dss.Circuit.SetActiveBusi(number)
            if not dss.Bus.kVBase():
                break
        else:
            return
        rated = [(source.number("basekv"), source.phases) for source in circuit.of_kind("vsource")]
        for each in circuit.of_kind("transformer", "autotrans"):
            rated += [(float(kv), each.phases) for kv in each.items("kvs")]
        # A single-phase rating may be from phase to neutral.
        bases = {kv for kv, _ in rated} | {kv * math.sqrt(3) for kv, phases in rated if phases == 1}
        self._switch(ties, is_open=True)
        dss.Commands([f"set voltagebases={sorted(bases)}", "calcvoltagebases"])
