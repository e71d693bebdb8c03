"""What a result rests on: the figures in force, the settings, and whatever departs from the shipped law."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import groupby

from gridaudit.law.evaluation import ConfiguredRegulation
from gridaudit.law.language.compiler import load_regulation
from gridaudit.law.language.loading import by_dotted_path
from gridaudit.law.language.nodes import Cell
from gridaudit.law.language.parameters import CellPath, ParameterVersion
from gridaudit.law.language.regulation import Regulation, words
from gridaudit.law.language.syntax import one_line
from gridaudit.model.shipped import shipped_files
from gridaudit.model.words import Words

_IN_FORCE = Words("Days in force", "Vigencia")
_NOT_COMPARED = {"id", "title", "country", "notes", "examples", "extends", "imports", "parameters", "ref", "status"}


@dataclass(frozen=True)
class LegalFigure:
    """A number of the law, or a formula, with its source. A table gives one for each row."""

    name: str
    title: Words
    value: str
    unit: str
    ref: str
    status: str
    since: date | None = None


@dataclass(frozen=True)
class SettingValue:
    """A switch or an input, with the value that the run used; an input that was not given has none."""

    name: str
    title: Words
    value: str | None
    default: str | None
    unit: str = ""
    ref: str = ""


@dataclass(frozen=True)
class Departure:
    """Something that differs from the shipped regulation. Either side is empty where it does not exist."""

    name: str
    shipped: str
    used: str


@dataclass(frozen=True)
class AssumedAttribute:
    """An attribute that `count` points or customers did not state, and that came from the regulation's `formula`."""

    name: str
    title: Words
    formula: str
    of: str
    count: int


@dataclass(frozen=True)
class Basis:
    """What a result rests on. `shipped` is the id of the shipped regulation that it is or derives from, if any."""

    figures: tuple[LegalFigure, ...]
    switches: tuple[SettingValue, ...]
    inputs: tuple[SettingValue, ...]
    notes: tuple[Words, ...]
    shipped: str | None
    departures: tuple[Departure, ...]
    assumptions: tuple[AssumedAttribute, ...] = ()


def basis_of(law: ConfiguredRegulation, days: Iterable[date]) -> Basis:
    """For periods that are judged by the figures of those days."""
    regulation, file, days = law.regulation, law.regulation.file, sorted(set(days))
    switches = tuple(
        SettingValue(name, words(block.title, name), _shown(law.settings[name]), block.default, "", block.ref)
        for name, block in file.switches.items()
        if name in regulation.names_read
    )
    inputs = tuple(
        SettingValue(
            name, words(block.title, name), _shown(law.settings.get(name, {})), block.default, block.unit, block.ref
        )
        for name, block in file.inputs.items()
        if name in regulation.names_read
    )
    shipped = next((name for name in (*regulation.source.ancestors, regulation.id) if name in shipped_files()), None)
    departures = [Departure(s.name, s.default or "", s.value or "") for s in switches if s.value != s.default]
    if shipped and regulation.source.document.path != shipped_files()[shipped]:
        departures = [*_departures(load_regulation(shipped), regulation, days), *departures]
    figures = tuple(dict.fromkeys(figure for day in days for figure in figures_on(regulation, day)))
    return Basis(figures, switches, inputs, tuple(map(words, file.notes)), shipped, tuple(departures))


def figures_on(regulation: Regulation, day: date) -> Iterator[LegalFigure]:
    """The parameters in force, and the formulas and dates that have a status of their own."""
    file = regulation.file
    for name, parameter in regulation.parameters.items():
        if name in regulation.names_read and (version := parameter.on(day)):
            title, unit = words(parameter.block.title, name), parameter.block.unit
            for row, value, status in _rows(version):
                since = version.since if version.since != date.min else None
                yield LegalFigure(".".join([name, *row]), title, value, unit, version.source.ref, status, since)
    for name, entry in file.left_out.items():
        if entry.status:
            yield LegalFigure(
                f"left_out.{name}", words(entry.title, name), one_line(entry.when), "", entry.ref, entry.status
            )
    for name, definition in file.definitions.items():
        if definition.status and name in regulation.names_read:
            title = words(definition.title, name)
            yield LegalFigure(name, title, one_line(definition.formula), "", definition.ref, definition.status)
    for level in regulation.levels.values():
        for name, quantity in level.quantities.items():
            if level.block.quantities[name].status and (block := quantity.block).status:
                title = words(block.title, name)
                yield LegalFigure(f"{level.name}.{name}", title, quantity.formula.text, "", block.ref, block.status)
    if (dates := file.in_force) and dates.status:
        yield LegalFigure(
            "in_force", _IN_FORCE, f"{dates.since or ''}..{dates.until or ''}", "", dates.ref, dates.status
        )


def _rows(version: ParameterVersion) -> Iterator[tuple[CellPath, str, str]]:
    """A table's rows, each cut further where its cells differ in status."""
    for (row, status), cells in groupby(version.written, lambda path: (path[:1], version.status(path))):
        texts = (f"{'.'.join(path[1:])}: " * bool(path[1:]) + (version.written[path] or "-") for path in cells)
        yield row, ", ".join(texts), status


def _shown(cells: Mapping[CellPath, Cell]) -> str | None:
    return ", ".join(f"{path[0]}: {text(cell)}" if path else text(cell) for path, cell in cells.items()) or None


def text(cell: Cell) -> str:
    """A setting as a user would write it."""
    if isinstance(cell, Fraction):
        return f"{Decimal(cell.numerator) / cell.denominator:f}"
    return "-" if cell is None else str(cell).lower() if isinstance(cell, bool) else str(cell)


def _departures(shipped: Regulation, used: Regulation, days: list[date]) -> Iterator[Departure]:
    found: dict[Departure, None] = {}
    for day in days:
        before, after = _result_settings(shipped, day), _result_settings(used, day)
        for name in {**before, **after}:
            if before.get(name) != after.get(name):
                found[Departure(name, before.get(name, ""), after.get(name, ""))] = None
    return iter(found)


def _result_settings(regulation: Regulation, day: date) -> dict[str, str]:
    """All that bears on results, by dotted name."""
    written = by_dotted_path(regulation.file.model_dump(mode="json", exclude_defaults=True, exclude={"examples"}))
    substance = {
        name.removeprefix("levels.").replace(".quantities.", "."): one_line(
            ", ".join(value) if isinstance(value, list) else str(value)
        )
        for name, value in written.items()
        if not _NOT_COMPARED & {name.split(".")[0], *name.removesuffix(".en").removesuffix(".es").split(".")[-1:]}
    }
    for name, parameter in regulation.parameters.items():
        if version := parameter.on(day):
            substance |= {".".join([name, *path]): value or "-" for path, value in version.written.items()}
    return substance
