"""The settings of one table of a draft, and the doubts about them."""

from collections.abc import Sequence
from pathlib import Path

from gridaudit.model.columns import Column, TableSpec
from gridaudit.model.messages import Message, joined, listed, msg
from gridaudit.model.scenario import TABLES
from gridaudit.read.draft.codes import draft_values
from gridaudit.read.draft.columns import unused
from gridaudit.read.draft.contents import ExportColumn, draft_words
from gridaudit.read.draft.exports import Export, common_pattern
from gridaudit.read.draft.model import Draft, DraftColumn, DraftTable, SettingKeys
from gridaudit.read.draft.roles import TableGuess
from gridaudit.read.units import header_units
from gridaudit.read.vocabulary import blank_words
from gridaudit.read.wide_months import ANY_YEAR, months_in

_DATES = ("since", "until", "previous_point", "moved_on")
_MOST_COMPANIES = 50
# A log needs one column of each of these groups.
_NEEDED = (
    ("start",),
    ("end", "duration_min", "customer_minutes"),
    ("cause",),
    ("point", "feeder", "customer", "device"),
)


def draft_table(
    draft: Draft, spec: TableSpec, table: TableGuess, attributes: Sequence[Column], folder: Path, countries: list[str]
) -> None:
    name = spec.name
    ours = {column.name: column for column in (*spec.columns, *attributes)}
    _put_source(draft, (name,), table.export, folder)
    if table.joined and table.key:
        _put_source(draft, (name, "join"), table.joined, folder)
        if table.joined.paths == table.export.paths:
            del draft.settings[name]["join"]["file"]
        own, theirs = (column.header for column in table.key)
        draft.put((name, "join", "by"), own if own == theirs else {own: theirs})
    if table.months:
        _put_months(draft, table)
    if name == "interruptions":
        _put_filters(draft, table)
    for column in (column for column in ours.values() if column.name in table.columns):
        _put_column(draft, name, table, column)
    for export in table.exports if not table.months else ():  # what the reader would take, though the draft does not
        for rejected in export.recognised(spec, attributes).keys() - table.columns.keys():
            draft.put((name, "columns", rejected), [])
    if dates := [f"{each}: {table.columns[each].column.header}" for each in _DATES if each in table.columns]:
        question = msg("that these are the days of joining, leaving and moving: {columns}", columns=dates)
        draft.ask((name, "columns"), "inventory_dates", question, stops=True)
    if name == "interruptions":
        _ask_for_lacking(draft, table)
    for column in (column for column in ours.values() if column.name in table.columns):
        if column.kind in ("code", "boolean"):
            draft_values(draft, name, column, table.columns[column.name].column, countries)
    for keys, export in zip([(name,), (name, "join")], table.exports, strict=False):
        draft.tables.append(described(keys, export, table))


def described(keys: SettingKeys, export: Export, table: TableGuess | None = None) -> DraftTable:
    def taken_for(column: ExportColumn) -> tuple[str, ...]:
        names = [name for name, guess in table.columns.items() if column in guess.columns] if table else []
        names += ["months"] if table and column.header in table.months else []
        return (*names, "by") if table and column in (table.key or ()) else tuple(names)

    columns = [DraftColumn(header, column.examples, taken_for(column)) for header, column in export.columns.items()]
    parts = tuple((part.path.name, part.grid.sheet) for part in export.parts)
    return DraftTable(keys, parts, export.rows, tuple(columns))


def like(examples: Sequence[str]) -> Message:
    return msg("like {cells}", cells=" | ".join(examples)) if examples else msg("empty", context="a column")


def _put_source(draft: Draft, keys: SettingKeys, export: Export, folder: Path) -> None:
    files = msg("{n} file", "{n} files", n=len(export.paths))
    draft.put(
        (*keys, "file"), export.file_setting(folder), joined([files, msg("{n} row", "{n} rows", n=export.rows)], ", ")
    )
    if sheet := export.sheet_setting():
        draft.put((*keys, "sheet"), sheet)


