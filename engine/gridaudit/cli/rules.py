"""`gridaudit rules`."""

from typing import Annotated

import typer

from gridaudit.cli.console import progress_bar, say
from gridaudit.cli.options import SetOption, named_values
from gridaudit.model.messages import msg

rules = typer.Typer(help="List, show and test regulations.")

_HELP = "A shipped id or a YAML file."


@rules.command("list")
def list_() -> None:
    """List the shipped regulations."""
    from gridaudit.api.rules import list_rules

    say(list_rules().describe())


@rules.command()
def show(
    regulation: Annotated[str, typer.Argument(metavar="REGULATION", help=_HELP)],
    on: Annotated[
        str | None, typer.Option("--on", metavar="DATE", help="The day, like 2024-01-31. Default: today.")
    ] = None,
    settings: SetOption = None,
) -> None:
    """Show the figures in force on a day, with their references and statuses, and the formulas."""
    from gridaudit.api.rules import show_rules

    say(show_rules(regulation, on=on, settings=named_values(settings)).describe())


@rules.command()
def test(
    regulation: Annotated[
        str | None, typer.Argument(metavar="[REGULATION]", help=f"{_HELP} Default: all shipped.")
    ] = None,
) -> None:
    """Run a regulation's worked examples. Exit with status 1 if one fails."""
    from gridaudit.api.rules import verify_rules

    with progress_bar(msg("Running the examples")) as progress:
        result = verify_rules(regulation, progress=progress)
    say(result.describe())
    if result.summary["failed"]:
        raise typer.Exit(1)
