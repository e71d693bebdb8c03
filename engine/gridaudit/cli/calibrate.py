"""`gridaudit calibrate`."""

from enum import StrEnum
from typing import Annotated

import typer

from gridaudit.cli.console import progress_bar
from gridaudit.cli.finish import finish
from gridaudit.cli.options import (
    DEFAULT_FORMATS,
    FormatOption,
    OutOption,
    PeriodOption,
    ScenarioArgument,
    SkipBadRowsOption,
)
from gridaudit.model.messages import msg


class Weight(StrEnum):
    length = "length"
    length_over_area = "length-over-area"


def calibrate(
    scenario: ScenarioArgument,
    weight: Annotated[
        Weight,
        typer.Option(metavar="length|length-over-area", help="How a device's faults are shared among its sections."),
    ] = Weight.length,
    shrink: Annotated[
        float, typer.Option(metavar="YEARS", help="Let the scenario's own rates count as this many years of log.")
    ] = 0,
    period: PeriodOption = None,
    skip_bad_rows: SkipBadRowsOption = False,
    out: OutOption = None,
    formats: FormatOption = DEFAULT_FORMATS,
) -> None:
    """Estimate each section's failure rate and repair time from the log."""
    from gridaudit.api.calibrate import calibrate as run

    with progress_bar(msg("Calibrating")) as progress:
        result = run(
            scenario, weight=weight.value, shrink=shrink, period=period, skip_bad_rows=skip_bad_rows, progress=progress
        )
    finish(result, scenario, out, formats)
