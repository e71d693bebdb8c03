import json

import polars as pl
import pytest
from typer.testing import CliRunner

from gridaudit import InputError, audit, compare
from gridaudit.cli.main import app
from tests.support.results import result_of, small_utility


def edit(path, old, new):
    assert old in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(old, new))


def test_workbooks_in_any_language_compare_as_their_tables_do(tmp_path):
    a, b = (audit(small_utility(tmp_path / "in", hours=hours, customer="007")) for hours in (12, 20))
    a.write(tmp_path / "a", "html,xlsx", "es")
    b.write(tmp_path / "b", "html,xlsx", "en")
    result = compare(tmp_path / "a", tmp_path / "b/pe-ntcse")
    assert result.tables["pe-ntcse/customer"].equals(compare(a, b).tables["pe-ntcse/customer"])
    assert result.summary["edited"] == {"a": [], "b": []}
    (tmp_path / "b/report.xlsx").write_text("saved again")
    assert "In B, report.xlsx was edited" in compare(tmp_path / "a", tmp_path / "b").html()


def test_an_edited_cell_is_noticed(tmp_path):
    result = audit(small_utility(tmp_path / "in"))
    for folder, formats in (("csv", "csv"), ("both", "csv,parquet")):
        result.write(tmp_path / folder, formats)
        edit(tmp_path / folder / "pe-ntcse/customer.csv", b"5.05", b"5.04")
    with pytest.raises(InputError, match=r"customer\.csv.*edited"):
        compare(result, tmp_path / "csv")
    from_parquet = compare(result, tmp_path / "both")
    assert "In B, pe-ntcse/customer.csv was edited" in from_parquet.describe()
    assert set(from_parquet.summary["differing_rows"].values()) == {0}


def test_a_folder_without_hashes_of_its_tables_still_compares(tmp_path):
    result = audit(small_utility(tmp_path / "in"))
    result.write(tmp_path / "old", "csv")
    summary = json.loads((tmp_path / "old/summary.json").read_bytes())
    del summary["table_hashes"]
    (tmp_path / "old/summary.json").write_text(json.dumps(summary))
    edit(tmp_path / "old/pe-ntcse/customer.csv", b"5.05", b"5.04")
    assert compare(result, tmp_path / "old").summary["differing_rows"]["pe-ntcse/customer"] == 1


def test_a_workbook_without_its_tables_is_compared_by_verdicts_and_totals(tmp_path):
    audit(small_utility(tmp_path / "in")).write(tmp_path / "old", "html,xlsx")
    edit(tmp_path / "old/summary.json", b',\n    "tables.zip"', b"")
    result = compare(tmp_path / "old", audit(small_utility(tmp_path / "in", hours=20)))
    assert result.tables["regulations"]["owed_change"].item() == "9.01"
    assert "only verdicts and totals" in result.html()
    assert "No figure differs" not in result.html() + result.describe()


def test_who_is_most_at_risk_is_a_name(tmp_path):
    for folder, customer, period in (("a", "007", "2024"), ("b", "7", "2025")):
        table = pl.DataFrame({"id": ["x"], "most_at_risk": [customer], "most_at_risk_period": [period]})
        result_of({"limit-risks": table}).write(tmp_path / folder, "csv")
    rows = compare(tmp_path / "a", tmp_path / "b").tables["limit-risks"].select("^most_at_risk.*$").rows()
    assert rows == [("007", "7", None, "2024", "2025", None)]


def test_a_run_says_which_results_it_replaced(tmp_path):
    def run(year, formats):
        scenario = small_utility(tmp_path / "in", year=year)
        return CliRunner().invoke(app, ["audit", str(scenario), "--out", str(tmp_path / "out"), "--format", formats])

    assert "replace" not in run(2023, "csv,html").output
    said = run(2024, "html").output
    assert "replace the earlier results of audit (Small, 2023-H1, pe-ntcse)" in said
    assert "data-quality.csv" in said.partition("are gone:")[2]
