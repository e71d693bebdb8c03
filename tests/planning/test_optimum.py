"""The search against trying every plan, and the lower bound against the restoration model."""

import random
import time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gridaudit.planning import search as search
from gridaudit.planning.choices import PlanConstraints, nearest_feasible
from gridaudit.planning.lower_bound.relaxation import relax
from gridaudit.planning.lower_bound.relaxation_gaps import relaxation_gaps
from gridaudit.planning.search import PlanSearch
from tests.support.networks import FEATURES
from tests.support.plans import device_study, every_plan, prepared, tie_study, without_chains

seeds = st.integers(0, 10**6)
quantities = st.sampled_from(["annual_cost", "saidi", "saifi", "ttik"])
MODELLED = FEATURES - {"capacity", "generators", "interactions"}
STAGED = {"patrol_kmh": 5, "alert_h": 0.3}


def some_plans(choices, seed, most=4):
    plans = list(every_plan(choices, range(1, 4)))
    return [(), *random.Random(seed).sample(plans, min(most, len(plans)))]


def assert_lower_bound_is_exact(data, quantity, seed):
    network, choices, objective, value = prepared(data, quantity)
    relaxation = relax(network, choices, objective)
    for plan in some_plans(choices, seed):
        assert relaxation.lower_bound(plan) == pytest.approx(value(plan), rel=1e-9)
    return relaxation_gaps(network, choices, objective)


@settings(max_examples=8)
@given(seeds, quantities)
def test_the_lower_bound_equals_predict_for_switches_moves_and_remote_control(seed, quantity):
    data = without_chains(device_study(seed, MODELLED, ("switch", "slow", "remote")))
    data["ties"] = data["ties"][:2]
    data["generators"] = [{"id": "G", "node": "N5", "start_h": 0.25, "availability": 0.7}]
    assert assert_lower_bound_is_exact(data, quantity, seed) == []


@settings(max_examples=8)
@given(seeds, quantities)
def test_the_lower_bound_equals_predict_for_fuses_and_reclosers_against_permanent_faults(seed, quantity):
    data = without_chains(device_study(seed, MODELLED - {"modes"}, ("switch", "fuse", "recloser")))
    data["ties"] = data["ties"][:3]
    data["devices"] = [device for device in data["devices"] if device["kind"] != "sectionaliser"]
    assert assert_lower_bound_is_exact(data, quantity, seed) == []


@settings(max_examples=8)
@given(seeds, quantities)
def test_the_lower_bound_equals_predict_with_ties_within_a_feeder(seed, quantity):
    data = device_study(seed, {"ties"}, ("switch", "slow"), size=12, places=7)
    nodes = random.Random(seed).choices([f"N{i}" for i in range(12)], k=8)
    loops = [{"id": f"L{i}", "from": a, "to": b} for i, (a, b) in enumerate(zip(nodes[:4], nodes[4:], strict=True))]
    data["ties"] = data["ties"][:1] + [tie for tie in loops if tie["from"] != tie["to"]]
    assert_lower_bound_is_exact(data, quantity, seed)


@settings(max_examples=5)
@given(seeds, st.sampled_from(["saidi", "saifi", "unbacked_share"]))
def test_the_lower_bound_equals_predict_for_new_ties(seed, quantity):
    assert (
        assert_lower_bound_is_exact(without_chains(tie_study(seed, MODELLED - {"unsure_ties"})), quantity, seed) == []
    )


@settings(max_examples=12)
@given(seeds, quantities, st.sampled_from([None, None, STAGED, {"operation_h": 0.1}]), st.booleans())
def test_no_plan_is_below_its_lower_bound_whatever_the_network(seed, quantity, crews, of_ties):
    data = (tie_study if of_ties else device_study)(seed, FEATURES) | {"crews": crews}
    network, choices, objective, value = prepared(data, quantity)
    relaxation = relax(network, choices, objective)
    for plan in some_plans(choices, seed, 3):
        assert relaxation.lower_bound(plan) <= value(plan) * (1 + 1e-9)


