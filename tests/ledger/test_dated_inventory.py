from pathlib import Path

import polars as pl
import pytest

import gridaudit
from gridaudit.model.errors import InputError
from tests.support.audits import YEAR, audited, outage, regulation, table

CASES = Path(__file__).parents[1] / "cases"
APRIL = 91 * 24
PROBE = """
period: year
rejoin: {under_minutes: 30, ref: Art. 1, status: primary}
levels:
  customer:
    quantities: {n: {formula: count(), limit: 5}, days: days_connected, months: months_connected, kwh: energy_kwh}
  voltage:
    quantities: {kva_lost: sum(kva_hit), kw_lost: sum(kw_hit), power: kva}
  feeder:
    quantities: {hit: sum(customers_hit), kw_lost: sum(kw_hit), last: customers, average: mean_customers}
"""


def scenario(customers, log=None, points=({"id": "A", "feeder": "F"}, {"id": "B", "feeder": "G"}), **more):
    log = log or [outage(10, 1, point="A")]
    return YEAR | {"points": list(points), "customers": customers, "interruptions": log} | more


def probed(*arguments, **more):
    law = audited(scenario(*arguments, **more), regulation(PROBE)).regulations[0]
    return {(level.name, key[0]): row for level in law.levels for key, row in table(law, level.name).items()}


def customer(name, **cells):
    return {"id": name, "point": "A", "voltage": "lv", "energy_kwh": 8784} | cells


@pytest.mark.parametrize(
    ("rows", "code", "named"),
    [
        ("c,A,2024-05-01,2024-04-30,,\nd,A,2024-05-01,2024-05-01,,", "until_before_since", (2,)),
        ("c,A,,2024-04-01,,\nd,A,,,,\nc,B,2024-04-01,,,", "overlapping_dates", (2, 4)),
        ("c,A,,,,\nc,A,,,,\nd,A,2024-04-01,,,", "overlapping_dates", (2, 3)),
        ("c,A,,,B,\nd,A,,,,2024-04-01", "half_a_move", (2, 3)),
        ("c,A,,,Z,2024-04-01", "unknown_reference", (2,)),
        ("c,A,2024-02-30,,,\nd,A,2024-02-03,,,", "not_a_date", (2,)),
    ],
)
def test_dates_that_cannot_be_true_name_their_rows(tmp_path, rows, code, named):
    (tmp_path / "c.csv").write_text(f"id,point,since,until,previous_point,moved_on\n{rows}\nlast,A,,,,\n")
    with pytest.raises(InputError) as raised:
        gridaudit.audit(scenario(str(tmp_path / "c.csv")), ["ieee-1366"])
    assert [(problem.code, problem.rows) for problem in raised.value.problems] == [(code, named)]
    skipped = gridaudit.audit(scenario(str(tmp_path / "c.csv")), ["ieee-1366"], skip_bad_rows=True)
    assert "skipped" in skipped.tables["data-quality"]["kind"]


def test_dates_are_read_as_billing_systems_write_them(tmp_path):
    rows = "a;A;25/12/1931;31/12/9999\nb;A;01/12/2024 00:00:00;00/00/0000\nc;A;01/01/1900;02/01/2024\n"
    (tmp_path / "c.csv").write_text(f"id;point;Alta;Baja\n{rows}")
    found = probed({"file": str(tmp_path / "c.csv"), "columns": {"since": "Alta", "until": "Baja"}})
    assert [found["customer", name]["days"] for name in "abc"] == [366, 31, 2]


def test_an_unused_date_is_named_beside_the_verdict_until_it_is_used_or_dismissed():
    rows = pl.DataFrame([customer("c", **{"Fecha de alta": "25/04/2024", "Baja social": "sí", "Lectura": "1/1/2024"})])
    result = gridaudit.audit(scenario(rows), ["ieee-1366"])
    (caveat,) = result.summary["caveats"]
    assert caveat["code"] == "unused_date_column"
    assert "columns: {since: Fecha de alta}" in caveat["text"]
    assert "Fecha de alta; Baja social; Lectura" in result.tables["data-quality"]["detail"]
    for header in ("Fecha de alta", []):
        source = {"rows": rows.to_dicts(), "columns": {"since": header}}
        assert gridaudit.audit(scenario(source), ["ieee-1366"]).summary["caveats"] == []


def test_a_customer_at_a_point_out_of_service_is_named_beside_the_verdict():
    points = [{"id": "A", "since": "2024-04-01"}]
    codes = [
        [caveat.code for caveat in audited(scenario([row], points=points), "ieee-1366").caveats]
        for row in (customer("c"), customer("c", since="2024-04-01"))
    ]
    assert codes == [["point_not_in_service", "row_not_connected"], ["row_not_connected"]]


def test_weights_are_those_of_the_day_and_totals_those_of_the_last():
    customers = [customer("old"), customer("new", voltage="mv", since="2024-04-01", energy_kwh=3 * 275 * 24)]
    points = [{"id": "A", "feeder": "F", "kva": 100, "average_kw": 8}]
    found = probed(customers, [outage(10, 1, point="A"), outage(APRIL, 1, feeder="F")], points)
    assert [found["voltage", "lv"][name] for name in ("kva_lost", "kw_lost", "power")] == [150, 8 + 2, 50]
    assert [found["voltage", "mv"][name] for name in ("kva_lost", "kw_lost", "power")] == [50, 6, 50]
    assert [found["feeder", "F"][name] for name in ("hit", "kw_lost", "last", "average")] == [3, 16, 2, 21 / 12]
    assert (found["customer", "new"]["days"], found["customer", "new"]["months"]) == (275, 9)


