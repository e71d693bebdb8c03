import pickle
import re
from pathlib import Path

import polars as pl
import pytest
from typer.testing import CliRunner

import gridaudit
from gridaudit.api.records import load_records
from gridaudit.cli.main import app
from gridaudit.law.explain.subject_ledger import subject_ledger
from gridaudit.law.load import load_regulations
from gridaudit.read.scenario import load_scenario
from tests.support.audits import YEAR, outage, write

CASES = Path(__file__).parents[1] / "cases"


@pytest.mark.parametrize(("case", "law"), [("audit-peru", "pe-ntcse"), ("audit-spain", "es-rd1955")])
def test_every_customer_is_explained_to_the_audited_cent(case, law):
    audited = gridaudit.audit(CASES / case).tables[f"{law}/customer"].select("id", "compensation").rows()
    assert [(c, gridaudit.explain(CASES / case, customer=c).summary["owed"]) for c, _ in audited] == [
        (c, str(owed)) for c, owed in audited
    ]


def test_each_row_says_what_became_of_it():
    rows = gridaudit.explain(CASES / "audit-peru", customer="c-overlap-2").tables["rows"]
    assert rows.select("event", "fate", "ref", "hours", "merged_into").rows() == [
        ("E25", "used", None, 10, None),
        ("E26", "merged", None, None, 26),
        ("E27", "merged", None, None, 26),
        ("E40", "merged", None, None, 26),
        ("E28", "excluded", "NTCSE 6.1.2", 2, None),
        ("E29", "used", None, 2, None),
    ]


def test_the_terminal_shows_the_values_the_limit_and_why(tmp_path):
    done = CliRunner().invoke(
        app, ["explain", str(CASES / "audit-spain"), "--customer", "c-half-cent", "--out", str(tmp_path)]
    )
    for text in ("3.3 * (max(0, 8 - 5) * 5) = 49.5", "low_voltage[urban][hours] = 5", "= 7.425", "Owed: 7.43 EUR"):
        assert text in done.output


def test_a_counted_row_leaves_the_amount_unsettled():
    result = gridaudit.explain(CASES / "audit-counted-rows", "pe-ntcse", customer="some-1")
    assert result.tables["rows"]["fate"].to_list() == ["uncertain"]
    assert result.summary["unsettled"] == 1
    assert "needs which customers the counted rows hit" in result.describe()


def test_the_statement_is_in_spanish_and_keeps_text_as_text(tmp_path):
    scenario = YEAR | {
        "points": [{"id": "T", "co_group": 1}],
        "customers": [{"id": "<b>x", "point": "T", "energy_kwh": 8784}],
        "interruptions": [outage(0, 12, point="T", event="<script>")],
    }
    result = gridaudit.explain(
        write(tmp_path, scenario), "co-creg070", customer="<b>x", settings={"interruption_cost": 1500}
    )
    result.write(tmp_path / "out", lang="es")
    page = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert "1.500\N{NO-BREAK SPACE}COP" in page
    assert "&lt;script&gt;" in page
    assert "<script" not in page
    assert "<b>x" not in page


@pytest.mark.parametrize(
    ("case", "subject", "says"),
    [
        ("audit-spain", {"customer": "c-half-cent"}, "3,3 \N{MULTIPLICATION SIGN} (mayor de(0; 8 - 5)"),
        ("audit-spain", {"point": "T1"}, "P/Urbana"),
        ("audit-peru", {"customer": "c-overlap-2"}, "Unida a la fila 26"),
    ],
)
def test_a_spanish_statement_has_titles_and_no_identifiers(case, subject, says):
    result = pickle.loads(pickle.dumps(gridaudit.explain(CASES / case, **subject)))
    page = re.sub(r"<style.*?</style>|<[^>]+>", " ", result.html("es"), flags=re.DOTALL)
    for text in (page, result.describe("es")):
        assert says in text
        assert re.findall(r"\b[a-z]+_[a-z_]+\b|\b(?:if|else|true|false|sum|hours|urban)\b", text) == []


def test_the_workbook_is_in_spanish_and_keeps_numbers_as_numbers(tmp_path):
    gridaudit.explain(CASES / "audit-spain", customer="c-half-cent").write(tmp_path, "xlsx", "es")
    steps = pl.read_excel(tmp_path / "report.xlsx", sheet_name="Cálculo")
    assert steps.filter(Magnitud="Descuento").select("Valor", "Unidad").rows() == [(7.43, "EUR")]


def test_only_the_customers_that_matter_are_evaluated():
    scenario = load_scenario("four-countries")
    for name, served in {"es-rd1955": {"T001"}, "pe-ntcse": None}.items():
        (law,) = load_regulations(scenario, name)
        records = load_records(scenario, [law])
        points = records.inventory.points
        served = served or set(points.filter(feeder="Centro")["id"])  # load shedding is shared within the feeder
        ledger = subject_ledger(law, records, [law.regulation.levels["customer"]], records.inventory.point_of[:1])
        assert set(ledger.inventory.customers["point"]) == served


@pytest.mark.parametrize(
    ("subject", "says"),
    [({"customer": "101"}, "Did you mean 0101"), ({}, "one subject"), ({"feeder": "Nort"}, "Did you mean Norte")],
)
def test_a_mistaken_subject_is_refused(subject, says):
    with pytest.raises(gridaudit.InputError, match=says):
        gridaudit.explain("peru", **subject)


def test_a_subject_with_no_level_of_its_own_is_explained_by_its_groups():
    result = gridaudit.explain(CASES / "audit-spain", point="T1")
    assert result.tables["steps"].filter(name="tiepi").select("id", "value").rows() == [
        ("A", "6.25242718~"),
        ("P/urban", "10.04929577~"),
    ]
    assert result.summary["owed"] is None


def test_each_event_shows_what_it_gave(tmp_path):
    (tmp_path / "law.yaml").write_text(
        "period: year\nlevels:\n  point:\n    quantities:\n      long: count(over=event, where=sum(hours) > 24)\n"
    )
    log = [
        outage(0, 13, event="big", point="T"),
        outage(14, 12, event="big", point="T"),
        outage(99, 2, event="small", point="T"),
    ]
    path = write(tmp_path, YEAR | {"points": [{"id": "T"}], "interruptions": log})
    described = gridaudit.explain(path, tmp_path / "law.yaml", point="T").describe()
    assert "sum(hours) = 25 [big], 2 [small]" in described
    assert "> 24) = 1 [big]" in described
