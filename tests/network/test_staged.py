import pytest

from gridaudit.network.expected_tables import expected_tables
from gridaudit.network.indices import system_indices
from gridaudit.network.location.hours import location_stages
from gridaudit.network.prediction import predict_points
from tests.support.brute_force import expected_points, staged_location
from tests.support.networks import FEATURES, line, network_of, predicted_points, random_network, with_crews

CREWS = {"alert_h": 0.25, "speed_kmh": 40, "patrol_kmh": 5}


def stages_by_section(data):
    network = network_of(data)
    stages = location_stages(network)
    return {
        name: {stage: hours[at] for stage, hours in stages.items() if stage != "location"}
        for at, name in enumerate(network.topology.by_section("id")["id"])
        if name
    }


def test_indicators_shorten_the_patrol_and_a_remote_one_gives_notice():
    data = line(devices=[{"id": "B", "section": "T1", "kind": "breaker"}], crews=CREWS)
    plain = {"notice": 0.25, "access": 0, "narrowing": 0, "patrol": 4 / 2 / 5, "isolation": 0}
    assert stages_by_section(data)["T4"] == pytest.approx(plain)
    data["devices"].append({"id": "I", "section": "T4", "kind": "indicator"})
    assert stages_by_section(data)["T4"] == pytest.approx(plain | {"narrowing": 3 / 2 / 40, "patrol": 1 / 2 / 5})
    data["devices"][1]["remote"] = True
    assert stages_by_section(data)["T4"] == pytest.approx(plain | {"notice": 0, "access": 3 / 40, "patrol": 1 / 2 / 5})


def test_a_sections_own_location_time_wins():
    data = line(1, crews=CREWS)
    data["sections"][0]["location_h"] = 2
    assert predicted_points(data)["P1"][2] == 7


@pytest.mark.parametrize("seed", range(15))
def test_the_stages_equal_brute_force(seed):
    data = random_network(seed, 16, FEATURES - {"location"}) | {"crews": CREWS | ({"base": "N5"} if seed % 2 else {})}
    found = stages_by_section(data)
    for name, wanted in staged_location(data).items():
        assert found[name] == pytest.approx(wanted, abs=1e-12), name


@pytest.mark.parametrize("seed", range(4))
def test_the_stages_delay_restoration_as_a_location_time_does(seed):
    data = random_network(seed, 6) | {"crews": CREWS}
    wanted = expected_points(data, {name: sum(stages.values()) for name, stages in staged_location(data).items()})
    for point, figures in predicted_points(data).items():
        assert list(figures) == pytest.approx(wanted[point])


@pytest.mark.parametrize("seed", range(8))
def test_the_stages_add_up_and_a_faster_crew_is_never_worse(seed):
    network = network_of(random_network(seed, 14) | {"crews": CREWS})
    tables = expected_tables(network)
    points, saidi = tables["point"], tables["system"]["saidi"][0]
    by_stage = points.select(f"unavailability_{stage}_h" for stage in tables["stage"]["id"])
    assert by_stage.sum_horizontal().to_list() == pytest.approx(points["unavailability_h"].to_list())
    assert tables["stage"]["saidi"].sum() == pytest.approx(saidi)
    faster = with_crews(network, speed_kmh=80, patrol_kmh=10)
    assert system_indices(faster, predict_points(faster))["saidi"] < saidi * (1 - 1e-6)
