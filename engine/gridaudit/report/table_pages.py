"""One page of a long table, filtered and sorted."""

import re
from dataclasses import dataclass

import polars as pl

from gridaudit.model.messages import Language
from gridaudit.report.result import Result

PAGE_ROWS = 50
_COMPARISON = re.compile(r"(<=|>=|<|>|=)?\s*(-?[0-9]+(?:[.,][0-9]+)?)")
_OPERATORS = {"<=": "le", ">=": "ge", "<": "lt", ">": "gt", "=": "eq", None: "eq"}


@dataclass(frozen=True)
class TableQuery:
    """Columns are given by position. The `text` is sought in one `column`, or else in all that hold text."""

    text: str = ""
    column: int | None = None
    sort: int | None = None
    descending: bool = False
    page: int = 1


@dataclass(frozen=True)
class TablePage:
    """The `rows` of page `number`, out of the `matching` ones."""

    rows: pl.DataFrame
    matching: int
    number: int
    pages: int


def titled_tables(result: Result, t: Language) -> dict[str, pl.DataFrame]:
    """The tables as the result's workbook has them, in the reader's words."""
    sheets = result._views.sheets
    return dict(sheets(t) if sheets else result.tables)


def table_page(table: pl.DataFrame, query: TableQuery) -> TablePage:
    """Empty cells sort last, and rows that tie keep their order.

    >>> table_page(pl.DataFrame({"hours": [3, 12, None, 7]}), TableQuery(">5", 0, sort=0)).rows["hours"].to_list()
    [7, 12]
    """
    columns = dict(enumerate(table.iter_columns()))
    kept = pl.int_range(table.height, eager=True)
    if text := query.text.strip():
        searched = (
            [columns[query.column]] if query.column in columns else [c for c in table if not c.dtype.is_numeric()]
        )
        kept = kept.filter(pl.select(pl.any_horizontal(False, *(_holds(c, text) for c in searched))).to_series())
    pages = max(1, -(-len(kept) // PAGE_ROWS))
    number = min(max(query.page, 1), pages)
    order = pl.LazyFrame({"at": kept})
    if query.sort in columns:  # a lazy sort orders only as many rows as the page needs
        order = order.with_columns(key=columns[query.sort].gather(kept))
        order = order.sort("key", "at", descending=[query.descending, False], nulls_last=True)
    shown = order.slice((number - 1) * PAGE_ROWS, PAGE_ROWS).collect()["at"]
    return TablePage(table[shown], len(kept), number, pages)


def rows_about(table: pl.DataFrame, heading: str, name: str) -> pl.DataFrame:
    """The rows that have the name under that heading. There are none if the table has no such column."""
    return table.filter(pl.col(heading).cast(pl.String) == name) if heading in table else table.clear()


def contains(cells: pl.Series, text: str) -> pl.Series:
    """Which cells hold the text, in any letter case."""
    return cells.cast(pl.String).str.contains(f"(?i){pl.escape_regex(text)}").fill_null(False)


def _holds(cells: pl.Series, text: str) -> pl.Series:
    """A column of numbers takes a comparison, with either decimal mark."""
    if cells.dtype.is_numeric() and (found := _COMPARISON.fullmatch(text)):
        numbers = cells.cast(pl.Float64).fill_nan(None)
        compared: pl.Series = getattr(numbers, _OPERATORS[found[1]])(float(found[2].replace(",", ".")))
        return compared.fill_null(False)
    return contains(cells, text)
