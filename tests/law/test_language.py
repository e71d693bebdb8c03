"""A table of formula and result, all on one small log."""

import pytest

from tests.support.audits import YEAR, audited, outage, regulation, table

HEAD = """
period: year
attributes:
  size: {of: customer}
  absent: {of: customer}
  town: {type: text}
  crew: {of: interruption, choices: [day, night], otherwise: day}
parameters:
  bands: {value: {from 2: 10, over 4: 20}, ref: r, status: primary}
  by_voltage: {value: {lv: 2, others: 5}, ref: r, status: primary}
  rows:
    value: {lv: {from 0: 1, from 2: 5}, mv: {from 3: 10}, hv: {over 1: 50, from 9: 60}, codes: {7: 70}}
    ref: r
    status: primary
  later: {values: {2030-01-01: {value: 1}}, ref: r, status: primary}
left_out:
  short: {when: minutes < 3}
"""
SCENARIO = YEAR | {
    "points": [
        {"id": "A", "feeder": "F", "kva": 30, "town": "X"},
        {"id": "B", "feeder": "F", "kva": 10, "town": "X", "transformers": 3},
        {"id": "C", "feeder": "G", "kva": 60, "town": "Y"},
    ],
    "customers": [
        {"id": "a", "point": "A", "voltage": "lv", "size": 4, "energy_kwh": 8784},
        {"id": "a2", "point": "A", "voltage": "mv", "size": 1, "energy_kwh": 8784},
        {"id": "a3", "point": "A", "voltage": "lv", "size": 9, "energy_kwh": 8784},
        {"id": "b", "point": "B", "voltage": "lv", "size": 2, "energy_kwh": 17568},
        {"id": "c", "point": "C", "voltage": "lv", "size": 2, "energy_kwh": 0},
    ],
    "interruptions": [
        outage(0, 1, event="E1", feeder="F"),
        outage(2, 2, event="E1", point="A", crew="night"),
        outage(3, 4, event="E2", point="B"),
        outage(100, 6, "maintenance", event="E3", point="A"),
        outage(200, 0.025, event="E4", point="A"),
    ],
}
OF_A_CUSTOMER = {
    "0.1 + 0.2 == 0.3": True,
    "1 / 3 * 3 - 1": 0,
    "-2 * (3 - 5) / 8": 0.5,
    "round(2.675, 2)": 2.68,
    "round(-2.5)": -3,
    "floor(-0.5) + 10 * ceil(1.2)": 19,
    "abs(1 - size) + clamp(size, 1, 3)": 6,
    "min(3, size, 2) + max(1, size)": 6,
    "round(exp(ln(size)), 6)": 4,
    "1 < size <= 4": True,
    "voltage not in [mv, hv] and not town == 'Y'": True,
    "'large' if size > 3 else 'small'": "large",
    "bands[size] + bands[size + 0.5]": 30,
    "by_voltage[voltage] + by_voltage.lv": 4,
    "rows.lv[size] + rows.hv[2] + rows.codes[7]": 125,
    "sum(rows[voltage][hours])": 11,
    "count()": 3,
    "count(where=crew == 'night')": 1,
    "sum(hours)": 9,
    "sum(hours, where=hours > by_voltage[voltage])": 6,
    "sum(min(hours, size))": 7,
    "sum(hours, once_per=event)": 7,
    "distinct(event) + 10 * distinct(day) + 100 * distinct(cause)": 222,
    "largest(hours) * smallest(minutes)": 360,
    "largest(hours, where=hours > 99)": 0,
    "mean(hours)": 3,
    "mean(hours, hours) * 9": 41,
    "round(deviation(hours) * deviation(hours), 6)": 7,
    "percentile(hours, 50) + percentile(hours, 67)": 8,
    "count(over=event, where=sum(hours) > size)": 1,
    "sum(min(sum(hours), 5), over=day)": 8,
    "total(kva, by=town) + kva": 70,
    "mean_kw + energy_kwh - period_hours + year + month": 2037,
    "feeder.first": 40,
    "count(where=customers_hit == 1)": 3,
    "sum(kva_hit) + 100 * sum(kw_hit * hours)": 930,
    "given(size) and not given(absent)": True,
    "absent * 0": 0,
    "absent > 1 and false": False,
    "absent > 1 or true": True,
    "size if true else absent": 4,
}
NOT_EVALUATED = {
    "absent + 1": "the column absent",
    "max(0, absent)": "the column absent",
    "1 if absent > 1 else 1": "the column absent",
    "absent > 1 or false": "the column absent",
    "sum(hours * absent)": "the column absent",
    "count(where=hours > absent)": "the column absent",
    "bands[size - 3]": "bands.under 2",
    "later": "a figure for later",
    "ln(size - 4)": "a number within range",
    "unknown('a ruling')": "a ruling",
    "earlier(q0)": "the log before 2024-01-01",
}
OF_A_FEEDER = {
    "customers + kva + transformers + average_kw": 4 + 40 + 4 + 5,
    "sum(customers_hit)": 11,
    "sum(kva_hit * hours)": 320,
    "sum(kva_hit, once_per=event)": 80,
    "sum(transformers_hit)": 9,
    "sum(kw_hit * hours)": 37,
    "at_once(customers_hit, where=hours > 1)": 4,
    "distinct(event)": 3,
    "sum(size, over=customer, where=voltage == 'lv')": 15,
    "sum(customers, over=supply, where=count() > 2)": 3,
    "town == 'X'": True,
    "energy_kwh": 5 * 8784,
}


