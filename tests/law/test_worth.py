"""The worth of an event against two whole audits, of logs whose causes the test rewrites itself."""

from decimal import Decimal
from functools import cache, partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gridaudit.audit import event_search, worth
from tests.support.audits import YEAR, audited, outage, regulation, shipped

LEFT_OUT = """
money: {currency: USD}
period: half-year
left_out: {excused: {when: 'cause == "force_majeure"'}}
"""
OWN_LAWS = {
    "capped by feeder": """
levels:
  feeder:
    quantities:
      pot: min(sum(hours * customers_hit), 30) * 7
      hit: sum(out, over=customer)
  customer:
    quantities:
      out: sum(hours)
      part: {formula: feeder.pot * out / feeder.hit if out > 0 else 0, payment: true}
      flat: {formula: 'max(0, count() - 1) * 3', payment: true}
""",
    "by voltage and point": """
levels:
  voltage:
    quantities:
      fine: {formula: 'max(0, sum(hours * customers_hit) / customers - 2) * 10', payment: true}
  point:
    quantities:
      fee: {formula: distinct(event) * 2, payment: true}
""",
    "rejoined and shared": """
rejoin: {under_minutes: 600, gap_counts: false, across_causes: true, ref: Art. 1, status: primary}
levels:
  feeder:
    quantities:
      pot: sum(hours * customers_hit * ordinal, where=cause == "fault") / 7
  customer:
    quantities:
      part: {formula: 'share(feeder.pot, 1 + count(), rule=largest_remainder)', payment: true}
      later: {formula: 'sum(hours, where=ordinal > 1)', payment: true}
""",
    "by day": """
levels:
  day:
    quantities:
      fine: {formula: 'min(sum(hours * customers_hit), 25)', payment: true}
""",
    "credits below zero": """
levels:
  customer:
    quantities:
      balance: {formula: 'min(sum(hours), 12) - 5 * count()', payment: true}
""",
    "derived from other points": """
attributes:
  size: {otherwise: 'total(customers, by=feeder)'}
levels:
  customer:
    quantities:
      credit: {formula: sum(hours) * size, payment: true}
""",
}
LAWS = {name: shipped(name) for name in ("pe-ntcse", "cl-ds327", "es-rd1955")}
LAWS |= {name: regulation(LEFT_OUT + text) for name, text in OWN_LAWS.items()}
CAUSES = ["fault"] * 4 + ["maintenance", "third_party", "force_majeure", "load_shedding"]


@st.composite
def scenarios(draw):
    """Few days and long outages, so that rows overlap and limits are exceeded."""
    zones = {"pe_sector": 1, "province": "P", "municipality": "M", "es_zone": "urban", "cl_zone": "urban"}
    points = [{"id": f"T{i}", "feeder": f"F{i // 2}", "kva": 100, "co_group": 1, **zones} for i in range(5)]
    if draw(st.integers(0, 5)) == 0:
        points[4]["feeder"] = None
    prices = {"billed_kw": 4.6, "price_per_kwh": 0.15, "annual_bill": 300}
    customers = [
        {
            "id": f"c{i}",
            "point": f"T{i % 5}",
            "voltage": draw(st.sampled_from(["lv", "mv"])),
            "energy_kwh": draw(st.sampled_from([2196, 87840.5, 87840.5, 87840.5, None])),
            **prices,
        }
        for i in range(8)
    ]
    if draw(st.integers(0, 2)) < 2:
        customers[1] |= {"previous_point": "T2", "moved_on": "2024-01-12"}
        customers[2] |= {"previous_point": "T3", "moved_on": "2024-07-01"}
        customers[3] |= {"since": "2024-01-12"}
        customers[7] |= {"until": "2024-06-30"}
    places = [{"point": f"T{i}"} for i in range(5)] + [{"feeder": "F0"}, {"feeder": "F1"}] * 2
    places += [{"customer": "c0"}, {"customer": "c6"}, {"feeder": "F0", "customers": 1}]
    row = st.builds(
        lambda event, day, hour, hours, cause, place: outage(24 * day + hour, hours, cause, event=event, **place),
        st.sampled_from("ABCD"),
        st.sampled_from([-200, 10, 10, 11, 181, 250]),
        st.integers(0, 23),
        st.sampled_from([0.04, 1, 6, 11.5, 22, 35]),
        st.sampled_from(CAUSES),
        st.sampled_from(places),
    )
    rows = draw(st.lists(row, min_size=4, max_size=12))
    statuses = st.sampled_from(["granted", "refused", "pending"])
    claims = draw(st.dictionaries(st.sampled_from(sorted({row["event"] for row in rows})), statuses, min_size=1))
    return YEAR | {
        "history_to": draw(st.sampled_from([None, None, None, "2024-10-31"])),
        "history_from": draw(st.sampled_from(["2023-01-01", "2024-01-01"])),
        "inputs": {"rationing_cost": 375, "interruption_cost": 1500},
        "points": points,
        "customers": customers,
        "interruptions": rows,
        "claims": [{"event": event, "status": status} for event, status in claims.items()],
    }


def causes(scenario, law, **is_excused):
    """The cause of each row, with the claims applied and these events decided."""
    pending = law.file.pending_claims.treated_as
    claims = {each["event"]: pending if each["status"] == "pending" else each["status"] for each in scenario["claims"]}
    is_excused = {event: status == "granted" for event, status in claims.items()} | is_excused

    def cause(row):
        if row["event"] not in is_excused:
            return row["cause"]
        return "force_majeure" if is_excused[row["event"]] else row["cause"].replace("force_majeure", "fault")

    return tuple(map(cause, scenario["interruptions"]))


