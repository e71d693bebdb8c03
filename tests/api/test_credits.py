import pickle
import shutil
from decimal import Decimal
from fractions import Fraction
from math import floor

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

import gridaudit
from gridaudit.audit.conversion import Conversion
from gridaudit.model.shipped import shipped

# One unit of money for each hour, and a fixed sum a year for any interruption: every amount can be worked out by eye.
LAW = """
id: {id}
period: half-year
money: {{currency: {currency}}}
inputs:
  rate: {{default: 1}}
attributes:
  factor: {{of: customer, otherwise: 1}}
  bonus: {{of: customer}}
left_out:
  excused: {{when: cause == "force_majeure"}}
pending_claims: {{treated_as: granted}}
levels:
  customer:
    quantities:
      by_hours: {{formula: sum(hours) * rate * factor, payment: true}}
      for_long: {{formula: bonus * count(where=hours > 10), payment: true}}
  feeder:
    quantities:
      fine: {{formula: "100 if largest(hours) > 20 else 0", payment: true}}
"""
LOG = [
    {"event": "E1", "point": "A", "start": "2024-02-01 08:00", "duration_min": 150, "cause": "fault"},
    {"event": "E2", "point": "A", "start": "2024-09-01 08:00", "duration_min": 60, "cause": "fault"},
]
CUSTOMERS = [{"id": "007", "point": "A", "Titular": "Uno"}, {"id": "008", "point": "B", "Titular": "Dos"}]


@pytest.fixture
def scenario(tmp_path):
    def made(currencies=("USD",), **keys):
        paths = [tmp_path / f"law{number}.yaml" for number in range(len(currencies))]
        for path, currency in zip(paths, currencies, strict=True):
            path.write_text(LAW.format(id=path.stem, currency=currency), encoding="utf-8")
        points = [{"id": "A", "feeder": "F1"}, {"id": "B", "feeder": "F2"}]
        tables = {"points": points, "customers": CUSTOMERS, "interruptions": LOG}
        return {"timezone": "UTC", "period": "2024", "regulations": list(map(str, paths)), **tables, **keys}

    return made


def payment(customer, period, amount, **more):
    return {"customer": customer, "period": period, "amount": amount, **more}


def rows(result, *columns, law="law0"):
    table = result.tables[f"{law}/credits"].select("id", "period", *columns).cast(pl.String)
    return [" ".join(cell or "-" for cell in row) for row in table.iter_rows()]


def caveats(result):
    return [each["code"] for each in result.summary["regulations"]["law0"]["credits"]["caveats"]]


def refusal(scenario, *arguments, **options):
    with pytest.raises(gridaudit.InputError) as raised:
        gridaudit.credits(scenario, *arguments, **options)
    return [problem.code for problem in raised.value.problems]


@settings(max_examples=150, derandomize=True, deadline=None)
@given(
    st.integers(-(10**13), 10**13) | st.integers(-20, 20),
    st.decimals("0.000001", 10**6, places=12) | st.sampled_from([Decimal("0.5"), Decimal("3.5"), Decimal("1.25")]),
    st.integers(0, 3),
    st.integers(0, 3),
)
def test_a_conversion_is_the_exact_product_rounded_once(units, rate, own_decimals, decimals):
    amount = Decimal(units).scaleb(-own_decimals)
    exact = Fraction(amount) * Fraction(rate) * 10**decimals
    nearest = floor(abs(exact) + Fraction(1, 2)) * (1 if exact > 0 else -1)
    assert Fraction(Conversion("X", decimals, rate).of(amount)) * 10**decimals == nearest


def test_an_audit_has_credits_only_with_billing_or_paid(scenario):
    assert "law0/credits" not in gridaudit.audit(scenario()).tables
    for keys in ({"billing": {"columns": "Titular"}}, {"billing": {}}, {"paid": [payment("008", "2024-H1", 0)]}):
        assert rows(gridaudit.audit(scenario(**keys)), "balance_billed") == ["007 2024-H1 2.50", "007 2024-H2 1.00"]


def test_payments_add_up_and_the_balance_is_converted_once(scenario):
    paid = [payment("007", "2024-S1", "1.00"), payment("007", "2024-H1", "1.49"), payment("008", "2024-H2", "0.01")]
    billing = {"currency": "PEN", "exchange_rates": {"USD": {"2024-H1": "3.5", "2024-H2": "2.5"}}}
    result = gridaudit.credits(scenario(paid=paid, billing=billing))
    assert rows(result, "amount", "paid", "balance", "balance_billed") == [
        "007 2024-H1 2.50 2.49 0.01 0.04",
        "007 2024-H2 1.00 0.00 1.00 2.50",
        "008 2024-H2 0.00 0.01 -0.01 -0.03",
    ]
    totals = result.summary["regulations"]["law0"]["credits"]
    assert (totals["to_credit_billed"], totals["overpaid_billed"], totals["paid"]) == ("2.54", "0.03", "2.50")


