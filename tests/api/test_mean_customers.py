"""A point's customers may be a mean over the year."""

import pytest

import gridaudit

SCENARIO = {
    "timezone": "UTC",
    "period": "2024",
    "regulations": ["ieee-1366"],
    "sources": [{"node": "S"}],
    "sections": [
        {"id": "a", "from": "S", "to": "A", "failure_rate": 2, "repair_h": 1},
        {"id": "b", "from": "A", "to": "B", "failure_rate": 4, "repair_h": 1},
    ],
    "devices": [{"id": "d", "section": "a", "kind": "breaker"}, {"id": "f", "section": "b", "kind": "fuse"}],
    "points": [{"id": "A", "node": "A", "customers": 7.75}, {"id": "B", "node": "B", "customers": 2.5}],
    "interruptions": [{"point": "B", "start": "2024-03-01 08:00", "duration_min": 60, "cause": "fault"}],
}


def test_an_audit_weighs_by_the_mean():
    assert gridaudit.audit(SCENARIO).tables["ieee-1366/system"]["saifi"].item() == pytest.approx(2.5 / 10.25)


def test_a_prediction_does_too():
    system = gridaudit.predict(SCENARIO).tables["system"].row(0, named=True)
    assert (system["customers"], system["saifi"]) == (10.25, pytest.approx((7.75 * 2 + 2.5 * 6) / 10.25))
