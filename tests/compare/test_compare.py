import pickle
from decimal import Decimal

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gridaudit.api.audit import audit
from gridaudit.api.compare import compare
from gridaudit.api.simulate import simulate
from gridaudit.model.errors import InputError
from tests.support.networks import write_scenario
from tests.support.results import contents, result_of, small_utility
from tests.support.simulations import one_customer

CENTS = pl.Decimal(18, 2)


def paying(rows, currency="USD", law="law"):
    """An audit's result from rows of id, period and amount."""
    table = pl.DataFrame(rows, {"id": pl.String, "period": pl.String, "pay": pl.String}, orient="row")
    table = table.with_columns(pl.col("pay").cast(CENTS))
    found = {
        "verdict": "violation",
        "what_if": False,
        "violations": 1,
        "not_evaluated": 0,
        "settings": {},
        "currency": currency,
        "owed": table["pay"].sum(),
        "unsettled": table["pay"].null_count(),
        "payments": [{"level": "customer", "quantity": "pay"}],
    }
    return result_of(
        {f"{law}/customer": table},
        command="audit",
        summary={"regulations": {law: found}},
        currencies={f"{law}/customer": {"pay": currency}},
    )


@pytest.mark.parametrize("formats", [("csv", "csv"), ("csv", "parquet"), ("parquet", "parquet")])
def test_two_years_are_paired_to_the_cent_under_the_original_id(tmp_path, formats):
    for year, hours, form in zip((2020, 2024), (12, 20), formats, strict=True):
        scenario = small_utility(tmp_path / f"in{year}", year=year, hours=hours, customer="=A1")
        audit(scenario).write(tmp_path / str(year), form)
    result = compare(tmp_path / "2020", tmp_path / "2024")
    changed = result.tables["pe-ntcse/customer"].select("id", "period_a", "period_b", "d_change", "compensation_change")
    # 0.35 * 2 * 20 * 4368 / 4348 = 14.06, less 0.35 * 1.2 * 12 * 4368 / 4356 = 5.05
    assert changed.rows() == [("=A1", "2020-H1", "2024-H1", 8, Decimal("9.01"))]
    assert result.tables["regulations"]["owed_change"].item() == "9.01"
    assert "rose most for: =A1 (+9.01" in result.describe()
    result.write(tmp_path / "out", "csv,html,xlsx,parquet", "es")
    assert "+9,01" in (tmp_path / "out/report.html").read_text(encoding="utf-8")


def test_a_result_equals_itself_in_another_format(tmp_path):
    result = audit("four-countries", regulations=["es-rd1955", "cl-ds327"])
    result.write(tmp_path, "csv")
    same = compare(tmp_path, result)
    assert set(same.summary["differing_rows"].values()) == {0}
    assert same.summary["not_compared"] == {"a": [], "b": []}


def test_currencies_are_never_mixed(tmp_path):
    result = compare(paying([("a", "2024", "1.00")]), paying([("a", "2024", "3.00")], "EUR", "other"))
    table = result.tables["law-vs-other/customer"]
    assert table.select("^pay.*$").rows(named=True) == [{"pay_a": 1, "pay_b": 3}]
    assert result.tables["regulations"]["owed_change"].item() is None
    result.write(tmp_path)
    assert "USD against EUR" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_rows_that_state_their_currency_meet_only_in_the_same_one():
    a = pl.DataFrame({"id": ["x", "y"], "currency": ["USD", "USD"], "pay": [1.0, 1.0]})
    b = a.with_columns(currency=pl.Series(["USD", "EUR"]), pay=3.0)
    table = compare(result_of({"regulations": a}), result_of({"regulations": b})).tables["regulations"]
    assert table.select("id", "found_in", "pay_change").rows() == [("x", "both", 2), ("y", "a", None), ("y", "b", None)]


amounts = st.dictionaries(st.sampled_from(["007", "7", "a", "b"]), st.sampled_from([None, "0.00", "0.10", "0.30"]))


@given(amounts.filter(len), amounts.filter(len))
def test_missing_is_never_zero(a, b):
    result = compare(*(paying([(payee, "2024", amount) for payee, amount in side.items()]) for side in (a, b)))
    expected = {
        payee: Decimal(b[payee]) - Decimal(a[payee]) if a.get(payee) and b.get(payee) else None
        for payee in {*a, *b}
        if a.get(payee, "absent") != b.get(payee, "absent")
    }
    assert {row["id"]: row.get("pay_change") for row in result.tables["law/customer"].to_dicts()} == expected
    assert (result.tables["regulations"]["owed_change"].item() is None) == (None in [*a.values(), *b.values()])


