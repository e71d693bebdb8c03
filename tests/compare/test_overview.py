import json
import pickle
from decimal import Decimal
from pathlib import Path

import polars as pl
import pytest
from typer.testing import CliRunner

import gridaudit
from gridaudit import InputError
from gridaudit.cli.main import app
from tests.support.results import result_of, small_utility

CASES = Path(__file__).parents[1] / "cases"


def test_companies_and_periods_from_folders_and_records(tmp_path):
    gridaudit.audit(small_utility(tmp_path / "a", hours=20), seal=tmp_path / "2024.zip")
    gridaudit.audit(small_utility(tmp_path / "b", year=2020)).write(tmp_path / "2020", "html")
    spain = gridaudit.audit(CASES / "audit-spain")
    spain.write(tmp_path / "spain", "xlsx")
    sources = [str(tmp_path / name) for name in ("2024.zip", "spain", "2020")]
    done = CliRunner().invoke(app, ["overview", *sources, "--out", str(tmp_path / "out"), "--format", "csv,html,xlsx"])
    assert done.exit_code == 0, done.output
    table = pl.read_csv(tmp_path / "out/overview.csv", infer_schema=False)
    euros = spain.summary["regulations"]["es-rd1955"]["owed"]
    assert table.select("currency", "owed", "previous_period", "owed_change").rows() == [
        ("USD", "5.05", None, None),
        ("USD", "14.06", "2020-H1", "9.01"),
        ("EUR", euros, None, None),
    ]
    assert table["fingerprint"].is_not_null().to_list() == [False, True, False]
    totals = json.loads((tmp_path / "out/summary.json").read_bytes())["totals"]
    assert {currency: total["owed"] for currency, total in totals.items()} == {"USD": "19.11", "EUR": euros}
    assert "Trend" in (tmp_path / "out/report.html").read_text(encoding="utf-8")


def test_two_versions_of_one_period_are_not_added(tmp_path):
    versions = [gridaudit.audit(small_utility(tmp_path / "in", hours=hours)) for hours in (12, 20)]
    result = gridaudit.overview(versions)
    assert result.summary["totals"]["USD"]["owed"] is None
    assert result.tables["overview"]["owed_change"].to_list() == [None, None]
    assert "counted twice" in result.describe()


def test_a_period_under_way_is_provisional_and_gives_no_change(tmp_path):
    earlier = gridaudit.audit(small_utility(tmp_path / "a", year=2020))
    under_way = gridaudit.audit(small_utility(tmp_path / "b", hours=20), as_of="2024-03-31")
    result = pickle.loads(pickle.dumps(gridaudit.overview([under_way, earlier])))
    row = result.tables["overview"].row(1, named=True)
    assert (row["provisional"], row["accrued"], row["owed"], row["violations_change"]) == (True, "14.06", None, None)
    assert result.summary["totals"]["USD"] == {
        "owed": "5.05",
        "results": 2,
        "may_owe_more": True,
        "counts_twice": False,
    }
    assert "Provisional, al 31 de marzo de 2024" in result.html("es")


def test_a_pending_claim_puts_its_money_at_stake(tmp_path):
    scenario = small_utility(tmp_path / "in") / "scenario.yaml"
    scenario.write_text(scenario.read_text() + "claims: [{event: E1, status: pending}]\n")
    result = gridaudit.overview(gridaudit.audit(scenario))
    assert result.tables["overview"].select("owed", "pending_claims", "at_stake").row(0) == ("0.00", 1, "5.05")
    assert "If it is refused: +5.05" in result.html()


def test_one_audit_of_several_control_periods_has_a_trend(tmp_path):
    year = gridaudit.audit(small_utility(tmp_path / "in", rows="E2,T1,2024-09-01 08:00,1200,fault\n"), period="2024")
    amounts = year.tables["pe-ntcse/customer"].filter(id="c1")["compensation"]
    stored = year.summary["regulations"]["pe-ntcse"]["by_period"]
    assert [(each["period"], Decimal(each["owed"]), each["violations"]) for each in stored] == [
        ("2024-H1", amounts[0], 1),
        ("2024-H2", amounts[1], 1),
    ]
    assert f"+{amounts[1] - amounts[0]}" in gridaudit.overview(year).html()


def test_a_warning_beside_a_verdict_is_in_the_readers_language(tmp_path):
    gridaudit.audit(CASES / "period-log-cut-short").write(tmp_path, "csv")
    result = gridaudit.overview(tmp_path)
    assert result.tables["overview"]["is_minimum"].item()
    english, spanish = (set(result.describe(lang).splitlines()[3:]) for lang in ("en", "es"))
    assert [line for line in english & spanish if line.startswith("    ")] == []
    assert any(line.startswith("    ") for line in spanish)


def test_only_audits_are_taken():
    with pytest.raises(InputError, match="not of an audit"):
        gridaudit.overview([result_of({})])
