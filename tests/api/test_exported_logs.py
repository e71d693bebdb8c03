"""Audits of logs in several parts, with counts that are not known, or with customer-minutes."""

from fractions import Fraction

import polars as pl
import pytest

import gridaudit
from gridaudit.model.errors import InputError

POINTS = [{"id": "T1", "feeder": "North", "customers": 600}, {"id": "T2", "feeder": "North", "customers": 400}]
ROW = {"point": "T1", "start": "2024-02-01 08:00", "cause": "fault"}


def scenario(log):
    return {"timezone": "UTC", "period": "2024-02", "regulations": "ieee-1366", "points": POINTS, "interruptions": log}


def indices(log):
    return gridaudit.audit(scenario(log)).tables["ieee-1366/system"].select("saifi", "saidi").row(0)


@pytest.mark.parametrize(
    ("cell", "values", "saifi"),
    [
        (None, {}, 0.6),
        ("S/D", {}, None),
        ("NA", {}, None),
        ("-", {}, None),
        ("no se sabe", {"no se sabe": ""}, None),
        ("TODOS", {"TODOS": None}, 0.6),
        (None, {"": ""}, None),
        ("S/D", {"": "5"}, None),
    ],
)
def test_a_count_that_is_not_known_is_not_everyone(cell, values, saifi):
    log = {"rows": [ROW | {"duration_min": 60, "customers": cell}], "values": {"customers": values}}
    assert indices(log)[0] == saifi


@pytest.mark.parametrize(("count", "saifi"), [(7, 0.007), (None, 0.6)])
def test_customer_minutes_give_their_own_sum(count, saifi):
    saidi = float(Fraction(9001, 60 * 1000))
    assert indices([ROW | {"customers": count, "CMI": 9001}]) == pytest.approx((saifi, saidi), rel=1e-7)
    assert indices([ROW | {"customers": count, "Customer hours": 150}]) == pytest.approx((saifi, 0.15), rel=1e-7)


@pytest.mark.parametrize("count", ["S/D", 0])
def test_customer_minutes_need_customers(count):
    with pytest.raises(InputError, match="no known number of customers"):
        indices([ROW | {"customers": count, "customer_minutes": 900}])


def test_one_column_may_name_points_and_feeders():
    rows = [{"element": "T2", "start": "2024-02-01 08:00"}, {"element": "North", "start": "2024-02-02 08:00"}]
    rows = [row | {"duration_min": 60, "cause": "fault"} for row in rows]
    assert indices({"rows": rows, "columns": {"point": "element", "feeder": "element"}}) == pytest.approx((1.4, 1.4))


def test_results_name_the_file_of_each_row(tmp_path):
    for name, start in (("a", "08:00"), ("b", "08:30"), ("c", "12:00")):
        (tmp_path / f"{name}.csv").write_text(f"point,start,duration_min,cause\nT1,2024-02-01 {start},60,fault\n")
    given = scenario(str(tmp_path / "*.csv"))
    tables = gridaudit.audit(given, ledger=True).tables
    name = pl.col("file").str.tail(5)
    assert tables["ieee-1366/exclusions"].select(name, "row", "fate").rows() == [("b.csv", 2, "merged")]
    assert tables["ledger"].select(name, "row").rows() == [("a.csv", 2), ("c.csv", 2)]
    text = gridaudit.explain(given, feeder="North").describe()
    assert "Merged into row 2 (a.csv)" in text


def joined_log(*events):
    hits = pl.DataFrame({"event": ["E1", "E2"], "point": "T1"})
    rows = [{"event": event, "start": start, "duration_min": 60, "cause": cause} for event, start, cause in events]
    return {"rows": hits, "join": {"rows": pl.DataFrame(rows), "by": "event"}}


def test_a_joined_row_that_nothing_refers_to_stands_beside_the_verdict():
    log = joined_log(*((f"E{n}", f"2024-02-0{n} 08:00", "fault") for n in (1, 2, 3)))
    assert "unreferenced_rows" in [caveat["code"] for caveat in gridaudit.audit(scenario(log)).summary["caveats"]]


def test_a_bad_joined_row_matters_only_if_it_can_touch_the_period():
    assert indices(joined_log(("E1", "2024-02-01 08:00", "fault"), ("E2", "2024-05-01 08:00", "?")))[0] == 0.6
    inside = scenario(joined_log(("E1", "2024-02-01 08:00", "fault"), ("E2", "2024-02-02 08:00", "?")))
    with pytest.raises(InputError, match="cause is not known"):
        gridaudit.audit(inside)
    assert gridaudit.audit(inside, skip_bad_rows=True).tables["ieee-1366/system"]["saifi"][0] == 0.6
