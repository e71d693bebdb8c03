"""`gridaudit audit`."""

from pathlib import Path
from typing import Annotated

import typer

from gridaudit.cli.console import progress_bar
from gridaudit.cli.finish import finish
from gridaudit.cli.options import (
    DEFAULT_FORMATS,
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
from gridaudit.model.errors import InputError
from gridaudit.model.messages import msg


def audit(
    scenario: ScenarioArgument,
    regulations: RegulationsOption = None,
    period: PeriodOption = None,
    as_of: AsOfOption = None,
    settings: SetOption = None,
    skip_bad_rows: SkipBadRowsOption = False,
    ledger: Annotated[
        bool,
        typer.Option("--ledger", help="Also write the ledger: every interruption, once overlapping rows are merged."),
    ] = False,
    fail_on_violation: Annotated[
        bool, typer.Option("--fail-on-violation", help="Exit with status 1 if any limit is exceeded.")
    ] = False,
    seal: Annotated[
        Path | None,
        typer.Option(
            "--seal", metavar="FILE", help="Also seal the inputs, regulations and results in this new zip file."
        ),
    ] = None,
    out: OutOption = None,
    formats: FormatOption = DEFAULT_FORMATS,
) -> None:
    """Audit a log: indices, violations and the money owed."""
    from gridaudit.api.audit import audit as run

    with progress_bar(msg("Auditing")) as progress:
        result = run(
            scenario,
            regulations=regulations or (),
            period=period,
            as_of=as_of,
            settings=named_values(settings),
            skip_bad_rows=skip_bad_rows,
            ledger=ledger,
            seal=seal,
            progress=progress,
        )
    try:
        finish(result, scenario, out, formats)
    except InputError:
        if seal:  # it has no page to sign yet, and would stand in the way of the next attempt
            seal.unlink()
        raise
    if fail_on_violation and any(law["violations"] for law in result.summary["regulations"].values()):
        raise typer.Exit(1)
