"""Pydantic's findings, reworded for the file's author. Its own sentences are English only, so none is shown."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Annotated, Any, get_args, get_origin

from pydantic import BaseModel, ValidationError

from gridaudit.model.errors import Problem, did_you_mean
from gridaudit.model.messages import Message, listed, msg

KeyPath = tuple[str | int, ...]

_MOST_PROBLEMS = 50
_LONGEST_VALUE = 80
_NUMBER = msg("a number with a decimal point")
_MAPPING = msg("a mapping of keys to values")
_LIST = msg("a list")
# By the first word of pydantic's name for the error: `int_type`, `int_parsing`, `int_from_float`.
_TYPES = {
    "string": msg("text", context="what a value should be"),
    "int": msg("a whole number"),
    "float": _NUMBER,
    "decimal": _NUMBER,
    "finite": msg("a finite number"),
    "bool": msg("true or false"),
    "date": msg("a date like 2024-01-31"),
    "dict": _MAPPING,
    "mapping": _MAPPING,
    "model": _MAPPING,
    "list": _LIST,
    "tuple": _LIST,
}
_BOUNDS = {
    "greater_than": msg("{key} should be greater than {bound}, but is {value}"),
    "greater_than_equal": msg("{key} should be greater than or equal to {bound}, but is {value}"),
    "less_than": msg("{key} should be less than {bound}, but is {value}"),
    "less_than_equal": msg("{key} should be less than or equal to {bound}, but is {value}"),
}


def describe_validation_errors(
    error: ValidationError, model: type[BaseModel], data: Any, problem_at: Callable[..., Problem]
) -> list[Problem]:
    """A problem for each key that is wrong. `problem_at` is the `problem` method of the document that holds `data`."""
    problems: dict[KeyPath, Problem] = {}
    # A union fails once for each of its forms. The form that has the right shape says most, so it goes first.
    for finding in sorted(error.errors(include_url=False), key=lambda finding: finding["type"].endswith("_type")):
        if finding["type"] == "missing":
            keys = (*_written_keys(finding["loc"][:-1], data), finding["loc"][-1])
        else:
            keys = _written_keys(finding["loc"], data)
        is_described = any(other[: len(keys)] == keys for other in problems)
        if len(problems) < _MOST_PROBLEMS and not is_described:
            problems[keys] = _describe(finding, keys, model, partial(problem_at, keys))
    return list(problems.values())


def _written_keys(location: Sequence[str | int], data: Any) -> KeyPath:
    """The steps of the location that exist in the data; the others name the forms of a union."""
    keys = []
    for step in location:
        is_key = isinstance(data, dict) and step in data
        is_index = isinstance(data, list) and step in range(len(data))
        if is_key or is_index:
            keys.append(step)
            data = data[step]
    return tuple(keys)


def _describe(
    finding: Mapping[str, Any], keys: KeyPath, model: type[BaseModel], problem: Callable[..., Problem]
) -> Problem:
    kind, context, value = finding["type"], finding.get("ctx", {}), _shown(finding["input"])
    key = ".".join(map(str, keys)) or msg("the file")
    if kind == "extra_forbidden" and keys:
        remedy = did_you_mean(str(keys[-1]), _allowed_keys(model, keys[:-1]))
        return problem(msg("unknown key {key}", key=key), remedy, code="unknown_key")
    if kind == "missing":
        return problem(msg("{key} is missing", key=key), code="missing_key")
    if reason := _validator_message(context):
        return problem(msg("{key}: {reason}", key=key, reason=reason) if keys else reason, code="invalid_value")
    if kind in _BOUNDS:
        (bound,) = context.values()
        return problem(_BOUNDS[kind].given(key=key, bound=f"{bound:g}", value=value), code="value_out_of_range")
    if kind == "literal_error":
        choices = listed(re.findall("'[^']*'", context["expected"]), either=True)
        message = msg("{key} should be {expected}, but is {value}", key=key, expected=choices, value=value)
        return problem(message, code="unknown_choice")
    if kind == "string_pattern_mismatch":
        message = msg("{key}: {value} cannot be a name", key=key, value=value)
        remedy = msg("Start with a letter, and use up to 64 lower-case letters without accents, digits and _.")
        return problem(message, remedy, code="invalid_name")
    if kind == "too_short":
        message = msg(
            "{key} needs at least {n} entry", "{key} needs at least {n} entries", key=key, n=context["min_length"]
        )
        return problem(message, code="too_few_entries")
    expected = _TYPES.get(kind.split("_")[0])
    if expected and kind.endswith(("_type", "_parsing", "_from_float", "_number")):
        message = msg("{key} should be {expected}, but is {value}", key=key, expected=expected, value=value)
        return problem(message, code="wrong_type")
    return problem(msg("{key} cannot be {value}", key=key, value=value), code="invalid_value")


def _validator_message(context: Mapping[str, Any]) -> Message | None:
    """What one of our own validators said. The text of any other ValueError is Python's, and English."""
    arguments = getattr(context.get("error"), "args", ())
    return arguments[0] if arguments and isinstance(arguments[0], Message) else None


def _shown(value: object) -> str:
    if isinstance(value, dict):
        return msg("a mapping")
    if isinstance(value, list):
        return _LIST
    if value is None or value == "":
        return msg("empty", context="what a value is")
    return str(value)[:_LONGEST_VALUE]


def _allowed_keys(annotation: Any, keys: KeyPath) -> Iterator[str]:
    """The keys that the schema allows under `keys`."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        yield from _allowed_keys(arguments[0], keys)
    elif origin in (list, tuple, Sequence):
        has_position = bool(keys) and isinstance(keys[0], int)  # a list of one may be written as its only entry
        yield from _allowed_keys(arguments[0], keys[1:] if has_position else keys)
    elif origin in (dict, Mapping):
        for argument in arguments if keys else ():
            yield from _allowed_keys(argument, keys[1:])
    elif origin:
        for argument in arguments:
            yield from _allowed_keys(argument, keys)
    elif isinstance(annotation, type) and issubclass(annotation, BaseModel):
        fields = {field.alias or name: field for name, field in annotation.model_fields.items()}
        if not keys:
            yield from fields
        elif keys[0] in fields:
            yield from _allowed_keys(fields[str(keys[0])].annotation, keys[1:])
