"""Rows that add up others. Taken for a point, one would double the network; but a firm may be called Total."""

import polars as pl

from gridaudit.model.table import ROW
from gridaudit.read.cells import NUMERIC
from gridaudit.read.headers import ColumnPositions
from gridaudit.read.numbers import with_mark
from gridaudit.read.request import CellGrid, TableRequest
from gridaudit.read.vocabulary import vocabulary

_FIGURE = r"^[-+$€]?[\d.,:' ]+%?$|^-+$|^#[A-Z/0]+[!?]?$"
_WORDING = r"^[\d.,]+ \p{L}+$|:$"
_HAS_DATE = r"\d[/.-]\w+[/.-]\d|\d{5}"
_SUBTOTAL = r"(?i)^sub ?total\s*:?$"
_LAST_ROWS = 3


def totals_rows(grid: CellGrid, found: ColumnPositions, request: TableRequest) -> list[int]:
    """The numbers of the rows that are totals. A table that has every required cell is searched only at its end."""
    cells = grid.cells
    required = [str(positions[0]) for name, positions in found.items() if request.columns[name].required]
    complete = pl.all_horizontal(pl.col(required).is_not_null()) if len(required) > 1 else pl.lit(False)
    suspects = cells.tail(_LAST_ROWS)
    if len(required) < 2 or any(cells[name].has_nulls() for name in required):
        suspects = cells.filter(~complete | (pl.col(ROW) >= suspects[ROW][0]))
    words = "|".join(vocabulary()["totals"])
    texts = [pl.col(name) for name in cells.columns if name != ROW]
    labelled = suspects.filter(
        pl.any_horizontal(text.str.contains(rf"(?i)^({words})([\s:=]|$)|\stotal$") for text in texts)
    )
    totals = set(_unlabelled_totals(cells, suspects, labelled[ROW].to_list(), found, request))
    if labelled.is_empty():
        return sorted(totals)
    label = pl.coalesce(pl.when(~text.str.contains(_FIGURE)).then(text) for text in texts)
    bare = label.str.contains(rf"(?i)^({words})\s*([:=].*)?$")
    text_cells = pl.sum_horizontal(~pl.exclude(ROW).str.contains(_FIGURE))
    # A longer label, like "Total North", could be an id. It counts only where the row leaves a column empty.
    has_empty_cell = pl.any_horizontal(pl.col(str(positions[0])).is_null() for positions in found.values())
    totals.update(
        labelled.filter(text_cells == 1, ~complete, bare | has_empty_cell | (pl.col(ROW) == cells[ROW][-1]))[ROW]
    )
    # Beside a bare Total at the end, "4 transformers" and "kVA:" are part of the sum's wording.
    names = pl.sum_horizontal(~pl.exclude(ROW).str.contains(f"{_FIGURE}|{_WORDING}"))
    heading = label.str.contains(rf"(?i)^({words})(\s.*:|:)?$")
    totals.update(labelled.filter(heading, names <= 1, has_empty_cell, ~complete, pl.col(ROW) == cells[ROW][-1])[ROW])
    if "start" in found:  # a row of a log that has a date anywhere may be an interruption
        dated = pl.any_horizontal(text.str.contains(_HAS_DATE) for text in texts).fill_null(False)
        totals.update(labelled.filter(~dated, label.str.contains(rf"(?i)^({words})\b"))[ROW])
        # The name of the group may come first, and the sum may look like a serial number.
        timed = [pl.col(str(at)).str.contains(r"\d") for name in ("start", "end") for at in found.get(name, ())]
        is_bare = pl.any_horizontal(text.str.contains(rf"(?i)^({words})\s*:?$") for text in texts)
        totals.update(labelled.filter(is_bare, ~complete, ~pl.any_horizontal(timed).fill_null(False))[ROW])
    totals.update(labelled.filter(pl.any_horizontal(text.str.contains(_SUBTOTAL) for text in texts), ~complete)[ROW])
    if request.spec.name == "customers" and "point" in found and cells.height > 1:
        for row, point in labelled.filter(bare, complete).select(ROW, str(found["point"][0])).iter_rows():
            if row >= cells[ROW].tail(_LAST_ROWS)[0] and not request.ids_among("point", [point]):
                totals.add(row)
    if doubtful := sorted(set(labelled[ROW]) - totals):
        totals.update(_sums(cells, doubtful, labelled[ROW].to_list(), found, request))
    return sorted(totals)


def _unlabelled_totals(
    cells: pl.DataFrame, suspects: pl.DataFrame, labelled: list[int], found: ColumnPositions, request: TableRequest
) -> list[int]:
    """Rows of nothing but amounts, as AutoSum leaves them below a table or a group."""
    others = pl.exclude(ROW, *_amounts(found, request))
    rows: list[int] = suspects.filter(pl.all_horizontal(pl.lit(True), others.is_null()))[ROW].to_list()
    # Among several subtotals that all add up, one may be that of a single row.
    if len(rows) > 1 and _sums(cells, rows, [*rows, *labelled], found, request, fewest=1) == rows:
        return rows
    return _sums(cells, rows[-1:], [*rows[-1:], *labelled], found, request) if rows else []


def _amounts(found: ColumnPositions, request: TableRequest) -> list[str]:
    """The grid's columns that hold our numbers."""
    return [str(positions[0]) for name, positions in found.items() if request.columns[name].kind in NUMERIC]


def _sums(
    cells: pl.DataFrame,
    rows: list[int],
    labelled: list[int],
    found: ColumnPositions,
    request: TableRequest,
    fewest: int = 2,
) -> list[int]:
    """Those of the rows with an amount that adds up `fewest` others or more: all above, or all since the last label."""
    is_label, sums = pl.col(ROW).is_in(labelled), set[int]()
    block = is_label.shift(fill_value=False).cum_sum()
    for name in _amounts(found, request):
        for mark in ("point", "comma"):
            table = pl.DataFrame([cells[ROW], with_mark(cells[name], mark).alias("amount")])
            part = pl.when(~is_label).then("amount").fill_null(0)
            total, count = part.cum_sum(), (part > 0).cum_sum()
            adds_up = (count >= fewest) & total.is_close(pl.col("amount"))
            adds_up |= (count.over(block) >= fewest) & total.over(block).is_close(pl.col("amount"))
            sums.update(table.filter(adds_up, pl.col(ROW).is_in(rows))[ROW])
    return sorted(sums)
