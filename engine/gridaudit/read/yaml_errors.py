"""PyYAML's syntax errors, reworded for the file's author. Its own sentences are English only, so none is shown."""

from collections.abc import Sequence

import yaml

from gridaudit.model.errors import Problem
from gridaudit.model.messages import Message, joined, msg
from gridaudit.read import size_limits

TOO_DEEP = msg("the nesting exceeds the limit of {limit} levels", limit=size_limits.YAML_DEPTH)

_LONGEST_LINE_SHOWN = 200
_BAD_ESCAPE = msg("a backslash between double quotes starts an unknown escape")
_MISALIGNED = msg("this line does not fit with the keys or items above it")
# By a part of the parser's sentence. PyYAML has two parsers, in C and in Python, whose wordings differ.
_REASONS = {
    "mapping values are not allowed": msg("a colon stands where no key can end"),
    "sequence entries are not allowed": msg("a list cannot start here"),
    "expected ':'": msg("a key lacks its colon"),
    "expected ',' or ']'": msg("a comma or the closing {bracket} is missing", bracket="]"),
    "expected ',' or '}'": msg("a comma or the closing {bracket} is missing", bracket="}"),
    "expected key": _MISALIGNED,
    "expected <block end>": _MISALIGNED,
    "expected '-' indicator": _MISALIGNED,
    "<document start>": _MISALIGNED,
    "node content": msg("a value is missing"),
    "unexpected end of stream": msg("a quotation mark is never closed"),
    "cannot start any token": msg("no value can start with this character"),
    "tab character": msg("a tab stands in the indentation"),
    "escape": _BAD_ESCAPE,
    "decimal number": _BAD_ESCAPE,
}


def syntax_problem(error: yaml.YAMLError, file: str, lines: Sequence[str]) -> Problem:
    """What is wrong, with the line shown and the place in it marked."""
    if not isinstance(error, yaml.MarkedYAMLError) or error.problem_mark is None:
        message = msg("this is not YAML text: it holds control characters")
        return Problem(file, message, msg("Save it as UTF-8 text."), code="yaml_control_characters")
    index, column = error.problem_mark.line, error.problem_mark.column
    if "nesting depth" in str(error.problem):  # the parser looks ahead, and may reach its own limit before ours
        return Problem(file, TOO_DEEP, line=index + 1, code="nesting_too_deep")
    reason = _reason(str(error.problem))
    if error.context_mark and error.context_mark.line != index:
        start = str(error.context_mark.line + 1)
        message = msg("this is not valid YAML: {reason} (in what starts on line {start})", reason=reason, start=start)
    else:
        message = msg("this is not valid YAML: {reason}", reason=reason)
    line = lines[index] if index < len(lines) else ""
    if "\t" in line[: column + 1]:
        remedy = msg("Indent with spaces, not tabs.")
    elif reason is _BAD_ESCAPE:
        remedy = msg("Write a Windows path with / or without the double quotes.")
    else:
        remedy = msg("Check the indentation and the brackets, and put text that holds : or # in quotes.")
    shown = (joined([line]), joined([" " * column + "^"])) if 0 < len(line) <= _LONGEST_LINE_SHOWN else ()
    return Problem(file, message, remedy, line=index + 1, details=shown, code="yaml_syntax")


def _reason(parser_sentence: str) -> Message:
    for part, reason in _REASONS.items():
        if part in parser_sentence:
            return reason
    return msg("it cannot be read from this place on")
