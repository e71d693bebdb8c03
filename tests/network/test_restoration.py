"""Small networks whose figures can be worked out on paper. Each figure is (sustained, momentary, hours)."""

import numpy as np
import polars as pl
import pytest

from gridaudit.model.errors import InputError
from gridaudit.network.compile import add_devices, add_ties, compile_network
from gridaudit.network.prediction import predict_points
from gridaudit.network.restoration import backup_cases
from tests.support.networks import line, network_of, predicted_points, scenario_of


def assert_points(data, *wanted):
    assert np.array(list(predicted_points(data).values())) == pytest.approx(np.array(wanted))


def hours(data):
    return pytest.approx([figures[2] for figures in predicted_points(data).values()])


def devices(*kinds):
    return [
        {"id": f"D{i}", "section": f"T{i}"} | ({"kind": kind} if isinstance(kind, str) else kind)
        for i, kind in enumerate(kinds, 1)
    ]


@pytest.mark.parametrize(
    ("fuse", "ties", "rates", "unavailabilities"),
    [
        (1, [], [1, 1.4, 1.2, 1], [1.5, 2.65, 3.3, 3.6]),
        (0.9, [], [1.12, 1.48, 1.3, 1.12], [1.56, 2.69, 3.35, 3.66]),
        (1, [1], [1, 1.4, 1.2, 1], [1.5, 1.95, 2.25, 1.5]),
        (1, [0.6], [1, 1.4, 1.2, 1], [1.5, 2.23, 2.67, 2.34]),
    ],
)
def test_the_feeder_of_billinton_and_allan(fuse, ties, rates, unavailabilities):
    data = line(devices=devices("breaker", *[{"kind": "switch", "switching_h": 0.5}] * 3), points=[])
    data["ties"] = [{"id": "X", "from": "N4", "switching_h": 0.5, "probability": chance} for chance in ties]
    for section, trunk, lateral in zip(data["sections"][:], (0.2, 0.1, 0.3, 0.2), (0.2, 0.6, 0.4, 0.2), strict=True):
        section |= {"failure_rate": trunk, "repair_h": 4}
        name = f"L{section['id']}"
        data["sections"].append({"id": name, "from": section["to"], "to": name, "failure_rate": lateral, "repair_h": 2})
        data["devices"].append(
            {"id": name, "section": name, "kind": "fuse", "switching_h": 0.5, "success_probability": fuse}
        )
        data["points"].append({"id": name})
    found = predicted_points(data)
    assert [found[f"LT{i}"][0] for i in range(1, 5)] == pytest.approx(rates)
    assert [found[f"LT{i}"][2] for i in range(1, 5)] == pytest.approx(unavailabilities)


def test_each_load_point_takes_its_quickest_restoration_path():
    switches = [{"kind": "switch", "switching_h": time} for time in (0.5, 2)]
    ties = [{"id": "X", "from": "N4", "switching_h": 1.5}]
    assert hours(line(faulty=[3], devices=devices("breaker", *switches, "fuse"), ties=ties)) == [0.5, 2, 5, 1.5]


def test_nobody_waits_longer_than_the_repair():
    assert hours(line(2, [2], devices=devices("breaker", {"kind": "switch", "switching_h": 7}))) == [5, 5]


def test_remote_control_needs_no_location_and_three_minutes_are_momentary():
    data = line(3, [3], devices=devices("breaker", {"kind": "switch", "remote": True, "switching_h": 0.05}, "switch"))
    data["sections"][2]["location_h"] = 2
    assert_points(data, (0, 1, 0), (1, 0, 3), (1, 0, 7))
    assert_points(data | {"sustained_min": 1}, (1, 0, 0.05), (1, 0, 3), (1, 0, 7))


def test_a_sectionaliser_needs_a_reclosing_device():
    assert_points(line(2, [2], devices=devices("recloser", "sectionaliser")), (0, 1, 0), (1, 0, 5))
    assert_points(line(2, [2], devices=devices("breaker", "sectionaliser")), (1, 0, 1), (1, 0, 5))
    reclosing = {"kind": "breaker", "recloses": True}
    assert_points(line(2, [2], devices=devices(reclosing, "sectionaliser")), (0, 1, 0), (1, 0, 5))


def test_a_temporary_fault_blows_a_fuse_unless_the_recloser_saves_it():
    data = line(2, [], failure_modes=[{"section": "T2", "failure_rate": 3, "temporary": True}])
    assert_points(data | {"devices": devices("recloser", "fuse")}, (0, 0, 0), (3, 0, 3))
    saving = {"kind": "recloser", "fuse_saving": True}
    assert_points(data | {"devices": devices(saving, "fuse")}, (0, 3, 0), (0, 3, 0))
    assert_points(line(2, [2], devices=devices(saving, "fuse")), (0, 1, 0), (1, 0, 5))


