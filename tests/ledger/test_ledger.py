import gc
import weakref
from decimal import Decimal

import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gridaudit
from gridaudit.api.records import load_records
from gridaudit.law.evaluation import evaluate_levels, index_entities
from gridaudit.law.load import load_regulations
from gridaudit.ledger.arrays import positions
from gridaudit.ledger.ledger import build_ledger
from gridaudit.ledger.overlaps import resolve_overlaps
from gridaudit.read.scenario import load_scenario
from tests.support.audits import YEAR, audited, outage, regulation, table, write

POINTS = [{"id": name, "feeder": "F" if name < "C" else "G", "kva": 100, "pe_sector": 1} for name in "ABC"]
CUSTOMERS = [{"id": f"{p}{i}", "point": p, "voltage": "lv", "energy_kwh": 8784} for p in "ABC" for i in (1, 2)]
BASE = YEAR | {"period": "2024-H1", "points": POINTS, "customers": CUSTOMERS}


def audit_of(*rows, law="pe-ntcse", skip=False, **changes):
    return audited(BASE | {"interruptions": list(rows)} | changes, law, skip_bad_rows=skip)


def column(audit, name, level="customer"):
    return {key[0]: row[name] for key, row in table(audit.regulations[0], level).items()}


@given(
    st.lists(st.tuples(st.integers(0, 2), st.integers(0, 20), st.integers(1, 8), st.integers(0, 2)), max_size=12),
    st.sampled_from([1, 10**17 + 1]),
)
def test_resolved_interruptions_cover_each_moment_out_exactly_once(rows, tick):
    supply, start, length, cause = np.array(rows, dtype=np.int64).reshape(-1, 4).T
    end = (start + length) * tick
    found = resolve_overlaps(supply, start * tick, end, end, cause, np.zeros_like)
    moments = [
        (s, t)
        for s, a, b in zip(supply[found.log_row], found.start // tick, found.end // tick, strict=True)
        for t in range(a, b)
    ]
    assert sorted(moments) == sorted({(s, t) for s, a, n, _ in rows for t in range(a, a + n)})


def test_durations_are_elapsed_time_across_a_clock_change():
    row = {"point": "A", "start": "2024-03-31 01:00", "end": "2024-03-31 04:00", "cause": "fault"}
    assert column(audit_of(row, timezone="Europe/Madrid"), "d")["A1"] == 2


def test_a_counted_row_leaves_its_customers_not_evaluated_unless_they_are_already_in_violation():
    audit = audit_of(
        outage(0, 1, feeder="F", customers=1),
        outage(9, 11, point="A"),
        outage(50, 1, "force_majeure", point="C", customers=1),
    )
    assert column(audit, "verdict") == {
        "A1": "violation",
        "A2": "violation",
        "B1": "not_evaluated",
        "B2": "not_evaluated",
        "C1": "compliant",
        "C2": "compliant",
    }
    assert [column(audit, name)["A1"] for name in ("d", "compensation", "compensation_provisional")] == [
        11,
        None,
        Decimal("8.54"),
    ]
    assert column(audit, "d")["B1"] is None


def test_counted_rows_are_never_merged_and_feed_only_the_weights_that_they_state():
    step = outage(0, 2, event="E", feeder="F", customers=3)
    audit = audit_of(step, step, outage(0, 1, point="C", kva=25), law="ieee-1366")
    assert column(audit, "saidi", "feeder") == {"F": 3, "G": None}
    assert column(audit, "asidi", "feeder") == {"F": None, "G": 0.25}
    assert column(audit, "caifi", "feeder")["F"] is None


def test_a_row_for_one_customer_is_not_for_its_points_kva():
    audit = audit_of(outage(0, 2, point="A"), outage(1, 4, customer="A1"), law="ieee-1366")
    found = {name: column(audit, name, "feeder")["F"] for name in ("saifi", "saidi", "asifi", "asidi")}
    assert found == {"saifi": 0.5, "saidi": 7 / 4, "asifi": 0.5, "asidi": 1}


def test_readings_replace_the_proration_and_must_cover_every_month():
    readings = [{"customer": "A1", "month": f"2024-{month:02}", "energy_kwh": 726} for month in range(1, 7)]
    readings += [{"customer": "A2", "month": "2024-01", "energy_kwh": 726}]
    ens = column(audit_of(outage(0, 12, feeder="F"), readings=readings), "ens_kwh")
    assert [ens["A1"], ens["A2"], ens["B1"]] == [12, None, pytest.approx(8784 / 4356 * 12)]


def test_every_row_is_accounted_for_and_every_oddity_noted():
    rows = [
        outage(0, 80, event="long", point="A"),
        outage(0, 80, event="long", point="A"),
        outage(70, 20, point="A"),
        outage(-50, 1, point="A"),
        outage(200, 0, point="A"),
        outage(300, 1, "force_majeure", point="B", duration_min=90),
        outage(400, 1, event="step", point="B", customers=5),
        outage(400, 1, event="step", point="B", customers=5),
        outage(500, 1, point="nowhere"),
    ]
    audit = audit_of(*rows, skip=True)
    fates = {fate.rule or fate.kind: fate.rows for fate in audit.regulations[0].dispositions}
    assert fates == {"used": 3, "merged": 2, "outside_period": 1, "short": 1, "force_majeure": 1, "skipped": 1}
    assert {note.kind: note.count for note in audit.notes} == {
        **dict.fromkeys(("skipped", "repeated", "repeated_counted", "merged", "outside_period"), 1),
        **{"duration_mismatch": 1, "zero_length": 1, "over_72_hours": 2, "counted": 2, "more_than_served": 2},  # noqa: PIE800
        "empty_months": 5,
    }


def test_bad_rows_of_every_table_are_named_at_once():
    rows = [outage(5, -1, point="A"), outage(0, 1, feeder="Z"), outage(0, 1), outage(0, 1, "rain", customer="A9")]
    rows += [
        outage(0, 1, point="A") | {"end": None},
        outage(0, 1, device="D"),
        outage(0, 1, customer="A1", customers=4),
    ]
    with pytest.raises(gridaudit.InputError) as caught:
        audit_of(*rows, customers=[*CUSTOMERS, CUSTOMERS[0], {"id": "x", "point": "Q"}])
    for text in (
        "end before the start",
        "feeder Z",
        "no place",
        "rain",
        "customer A9",
        "no end",
        "need a network",
        "point Q",
        "another number",
    ):
        assert text in str(caught.value)


def test_a_skipped_row_keeps_its_customers_and_the_whole_from_complying():
    audit = audit_of(outage(0, 1, point="A") | {"end": None}, outage(9, 1, feeder="F"), skip=True)
    assert [column(audit, "verdict")[c] for c in ("A1", "B1")] == ["not_evaluated", "compliant"]
    assert (column(audit, "d")["A1"], audit.regulations[0].verdict) == (1, "not_evaluated")


def test_a_period_in_which_no_control_period_ends_is_not_compliant():
    found = audit_of(outage(0, 1, point="A"), period="2024-Q1").regulations[0]
    assert (found.verdict, found.owed) == ("not_evaluated", None)


def test_an_empty_log_shows_no_compliance_and_its_months_are_noted(tmp_path):
    (tmp_path / "log.csv").write_text("event,point,start,end,cause\n")
    result = gridaudit.audit(
        write(tmp_path, BASE | {"interruptions": "log.csv"}), ["pe-ntcse", "ieee-1366", "us-ca-go166"]
    )
    result.write(tmp_path / "out", "csv,html,xlsx")
    assert result.summary["regulations"]["pe-ntcse"]["verdict"] == "not_evaluated"
    assert result.tables["data-quality"].filter(kind="empty_months")["count"].to_list() == [6]


def test_another_period_keeps_the_scenarios_energy_and_must_be_in_the_log(tmp_path):
    path = write(tmp_path, BASE | {"period": "2024", "interruptions": [outage(0, 12, point="A")]})
    half = gridaudit.audit(path, "pe-ntcse", period="2024-H1").tables["pe-ntcse/customer"]
    assert half["ens_kwh"][0] == pytest.approx(4368 / 4356 * 12)
    with pytest.raises(gridaudit.InputError, match="no row is in 2025"):
        gridaudit.audit(path, "pe-ntcse", period="2025")


def test_with_no_customers_table_points_are_evaluated_and_no_money_is_invented():
    points = [POINTS[0] | {"customers": 40}, POINTS[1] | {"customers": 1}]
    audit = audit_of(outage(0, 12, feeder="F"), points=points, customers=None)
    assert column(audit, "verdict", "point") == {"A": "violation", "B": "not_evaluated"}
    assert column(audit, "compensation", "point") == {"A": None, "B": None}
    assert "assumed_voltage" in [note.kind for note in audit.notes]


def test_points_that_do_not_say_where_they_belong_are_not_evaluated():
    points = [POINTS[0] | {"cl_zone": "urban"}, POINTS[1], POINTS[2] | {"feeder": None, "cl_zone": "urban"}]
    audit = audit_of(
        outage(0, 1, point="A"), law="cl-ds327", points=points, period="2024-11", history_from="2023-01-01"
    )
    assert column(audit, "verdict", "feeder") == {"F": "not_evaluated", "?": "not_evaluated"}
    assert column(audit, "fmik", "feeder")["F"] == 0.5


def test_a_mean_load_needs_every_months_reading():
    readings = [{"customer": "A1", "month": "2024-01", "energy_kwh": 7440}]
    points = [point | {"co_group": 1} for point in POINTS]
    changes = {"period": "2024", "points": points, "readings": readings, "inputs": {"interruption_cost": 1000}}
    paid = column(audit_of(outage(0, 12, point="A"), law="co-creg070", **changes), "compensation")
    assert (paid["A1"], paid["A2"]) == (None, 1000)


def test_load_shedding_is_priced_on_the_half_years_own_readings():
    readings = [{"customer": "A1", "month": f"2024-{m:02}", "energy_kwh": 7280 * (m < 7)} for m in range(1, 13)]
    audit = audit_of(
        outage(900, 10, "load_shedding", point="A"), period="2024", customers=CUSTOMERS[:1], readings=readings
    )
    assert audit.regulations[0].owed == 35  # 43,680 kWh / 4,368 h x 10 h x 0.35


def test_a_point_with_no_feeder_may_have_been_hit_by_a_feeders_row():
    points = [*POINTS[:2], POINTS[2] | {"feeder": None}]
    assert column(audit_of(outage(0, 1, point="A"), points=points), "verdict")["C1"] == "compliant"
    audit = audit_of(outage(0, 1, feeder="F"), points=points)
    assert [column(audit, name)["C1"] for name in ("verdict", "compensation")] == ["not_evaluated", None]
    assert column(audit, "verdict")["A1"] == "compliant"


def test_no_group_complies_while_a_point_might_belong_to_it():
    points = [POINTS[0] | {"pe_system": "S"}, POINTS[1]]
    audit = audit_of(
        outage(0, 100, point="B"), law="pe-osinergmin074", period="2024", points=points, customers=CUSTOMERS[:4]
    )
    assert column(audit, "verdict", "electrical_system") == {"S": "not_evaluated", "?": "not_evaluated"}


def test_municipalities_of_one_name_in_two_provinces_are_not_added_up():
    points = [
        {"id": p, "kva": 100, "customers": n, "province": p, "municipality": "M"} for p, n in (("A", 150), ("B", 20000))
    ]
    audit = audit_of(outage(0, 1, point="A"), law="es-rd1955", period="2024", points=points, customers=None)
    assert set(column(audit, "tiepi", "zone")) == {"A/rural_dispersed", "B/semi_urban"}


def test_a_counted_step_of_an_event_that_hit_the_whole_point_does_not_count_it_again():
    points = [POINTS[0] | {"province": "P", "municipality": "M", "es_zone": "urban"}]
    rows = (
        outage(0, 1, event="E", point="A"),
        outage(2, 1, event="E", point="A", kva=60),
        outage(9, 1, point="A", kva=60),
    )
    audit = audit_of(*rows, law="es-rd1955", period="2024", points=points, customers=CUSTOMERS[:2])
    assert [column(audit, name, "zone")["P/urban"] for name in ("niepi", "tiepi")] == [1.6, 2.2]


def test_rows_that_contradict_themselves_are_noted():
    rows = (
        outage(0, 1, point="A", feeder="G"),
        outage(9, 1, customer="A1", point="B"),
        outage(20, 1, point="A", feeder="F"),
    )
    audit = audit_of(*rows, outage(30, 1, "maintenance", point="A", scheduled_end="2024-01-01 00:00"))
    counts = {note.kind: note.count for note in audit.notes}
    assert (counts["place_mismatch"], counts["scheduled_before_start"]) == (2, 1)


def test_nothing_was_already_paid_before_the_law_was_in_force():
    rows = [
        {"point": "A", "start": start, "duration_min": m, "cause": "fault"}
        for start, m in (("2019-06-01 00:00", 1200), ("2020-01-05 00:00", 60))
    ]
    points = [point | {"cl_density": "very_low", "comuna": "C"} for point in POINTS]
    audit = audit_of(*rows, law="cl-ntcsd", period="2020-01", history_from="2018-01-01", points=points)
    assert column(audit, "excess")["A1"] == 3


def test_amounts_that_are_net_of_partial_windows_say_so():
    changes = {
        "period": "2024-12",
        "points": [p | {"cl_zone": "urban"} for p in POINTS],
        "inputs": {"rationing_cost": 1},
    }
    found = [
        audit_of(outage(8200, 30, point="A"), law="cl-ds327", history_from=day, **changes)
        for day in ("2024-01-01", "2023-01-01")
    ]
    assert [audit.regulations[0].rests_on_partial for audit in found] == [True, False]


def test_an_entity_index_leaves_no_cycle_to_hold_its_ledger():
    scenario = load_scenario("four-countries")
    laws = load_regulations(scenario)
    records = load_records(scenario, laws)
    gc.disable()
    try:
        for law in laws:
            ledger = build_ledger(records.inventory, records.log, records.coverage)
            assert sum(len(outcome.checks) for outcome in evaluate_levels(index_entities(law, ledger)))
            left = weakref.ref(ledger)
            del ledger
            assert left() is None
    finally:
        gc.enable()


@pytest.mark.parametrize(
    "times", [{"start": "2014-01-01 00:00"}, {"end": "2042-12-31 00:00"}, {"end": None, "duration_min": "1e18"}]
)
def test_a_mistyped_year_cannot_swallow_the_log(times):
    with pytest.raises(gridaudit.InputError, match="more than a year"):
        audit_of(outage(4000, 1, point="A") | times, outage(0, 12, point="A"))


@pytest.mark.parametrize(("few", "many"), [(0, 0), (5, 9), (5, 20_000), (20_000, 9), (11_000, 250_000)])
def test_ids_are_found_whatever_the_sizes(few, many):
    among = pl.Series([f"x{i}" if i != 3 else None for i in range(many)], dtype=pl.String)
    ids = pl.Series([f"x{3 * i}" if i != 2 else None for i in range(few)], dtype=pl.String)
    assert positions(ids, among).tolist() == [3 * i if 3 * i < many and i not in (1, 2) else -1 for i in range(few)]


def test_points_that_serve_nobody_have_no_voltage_of_their_customers():
    law = regulation("period: half-year\nlevels:\n  point:\n    quantities: {low: voltage == 'lv'}\n")
    audit = audit_of(outage(0, 1, point="A"), law=law, points=[p | {"customers": 0} for p in POINTS], customers=None)
    assert set(column(audit, "low", "point").values()) == {None}
