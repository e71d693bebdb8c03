import pickle

import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gridaudit
from gridaudit.model import table_parts
from gridaudit.model.formula_guard import escape_formulas
from gridaudit.model.table_parts import CompactColumn, CompactRows, TableInParts
from gridaudit.report.writers import csv_content


@pytest.mark.parametrize("example", ["peru", "chile"])
def test_a_table_written_in_parts_is_the_table_written_whole(example, tmp_path, monkeypatch):
    whole = {name: csv_content(table) for name, table in gridaudit.audit(example).tables.items()}
    monkeypatch.setattr(table_parts, "_ROWS_IN_A_FRAME", 5)
    result = gridaudit.audit(example)
    result.write(tmp_path / "out", "csv")
    assert {name: (tmp_path / f"out/{name}.csv").read_bytes() for name in whole} == whole
    assert {name: csv_content(table) for name, table in pickle.loads(pickle.dumps(result)).tables.items()} == whole


TEXT = st.text(",\"\r\n ='ñ1", max_size=3)
CELLS = {
    pl.String: TEXT,
    pl.Categorical: TEXT,
    pl.Float64: st.floats(),
    pl.Decimal(38, 2): st.decimals(-(10**9), 10**9, places=2),
    pl.Boolean: st.booleans(),
    pl.Date: st.dates(),
}


@st.composite
def compact_rows(draw):
    height = draw(st.integers(0, 8))
    groupings = [np.array(draw(st.lists(st.integers(0, 1), min_size=height, max_size=height)), int) for _ in "ab"]
    columns = {}
    for name in draw(st.lists(TEXT, min_size=1, max_size=6, unique=True)):
        dtype = draw(st.sampled_from(list(CELLS)))
        size, positions = draw(st.sampled_from([(height, None), (1, None), *((2, each) for each in groupings)]))
        cells = draw(st.lists(st.none() | CELLS[dtype], min_size=size, max_size=size))
        columns[name] = CompactColumn(pl.Series(cells, dtype=dtype), positions)
    return CompactRows(height, columns)


def spelled_out(column, height):
    if column.positions is not None:
        return column.cells.gather(column.positions)
    return column.cells.gather(np.zeros(height, int)) if len(column.cells) == 1 else column.cells


@given(compact_rows())
def test_shared_cells_are_written_as_polars_writes_each_of_them(rows):
    cells = [spelled_out(column, rows.height) for column in rows.columns.values()]
    names = escape_formulas(pl.Series(list(rows.columns)))
    plain = pl.DataFrame(dict(zip(names, cells, strict=True))).cast({pl.Categorical: pl.String}).fill_nan(None)
    plain = plain.with_columns(escape_formulas(text) for text in plain if text.dtype == pl.String)
    schema = pl.Schema({name: column.cells.dtype for name, column in rows.columns.items()})
    assert csv_content(TableInParts(schema, [lambda _: rows] * 2)) == pl.concat([plain] * 2).write_csv().encode()


@pytest.mark.parametrize("columns", [{}, {"a": [None]}, {"*": [1, 2], "^x$": ["", "b"]}])
def test_an_empty_table_and_names_that_look_like_patterns_are_written(columns):
    assert csv_content(pl.DataFrame(columns)) == pl.DataFrame(columns).write_csv().encode()
