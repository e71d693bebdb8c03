"""`gridaudit overview`."""

from pathlib import Path
from typing import Annotated

import typer

from gridaudit.cli.console import progress_bar
from gridaudit.cli.finish import finish
from gridaudit.cli.options import DEFAULT_FORMATS, FormatOption, OutOption
from gridaudit.model.messages import msg


def overview(
    results: Annotated[
        list[Path], typer.Argument(metavar="RESULT...", help="The result folders or sealed records of audits.")
    ],
    out: OutOption = None,
    formats: FormatOption = DEFAULT_FORMATS,
) -> None:
    """Show several companies, countries or periods on one page."""
    from gridaudit.api.overview import overview as run

    with progress_bar(msg("Reading the results")) as progress:
        result = run(results, progress=progress)
    finish(result, "overview", out or Path("results", "overview"), formats)