def _put_months(draft: Draft, table: TableGuess) -> None:
    """A pattern, if it takes the same columns. Months that nothing calls energy might be amounts or demands."""
    headers = list(table.export.columns)
    pattern = common_pattern(table.months)
    pattern = f"{pattern.partition('*')[0]}*"
    taken = [header for header, _ in months_in(headers, (pattern,), ANY_YEAR)]
    draft.put(("readings", "months"), pattern if taken == table.months else table.months)
    if not all(header_units(header, "kWh") for header in table.months):
        question = msg("that these columns are each month's energy in kWh: {columns}", columns=table.months)
        draft.ask(("readings", "months"), "months_are_energy", question, stops=True)


def _put_column(draft: Draft, name: str, table: TableGuess, ours: Column) -> None:
    keys, guess = (name, "columns", ours.name), table.columns[ours.name]
    headers, cells = [column.header for column in guess.columns], like(guess.column.examples)
    export = next(export for export in table.exports if guess.column in export.columns.values())
    if guess.is_sure and not export.in_every_part(guess.column.header) and ours.name in export.recognised(TABLES[name]):
        return  # the reader finds it in the parts that have it
    draft.put(keys, headers[0] if len(headers) == 1 else headers, cells)
    choices = tuple(header for export in table.exports for header in export.columns)
    is_tariff = ours.name == "voltage"  # whose codes confirm it, or raise a doubt of their own
    if ours.empty_means_all and not guess.column.has_word(draft_words()["interrupted"]):
        question = msg("if this is not how many were interrupted, write [] for it")
        draft.ask(keys, "count_or_served", question, choices, stops=True)
    elif ours.name == "duration_min" and guess.column.content == "number" and not header_units(headers[0], "min"):
        draft.ask(keys, "duration_unit", msg("that this is the duration, in minutes"), choices, stops=True)
    elif not guess.is_sure and not is_tariff and ours.name not in _DATES:
        draft.ask(keys, "guessed_column", msg("a guess"), choices, stops=True)


def _put_filters(draft: Draft, log: TableGuess) -> None:
    """Leave out the rows that say that an element had no event, and ask which company's rows are wanted."""
    start, event = (log.columns[name].column if name in log.columns else None for name in ("start", "event"))
    if start and event and not log.joined:
        without = event.cells.filter(start.cells.is_null()).drop_nulls().unique()
        if len(without) == 1 and without[0] in blank_words(bare=True):
            draft.put(("interruptions", "where", event.header), {"not": [without[0]]}, msg("rows that have no event"))
    for column in (column for export in log.exports for column in unused(export, log.columns)):
        if column.has_word(draft_words()["companies"]) and 1 < len(column.values) <= _MOST_COMPANIES:
            keys = ("interruptions", "where", column.header)
            draft.put(keys, [*column.values, *([""] if column.cells.has_nulls() else [])])
            draft.ask(keys, "several_companies", msg("keep only those to audit"), tuple(column.values), stops=True)
            break


def _ask_for_lacking(draft: Draft, log: TableGuess) -> None:
    free = [column for export in log.exports for column in unused(export, log.columns)]
    for names in _NEEDED:
        if not log.columns.keys() & set(names):
            keys = ("interruptions", "columns", names[0])
            draft.put(keys, None)
            question = msg("the header of {columns}", columns=listed(names, either=True))
            draft.ask(keys, "missing_column", question, tuple(column.header for column in free), stops=False)
    if "feeder" in log.columns and not log.columns.keys() & {"point", "customer", "device", "customers", "kva"}:
        keys = ("interruptions", "columns", "customers")
        draft.put(keys, [])
        question = msg("without a point, a device or a count, each row interrupts its whole feeder")
        draft.ask(keys, "whole_feeders", question, tuple(c.header for c in free if c.holds_counts), stops=True)
