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
from gridaudit.model.messages import Message
from gridaudit.model.version import FORMAT, VERSION
from gridaudit.read import size_limits
from gridaudit.read.encodings import to_utf8
from gridaudit.read.files import read_bytes
from gridaudit.read.validation_errors import describe_validation_errors

KeyPath = tuple[str | int, ...]
Model = TypeVar("Model", bound=BaseModel)

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_TOO_DEEP = f"the nesting passes the limit of {size_limits.YAML_DEPTH} levels"
_EMPTY = {"", "~", "null", "Null", "NULL"}


class SourceLocation(NamedTuple):
    """Where a value was written."""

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

    def part(self, *keys: str | int) -> "Document":
        """What stands under the keys, as a document of its own."""
        data = self.data
        for key in keys:
            data = data[key]
        locations = {at[len(keys) :]: location for at, location in self.locations.items() if at[: len(keys)] == keys}
        return replace(self, data=data, locations={(): self.location(*keys), **locations})

    def validate(self, model: type[Model]) -> Model:
        """The data as `model`, or an error that names every mistake and its line."""
        self.refuse_newer_format()
        try:
            return model.model_validate(self.data)
        except ValidationError as error:
            mistakes = describe_validation_errors(error, model, self.data)
            raise InputError(*(self.problem(*mistake) for mistake in mistakes)) from None

    def refuse_newer_format(self) -> None:
        written = self.data.get("format") if isinstance(self.data, dict) else None
        if isinstance(written, str) and written.isdecimal() and float(written) > FORMAT:
            message = f"this file has format {written}, and gridaudit {VERSION} reads up to format {FORMAT}"
            raise InputError(self.problem(["format"], message, "Install a newer gridaudit."))


def load_yaml(path: Path, file: str | None = None) -> Document:
    """Read a YAML file; `file` is its name in messages."""
    file = file or path.name
    content = read_bytes(path, file, size_limits.YAML_BYTES + 1)
    if len(content) > size_limits.YAML_BYTES:
        message = f"the file is larger than the limit of {size_limits.YAML_BYTES // size_limits.MIB} MiB for YAML"
        raise InputError(Problem(file, message, "Keep long tables in CSV files, and name those in the scenario."))
    builder = _Builder(path, file, to_utf8(content, file).decode())
    return Document(builder.build(), path, file, hashlib.sha256(content).hexdigest(), builder.locations)


