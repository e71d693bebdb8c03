"""Predict a network's continuity indices."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from gridaudit.api.language import in_scenario_language
from gridaudit.model.messages import msg
from gridaudit.model.progress import Progress, silent
from gridaudit.network.compile import compile_network
from gridaudit.network.coordinates import read_coordinates
from gridaudit.network.expected_tables import expected_tables
from gridaudit.read.scenario import ScenarioSource, load_scenario
from gridaudit.report.predict import PredictionReport, predict_result
from gridaudit.report.result import Result


@in_scenario_language
def predict(
    scenario: ScenarioSource,
    regulations: str | Path | Iterable[str | Path] = (),
    *,
    settings: Mapping[str, object] = {},
    overrides: Mapping[str, str] = {},
    progress: Progress = silent,
) -> Result:
    """The indices that a scenario's network gives in a mean year.

    The tables are `system`, `feeder`, `point`, `section` (what each section's faults add) and `data-quality`, with
    `stage` where the scenario has crews and `generator` where it has generators. `overrides` replaces settings by
    their dotted path, such as `crews.speed_kmh`. Raises `InputError` if the network cannot be used.

    Each of `regulations`, or else of the scenario's, adds the table `<id>/limits`: expected values beside its limits,
    which are no verdict. `settings` gives values to their inputs and switches.

    `scenario` is a path, a shipped example's name, a mapping, or what `load` returns.
    """
    progress(msg("Reading the network"), 0, None)
    loaded = load_scenario(scenario, overrides)
    network = compile_network(loaded)
    coordinates = read_coordinates(loaded, network.topology)
    progress(msg("Computing the indices"), 0, None)
    tables = expected_tables(network)
    about = loaded.settings
    report = PredictionReport(about.name, about.description, loaded.hashes(), network, coordinates, tables)
    if regulations or settings or about.regulations:
        from gridaudit.api.expected_limits import expected_limits_of  # the law takes time to import

        progress(msg("Comparing with the limits"), 0, None)
        expected_limits, hashes = expected_limits_of(loaded, network, regulations, settings)
        report = replace(report, expected_limits=expected_limits, inputs=loaded.hashes() | hashes)
    return predict_result(report)
