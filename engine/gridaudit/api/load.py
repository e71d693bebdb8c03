"""Read a scenario once, for many calls."""

from gridaudit.api.language import in_scenario_language
from gridaudit.model.progress import Progress, silent
from gridaudit.read.record.keeping import load_and_keep
from gridaudit.read.scenario import Scenario, ScenarioSource


@in_scenario_language
def load(scenario: ScenarioSource, *, progress: Progress = silent) -> Scenario:
    """Read a scenario and its tables into memory. Every function that takes a scenario takes what this returns.

    `scenario` is a path, a shipped example's name, or a mapping with the YAML's keys, whose tables may be polars or
    pandas frames. Later changes to those files or frames are not seen, and no call affects another. Raises
    `InputError` if a setting is wrong or a file cannot be opened; the calls that use a table check its rows.
    """
    return load_and_keep(scenario, progress)
