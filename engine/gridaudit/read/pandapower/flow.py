"""pandapower's power flow."""

import warnings
from collections.abc import Sequence
from pathlib import Path

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import joined, msg
from gridaudit.read.importing.load_flow import FlowResult
from gridaudit.read.importing.model import Branch
from gridaudit.read.pandapower.model import GENERATION, LOADS, SWITCHED_TABLES

_RATED = ("line", "trafo", "trafo3w")


class PandapowerFlow:
    """A `Solver`. Generation is switched off, and taps stay where the file has them. `buses` are their names."""

    def __init__(self, path: Path, buses: dict[int, str], load_scale: float) -> None:
        try:
            import pandapower
        except ImportError:
            message = msg("the power flow of a pandapower network needs the package pandapower")
            remedy = msg("Install it with: pip install pandapower")
            raise InputError(Problem("", message, remedy, code="pandapower_not_installed")) from None
        self._pandapower, self._buses, self._file = pandapower, buses, path.name
        try:
            with warnings.catch_warnings(action="ignore"):
                self._net = net = pandapower.from_json(str(path))
        except Exception as error:  # it raises whatever the file's objects do
            raise self._failure(error) from None
        for table in LOADS:
            net[table]["scaling"] *= load_scale
        for table in GENERATION:
            net[table]["in_service"] &= net[table].get("slack", False)

    def __call__(self, closed: Sequence[Branch], opened: Sequence[Branch]) -> FlowResult | None:
        net = self._net
        tables = {"switch", *(branch.labels[0].partition(".")[0] for branch in (*closed, *opened))}
        normal = {table: net[table].copy() for table in tables}
        try:
            for branch in closed:
                self._switch(branch, is_closed=True)
            for branch in opened:
                self._switch(branch, is_closed=False)
            with warnings.catch_warnings(action="ignore"):
                self._pandapower.runpp(net, numba=False)
        except self._pandapower.LoadflowNotConverged:
            return None
        except Exception as error:
            raise self._failure(error) from None
        finally:
            net.update(normal)
        voltage = {self._buses[index]: pu for index, pu in net.res_bus["vm_pu"].dropna().items()}
        loading = {
            f"{table}.{index}": percent / 100
            for table in _RATED
            for index, percent in net[f"res_{table}"]["loading_percent"].dropna().items()
        }
        return FlowResult(voltage, loading)

    def _switch(self, branch: Branch, is_closed: bool) -> None:
        net, (table, _, number) = self._net, branch.labels[0].partition(".")
        index = int(number)
        if table == "switch":
            net.switch.loc[index, "closed"] = is_closed
        elif table == "trafo3w" and not is_closed:  # only the winding that this branch stands for
            bus = next(bus for bus, name in self._buses.items() if name in branch.ends)
            self._pandapower.create_switch(net, bus, index, "t3", closed=False)
        else:
            net[table].loc[index, "in_service"] = is_closed
            own = (net.switch["et"].map(SWITCHED_TABLES) == table) & (net.switch["element"] == index)
            net.switch.loc[own, "closed"] = is_closed

    def _failure(self, error: Exception) -> InputError:
        message = msg("pandapower cannot run a power flow on this network")
        remedy = msg("Correct the network, so that `pandapower.runpp` solves it.")
        return InputError(
            Problem(self._file, message, remedy, details=(joined([str(error)]),), code="pandapower_failed")
        )
