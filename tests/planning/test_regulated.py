"""Plans evaluated under a regulation whose outcome is known in closed form."""

import math

import numpy as np
import pytest

from gridaudit.api.plan import plan_devices
from gridaudit.api.plan_crews import plan_crews
from gridaudit.model.errors import InputError
from gridaudit.planning.simulated_objective import YearlyCosts, compliance_lower_bound
from tests.support.networks import line, write_scenario

LAW = """
format: 1
id: made-up
title: {en: A made-up rule}
country: {en: Nowhere}
citation: none
period: year
money: {currency: USD, decimals: 2}
levels:
  point:
    quantities:
      long: {formula: count(where=hours > 4), limit: 0, ref: none}
      fine: {formula: 1000 * long, payment: true, ref: none}
"""


@pytest.fixture
def planned(tmp_path):
    """One point at N1. T1 fails 0.1 times a year and T2 twice, for 5 hours; a switch on T2 makes the latter 1 hour."""

    def run(currency="USD", rates=None, **request):
        (tmp_path / "law.yaml").write_text(LAW, encoding="utf-8")
        data = line(2)
        data["sections"][0]["failure_rate"], data["sections"][1]["failure_rate"] = 0.1, 2
        data |= {
            "devices": data["devices"][:1],
            "points": data["points"][:1],
            "catalogue": {"types": {"switch": {"kind": "switch", "cost": 10000}}},
            "economics": {"discount_rate": 0, "life_years": 10, "energy_cost_per_kwh": 0.5, "currency": currency}
            | {"exchange_rates": rates or {}},
            "planning": {"devices": {"type": "switch"}},
        }
        request = {"regulations": [tmp_path / "law.yaml"], "years": 400} | request
        return plan_devices(write_scenario(data, tmp_path), **request)

    return run


def test_compensation_makes_a_switch_pay_that_energy_alone_does_not(planned, tmp_path):
    assert planned(regulations=[]).tables["plan"].is_empty()
    result = planned()
    before, after = result.summary["before"], result.summary["after"]
    assert result.tables["plan"]["section"].to_list() == ["T2"]
    assert before["compensation"] == pytest.approx(2100, abs=4 * before["compensation_stderr"])
    assert after["compensation"] == pytest.approx(100, abs=4 * after["compensation_stderr"])
    assert after["annual_cost"] == pytest.approx(1000 + 125 + after["compensation"])
    assert result.summary["proof"]["status"] == "best_simulated"
    assert result.tables["runners-up"]["compensation"][0] != after["compensation"]  # chosen on other years
    result.write(tmp_path / "out", "html", "es")
    assert "Under A made-up rule," in result.describe()
    assert "Compensación esperada (USD)" in (tmp_path / "out/report.html").read_text(encoding="utf-8")


def test_the_annual_cost_of_a_crews_plan_includes_the_compensation(tmp_path):
    (tmp_path / "law.yaml").write_text(LAW, encoding="utf-8")
    economics = {"discount_rate": 0, "life_years": 10, "energy_cost_per_kwh": 0.5, "currency": "USD"}
    data = line(1, crews={"alert_h": 1}, economics=economics, regulations=["law.yaml"])
    result = plan_crews(write_scenario(data, tmp_path))
    after = result.summary["after"]
    assert after["compensation"] == pytest.approx(1000, abs=4 * after["compensation_stderr"])
    assert after["annual_cost"] == pytest.approx((1 + 5) * 100 * 0.5 + after["compensation"])
    assert "Compensación esperada (USD)" in result.describe("es")


def test_a_crews_plan_states_the_inputs_with_their_units(tmp_path):
    law = """
period: year
money: {currency: USD}
inputs: {allowed: {title: Allowed, unit: h}}
levels: {customer: {quantities: {pay: {formula: "max(0, sum(hours) - allowed)", payment: true}}}}
"""
    (tmp_path / "law.yaml").write_text(law, encoding="utf-8")
    economics = {"discount_rate": 0, "life_years": 10, "energy_cost_per_kwh": 0.5, "currency": "USD"}
    data = line(1, crews={"alert_h": 1}, economics=economics, regulations=["law.yaml"], inputs={"allowed": "120 min"})
    assert "Allowed = 2 h" in plan_crews(write_scenario(data, tmp_path)).describe()