def test_planned_work_interrupts_only_those_with_no_backup_source():
    data = line(3, [], failure_modes=[{"section": "T2", "failure_rate": 2, "repair_h": 4, "cause": "maintenance"}])
    data["sections"][1]["location_h"] = 1
    assert_points(data, (0, 0, 0), (2, 0, 8), (2, 0, 8))
    assert_points(data | {"ties": [{"id": "X", "from": "N3"}]}, (0, 0, 0), (2, 0, 8), (0, 0, 0))


def test_a_source_outage_is_relieved_by_a_tie_to_outside():
    data = line(2, [], sources=[{"node": "S", "failure_rate": 0.5, "repair_h": 8}])
    assert hours(data) == [4, 4]
    assert hours(data | {"ties": [{"id": "X", "from": "N2", "switching_h": 2}]}) == [1, 1]


@pytest.mark.parametrize(
    ("capacity_kw", "wanted"), [(99, [5, 5, 5, 5]), (100, [5, 5, 5, 1]), (299, [5, 5, 1, 1]), (300, [5, 1, 1, 1])]
)
def test_a_tie_takes_whole_zones_while_they_fit(capacity_kw, wanted):
    assert hours(line(faulty=[1], ties=[{"id": "X", "from": "N4", "capacity_kw": capacity_kw}])) == wanted


def fan(branches, ties):
    data = line(branches + 1, [1], ties=ties)
    for section in data["sections"][1:]:
        section["from"] = "N1"
    return data


def test_a_chain_of_ties_needs_every_tie():
    ties = [{"id": "X", "from": "N2", "probability": 0.5}, {"id": "Y", "from": "N2", "to": "N3", "probability": 0.5}]
    assert hours(fan(2, ties)) == [5, 3, 4]


def test_ties_that_serve_different_load_points_are_not_enumerated_together():
    ties = [{"id": f"X{i}", "from": f"N{i}", "probability": 0.5} for i in range(2, 62)]
    assert hours(fan(60, ties)) == [5] + [3] * 60


def test_a_mesh_of_ties_that_may_fail_is_refused_before_memory_runs_out(monkeypatch):
    monkeypatch.setattr(backup_cases, "_MOST_CONSTRAINTS", 1000)
    pairs = [(f"N{i}", f"N{j}" if j > 1 else None) for i in range(2, 9) for j in range(1, i)]
    ties = [{"id": f"{one}-{other}", "from": one, "to": other, "probability": 0.5} for one, other in pairs]
    with pytest.raises(InputError, match="too many ties"):
        predicted_points(fan(7, ties))


def test_a_small_generator_carries_a_share_of_the_points_that_it_serves():
    generator = {"id": "G", "node": "N4", "capacity_kw": 150, "start_h": 2, "serves": ["P3", "P4"]}
    assert hours(line(faulty=[1], generators=[generator])) == [5, 5, 2.75, 2.75]
    assert hours(line(faulty=[1], generators=[generator | {"availability": 0.5}])) == [5, 5, 3.875, 3.875]


def test_the_interaction_matrix_replaces_the_computed_shares():
    matrix = [{"section": "T1", "point": "P2", "share": 0.6}]
    data = line(3, [1], generators=[{"id": "G", "node": "N3"}], interactions=matrix)
    assert_points(data, (1, 0, 5), (0.4, 0.6, 2), (1, 0, 5))


def test_a_variant_in_memory_equals_the_same_network_from_files():
    data = line(devices=devices("breaker"), catalogue={"types": {"quick": {"kind": "switch", "switching_h": 0.25}}})
    device, tie = {"id": "new", "section": "T3", "type": "quick"}, {"id": "X", "from": "N4", "probability": 0.5}
    variant = add_ties(add_devices(network_of(data), pl.DataFrame([device])), pl.DataFrame([tie]))
    assert hours(data | {"devices": [*data["devices"], device], "ties": [tie]}) == list(
        predict_points(variant).unavailability_h
    )


def test_a_long_chain_with_a_switch_in_every_section():
    size = 50_000
    names = pl.Series(np.arange(size + 1)).cast(pl.String)
    scenario = scenario_of({"sources": [{"node": "0"}], "ties": [{"id": "X", "from": str(size)}]}).with_tables(
        sections=pl.DataFrame(
            {"id": names[1:], "from": names[:-1], "to": names[1:], "failure_rate": 0.001, "repair_h": 5}
        ),
        devices=pl.DataFrame({"id": names[1:], "section": names[1:], "kind": "switch"}),
        points=pl.DataFrame({"id": names[1:]}),
    )
    found = predict_points(compile_network(scenario))
    assert np.allclose(found.unavailability_h, 0.001 * (size - 1 + 5), rtol=1e-9)
