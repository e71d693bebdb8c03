import pickle
import re
import runpy
from decimal import Decimal
from html.parser import HTMLParser
from pathlib import Path

import fastexcel
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gridaudit.api.audit import audit
from gridaudit.model.errors import row_ranges
from gridaudit.model.messages import Language
from gridaudit.model.shipped import shipped
from gridaudit.model.table import Note
from gridaudit.report.quality import quality_table
from tests.support.results import contents, small_utility

BAD_ROW = "E2,nowhere,2024-04-01 08:00,60,fault\n"


class Page(HTMLParser):
    """The tags, links and text of a report, and the text of each card on its first screen."""

    def __init__(self, result, out, lang="en"):
        super().__init__()
        result.write(out, "html", lang)
        self.source = (out / "report.html").read_text(encoding="utf-8")
        self.tags, self.ids, self.links, self.text = set(), set(), set(), ""
        self.feed(self.source)
        cards = re.findall(r"<article.*?</article>", self.source, re.DOTALL)
        self.cards = [re.sub(r"[ \n]+", " ", re.sub("<[^>]*>", " ", card)) for card in cards]

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.ids |= {value for name, value in attributes if name == "id"}
        self.links |= {value for name, value in attributes if name in ("href", "src")}

    def handle_data(self, data):
        self.text += data


@pytest.fixture(scope="module")
def demo():
    return audit("four-countries")


@pytest.mark.parametrize("lang", ["en", "es"])
def test_the_first_screen_gives_each_laws_verdict_and_the_sum_of_its_amounts(demo, tmp_path, lang):
    page, t = Page(demo, tmp_path, lang), Language(lang)
    for card, (law, found) in zip(page.cards, demo.summary["regulations"].items(), strict=True):
        total = sum(demo.tables[f"{law}/{p['level']}"][p["quantity"]].sum() for p in found["payments"])
        assert Decimal(found["owed"]) == total
        assert t.money(total, found["currency"]) in card
        answer = {"compliant": "Yes", "violation": "No"}[found["verdict"]]
        assert f"{t('Do we comply?')} {t(answer)} " in card
    assert page.links <= {f"#{anchor}" for anchor in page.ids}
    assert all(digest in page.text for digest in demo.summary["inputs"].values())


def test_the_demo_shows_compliance_violations_and_missing_data(demo):
    laws = demo.summary["regulations"].values()
    assert {law["verdict"] for law in laws} >= {"compliant", "violation"}
    assert any(law["not_evaluated"] for law in laws)


def test_the_demo_is_what_its_script_makes(tmp_path):
    runpy.run_path(str(Path(__file__).parents[2] / "tools/make_four_countries.py"))["main"](tmp_path)
    kept = contents(shipped("scenarios") / "four-countries")
    assert contents(tmp_path) == {name: data.replace(b"\r", b"") for name, data in kept.items() if ".csv" in name}


def test_the_same_inputs_give_the_same_bytes(demo, tmp_path):
    demo.write(tmp_path / "a")
    audit("four-countries").write(tmp_path / "b")
    assert contents(tmp_path / "a") == contents(tmp_path / "b")


def test_a_log_within_limits_complies(tmp_path):
    page = Page(audit(small_utility(tmp_path, hours=1)), tmp_path / "out")
    assert "Do we comply? Yes" in page.cards[0]


def test_nothing_complies_once_a_row_is_skipped(tmp_path):
    result = audit(small_utility(tmp_path, hours=1, rows=BAD_ROW), skip_bad_rows=True)
    page = Page(result, tmp_path / "out")
    assert "Cannot tell" in page.cards[0]
    assert "1 bad row was skipped" in page.text
    assert "Compliant" not in page.text + result.describe()
    assert result.tables["data-quality"].select("kind", "rows").row(0) == ("skipped", "3")


def test_an_amount_that_lacks_data_is_not_shown_as_zero(tmp_path):
    result = audit(small_utility(tmp_path, energy=""))
    assert "1 amount could not be settled" in Page(result, tmp_path / "out").cards[0]
    assert "Energy" in result.describe()
    assert "energy_kwh" in result.tables["pe-ntcse/customer"]["needs"][0]
    assert "0.00 USD" not in result.describe()


