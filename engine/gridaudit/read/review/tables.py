"""The fields of one table: its files, the header for each of our columns, and what each of its codes stands for."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import polars as pl

from gridaudit.model.claim_table import CLAIM_STATUSES
from gridaudit.model.columns import Column
from gridaudit.model.messages import Message, joined, msg
from gridaudit.model.scenario import TABLES
from gridaudit.model.titles import CAUSES, VOLTAGES
from gridaudit.read.coded_values import code_reader, value_mapper
from gridaudit.read.documents import KeyPath
from gridaudit.read.draft.contents import ExportColumn
from gridaudit.read.draft.tables import like
from gridaudit.read.filters import meets
from gridaudit.read.headers import header_positions, match_columns
from gridaudit.read.patterns import matches
from gridaudit.read.review.form import FieldGroup, SettingField, TableForm
from gridaudit.read.review.sources import SourceCells, read_cells, source_files
from gridaudit.read.scenario import Scenario

ChoiceTitles = Mapping[str, Mapping[str, Message]]

YES_OR_NO = {"true": msg("yes"), "false": msg("no")}
_CHOICES = {"cause": CAUSES, "voltage": VOLTAGES, "status": CLAIM_STATUSES}
_DATE_ORDERS = {"day-first": msg("Day first"), "month-first": msg("Month first"), "year-first": msg("Year first")}
_DECIMAL_MARKS = {"point": msg("A point, as in 1.5"), "comma": msg("A comma, as in 1,5")}
_MOST_CODES = 100


def table_form(
    scenario: Scenario, name: str, attributes: Sequence[Column], choice_titles: ChoiceTitles, files: Sequence[str]
) -> TableForm:
    """`attributes` are the regulations' columns, and `files` are those that the table could be given."""
    title = TABLES[name].title
    sources = tuple(read_cells(each, scenario.folder) for each in source_files(scenario, name, attributes))
    if not sources:
        return TableForm(name, title, (), (FieldGroup(msg("Files"), (_files_field((name,), (), files),)),))
    columns = {header: column for source in reversed(sources) for header, column in source.export.columns.items()}
    columns = {header: columns[header] for source in sources for header in source.export.columns}
    fields = list(_column_fields(scenario, sources, columns)) if columns else []
    groups = [FieldGroup(msg("Columns"), tuple(each for _, each in fields if each.holds or each.is_open))]
    for ours, each in fields:
        if each.holds and each.holds[0] in columns and ours.kind in ("code", "boolean"):
            titles = choice_titles.get(ours.name) or _CHOICES.get(ours.name, {})
            groups.append(_codes(sources, ours, columns[each.holds[0]], titles))
    unused = tuple(each for _, each in fields if not each.holds and not each.is_open)
    groups.append(FieldGroup(msg("Other columns that can be read"), unused, is_advanced=True))
    for source in sources:
        heading = msg("Files and formats") if source is sources[0] else msg("Files and formats of the joined table")
        reading = tuple(_reading_fields(scenario, source, files, columns))
        groups.append(FieldGroup(heading, reading, is_advanced=not source.problems))
    problems = tuple(dict.fromkeys(problem for source in sources for problem in source.problems))
    return TableForm(name, title, sources, tuple(group for group in groups if group.fields), problems)


def is_left_empty(scenario: Scenario, keys: KeyPath) -> bool:
    """Whether the scenario has the key with no value, which is how a draft leaves what it could not guess."""
    try:
        return scenario.document.value(*keys) is None
    except (KeyError, TypeError):
        return False


def as_they_are(texts: Sequence[str]) -> dict[str, Message]:
    return {text: joined([text]) for text in texts}


def _column_fields(
    scenario: Scenario, sources: Sequence[SourceCells], columns: Mapping[str, ExportColumn]
) -> Iterator[tuple[Column, SettingField]]:
    request, headers = sources[0].files.request, list(columns)
    owners = {name: source.files for source in reversed(sources) for name in source.files.request.source.columns}
    mapped = {name: files.request.source.columns[name] for name, files in owners.items()}
    request = request.with_source(columns=mapped)
    found, _ = match_columns(headers, request)
    for ours in request.columns.values():
        if request.source.months and ours.name in ("month", "energy_kwh"):
            continue
        keys = (*owners.get(ours.name, sources[0].files).keys, "columns", ours.name)
        holds = tuple(headers[at] for at in found.get(ours.name, ())) or mapped.get(ours.name, ())
        is_lacking = ours.required and not holds and ours.name not in request.source.values
        yield (
            ours,
            SettingField(
                keys,
                ours.title or joined([ours.name]),
                "pair" if ours.kind == "time" or len(holds) > 1 else "one",
                holds,
                as_they_are([*headers, *holds]),
                like(columns[holds[0]].examples) if holds and holds[0] in columns else joined(()),
                when_empty=[],
                is_open=is_lacking or is_left_empty(scenario, keys) or not set(holds) <= set(headers),
            ),
        )


