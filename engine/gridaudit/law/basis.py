"""What a result rests on: the figures in force, the settings, and whatever departs from the shipped law."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from itertools import groupby

from gridaudit.law.departures import Departure, departures_from, reference_of
from gridaudit.law.evaluation import ConfiguredRegulation
from gridaudit.law.language.compiler import load_regulation
from gridaudit.law.language.nodes import Cell
from gridaudit.law.language.parameters import CellPath, ParameterVersion, cell_from
from gridaudit.law.language.regulation import Regulation
from gridaudit.law.language.syntax import one_line
from gridaudit.law.language.titles import RegulationTitles, as_decimal, title_of
from gridaudit.law.language.wording import written_formula_in_words
from gridaudit.model.caveats import Caveat
from gridaudit.model.errors import NO_TEXT
from gridaudit.model.messages import Message, joined, msg
from gridaudit.model.regulation import DefinitionBlock, ExclusionBlock, InForce, InputBlock, RejoinBlock, SwitchBlock
from gridaudit.model.shipped import shipped_files

_YEAR = "year"  # the unit of an input that names a calendar year
STATUSES = {
    "primary": msg("read in the legal text"),
    "secondary": msg("from a second-hand source"),
    "unverified": msg("unverified"),
}


@dataclass(frozen=True)
class LegalFigure:
    """A number of the law, or a formula, with its source. A table gives one for each row.

    `name` and `value` are as the file writes them. `full_title`, which names the row too, and `value_text` say the
    same to a reader.
    """

    name: str
    value: str
    title: Message
    full_title: Message
    value_text: Message
    unit: str
    ref: str
    status: str
    since: date | None = None


@dataclass(frozen=True)
class SettingValue:
    """A switch or an input, with the value that the run used; an input that was not given has none.

    `value` and `default` are as a user writes them. `value_text` and `default_text` say the same to a reader.
    """

    name: str
    title: Message
    value: str | None
    default: str | None
    value_text: Message | None
    default_text: Message | None
    unit: str
    ref: str


@dataclass(frozen=True)
class AssumedAttribute:
    """An attribute that `count` points or customers did not state, and that came from the regulation's `formula`."""

    name: str
    title: Message
    formula: Message
    of: str
    count: int


@dataclass(frozen=True)
class Basis:
    """What a result rests on. `shipped` is the id of the shipped regulation that it is or derives from, if any."""

    figures: tuple[LegalFigure, ...]
    switches: tuple[SettingValue, ...]
    inputs: tuple[SettingValue, ...]
    notes: tuple[Message, ...]
    shipped: str | None
    departures: tuple[Departure, ...]
    warnings: tuple[Caveat, ...]
    assumptions: tuple[AssumedAttribute, ...] = ()


def basis_of(law: ConfiguredRegulation, days: Iterable[date]) -> Basis:
    """The basis of periods that are evaluated with the figures in force on those days."""
    regulation, days = law.regulation, sorted(set(days))
    switches = _settings(law, regulation.file.switches)
    shipped = next((name for name in (*regulation.source.ancestors, regulation.id) if name in shipped_files()), None)
    departures = []
    if shipped and regulation.source.document.path != shipped_files()[shipped]:
        departures = departures_from(load_regulation(shipped), regulation, days)
    departures += [_departure(switch) for switch in switches if switch.value != switch.default]
    distinct_days = {_editions_on(regulation, day): day for day in days}.values()  # most periods share their figures
    figures = tuple(dict.fromkeys(figure for day in distinct_days for figure in figures_on(regulation, day)))
    return Basis(
        figures, switches, inputs_of(law), regulation.titles.notes, shipped, tuple(departures), regulation.warnings
    )


def _editions_on(regulation: Regulation, day: date) -> tuple[bool, ...]:
    """Whether the day asks for the latest figures, and which versions of the parameters have begun by then."""
    versions = (version for parameter in regulation.parameters.values() for version in parameter.versions)
    return day == date.max, *(version.since is None or version.since <= day for version in versions)


def inputs_of(law: ConfiguredRegulation) -> tuple[SettingValue, ...]:
    return _settings(law, law.regulation.file.inputs)


def inputs_in_words(inputs: Iterable[SettingValue]) -> Message:
    """A sentence with every input that has a value, in its unit. It is empty if none has."""
    given = [joined([each.title, "=", each.value_text, each.unit]) for each in inputs if each.value_text]
    return msg("Values used: {values}.", values=joined(given, "; ")) if given else NO_TEXT


def figures_on(regulation: Regulation, day: date) -> Iterator[LegalFigure]:
    """The parameters in force, and the formulas and dates that have a status of their own."""
    file, titles = regulation.file, regulation.titles
    for name, parameter in regulation.parameters.items():
        if name in regulation.names_read and (version := parameter.on(day)):
            is_by_interruption = parameter.block.dated_by == "interruption" and day != date.max
            earlier = parameter.versions[: parameter.versions.index(version)] if is_by_interruption else ()
            for each in (*earlier, version):
                yield from _parameter_rows(name, each, parameter.block.unit, titles)
    if file.rejoin:
        yield _rejoin_figure(file.rejoin)
    for name, entry in file.left_out.items():
        if entry.status:
            yield _formula_figure(f"left_out.{name}", titles.left_out(name), entry.when, entry, regulation)
    for name, definition in file.definitions.items():
        if definition.status and name in regulation.names_read:
            yield _formula_figure(name, titles.name(name), definition.formula, definition, regulation)
    for level in regulation.levels.values():
        for name, quantity in level.quantities.items():
            if level.block.quantities[name].status:
                title = titles.quantity(level.name, name)
                yield _formula_figure(f"{level.name}.{name}", title, quantity.formula.text, quantity.block, regulation)
    if (dates := file.in_force) and dates.status:
        title, written = (
            msg("Days in force"),
            f"{dates.since or ''}..{dates.until or ''}",
        )
        yield LegalFigure("in_force", written, title, title, days_in_force(dates), "", dates.ref, dates.status)