def test_a_value_just_over_its_limit_is_not_printed_as_the_limit(tmp_path):
    page = Page(audit(small_utility(tmp_path, hours=10.0025)), tmp_path / "out")
    assert '<td class="n bad">10.003</td><td class="n">10.000</td>' in page.source


def test_a_changed_switch_is_listed_as_a_departure(tmp_path):
    result = audit("four-countries", regulations=["es-rd1955"], settings={"transmission_counts": "false"})
    page = Page(result, tmp_path)
    assert "1 change to the law" in page.cards[0]
    assert "Departures from es-rd1955" in page.text


def test_users_text_stays_text(tmp_path):
    text = '=HYPERLINK("x")<script>alert(1)</script>'
    result = audit(small_utility(tmp_path, customer=text, name=text + "\x1b[2J"))
    page = Page(result, tmp_path / "out")
    assert "script" not in page.tags
    assert page.text.count(text) >= 4
    assert "\x1b" not in result.describe()


def test_the_workbook_starts_with_the_summary_the_violations_and_the_payments(tmp_path):
    audit(small_utility(tmp_path)).write(tmp_path / "out", "xlsx", "es")
    book = fastexcel.read_excel(tmp_path / "out/report.xlsx")
    assert book.sheet_names[:3] == ["Resumen", "Incumplimientos", "Pagos pe-ntcse"]
    # 0.35 USD/kWh * 1.2 * 12 h * 4368 kWh / (4368 h - 12 h)
    assert pl.DataFrame(book.load_sheet(2)).select("Código", "Importe", "Moneda").rows() == [("c1", 5.05, "USD")]


def test_a_stored_result_draws_the_same_page(demo):
    assert pickle.loads(pickle.dumps(demo)).html("es") == demo.html("es")


@pytest.mark.parametrize("lang", ["en", "es"])
def test_the_page_has_no_identifiers(demo, lang):
    text = re.sub(r"<style.*?</style>|<[^>]*>", " ", demo.html(lang), flags=re.DOTALL)
    assert re.findall(r"\w+_\w+", text) == []


def test_every_sheet_of_a_spanish_workbook_is_in_titles(tmp_path):
    rows = "E2,T2,2024-04-01 08:00,1,fault\n"
    result = audit(small_utility(tmp_path, energy="", rows=rows), ["pe-ntcse", "ieee-1366"], ledger=True)
    result.write(tmp_path / "out", "xlsx", "es")
    book = fastexcel.read_excel(tmp_path / "out/report.xlsx")
    sheets = {name: pl.DataFrame(book.load_sheet(name, header_row=None, dtypes="string")) for name in book.sheet_names}
    texts = {*sheets, *(cell for sheet in sheets.values() for row in sheet.rows() for cell in row if cell)}
    codes = {column for table in result.tables.values() for column in table.columns}
    codes |= {"system", "violation", "compliant", "excluded", "short", "fault"}
    assert not texts & codes
    assert [text for text in texts if "_" in text or "the " in text] == []
    assert sheets["pe-ntcse Exclusiones"].row(1)[:2] == ("3", "Excluidas")


def test_a_group_by_a_choice_is_named_by_its_title(demo):
    assert "Valle Claro/rural_dispersed" in demo.tables["es-rd1955/zone"]["id"]
    assert "Valle Claro / Rural dispersa" in demo.html("es")


def test_the_summary_sheet_holds_numbers(tmp_path):
    audit(small_utility(tmp_path)).write(tmp_path / "out", "xlsx")
    sheet = fastexcel.read_excel(tmp_path / "out/report.xlsx").load_sheet(0, header_row=6, n_rows=1)
    assert pl.DataFrame(sheet).select("Regulation", "Violations", "Owed", "Currency").rows() == [
        ("pe-ntcse", 1, 5.05, "USD")
    ]


@given(st.lists(st.integers(1, 30), min_size=1))
def test_rows_are_listed_as_runs(rows):
    assert quality_table([Note("kind", "file", len(rows), pl.Series(rows))])["rows"].item() == row_ranges(rows)


def test_rows_that_do_not_fit_are_counted():
    note = Note("kind", "file", 6, pl.Series([1, 2, 4, 6, 7, 9]))
    assert quality_table([note], most_runs=2)["rows"].item() == "1-2, 4 (+3)"
