"""The setting `claim_status`."""

from decimal import Decimal

import pytest

import gridaudit
from tests.support.audits import outage

SCENARIO = {
    "timezone": "America/Lima",
    "period": "2024-H1",
    "regulations": ["pe-ntcse"],
    "customers": [{"id": "c", "point": "A", "pe_sector": 1, "voltage": "lv", "energy_kwh": 43560}],
    "interruptions": [
        outage(100, 6, point="A", event="E1"),
        outage(900, 6, "force_majeure", point="A", event="E2"),
        outage(2000, 1, point="A", event="E3"),
    ],
}
CLAIMS = [{"event": "E1", "status": "granted"}, {"event": "E2", "status": "pending"}]


@pytest.mark.parametrize("listed", [{}, {"claims": CLAIMS}])
def test_a_status_in_the_scenario_overrides_the_table(listed):
    scenario = SCENARIO | listed | {"claim_status": {"E1": "refused", "E2": "refused"}}
    result = gridaudit.audit(scenario)
    assert Decimal(result.summary["regulations"]["pe-ntcse"]["owed"]) == Decimal("59.16")
    assert result.tables["pe-ntcse/events"].sort("id")["claim"].to_list() == ["refused", "refused", None]


def test_a_status_in_the_scenario_needs_its_event():
    with pytest.raises(gridaudit.InputError, match="the event E9 is not in"):
        gridaudit.audit(SCENARIO | {"claim_status": {"E9": "granted"}})
