import io
import zipfile
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from pathlib import Path

import polars as pl
import pytest

from gridaudit.read import size_limits
from tests.support.tables import column, notes, read, refusal, utc, workbook

LOG = [["start", "end", "cause"], [datetime(2024, 2, 3, 10), datetime(2024, 2, 4), "fault"]]
POINTS = [["id", "kva"], ["a", 1], ["b", 2]]


def parquet(**columns):
    content = io.BytesIO()
    pl.DataFrame(columns).write_parquet(content)
    return content.getvalue()


def test_numbers_and_ids_keep_their_values():
    rows = [["id", "kva"], [12, 1.296], ["007", 0.1 + 0.2], [1.5, 2 / 3], [123456789012, "1.234,5"], ["x", "1.296"]]
    assert read(workbook({"A": rows}), "points").frame.drop("_row").rows() == [
        ("12", 1.296),
        ("007", 0.3),
        ("1.5", 2 / 3),
        ("123456789012", 1234.5),
        ("x", 1296),
    ]


def test_true_numbers_say_nothing_about_typed_ones():
    assert "decimal" in refusal(workbook({"A": [["id", "kva"], ["a", 37.5], ["b", "1.296"]]}), "points")


@pytest.mark.parametrize("mac", [False, True])
def test_dates_clocks_and_durations(mac):
    rows = [["Fecha", "Hora", "end", "duration_min", "cause"]]
    rows.append([date(2024, 2, 3), time(10, 30), datetime(2024, 2, 4), time(6, 40), "fault"])
    table = read(workbook({"A": rows}, date_1904=mac))
    assert table.frame.select("start", "end", "duration_min").rows() == [
        (utc("2024-02-03 10:30"), utc("2024-02-04"), 400)
    ]


def test_the_one_sheet_that_can_hold_the_table_is_taken():
    table = read(workbook({"Notas": [["Registro"]], "Vacía": [], "BD": LOG}))
    assert (table.frame.height, notes(table)) == (1, {"guessed_sheet": "BD"})
    both = workbook({"Clientes": [["id", "point"], ["c", "a"]], "Puntos": POINTS})
    assert column(both, "id", "points") == ["a", "b"]


def test_several_such_sheets_are_asked_about():
    content = workbook({"Interrupciones": LOG, "Febrero": [*LOG, LOG[1]]})
    assert "sheet: Interrupciones" in refusal(content)
    assert read(content, settings="sheet: febrero").frame.height == 2
    assert "Did you mean Febrero?" in refusal(content, settings="sheet: Febrer")
    assert "empty" in refusal(workbook({"A": []}))


def test_a_formula_without_a_result_is_bad_and_not_empty():
    content = workbook({"A": POINTS}, lambda sheet: sheet.write_formula("B3", "=1+1", None, ""))
    assert "row 3: kva #UNCALCULATED!" in refusal(content, "points")


def test_the_unpacked_size_is_limited(monkeypatch):
    monkeypatch.setattr(size_limits, "WORKBOOK_BYTES", 1000)
    assert "unpacked, the file exceeds the limit" in refusal(workbook({"A": POINTS}), "points")


def test_a_zip_archive_is_named_as_such():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("points.csv", "id\n")
    assert "zip archive" in refusal(content.getvalue(), "points")


def test_html_under_the_name_of_a_workbook():
    page = (
        "<html><table><tr><td>Menu</table><table><tr><td colspan=3>Puntos<tr><th>id<th>feeder<th>kva"
        "<tr><td><b>Pe&ntilde;a</b>&nbsp;<td>F\n  1<td>1.234,5<tr><td colspan=2>007<td>2</table></html>"
    )
    assert read(page, "points").frame.rows() == [(3, "Peña", "F 1", 1234.5), (4, "007", None, 2)]
    assert "cut short" in refusal(page[:-20], "points")
    assert "merged across rows" in refusal(page.replace("colspan=2", "rowspan=2"), "points")
    assert "HTML" in refusal("<!DOCTYPE html><p>Sign in</p>", "points")
    assert "XML spreadsheet" in refusal('<?xml version="1.0"?><Workbook>', "points")


def test_parquet_keeps_its_types():
    content = parquet(
        point=[12.0],
        start=[datetime(2024, 2, 3, 10)],
        end=[utc("2024-02-03 16:00")],
        duration_min=[timedelta(hours=25, seconds=30)],
        cause=pl.Series(["Falla "], dtype=pl.Categorical),
        kva=pl.Series([0.1], dtype=pl.Float32),
        customers=[Decimal("3.00")],
        tags=[[1, 2]],
    )
    assert read(content, timezone="America/Lima").frame.rows() == [
        (1, utc("2024-02-03 15:00"), utc("2024-02-03 16:00"), 1500.5, "fault", "12", 3, 0.1, "1;2")
    ]
    assert "not a number" in refusal(parquet(id=["a"], kva=[float("nan")]), "points")


def test_parquet_dates_and_clocks_are_joined():
    content = parquet(fecha=[date(2024, 2, 3)], hora=[time(10, 30)], duration_min=[5], cause=["fault"])
    assert column(content, "start") == [utc("2024-02-03 10:30")]


def test_an_old_xls_file():
    table = read(Path(__file__).with_name("log.xls").read_bytes())
    assert table.frame.rows() == [(3, utc("2024-02-03 10:00"), utc("2024-02-04"), "fault", "12", 1.296)]


def test_lines_of_text_that_excel_kept_in_one_column():
    lines = ["id,feeder,kva", "007,F,37.5", '8,"F,2",1']
    expected = [(2, "007", "F", 37.5), (3, "8", "F,2", 1)]
    assert read(workbook({"A": [[line] for line in lines]}), "points").frame.rows() == expected
    assert read("".join('"{}"\n'.format(line.replace('"', '""')) for line in lines), "points").frame.rows() == expected
