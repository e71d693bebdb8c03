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
    exports: Annotated[
        list[Path] | None,
        typer.Option(
            "--from",
            metavar="FILE",
            help="Draft a scenario for your own exports instead: a log, several files, a pattern or a folder.",
        ),
    ] = None,
    regulations: Annotated[
        list[str] | None,
        typer.Option(
            "--regulation", "-r", metavar="REGULATION", help="Draft this regulation's columns and inputs too."
        ),
    ] = None,
    sheet: Annotated[str | None, typer.Option("--sheet", metavar="NAME", help="The log's sheet in a workbook.")] = None,
) -> None:
    """Start a scenario: copy an example, or draft one for your own exports."""
    from gridaudit.api import init as api

    t = running_language()
    if not names and not exports:
        described = api.examples()
        width = max(map(len, described), default=0)
        say("\n".join(f"{name:{width}}  {' '.join(t.cell(text).split())}" for name, text in described.items()))
        say("\n" + t("To copy one: gridaudit init EXAMPLE DIR"))
        return
    if not names or (len(names) > 2 and not exports):
        remedy = msg("Write init [EXAMPLE] DIR, or init --from FILE... DIR.")
        raise InputError(Problem("", msg("init takes one folder"), remedy, code="init_arguments"))
    *example, folder = names
    if exports:  # the further files follow the first, as a shell leaves them after a pattern
        files = [name for name in example if Path(name).exists() or name not in api.examples()]
        exports, example = [*exports, *map(Path, files)], [name for name in example if name not in files][:1]
    elif not example and folder in api.examples():
        example = [folder]  # `init chile` means that example, in a folder of its name
    written = api.init(folder, *example, from_log=exports or None, sheet=sheet, regulations=regulations or ())
    say("\n".join(t("wrote {path}", path=path) for path in written))
    argument = f'"{folder}"' if " " in folder else folder
    if not exports:
        say(t("Next: gridaudit check {folder}", folder=argument))
    else:
        file = Path(folder) / "scenario.yaml"
        say(t("Next: settle each CHECK in {file}, then run gridaudit audit {folder}", file=file, folder=argument))