def _codes(
    sources: Sequence[SourceCells], ours: Column, column: ExportColumn, titles: Mapping[str, Message]
) -> FieldGroup:
    """A field for each distinct cell. If there are too many, those that have no meaning come first."""
    owner = next((each.files for each in sources if ours.name in each.files.request.source.values), sources[0].files)
    choices = {code: titles.get(code, joined([code])) for code in ours.choices} or YES_OR_NO
    mapped, code_of = value_mapper(owner.request.source.values.get(ours.name, {}), True), code_reader(list(choices))
    cells = _in_kept_rows(sources, column)
    cells = cells.fill_null("") if ours.required else cells.drop_nulls()
    cells = cells if ours.required else cells.filter(cells.is_in(column.values.implode()))
    fields = []
    for cell, rows in cells.alias("cell").value_counts(name="rows").sort("cell").head(50 * _MOST_CODES).iter_rows():
        meaning = code_of(mapped(cell) or "")
        fields.append(
            SettingField(
                (*owner.keys, "values", ours.name, cell),
                joined([cell]) if cell else msg("(empty)"),
                "one",
                (meaning,) if meaning else (),
                choices,
                msg("{n} row", "{n} rows", n=rows),
                is_open=meaning is None and (ours.required or mapped(cell) is not None),
            )
        )
    fields.sort(key=lambda each: not each.is_open)
    return FieldGroup(msg("Codes in {header}", header=column.header), tuple(fields[:_MOST_CODES]))


def _in_kept_rows(sources: Sequence[SourceCells], column: ExportColumn) -> pl.Series:
    """The column's cells, less those of the rows that `where` leaves out by another column of the same files."""
    source = next(each for each in sources if column in each.export.columns.values())
    columns, kept = source.export.columns, pl.repeat(True, len(column.cells), eager=True)
    for header, rows in (sources[0].files.request.source.where | source.files.request.source.where).items():
        for at in header_positions(header, list(columns))[:1]:
            kept &= meets(list(columns.values())[at].cells, rows, source.files.request)
    return column.cells.filter(kept)


def _reading_fields(
    scenario: Scenario, cells: SourceCells, files: Sequence[str], columns: Mapping[str, ExportColumn]
) -> Iterator[SettingField]:
    keys, source = cells.files.keys, cells.files.request.source
    if source.rows is not None:
        return
    if source.files:
        yield _files_field(keys, cells.file_names, files)
    if len(cells.sheet_names) > 1:
        yield SettingField((*keys, "sheet"), msg("Sheets"), "many", cells.sheets_read, as_they_are(cells.sheet_names))
    if keys == ("readings",):
        yield SettingField(
            (*keys, "months"),
            msg("Columns that hold each month's energy"),
            "many",
            tuple(header for header in columns if any(matches(pattern, header) for pattern in source.months)),
            as_they_are(list(columns)),
        )
    for header, kept in source.where.items():
        positions = header_positions(header, list(columns))
        values = list(columns.values())[positions[0]].values.head(_MOST_CODES).to_list() if positions else []
        title = msg("Rows to keep, by {header}") if kept.among else msg("Rows to leave out, by {header}")
        holds = tuple(filter(None, kept.among or kept.not_among))
        where = (*keys, "where", header) if kept.among else (*keys, "where", header, "not")
        yield SettingField(where, title.given(header=header), "many", holds, as_they_are([*holds, *values]))
    for key, title, choices in (
        ("dates", msg("Order of dates like 03/02/2024"), _DATE_ORDERS),
        ("decimal", msg("Decimal mark"), _DECIMAL_MARKS),
    ):
        written = getattr(source, key)
        plain = SettingField((*keys, key), title, "one", (written,) if written else (), choices)
        yield replace(plain, is_open=is_left_empty(scenario, plain.keys))


def _files_field(keys: KeyPath, holds: tuple[str, ...], files: Sequence[str]) -> SettingField:
    return SettingField((*keys, "file"), msg("Files"), "many", holds, as_they_are([*holds, *files]))
