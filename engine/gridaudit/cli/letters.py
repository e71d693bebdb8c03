"""`gridaudit letters`."""

from typing import Annotated

import typer

from gridaudit.cli.console import progress_bar
from gridaudit.cli.finish import finish
from gridaudit.cli.options import (
    AsOfOption,
    OneRegulationOption,
    OutOption,
    PeriodOption,
    ScenarioArgument,
    SetOption,
    SkipBadRowsOption,
    named_values,
)
from gridaudit.model.messages import msg


def letters(
    scenario: ScenarioArgument,
    regulation: OneRegulationOption = None,
    customers: Annotated[
        list[str] | None,
        typer.Option(
            "--customer", metavar="ID", help="Write only to this customer, owed or not. Repeat it for several."
        ),
    ] = None,
    period: PeriodOption = None,
    as_of: AsOfOption = None,
    settings: SetOption = None,
    skip_bad_rows: SkipBadRowsOption = False,
    out: OutOption = None,
) -> None:
    """Write a PDF letter to each customer who is owed money."""
    from gridaudit.api.letters import letters as run

    with progress_bar(msg("Auditing")) as progress:
        result = run(
            scenario,
            regulation,
            customers=customers or (),
            period=period,
            as_of=as_of,
            settings=named_values(settings),
            skip_bad_rows=skip_bad_rows,
            progress=progress,
        )
    finish(result, scenario, out, "csv")