def test_another_currency_needs_its_rate(planned):
    with pytest.raises(InputError, match="charges in USD, but the prices are in PEN"):
        planned(currency="PEN")
    before = planned(currency="PEN", rates={"USD": 4}, count=0).summary["before"]
    assert before["compensation"] == pytest.approx(8400, abs=4 * before["compensation_stderr"])


def test_prices_in_no_stated_currency_are_in_the_regulations_unless_there_are_two(planned, tmp_path):
    result = planned(currency="", count=0)
    before = result.summary["before"]
    assert before["compensation"] == pytest.approx(2100, abs=4 * before["compensation_stderr"])
    assert "state no currency" in result.describe()
    (tmp_path / "other.yaml").write_text(LAW.replace("USD", "EUR").replace("made-up\n", "other\n"), encoding="utf-8")
    with pytest.raises(InputError, match="no stated currency"):
        planned(currency="", regulations=[tmp_path / "law.yaml", tmp_path / "other.yaml"])


@pytest.mark.parametrize(("probability", "size", "unmet"), [(0.05, 0, []), (0.8, 1, []), (0.97, 1, ["comply"])])
def test_the_cheapest_plan_that_complies_or_else_the_nearest(planned, probability, size, unmet):
    result = planned(comply=probability)
    assert (result.tables["plan"].height, result.summary["unmet"]) == (size, unmet)
    exact = math.exp(-0.1 if size else -2.1)
    assert result.summary["after"]["compliance_probability"] == pytest.approx(exact, abs=0.05)
    assert ("This is the nearest" in result.describe()) == bool(unmet)


def test_a_plan_that_was_lucky_in_the_search_is_dropped_on_fresh_years(planned, monkeypatch):
    def yearly_costs(network, years, seed):
        lucky = seed == 1 or network.devices.height > 1
        return YearlyCosts(None, np.full(years, 0.0 if lucky else 1.0), ())

    monkeypatch.setattr("gridaudit.api.plan.regulatory_cost_of", lambda *_: yearly_costs)
    result = planned(comply=0.9)
    assert (result.tables["plan"].height, result.summary["unmet"]) == (1, [])
    assert result.summary["proof"]["status"] == "best_tried" and "was dropped" in result.describe()


def nearly_complying(share):
    """With no switch, a year complies in `share` of each hundred years. With one, every year does."""

    def yearly_costs(network, years, seed):
        complied = (np.arange(years) % 100 < 100 * share) | (network.devices.height > 1)
        return YearlyCosts(None, (~complied).astype(float), ())

    return lambda *_: yearly_costs


def test_more_years_are_drawn_for_a_cheaper_plan_that_is_within_the_noise(planned, monkeypatch):
    assert compliance_lower_bound(np.arange(400) < 0.92 * 400) < 0.9
    monkeypatch.setattr("gridaudit.api.plan.regulatory_cost_of", nearly_complying(0.92))
    result = planned(comply=0.9)
    assert (result.tables["plan"].height, result.summary["unmet"]) == (0, [])
    assert result.summary["simulation"]["fresh_years"] == 1600


@pytest.mark.parametrize(("share", "is_said"), [(0.9, True), (0.8, False)])
def test_a_cheaper_plan_that_stays_within_the_noise_is_named(planned, monkeypatch, share, is_said):
    monkeypatch.setattr("gridaudit.api.plan.regulatory_cost_of", nearly_complying(share))
    result = planned(comply=0.9)
    assert result.tables["plan"].height == 1
    assert ("complied in 90.0% of 6,400 years" in result.describe()) == is_said
    assert (result.summary["simulation"]["undecided"] is not None) == is_said


def test_too_few_years_for_the_probability_are_refused(planned):
    with pytest.raises(InputError, match="cannot show a probability"):
        planned(comply=0.999)


def test_what_the_law_cannot_evaluate_is_never_taken_for_nothing():
    for request in ({}, {"comply": 0.5}):
        with pytest.raises(InputError, match="needs the customers table"):
            plan_devices("huaraz-planning", regulations=["pe-ntcse"], years=20, count=1, **request)


def test_the_lower_confidence_limit_leaves_five_per_cent_in_the_binomial_tail():
    least = compliance_lower_bound(np.arange(20) < 17)
    assert sum(math.comb(20, k) * least**k * (1 - least) ** (20 - k) for k in range(17, 21)) == pytest.approx(0.05)
