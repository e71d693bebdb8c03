"""The best search plan, against every plan of small feeders and random plans of larger ones."""

import numpy as np
import pytest

from benchmarks.crews_workload import write_feeder
from gridaudit.model.progress import silent
from gridaudit.network.compile import compile_network
from gridaudit.network.indices import point_weights
from gridaudit.network.location.plan import plan_as_mapping
from gridaudit.network.prediction import predict_points
from gridaudit.network.restoration.outage_ranges import restore
from gridaudit.planning.crews import best as planning
from gridaudit.planning.crews.exact import MOST_STATES, count_states
from gridaudit.planning.crews.fault_search import FaultSearch
from gridaudit.read.scenario import load_scenario
from tests.support.crews import Crew, searched_network
from tests.support.networks import line, network_of, with_crews


class CrewCase:
    def __init__(self, network):
        self.network, self.restoration, self.shares = network, restore(network), point_weights(network, "saidi")

    def plan(self, progress=silent):
        return planning.best_plan(self.network, self.network.settings.crews, self.restoration, self.shares, progress)

    def saidi(self, plan):
        planned = with_crews(self.network, plan=plan.steps)
        return predict_points(planned, self.restoration).unavailability_h @ self.shares

    def saidi_at(self, location_h):
        hours = np.array([location_h.get(name, 0.0) for name in self.network.topology.by_section("id")["id"]])
        return predict_points(self.network, self.restoration, hours).unavailability_h @ self.shares


def enumerated(crew, study):
    best = {}
    for part in crew.devices:
        best[part] = min(crew.every_order(part), key=lambda order: study.saidi_at(crew.location_h({part: order})))
    return study.saidi_at(crew.location_h(best))


def small_crew(seed, without):
    crews = (Crew(searched_network(1000 * seed + attempt, 7, without)) for attempt in range(1000))
    return next(crew for crew in crews if 4 <= max(map(len, crew.devices.values())) <= 5)


@pytest.mark.parametrize("without", [(), ("remote", "reclosing", "location")])
@pytest.mark.parametrize("seed", range(10))
def test_the_best_plan_equals_enumeration_on_small_branched_feeders(seed, without):
    crew = small_crew(seed, without)
    study = CrewCase(network_of(crew.data))
    plan = study.plan()
    assert set(plan.methods) == {"exact"}
    assert study.saidi(plan) == pytest.approx(enumerated(crew, study), rel=1e-9)


def slow_remote_line(sections):
    """A generator that starts by itself carries most customers in 15 minutes, unless the crew is quicker."""
    data = line(sections, crews={"speed_kmh": 30, "alert_h": 0, "operation_h": 0.06})
    for device in data["devices"]:
        device["switching_h"] = 0
    data["points"][0]["customers"] = 5000
    data["interactions"] = [
        {"section": f"T{i}", "point": "P1", "share": 1, "start_h": 0.25} for i in range(2, sections + 1)
    ]
    data["sections"][0]["failure_rate"] = 0
    return data


def test_those_whom_a_generator_reaches_first_do_not_wait_for_the_crew(monkeypatch):
    crew = Crew(slow_remote_line(6))
    study = CrewCase(network_of(crew.data))
    best = study.saidi(study.plan())
    assert best == pytest.approx(enumerated(crew, study), rel=1e-9)
    monkeypatch.setattr(planning, "enumerated_order", lambda *_: None)
    assert study.plan().methods == ["heuristic"]
    assert best <= study.saidi(study.plan()) <= study.saidi_at(crew.location_h())


@pytest.mark.parametrize("seed", range(10))
def test_the_best_plan_reads_back_and_is_never_worse_than_a_random_one(seed):
    crew = Crew(searched_network(seed, 18, without=("remote", "generators", "interactions")))
    study = CrewCase(network_of(crew.data))
    plan = study.plan()
    again = network_of(crew.data | {"crews": crew.data["crews"] | {"plan": plan_as_mapping(plan.steps)}})
    best = predict_points(again).unavailability_h @ study.shares
    assert best == pytest.approx(study.saidi(plan))
    assert all(best <= study.saidi_at(crew.location_h(crew.random_orders(i))) * (1 + 1e-9) for i in range(20))


@pytest.mark.parametrize("seed", range(4))
def test_a_faster_crew_never_raises_the_best_saidi(seed):
    network = network_of(searched_network(seed, 9))
    studies = [CrewCase(with_crews(network, speed_kmh=speed)) for speed in (2, 15, 90)]
    saidi = [study.saidi(study.plan()) for study in studies]
    assert saidi == sorted(saidi, reverse=True)


@pytest.mark.parametrize(
    ("parent", "fits"),
    [([0] * 20, True), ([0] * 21, False), (range(367), True), (range(368), False)],
)
def test_the_stated_limit_holds_any_twenty_devices_and_a_line_of_367(parent, fits):
    assert (count_states(FaultSearch(np.array([-1, *parent]), np.zeros(0), np.zeros(0))) <= MOST_STATES) == fits


@pytest.mark.parametrize(("shape", "devices"), [("line", 120), ("sparse", 45), ("branched", 24), ("fused", 22)])
def test_the_heuristic_comes_near_the_optimum(shape, devices, tmp_path, monkeypatch):
    study = CrewCase(compile_network(load_scenario(write_feeder(tmp_path, shape, devices))))
    exact = study.plan()
    monkeypatch.setattr(planning, "MOST_STATES", 0)
    good = study.plan()
    assert (exact.methods[0], good.methods[0]) == ("exact", "heuristic")
    assert study.saidi(exact) * (1 - 1e-9) <= study.saidi(good) <= study.saidi(exact) * 1.01


def test_progress_rises_to_the_number_of_devices(tmp_path):
    told = []
    CrewCase(compile_network(load_scenario(write_feeder(tmp_path, "branched", 120)))).plan(
        lambda *each: told.append(each)
    )
    done = [each[1] for each in told]
    assert len(set(done)) > 5
    assert done == sorted(done)
    assert told[-1][1:] == (120, 120)


def test_a_part_with_too_many_devices_keeps_its_plan(monkeypatch):
    monkeypatch.setattr(planning, "MOST_DEVICES", 5)
    plan = CrewCase(network_of(line(6, crews={"operation_h": 0.1}))).plan()
    assert (plan.methods, plan.orders) == (["kept"], [[1, 2, 3, 4, 5, 6]])
