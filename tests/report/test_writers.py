import json
import zipfile
from decimal import Decimal
from xml.etree import ElementTree

import fastexcel
import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gridaudit.model.errors import InputError
from gridaudit.model.formula_guard import escape_formulas, unescape_formulas
from gridaudit.report import sheet_rows, workbook
from tests.support.results import contents, result_of

IDS = ['=HYPERLINK("x","y")', "@SUM(A1)", "+A1", "-A1", "'=A1", "007", "-5", "<r>x</r>", "Ñandú", "mailto:a"]


def test_csv_has_fixed_decimals_for_money_and_empty_cells_for_missing_figures(tmp_path):
    money = pl.Series([Decimal("1.9"), Decimal(0), None], dtype=pl.Decimal(18, 2))
    result_of({"t": pl.DataFrame({"id": ["ñ", "a,b", "c"], "x": [0.5, np.nan, None], "usd": money})}).write(tmp_path)
    assert (tmp_path / "t.csv").read_bytes() == 'id,x,usd\nñ,0.5,1.90\n"a,b",,0.00\nc,,\n'.encode()


@pytest.mark.parametrize("dtype", [pl.String, pl.Categorical, pl.Enum(IDS)])
def test_no_csv_cell_starts_a_formula(tmp_path, dtype):
    result_of({"t": pl.DataFrame({"=id": pl.Series(IDS, dtype=dtype)})}).write(tmp_path)
    written = pl.read_csv(tmp_path / "t.csv", infer_schema=False)["'=id"]
    assert [text for text in written if text[0] in "=+-@"] == ["-5"]
    assert unescape_formulas(written).to_list() == IDS


@pytest.mark.parametrize("sign", "=+-@\t\r")
def test_each_sign_is_guarded_on_its_own(sign):
    assert escape_formulas(pl.Series(["a", f"{sign}A1"])).to_list() == ["a", f"'{sign}A1"]


@given(st.lists(st.none() | st.text("'=+-@\t\r1a,", max_size=4)))
def test_the_guard_can_always_be_undone(texts):
    assert unescape_formulas(escape_formulas(pl.Series(texts, dtype=pl.String))).to_list() == texts


def test_a_workbook_keeps_text_as_text_and_figures_as_figures(tmp_path):
    table = pl.DataFrame({"id": IDS, "usd": [Decimal("1.50")] * 10, "x": [np.inf, np.nan, *range(8)]}, strict=False)
    result_of({"law/customer": table}, lines=["=A1"]).write(tmp_path, "xlsx")
    read = pl.read_excel(tmp_path / "report.xlsx", sheet_name="law customer")
    assert read.to_dict(as_series=False) == {"id": IDS, "usd": [1.5] * 10, "x": [None, None, *range(8)]}
    with zipfile.ZipFile(tmp_path / "report.xlsx") as book:
        sheets = b"".join(book.read(name) for name in book.namelist() if "worksheets" in name)
        assert b"#,##0.00" in book.read("xl/styles.xml")
    assert b"<f>" not in sheets
    assert b"<hyperlink" not in sheets


def test_a_long_table_goes_on_over_further_sheets(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "SHEET_ROWS", 4)
    name = "a-regulation-with-a-long-name/customer"
    result_of({name: pl.DataFrame({"x": range(9)})}).write(tmp_path, "xlsx", "es")
    book = fastexcel.read_excel(tmp_path / "report.xlsx")
    assert book.sheet_names[0] == "Resumen"
    parts = [pl.DataFrame(book.load_sheet(sheet))["x"].to_list() for sheet in book.sheet_names[1:]]
    assert parts == [[0, 1, 2, 3], [4, 5, 6, 7], [8]]


def test_a_workbook_holds_any_text_and_tells_its_progress(tmp_path, monkeypatch):
    monkeypatch.setattr(sheet_rows, "_BATCH_CELLS", 60)
    texts = [" a & <b> ", "line\nbreak", "bell\x07", "_x0041_", None]
    table = pl.DataFrame(
        {"id": texts, "ok": [True, False] * 2 + [None], **{f"c{i}": [1e-7 * i] * 5 for i in range(28)}}
    )
    told = []
    result_of({"t": table, "none": table.clear()}).write(tmp_path, "xlsx", progress=lambda _, *rows: told.append(rows))
    assert pl.read_excel(tmp_path / "report.xlsx", sheet_name="t").rows() == table.rows()
    assert told == [(2, 5), (4, 5), (5, 5)]
    with zipfile.ZipFile(tmp_path / "report.xlsx") as book:
        sheet = ElementTree.fromstring(book.read("xl/worksheets/sheet2.xml"))
    assert sheet.find("{*}dimension").get("ref") == "A1:AD6"
    assert all(cell.get("s") for cell in sheet.iterfind(".//{*}c"))


def test_parquet_keeps_the_table(tmp_path):
    table = pl.DataFrame({"id": IDS, "usd": [Decimal("1.50")] * 10})
    result_of({"t": table}).write(tmp_path, ["parquet"])
    assert set(contents(tmp_path)) == {"t.parquet", "summary.json"}
    assert pl.read_parquet(tmp_path / "t.parquet").equals(table)


def test_the_summary_is_plain_json_with_the_inputs(tmp_path):
    extra = {"owed": Decimal("1.10"), "saidi": np.float64("nan"), "n": np.int64(3)}
    result = result_of({}, inputs={"log.csv": "ab"}, summary=extra)
    result.write(tmp_path)
    written = json.loads((tmp_path / "summary.json").read_text())
    assert written.items() >= {"format": 1, "inputs": {"log.csv": "ab"}, "owed": "1.10", "saidi": None, "n": 3}.items()
    assert written.items() >= result.summary.items()


@pytest.mark.parametrize(
    ("formats", "lang", "says"),
    [("xls", "en", "Did you mean xlsx"), ("", "en", "no format"), ("csv", "fr", "Use en, es, ")],
)
def test_an_unknown_format_or_language_writes_nothing(tmp_path, formats, lang, says):
    with pytest.raises(InputError, match=says):
        result_of({}).write(tmp_path / "out", formats, lang)
    assert not list(tmp_path.iterdir())


def test_the_description_shows_control_characters_instead_of_obeying_them():
    assert result_of({}, lines=["a\x1b[2J\nb", "c\u202e"]).describe() == "a\\x1b[2J\\nb\nc\\u202e"
