"""Where a regulation that a user has amended differs from the shipped one."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

from gridaudit.law.language.amendments import by_dotted_path
from gridaudit.law.language.parameters import ParameterVersion
from gridaudit.law.language.regulation import Regulation
from gridaudit.law.language.syntax import one_line
from gridaudit.law.language.titles import RegulationTitles, title_of
from gridaudit.law.language.wording import written_formula_in_words
from gridaudit.model.claim_table import CLAIM_STATUSES
from gridaudit.model.errors import NO_TEXT
from gridaudit.model.messages import Message, TitledCode, joined, msg

_NOT_COMPARED = {
    "id",
    "title",
    "country",
    "notes",
    "caveats",
    "letter",
    "examples",
    "extends",
    "imports",
    "parameters",
    "ref",
    "status",
}
_KEYS = {
    "formula": msg("Formula"),
    "limit": msg("Limit"),
    "at_least": msg("Least value that complies"),
    "applies": msg("When the limit applies"),
    "where": msg("Interruptions that it reads"),
    "when": msg("Condition"),
    "including": msg("Interruptions that count after all"),
    "window": msg("Time looked back on"),
    "payment": msg("Is money owed"),
    "show": msg("Is shown in the tables"),
    "unit": msg("Unit"),
    "default": msg("Default value"),
    "choices": msg("Possible values"),
    "type": msg("Kind of value"),
    "of": msg("Table that holds it"),
    "column": msg("Table that may override it"),
    "otherwise": msg("Value where none is given"),
    "by": msg("Grouped by"),
    "split_by": msg("Divided by"),
    "levels": msg("Levels"),
    "period": msg("Control period"),
    "year_starts": msg("First month of the year"),
    "split_at_period_edges": msg("Interruptions are split between periods"),
    "counts_from": msg("First day on which interruptions count"),
    "pending_claims": msg("Pending claims of force majeure"),
    "treated_as": msg("Treated as"),
    "rejoin": msg("Rejoining of interruptions"),
    "under_minutes": msg("Parted by fewer minutes than"),
    "up_to_minutes": msg("Parted by at most these minutes"),
    "gap_counts": msg("The time between them counts"),
    "across_causes": msg("Whatever their causes"),
    "citation": msg("Legal instrument"),
    "in_force": msg("Days in force"),
    "since": msg("First day"),
    "until": msg("Last day"),
    "never": msg("Never in force"),
    "money": msg("Money"),
    "currency": msg("Currency"),
    "decimals": msg("Decimals"),
}
_PERIODS = {
    "year": msg("Year"),
    "half-year": msg("Half-year"),
    "quarter": msg("Quarter"),
    "month": msg("Month"),
    "scenario": msg("The scenario's period"),
}


@dataclass(frozen=True)
class Departure:
    """Something that differs from the shipped regulation. Either side is empty where it does not exist.

    `name`, `shipped` and `used` are as the file writes them. The other fields say the same to a reader.
    """

    name: str
    shipped: str
    used: str
    title: Message
    shipped_text: Message
    used_text: Message

    def summary(self) -> dict[str, str]:
        return {"name": self.name, "shipped": self.shipped, "used": self.used}


@dataclass(frozen=True)
class _Provision:
    """One key of a file that bears on results."""

    written: str = ""
    title: Message = NO_TEXT
    text: Message = NO_TEXT


def departures_from(shipped: Regulation, used: Regulation, days: list[date]) -> list[Departure]:
    found = []
    for day in days:
        before, after = dict(_provisions(shipped, day)), dict(_provisions(used, day))
        for name in before | after:
            old, new = before.get(name), after.get(name)
            if old and new and old.written == new.written:
                continue
            old, new = old or _Provision(), new or _Provision()
            found.append(Departure(name, old.written, new.written, new.title or old.title, old.text, new.text))
    return list(dict.fromkeys(found))


def reference_of(name: str, version: ParameterVersion, titles: RegulationTitles) -> Message:
    """A parameter's reference. That of an amended table names cells, as in `Art. 4; for lv.d: draft.yaml`."""
    original, *amendments = re.split(r"; for (?=[^:;]+: )", version.source.ref)
    parts = [joined([original])]
    for amendment in amendments:
        cells, _, source = amendment.partition(": ")
        paths = [tuple(cell.split(".")) for cell in cells.split(", ")]
        if not all(path in version.cells for path in paths):  # the author's own words, not a list of cells
            return joined([version.source.ref])
        cell_titles = [joined(titles.keys(name, path), " · ") for path in paths]
        parts.append(msg("for {cells}: {source}", cells=cell_titles, source=source))
    return TitledCode(version.source.ref, joined(parts, "; "))


def _provisions(regulation: Regulation, day: date) -> Iterator[tuple[str, _Provision]]:
    titles = regulation.titles
    data = regulation.file.model_dump(mode="json", exclude_defaults=True, exclude={"examples", "filings"})
    for dotted, value in by_dotted_path(data).items():
        keys = dotted.removesuffix(".en").removesuffix(".es").split(".")
        is_title_of_choice = keys[0] in ("attributes", "inputs", "switches") and keys[2:3] == ["titles"]
        if keys[0] not in _NOT_COMPARED and keys[-1] not in _NOT_COMPARED and not is_title_of_choice:
            name = dotted.removeprefix("levels.").replace(".quantities.", ".")
            written = one_line(", ".join(value) if isinstance(value, list) else str(value))
            yield name, _Provision(written, _title(keys, titles), _text(keys, value, regulation))
    for name, parameter in regulation.parameters.items():
        if version := parameter.on(day):
            if parameter.block.dated_by == "interruption":
                title, text = titles.name(name), msg("The figure of each interruption's day")
                yield f"{name}.dated_by", _Provision(parameter.block.dated_by, title, text)
            for path, written in version.written.items():
                text = titles.value(name, version.cells[path])
                yield ".".join([name, *path]), _Provision(written or "-", titles.cell(name, path), text)


def _title(keys: list[str], titles: RegulationTitles) -> Message:
    match keys:
        case ["levels", level, "quantities", name, *rest]:
            owner = [titles.level(level), titles.quantity(level, name)]
        case ["levels", level, *rest]:
            owner = [titles.level(level)]
        case ["left_out", name, *rest]:
            owner = [msg("Left out"), titles.left_out(name)]
        case ["attributes" | "inputs" | "switches" | "definitions", name, *rest]:
            owner = [titles.name(name)]
        case _:
            owner, rest = [], keys
    return joined([*owner, *(_KEYS.get(key) or title_of("", key) for key in rest)], " · ")


def _text(keys: list[str], value: Any, regulation: Regulation) -> Message:
    titles, key = regulation.titles, keys[-1]
    if isinstance(value, list):
        return joined([_text(keys, item, regulation) for item in value], ", ")
    if not isinstance(value, str):
        return joined([value])
    if key in ("choices", "default", "otherwise") and value in titles.choices(keys[1]):
        return titles.choice(keys[1], value)
    if key == "default" and value in ("true", "false"):
        return joined([value == "true"])
    if key == "treated_as":
        return CLAIM_STATUSES[value]
    if key == "period":
        return _PERIODS[value]
    if key in ("by", "split_by"):
        return titles.name(value)
    if key in ("levels", "of", "column"):
        return titles.level(value)
    if key == "including":
        return titles.left_out(value)
    return written_formula_in_words(value, regulation)
