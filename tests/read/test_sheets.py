"""xlsx, xls and ods are read to one standard."""

import io
import re
import zipfile
from datetime import date, datetime, time, timedelta

import pytest

from gridaudit.model.errors import InputError
from gridaudit.read.sheets import xlsx, xlsx_xml
from tests.support.tables import column, read, refusal, utc, workbook
from tests.support.workbooks import KINDS, Error, Formula, Merged, Shown, sheet_file

HEADER = ["SED", "Alimentador", "Inicio", "Minutos", "Causa"]
START = datetime(2024, 3, 25, 18)
ROW = ["T1", "F", START, 90.5, "falla"]
each_kind = pytest.mark.parametrize("kind", KINDS)
each_date_system = pytest.mark.parametrize("date_1904", [False, True])


def edited(content, change, part="xl/worksheets/sheet1.xml"):
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(copy, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name).decode()) if name == part else old.read(name))
    return copy.getvalue()


@each_kind
def test_a_place_a_start_and_a_duration_merged_down_hold_for_each_row(kind):
    rows = [
        HEADER,
        [Merged("T1", 2), "F", START, Merged(1.296, 3), "falla"],
        [None, "F", Merged(START, 2), None, "falla"],
    ]
    rows.append(["T2", "F", None, None, "falla"])
    table = read(sheet_file(kind, rows))
    assert not table.errors
    assert table.frame.select("point", "start", "duration_min").rows() == [
        (point, utc(str(START)), 1.296) for point in ("T1", "T1", "T2")
    ]


@each_kind
def test_an_amount_merged_down_is_bad(kind):
    assert "would count twice" in refusal(sheet_file(kind, [["id", "kva"], ["a", Merged(5, 2)], ["b"]]), "points")


@each_kind
def test_an_error_cell_is_bad_and_not_empty(kind):
    assert "row 3: SED #N/A" in refusal(sheet_file(kind, [HEADER, ROW, [Error(), *ROW[1:]]]))
    assert "row 2: kva #DIV/0!" in refusal(sheet_file(kind, [["id", "kva"], ["a", Error("#DIV/0!")]]), "points")


@each_kind
def test_a_placeholder_is_no_result(kind):
    table = read(sheet_file(kind, [HEADER, ROW, [*ROW[:3], Formula(), "falla"]]))
    assert [(error.code, error.rows) for error in table.errors] == [("uncalculated_formula", (3,))]
    assert column(sheet_file(kind, [[*HEADER, "Horas"], [*ROW, Formula()]]), "duration_min") == [90.5]


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_a_zero_among_other_results_is_one(kind):
    rows = [HEADER, *([*ROW[:3], Formula(result), "falla"] for result in (0, 720))]
    assert column(sheet_file(kind, rows), "duration_min") == [0, 720]


def test_a_calculated_workbook_is_believed_but_for_formulas_without_a_result():
    content = sheet_file("xlsx", [["id", "kva"], ["a", Formula()]])
    content = edited(content, lambda xml: xml.replace(' fullCalcOnLoad="1"', ""), "xl/workbook.xml")
    assert column(content, "kva", "points") == [0]
    for nothing in ("", "<v/>", "<v></v>"):
        without = edited(content, lambda xml, nothing=nothing: xml.replace("</f><v>0</v>", "</f>" + nothing))
        assert "never calculated" in refusal(without, "points")


@each_kind
@each_date_system
def test_plain_numbers_count_from_the_workbooks_first_day(kind, date_1904):
    serial = 45376 - 1462 * date_1904
    rows = [["Inicio", "Fecha fin", "Hora fin", "Causa"], [serial + 0.75, serial + 1, 0.25, "falla"]]
    table = read(sheet_file(kind, rows, date_1904))
    assert table.frame.select("start", "end").rows() == [(utc("2024-03-25 18:00"), utc("2024-03-26 06:00"))]
    readings = sheet_file(kind, [["customer", "month", "kwh"], [45376, serial, 45376]], date_1904)
    assert read(readings, "readings").frame.rows() == [(2, "45376", date(2024, 3, 1), 45376)]


