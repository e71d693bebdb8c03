"""`gridaudit compare`."""

from pathlib import Path
from typing import Annotated

import typer

from gridaudit.cli.console import progress_bar
from gridaudit.cli.finish import finish
from gridaudit.cli.options import DEFAULT_FORMATS, FormatOption, OutOption
from gridaudit.model.messages import msg


def compare(
    a: Annotated[
        Path, typer.Argument(metavar="A", help="A result folder, a sealed record, or one regulation of either.")
    ],
    b: Annotated[Path, typer.Argument(metavar="B", help="The one to set against it. A change is B minus A.")],
    out: OutOption = None,
    formats: FormatOption = DEFAULT_FORMATS,
) -> None:
    """Compare two results: what changed, and for whom."""
    from gridaudit.api.compare import compare as run

    with progress_bar(msg("Comparing")) as progress:
        result = run(a, b, progress=progress)
    finish(result, f"{a.resolve().name}-{b.resolve().name}", out, formats)
