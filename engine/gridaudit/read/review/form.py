"""What a form shows of a scenario, and what its answers change."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from gridaudit.model.errors import NO_TEXT, Problem
from gridaudit.model.messages import Message
from gridaudit.read.documents import KeyPath
from gridaudit.read.review.sources import SourceCells


@dataclass(frozen=True)
class SettingField:
    """The setting under `keys`, which now `holds` those texts.

    It takes free `text`, `one` of the choices, a `pair` of them (a date and its clock), or `many`. `when_empty` is
    written where nothing is chosen. An open field has no value, and the audit needs one.
    """

    keys: KeyPath
    title: Message
    kind: Literal["text", "one", "pair", "many"]
    holds: tuple[str, ...]
    choices: Mapping[str, Message] = field(default_factory=dict)
    note: Message = NO_TEXT
    when_empty: Any = None
    is_open: bool = False

    @property
    def name(self) -> str:
        return ".".join(map(str, self.keys))

    def setting(self, answer: Sequence[str]) -> Any:
        if not answer:
            return self.when_empty
        return answer[0] if len(answer) == 1 else list(answer)


@dataclass(frozen=True)
class FieldGroup:
    """Fields under one title. A doubt has a `question`, and `confirms` a name of `to_confirm` if it stops the audit."""

    title: Message
    fields: tuple[SettingField, ...]
    question: Message = NO_TEXT
    confirms: str = ""
    is_advanced: bool = False


@dataclass(frozen=True)
class TableForm:
    """A table's own cells and those joined to it, its fields, and what kept some of it from being read."""

    name: str
    title: Message
    sources: tuple[SourceCells, ...]
    groups: tuple[FieldGroup, ...]
    problems: tuple[Problem, ...] = ()


@dataclass(frozen=True)
class ScenarioForm:
    """A field that is among the `doubts` is nowhere else. `sha256` is that of the file that the form was made from."""

    name: str
    sha256: str
    doubts: tuple[FieldGroup, ...]
    general: tuple[FieldGroup, ...]
    tables: tuple[TableForm, ...]
    unused_files: tuple[str, ...]

    def fields(self) -> Iterator[SettingField]:
        for group in (*self.doubts, *self.general, *(group for table in self.tables for group in table.groups)):
            yield from group.fields

    def changes(self, answers: Mapping[str, Sequence[str]]) -> dict[KeyPath, Any]:
        """The settings whose answer, found by the field's name, is not what they hold."""
        changes = {}
        for each in self.fields():
            answer = tuple(filter(None, answers.get(each.name, each.holds)))
            answer = tuple(filter(None, map(str.strip, answer))) if each.kind == "text" else answer
            if answer != each.holds and not (each.kind == "many" and set(answer) == set(each.holds)):
                changes[each.keys] = each.setting(answer)
        return changes

    def table_of(self, problem: Problem) -> TableForm | None:
        """The table in whose files the problem lies."""
        holding = (table for table in self.tables if any(source.has_part(problem) for source in table.sources))
        return next(holding, None)
