"""A table's `where`: which of its rows are wanted. The others are never typed, so their faults stop nothing."""

from dataclasses import replace

import polars as pl

from gridaudit.model.errors import did_you_mean
from gridaudit.model.messages import joined, msg
from gridaudit.model.scenario import RowFilter
from gridaudit.read.coded_values import code_reader, map_distinct, value_mapper
from gridaudit.read.request import TableRequest
from gridaudit.read.source_rows import SourceRows

_MOST_VALUES = 10


def filtered(rows: SourceRows, request: TableRequest) -> SourceRows:
    """The rows with those that fail a condition left out, and a note of them. A filter may not leave none."""
    for name, wanted in request.source.where.items():
        cells = rows.required_text(name)
        passes = meets(cells, wanted, request)
        if rows.own_text(name) is None:  # a row that found no joined row stays, to be named as an error
            for join in rows.joins:
                passes |= join.position.is_null() & cells.is_null()
        if rows.kept.any() and not (rows.kept & passes).any():
            message = msg("where: no row is left by the condition on {column}", column=name)
            remedy = did_you_mean(" ".join(wanted.among), cells.filter(rows.kept).drop_nulls().unique().head(1000))
            raise rows.parts[0].request.refusal(message, remedy, code="filter_leaves_nothing")
        values = cells.filter(rows.kept & ~passes).unique(maintain_order=True).head(_MOST_VALUES)
        shown = joined([msg("(empty)") if value is None else value for value in values], ", ")
        undecided = rows.keys.filter(rows.kept & ~passes & cells.is_null()) if wanted.among else rows.keys.clear()
        rows = without(rows, ~passes, joined([name, shown], ": "))
        rows = replace(rows, notes=(*rows.notes, *rows.origin.notes("filtered_empty", undecided, joined([name]))))
    return rows


def without(rows: SourceRows, unwanted: pl.Series, reason: str) -> SourceRows:
    if not (dropped := rows.kept & unwanted).any():
        return rows
    notes = rows.origin.notes("filtered", rows.keys.filter(dropped), joined([reason]))
    return replace(rows, kept=rows.kept & ~unwanted, notes=(*rows.notes, *notes))


def meets(cells: pl.Series, wanted: RowFilter, request: TableRequest) -> pl.Series:
    """Which cells are wanted. In a column of ours, a cell is also compared as the code that it stands for."""
    listed = value_mapper(dict.fromkeys(wanted.among or wanted.not_among), coded=True)
    mapped = value_mapper(request.source.values.get(cells.name, {}), coded=True)
    code_of = code_reader(request.columns[cells.name].choices if cells.name in request.columns else ())

    def is_listed(cell: str) -> bool:
        meaning = mapped(cell) or cell
        return any(listed(text) is None for text in (cell, meaning, code_of(meaning) or cell))

    found = map_distinct(cells, is_listed, pl.Boolean()).fill_null("" in (wanted.among or wanted.not_among))
    return found if wanted.among else ~found