def law(customer=(), feeder=(), more=""):
    def lines(formulas):
        return "".join(f'      q{at}: "{formula}"\n' for at, formula in enumerate(formulas))

    levels = f"  customer:\n    quantities:\n      first: size\n{lines(customer)}"
    return regulation(f"{HEAD}{more}levels:\n{levels}  feeder:\n    quantities:\n      first: kva\n{lines(feeder)}")


@pytest.fixture(scope="module")
def results():
    found = audited(SCENARIO, law(OF_A_CUSTOMER, OF_A_FEEDER)).regulations[0]
    return table(found, "customer")["a", "2024"], table(found, "feeder")["F", "2024"]


@pytest.mark.parametrize(("at", "formula"), list(enumerate(OF_A_CUSTOMER)))
def test_a_customers_formula(results, at, formula):
    assert results[0][f"q{at}"] == OF_A_CUSTOMER[formula]


@pytest.mark.parametrize(("at", "formula"), list(enumerate(OF_A_FEEDER)))
def test_a_feeders_formula(results, at, formula):
    assert results[1][f"q{at}"] == OF_A_FEEDER[formula]


@pytest.mark.parametrize("formula", NOT_EVALUATED)
def test_missing_is_never_zero(formula):
    row = table(audited(SCENARIO, law([formula])).regulations[0], "customer")["a", "2024"]
    assert row["q0"] is None
    assert NOT_EVALUATED[formula] in row["needs"]


def test_a_limit_on_a_quotient_by_zero_is_not_evaluated():
    text = "period: year\nlevels:\n  point:\n    quantities:\n      x: {formula: sum(hours) / count(), limit: 2.5}\n"
    rows = table(audited(SCENARIO, regulation(text)).regulations[0], "point")
    assert [row["verdict"] for row in rows.values()] == ["compliant", "compliant", "not_evaluated"]


def test_a_least_value_cannot_be_met_by_a_partial_window_but_can_be_missed():
    text = "period: year\nlevels:\n  point:\n    quantities:\n      x: {formula: 100 - sum(hours), at_least: 95}\n"
    rows = table(audited(SCENARIO | {"history_from": "2024-01-02"}, regulation(text)).regulations[0], "point")
    assert [row["verdict"] for row in rows.values()] == ["violation", "not_evaluated", "not_evaluated"]
    assert all(row["partial"] for row in rows.values())


def test_a_mean_over_a_partial_window_proves_nothing():
    text = "period: year\nlevels:\n  point:\n    quantities:\n      x: {formula: mean(hours), limit: 1}\n"
    rows = table(audited(SCENARIO | {"history_from": "2024-01-02"}, regulation(text)).regulations[0], "point")
    assert rows["A", "2024"]["verdict"] == "not_evaluated"


def test_splitting_gives_each_period_its_own_hours():
    quantities = "{h: sum(hours), late: sum(overrun_hours), n: count(where=began_in_period)}"
    text = f"period: month\nsplit_at_period_edges: true\nlevels:\n  point:\n    quantities: {quantities}\n"
    row = outage(31 * 24 - 3, 8, "maintenance", point="A", scheduled_end="2024-01-31 23:00")
    rows = table(audited(SCENARIO | {"interruptions": [row]}, regulation(text)).regulations[0], "point")
    assert [[rows["A", month][name] for name in ("h", "late", "n")] for month in ("2024-01", "2024-02")] == [
        [3, 1, 1],
        [5, 5, 0],
    ]


def test_a_long_recursion_of_inexact_values_stays_exact():
    quantities = "{third: 'max(0, kva / customers - sum_earlier(third))', none: {formula: third, limit: 0}}"
    text = f"period: month\nwindow: 12 months\nlevels:\n  point:\n    quantities: {quantities}\n"
    points = [{"id": "A", "kva": 1, "customers": 3}, {"id": "B", "kva": 1, "customers": 7}]
    found = audited(
        YEAR | {"history_from": "2014-05-01", "points": points, "interruptions": [outage(0, 1, point="A")]},
        regulation(text),
    )
    assert found.regulations[0].violations["period"].to_list() == ["2024-05", "2024-05"]