def test_periods_that_cannot_be_paired_are_added_up():
    halves = [("a", "2024-H1", "1.00"), ("a", "2024-H2", "2.00"), ("b", "2024-H1", "1.00"), ("b", "2024-H2", None)]
    table = compare(paying(halves), paying([("a", "2024", "5.00"), ("b", "2024", "1.00")])).tables["law/customer"]
    assert table.select("id", "period_a", "pay_change").rows() == [
        ("a", "2024-H1..2024-H2", 2),
        ("b", "2024-H1..2024-H2", None),
    ]


def test_an_index_over_a_partial_window_gives_no_change():
    a = pl.DataFrame({"id": ["a", "b"], "hours": [1.0, 1.0], "partial": [True, False]})
    b = pl.DataFrame({"id": ["a", "b"], "hours": [3.0, 3.0]})
    assert compare(result_of({"t": a}), result_of({"t": b})).tables["t"]["hours_change"].to_list() == [None, 2]


def test_shared_periods_meet_by_name():
    a, b = (
        paying([("a", "2023", "1.00"), ("a", "2024", "2.00")]),
        paying([("a", "2024", "2.00"), ("a", "2025", "9.00")]),
    )
    assert compare(a, b).tables["law/customer"]["found_in"].to_list() == ["a", "b"]


def test_two_laws_of_one_audit_are_named_by_their_folders(tmp_path):
    audit("four-countries", regulations=["pe-ntcse", "es-rd1955"]).write(tmp_path / "both", "parquet")
    result = compare(tmp_path / "both/pe-ntcse", tmp_path / "both/es-rd1955")
    assert result.tables["regulations"].select("currency_a", "currency_b").row(0) == ("USD", "EUR")
    assert "compensation_change" not in result.tables["pe-ntcse-vs-es-rd1955/customer"]


def test_indices_before_and_after(tmp_path):
    for name, hours in (("before", [4.0, 0.1 + 0.2]), ("after", [3.0, 0.3])):
        system = pl.DataFrame({"id": "system", "saidi": sum(hours) / 2})
        points = pl.DataFrame({"id": ["01", "1"], "unavailability_h": hours})
        result_of({"system": system, "point": points, "plan": pl.DataFrame({"x": [1]})}).write(tmp_path / name)
    result = compare(tmp_path / "before", tmp_path / "after")
    assert result.tables["system"]["saidi_change"].item() == -0.5
    assert result.tables["point"].select("id", "unavailability_h_change").rows() == [("01", -1)]
    assert result.summary["not_compared"]["a"] == ["plan"]
    result.write(tmp_path / "out")
    assert "Hours a year fell most" in (tmp_path / "out/report.html").read_text(encoding="utf-8")


def test_a_comparison_cannot_replace_what_it_compares(tmp_path):
    paying([("a", "2024", "1.00")]).write(tmp_path)
    before = contents(tmp_path)
    with pytest.raises(InputError, match="would overwrite"):
        compare(tmp_path, tmp_path).write(tmp_path)
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    ("formats", "spoil", "says"),
    [
        ("csv", lambda out: (out / "summary.json").unlink(), "not a result folder"),
        ("html", lambda out: None, "CSV or Parquet"),
        ("csv", lambda out: (out / "law/customer.csv").unlink(), "cannot be read"),
        ("csv", lambda out: (out / "law/customer.csv").write_text("id;pay\na;1\n"), "no longer the table"),
        ("parquet", lambda out: (out / "law/customer.parquet").write_text("x"), "no longer the table"),
    ],
)
def test_a_folder_that_cannot_be_compared_says_why(tmp_path, formats, spoil, says):
    paying([("a", "2024", "1.00")]).write(tmp_path, formats)
    spoil(tmp_path)
    with pytest.raises(InputError, match=says):
        compare(tmp_path, tmp_path)


def test_results_of_unlike_commands_are_refused():
    with pytest.raises(InputError, match="no table in common"):
        compare(paying([("a", "2024", "1.00")]), result_of({"system": pl.DataFrame({"id": ["system"]})}))


def test_a_comparison_uses_the_titles_that_the_results_stored(tmp_path):
    for name, rate in (("before", 12), ("after", 9)):
        data = one_customer(rate, repair_h=1)
        data["points"][0]["es_zone"] = "rural_dispersed"
        data["customers"].append({"id": "unpriced", "point": "P", "voltage": "lv"})
        simulate(write_scenario(data, tmp_path), years=30).write(tmp_path / name, "csv")
    result = pickle.loads(pickle.dumps(compare(tmp_path / "before", tmp_path / "after")))
    result.write(tmp_path / "out", "xlsx", "es")
    sheets = pl.read_excel(tmp_path / "out/report.xlsx", sheet_id=0, has_header=False, infer_schema_length=0)
    cells = {cell for sheet in sheets.values() for row in sheet.iter_rows() for cell in row if cell}
    assert "Probabilidad de superar el límite: Interrupciones, en A" in cells
    assert not [cell for cell in cells if "_" in cell and not cell.endswith(".csv")]
    assert "rural_dispersed" not in result.html("es")
