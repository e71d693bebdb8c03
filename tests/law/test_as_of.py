"""A period under way."""

from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gridaudit
from gridaudit.model.audit_tables import CAUSES
from tests.support import fractions_law
from tests.support.audits import audited, table
from tests.support.undated_scenarios import inventories, undated_scenarios

LAWS = list(fractions_law.LAWS)[:4]
PERU = {
    "timezone": "America/Lima",
    "period": "2024-H1",
    "regulations": ["pe-ntcse"],
    "points": [{"id": name, "feeder": "F", "pe_sector": 1} for name in "ABC"],
    "customers": [{"id": name.lower(), "point": name, "voltage": "lv", "energy_kwh": 60000} for name in "ABC"],
    "interruptions": [
        {"point": "A", "start": "2024-02-14 06:00", "duration_min": 840, "cause": "fault"},
        {"point": "B", "start": "2024-04-30 23:59", "duration_min": 450, "cause": "fault"},
        {"point": "B", "start": "2024-05-01 00:00", "duration_min": 900, "cause": "fault"},
        {"point": "C", "start": "2024-03-01 00:00", "duration_min": 60, "cause": "fault"},
    ],
}


def customers(result):
    return {row["id"]: row for row in result.tables["pe-ntcse/customer"].iter_rows(named=True)}


def peru_amount(kwh):
    """Fourteen hours against a limit of ten, in a half-year of 4,368."""
    exact = Fraction("0.35") * Fraction(14, 10) * kwh * 14 / (4368 - 14)
    return fractions_law.rounded(exact, 2)


@st.composite
def logs_and_days(draw):
    """Rows crowd around the day, and around the clock changes of Madrid."""
    day = draw(st.dates(date(2024, 1, 1), date(2024, 12, 30)))
    near = st.sampled_from([day, day + timedelta(days=1), date(2024, 3, 30), date(2024, 10, 26)])
    row = st.tuples(
        near | st.dates(date(2023, 12, 1), date(2024, 12, 31)),
        st.integers(4, 23),
        st.sampled_from([1, 3, 4, 60, 300, 660, 1500, 2100]),
        st.sampled_from([*CAUSES, *["fault"] * 12]),
        st.sampled_from([{"point": "T0"}, {"point": "T1"}, {"feeder": "F0"}, {"feeder": "F1"}, {"customer": "c1"}]),
        st.integers(0, 40),
    )
    log = []
    for first, hour, minutes, cause, place, event in draw(st.lists(row, min_size=8, max_size=50)):
        start = datetime(first.year, first.month, first.day, hour)
        log.append({"event": f"E{event}", "start": start, "duration_min": minutes, "cause": cause, **place})
    return log, day


@settings(max_examples=6)
@given(inventories(), logs_and_days())
def test_whatever_is_asserted_as_of_a_day_still_holds_at_the_end(inventory, log_and_day):
    log, day = log_and_day
    scenario = inventory | {"interruptions": log, "timezone": "Europe/Madrid"}
    so_far, at_end = audited(scenario, *LAWS, as_of=day), audited(scenario, *LAWS)
    for early, final in zip(so_far.regulations, at_end.regulations, strict=True):
        assert early.verdict != "compliant"
        shown, kept = (set(law.violations.select("level", "id", "period", "rule").rows()) for law in (early, final))
        assert shown <= kept
        assert sum(each.rows for each in early.dispositions) == len(log)
        for level in early.levels:
            if level.name not in [each.name for each in final.levels]:  # it might have come to apply, and did not
                assert not level.entities_in_violation
                continue
            whole = table(final, level.name)
            for key, row in table(early, level.name).items():
                later = whole.get(key, {})
                assert row["verdict"] in ("not_evaluated", later.get("verdict"))
                for payment in level.payments:
                    assert row[payment.quantity.name] in (None, later.get(payment.quantity.name, 0))


@settings(max_examples=6)
@given(undated_scenarios(), st.dates(date(2024, 1, 1), date(2024, 12, 30)))
def test_as_of_a_day_the_figures_are_the_references_on_the_rows_up_to_it(scenario, day):
    known = scenario | {"interruptions": [row for row in scenario["interruptions"] if row["start"].date() <= day]}
    for law in audited(scenario, "pe-ntcse", "es-rd1955", as_of=day).regulations:
        rows = table(law, "customer")
        for level, entity, period, is_broken, quantities in fractions_law.LAWS[law.id](known):
            if level == "customer":
                row = rows[entity, period]
                assert (row["verdict"] == "violation") == bool(is_broken)
                amount = row["compensation"] or row.get("compensation_provisional") or 0
                assert Fraction(amount) == quantities["compensation"]


@pytest.mark.parametrize(
    ("rejoin", "start", "so_far", "at_end"),
    [
        ("", "23:30", "not_evaluated", "compliant"),
        ("", "22:30", "violation", "violation"),
        ("rejoin: {under_minutes: 120}", "22:30", "not_evaluated", "compliant"),
    ],
)
def test_an_interruption_that_a_later_row_may_prolong_is_not_yet_a_brief_one(tmp_path, rejoin, start, so_far, at_end):
    law = tmp_path / "law.yaml"
    quantity = "{formula: count(where=minutes < 90), limit: 0}"
    law.write_text(f"period: half-year\n{rejoin}\nlevels:\n  customer:\n    quantities:\n      brief: {quantity}")
    log = [{"point": "A", "start": at, "duration_min": 60} for at in (f"2024-04-30 {start}", "2024-05-01 00:15")]
    log[1]["duration_min"] = 100
    scenario = PERU | {"regulations": [str(law)], "interruptions": [row | {"cause": "fault"} for row in log]}
    results = (gridaudit.audit(scenario, as_of=day) for day in ("2024-04-30", None))
    assert [result.tables["law/customer"]["verdict"][0] for result in results] == [so_far, at_end]


