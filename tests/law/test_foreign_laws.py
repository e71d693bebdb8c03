"""Two laws that are not shipped, each written from its text with nothing but the language."""

from pathlib import Path

import pytest

import gridaudit
from gridaudit.law.language.compiler import load_regulation
from tests.support.audits import audited, table
from tests.support.simulations import one_customer

SWEDEN = Path(__file__).with_name("se-ellag.yaml")
BRITAIN = Path(__file__).with_name("gb-si-2015-699.yaml")


@pytest.mark.parametrize(("law", "examples"), [(SWEDEN, 3), (BRITAIN, 4)])
def test_the_examples_worked_out_from_the_text_hold(law, examples):
    result = gridaudit.verify_rules(law)
    assert (result.summary["passed"], result.summary["failed"]) == (examples, 0), result.describe()
    assert result.summary["caveats"] == []


@pytest.mark.parametrize(("premises", "owed"), [(4999, 75 + 35 * 8), (5000, 300)])
def test_one_fault_that_cuts_off_5000_premises_allows_a_day_and_pays_at_most_300(premises, owed):
    """In 120 hours, 8 further periods expire after the first 12 hours, or 7 after the first 24: 320, cut to 300."""
    scenario = {
        "timezone": "Europe/London",
        "period": "2015-04-01..2016-03-31",
        "inputs": {"distributor": "SSEH"},
        "points": [{"id": "A", "feeder": "F"}, {"id": "B", "feeder": "F"}],
        "customers": [{"id": f"c{n}", "point": "AB"[n % 2], "domestic": True} for n in range(premises)],
        "interruptions": [{"feeder": "F", "start": "2015-06-01 00:00", "end": "2015-06-06 00:00", "cause": "fault"}],
    }
    result = audited(scenario, load_regulation(BRITAIN)).regulations[0]
    assert table(result, "customer")["c0", "2016-03"]["late_restoration"] == owed
    assert result.owed == owed * premises


def test_a_simulated_year_owes_what_an_audit_of_its_log_does(tmp_path):
    scenario = one_customer(150, "exponential(7)", regulations=[str(SWEDEN)], inputs={"price_base_amount": 57300})
    scenario["customers"] = [{"id": "c", "point": "P", "annual_network_cost": 20000}]
    simulated = gridaudit.simulate(scenario, years=3, write_year=2)
    simulated.write(tmp_path)
    result = gridaudit.audit(tmp_path / "scenario")
    assert "merged" in result.tables["se-ellag/exclusions"]["fate"]
    owed = result.tables["se-ellag/customer"]["compensation"].sum()
    assert owed > 0
    assert float(owed) == simulated.tables["years"]["se-ellag/compensation"][1]
