"""What comes before a command runs: the choice of language, requests for help, and mistakes in the arguments."""

from collections.abc import Sequence
from typing import Any

import typer

from gridaudit.cli.help import HELP_FLAGS, description, label
from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.model.messages import Language, Title, joined, msg


def split_language(arguments: Sequence[str]) -> tuple[str | None, list[str]]:
    """The value of `--lang`, and the other arguments. It is taken out first, so that any mistake is told in it.

    >>> split_language(["--lang", "es", "audit", "peru"])
    ('es', ['audit', 'peru'])
    """
    language, others, remaining = None, [], iter(arguments)
    for argument in remaining:
        if argument == "--":
            others += [argument, *remaining]
        elif argument.startswith("--lang="):
            language = argument.removeprefix("--lang=")
        elif argument == "--lang":
            if (language := next(remaining, None)) is None:
                raise InputError(
                    Problem("", msg("{option} needs a value", option="--lang"), code="option_without_value")
                )
        else:
            others.append(argument)
    return language, others


def asks_for_help(error: typer.TyperException) -> bool:
    """The parser is not told of the help flags, so it reports them as unknown, with the command that they follow."""
    return getattr(error, "option_name", None) in HELP_FLAGS


def usage_problem(error: Any, command: Any, path: str, arguments: Sequence[str], t: Language) -> Problem:
    """One of the parser's errors in our own words. Its classes are private to typer, so they are told by name."""
    kind = type(error).__name__
    see_help = msg("See {command} --help.", command=path)
    if kind == "NoSuchOption":
        flags = ["--lang", *(flag for each in command.params if each.param_type_name == "option" for flag in each.opts)]
        remedy = joined([did_you_mean(error.option_name, flags), see_help])
        return Problem("", msg("there is no option {option}", option=error.option_name), remedy, code="unknown_option")
    if kind == "BadOptionUsage":
        if any(argument.startswith(f"{error.option_name}=") for argument in arguments):
            message = msg("{option} takes no value", option=error.option_name)
            return Problem("", message, see_help, code="value_for_flag")
        message = msg("{option} needs a value", option=error.option_name)
        return Problem("", message, see_help, code="option_without_value")
    if parameter := getattr(error, "param", None):
        meaning = (Title({t.code: f"{label(parameter, t)}: {description(parameter, t)}"}),)
        if kind == "MissingParameter":
            message = msg("{argument} is missing", argument=label(parameter, t))
            return Problem("", message, see_help, details=meaning, code="missing_argument")
        message = msg("{option} cannot be {value}", option=parameter.opts[0], value=_value(parameter.opts, arguments))
        return Problem("", message, see_help, details=meaning, code="bad_option_value")
    if commands := getattr(command, "commands", None):
        words = [word for word in arguments if not word.startswith("-")][len(path.split()) - 1 :]
        if not words:
            return Problem("", msg("no command was given"), see_help, code="missing_command")
        message = msg("there is no command {name}", name=words[0])
        return Problem("", message, did_you_mean(words[0], commands), code="unknown_command")
    remedy = joined([msg("Put a path that has spaces in quotes."), see_help])
    return Problem("", msg("there are too many arguments"), remedy, code="too_many_arguments")


def command_called(root: Any, arguments: Sequence[str]) -> tuple[Any, str]:
    """The command that the arguments name, as far as they do, and how it is called."""
    command, path = root, ["gridaudit"]
    for word in arguments:
        if word not in getattr(command, "commands", {}):
            break
        command = command.commands[word]
        path.append(word)
    return command, " ".join(path)


def _value(flags: Sequence[str], arguments: Sequence[str]) -> str:
    """What was typed for an option. The last one counts."""
    value = ""
    for argument, following in zip(arguments, [*arguments[1:], ""], strict=True):
        flag, equals, attached = argument.partition("=")
        if flag in flags:
            value = attached if equals else following
    return value