def days_in_force(dates: InForce | None) -> Message:
    if dates and dates.never:
        return msg("never")
    if dates and dates.since and dates.until:
        return msg("from {first} to {last}", first=dates.since, last=dates.until)
    if dates and dates.since:
        return msg("since {day}", day=dates.since)
    if dates and dates.until:
        return msg("until {day}", day=dates.until)
    return msg("any date")


def cells_text(name: str, cells: Mapping[CellPath, Cell], titles: RegulationTitles, skipped_keys: int = 0) -> Message:
    """Cells of a parameter, each after the titles of its keys, less the first `skipped_keys` of those."""
    texts = []
    for path, cell in cells.items():
        keys = joined(titles.keys(name, path)[skipped_keys:], " · ")
        texts.append(joined([keys, titles.value(name, cell)], ": "))
    return joined(texts, "; ")


def _parameter_rows(name: str, version: ParameterVersion, unit: str, titles: RegulationTitles) -> Iterator[LegalFigure]:
    """A figure for each row of a table, or several where the cells of a row differ in status."""
    since = None if version.since == date.min else version.since
    for (row, status), group in groupby(version.written, lambda path: (path[:1], version.status(path))):
        cells = {path: version.cells[path] for path in group}
        yield LegalFigure(
            name=".".join([name, *row]),
            value=", ".join(_after_keys(path[1:], version.written[path] or "-") for path in cells),
            title=titles.name(name),
            full_title=titles.cell(name, row),
            value_text=cells_text(name, cells, titles, skipped_keys=1),
            unit=unit,
            ref=reference_of(name, version, titles),
            status=status,
            since=since,
        )


def _rejoin_figure(rejoin: RejoinBlock) -> LegalFigure:
    if rejoin.under_minutes is not None:
        gap = msg("Interruptions parted by less than {minutes} min are one", minutes=rejoin.under_minutes)
    else:
        gap = msg("Interruptions parted by {minutes} min or less are one", minutes=rejoin.up_to_minutes)
    causes = msg("whatever their causes") if rejoin.across_causes else msg("if they have the same cause")
    between = msg("the time between them counts") if rejoin.gap_counts else msg("the time between them does not count")
    text = joined([joined([gap, causes], ", "), between], "; ")
    title = title_of(rejoin.title) or msg("Rejoining of interruptions")
    return LegalFigure("rejoin", str(text), title, title, text, "", rejoin.ref, rejoin.status or "unverified")


def _formula_figure(
    name: str, title: Message, written: str, block: DefinitionBlock | ExclusionBlock, regulation: Regulation
) -> LegalFigure:
    text = written_formula_in_words(written, regulation)
    return LegalFigure(name, one_line(written), title, title, text, "", block.ref, block.status or "")


def _settings(law: ConfiguredRegulation, blocks: Mapping[str, InputBlock | SwitchBlock]) -> tuple[SettingValue, ...]:
    return tuple(_setting(law, name, block) for name, block in blocks.items() if name in law.regulation.names_read)


def _setting(law: ConfiguredRegulation, name: str, block: InputBlock | SwitchBlock) -> SettingValue:
    titles, cells = law.regulation.titles, law.settings.get(name, {})
    by, unit = (block.by or "", block.unit) if isinstance(block, InputBlock) else ("", "")
    texts = []
    for path, cell in cells.items():
        texts.append(joined([*(titles.choice(by, key) for key in path), _setting_text(name, cell, unit, titles)], ": "))
    default_text = None
    if block.default is not None:
        default = block.default if block.choices else cell_from(block.default)
        default_text = _setting_text(name, default, unit, titles)
    return SettingValue(
        name=name,
        title=titles.name(name),
        value=", ".join(_after_keys(path, _as_written(cell)) for path, cell in cells.items()) or None,
        default=block.default,
        value_text=joined(texts, "; ") or None,
        default_text=default_text,
        unit="" if unit == _YEAR else unit,
        ref=block.ref,
    )


def _setting_text(name: str, cell: Cell, unit: str, titles: RegulationTitles) -> Message:
    """A year has no separator of thousands, and a converted number may have decimals without end."""
    if isinstance(cell, Fraction) and unit == _YEAR:
        return joined([str(cell)])
    if isinstance(cell, Fraction) and (cell * 10**18).denominator != 1:
        return joined(["≈", round(as_decimal(cell), 4)])
    return titles.value(name, cell)


def _departure(switch: SettingValue) -> Departure:
    texts = switch.default_text or NO_TEXT, switch.value_text or NO_TEXT
    return Departure(switch.name, switch.default or "", switch.value or "", switch.title, *texts)


def _after_keys(path: CellPath, value: str) -> str:
    return f"{'.'.join(path)}: {value}" if path else value


def _as_written(cell: Cell) -> str:
    if cell is None:
        return "-"
    if isinstance(cell, Fraction):
        return f"{as_decimal(cell):f}"
    return str(cell).lower() if isinstance(cell, bool) else str(cell)