class _Builder:
    """Builds the data from the parser's events, so that a limit stops the work as soon as it is passed."""

    def __init__(self, path: Path, file: str, text: str) -> None:
        self.path, self.file, self.lines = path, file, text.splitlines()
        self.events: Iterator[Any] = yaml.parse(text, _LOADER)
        self.locations: dict[KeyPath, SourceLocation] = {}
        self.anchors: dict[str, Any] = {}
        self.values = self.characters = 0

    def build(self) -> Any:
        documents = []
        try:
            for event in self.events:
                if isinstance(event, yaml.DocumentStartEvent):
                    data = self.value(first := next(self.events), ())
                    if data is not None:
                        documents.append(data)
                    if len(documents) > 1:
                        raise self.refusal(first, "a second document starts here", "Remove the --- line above it.")
        except yaml.YAMLError as error:
            raise InputError(self.syntax_problem(error)) from None
        if not documents:
            raise InputError(Problem(self.file, "the file is empty"))
        return documents[0]

    def value(self, event: Any, keys: KeyPath) -> Any:
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise self.refusal(event, f"*{event.anchor} names no finished anchor", "Put text with * in quotes.")
            return self.copy(self.anchors[event.anchor], event, keys)
        self.count(event, keys)
        if event.tag and event.tag.removeprefix("tag:yaml.org,2002:") not in ("str", "int", "float", "map", "seq"):
            raise self.refusal(event, f"the tag {event.tag} is not allowed", "Put text that starts with ! in quotes.")
        data: Any
        if isinstance(event, yaml.ScalarEvent):
            data = None if not (event.style or event.tag) and event.value in _EMPTY else event.value
        elif isinstance(event, yaml.SequenceStartEvent):
            data = []
            while not isinstance(item := next(self.events), yaml.SequenceEndEvent):
                self.mark(item, (*keys, len(data)))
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
                raise self.refusal(event, "a key must be plain text")
            key = event.value
            if key in data:
                message = f"the key {key} is given twice, first on line {self.locations[*keys, key].line}"
                raise self.refusal(event, message, "Keep one of them.")
            self.mark(event, (*keys, key))
            value = self.value(next(self.events), (*keys, key))
            if key == "<<" and not event.style:
                for other in value if isinstance(value, list) else [value]:
                    if not isinstance(other, dict):
                        raise self.refusal(event, "<< merges mappings only")
                    inherited = other | inherited
                continue
            if in_braces and value is None and not self.has_colon(event):
                remedy = "Inside { }, write a space after each colon, and put a value that holds a comma in quotes."
                raise self.refusal(event, f"{key} has no value", remedy)
            data[key] = value
        return inherited | data

    def has_colon(self, key: Any) -> bool:
        line = self.lines[key.end_mark.line] if key.end_mark.line < len(self.lines) else ""
        return line[key.end_mark.column : key.end_mark.column + 80].lstrip().startswith(":")

    def copy(self, data: Any, alias: Any, keys: KeyPath) -> Any:
        self.count(alias, keys)
        if isinstance(data, dict):
            return {key: self.copy(value, alias, (*keys, key)) for key, value in data.items()}
        if isinstance(data, list):
            return [self.copy(value, alias, (*keys, index)) for index, value in enumerate(data)]
        self.characters += len(data or "")
        if self.characters > size_limits.YAML_BYTES:
            raise self.refusal(
                alias, f"aliases expand past the limit of {size_limits.YAML_BYTES // size_limits.MIB} MiB"
            )
        return data

    def count(self, event: Any, keys: KeyPath) -> None:
        self.values += 1
        if self.values > size_limits.YAML_VALUES:
            message = f"with its aliases expanded, the file passes the limit of {size_limits.YAML_VALUES:,} values"
            raise self.refusal(event, message, "Keep long tables in CSV files, and name those in the scenario.")
        if len(keys) > size_limits.YAML_DEPTH:
            raise self.refusal(event, _TOO_DEEP)

    def mark(self, event: Any, keys: KeyPath) -> None:
        self.locations[keys] = SourceLocation(self.path, self.file, event.start_mark.line + 1)

    def refusal(self, event: Any, message: str, remedy: str = "") -> InputError:
        return InputError(Problem(self.file, message, remedy, line=event.start_mark.line + 1))

    def syntax_problem(self, error: yaml.YAMLError) -> Problem:
        if not isinstance(error, yaml.MarkedYAMLError) or error.problem_mark is None:
            return Problem(self.file, "this is not YAML text: it holds control characters", "Save it as UTF-8 text.")
        number, column = error.problem_mark.line, error.problem_mark.column
        if "nesting depth" in str(error.problem):  # the parser looks ahead, and may reach its own limit first
            return Problem(self.file, _TOO_DEEP, line=number + 1)
        line = self.lines[number] if number < len(self.lines) else ""
        if "\t" in line[: column + 1]:
            remedy = "Indent with spaces, not tabs."
        elif "escape" in str(error.problem) or "hexdecimal" in str(error.problem):
            remedy = "Write a Windows path with / or without the double quotes."
        else:
            remedy = "Check the indentation and the brackets, and put text that holds : or # in quotes."
        shown = (line, " " * column + "^") if 0 < len(line) <= 200 else ()
        opened = f" ({error.context} from line {error.context_mark.line + 1})" if error.context_mark else ""
        return Problem(self.file, f"this is not valid YAML: {error.problem}{opened}", remedy, number + 1, (), shown)
