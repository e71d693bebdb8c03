"""Whether a transfer keeps the limits of voltage and current, by the power flow of the tool that made the model."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import Option, msg
from gridaudit.read.importing.assumptions import ImportAssumption
from gridaudit.read.importing.model import Branch
from gridaudit.read.importing.radial import RadialNetwork

# How much worse a transfer may make what is beyond its limit in the normal state already.
_VOLTAGE_SLACK = 0.005
_LOADING_SLACK = 0.02


@dataclass(frozen=True)
class FlowConditions:
    """The load, as a multiple of the model's own, and the lowest voltage that is allowed, per unit."""

    load_scale: float
    min_voltage: float


def flow_conditions(load_flow: bool, load_scale: float | None, min_voltage: float | None) -> FlowConditions | None:
    """The options of an import, checked and with their defaults. None if no power flow is asked for."""
    if not load_flow:
        if load_scale is None and min_voltage is None:
            return None
        message = msg("a load and a voltage limit apply only to a power flow")
        remedy = msg("Ask for one with {option}.", option=Option("--load-flow", "load_flow=True"))
        raise InputError(Problem("", message, remedy, code="no_load_flow"))
    found = FlowConditions(1.0 if load_scale is None else load_scale, 0.9 if min_voltage is None else min_voltage)
    if not 0 < found.load_scale <= 10:
        message = msg("{option} must be above 0 and at most 10", option=Option("--load-scale", "load_scale"))
        raise InputError(Problem("", message, msg("1 is the model's own load."), code="bad_load_scale"))
    if not 0.7 <= found.min_voltage <= 1:
        message = msg("{option} must be between 0.7 and 1", option=Option("--min-voltage", "min_voltage"))
        raise InputError(Problem("", message, msg("It is per unit: 0.9 for 90%."), code="bad_min_voltage"))
    return found


@dataclass(frozen=True)
class FlowResult:
    """The voltage of each bus that has supply, per unit, and the current of each branch as a share of its rating."""

    voltage: Mapping[str, float]
    loading: Mapping[str, float]


# Solves with the first branches closed and the second opened, and puts them back. None if it does not converge.
Solver = Callable[[Sequence[Branch], Sequence[Branch]], FlowResult | None]


class TransferCheck:
    """`assumed` states the conditions, and lists what is beyond a limit in the normal state."""

    def __init__(self, solve: Solver, radial: RadialNetwork, conditions: FlowConditions, file: str) -> None:
        self._solve, self._min_voltage = solve, conditions.min_voltage
        self._ties = {tie.branch.id: tie.branch for tie in radial.ties}
        self._sections = {section.id: group for group in radial.feeding.values() for section in group}
        normal = solve([], list(self._ties.values()))
        if normal is None:
            message = msg("the power flow does not converge with every tie open")
            remedy = msg("Correct the model, or lower {option}.", option=Option("--load-scale", "load_scale"))
            raise InputError(Problem(file, message, remedy, code="load_flow_diverges"))
        self._normal = normal
        low = {bus: value for bus, value in normal.voltage.items() if value < conditions.min_voltage}
        overloaded = {name: value for name, value in normal.loading.items() if value > 1}
        self.assumed = [
            ImportAssumption(file, "load_flow", "load_scale", conditions.load_scale),
            ImportAssumption(file, "load_flow", "min_voltage", conditions.min_voltage),
            *(ImportAssumption(bus, "low_voltage", "voltage_pu", value) for bus, value in low.items()),
            *(ImportAssumption(name, "overloaded", "loading", value) for name, value in overloaded.items()),
        ]

    def holds(self, ties: Sequence[str], opened: Sequence[str]) -> bool:
        """Whether the limits hold with these ties closed and these sections open."""
        closed = [self._ties[name] for name in ties]
        others = [branch for name, branch in self._ties.items() if name not in ties]
        found = self._solve(closed, [*others, *(each for name in opened for each in self._sections[name])])
        if found is None:
            return False
        for bus, voltage in found.voltage.items():
            before = self._normal.voltage.get(bus, 1.0)
            if voltage < (self._min_voltage if before >= self._min_voltage else before - _VOLTAGE_SLACK):
                return False
        for name, loading in found.loading.items():
            before = self._normal.loading.get(name, 0.0)
            if loading > (1 if before <= 1 else before * (1 + _LOADING_SLACK)):
                return False
        return True
