"""A draft as data: its settings, the tables that they came from, and what is left to confirm."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, field, replace
from typing import Any

from gridaudit.model.columns import Column
from gridaudit.model.messages import Message

SettingKeys = tuple[str, ...]


@dataclass(frozen=True)
class Doubt:
    """A question about the setting under `keys`. `code` names the kind, and `choices` are likely answers.

    If the setting holds a guess that could change the money, the doubt `stops` the audit until it is answered. One
    that was left empty needs no such mark, since the audit asks for it anyway.
    """

    keys: SettingKeys
    code: str
    question: Message
    choices: tuple[str, ...] = ()
    stops: bool = False

    @property
    def name(self) -> str:
        return ".".join(self.keys)


@dataclass(frozen=True)
class DraftColumn:
    """A header of an export, some of its cells, and the columns of ours that it was taken for."""

    header: str
    examples: tuple[str, ...]
    taken_for: tuple[str, ...]


@dataclass(frozen=True)
class DraftTable:
    """The `parts`, each a file and a sheet, that were taken for the table under `keys`, or for none if it is empty."""

    keys: SettingKeys
    parts: tuple[tuple[str, str], ...]
    rows: int
    columns: tuple[DraftColumn, ...]


@dataclass(frozen=True)
class RegulationNeeds:
    """What a regulation reads. `months` is the length of its control period, and `country` is in English.

    `attributes` has its columns by table, and `needed` names those for which nothing stands in. `inputs` describes the
    inputs that have no default.
    """

    name: str
    country: str
    months: int
    attributes: Mapping[str, tuple[Column, ...]]
    needed: frozenset[str]
    inputs: Mapping[str, Message]


@dataclass
class Draft:
    """`settings` has a scenario's keys, with paths that start from the folder for which it was drafted.

    `remarks` say something of a setting, such as the rows that have a code. `suggestions` are settings that a
    regulation may need and that the exports do not give. `unread` has the reason for each file that could not be read.
    """

    settings: dict[str, Any] = field(default_factory=dict)
    tables: list[DraftTable] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    remarks: dict[SettingKeys, Message] = field(default_factory=dict)
    suggestions: dict[SettingKeys, Message] = field(default_factory=dict)
    unread: dict[str, Message] = field(default_factory=dict)

    def value(self, keys: SettingKeys) -> Any:
        setting: Any = self.settings
        for key in keys:
            setting = (setting or {}).get(key)
        return setting

    def put(self, keys: SettingKeys, value: Any, remark: Message | None = None) -> None:
        parent = self.settings
        for key in keys[:-1]:
            parent = parent.setdefault(key, {})
        parent[keys[-1]] = value
        if remark:
            self.remarks[keys] = remark

    def ask(
        self, keys: SettingKeys, code: str, question: Message, choices: tuple[str, ...] = (), *, stops: bool
    ) -> None:
        self.doubts.append(Doubt(keys, code, question, choices, stops))

    def answered(self, doubt: Doubt, value: Any) -> "Draft":
        """A copy with that value for the doubt's setting. To confirm a guess, give `draft.value(doubt.keys)`."""
        draft = replace(self, settings=deepcopy(self.settings), doubts=[each for each in self.doubts if each != doubt])
        draft.put(doubt.keys, value)
        return draft

    def scenario(self) -> dict[str, Any]:
        """The settings, with `to_confirm` for the doubts that stop an audit."""
        open_guesses = list(dict.fromkeys(doubt.name for doubt in self.doubts if doubt.stops))
        return self.settings | ({"to_confirm": open_guesses} if open_guesses else {})
