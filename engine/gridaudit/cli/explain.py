"""`gridaudit explain`."""

from typing import Annotated

import typer

from gridaudit.cli.console import progress_bar
from gridaudit.cli.finish import finish
from gridaudit.cli.options import (
    DEFAULT_FORMATS,
    AsOfOption,
    FormatOption,
    OneRegulationOption,
    OutOption,
    PeriodOption,
    ScenarioArgument,
    SetOption,
    SkipBadRowsOption,
    named_values,
)
from gridaudit.model.messages import msg


def explain(
    scenario: ScenarioArgument,
    regulation: OneRegulationOption = None,
    customer: Annotated[str | None, typer.Option(metavar="ID", help="The customer to explain.")] = None,
    point: Annotated[str | None, typer.Option(metavar="ID", help="The point to explain.")] = None,
    feeder: Annotated[str | None, typer.Option(metavar="ID", help="The feeder to explain.")] = None,
    period: PeriodOption = None,
    as_of: AsOfOption = None,
    settings: SetOption = None,
    skip_bad_rows: SkipBadRowsOption = False,
    out: OutOption = None,
    formats: FormatOption = DEFAULT_FORMATS,
) -> None:
    """Show the rows and formulas behind one customer's amount.

    This is the internal working: `letters` writes to the customer. A point or a feeder can be explained likewise.
    """
    from gridaudit.api.explain import explain as run

    with progress_bar(msg("Explaining")) as progress:
        result = run(
            scenario,
            regulation,
            customer=customer,
            point=point,
            feeder=feeder,
            period=period,
            as_of=as_of,
            settings=named_values(settings),
            skip_bad_rows=skip_bad_rows,
            progress=progress,
        )
    finish(result, scenario, out, formats)
