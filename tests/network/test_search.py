"""The search model, against a crew followed step by step and against the published times."""

import polars as pl
import pytest

from gridaudit.model.errors import InputError
from gridaudit.network.compile import add_devices
from gridaudit.network.indices import system_indices
from gridaudit.network.location.hours import location_hours
from gridaudit.network.location.plan import completed_plan
from gridaudit.network.prediction import predict_points
from tests.support.crews import Crew, searched_network
from tests.support.networks import line, network_of, with_crews

CREWS = {"speed_kmh": 60, "alert_h": 10 / 60, "operation_h": 5 / 60}


def located(network):
    return dict(zip(network.topology.by_section("id")["id"], location_hours(network), strict=True)) | {None: 0}


def minutes(data):
    return [round(hours * 60, 6) for section, hours in located(network_of(data)).items() if section]


def planned(steps, part="D1", **changes):
    return line(4, crews=CREWS | {"plan": {part: steps}}) | changes


@pytest.mark.parametrize("seed", range(20))
def test_the_default_and_any_given_plan_take_as_long_as_a_crew_that_follows_them(seed):
    crew = Crew(searched_network(seed, 14))
    orders = crew.random_orders(seed)
    network = network_of(crew.with_plan(orders))
    assert located(with_crews(network, plan={})) == pytest.approx(crew.location_h() | {None: 0})
    assert located(network) == pytest.approx(crew.location_h(orders) | {None: 0})


def test_by_default_the_crew_goes_down_the_line_until_it_has_passed_the_fault():
    assert minutes(line(4, crews=CREWS)) == [21, 27, 33, 33]


def test_the_times_of_table_35_of_basanta_for_a_branch_behind_a_remote_switch():
    """Plan B of table 33, on the four sections that start 5 km from the base."""
    steps = [{"open": "D8", "above": "D7", "below": "D9"}, {"open": "D9", "below": "END"}]
    data = line(9, crews=CREWS | {"alert_h": 5 / 60, "plan": {"D6": steps}})
    data["devices"][5]["remote"] = True
    data["devices"].append({"id": "END", "section": "T9", "node": "N9", "kind": "switch"})
    # The thesis also sends the crew to the remote switch, six minutes more for the first section.
    assert minutes(data)[5:] == [29 - 6, 23, 23, 29]


def test_remote_devices_narrow_the_search_and_need_no_visit():
    data = line(4, crews=CREWS)
    for device in data["devices"][::2]:
        device["remote"] = True
    assert minutes(data) == [16, 16, 18, 18]


def test_a_fuse_starts_a_part_and_is_still_visited_as_a_bound_of_the_zone_above():
    data = line(4, crews=CREWS)
    data["devices"][2]["kind"] = "fuse"
    assert minutes(data) == [21, 27, 23, 23]


def test_a_network_without_devices_is_located_once_the_crew_is_alerted():
    assert minutes(line(2, crews=CREWS, devices=[])) == [10, 10]


@pytest.mark.parametrize("seed", range(4))
def test_a_faster_crew_never_raises_saidi(seed):
    crew = Crew(searched_network(seed, 10))
    planned_network = network_of(crew.with_plan(crew.random_orders(seed)))
    networks = [with_crews(planned_network, speed_kmh=speed) for speed in (2, 15, 90)]
    saidi = [system_indices(network, predict_points(network))["saidi"] for network in networks]
    assert saidi == sorted(saidi, reverse=True)


GOOD = [{"open": "D3", "above": "D2", "below": "D4"}, {"open": "D2", "above": "D1"}]


def test_a_last_device_needs_no_step_of_its_own():
    assert minutes(planned(GOOD)) == [29, 23, 23, 23]


@pytest.mark.parametrize(
    ("steps", "reason"),
    [
        ([{"open": "D3", "below": "D4"}], "not downstream of D3, where it cannot tell a fault in T1 from one in T2"),
        ([], "has no steps, so it cannot tell a fault in T1 from one in T2"),
        ([GOOD[0]], "leaves D1 unvisited, which bounds the zone of T1"),
        ([GOOD[0] | {"below": "D44"}, GOOD[1]], "names D44, which is no device of the network\n  Did you mean D4?"),
        ([{"open": "D3", "above": "D4", "below": "D2"}], "goes to D2 with the fault downstream of D3, but by then"),
        ([*GOOD, {"open": "D2"}], "has two steps that open D2"),
        ([GOOD[0], GOOD[1] | {"below": "D3"}], "leads to D3 twice"),
        (GOOD[::-1], "never leads to the step that opens D3"),
    ],
)
def test_a_plan_that_a_crew_could_not_follow_is_refused_with_the_reason(steps, reason):
    with pytest.raises(InputError) as refusal:
        network_of(planned(steps))
    assert reason in str(refusal.value)
    assert refusal.value.problems[0].line > 1


@pytest.mark.parametrize(
    ("device", "change", "reason"),
    [
        (3, {"remote": True}, "names D4, which is remote"),
        (3, {"kind": "indicator"}, "names D4, an indicator"),
        (2, {"kind": "fuse"}, "names D4, which lies in another part"),
        (0, {"id": "D0"}, "there is no part D1"),
    ],
)
def test_a_plan_for_other_devices_is_refused(device, change, reason):
    data = planned(GOOD)
    data["devices"][device] |= change
    with pytest.raises(InputError, match=reason):
        network_of(data)


def test_staged_crews_take_no_plan():
    with pytest.raises(InputError, match="a plan belongs to the search model"):
        network_of(line(4, crews={"patrol_kmh": 5, "plan": {"D1": GOOD}}))


def test_a_variant_visits_new_devices_last_and_its_completed_plan_reads_back():
    added = {"id": "NEW", "section": "T4", "node": "N4", "kind": "switch"}
    variant = add_devices(network_of(planned(GOOD)), pl.DataFrame([added]))
    data = planned(completed_plan(variant)["D1"])
    data["devices"].append(added)
    assert minutes(data) == [29, 23, 23, 29]
    assert located(variant) == located(network_of(data))
