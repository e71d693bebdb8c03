"""Simulate years of faults and judge each by the law."""

from collections.abc import Mapping
from pathlib import Path

from gridaudit.api.records import assumed_voltage
from gridaudit.law.load import RegulationSources, load_regulations, regulation_hashes
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.periods import Period, parse_period
from gridaudit.model.progress import Progress, silent
from gridaudit.network.compile import compile_network
from gridaudit.network.coordinates import read_coordinates
from gridaudit.network.simulation.years import NetworkSimulator
from gridaudit.read.scenario import load_scenario
from gridaudit.report.result import Result
from gridaudit.report.simulate.result import SimulationReport, simulate_result
from gridaudit.simulation.ledgers import LedgerGenerator, inventory_of
from gridaudit.simulation.study import SimulationRequest, run_study
from gridaudit.simulation.timeline import timeline_of
from gridaudit.simulation.year_export import year_as_log, year_files

_YEARS, _YEARS_UNTIL_ERROR, _MOST_YEARS = 10_000, 1_000_000, 10**12


def simulate(
    scenario: str | Path,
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

    It simulates 10,000 `years` unless told otherwise. With `until_error`, a share such as 0.01, it goes on until every
    mean index and compensation has a standard error that small, for at most `years`, by default a million. The same
    `seed` gives the same result. `regulations` and `period` replace the scenario's, `settings` gives values to inputs
    and switches, and `overrides` replaces settings by their dotted path. `write_year` adds the year of that number,
    from 1, as a scenario that `audit` can read. Bad input raises `InputError`.
    """
    request = _request(years, seed, until_error, write_year)
    asked = [regulations] if isinstance(regulations, str | Path) else list(regulations)
    progress("Reading the network", 0, None)
    loaded = load_scenario(scenario, overrides)
    laws, network = load_regulations(loaded, asked, settings), compile_network(loaded)
    coordinates = read_coordinates(loaded, network.topology)
    timeline = timeline_of(loaded, laws, _period(period))
    inventory = inventory_of(loaded, laws)
    ledgers = LedgerGenerator(NetworkSimulator(network), inventory, timeline)
    of_customers = [note for table in inventory.tables[1:] for note in table.notes]
    files = {}
    if write_year:
        files = year_files(loaded, ledgers, year_as_log(ledgers, seed, write_year), asked, settings)
    return simulate_result(
        SimulationReport(
            name=loaded.settings.name,
            description=loaded.settings.description,
            inputs=loaded.hashes() | regulation_hashes(laws),
            network=network,
            coordinates=coordinates,
            notes=(*network.notes, *of_customers, *assumed_voltage(inventory, laws)),
            study=run_study(ledgers, laws, request, progress),
            written_year=write_year,
            files=files,
        )
    )


def _request(years: int | None, seed: int, until_error: float | None, write_year: int | None) -> SimulationRequest:
    if years is None:
        years = _YEARS if until_error is None else _YEARS_UNTIL_ERROR
    problems = []
    if not _is_whole(years, 1, _MOST_YEARS):
        problems.append(Problem("--years", f"{years} is no number of years to simulate", "Give one like 10000."))
    elif write_year is not None and not _is_whole(write_year, 1, years):
        problems.append(Problem("--write-year", f"there is no year {write_year}", f"Years go from 1 to {years}."))
    if not _is_whole(seed, 0, float("inf")):
        problems.append(Problem("--seed", f"{seed} is no seed", "Give a whole number, 0 or more."))
    if until_error is not None and not 0 < until_error < 1:
        remedy = "Write it like 1% or 0.01."
        problems.append(Problem("--until-error", f"{100 * until_error:g}% is not between 0 and 100%", remedy))
    if problems:
        raise InputError(*problems)
    return SimulationRequest(int(years), int(seed), until_error)


def _is_whole(number: object, least: int, most: float) -> bool:
    return hasattr(number, "__index__") and least <= number.__index__() <= most


def _period(text: str | None) -> Period | None:
    try:
        return None if text is None else parse_period(str(text))
    except ValueError as error:
        raise InputError(Problem("--period", str(error))) from None
