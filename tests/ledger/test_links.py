"""Merging at a place and inheriting are short cuts: the log, given to each customer alone, has the same figures."""

from datetime import timedelta

from hypothesis import given, settings
from hypothesis import strategies as st

from gridaudit.api.records import load_records
from gridaudit.ledger.ledger import build_ledger
from gridaudit.read.scenario import load_scenario
from tests.support.audits import YEAR, audited, outage, regulation, table

POINTS = [{"id": name, "feeder": "F"} for name in "AB"]
CUSTOMERS = [{"id": f"{point}{n}", "point": point} for point in "AB" for n in (1, 2, 3)]
BASE = YEAR | {"points": POINTS, "customers": CUSTOMERS}
PLACES = [{"feeder": "F"}, {"point": "A"}, {"point": "B"}, {"customer": "A1"}, {"customer": "A2"}, {"customer": "B1"}]
LAW = """
format: 1
id: probe
title: Probe
period: year
levels:
  customer:
    quantities:
      n: {formula: count()}
      out: {formula: sum(hours)}
      late: {formula: sum(overrun_hours)}
      longest: {formula: 'largest(hours, where=cause == "fault")'}
      second: {formula: 'sum(hours, where=ordinal == 2)'}
      daily: {formula: 'sum(hours, once_per=day)'}
  feeder:
    quantities:
      hit: {formula: sum(customers_hit)}
      out: {formula: sum(hours * customers_hit / 2)}
      peak: {formula: at_once(customers_hit)}
"""
ROWS = st.lists(
    st.tuples(
        st.sampled_from(PLACES),
        st.integers(0, 40),
        st.integers(1, 8),
        st.sampled_from(["fault", "maintenance"]),
        st.integers(0, 8),
    ),
    min_size=1,
    max_size=10,
)


def log_row(place, start, hours, cause, scheduled_hours):
    row = outage(start, hours, cause, **place)
    return row | {"scheduled_end": row["start"] + timedelta(hours=scheduled_hours)}


def is_hit(customer, place):
    return place in ({"feeder": "F"}, {"point": customer["point"]}, {"customer": customer["id"]})


def figures(rows):
    (result,) = audited(BASE | {"interruptions": rows}, regulation(LAW)).regulations
    return table(result, "customer"), table(result, "feeder")


def ledger_of(rows):
    records = load_records(load_scenario(BASE | {"interruptions": rows}), [], None, False)
    return build_ledger(records.inventory, records.log, records.coverage)


@settings(max_examples=25)
@given(ROWS)
def test_rows_for_places_give_the_figures_of_a_row_for_each_customer(rows):
    spelled_out = [
        log_row({"customer": customer["id"]}, *times)
        for place, *times in rows
        for customer in CUSTOMERS
        if is_hit(customer, place)
    ]
    assert figures([log_row(*row) for row in rows]) == figures(spelled_out)


def test_a_storm_on_a_feeder_reaches_each_supply_once_and_every_row_is_accounted_for():
    rows = [outage(start, 2, feeder="F") for start in range(50)]
    assert ledger_of(rows).links.supply.tolist() == [0, 1]
    audit = audited(BASE | {"interruptions": rows}, regulation(LAW), with_ledger=True)
    assert {each.kind: each.rows for each in audit.regulations[0].dispositions} == {"used": 1, "merged": 49}
    assert audit.ledger.select("point", "hours", "log_rows").rows() == [("A", 51, 50), ("B", 51, 50)]


def test_only_a_customer_whose_row_meets_one_of_its_point_gets_copies():
    ledger = ledger_of([outage(0, 2, feeder="F"), outage(2, 1, customer="A1"), outage(9, 1, customer="A2")])
    hours = zip(ledger.supply.tolist(), ledger.hours().tolist(), ledger.customers_hit().tolist(), strict=True)
    assert sorted(hours) == [(0, 2, 2), (1, 2, 3), (2, 3, 1), (3, 1, 1)]
    assert ledger.inheriting.tolist() == [3]
