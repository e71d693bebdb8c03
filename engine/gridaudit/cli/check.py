"""`gridaudit check`."""

from typing import Annotated

import typer

from gridaudit.cli.console import progress_bar, say
from gridaudit.model.messages import msg


def check(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="A scenario, catalogue or regulation, or a shipped name.")
    ],
) -> None:
    """Validate a scenario, catalogue or regulation.

    A scenario is checked with all its tables. Nothing is written.
    """
    from gridaudit.api.check import check as run

    with progress_bar(msg("Checking")) as progress:
        result = run(file, progress=progress)
    say(result.describe())
