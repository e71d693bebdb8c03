from collections import Counter
from decimal import Decimal
from fractions import Fraction
from math import floor

import pytest
from hypothesis import Phase, assume, given, settings
from hypothesis import strategies as st

import gridaudit
from tests.support.audits import audited, table
from tests.support.dated_law import LAWS, Utility, holds
from tests.support.dated_scenarios import DAY, DAYS, as_written, dated_scenarios

UNSHRUNK = settings(phases=[Phase.generate])  # shrinking a whole scenario takes minutes


def tables(scenario, *laws):
    audit = audited(as_written(scenario), *(laws or LAWS))
    return {(law.id, level.name): table(law, level.name) for law in audit.regulations for level in law.levels}


@settings(UNSHRUNK, max_examples=9)
@given(dated_scenarios())
def test_a_dated_inventory_gives_what_a_reference_gives_day_by_day(scenario):
    found, utility = tables(scenario), Utility(scenario)
    for law, reference in LAWS.items():
        expected = list(reference(utility))
        for level in {level for level, *_ in expected}:
            assert found[law, level].keys() == {(entity, period) for at, entity, period, _ in expected if at == level}
        for level, entity, period, quantities in expected:
            row = found[law, level][entity, period]
            for name, exact in quantities.items():
                if name == "compensation":
                    assert row[name] == Decimal(int(exact * 100)) / 100, (law, row)
                else:
                    assert row[name] == (exact and pytest.approx(float(exact), rel=1e-9)), (law, name, row)


@settings(UNSHRUNK, max_examples=5)
@given(dated_scenarios(), st.sampled_from(["points", "customers"]), DAYS, st.booleans(), st.data())
def test_splitting_a_row_in_two_at_any_date_changes_nothing(scenario, name, day, is_undated, data):
    if is_undated:
        for key in ("points", "customers"):
            no_dates = {"since": None, "until": None}
            rows = ({k: v for k, v in row.items() if k not in ("moved_on", "previous_point")} for row in scenario[key])
            scenario[key] = list({row["id"]: row | no_dates for row in rows}.values())
        feeders = {None, *(row["feeder"] for row in scenario["points"])}
        scenario["interruptions"] = [row for row in scenario["interruptions"] if row.get("feeder") in feeders]
        assume(scenario["interruptions"])
    rows = scenario[name]
    candidates = [number for number, row in enumerate(rows) if holds(row, day) and holds(row, day - DAY)]
    assume(candidates)
    row = rows[number := data.draw(st.sampled_from(candidates))]
    parts = [row | {"until": day - DAY}, row | {"since": day}]
    if name == "customers":  # one kW, so that each part has the energy of its own hours
        utility = Utility(scenario)
        days = [d for d, state in utility.customers[row["id"]].items() if state["row"] == number and d.year == 2024]
        for part in (row, *parts):
            part["energy_kwh"] = str(sum((utility.hours[d] for d in days if holds(part, d)), Fraction(0)))
        # The days before the period take the load of the row's own cell, or else the customer's mean.
        assume(all(part["energy_kwh"] != "0" for part in parts) or sum(r["id"] == row["id"] for r in rows) == 1)
    whole, split = (
        tables(scenario),
        tables(scenario | {name: [parts[1], *rows[:number], *rows[number + 1 :], parts[0]]}),
    )
    assert whole.keys() == split.keys()
    for level, expected in whole.items():
        assert split[level].keys() == expected.keys()
        for key, cells in expected.items():
            close = {n: pytest.approx(v, rel=1e-9, abs=1e-9) if type(v) is float else v for n, v in cells.items()}
            assert split[level][key] == close, level


SHARING = """
period: year
money: {currency: USD, decimals: 2}
levels:
  feeder: {quantities: {fine: 100}}
  customer:
    quantities:
      part: {formula: "share(feeder.fine, days_connected, rule=largest_remainder)", payment: true}
"""


@settings(UNSHRUNK, max_examples=9)
@given(dated_scenarios())
def test_a_customer_has_a_share_in_each_feeder_by_its_days_there(tmp_path_factory, scenario):
    (law := tmp_path_factory.mktemp("sharing") / "law.yaml").write_text(SHARING)
    customers, cents = Utility(scenario).customers, Counter()
    for feeder in ("F0", "F1"):
        days = {
            name: sum(day.year == 2024 and row["feeder"] == feeder for day, row in rows.items())
            for name, rows in customers.items()
        }
        exact = {name: Fraction(10_000 * own, sum(days.values())) for name, own in days.items() if own}
        short = sum(exact.values()) - sum(map(floor, exact.values()))
        for place, name in enumerate(sorted(exact, key=lambda name: (-(exact[name] % 1), name))):
            cents[name] += floor(exact[name]) + (place < short)
    found = tables(scenario | {"inputs": {}}, str(law)).get(("law", "customer"), {})
    assert {name: row["part"] * 100 for (name, _), row in found.items()} == cents


@settings(UNSHRUNK, max_examples=3)
@given(dated_scenarios(), st.sampled_from(["pe-ntcse", "es-rd1955", "cl-ds327"]))
def test_an_explanation_has_the_periods_and_the_amounts_of_the_audit(scenario, law):
    found = tables(scenario, law).get((law, "customer"), {})
    for customer in ("c0", "c1"):
        steps = gridaudit.explain(as_written(scenario), law, customer=customer).tables["steps"]
        amounts = steps.filter(name="compensation").select("period", "value").rows()
        expected = {period: row["compensation"] for (name, period), row in found.items() if name == customer}
        assert [period for period, _ in amounts] == list(expected)
        assert all(expected[period] is None or Decimal(value) == expected[period] for period, value in amounts)