def test_the_lower_bound_includes_the_patrol_time_that_indicators_save():
    data = without_chains(device_study(3, {"ties"}, ("indicator",) * 2))
    data["planning"]["devices"] = {"type": "indicator"}
    network, choices, objective, value = prepared(data | {"crews": STAGED | {"speed_kmh": 1e12}}, "saidi")
    relaxation, plans = relax(network, choices, objective), some_plans(choices, 0)
    assert [relaxation.lower_bound(plan) for plan in plans] == pytest.approx([value(plan) for plan in plans])
    assert len({round(value(plan), 6) for plan in plans}) > 2


def assert_search_equals_enumeration(data, quantity, constraints):
    network, choices, objective, value = prepared(data, quantity)
    constraints = nearest_feasible(choices, constraints)
    sizes = range(len(choices) + 1) if constraints.count is None else [constraints.count]
    values = {plan: value(plan) for plan in every_plan(choices, sizes) if constraints.allow(choices, plan)}
    relaxation = relax(network, choices, objective)
    for most_enumerated in (search.MOST_ENUMERATED, 0):  # with none listed, the integer program does the work
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(search, "MOST_ENUMERATED", most_enumerated)
            found = PlanSearch(choices, relaxation, values.__getitem__).best(constraints, time.monotonic() + 600)
        assert found.proven
        assert found.value == values[found.plan] == pytest.approx(min(values.values()), rel=1e-7)


@settings(max_examples=8)
@given(
    seeds,
    quantities,
    st.sampled_from([PlanConstraints(1), PlanConstraints(2), PlanConstraints(2, 700), PlanConstraints(None, 450)]),
    st.booleans(),
)
def test_the_best_devices_equal_enumeration_with_ties_fuses_and_reclosers(seed, quantity, constraints, everything):
    data = device_study(seed, FEATURES if everything else MODELLED, size=7, places=3)
    assert_search_equals_enumeration(data, quantity, constraints)


@pytest.mark.parametrize("seed", range(3))
def test_the_cost_chooses_the_count_that_enumeration_does(seed):
    data = device_study(seed, MODELLED, size=7)
    data["planning"]["devices"] = data["planning"]["devices"] | {"type": "fuse", "move": None, "remote_control": None}
    assert_search_equals_enumeration(data | {"crews": STAGED if seed else None}, "annual_cost", PlanConstraints())


@settings(max_examples=5)
@given(
    seeds,
    st.sampled_from(["annual_cost", "saidi", "unbacked_share"]),
    st.sampled_from([PlanConstraints(2), PlanConstraints(3)]),
)
def test_the_best_ties_equal_enumeration(seed, quantity, constraints):
    assert_search_equals_enumeration(tie_study(seed, FEATURES), quantity, constraints)


@pytest.mark.parametrize("steps", [0, 1, 3])
@pytest.mark.parametrize("most_enumerated", [0, 1000])
def test_a_search_that_is_stopped_claims_no_proof_and_keeps_a_valid_bound(
    steps, most_enumerated, monkeypatch, study_with_gap
):
    monkeypatch.setattr(search, "MOST_ENUMERATED", most_enumerated)
    choices, relaxation, values = study_with_gap
    found = PlanSearch(choices, relaxation, values.__getitem__).best(PlanConstraints(2), time.monotonic() + 600, steps)
    assert not found.proven
    assert 0 < found.bound <= min(values.values()) <= found.value


@pytest.fixture(scope="module")
def study_with_gap():
    data = device_study(1, {"ties"}, ("switch",) * 2, places=6) | {"crews": {"alert_h": 1, "operation_h": 0.3}}
    network, choices, objective, value = prepared(data, "saidi")
    return choices, relax(network, choices, objective), {plan: value(plan) for plan in every_plan(choices, [2])}


def test_a_lower_bound_above_a_value_is_never_taken_for_a_proof(study_with_gap):
    choices, relaxation, _ = study_with_gap
    with pytest.raises(AssertionError, match="proves nothing"):
        PlanSearch(choices, relaxation, lambda plan: 0.0).best(PlanConstraints(2), time.monotonic() + 600)
