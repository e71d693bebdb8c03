"""Simulate years of faults and evaluate each under the regulations."""

from collections.abc import Mapping
from pathlib import Path

from gridaudit.api.language import in_scenario_language
from gridaudit.api.records import assumed_voltage
from gridaudit.law.load import RegulationSources, load_regulations, regulation_hashes
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import Option, msg
from gridaudit.model.periods import Period, parse_period
from gridaudit.model.progress import Progress, silent
from gridaudit.network.compile import compile_network
from gridaudit.network.coordinates import read_coordinates
from gridaudit.read.scenario import ScenarioSource, load_scenario
from gridaudit.report.result import Result
from gridaudit.report.simulate.report import SimulationReport
from gridaudit.report.simulate.result import simulate_result
from gridaudit.simulation.runner import YearRunner, inventory_of
from gridaudit.simulation.study import SimulationRequest, run_study
from gridaudit.simulation.timeline import timeline_of
from gridaudit.simulation.year_export import year_as_log, year_files

_YEARS, _YEARS_UNTIL_ERROR, _MOST_YEARS = 10_000, 1_000_000, 10**12


@in_scenario_language
def simulate(
    scenario: ScenarioSource,
    regulations: RegulationSources = (),
    *,
    years: int | None = None,
    seed: int = 1,
    until_error: float | None = None,
    period: str | None = None,
    settings: Mapping[str, object] = {},
    overrides: Mapping[str, str] = {},
    write_year: int | None = None,
    progress: Progress = silent,
) -> Result:
    """The spread of a network's indices over many years, and under each regulation the risk and the money owed.

    `scenario` is a path, a shipped example's name, a mapping, or what `load` returns.

    It simulates 10,000 `years` unless told otherwise. With `until_error`, a share such as 0.01, it goes on until every
    mean index and compensation has a standard error that small, for at most `years`, by default a million. The same
    `seed` gives the same result. `regulations` and `period` replace the scenario's, `settings` gives values to inputs
    and switches, and `overrides` replaces settings by their dotted path. `write_year` adds the year of that number,
    from 1, as a scenario that `audit` can read. Bad input raises `InputError`.
    """
    request = _request(years, seed, until_error, write_year)
    asked = [regulations] if isinstance(regulations, str | Path) else list(regulations)
    progress(msg("Reading the network"), 0, None)
    loaded = load_scenario(scenario, overrides)
    configured, network = load_regulations(loaded, asked, settings), compile_network(loaded)
    coordinates = read_coordinates(loaded, network.topology)
    timeline = timeline_of(loaded, configured, _period(period))
    inventory = inventory_of(loaded, configured)
    runner = YearRunner(network, configured, inventory, timeline, request.seed)
    unused = [note for table in inventory.tables[:1] for note in table.notes if note.kind == "unused_columns"]
    of_customers = [note for table in inventory.tables[1:] for note in table.notes]
    files = {}
    if write_year:
        files = year_files(loaded, runner, year_as_log(runner, write_year), asked, settings)
    return simulate_result(
        SimulationReport(
            name=loaded.settings.name,
            description=loaded.settings.description,
            inputs=loaded.hashes() | regulation_hashes(configured),
            network=network,
            coordinates=coordinates,
            notes=(*network.notes, *unused, *of_customers, *assumed_voltage(inventory, configured)),
            study=run_study(runner, request, progress),
            written_year=write_year,
            files=files,
        )
    )


def _request(years: int | None, seed: int, until_error: float | None, write_year: int | None) -> SimulationRequest:
    if years is None:
        years = _YEARS if until_error is None else _YEARS_UNTIL_ERROR
    problems = []
    if not _is_whole_between(years, 1, _MOST_YEARS):
        message = msg("{given} is no number of years to simulate", given=str(years))
        problems.append(Problem(Option("--years", "years"), message, msg("Give one like 10000."), code="bad_years"))
    elif write_year is not None and not _is_whole_between(write_year, 1, years):
        message = msg("there is no year {year}", year=str(write_year))
        remedy = msg("Years go from 1 to {last}.", last=str(years))
        problems.append(Problem(Option("--write-year", "write_year"), message, remedy, code="year_not_simulated"))
    if not _is_whole_between(seed, 0, float("inf")):
        message, remedy = msg("{given} is no seed", given=str(seed)), msg("Give a whole number, 0 or more.")
        problems.append(Problem(Option("--seed", "seed"), message, remedy, code="bad_seed"))
    if until_error is not None and not 0 < until_error < 1:
        message = msg("{percent}% is not between 0 and 100%", percent=100.0 * until_error)
        remedy = msg("Write it like {example}.", example=Option("1%", "0.01"))
        problems.append(Problem(Option("--until-error", "until_error"), message, remedy, code="bad_standard_error"))
    if problems:
        raise InputError(*problems)
    return SimulationRequest(int(years), int(seed), until_error)


def _is_whole_between(number: object, least: int, most: float) -> bool:
    return hasattr(number, "__index__") and least <= number.__index__() <= most


def _period(text: str | None) -> Period | None:
    try:
        return None if text is None else parse_period(str(text))
    except ValueError as error:
        raise InputError(Problem(Option("--period", "period"), error.args[0], code="bad_period")) from None
