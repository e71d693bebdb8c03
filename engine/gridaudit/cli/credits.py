"""`gridaudit credits`."""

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


def credits(
    scenario: ScenarioArgument,
    regulations: RegulationsOption = None,
    period: PeriodOption = None,
    as_of: AsOfOption = None,
    settings: SetOption = None,
    skip_bad_rows: SkipBadRowsOption = False,
    out: OutOption = None,
    formats: FormatOption = FORMATS_WITH_WORKBOOK,
) -> None:
    """List what each bill must credit, net of what was already paid."""
    from gridaudit.api.credits import credits as run

    with progress_bar(msg("Auditing")) as progress:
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
