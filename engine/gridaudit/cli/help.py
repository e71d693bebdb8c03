"""The help of a command, in the reader's language. typer's own is English alone.

Commands and options are described in English where they are declared, and `tools/update_messages.py` collects those
texts for the catalogue.
"""

import inspect
import shutil
import textwrap
from collections.abc import Iterator, Sequence
from enum import Enum
from typing import Any

from gridaudit.model.messages import Language, msg
from gridaudit.model.translations import language_codes

HELP_FLAGS = ("-h", "--help")
_WIDEST_LABEL = 28
_PLACEHOLDERS = {
    "AMOUNT": msg("AMOUNT"),
    "DATE": msg("DATE"),
    "DIR": msg("DIR"),
    "[DIR]": msg("[DIR]"),
    "[EXAMPLE] DIR": msg("[EXAMPLE] DIR"),
    "FILE": msg("FILE"),
    "LIST": msg("LIST"),
    "MASTER_FILE": msg("MASTER_FILE"),
    "NAME": msg("NAME"),
    "NAME=VALUE": msg("NAME=VALUE"),
    "NAME=V1,V2,...": msg("NAME=V1,V2,..."),
    "PERIOD": msg("PERIOD"),
    "QUANTITY": msg("QUANTITY"),
    "REGULATION": msg("REGULATION"),
    "[REGULATION]": msg("[REGULATION]"),
    "RESULT...": msg("RESULT..."),
    "SCENARIO": msg("SCENARIO"),
    "SECONDS": msg("SECONDS"),
    "SHARE": msg("SHARE"),
    "UNIT": msg("UNIT"),
    "YEARS": msg("YEARS"),
}


def help_text(command: Any, path: str, t: Language) -> str:
    """`path` is how the command is called, such as `gridaudit plan ties`."""
    width = max(60, min(shutil.get_terminal_size().columns - 2, 110))
    subcommands = getattr(command, "commands", {})
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    options = [each for each in command.params if each.param_type_name == "option"]
    usage = [path, t("[OPTIONS]"), *(label(argument, t) for argument in arguments)]
    if subcommands:
        usage.append(t("COMMAND ..."))
    sections = {
        t("Arguments"): [(label(argument, t), description(argument, t)) for argument in arguments],
        t("Options"): [
            *((label(option, t), description(option, t)) for option in options),
            (f"--lang {t('LANGUAGE')}", _language_help(t)),
            (", ".join(HELP_FLAGS), t("Show this help.")),
        ],
        t("Commands"): [(name, _paragraphs(each, t)[0]) for name, each in subcommands.items()],
    }
    lines = [t("Usage: {command}", command=" ".join(usage))]
    for paragraph in _paragraphs(command, t):
        lines += ["", *textwrap.wrap(paragraph, width, initial_indent="  ", subsequent_indent="  ")]
    for heading, rows in sections.items():
        if rows:
            lines += ["", f"{heading}:", *_two_columns(rows, width)]
    return "\n".join(lines)


def label(parameter: Any, t: Language) -> str:
    """An argument's placeholder, or an option's flags and the placeholder of its value."""
    placeholder = t.label(_PLACEHOLDERS, parameter.metavar or "")
    if parameter.param_type_name == "argument":
        return placeholder
    flags = " / ".join(", ".join(sorted(side, key=len)) for side in (parameter.opts, parameter.secondary_opts) if side)
    return f"{flags} {placeholder}".strip()


def description(parameter: Any, t: Language) -> str:
    text = t(parameter.help or "")
    default = parameter.default.value if isinstance(parameter.default, Enum) else parameter.default
    if default is None or isinstance(default, bool):
        return text
    return f"{text} {t('Default: {value}.', value=str(default))}"


def english_texts(command: Any) -> Iterator[str]:
    """All that the declarations of a command, and of those under it, say to the user."""
    yield inspect.cleandoc(command.help or "")
    yield from (parameter.help or "" for parameter in command.params)
    for subcommand in getattr(command, "commands", {}).values():
        yield from english_texts(subcommand)


def _language_help(t: Language) -> str:
    return t("One of {codes}. Default: the scenario's, else GRIDAUDIT_LANG, else en.", codes=language_codes())


def _paragraphs(command: Any, t: Language) -> list[str]:
    return t(inspect.cleandoc(command.help or "")).split("\n\n")


def _two_columns(rows: Sequence[tuple[str, str]], width: int) -> Iterator[str]:
    indent = " " * (min(max(len(name) for name, _ in rows), _WIDEST_LABEL) + 4)
    for name, text in rows:
        first = f"  {name}  ".ljust(len(indent))
        if len(first) > len(indent):
            yield first.rstrip()
            first = indent
        yield from textwrap.wrap(text, width, initial_indent=first, subsequent_indent=indent, break_on_hyphens=False)
