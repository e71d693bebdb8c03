import gzip
import unicodedata

import pytest

from gridaudit.read import size_limits
from tests.support.tables import column, notes, read, refusal

POINTS = "id,feeder,kva\nÑuñoa,F1,50\n007,F2,75\n"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_are_detected(encoding):
    assert column(POINTS.encode(encoding), "id", "points") == ["Ñuñoa", "007"]


@pytest.mark.parametrize("encoding", ["cp850", "mac_roman"])
def test_another_code_page_is_asked_about(encoding):
    content = POINTS.replace("007", "Huánuco").encode(encoding)
    assert "encoding:" in refusal(content, "points")
    assert column(content, "id", "points", settings=f"encoding: {encoding}") == ["Ñuñoa", "Huánuco"]


def test_two_encodings_in_one_file_are_refused_with_the_line():
    assert "line 4: the file mixes two encodings" in refusal(POINTS.encode() + "Peña,F,1\n".encode("cp1252"), "points")


def test_ids_that_look_the_same_are_the_same():
    assert column(unicodedata.normalize("NFD", "id\n\u200bÑuñoa\u00a0\n"), "id", "points") == ["Ñuñoa"]


@pytest.mark.parametrize("first", ["sep=;\n", "SEP=;\r\n", '"sep=;"\n'])
def test_a_sep_line_is_obeyed(first):
    table = read(first + "id;a,b,c\n1;2,3,4\n", "points")
    assert table.frame.rows() == [(3, "1", "2,3,4")]
    assert notes(table) == {"unused_columns": "a,b,c"}


def test_rows_keep_their_numbers_past_titles_gaps_and_cells_of_several_lines():
    table = read('Puntos "MT"\n\nid,kva,remark\na,1,"two\nlines"\n\n,,\nb,x,\n', "points")
    assert table.frame["_row"].to_list() == [4, 7]
    assert table.errors[0].rows == (7,)
    assert notes(table) == {"title_rows": [1], "unused_columns": "remark"}


def test_export_details_above_the_header_are_skipped():
    assert column("Alimentador:,F1\nFecha:,2024-01-01\nid,kva\na,5\n", "kva", "points") == [5]


def test_data_above_the_header_is_not_dropped_unasked():
    text = "a,F,5\nid,feeder,kva\nz,F,6\n"
    assert "row 1 looks like data" in refusal(text, "points")
    assert column(text, "id", "points", settings="header_row: 2") == ["z"]


@pytest.mark.parametrize("row", ["TOTAL,,125", "Total general,,125", ",Total,125", "Total F1,,50", "Suma:,3,125"])
def test_a_totals_row_is_skipped(row):
    table = read(f"id,feeder,kva\na,F1,50\n{row}\nb,F2,75\n", "points")
    assert table.frame["id"].to_list() == ["a", "b"]
    assert notes(table) == {"totals_rows": [3]}


def test_a_customer_or_point_may_be_called_total():
    assert column("id,point,energy_kwh\nTOTAL,12,5\n", "id", "customers") == ["TOTAL"]
    assert column("id,feeder,kva\nTotal,F1,5\nTotalpack,,5\n", "id", "points") == ["Total", "Totalpack"]


@pytest.mark.parametrize("end", ["\nElaborado por Operaciones", "Fuente: SCADA", "\n(2 rows affected)", "# the end"])
def test_a_footnote_is_skipped(end):
    table = read(f"{POINTS}{end}\n", "points")
    assert (table.frame.height, list(notes(table)), table.errors) == (2, ["footnotes"], ())


def test_a_last_row_with_only_its_id_is_data():
    assert column(f"{POINTS}La Paz,,\n", "id", "points")[-1] == "La Paz"


def test_joined_files_lose_their_second_header_and_title():
    page = "\ufeffPuntos 2024\nid,kva\n{},1\n"
    table = read(page.format("a") + page.format("b"), "points")
    assert table.frame["id"].to_list() == ["a", "b"]
    assert notes(table)["repeated_headers"] == [4, 5]


def test_a_second_header_in_another_order_is_refused():
    assert "row 3 is a second header" in refusal("id,kva,average_kw\na,1,2\nid,average_kw,kva\nb,2,1\n", "points")


