"""`gridaudit import`."""

from pathlib import Path
from typing import Annotated

import typer

from gridaudit.cli.console import progress_bar
from gridaudit.cli.finish import finish
from gridaudit.cli.options import DEFAULT_FORMATS, FormatOption, OutOption
from gridaudit.model.messages import msg

importing = typer.Typer(help="Make a scenario from another tool's model.")

LoadFlowOption = Annotated[
    bool, typer.Option("--load-flow", help="Set each tie's capacity by the tool's own power flow.")
]
LoadScaleOption = Annotated[
    float | None, typer.Option(metavar="N", help="The load of the power flow, in times the model's own. Default: 1.")
]
MinVoltageOption = Annotated[
    float | None,
    typer.Option(metavar="N", help="The lowest voltage that a transfer may leave, per unit. Default: 0.9."),
]


@importing.command()
def opendss(
    master: Annotated[Path, typer.Argument(metavar="MASTER_FILE", help="The script that builds the circuit.")],
    coordinates: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Bus coordinates that the script does not load.")
    ] = None,
    length_unit: Annotated[
        str, typer.Option(metavar="UNIT", help="For lines that state none: km, m, mi, kft or ft.")
    ] = "kft",
    load_flow: LoadFlowOption = False,
    load_scale: LoadScaleOption = None,
    min_voltage: MinVoltageOption = None,
    out: OutOption = None,
    formats: FormatOption = DEFAULT_FORMATS,
) -> None:
    """Import an OpenDSS model. It is a script and will be run, so import only what you trust."""
    from gridaudit.api.importing import import_opendss

    with progress_bar(msg("Importing")) as progress:
        result = import_opendss(
            master,
            coordinates=coordinates,
            length_unit=length_unit,
            load_flow=load_flow,
            load_scale=load_scale,
            min_voltage=min_voltage,
            progress=progress,
        )
    finish(result, master, out, formats)


@importing.command()
def pandapower(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The network, saved as JSON by pandapower.")],
    load_flow: LoadFlowOption = False,
    load_scale: LoadScaleOption = None,
    min_voltage: MinVoltageOption = None,
    out: OutOption = None,
    formats: FormatOption = DEFAULT_FORMATS,
) -> None:
    """Import a pandapower network."""
    from gridaudit.api.importing import import_pandapower

    with progress_bar(msg("Importing")) as progress:
        result = import_pandapower(
            file, load_flow=load_flow, load_scale=load_scale, min_voltage=min_voltage, progress=progress
        )
    finish(result, file, out, formats)
