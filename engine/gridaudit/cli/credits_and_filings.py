"""`gridaudit credits` and `gridaudit filings`."""

from typing import Any, Literal

from gridaudit.api.shared_options import takes_options_of
from gridaudit.cli.console import progress_bar
from gridaudit.cli.finish import finish
from gridaudit.cli.options import (
    FORMATS_WITH_WORKBOOK,
    AsOfOption,
    FormatOption,
    OutOption,
    PeriodOption,
    RegulationsOption,
    ScenarioArgument,
    SetOption,
    SkipBadRowsOption,
    named_values,
)
from gridaudit.model.messages import msg


def _run(
    command: Literal["credits", "filings"],
    scenario: ScenarioArgument,
    regulations: RegulationsOption = None,
    period: PeriodOption = None,
    as_of: AsOfOption = None,
    settings: SetOption = None,
    skip_bad_rows: SkipBadRowsOption = False,
    out: OutOption = None,
    formats: FormatOption = FORMATS_WITH_WORKBOOK,
) -> None:
    if command == "credits":
        from gridaudit.api.credits import credits as run
    else:
        from gridaudit.api.filings import filings as run

    with progress_bar(msg("Auditing") if command == "credits" else msg("Filling in the filings")) as progress:
        result = run(
            scenario,
            regulations=regulations or (),
            period=period,
            as_of=as_of,
            settings=named_values(settings),
            skip_bad_rows=skip_bad_rows,
            progress=progress,
        )
    finish(result, scenario, out, formats)


@takes_options_of(_run)
def credits(**options: Any) -> None:
    """List what each bill must credit, net of what was already paid."""
    _run("credits", **options)


@takes_options_of(_run)
def filings(**options: Any) -> None:
    """Fill in the tables that a regulation declares for its regulator."""
    _run("filings", **options)