def test_hours_that_wait_behind_another_cause_prove_no_violation_while_that_may_go_on():
    log = [
        {"point": "A", "start": "2024-04-30 22:00", "end": "2024-05-01 01:00", "cause": "force_majeure"},
        {"point": "A", "start": "2024-04-30 23:00", "end": "2024-05-01 13:00", "cause": "fault"},
        {"point": "A", "start": "2024-05-01 01:00", "end": "2024-05-01 06:00", "cause": "force_majeure"},
    ]
    rows = (customers(gridaudit.audit(PERU | {"interruptions": log}, as_of=day))["a"] for day in ("2024-04-30", None))
    assert [row["verdict"] for row in rows] == ["not_evaluated", "compliant"]


def test_the_day_ends_at_local_midnight_and_later_rows_are_outside():
    result = gridaudit.audit(PERU, as_of=date(2024, 4, 30))
    b = customers(result)["b"]
    assert (b["d"], b["d_limit"], b["verdict"], b["partial"]) == (7.5, 10, "not_evaluated", True)
    assert result.tables["pe-ntcse/exclusions"].select("row", "fate").rows() == [(3, "outside_period")]
    assert result.tables["pe-ntcse/customer"].columns[-2:] == ["n_limit", "d_limit"]
    assert customers(gridaudit.audit(PERU | {"history_to": "2024-04-30"})) == customers(result)


def test_the_last_day_of_the_period_is_the_whole_audit():
    result = gridaudit.audit(PERU | {"history_to": "2024-03-31"}, as_of="2024-06-30")
    assert customers(result) == customers(gridaudit.audit(PERU))
    assert not result.summary["provisional"]


def test_a_closed_period_is_settled_while_the_next_is_open():
    result = gridaudit.audit(PERU | {"period": "2024"}, as_of="2024-08-31")
    found = result.tables["pe-ntcse/customer"].filter(id="c").select("verdict", "compensation").rows()
    assert found == [("compliant", 0), ("not_evaluated", None)]


def test_the_report_is_provisional_and_shows_the_money_accrued_and_the_margins(tmp_path):
    result = gridaudit.audit(PERU, as_of="2024-04-30")
    accrued = result.summary["regulations"]["pe-ntcse"]["accrued"]
    assert (Fraction(accrued), result.summary["regulations"]["pe-ntcse"]["owed"]) == (peru_amount(60000), None)
    result.write(tmp_path, formats="html,xlsx")
    first_page = (tmp_path / "report.html").read_text(encoding="utf-8").partition("<nav>")[0]
    for text in (first_page, result.describe()):
        assert "Provisional continuity of supply audit" in text
        assert f"{accrued}\N{NO-BREAK SPACE}USD" in text
    hours = audited(PERU, "pe-ntcse", as_of="2024-04-30").regulations[0].levels[0].limits[1]
    assert hours.nearest().select("id", "value", "margin").rows() == [("b", 7.5, 2.5), ("c", 1, 9)]
    explained = gridaudit.explain(PERU, customer="a", as_of="2024-04-30").summary
    assert (explained["provisional"], explained["owed"], Decimal(explained["accrued"])) == (
        True,
        None,
        Decimal(accrued),
    )


@pytest.mark.parametrize("dates", [{}, {"since": "2020-01-01"}, {"until": "2030-01-01"}])
@pytest.mark.parametrize(("months", "days"), [((1, 2, 3, 4), 121), ((1, 2, 3), 91), ((1, 2, 3, 4, 5, 6), 182)])
def test_months_not_read_yet_take_the_mean_load_so_far(months, days, dates):
    readings = [{"customer": "a", "month": f"2024-{month:02}", "energy_kwh": 10000} for month in months]
    scenario = PERU | {"readings": readings, "customers": [each | dates for each in PERU["customers"]]}
    a = customers(gridaudit.audit(scenario, as_of="2024-04-30"))["a"]
    assert a["compensation"] is None
    assert Fraction(a["compensation_provisional"]) == peru_amount(Fraction(10000 * len(months) * 182, days))


def test_a_reading_that_should_exist_is_still_needed():
    readings = [{"customer": "a", "month": f"2024-{month:02}", "energy_kwh": 10000} for month in (1, 3, 4)]
    result = gridaudit.audit(PERU | {"readings": readings}, as_of="2024-04-30")
    assert "readings for every month" in customers(result)["a"]["needs"]
    assert result.summary["regulations"]["pe-ntcse"]["accrued"] is None


@pytest.mark.parametrize(
    ("keys", "as_of", "code"),
    [
        ({}, "30/04/2024", "bad_as_of"),
        ({}, "2023-04-30", "history_to_out_of_range"),
        ({"history_to": "2023-12-31"}, None, "history_to_out_of_range"),
    ],
)
def test_a_day_that_cannot_be_meant_is_refused(keys, as_of, code):
    with pytest.raises(gridaudit.InputError) as raised:
        gridaudit.audit(PERU | keys, as_of=as_of)
    assert [problem.code for problem in raised.value.problems] == [code]
