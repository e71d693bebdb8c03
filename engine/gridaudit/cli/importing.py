"""`gridaudit import`."""

from pathlib import Path
from typing import Annotated

import typer

from gridaudit.cli.console import progress_bar
from gridaudit.cli.finish import finish
from gridaudit.cli.options import DEFAULT_FORMATS, FormatOption, OutOption
from gridaudit.model.messages import msg

importing = typer.Typer(help="Make a scenario from another tool's model.")


@importing.command()
def opendss(
    master: Annotated[Path, typer.Argument(metavar="MASTER_FILE", help="The script that builds the circuit.")],
    coordinates: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Bus coordinates that the script does not load.")
    ] = None,
    length_unit: Annotated[
        str, typer.Option(metavar="UNIT", help="For lines that state none: km, m, mi, kft or ft.")
    ] = "kft",
    out: OutOption = None,
    formats: FormatOption = DEFAULT_FORMATS,
) -> None:
    """Import an OpenDSS model. It is a script and will be run, so import only what you trust."""
    from gridaudit.api.import_opendss import import_opendss

    with progress_bar(msg("Importing")) as progress:
        result = import_opendss(master, coordinates=coordinates, length_unit=length_unit, progress=progress)
    finish(result, master, out, formats)