@pytest.mark.parametrize("row", [",(kVA)", "-----,---"])
def test_a_row_of_units_or_dashes_is_skipped(row):
    assert column(f"id,kva\n{row}\na,5\n", "kva", "points") == [5]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("a,37,5,2\nb,1,2\nc,1,2\n", "more cells"),
        ("a,37,5,\nb,1,2\nc,1,2\n", "more cells"),
        ("a,37,5,2\n", "more cells"),
        ("a,2\nb,1,2\nc,1,2\n", "fewer cells"),
    ],
)
def test_a_row_whose_cells_may_have_moved_is_bad(rows, cause):
    (error,) = read("id,kva,average_kw\n" + rows, "points").errors
    assert cause in error.message
    assert error.rows == (2,)


def test_a_long_row_and_a_short_one_do_not_cancel():
    assert [error.rows for error in read("id,kva,average_kw\na,1\nb,1,2,3\nc,1,2\n", "points").errors] == [(3,), (2,)]


def test_empty_cells_may_be_left_off_the_ends_of_rows():
    table = read("id,kva,average_kw\na,1\nb,1,2\nc,1\n", "points")
    assert (table.errors, notes(table)) == ((), {"short_rows": [2, 4]})


@pytest.mark.parametrize("text", ["id,kva,\na,5,\n", "id,kva\na,5,\n", "id,kva,\na,5\n"])
def test_a_separator_may_end_each_line(text):
    assert read(text, "points").frame.rows() == [(2, "a", 5)]
    assert not read(text, "points").errors


def test_a_file_cut_anywhere_in_its_last_row_says_so():
    text = 'id,kva,feeder,average_kw\na,1,,\nb,1,,\nc,100,"F,1",250\n'
    for cut in range(text.index("c,") + 1, len(text)):
        if text[:cut].count(",") < 13:
            assert "cut short" in refusal(text[:cut], "points")
        else:
            assert "no_final_line_end" in notes(read(text[:cut], "points"))


def test_quotes_inside_and_padding_outside_cells_are_kept_apart():
    text = 'id, feeder, kva\n5" pipe, "F, 1" , 1\n6" pipe, "say ""F""", 2\n="007",\'=1+1, 3\n'
    assert read(text, "points").frame.drop("_row").rows() == [
        ('5" pipe', "F, 1", 1),
        ('6" pipe', 'say "F"', 2),
        ("007", "=1+1", 3),
    ]


@pytest.mark.parametrize("rows", ['a,"F,1\nb,F,2\n', 'a,"F,1\nb,F,2\nc,5",3\n', 'a,"F,1\nb,"F,2\n'])
def test_a_stray_quote_never_puts_rows_inside_a_cell(rows):
    assert "line 2: a quote" in refusal("id,feeder,kva\n" + rows, "points")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\n\n", "empty"),
        (b"id\na\n\0\0\0\0", "NUL"),
        (b"%PDF-1.7", "PDF"),
        (b"PAR1 cut", "Parquet file is damaged"),
        (b"PK\x03\x04 cut", "workbook is damaged"),
        (b"\xd0\xcf\x11\xe0 cut", "cannot be opened"),
        (gzip.compress(POINTS.encode())[:-9], "cut short"),
        (POINTS.encode("utf-16")[:-1], "cut short"),
        (b"id" + b",x" * 3000 + b"\n", "limit of 2,000 columns"),
    ],
    ids=range(10),
)
def test_a_damaged_file_is_named_as_such(content, cause):
    assert cause in refusal(content, "points")


def test_a_header_alone_is_an_empty_table():
    assert read("start,end,cause").frame.columns == ["_row", "start", "end", "cause"]
    assert column('"id","kva"\n', "kva", "points") == []


def test_gzip_is_unpacked_within_limits(monkeypatch):
    assert column(gzip.compress(POINTS.encode()), "kva", "points") == [50, 75]
    assert "200 times its size" in refusal(gzip.compress(b"a" * size_limits.MIB) * 5000, "points")
    monkeypatch.setattr(size_limits, "GZIP_BYTES", 10)
    assert "exceeds the limit" in refusal(gzip.compress(POINTS.encode()), "points")
