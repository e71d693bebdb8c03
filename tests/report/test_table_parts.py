import pickle

import polars as pl
import pytest

import gridaudit
from gridaudit.audit import level_table
from gridaudit.report.writers import csv_content


@pytest.mark.parametrize("example", ["peru", "chile"])
def test_a_table_written_in_parts_is_the_table_written_whole(example, tmp_path, monkeypatch):
    whole = {name: csv_content(table) for name, table in gridaudit.audit(example).tables.items()}
    monkeypatch.setattr(level_table, "_ROWS_IN_A_PART", 5)
    result = gridaudit.audit(example)
    result.write(tmp_path / "out", "csv")
    assert {name: (tmp_path / f"out/{name}.csv").read_bytes() for name in whole} == whole
    assert {name: csv_content(table) for name, table in pickle.loads(pickle.dumps(result)).tables.items()} == whole


def test_a_number_that_fills_a_long_column_is_written_as_any_other():
    rows = 1500
    table = pl.DataFrame({"same": [-6.0] * rows, "last": [0.5] * (rows - 1) + [2.0], "money": ["0.10"] * rows})
    table = table.cast({"money": pl.Decimal(38, 2)})
    assert csv_content(table) == table.write_csv().encode()
