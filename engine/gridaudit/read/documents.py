"""YAML files as plain text values that remember their lines.

No scalar is given a type here, so `007`, `NO` and `1e3` stay as written until a schema says what they are.
"""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import yaml
from pydantic import BaseModel, ValidationError

from gridaudit.model.errors import NO_TEXT, InputError, Problem
from gridaudit.model.messages import Message, msg
from gridaudit.model.version import FORMAT, VERSION
from gridaudit.read import size_limits
from gridaudit.read.encodings import to_utf8
from gridaudit.read.files import read_bytes
from gridaudit.read.validation_errors import describe_validation_errors
from gridaudit.read.yaml_errors import TOO_DEEP, syntax_problem

KeyPath = tuple[str | int, ...]
Model = TypeVar("Model", bound=BaseModel)

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_EMPTY = {"", "~", "null", "Null", "NULL"}
_ALLOWED_TAGS = ("str", "int", "float", "map", "seq")
_USE_CSV = msg("Keep long tables in CSV files, and name those in the scenario.")


class SourceLocation(NamedTuple):
    """Where a value was written. The line is 0 for a value that came from no file."""

    path: Path
    file: str
    line: int


@dataclass(frozen=True)
class Document:
    """Mappings, lists, text and None. Values that came from another file keep that file as their location."""

    data: Any
    path: Path
    file: str
    sha256: str
    locations: Mapping[KeyPath, SourceLocation] = field(repr=False)

    def location(self, *keys: str | int) -> SourceLocation:
        """Where the deepest of the keys that exists was written."""
        while keys and keys not in self.locations:
            keys = keys[:-1]
        return self.locations.get(keys) or SourceLocation(self.path, self.file, 1)

    def line(self, *keys: str | int) -> int:
        return self.location(*keys).line

    def problem(
        self, keys: Sequence[str | int], message: Message, remedy: Message = NO_TEXT, *, code: str = ""
    ) -> Problem:
        location = self.location(*keys)
        return Problem(location.file, message, remedy, line=location.line or None, code=code)

    def value(self, *keys: str | int) -> Any:
        data = self.data
        for key in keys:
            data = data[key]
        return data

    def part(self, *keys: str | int) -> "Document":
        """What stands under the keys, as a document of its own."""
        locations = {at[len(keys) :]: location for at, location in self.locations.items() if at[: len(keys)] == keys}
        return replace(self, data=self.value(*keys), locations={(): self.location(*keys), **locations})

    def with_part(self, key: str, part: "Document") -> "Document":
        """The document with another one as the value of a key."""
        locations = {(key, *keys): location for keys, location in part.locations.items()}
        return replace(self, data=self.data | {key: part.data}, locations={**self.locations, **locations})

    def without(self, *keys: str) -> "Document":
        return replace(self, data={key: value for key, value in self.data.items() if key not in keys})

    def validate(self, model: type[Model]) -> Model:
        """The data as `model`, or an error that names every mistake and its line."""
        self.refuse_newer_format()
        try:
            return model.model_validate(self.data)
        except ValidationError as error:
            raise InputError(*describe_validation_errors(error, model, self.data, self.problem)) from None

    def refuse_newer_format(self) -> None:
        written = self.data.get("format") if isinstance(self.data, dict) else None
        if isinstance(written, str) and written.isdecimal() and float(written) > FORMAT:
            message = msg(
                "this file has format {format}, and gridaudit {version} reads up to format {newest}",
                format=written,
                version=VERSION,
                newest=FORMAT,
            )
            raise InputError(self.problem(["format"], message, msg("Install a newer gridaudit."), code="newer_format"))


def load_yaml(path: Path, file: str | None = None) -> Document:
    """Read a YAML file; `file` is its name in messages."""
    file = file or path.name
    content = read_bytes(path, file, size_limits.YAML_BYTES + 1)
    if len(content) > size_limits.YAML_BYTES:
        limit = size_limits.YAML_BYTES // size_limits.MIB
        message = msg("the file is larger than the limit of {limit} MiB for YAML", limit=limit)
        raise InputError(Problem(file, message, _USE_CSV, code="yaml_too_large"))
    builder = _DocumentBuilder(path, file, to_utf8(content, file).decode())
    return Document(builder.build(), path, file, hashlib.sha256(content).hexdigest(), builder.locations)


