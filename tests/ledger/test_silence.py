"""Holes in a log: which are found, how seldom an honest log is doubted, and what the audit then says."""

import json
import pickle
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from math import prod

import pytest
import yaml

import gridaudit
from benchmarks import silence as measured
from gridaudit.ledger.silence import _Sample
from tests.support.audits import write

POINTS = [{"id": f"T{i}", "feeder": f"F{i % 3}", "pe_sector": 1} for i in range(60)]
CUSTOMERS = [
    {"id": "calm", "point": "T0", "voltage": "lv", "energy_kwh": 600},
    {"id": "hit", "point": "T1", "voltage": "lv", "energy_kwh": 600},
]
ROLLING = """
id: rolling
title: Rolling
period: month
window: 3 months
levels:
  system:
    quantities:
      n: {formula: distinct(event), limit: 1000}
      year_hours: {formula: sum(hours), window: 12 months}
"""


def rows(first, last, every_hours=30, points=range(2, 60)):
    start, after = datetime.fromisoformat(first), datetime.fromisoformat(last) + timedelta(days=1)
    count = -(-(after - start) // timedelta(hours=every_hours))
    times = (start + timedelta(hours=every_hours * step) for step in range(count))
    return [{"point": f"T{points[i % len(points)]}", "start": at, "duration_min": 5} for i, at in enumerate(times)]


def scenario(log, **keys):
    log = [row | {"cause": "fault"} for row in log]
    tables = {"points": POINTS, "customers": CUSTOMERS, "interruptions": log}
    return {"timezone": "America/Lima", "period": "2024-H1", "regulations": ["pe-ntcse"], **tables, **keys}


def silences(result):
    return [f"{each['from']}..{each['to']}" for each in result.summary["coverage"]["unconfirmed_silence"]]


def verdicts(result, table="pe-ntcse/customer", entity="calm"):
    return dict(result.tables[table].filter(id=entity).select("period", "verdict").iter_rows())


def test_the_chance_of_a_stretch_is_that_of_drawing_empty_days_one_by_one():
    exact = prod(Fraction(6 + 1 + day, 24 + 6 + 2 + day) for day in range(20))
    assert _Sample(with_rows=24, without_rows=6).chance_of(20) == pytest.approx(float(exact), rel=1e-9)


def test_under_one_honest_log_in_a_hundred_raises_an_alarm():
    patterns, rates = measured.PATTERNS.values(), measured.EVENTS_A_DAY
    shares = [measured.false_alarms(pattern, rate, logs=24) for pattern in patterns for rate in rates]
    assert sum(shares) / len(shares) < 0.01


@pytest.mark.parametrize("name", [name for name in measured.HOLES if "3 days" not in name])
def test_a_hole_is_found_in_a_log_of_two_events_a_day(name):
    assert measured.holes_found(*measured.HOLES[name], events_a_day=2, logs=20) == 1


HOLES = {
    "a missing month": (
        rows("2024-01-01", "2024-02-28") + rows("2024-04-02", "2024-06-30"),
        ["2024-03-01..2024-03-31"],
    ),
    "one month alone": (rows("2024-04-01", "2024-04-30"), ["2024-01-01..2024-03-31", "2024-05-01..2024-06-30"]),
    "last year's file": (rows("2023-01-01", "2023-06-30"), ["2024-01-01..2024-06-30"]),
    "a bare header": ([], ["2024-01-01..2024-06-30"]),
    "a late start": (rows("2024-01-25", "2024-06-30"), ["2024-01-01..2024-01-24"]),
    "an early end": (rows("2024-01-01", "2024-06-08", 24), ["2024-06-09..2024-06-30"]),
    "one day of a busy log": (
        rows("2024-01-01", "2024-03-09", 3) + rows("2024-03-11", "2024-06-30", 3),
        ["2024-03-10..2024-03-10"],
    ),
}


@pytest.mark.parametrize(("log", "expected"), HOLES.values(), ids=HOLES)
def test_nobody_complies_until_the_line_that_is_offered_confirms_the_silence(log, expected):
    result = gridaudit.audit(scenario(log))
    assert silences(result) == expected
    assert verdicts(result) == {"2024-H1": "not_evaluated"}
    assert result.summary["regulations"]["pe-ntcse"]["verdict"] == "not_evaluated"
    line = result.summary["coverage"]["confirm_with"]
    assert line in result.describe()
    confirmed = gridaudit.audit(scenario(log, **yaml.safe_load(line)))
    assert (silences(confirmed), confirmed.summary["caveats"]) == ([], [])
    assert verdicts(confirmed) == {"2024-H1": "compliant"}


@pytest.mark.parametrize(
    "log",
    [
        rows("2024-02-10", "2024-02-10"),
        rows("2024-01-01", "2024-01-12", 24),
        rows("2024-01-20", "2024-05-20", 24 * 15),
        rows("2024-01-01", "2024-03-31", 12) + rows("2024-04-20", "2024-06-10", 24 * 17),
    ],
    ids=["one row", "one storm", "sparse", "a rainy season"],
)
def test_a_sparse_or_seasonal_log_complies(log):
    result = gridaudit.audit(scenario(log))
    assert (result.summary["caveats"], verdicts(result)) == ([], {"2024-H1": "compliant"})


def test_confirming_part_of_a_silence_leaves_the_rest_and_the_line_keeps_both():
    result = gridaudit.audit(scenario(rows("2024-01-01", "2024-04-30"), quiet="2024-06"))
    assert silences(result) == ["2024-05-01..2024-05-31"]
    assert result.summary["coverage"]["confirm_with"] == "quiet: [2024-05, 2024-06]"


def test_rows_in_days_that_are_called_quiet_count_and_are_pointed_out():
    long = {"point": "T1", "start": "2024-02-14 06:00", "duration_min": 840}
    result = gridaudit.audit(scenario([long], quiet=["2024-02-14"]))
    assert [each["code"] for each in result.summary["caveats"]] == ["rows_in_quiet_days"]
    assert verdicts(result, entity="hit") == {"2024-H1": "violation"}


def test_amounts_stand_as_a_minimum_and_every_view_says_so(tmp_path):
    log = [*rows("2024-01-01", "2024-05-31"), {"point": "T1", "start": "2024-02-14 06:00", "duration_min": 840}]
    path = write(tmp_path, scenario(log))
    result = pickle.loads(pickle.dumps(gridaudit.audit(path)))
    assert result.tables["pe-ntcse/customer"]["compensation"].to_list() == [0, Decimal("0.95")]
    result.write(tmp_path / "out", formats="html,xlsx")
    page = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert "At least 0.95" in page
    explained = gridaudit.explain(path, customer="calm")
    for text in (page.partition("<nav>")[0], result.describe(), gridaudit.check(path).describe(), explained.describe()):
        assert "quiet: [2024-06]" in text
        assert "First row: 1 January 2024. Last row: 31 May 2024." in text
    assert set(explained.tables["steps"]["verdict"].drop_nulls()) == {"not_evaluated"}
    summary = json.loads((tmp_path / "out/summary.json").read_text(encoding="utf-8"))
    assert summary["regulations"]["pe-ntcse"]["is_minimum"]
    assert summary["coverage"]["rows_by_month"] == {
        f"2024-{month:02}": sum(str(row["start"])[5:7] == f"{month:02}" for row in log) for month in range(1, 7)
    }


def test_only_the_half_year_with_the_hole_is_in_doubt():
    log = rows("2024-01-01", "2024-06-29", 30) + rows("2024-08-02", "2024-12-31")
    assert verdicts(gridaudit.audit(scenario(log, period="2024"))) == {
        "2024-H1": "compliant",
        "2024-H2": "not_evaluated",
    }
    assert gridaudit.audit(scenario(log, period="2024"), period="2024-H1").summary["caveats"] == []


def test_a_hole_in_the_history_counts_for_the_windows_that_reach_it(tmp_path):
    (tmp_path / "law.yaml").write_text(ROLLING, encoding="utf-8")

    def audit(missing, law=tmp_path / "law.yaml"):
        log = [row for row in rows("2022-01-01", "2024-03-31") if f"{row['start']:%Y-%m}" != missing]
        return gridaudit.audit(scenario(log, period="2024-Q1", history_from="2022-01-01"), [law])

    def by_month(result):
        return result.tables["rolling/system"]["verdict"].to_list()

    assert by_month(audit("2023-12")) == ["not_evaluated", "not_evaluated", "compliant"]
    only_in_an_index = audit("2023-06")
    assert (by_month(only_in_an_index), silences(only_in_an_index)) == (["compliant"] * 3, ["2023-06-01..2023-06-30"])
    assert silences(audit("2022-06")) == []


def test_a_limit_on_a_quantity_with_a_longer_window_is_in_doubt_too(tmp_path):
    law = ROLLING + "      twice: {formula: 2 * year_hours, limit: 1000}\n"
    (tmp_path / "law.yaml").write_text(law, encoding="utf-8")
    log = [row for row in rows("2023-01-01", "2024-03-31") if row["start"].month != 6]
    result = gridaudit.audit(scenario(log, period="2024-03", history_from="2023-01-01"), [tmp_path / "law.yaml"])
    assert result.tables["rolling/system"]["verdict"].to_list() == ["not_evaluated"]


def test_days_are_local():
    """Eleven at night on 30 June in Lima is July in UTC."""
    result = gridaudit.audit(scenario([{"point": "T2", "start": "2024-06-30 23:00", "duration_min": 5}]))
    assert (str(result.summary["coverage"]["last_row"]), silences(result)) == (str(date(2024, 6, 30)), [])


def test_a_feeder_is_named_only_if_its_silence_is_implausible():
    others = [point for point in range(2, 60) if point % 3]
    busy, sparse = (gridaudit.audit(scenario(rows("2024-01-01", "2024-06-30", hours, others))) for hours in (30, 400))
    assert busy.summary["coverage"]["silent_feeders"] == ["F0"]
    assert "the feeder F0" in busy.describe()
    assert sparse.summary["coverage"]["silent_feeders"] == []


def test_one_sheet_of_eighteen_names_the_other_seventeen_feeders():
    points = [{"id": f"T{i}", "feeder": f"F{i % 18:02}", "pe_sector": 1} for i in range(54)]
    result = gridaudit.audit(scenario(rows("2024-01-05", "2024-06-30", 500, [18, 36]), points=points))
    assert result.summary["coverage"]["silent_feeders"] == [f"F{i:02}" for i in range(1, 18)]
