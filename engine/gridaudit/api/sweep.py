"""Vary numbers of a scenario and predict each case."""

from collections.abc import Mapping, Sequence
from functools import partial

from gridaudit.api.language import in_scenario_language
from gridaudit.model.progress import Progress, silent
from gridaudit.planning.economics import currency_of
from gridaudit.planning.sweep import SweepStudy, checked_values, sweep_table
from gridaudit.read.scenario import ScenarioSource, load_scenario
from gridaudit.report.result import Result
from gridaudit.report.sweep import sweep_result


@in_scenario_language
def sweep(
    scenario: ScenarioSource, vary: Mapping[str, Sequence[float | str]], *, progress: Progress = silent
) -> Result:
    """The expected indices for every combination of the values in `vary`, as the table `system`.

    `scenario` is a path, a shipped example's name, a mapping, or what `load` returns.

    A name is a setting's dotted path (`crews.speed_kmh`, `catalogue.types.trunk.repair_h`), a table's column
    (`sections.repair_h`) or one row's cell (`ties.T1.switching_h`). For a table, a value such as `"x1.5"` multiplies
    what is there. Raises `InputError` if a name or a value cannot be used.
    """
    values = checked_values(vary)
    table, last = sweep_table(partial(load_scenario, scenario), values, progress)
    return sweep_result(SweepStudy(last.settings.name, last.hashes(), currency_of(last), values, table))
