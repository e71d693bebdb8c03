"""`gridaudit verify`."""

from pathlib import Path
from typing import Annotated

import typer

from gridaudit.cli.console import progress_bar, say
from gridaudit.cli.finish import finish
from gridaudit.cli.options import DEFAULT_FORMATS, FormatOption
from gridaudit.model.messages import msg


def verify(
    record: Annotated[Path, typer.Argument(metavar="FILE", help="A record that `audit --seal` wrote.")],
    fingerprint: Annotated[
        str | None,
        typer.Option("--fingerprint", metavar="SHA-256", help="The fingerprint on the signed page, which must match."),
    ] = None,
    out: Annotated[
        Path | None, typer.Option("--out", metavar="DIR", help="Also write the findings to this folder.")
    ] = None,
    formats: FormatOption = DEFAULT_FORMATS,
) -> None:
    """Check that a sealed record is intact and computes the same again.

    It needs nothing but the file. The exit status is 0 if so, and 1 if not.
    """
    from gridaudit.api.verify import verify as run

    with progress_bar(msg("Verifying")) as progress:
        result = run(record, fingerprint=fingerprint, progress=progress)
    if out is None:
        say(result.describe())
    else:
        finish(result, record, out, formats)
    if not result.summary["verified"]:
        raise typer.Exit(1)
