"""`gridaudit init`."""

from pathlib import Path
from typing import Annotated

import typer

from gridaudit.cli.console import say
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import msg
from gridaudit.model.running_language import running_language


def init(
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="[EXAMPLE] DIR", help="A shipped example, and the folder. Give neither to list them."),
    ] = None,
    log: Annotated[
        Path | None, typer.Option("--from", metavar="LOG", help="Draft a scenario for this interruption log instead.")
    ] = None,
    sheet: Annotated[str | None, typer.Option("--sheet", metavar="NAME", help="The log's sheet in a workbook.")] = None,
) -> None:
    """Start a scenario: copy an example, or draft one for your own log."""
    from gridaudit.api import init as api

    t = running_language()
    if not names and log is None:
        described = api.examples()
        width = max(map(len, described), default=0)
        say("\n".join(f"{name:{width}}  {' '.join(t.cell(text).split())}" for name, text in described.items()))
        say("\n" + t("To copy one: gridaudit init EXAMPLE DIR"))
        return
    if not names or len(names) > 2:
        remedy = msg("Write init [EXAMPLE] DIR, or init --from LOG DIR.")
        raise InputError(Problem("", msg("init takes one folder"), remedy, code="init_arguments"))
    *example, folder = names
    if not example and log is None and folder in api.examples():
        example = [folder]  # `init chile` means that example, in a folder of its name
    written = api.init(folder, *example, from_log=log, sheet=sheet)
    say("\n".join(t("wrote {path}", path=path) for path in written))
    argument = f'"{folder}"' if " " in folder else folder
    if log is None:
        say(t("Next: gridaudit check {folder}", folder=argument))
    else:
        file = Path(folder) / "scenario.yaml"
        say(t("Next: settle each CHECK in {file}, then run gridaudit audit {folder}", file=file, folder=argument))