class _DocumentBuilder:
    """Builds the data from the parser's events, so that the work stops as soon as a size limit is exceeded."""

    def __init__(self, path: Path, file: str, text: str) -> None:
        self.path, self.file, self.lines = path, file, text.splitlines()
        self.events: Iterator[Any] = yaml.parse(text, _LOADER)
        self.locations: dict[KeyPath, SourceLocation] = {}
        self.anchors: dict[str, Any] = {}
        self.value_count = 0
        self.copied_characters = 0

    def build(self) -> Any:
        documents = []
        try:
            for event in self.events:
                if isinstance(event, yaml.DocumentStartEvent):
                    first = next(self.events)
                    data = self.value(first, ())
                    if data is not None:
                        documents.append(data)
                    if len(documents) > 1:
                        message, remedy = msg("a second document starts here"), msg("Remove the --- line above it.")
                        raise self.error(first, message, remedy, code="yaml_second_document")
        except yaml.YAMLError as error:
            raise InputError(syntax_problem(error, self.file, self.lines)) from None
        if not documents:
            raise InputError(Problem(self.file, msg("the file is empty"), code="empty_file"))
        return documents[0]

    def value(self, event: Any, keys: KeyPath) -> Any:
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                message = msg("*{anchor} names no finished anchor", anchor=event.anchor)
                raise self.error(event, message, msg("Put text with * in quotes."), code="yaml_unknown_anchor")
            return self.copy(self.anchors[event.anchor], event, keys)
        self.count_value(event, keys)
        if event.tag and event.tag.removeprefix("tag:yaml.org,2002:") not in _ALLOWED_TAGS:
            message = msg("the tag {tag} is not allowed", tag=event.tag)
            raise self.error(event, message, msg("Put text that starts with ! in quotes."), code="yaml_tag")
        data: Any
        if isinstance(event, yaml.ScalarEvent):
            is_unquoted = not event.style and not event.tag
            data = None if is_unquoted and event.value in _EMPTY else event.value
        elif isinstance(event, yaml.SequenceStartEvent):
            data = []
            while not isinstance(item := next(self.events), yaml.SequenceEndEvent):
                self.record_line(item, (*keys, len(data)))
                data.append(self.value(item, (*keys, len(data))))
        else:
            data = self.mapping(keys, event.flow_style)
        if event.anchor:
            self.anchors[event.anchor] = data
        return data

    def mapping(self, keys: KeyPath, in_braces: bool) -> dict[str, Any]:
        data: dict[str, Any] = {}
        inherited: dict[str, Any] = {}
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                raise self.error(event, msg("a key must be plain text"), code="yaml_key_not_text")
            key = event.value
            if key in data:
                first = str(self.locations[*keys, key].line)
                message = msg("the key {key} is given twice, first on line {first}", key=key, first=first)
                raise self.error(event, message, msg("Keep one of them."), code="repeated_key")
            self.record_line(event, (*keys, key))
            value = self.value(next(self.events), (*keys, key))
            if key == "<<" and not event.style:
                for other in value if isinstance(value, list) else [value]:
                    if not isinstance(other, dict):
                        raise self.error(event, msg("<< merges mappings only"), code="yaml_merge_not_mapping")
                    inherited = other | inherited
                continue
            if in_braces and value is None and not self.has_colon(event):
                remedy = msg(
                    "Inside {braces}, write a space after each colon, and put a value that holds a comma in quotes.",
                    braces="{ }",
                )
                raise self.error(event, msg("{key} has no value", key=key), remedy, code="yaml_key_without_value")
            data[key] = value
        return inherited | data

    def has_colon(self, key: Any) -> bool:
        line = self.lines[key.end_mark.line] if key.end_mark.line < len(self.lines) else ""
        return line[key.end_mark.column : key.end_mark.column + 80].lstrip().startswith(":")

    def copy(self, data: Any, alias: Any, keys: KeyPath) -> Any:
        self.count_value(alias, keys)
        if isinstance(data, dict):
            return {key: self.copy(value, alias, (*keys, key)) for key, value in data.items()}
        if isinstance(data, list):
            return [self.copy(value, alias, (*keys, index)) for index, value in enumerate(data)]
        self.copied_characters += len(data or "")
        if self.copied_characters > size_limits.YAML_BYTES:
            limit = size_limits.YAML_BYTES // size_limits.MIB
            message = msg("aliases expand past the limit of {limit} MiB", limit=limit)
            raise self.error(alias, message, code="yaml_too_large")
        return data

    def count_value(self, event: Any, keys: KeyPath) -> None:
        self.value_count += 1
        if self.value_count > size_limits.YAML_VALUES:
            limit = size_limits.YAML_VALUES
            message = msg("with its aliases expanded, the file exceeds the limit of {limit} values", limit=limit)
            raise self.error(event, message, _USE_CSV, code="yaml_too_large")
        if len(keys) > size_limits.YAML_DEPTH:
            raise self.error(event, TOO_DEEP, code="nesting_too_deep")

    def record_line(self, event: Any, keys: KeyPath) -> None:
        self.locations[keys] = SourceLocation(self.path, self.file, event.start_mark.line + 1)

    def error(self, event: Any, message: Message, remedy: Message = NO_TEXT, *, code: str) -> InputError:
        return InputError(Problem(self.file, message, remedy, line=event.start_mark.line + 1, code=code))