def owed_without_claims(scenario, law, causes):
    """The settled and the provisional total, of the log with these causes."""
    rows = [row | {"cause": cause} for row, cause in zip(scenario["interruptions"], causes, strict=True)]
    result = audited(scenario | {"interruptions": rows, "claims": None}, law).regulations[0]
    return result.owed or Decimal(0), result.provisional


@pytest.mark.parametrize("name", LAWS)
@settings(max_examples=3, deadline=None, derandomize=True)
@given(scenario=scenarios())
def test_worth_equals_two_audits_subtracted(name, scenario):
    law = LAWS[name]
    result = audited(scenario, law).regulations[0]
    owed = cache(partial(owed_without_claims, scenario, law))
    assert (result.owed or 0, result.provisional) == owed(causes(scenario, law))
    events = result.events().table
    assert set(events["id"]) >= {claim["event"] for claim in scenario["claims"]}
    for row in events.iter_rows(named=True):
        counted, excused = (owed(causes(scenario, law, **{row["id"]: side})) for side in (False, True))
        assert (row["worth"] or 0, row["worth_provisional"] or 0) == (counted[0] - excused[0], counted[1] - excused[1])
    if result.pending:
        other_way = result.pending.treated_as == "refused"
        flipped = {claim["event"]: other_way for claim in scenario["claims"] if claim["status"] == "pending"}
        otherwise = result.pending.otherwise
        assert (otherwise.owed, otherwise.provisional) == owed(causes(scenario, law, **flipped))


def test_an_event_is_found_by_what_is_owed_where_its_customers_have_moved(monkeypatch):
    monkeypatch.setattr(event_search, "FEW_EVENTS", 1)
    mover = {"id": "c", "point": "T1", "previous_point": "T0", "moved_on": "2024-03-01"}
    scenario = YEAR | {
        "period": "2024-H1",
        "points": [{"id": f"T{i}", "feeder": f"F{i}", "pe_sector": 1} for i in range(2)],
        "customers": [mover | {"voltage": "lv", "energy_kwh": 9000}],
        "interruptions": [outage(0, 6, point="T0", event="E1"), outage(3000, 6, point="T1", event="E2")],
    }
    result = audited(scenario, "pe-ntcse").regulations[0]
    assert result.owed > 0
    assert result.events().table.select("id", "worth").rows() == [("E1", result.owed), ("E2", result.owed)]


def many_events():
    """At each point, outages that just exceed the tolerance together, so that hours are a poor guide to worth."""
    rows = [
        outage(100 * turn, 1 + (7 * point + 3 * turn) % 5, point=f"T{point}", event=f"E{point}-{turn}")
        for point in range(60)
        for turn in range(4)
    ]
    return YEAR | {
        "period": "2024-H1",
        "points": [{"id": f"T{i}", "feeder": "F", "pe_sector": 1} for i in range(60)],
        "customers": [{"id": i, "point": f"T{i}", "voltage": "lv", "energy_kwh": 9000 + 997 * i} for i in range(60)],
        "interruptions": rows,
    }


def test_the_leaders_are_those_of_trying_every_event(monkeypatch):
    found = audited(many_events(), "pe-ntcse").regulations[0].events()
    monkeypatch.setattr(event_search, "FEW_EVENTS", 1000)
    monkeypatch.setattr(worth, "_ROWS_IN_A_PASS", 300)
    every = audited(many_events(), "pe-ntcse").regulations[0].events()
    assert found.unlisted_at_most is None
    assert 10 <= found.table.height < every.table.height
    assert found.table["worth"].to_list() == every.table["worth"].head(found.table.height).to_list()


def test_a_search_that_is_cut_short_bounds_the_rest(monkeypatch):
    every = audited(many_events(), "pe-ntcse").regulations[0].events().table
    monkeypatch.setattr(event_search, "_ROWS_ALLOWED", 0)
    monkeypatch.setattr(event_search, "_TIMES_ALLOWED", 0)
    found = audited(many_events(), "pe-ntcse").regulations[0].events()
    unlisted = every.filter(~every["id"].is_in(found.table["id"].implode()))
    assert found.unlisted_at_most >= unlisted["worth"].max() > 0


def test_an_event_that_moves_only_an_unknown_amount_has_no_worth():
    scenario = YEAR | {
        "period": "2024-H1",
        "points": [{"id": "A", "feeder": "F", "pe_sector": 1}],
        "customers": [{"id": "c", "point": "A", "voltage": "lv"}],
        "interruptions": [outage(0, 20, point="A", event="E1"), outage(50, 20, point="A", event="E2")],
    }
    events = audited(scenario, "pe-ntcse").regulations[0].events().table
    assert events.select("worth", "unsettled").rows() == [(None, True)] * 2


def test_an_event_is_worth_something_where_the_balance_is_below_zero(monkeypatch):
    monkeypatch.setattr(event_search, "FEW_EVENTS", 1)
    law = LEFT_OUT + "levels: {point: {quantities: {balance: {formula: 10 * sum(hours) - 100, payment: true}}}}"
    log = [outage(0, 2, point="A", event="E1"), outage(50, 3, point="A", event="E2")]
    result = audited(YEAR | {"points": [{"id": "A"}], "interruptions": log}, regulation(law)).regulations[0]
    assert result.events().table.select("id", "worth").rows() == [("E2", 30), ("E1", 20)]
