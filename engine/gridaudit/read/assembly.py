"""A table from all that a scenario says of it: its parts are matched, joined, filtered, typed and stacked.

Keys and filters are compared as text, before anything is typed. Each file is typed on its own, by its own decimal
mark and order of dates, so a bad cell is named where it was written, also when that is in a joined table.
"""

from collections.abc import Callable, Collection
from dataclasses import replace

import polars as pl

from gridaudit.model.periods import Period
from gridaudit.model.scenario import JoinSource
from gridaudit.model.table import Table
from gridaudit.read.documents import KeyPath
from gridaudit.read.filters import filtered
from gridaudit.read.headers import header_positions, match_columns
from gridaudit.read.join_columns import (
    check_joined_columns,
    joined_request,
    requiring,
    side_request,
    with_headers,
    with_split_times,
)
from gridaudit.read.joins import rows_at, unreferenced_notes, with_join, with_joined_columns
from gridaudit.read.parts import check_parts, for_each, stacked, typed_part
from gridaudit.read.request import CellGrid, TableRequest
from gridaudit.read.source_rows import SourceRows
from gridaudit.read.tables import MatchedPart, data_part, find_columns, with_unique_keys
from gridaudit.read.wide_months import one_row_a_month, with_month_columns, without_long_columns

NamedGrid = tuple[str, CellGrid]
GridReader = Callable[[KeyPath, TableRequest], list[NamedGrid]]
"""Gives the cells of each part, with its file's name, for the source that stands under some keys of the scenario."""


def read_table(request: TableRequest, read_grids: GridReader, period: Period | None = None) -> Table:
    """Trouble with a whole file raises InputError. Trouble with rows is left in the table's errors.

    `period` gives the year of a month's column that has none.
    """
    is_wide = bool(request.source.months)

    def for_header(narrow: TableRequest, grid: CellGrid) -> TableRequest:
        return with_month_columns(narrow, request, grid.header, period) if narrow.source.months else narrow

    table_request = without_long_columns(request) if is_wide else request
    rows = _source_rows(table_request, (request.spec.name,), (), read_grids, for_header)
    if rows.joins:
        check_joined_columns(rows, table_request)
    table = _typed(rows, rows.kept, table_request)
    return with_unique_keys(one_row_a_month(table) if is_wide else table, request.spec.key)


def _source_rows(
    request: TableRequest,
    keys: KeyPath,
    taken: Collection[str],
    read_grids: GridReader,
    for_header: Callable[[TableRequest, CellGrid], TableRequest],
) -> SourceRows:
    """The rows of one source with those of its joins, filtered. The columns `taken` come from another source."""
    source = request.source
    key_headers = list(
        source.by.values() if isinstance(source, JoinSource) else source.join[0].by if source.join else ()
    )
    if key_headers:
        grids = read_grids(keys, with_headers(requiring(request, ()), key_headers, required=True))
        own = side_request(request, [grid.header for _, grid in grids], taken)
    else:
        grids, own = read_grids(keys, request), request

    def matched(named: NamedGrid) -> MatchedPart:
        file, grid = named
        return _matched_part(grid, for_header(replace(own, file=file, sheet=grid.sheet), grid), request, key_headers)

    rows = SourceRows.of(for_each(matched, grids))
    check_parts(rows.parts)
    for index, join in enumerate(source.join):
        given = {*taken, *(name for part in rows.all_parts() for name in part.found)}
        other = _source_rows(joined_request(request, join), (*keys, "join", index), given, read_grids, for_header)
        rows = with_join(rows, other, join)
    return filtered(with_split_times(rows, request) if rows.joins else rows, request)


def _matched_part(grid: CellGrid, own: TableRequest, whole: TableRequest, key_headers: list[str]) -> MatchedPart:
    """The part's columns and its rows of data. Those that are joined or filtered by count as used."""
    found = find_columns(grid, own)
    if not key_headers and not whole.source.where:
        return data_part(grid, found, own)
    also_named, _ = match_columns(grid.header, whole)
    marked = with_headers(with_headers(own, list(whole.source.where), required=False), key_headers, required=True)
    positions = {
        f"_{header}": (at[0],)
        for header in (*key_headers, *whole.source.where)
        if (at := header_positions(header, grid.header) or also_named.get(header))
    }
    part = data_part(grid, found | positions, marked)
    found = {name: at for name, at in part.found.items() if name not in positions}
    return replace(part, found=found, request=own, also_named=also_named)


def _typed(rows: SourceRows, wanted: pl.Series, request: TableRequest) -> Table:
    """The `wanted` rows as a table. Of a joined table, only the rows that those refer to are typed."""
    others = []
    for join, source in zip(rows.joins, request.source.join, strict=True):
        position = join.position.filter(wanted)
        used = rows_at(position, len(join.rows.kept))
        other = _typed(join.rows, used, joined_request(request, source))
        among_used = used.cum_sum().gather(position) - 1
        others.append((join, other, other.frame[among_used]))
    parts = [part if kept.all() else part.only(kept) for part, kept in rows.by_part(wanted)]
    if rows.joins or isinstance(request.source, JoinSource):
        parts = [_with_own_values(part, request, rows.joined_names) for part in parts]
    for _, other, taken in others:
        if "start" in taken and any(part.request.columns[name].kind == "time" for part in parts for name in part.found):
            # An end in the hour that a clock change repeats is told by its start.
            with_start = SourceRows.of(parts).with_column(other.origin.parts[0].headers["start"], taken["start"])
            parts = [part.naming("start", last_columns=1) for part in with_start.parts]
    table = stacked(for_each(lambda part: typed_part(part, rows.parts), parts), parts, rows.origin)
    table = replace(table, notes=(*table.notes, *rows.notes))
    for join, other, taken in others:
        table = with_joined_columns(table, join, wanted, other, taken)
        table = replace(table, notes=(*table.notes, *unreferenced_notes(rows, join, request)))
    return table


def _with_own_values(part: MatchedPart, request: TableRequest, joined_names: set[str]) -> MatchedPart:
    """The part with the `values` that are for it. Only the table itself makes up a column that no side has."""
    is_joined = isinstance(request.source, JoinSource)
    elsewhere = request.columns.keys() - part.found.keys() if is_joined else joined_names
    values = {name: mapping for name, mapping in request.source.values.items() if name not in elsewhere}
    return replace(part, request=part.request.with_source(values=values | part.request.source.values))
