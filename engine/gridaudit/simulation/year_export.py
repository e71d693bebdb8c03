"""One simulated year as a scenario with a log, in which `audit` finds the same cents."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import polars as pl

from gridaudit.law.language.amendments import by_dotted_path
from gridaudit.ledger.ledger import Coverage
from gridaudit.ledger.log_coverage import daily_rows, rows_by_month, unconfirmed_silences
from gridaudit.model.audit_tables import CAUSES
from gridaudit.model.periods import Period, add_months
from gridaudit.model.timezones import written_times
from gridaudit.read.export import scenario_files
from gridaudit.read.scenario import Scenario, names_a_file
from gridaudit.simulation.runner import YearRunner


def year_as_log(runner: YearRunner, year: int) -> pl.DataFrame:
    """The year with this number, from 1, and its warm-up. Events are named so that they sort in order of time."""
    log = runner.log_of_year(year - 1)
    number = log.frame["event"].rank("dense").cast(pl.String)
    zone = runner.timeline.coverage.timezone
    return pl.DataFrame(
        {
            "event": "E" + number.str.zfill(len(str(log.frame.height))),
            "point": runner.inventory.points["id"].gather(log.place),
            "start": written_times(pl.Series(log.start), zone),
            "end": written_times(pl.Series(log.end), zone),
            "cause": pl.Series(CAUSES).gather(log.cause),
        }
    )


def year_files(
    scenario: Scenario,
    runner: YearRunner,
    log: pl.DataFrame,
    regulations: list[str | Path],
    settings: Mapping[str, object],
) -> dict[str, str | pl.DataFrame]:
    """The scenario with that log, and with all that the run was given or took for granted."""
    coverage = runner.timeline.coverage
    sources = [
        str(Path(source).resolve()) if isinstance(source, Path) or names_a_file(source) else source
        for source in regulations or scenario.regulation_sources()
    ]
    asked = {
        name: str(v).lower() if isinstance(v, bool) else str(v) for name, v in by_dotted_path(dict(settings)).items()
    }
    # In the scenario `id.name` would win over `name`, but what a run is given wins over both.
    stated = by_dotted_path(dict(scenario.settings.inputs))
    inputs = {name: value for name, value in stated.items() if name.partition(".")[2] not in asked} | asked
    quiet = [{"from": str(days.first), "to": str(days.last)} for days in _quiet_stretches(log, coverage)]
    data = scenario.document.without("history_to", "quiet").data | {
        "timezone": coverage.timezone,
        "period": coverage.billed.label,
        "history_from": str(coverage.history_from),
        **({"quiet": quiet} if quiet else {}),
        **({"inputs": inputs} if inputs else {}),
    }
    changed = {"timezone": coverage.timezone, "regulations": tuple(sources)}
    variant = replace(
        scenario, settings=scenario.settings.model_copy(update=changed), document=replace(scenario.document, data=data)
    )
    files = scenario_files(variant.with_tables(interruptions=None))
    text = files["scenario.yaml"]
    assert isinstance(text, str)
    return files | {"scenario.yaml": f"{text}interruptions: interruptions.csv\n", "interruptions.csv": log}


def _quiet_stretches(log: pl.DataFrame, coverage: Coverage) -> list[Period]:
    """A simulated log is complete. So its empty months are confirmed, with whatever else an audit would doubt."""
    starts = log["start"].str.to_datetime("%Y-%m-%d %H:%M:%S%:z", time_unit="us").dt.epoch("us").to_numpy()
    daily, coverage = daily_rows(starts, coverage), replace(coverage, period=coverage.billed)
    quiet = [Period(month, add_months(month, 1)) for month, rows in rows_by_month(daily, coverage).items() if not rows]
    while silences := unconfirmed_silences(daily, replace(coverage, quiet=tuple(quiet))):
        quiet += silences
    return sorted(quiet)
