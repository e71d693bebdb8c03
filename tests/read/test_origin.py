"""Errors and notes name the file, the sheet and the row that the user sees."""

import pickle

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gridaudit.model.errors import InputError
from gridaudit.model.messages import Language, msg
from gridaudit.model.origin import TableOrigin, TablePart
from gridaudit.model.scenario import TABLES
from gridaudit.model.table import ROW, Table, raise_row_errors
from gridaudit.report.quality import quality_lines, quality_sheet, quality_table
from tests.support.tables import read, workbook

SPANISH = Language("es")
NEGATIVE = msg("{n} row where {column} is below {bound}", "{n} rows where {column} is below {bound}")


def two_sheets():
    """Rows 2 to 4 of one sheet, then rows 2 and 3 of another, with a negative power in rows 4 and 2."""
    parts = (TablePart("a.xlsx", "Enero", 0, {"kva": "Potencia"}), TablePart("a.xlsx", "Febrero", 4, {"kva": "KVA"}))
    frame = pl.DataFrame({ROW: pl.Series([2, 3, 4, 6, 7], dtype=pl.UInt32), "kva": [1, 2, -3, -4, 5]})
    table = Table("points", TableOrigin(parts), frame)
    return table.flag(
        pl.col("kva") < 0, "below_minimum", NEGATIVE.given(column="kva", bound="0"), ["kva"], msg("Correct the cell.")
    )


@given(st.lists(st.sets(st.integers(1, 30), max_size=5), min_size=1, max_size=5))
def test_every_key_leads_back_to_its_file_and_row(rows_by_file):
    parts, keys, places, offset = [], [], [], 0
    for number, rows in enumerate(rows_by_file):
        parts.append(TablePart(f"{number}.csv", offset=offset))
        keys += [offset + row for row in sorted(rows)]
        places += [(f"{number}.csv", None, row) for row in sorted(rows)]
        offset += max(rows, default=0)
    origin, keys = TableOrigin(tuple(parts)), pl.Series(keys, dtype=pl.UInt32)
    assert origin.locate(keys.reverse()).rows() == places[::-1]
    assert [(note.file, None, row) for note in origin.notes("merged", keys) for row in note.rows] == places


def test_each_sheet_gets_its_own_error_under_its_own_headers():
    assert [str(error).splitlines()[:2] for error in two_sheets().errors] == [
        ["error: a.xlsx, sheet Enero: 1 row where kva is below 0 (row 4)", "  row 4: Potencia -3"],
        ["error: a.xlsx, sheet Febrero: 1 row where kva is below 0 (row 2)", "  row 2: KVA -4"],
    ]


def test_skipping_a_row_keeps_the_row_of_that_number_on_another_sheet():
    kept = two_sheets().without_bad_rows()
    assert kept.frame["kva"].to_list() == [1, 2, 5]
    assert quality_table(kept.notes).select("sheet", "rows").rows() == [("Enero", "4"), ("Febrero", "2")]


def test_a_bad_cell_is_told_in_spanish_and_stored_in_english():
    sheets = {"Portada": [["Informe"]], "SED": [["SED", "Potencia kVA"], ["a", 50], ["b", "mucho"]]}
    table = read(workbook(sheets), "points")
    with pytest.raises(InputError) as caught:
        raise_row_errors([table])
    (problem,) = pickle.loads(pickle.dumps(caught.value.problems))
    assert (problem.code, problem.sheet, problem.rows) == ("not_a_number", "SED", (3,))
    assert problem.parameters == {"n": 1, "column": "kva"}
    assert problem.render(SPANISH).splitlines()[:2] == [
        "error: table.csv, hoja SED: 1 fila en la que Potencia kVA no es un número (fila 3)",
        "  fila 3: Potencia kVA mucho",
    ]
    notes = table.without_bad_rows().notes
    assert quality_table(notes)["detail"][0] == "1 row where kva is not a number"
    assert quality_lines(notes, SPANISH)["file"][0] == "table.csv, hoja SED"
    assert quality_sheet(notes, SPANISH)["Detalle"][0] == "1 fila en la que Potencia kVA no es un número"


def test_a_missing_column_names_the_sheet_and_a_setting_in_spanish():
    with pytest.raises(InputError) as caught:
        read(workbook({"Eventos": [["Inicio", "Fin", "Cuadrilla"]]}))
    first, _, remedy = caught.value.describe("es").splitlines()
    assert first == "error: table.csv, hoja Eventos: falta la columna cause"
    assert remedy == "  Indique cuál es: interruptions: {file: table.csv, columns: {cause: SU ENCABEZADO}}"


def test_the_columns_of_a_table_have_distinct_titles_in_spanish():
    for spec in TABLES.values():
        titles = {SPANISH(column.title) for column in spec.columns} - {""}
        assert len(titles) == len(spec.columns), spec.name
