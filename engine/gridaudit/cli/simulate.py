"""`gridaudit simulate`."""

from typing import Annotated

import typer

from gridaudit.cli.console import progress_bar
from gridaudit.cli.finish import finish
from gridaudit.cli.options import (
    DEFAULT_FORMATS,
    FormatOption,
    OutOption,
    PeriodOption,
    RegulationsOption,
    ScenarioArgument,
    SetOption,
    named_values,
)
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import msg

_YEARS = "How many years: by default 10000. With --until-error, the most: by default 1000000."
_UNTIL = "Go on until each mean index and compensation has a standard error this small, such as 1%."
_WRITE = "Also write the year of this number, from 1, as a scenario that audit can read."


def simulate(
    scenario: ScenarioArgument,
    regulation: RegulationsOption = None,
    years: Annotated[int | None, typer.Option(metavar="N", help=_YEARS)] = None,
    seed: Annotated[int, typer.Option(metavar="S", help="The same seed gives the same years.")] = 1,
    until_error: Annotated[str | None, typer.Option(metavar="SHARE", help=_UNTIL)] = None,
    write_year: Annotated[int | None, typer.Option(metavar="N", help=_WRITE)] = None,
    period: PeriodOption = None,
    settings: SetOption = None,
    out: OutOption = None,
    formats: FormatOption = DEFAULT_FORMATS,
) -> None:
    """Simulate years of faults: how likely is a violation, and what to budget."""
    from gridaudit.api.simulate import simulate as run

    with progress_bar(msg("Simulating")) as progress:
        result = run(
            scenario,
            regulation or (),
            years=years,
            seed=seed,
            until_error=None if until_error is None else _share(until_error),
            period=period,
            settings=named_values(settings),
            write_year=write_year,
            progress=progress,
        )
    finish(result, scenario, out, formats)


def _share(text: str) -> float:
    number = text.strip().replace(",", ".")
    try:
        return float(number.removesuffix("%")) / (100 if number.endswith("%") else 1)
    except ValueError:
        message, remedy = msg("{text} is not a share", text=text), msg("Write it like 1% or 0.01.")
        raise InputError(Problem("--until-error", message, remedy, code="not_a_share")) from None
