import random
from dataclasses import replace
from functools import cache

import numpy as np
import polars as pl
import pytest

from gridaudit.network.compile import add_devices
from gridaudit.network.expected_tables import expected_tables
from gridaudit.network.indices import system_indices
from gridaudit.network.location.hours import location_hours, location_hours_by_fault
from gridaudit.network.prediction import predict_points
from gridaudit.network.restoration.outage_ranges import hours_out, is_sustained, restore
from gridaudit.network.simulation.keyed import year_keys
from gridaudit.network.simulation.sampling import RestorationSampler
from tests.support.brute_force import expected_points
from tests.support.networks import FEATURES, network_of, points_of, predicted_points, random_network

SEEDS = range(12)


def assert_same(found, wanted):
    assert found.keys() == wanted.keys()
    for point in wanted:
        assert tuple(found[point]) == pytest.approx(tuple(wanted[point]), rel=1e-9, abs=1e-11), point


@cache
def compiled(seed, size):
    return network_of(random_network(seed, size))


def saidi(network):
    return system_indices(network, predict_points(network))["saidi"]


@pytest.mark.parametrize("seed", range(30))
def test_every_feature_together_equals_brute_force(seed):
    data = random_network(seed, size=4 + seed % 6)
    assert_same(predicted_points(data), expected_points(data))


@pytest.mark.parametrize("seed", range(15))
def test_many_ties_equal_brute_force(seed):
    features = {"sources", "far_ends", "mixed_times", "remote", "ties", "capacity" if seed % 2 else "unsure_ties"}
    data = random_network(seed, 9, features)
    more = [tie for other in (100, 200) for tie in random_network(seed + other, 9, features - {"unsure_ties"})["ties"]]
    data["ties"] += [tie | {"id": f"Y{i}"} for i, tie in enumerate(more)]
    assert_same(predicted_points(data), expected_points(data))


@pytest.mark.parametrize("seed", SEEDS)
def test_row_order_and_direction_change_nothing(seed):
    data, dice = random_network(seed, 25), random.Random(seed)

    def turned(row):
        return row | {"from": row["to"], "to": row["from"]} if row.get("to") and dice.random() < 0.5 else row

    shuffled = {name: [turned(row) for row in dice.sample(rows, len(rows))] for name, rows in data.items()}
    assert_same(predicted_points(shuffled), points_of(compiled(seed, 25)))


@pytest.mark.parametrize("seed", SEEDS)
def test_splitting_a_section_changes_nothing(seed):
    data = random_network(seed, 15, FEATURES - {"modes", "parallel", "interactions"})
    whole, *others = sorted(data["sections"], key=lambda section: -section["failure_rate"])
    upper = whole | {"to": "middle", "failure_rate": whole["failure_rate"] / 4}
    lower = whole | {"id": "lower", "from": "middle", "failure_rate": whole["failure_rate"] * 3 / 4}
    far = (whole["id"], whole["to"])
    devices = [d | {"section": "lower"} if (d["section"], d["node"]) == far else d for d in data["devices"]]
    split = data | {"sections": [upper, lower, *others], "devices": devices}
    assert_same(predicted_points(split), predicted_points(data))


def with_and_without(seed, table):
    if table == "devices":
        # With a capacity, a further switch changes what is taken first and how large an island is.
        network = network_of(random_network(seed, 12, FEATURES - {"capacity", "generators"}))
        switch = {"id": "new", "section": "T4", "kind": "switch", "switching_h": 0.1}
        return add_devices(network, pl.DataFrame([switch])), network
    network = with_backups(seed)
    return network, replace(network, **{table: getattr(network, table).filter(pl.col("id") != "new")})


@cache
def with_backups(seed):
    data = random_network(seed, 12)
    data["ties"].append({"id": "new", "from": "N9", "switching_h": 0.1, "probability": 0.5})
    data["generators"].append({"id": "new", "node": "N7", "capacity_kw": 40, "availability": 0.5})
    return network_of(data)


@pytest.mark.parametrize("table", ["devices", "ties", "generators"])
def test_more_equipment_never_raises_saidi(table):
    gains = [saidi(less) - saidi(more) for more, less in (with_and_without(seed, table) for seed in SEEDS)]
    assert min(gains) > -1e-12
    assert max(gains) > 0.01


@pytest.mark.parametrize("seed", SEEDS)
def test_feeders_and_sections_add_up_to_the_system(seed):
    tables = expected_tables(compiled(seed, 25))
    system, feeders = tables["system"].row(0, named=True), tables["feeder"]
    for index, weight in (("saifi", "customers"), ("saidi", "customers"), ("fmik", "kva"), ("ttik", "kva")):
        assert feeders[index].dot(feeders[weight]) / system[weight] == pytest.approx(system[index])
        assert tables["section"][index].sum() == pytest.approx(system[index])
    for name in ("feeder", "section", "point"):
        assert tables[name]["ens_kwh"].sum() == pytest.approx(system["ens_kwh"])


@pytest.mark.parametrize("seed", SEEDS)
def test_drawn_faults_average_to_the_prediction_and_hit_nobody_twice(seed):
    network, draws = with_backups(seed), 2000
    restoration, faults = restore(network), network.faults
    fault = np.tile(np.arange(faults.height), draws)
    event, range_row = RestorationSampler(restoration).draw(fault, year_keys(seed, np.arange(len(fault))))
    ranges, hit = restoration.ranges.only(range_row), fault[event]
    location_h = location_hours_by_fault(network, location_hours(network))[hit]
    hours = hours_out(ranges.remote_h, ranges.manual_h, location_h, faults["repair_h"].to_numpy()[hit])
    share = ranges.share_to - ranges.share_from
    weighted = faults["rate"].to_numpy()[hit] * share * hours * is_sustained(network, hours)
    for point, wanted in enumerate(predict_points(network).unavailability_h):
        out = (ranges.start <= point) & (point < ranges.stop)
        assert np.bincount(event[out], share[out], 1).max() <= 1 + 1e-9
        rounds = np.bincount(event[out] // faults.height, weighted[out], draws)
        assert rounds.mean() == pytest.approx(wanted, abs=5 * rounds.std() / draws**0.5 + 1e-3 * wanted)