def test_a_currency_without_cents_is_billed_in_whole_units(scenario):
    result = gridaudit.credits(scenario(billing={"currency": "CLP", "exchange_rates": {"USD": 951}}))
    assert rows(result, "balance_billed") == ["007 2024-H1 2378", "007 2024-H2 951"]


def test_one_unsettled_payment_leaves_the_row_empty_and_others_money_is_named(scenario):
    log = [LOG[0] | {"duration_min": 1260}, LOG[1]]
    result = gridaudit.credits(scenario(interruptions=log, paid=[payment("007", "2024-H1", 5)]))
    assert rows(result, "amount", "paid", "balance", "balance_billed")[0] == "007 2024-H1 - 5.00 - -"
    assert "bonus" in result.tables["law0/credits"]["needs"][0]
    assert caveats(result) == ["credits_not_settled", "not_owed_to_customers"]
    with_bonus = scenario(interruptions=log, customers=[each | {"bonus": 7} for each in CUSTOMERS])
    assert rows(gridaudit.credits(with_bonus), "amount")[0] == "007 2024-H1 28.00"


def test_a_period_under_way_settles_only_what_has_ended(scenario):
    result = gridaudit.credits(scenario(), as_of="2024-09-30")
    assert rows(result, "amount") == ["007 2024-H1 2.50", "007 2024-H2 -", "008 2024-H2 -"]
    assert "credits_of_open_period" in caveats(result)


def test_totals_are_not_zero_where_nothing_is_settled(scenario):
    for options in ({"as_of": "2024-03-31"}, {"period": "2024-Q1"}):
        totals = gridaudit.credits(scenario(), **options).summary["regulations"]["law0"]["credits"]
        assert (totals["amount"], totals["to_credit_billed"]) == (None, None)


def test_under_silence_the_rows_that_it_touches_say_so(scenario):
    result = gridaudit.credits(scenario(interruptions=LOG[:1], paid=[payment("008", "2024-H2", 1)]), period="2024-H2")
    assert "credits_are_a_minimum" in caveats(result)
    assert "have none" in result.tables["law0/credits"]["needs"].item()


def test_a_dated_customer_carries_the_name_of_each_period(scenario):
    customers = [
        CUSTOMERS[0] | {"since": None, "until": "2024-07-31"},
        CUSTOMERS[0] | {"since": "2024-08-01", "until": None, "Titular": "Otro"},
        CUSTOMERS[1] | {"since": None, "until": "2024-03-31"},
    ]
    keys = {"billing": {"columns": ["titular", "point", "feeder"]}, "paid": [payment("008", "2024-H2", 3)]}
    assert rows(gridaudit.credits(scenario(customers=customers, **keys)), "balance", "titular", "point", "feeder") == [
        "007 2024-H1 2.50 Uno A F1",
        "007 2024-H2 1.00 Otro A F1",
        "008 2024-H2 -3.00 Dos B F2",
    ]


def test_a_carried_column_never_replaces_one_of_ours(scenario):
    customers = [each | {"balance": "x"} for each in CUSTOMERS]
    result = gridaudit.credits(scenario(customers=customers, billing={"columns": ["balance"]}))
    assert rows(result, "balance", "balance (2)")[0] == "007 2024-H1 2.50 x"
    assert result.tables["data-quality"].filter(kind="unused_columns")["detail"].to_list() == ["Titular"]


def test_payments_for_other_periods_are_no_overpayment(scenario):
    paid = [payment("gone", "2023-H2", 4), payment("007", "2024-H2", 1), payment("007", "2024-H1", 1)]
    result = gridaudit.credits(scenario(paid=[*paid, paid[-1]]), period="2024-H1")
    assert rows(result, "balance") == ["007 2024-H1 0.50"]
    assert caveats(result) == ["repeated_payments", "paid_for_other_periods"]


def test_each_regulation_has_its_own_payments(scenario):
    both = scenario(("USD", "EUR"), paid=[payment("007", "2024-H1", 2, regulation="law1")])
    result = gridaudit.credits(both)
    assert [rows(result, "balance", law=law)[0] for law in ("law0", "law1")] == ["007 2024-H1 2.50", "007 2024-H1 0.50"]
    assert rows(gridaudit.credits(both, both["regulations"][0]), "paid")[0] == "007 2024-H1 0.00"
    unnamed = both | {"paid": [payment("007", "2024-H1", 2)]}
    assert refusal(unnamed) == refusal(unnamed, both["regulations"][0]) == ["paid_without_regulation"]


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ({"billing": {"currency": "PEN"}}, "no_exchange_rate"),
        ({"billing": {"currency": "PEN", "exchange_rates": {"EUR": 4}}}, "no_exchange_rate"),
        ({"billing": {"currency": "PEN", "exchange_rates": {"USD": {"2024-H1": 4}}}}, "no_exchange_rate"),
        ({"billing": {"columns": ["Titulr"]}}, "unknown_billing_column"),
        ({"paid": [payment("7", "2024-H1", 1)]}, "paid_to_unknown_customer"),
        ({"paid": [payment("007", "2024-07", 1)]}, "paid_for_unknown_period"),
        ({"paid": [payment("007", "2025-01", 1)]}, "paid_for_unknown_period"),
        ({"paid": [payment("007", "julio", 1)]}, "paid_for_unknown_period"),
        ({"paid": [payment("007", "2024-H1", "0.0051")]}, "paid_amount_not_money"),
        ({"paid": [payment("007", "2024-H1", 1, currency="PEN")]}, "paid_in_other_currency"),
        ({"paid": [payment("007", "2024-H1", 1, regulation="law")]}, "paid_under_unknown_regulation"),
        ({"regulations": ["ieee-1366"]}, "no_credits"),
    ],
)
def test_mistakes_stop_the_run_even_where_bad_rows_are_skipped(scenario, keys, code):
    assert refusal(scenario(**keys), skip_bad_rows=True) == [code]


