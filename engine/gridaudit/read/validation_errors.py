"""pydantic's validation errors, put in the words of the file's author."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Any, get_args, get_origin

from pydantic import BaseModel, ValidationError

from gridaudit.model.errors import did_you_mean

KeyPath = tuple[str | int, ...]

_MOST = 50
_WANTED = {
    "string": "text",
    "int": "a whole number",
    "float": "a number with a decimal point",
    "decimal": "a number with a decimal point",
    "bool": "true or false",
    "date": "a date like 2024-01-31",
    "dict": "a mapping of keys to values",
    "mapping": "a mapping of keys to values",
    "model": "a mapping of keys to values",
    "list": "a list",
    "tuple": "a list",
}


def describe_validation_errors(
    error: ValidationError, model: type[BaseModel], data: Any
) -> list[tuple[KeyPath, str, str]]:
    """The keys, message and remedy of each mistake."""
    found: dict[KeyPath, tuple[KeyPath, str, str]] = {}
    # A union fails once for each of its forms. The form that has the right shape says most, so it goes first.
    for mistake in sorted(error.errors(include_url=False), key=lambda mistake: mistake["type"].endswith("_type")):
        keys = _written_keys(mistake["loc"], data)
        if mistake["type"] == "missing":
            keys = (*_written_keys(mistake["loc"][:-1], data), mistake["loc"][-1])
        if len(found) < _MOST and not any(other[: len(keys)] == keys for other in found):
            found[keys] = (keys, *_describe(mistake, keys, model))
    return list(found.values())


def _written_keys(location: Sequence[str | int], data: Any) -> KeyPath:
    """The steps of the location that exist in the data; the others name the forms of a union."""
    keys = []
    for step in location:
        if step in (data if isinstance(data, dict) else range(len(data)) if isinstance(data, list) else ()):
            keys.append(step)
            data = data[step]
    return tuple(keys)


def _describe(mistake: Mapping[str, Any], keys: KeyPath, model: type[BaseModel]) -> tuple[str, str]:
    kind, given = mistake["type"], mistake["input"]
    name = ".".join(map(str, keys)) or "the file"
    if kind == "extra_forbidden" and keys:
        return f"unknown key {name}", did_you_mean(str(keys[-1]), _keys_of(model, keys[:-1]))
    if kind == "missing":
        return f"{name} is missing", ""
    if kind in ("value_error", "assertion_error"):
        return f"{name}: " * bool(keys) + str(mistake["ctx"]["error"]), ""
    shown = {dict: "a mapping", list: "a list", type(None): "empty"}.get(type(given)) or str(given)[:80]
    wanted = _WANTED.get(kind.split("_")[0])
    if wanted and ("_type" in kind or "_parsing" in kind):
        return f"{name} should be {wanted}, but is {shown}", ""
    if mistake["msg"].startswith("Input "):
        return f"{name} {mistake['msg'].removeprefix('Input ')}, but is {shown}", ""
    return f"{name}: {mistake['msg']}", ""


def _keys_of(annotation: Any, keys: KeyPath) -> Iterator[str]:
    """The keys that the schema allows under `keys`."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        yield from _keys_of(arguments[0], keys)
    elif origin in (dict, Mapping, list, tuple, Sequence):
        for argument in arguments if keys else ():
            yield from _keys_of(argument, keys[1:])
    elif origin:
        for argument in arguments:
            yield from _keys_of(argument, keys)
    elif isinstance(annotation, type) and issubclass(annotation, BaseModel):
        fields = {field.alias or name: field for name, field in annotation.model_fields.items()}
        if not keys:
            yield from fields
        elif keys[0] in fields:
            yield from _keys_of(fields[str(keys[0])].annotation, keys[1:])
