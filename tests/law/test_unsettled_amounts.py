"""An amount that missing data could change is in no total, and on every list."""

import fastexcel
import pytest

import gridaudit
from gridaudit.audit.payment_lists import totals_by_period
from tests.support.audits import YEAR, audited, outage, regulation, table
from tests.support.results import small_utility
from tests.support.simulations import one_customer

HEAD = "id: law\nperiod: year\nmoney: {currency: USD}\nlevels:\n"
BY_FEEDER = f"""{HEAD}
  feeder:
    quantities:
      fine: {{formula: 10 * sum(hours), payment: true}}
      size: customers
  customer:
    quantities:
      credit: {{formula: feeder.size, payment: true}}
"""


@pytest.mark.parametrize(("feeder", "fine", "credit", "owed"), [("F", 20, 2, 24), (None, None, None, None)])
def test_a_feeders_money_is_not_settled_while_a_point_might_belong_to_it(feeder, fine, credit, owed):
    scenario = YEAR | {
        "points": [{"id": "A", "feeder": "F"}, {"id": "B", "feeder": feeder}],
        "customers": [{"id": "a", "point": "A"}, {"id": "b", "point": "B"}],
        "interruptions": [outage(0, 2, point="A")],
    }
    result = audited(scenario, regulation(BY_FEEDER)).regulations[0]
    assert table(result, "feeder")["F", "2024"]["fine"] == fine
    assert table(result, "customer")["a", "2024"]["credit"] == credit
    assert result.owed == owed


def test_the_payment_list_names_a_payee_whose_amount_is_unsettled(tmp_path):
    gridaudit.audit(small_utility(tmp_path, energy="")).write(tmp_path / "out", "xlsx", "es")
    (row,) = fastexcel.read_excel(tmp_path / "out/report.xlsx").load_sheet("Pagos pe-ntcse").to_polars().to_dicts()
    assert (row["Código"], row["Importe"]) == ("c1", None)


def by_half_year(formula, **changes):
    law = regulation(
        f"{HEAD}  point: {{period: half-year, quantities: {{pay: {{formula: {formula}, payment: true}}}}}}"
    )
    scenario = YEAR | {"points": [{"id": "A"}, {"id": "B"}], "interruptions": [outage(0, 2, point="A", event="E")]}
    return audited(scenario | changes, law).regulations[0]


def test_a_period_with_nothing_settled_has_no_total():
    result = by_half_year("10 * sum(hours)", history_to="2024-08-31")
    assert totals_by_period(result.levels[0], result.payments[0]).rows() == [
        ("2024-H1", 1, 0, 20),
        ("2024-H2", 0, 2, None),
    ]


def test_nothing_accrues_in_a_period_that_has_not_begun():
    assert by_half_year("5 + 10 * sum(hours)", history_to="2024-03-31").accrued == 25 + 5


def test_amounts_below_zero_are_counted_and_added():
    (payment,) = by_half_year("-10 * sum(hours)").payments
    assert (payment.amounts, payment.total) == (1, -20)


def test_an_event_that_moves_only_a_provisional_amount_has_no_worth_yet():
    events = by_half_year("'10 * sum(hours, where=cause == \"fault\")'", history_to="2024-03-31").events().table
    assert events.select("worth", "worth_provisional", "unsettled").rows() == [(None, 20, True)]


def test_simulated_money_leaves_out_what_is_only_provisional(tmp_path):
    """The customer of no stated voltage might be a second one at low voltage, so the fine of 1000 is not settled."""
    (tmp_path / "law.yaml").write_text(
        f"{HEAD}  voltage: {{quantities: {{fine: {{formula: 1000 * customers, payment: true}}}}}}\n"
        "  customer: {quantities: {fee: {formula: 5, payment: true}}}\n"
    )
    scenario = one_customer(3, regulations=[str(tmp_path / "law.yaml")])
    scenario["customers"].append({"id": "no voltage", "point": "P"})
    totals = gridaudit.simulate(scenario, years=5).tables["regulations"]
    assert totals.select("compensation", "compensation_at_least").rows() == [(None, 2 * 5)]