@each_kind
@each_date_system
def test_durations_of_any_length_under_any_format(kind, date_1904):
    days = [0, 0.25, 1, 1.5, 31.5, 45, 61.25, 300.125]
    cells = [Shown(number, like) for like in (timedelta, time, datetime) for number in days]
    content = sheet_file(kind, [HEADER, *([*ROW[:3], cell, "falla"] for cell in cells)], date_1904)
    assert column(content, "duration_min") == [number * 1440 for number in days] * 3


@each_kind
@each_date_system
def test_times_of_day(kind, date_1904):
    whole = Shown(45376.75 - 1462 * date_1904, time)
    clocks = {"00:00": time(0), "10:30:05": time(10, 30, 5), "06:00": timedelta(hours=6), "18:00": whole}
    rows = [[date(2024, 3, 25), clock, 5, "falla"] for clock in (*clocks.values(), Shown(1, time))]
    content = sheet_file(kind, [["Fecha", "Hora", "Minutos", "Causa"], *rows, [START, START, 5, "falla"]], date_1904)
    expected = [*(f"2024-03-25 {clock}" for clock in clocks), "2024-03-26", str(START)]
    assert column(content, "start") == list(map(utc, expected))


@each_kind
@pytest.mark.parametrize("far_down", [False, True])
def test_a_stray_cell_costs_one_cell(kind, far_down):
    last_row, last_column = (65_535, 255) if kind == "xls" else (1_048_575, 16_383)
    rows = [[], [None, *HEADER], [None, Merged("T1", 2), *ROW[1:]], [None, None, *ROW[1:]], [None, Error(), *ROW[1:]]]
    strays = {(last_row if far_down else 2, last_column): " ", (3, last_column - 1): "x"}
    table = read(sheet_file(kind, rows, strays=strays))
    assert table.frame.select("_row", "point", "duration_min").rows() == [
        (3, "T1", 90.5),
        (4, "T1", 90.5),
        (5, None, 90.5),
    ]
    assert [error.rows for error in table.errors] == [(5,)]


def test_cells_scattered_without_end_are_refused():
    content = sheet_file("xlsx", [], strays={(at * 9, at): 1 for at in range(3000)})
    assert "limit on empty cells" in refusal(content, "points")


RESPELLINGS = {
    "as written": lambda xml: xml,
    "prefixed": lambda xml: re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x="),
    "no addresses": lambda xml: re.sub(r' r="\w+"', "", xml),
    "indented": lambda xml: re.sub(r">(<[^/])", r">\n \1", xml),
}


@pytest.mark.parametrize("respelling", RESPELLINGS)
def test_a_long_sheet_is_read_in_pieces_however_its_xml_is_spelt(respelling, monkeypatch):
    monkeypatch.setattr(xlsx_xml, "_PIECE_BYTES", 500)
    monkeypatch.setattr(xlsx, "_BATCH_CELLS", 50)
    rows = [["id", "kva"], *([f"p{number}", number] for number in range(200))]
    content = workbook({"Puntos": rows, "Notas": [["x"]]})
    content = edited(content, lambda xml: xml.replace('r="B150"><v>148', 'r="B150" t="e"><v>#N/A'))
    table = read(edited(content, RESPELLINGS[respelling]), "points")
    assert table.frame["kva"].to_list() == [None if number == 148 else number for number in range(200)]
    assert [error.rows for error in table.errors] == [(150,)]


def test_an_ods_file_repeats_cells_and_keeps_comments_apart():
    content = sheet_file("ods", [["id", "kva", "customers"], ["a b", 7]])
    comment = "<o:annotation><x:p>note</x:p></o:annotation><x:p>a<x:s/><x:span>b</x:span></x:p>"
    content = edited(content, lambda xml: xml.replace("<x:p>a b</x:p>", comment), "content.xml")
    content = edited(content, lambda xml: xml.replace('"7"', '"7" t:number-columns-repeated="2"'), "content.xml")
    assert read(content, "points").frame.rows() == [(2, "a b", 7, 7)]


@each_kind
def test_a_file_cut_short_is_refused(kind):
    content = sheet_file(kind, [HEADER, ROW])
    for length in range(100, len(content) // 3, 97):
        with pytest.raises(InputError, match="damaged"):
            read(content[:length])