def test_a_sealed_record_gives_the_top_up_and_its_reasons(scenario, tmp_path):
    excused = {"event": "E3", "point": "B", "start": "2024-03-01 08:00", "duration_min": 240, "cause": "force_majeure"}
    record = tmp_path / "closed.zip"
    gridaudit.audit(scenario(interruptions=[*LOG, excused], claims=[{"event": "E3", "status": "pending"}]), seal=record)
    log = [excused, LOG[0] | {"duration_min": 120}, LOG[1] | {"event": "E4"}]
    later = scenario(interruptions=log, claims=[{"event": "E3", "status": "refused"}], paid=str(record))
    result = gridaudit.audit(later, settings={"rate": 2})
    assert rows(result, "amount", "paid", "balance") == [
        "007 2024-H1 4.00 2.50 1.50",
        "007 2024-H2 2.00 1.00 1.00",
        "008 2024-H1 8.00 0.00 8.00",
    ]
    assert result.tables["changes"].filter(pl.col("kind") != "file").drop("record").rows() == [
        ("event", "E1", "changed", "duration_min", "150", "120"),
        ("event", "E2", "removed", "start", "2024-09-01 08:00:00", None),
        ("event", "E4", "added", "start", None, "2024-09-01 08:00:00"),
        ("claim", "E3", "changed", None, "pending", "refused"),
        ("setting", "law0.rate", "changed", None, "1", "2"),
    ]
    assert "E1, E2, E4, the claim for E3" in result.describe()
    assert "Rechazada" in result.html("es")


def test_the_demos_top_up_is_the_worth_of_its_claim(tmp_path):
    folder = shutil.copytree(shipped("scenarios") / "peru-closing", tmp_path / "closing")
    events = gridaudit.audit(folder, seal=folder / "2024-H1.zip").tables["pe-ntcse/events"]
    top_up = gridaudit.credits(folder / "after-claim.yaml").tables["pe-ntcse/credits"]
    assert top_up["balance"].sum() == events.filter(id="E06")["worth"].item() > 0


def test_the_latest_record_to_settle_an_amount_holds(scenario, tmp_path):
    first, second = tmp_path / "b.zip", tmp_path / "a.zip"
    gridaudit.audit(scenario(), seal=first)
    gridaudit.audit(scenario(paid=str(first)), settings={"rate": 2}, as_of="2024-09-30", seal=second)
    assert gridaudit.verify(second).summary["verified"]
    for paid in (str(second), [str(second), str(first)]):
        result = gridaudit.credits(scenario(paid=paid), settings={"rate": 3})
        assert rows(result, "paid", "balance") == ["007 2024-H1 5.00 2.50", "007 2024-H2 1.00 2.00"]


def test_a_record_must_fit_the_scenario(scenario, tmp_path):
    record = tmp_path / "closed.zip"
    gridaudit.audit(scenario(), seal=record)
    assert refusal(scenario(paid=str(record), customers=CUSTOMERS[1:])) == ["paid_to_unknown_customer"]
    assert refusal(scenario(paid=str(record), regulations=["pe-lce168"])) == ["record_of_other_regulations"]
    assert refusal(scenario(("EUR",), paid=str(record))) == ["paid_in_other_currency"]


def test_the_sheet_keeps_ids_as_text_under_one_header(scenario, tmp_path):
    billing = {"currency": "PEN", "exchange_rates": {"USD": 4}, "columns": ["Titular"]}
    result = pickle.loads(pickle.dumps(gridaudit.credits(scenario(billing=billing))))
    result.write(tmp_path / "out", "xlsx", lang="es")
    header, first, *_ = CalamineWorkbook.from_path(tmp_path / "out/report.xlsx").get_sheet_by_index(1).to_python()
    assert header[5:7] == ["Saldo en la factura (PEN)", "Titular"]
    assert first[:7] == ["007", "2024-H1", 2.5, 0, 2.5, 10, "Uno"]