def test_a_counted_row_puts_in_doubt_only_those_connected_that_day():
    customers = [customer("a"), customer("b"), customer("new", since="2024-04-01")]
    some, everyone = (probed(customers, [outage(10, 1, point="A", customers=count)]) for count in (1, 2))
    assert [some["customer", name]["verdict"] for name in ("a", "new")] == ["not_evaluated", "compliant"]
    assert [everyone["customer", name]["n"] for name in ("a", "new")] == [1, 0]


def test_interruptions_on_both_sides_of_a_move_are_rejoined():
    log = [outage(APRIL - 1, 0.9, point="A"), outage(APRIL, 1, point="B")]
    assert probed([customer("c", point="B", previous_point="A", moved_on="2024-04-01")], log)["customer", "c"]["n"] == 1


def test_a_move_to_the_same_point_leaves_one_result():
    rows = [customer("c", previous_point="A", moved_on="2024-04-01")]
    assert audited(scenario(rows), regulation(PROBE)).regulations[0].levels[0].table["kwh"].to_list() == [8784]


def test_readings_are_needed_only_for_the_months_connected():
    customers = [customer(name, since="2024-11-20") for name in ("read", "short")]
    months = {"read": ["2024-11", "2024-12"], "short": ["2024-12"]}
    readings = [{"customer": name, "month": month, "energy_kwh": 50} for name in months for month in months[name]]
    found = probed(customers, readings=readings)
    assert (found["customer", "read"]["kwh"], found["customer", "short"]["kwh"]) == (100, None)


def test_a_regulation_keeps_its_own_meaning_of_the_new_names():
    law = regulation(
        "period: year\nattributes: {since: {of: customer}, days_connected: {of: customer}}\n"
        "levels: {customer: {quantities: {both: since + days_connected}}}"
    )
    result = audited(scenario([customer("c", since=1998, days_connected=2)]), law).regulations[0]
    assert table(result, "customer")["c", "2024"]["both"] == 2000


def test_an_explanation_says_where_the_customer_was():
    text = gridaudit.explain(CASES / "period-move", customer="short").describe()
    assert "Connected at A until 31 March 2024.\nConnected at B since 1 April 2024.\n" in text
    assert "not connected on any day" in gridaudit.explain(CASES / "period-join-and-leave", customer="gone").describe()


def test_the_worth_of_an_event_follows_customers_who_moved():
    points = [{"id": name, "feeder": name, "pe_sector": 1} for name in "ABC"]
    customers = [
        customer("ab", point="B", previous_point="A", moved_on="2024-04-01"),
        customer("bc", point="C", previous_point="B", moved_on="2024-05-01"),
    ]
    hours = {"A": 10, "B": APRIL + 10, "C": APRIL + 1000}
    log = [outage(start, 7, point=name, event=name) for name, start in hours.items()]

    def audit(claims):
        claims = [{"event": event, "status": status} for event, status in claims.items()]
        return gridaudit.audit(scenario(customers, log, points, claims=claims), ["pe-ntcse"])

    def owed(result):
        return result.tables["pe-ntcse/customer"]["compensation"].sum()

    refused = dict.fromkeys("ABC", "refused")
    whole = audit(refused)
    worth = dict(whole.tables["pe-ntcse/events"].select("id", "worth").rows())
    assert worth == {event: owed(whole) - owed(audit(refused | {event: "granted"})) for event in "ABC"}
    assert min(worth.values()) > 0


def test_a_comparison_shows_who_joined():
    before, after = (
        gridaudit.audit(scenario([customer("a"), customer("b", since=since)]), ["pe-ntcse"])
        for since in ("2024-07-01", "2024-01-01")
    )
    changes = gridaudit.compare(before, after).tables["changes"].filter(table="pe-ntcse/customer", quantity="n")
    assert changes.select("same", "only_in_a", "only_in_b").rows() == [(3, 0, 1)]


def test_a_network_is_studied_as_it_stands_on_the_last_day():
    network = YEAR | {
        "sources": [{"node": "S"}],
        "regulations": ["co-creg070"],
        "inputs": {"interruption_cost": 1500},
        "sections": [{"id": "s", "from": "S", "to": "n", "failure_rate": 9, "repair_h": 4}],
        "devices": [{"id": "d", "section": "s", "kind": "breaker"}],
    }
    point = {"id": "A", "node": "n", "kva": 100, "co_group": 1}
    plain = network | {"points": [point], "customers": [customer("a"), customer("b")]}
    dated = network | {
        "points": [
            point | {"kva": 50, "until": "2024-03-31"},
            point | {"since": "2024-04-01"},
            point | {"id": "gone", "until": "2024-02-29"},
        ],
        "customers": [
            customer("a", previous_point="gone", moved_on="2024-03-01"),
            customer("b", since="2024-12-01", energy_kwh=31 * 24),
            customer("left", until="2024-06-30"),
        ],
    }
    for study in (gridaudit.predict, lambda scenario: gridaudit.simulate(scenario, years=20)):
        expected, found = study(plain).tables, study(dated).tables
        assert found["data-quality"].filter(kind="inventory_of_one_day")["detail"].to_list() == ["31 December 2024"]
        assert all(found[name].equals(frame) for name, frame in expected.items() if name != "data-quality")
    log = [outage(10, 2, point="gone"), outage(APRIL, 2, device="d")]
    notes = gridaudit.calibrate(dated | {"interruptions": log}).tables["data-quality"]
    assert notes.filter(kind="point_not_in_network")["count"].to_list() == [1]
