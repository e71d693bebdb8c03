"""The arguments and options that commands share."""

from pathlib import Path
from typing import Annotated

import typer

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import msg

DEFAULT_FORMATS = "csv,html"
FORMATS_WITH_WORKBOOK = "csv,html,xlsx"


def _checked_formats(formats: str) -> str:
    """Refuse a mistyped format before the work, not after it."""
    from gridaudit.report.result import chosen_formats

    chosen_formats(formats)
    return formats


ScenarioArgument = Annotated[
    str,
    typer.Argument(
        metavar="SCENARIO", help="A YAML file, a folder holding scenario.yaml, or a shipped example's name."
    ),
]
OutOption = Annotated[
    Path | None, typer.Option("--out", metavar="DIR", help="The result folder. By default, one under ./results.")
]
FormatOption = Annotated[
    str, typer.Option("--format", metavar="LIST", callback=_checked_formats, help="Any of csv,html,xlsx,parquet.")
]
RegulationsOption = Annotated[
    list[str] | None,
    typer.Option(
        "--regulation",
        "-r",
        metavar="REGULATION",
        help="A shipped id or a YAML file, instead of the scenario's. Repeat it for several.",
    ),
]
OneRegulationOption = Annotated[
    str | None,
    typer.Option(
        "--regulation",
        "-r",
        metavar="REGULATION",
        help="A shipped id or a YAML file, unless the scenario names just one.",
    ),
]
SetOption = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="Set a regulation's input or switch. Repeat it for several."),
]
AsOfOption = Annotated[
    str | None,
    typer.Option(
        "--as-of", metavar="DATE", help="The last day for which the log is complete, in a period still under way."
    ),
]
PeriodOption = Annotated[
    str | None,
    typer.Option(
        "--period", metavar="PERIOD", help="Instead of the scenario's: 2024, 2024-H1, 2024-11, 2023-12-01..2024-11-30."
    ),
]
SkipBadRowsOption = Annotated[
    bool, typer.Option("--skip-bad-rows", help="Go on without the rows that cannot be used, and list them.")
]


def named_values(pairs: list[str] | None, option: str = "--set") -> dict[str, str]:
    """The NAME=VALUE pairs of a repeated option."""
    values: dict[str, str] = {}
    for pair in pairs or ():
        name, _, value = (part.strip() for part in pair.partition("="))
        if not name or not value:
            message = msg("{option} {pair} lacks a name or a value", option=option, pair=pair)
            remedy = msg("Write {option} NAME=VALUE.", option=option)
            raise InputError(Problem("", message, remedy, code="option_not_a_pair"))
        if values.setdefault(name, value) != value:
            message = msg(
                "{option} gives {name} both {first} and {second}",
                option=option,
                name=name,
                first=values[name],
                second=value,
            )
            raise InputError(Problem("", message, msg("Keep one."), code="option_given_twice"))
    return values
