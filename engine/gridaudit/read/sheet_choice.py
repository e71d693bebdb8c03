"""Which sheets of a workbook hold a table. One that may hold more of it is never passed over without a word."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from gridaudit.model.errors import did_you_mean
from gridaudit.model.messages import Option, msg
from gridaudit.model.table import Note
from gridaudit.read.dates import read_date
from gridaudit.read.header_row import HeaderFit, best_header
from gridaudit.read.headers import Row, match_columns
from gridaudit.read.patterns import is_pattern, matches
from gridaudit.read.request import TableRequest, quoted
from gridaudit.read.vocabulary import fold, squeeze, vocabulary


class _SheetHead(NamedTuple):
    """A sheet's best header, the columns of ours that it names, and the first rows below it."""

    fit: HeaderFit
    header: Row
    columns: frozenset[str]
    rows: Sequence[Row]


def choose_sheets(
    names: list[str], first_rows_of: Callable[[str], Sequence[Row]], request: TableRequest
) -> tuple[list[str], list[Note]]:
    """The sheets that `sheet` names, or else the one that has the table's columns, and notes on the choice."""

    @cache
    def head(name: str) -> _SheetHead:
        rows = first_rows_of(name)
        index, fit = best_header(rows, request)
        header = rows[index] if rows else ()
        below = [row for row in rows[index + 1 :] if any(row)]
        return _SheetHead(fit, header, frozenset(match_columns(header, request)[0]), below)

    joins = [sheet for join in request.source.join if join.is_in_same_files for sheet in join.sheets]
    free = [name for name in names if not any(_sheets_named(sheet, [name]) for sheet in joins)] or names
    if request.source.sheets:
        chosen = _given_sheets(names, free, request)
        chosen = [name for name in chosen if len(chosen) == 1 or head(name).fit.filled] or chosen[:1]
        unread = [name for name in free if name not in chosen and _has_same_header(head(name), head(chosen[0]))]
        return chosen, [request.note("unread_sheets", len(unread), ", ".join(unread))] if unread else []
    if len(free) == 1:
        return free, []
    name = _only_sheet(free, head, request)
    return [name], [replace(request, sheet=name).note("guessed_sheet", 1, name)]


def _sheets_named(written: str, names: list[str]) -> list[str]:
    same = [name for name in names if name == written] or [name for name in names if fold(name) == fold(written)]
    return same[:1] or [name for name in names if is_pattern(written) and matches(written, name)]


def _given_sheets(names: list[str], free: list[str], request: TableRequest) -> list[str]:
    """A pattern does not take the sheets that are joined to the table."""
    chosen: list[str] = []
    for written in request.source.sheets:
        found = _sheets_named(written, free if is_pattern(written) else names)
        if not found:
            message = msg("there is no sheet {sheet}", sheet=written)
            raise request.refusal(message, did_you_mean(written, names), code="no_such_sheet")
        if twice := [name for name in found if name in chosen]:
            message = msg("the sheet {sheet} is given twice for one table", sheet=twice[0])
            raise request.refusal(message, msg("Keep one of them."), code="part_given_twice")
        chosen += found
    return chosen


def _only_sheet(names: list[str], head: Callable[[str], _SheetHead], request: TableRequest) -> str:
    """The one sheet that has the required columns, or among several the one that is named after the table."""
    candidates = [name for name in names if head(name).fit.complete] or [
        name for name in names if head(name).fit.filled
    ]
    if not candidates:
        raise request.refusal(msg("the workbook is empty"), code="empty_file")
    titled = [name for name in candidates if _table_titled(name) == request.spec.name]
    if len(candidates) == 1 or len(titled) == 1:
        chosen = (titled or candidates)[0]
        others = [name for name in names if name != chosen and _table_titled(name) in (None, request.spec.name)]
        rivals = [name for name in others if _may_continue(head(name), head(chosen))]
        if not rivals:
            return chosen
        candidates = [chosen, *rivals]
    best = max(candidates, key=lambda name: head(name).fit)
    message = msg("the {table} could be on any of the sheets {sheets}", table=request.spec.name, sheets=candidates)
    remedy = msg(
        "Say which: {setting}, or for init, {option}. If it goes on from one to the next, write {every}.",
        setting=request.setting(f"sheet: {quoted(best)}"),
        option=Option("--sheet", "sheet="),
        every=f"sheet: [{', '.join(map(quoted, candidates))}]",
    )
    raise request.refusal(message, remedy, code="ambiguous_sheet")


def _table_titled(sheet: str) -> str | None:
    """The table after which a sheet is named, if any."""
    titles = vocabulary()["tables"]
    return next((table for table in titles if squeeze(sheet) in map(squeeze, (table, *titles[table]))), None)


def _has_same_header(other: _SheetHead, chosen: _SheetHead) -> bool:
    """Whether a sheet has rows under most of the headers of another."""
    ours, theirs = ({squeeze(cell) for cell in each.header} - {""} for each in (chosen, other))
    return bool(other.rows) and other.fit.known > 0 and len(ours & theirs) > max(1, 0.7 * len(ours), 0.5 * len(theirs))


def _may_continue(other: _SheetHead, chosen: _SheetHead) -> bool:
    """Whether a sheet has rows under a header like that of another, or rows like that one's under no header."""
    are_logs = {"start", "cause"} <= chosen.columns & other.columns
    if other.rows and (are_logs or _has_same_header(other, chosen)):
        return True
    if other.fit.known or not chosen.rows or other.fit.filled * 2 <= chosen.fit.filled:
        return False
    return bool(_dated_cells(other.header)) and _dated_cells(other.header) <= _dated_cells(chosen.rows[0])


def _dated_cells(row: Row) -> set[int]:
    return {position for position, cell in enumerate(row) if len(cell) >= 8 and read_date(cell.split()[0])}
