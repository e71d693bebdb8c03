"""`gridaudit sweep`."""

from typing import Annotated

import typer

from gridaudit.cli.console import progress_bar
from gridaudit.cli.finish import finish
from gridaudit.cli.options import (
    DEFAULT_FORMATS,
    FormatOption,
    OutOption,
    ScenarioArgument,
    named_values,
)
from gridaudit.model.messages import msg


def sweep(
    scenario: ScenarioArgument,
    vary: Annotated[
        list[str],
        typer.Option(
            "--vary",
            metavar="NAME=V1,V2,...",
            help="Such as crews.speed_kmh=30,60 or sections.failure_rate=x0.5,x1,x2. Repeat it for every combination.",
        ),
    ],
    out: OutOption = None,
    formats: FormatOption = DEFAULT_FORMATS,
) -> None:
    """Vary any number of a scenario, and plot the indices."""
    from gridaudit.api.sweep import sweep as run

    with progress_bar(msg("Sweeping")) as progress:
        values = {name: listed.split(",") for name, listed in named_values(vary, "--vary").items()}
        result = run(scenario, values, progress=progress)
    finish(result, scenario, out, formats)
