"""Which columns each side of a join gives. A table's own win, and the joined ones give the rest in turn."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from gridaudit.model.columns import Column
from gridaudit.model.errors import InputError
from gridaudit.model.scenario import JoinSource
from gridaudit.read.headers import Row, header_positions, match_columns, missing_columns
from gridaudit.read.request import TableRequest
from gridaudit.read.source_rows import SourceRows

_OF_THE_FILES = ("file", "dates", "decimal", "separator", "encoding")


def joined_request(request: TableRequest, join: JoinSource) -> TableRequest:
    """The request for a joined table. It has the table's `columns` and `values`, and in the same files its habits."""
    outer = request.source
    habits = {key: getattr(join, key) or getattr(outer, key) for key in _OF_THE_FILES if join.is_in_same_files}
    request = replace(request, source=join, timezone=join.timezone or request.timezone)
    return request.with_source(columns=outer.columns | join.columns, values=outer.values | join.values, **habits)


def requiring(request: TableRequest, names: Collection[str]) -> TableRequest:
    """The request with no column required but those of the names."""
    columns = [replace(column, required=column.required and column.name in names) for column in request.spec.columns]
    return replace(request, spec=replace(request.spec, columns=tuple(columns), one_of=()))


def with_headers(request: TableRequest, headers: Sequence[str], required: bool) -> TableRequest:
    """The request with a column for each header that is joined or filtered by, so that it helps to find the rows."""
    mapping = {f"_{header}": (header,) for header in headers}
    columns = [Column(name, "text", "", required=required) for name in mapping]
    spec = replace(request.spec, columns=(*request.spec.columns, *columns))
    return replace(request, spec=spec).with_source(columns=request.source.columns | mapping)


def side_request(request: TableRequest, headers: Sequence[Row], taken: Collection[str]) -> TableRequest:
    """The request for the columns that the parts with these headers give, of those that are not `taken`."""
    source = request.source
    reserved = {*taken, *(name for join in source.join for name in join.columns)}
    for alternatives in request.spec.one_of:  # an end in a joined table must not override the row's own duration
        if set(alternatives) & set(taken):
            reserved |= set(alternatives) - source.columns.keys()
    mapping = {
        name: theirs if any(all(header_positions(one, header) for one in theirs) for header in headers) else ()
        for name, theirs in source.columns.items()
    }
    request = request.with_source(columns=mapping | dict.fromkeys(reserved, ()), values={})
    return requiring(request, {name for header in headers for name in match_columns(header, request)[0]})


def with_split_times(rows: SourceRows, request: TableRequest) -> SourceRows:
    """The rows with each time whose date is on one side of a join and whose clock is on the other."""
    for name, theirs in request.source.columns.items():
        if len(theirs) != 2 or any(name in part.found for part in rows.all_parts()):
            continue
        dates, clocks = (rows.text(header) for header in theirs)
        if dates is not None and clocks is not None:
            rows = rows.with_column(theirs[0], dates).with_column(theirs[1], clocks)
            rows = replace(rows, parts=tuple(part.naming(name, last_columns=2) for part in rows.parts))
    return rows


def check_joined_columns(rows: SourceRows, request: TableRequest) -> None:
    """Refuse a table that lacks a column, on both sides of its joins, that it needs or that the scenario names."""
    first = rows.parts[0]
    header = list(dict.fromkeys(cell for part in rows.all_parts() for cell in part.grid.header))
    found = {name: positions for part in rows.all_parts() for name, positions in part.found.items()}
    named = {name: theirs for join in request.source.join for name, theirs in join.columns.items()}
    request = replace(request, file=first.request.file, sheet=first.request.sheet)
    request = request.with_source(columns=request.source.columns | named)
    _, problems = match_columns(header, request)
    problems = [problem for problem in problems if problem.code == "missing_mapped_column"]
    if problems := problems + missing_columns(header, found, request):
        raise InputError(*problems)
