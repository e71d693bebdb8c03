"""Customers who change point, feeder or voltage, of whom Peru's texts say nothing."""

from decimal import Decimal

import pytest

import gridaudit

LAW = """
period: half-year
levels:
  customer: {quantities: {changes: supply_changes}}
  feeder: {quantities: {changes: supply_changes}}
"""
POINTS = [
    {"id": "A", "feeder": "F"},
    {"id": "B", "feeder": "G"},
    {"id": "switched", "feeder": "F", "until": "2024-02-29"},
    {"id": "switched", "feeder": "G", "since": "2024-03-01"},
]
SHED = [{"point": "A", "start": "2024-02-01 06:00", "duration_min": 60, "cause": "load_shedding"}]


def audit(regulation, customers, **more):
    scenario = {
        "timezone": "America/Lima",
        "period": "2024-H1",
        "regulations": [str(regulation)],
        "points": [point | {"pe_sector": 1, "average_kw": 20} for point in POINTS],
        "customers": [{"voltage": "lv", "energy_kwh": 100} | customer for customer in customers],
        "interruptions": SHED,
    }
    return gridaudit.audit(scenario | more)


def test_only_a_change_of_point_feeder_or_voltage_within_the_window_is_one(tmp_path):
    (tmp_path / "law.yaml").write_text(LAW)
    customers = [
        {"id": "stays", "point": "A"},
        {"id": "split", "point": "A", "until": "2024-03-31"},
        {"id": "split", "point": "A", "since": "2024-04-01"},
        {"id": "moves", "point": "B", "previous_point": "A", "moved_on": "2024-04-01"},
        {"id": "moved before", "point": "B", "previous_point": "A", "moved_on": "2024-01-01"},
        {"id": "twice", "point": "switched", "until": "2024-03-31"},
        {"id": "twice", "point": "switched", "since": "2024-04-01", "voltage": "mv"},
    ]
    tables = audit(tmp_path / "law.yaml", customers).tables
    found = dict(tables["law/customer"].select("id", "changes").rows())
    assert found == {"stays": 0, "split": 0, "moves": 1, "moved before": 0, "twice": 2}
    assert dict(tables["law/feeder"].select("id", "changes").rows()) == {"F": 0, "G": 3}


@pytest.mark.parametrize(("reading", "share"), [("last_day", Decimal(0)), ("not_evaluated", None)])
def test_a_customer_who_was_shed_on_a_feeder_that_it_left_is_pointed_out(reading, share):
    customers = [
        {"id": "stays", "point": "A"},
        {"id": "moves", "point": "B", "previous_point": "A", "moved_on": "2024-04-01"},
    ]
    result = audit("pe-ntcse", customers, inputs={"changed_supply": reading})
    assert result.tables["pe-ntcse/customer"].filter(id="moves")["shedding_compensation"].item() == share
    (caveat,) = result.summary["regulations"]["pe-ntcse"]["caveats"]
    assert caveat["code"] == "shared_after_move"
    assert caveat["text"].endswith("moves.")


def test_a_warning_names_no_customer_who_is_not_connected_in_the_period(tmp_path):
    caveat = "caveats:\n  low: {level: customer, when: 'voltage == \"lv\"', text: Low voltage.}\n"
    (tmp_path / "law.yaml").write_text(LAW + caveat)
    customers = [{"id": "stays", "point": "A"}, {"id": "gone", "point": "A", "until": "2023-12-31"}]
    (found,) = audit(tmp_path / "law.yaml", customers).summary["regulations"]["law"]["caveats"]
    assert found["text"] == "Low voltage. It concerns: stays."
