import random
from datetime import datetime, timedelta

import polars as pl
import pytest

from gridaudit.api.calibrate import calibrate
from gridaudit.api.predict import predict
from gridaudit.model.errors import InputError
from tests.support.networks import random_network, write_scenario

# S -a- N1 -b- N2 -d- N4, with the fused lateral c from N1 to N3 and a switch at the head of d.
FEEDER = {
    "timezone": "UTC",
    "period": "2024",
    "sources": [{"node": "S"}],
    "sections": [
        {"id": "a", "from": "S", "to": "N1", "length_km": 2, "area_mm2": 100},
        {"id": "b", "from": "N1", "to": "N2", "length_km": 3, "area_mm2": 50},
        {"id": "c", "from": "N1", "to": "N3"},
        {"id": "d", "from": "N2", "to": "N4", "length_km": 5, "area_mm2": 250},
    ],
    "devices": [
        {"id": "B", "section": "a", "kind": "breaker"},
        {"id": "F", "section": "c", "kind": "fuse"},
        {"id": "W", "section": "d", "kind": "switch"},
    ],
    "points": [
        {"id": "P2", "node": "N2", "customers": 30},
        {"id": "P3", "node": "N3", "customers": 10},
        {"id": "P4", "node": "N4", "customers": 60},
    ],
}


def row(day, hours, cause="fault", **where):
    start = datetime(2024, 1, 1) + timedelta(days=day)
    return {"start": str(start), "end": str(start + timedelta(hours=hours)), "cause": cause, **where}


@pytest.fixture
def run(tmp_path):
    def run(log, options={}, **changes):  # noqa: B006
        return calibrate(write_scenario(FEEDER | changes | {"interruptions": log}, tmp_path), **options)

    return run


def column(result, name="failure_rate"):
    return result.tables["sections"][name].to_list()


def noted(result):
    return dict(result.tables["data-quality"].select("kind", "count").iter_rows())


def with_sections(**cells):
    return [section | cells for section in FEEDER["sections"]]


@pytest.mark.parametrize(("weight", "rates"), [("length", [0.4, 0.6, 1, 1]), ("length-over-area", [0.4, 1.2, 1, 0.4])])
def test_faults_are_shared_down_to_the_next_protection(run, weight, rates):
    result = run([row(1, 1, device="B"), row(9, 4, feeder="a"), row(5, 2, device="F")], {"weight": weight})
    assert column(result) == pytest.approx(rates)
    assert column(result, "repair_h") == [2.5, 2.5, 2, 2.5]


def test_rows_that_are_no_sustained_own_fault_are_accounted_for(run):
    log = [row(1, 2, "maintenance", device="B"), row(2, 0.05, device="B"), row(-9, 2, device="B")]
    result = run([*log, row(3, 1, point="P2", customers=4), row(4, 2, device="F"), row(4, 2, device="F")])
    assert column(result) == [0, 0, 1, 0]
    kinds = ("other_cause", "momentary", "outside_period", "part_of_point", "same_fault")
    assert [noted(result)[kind] for kind in kinds] == [1] * 5
    assert "3 sections had no fault" in result.describe()


@pytest.mark.parametrize(("period", "rate"), [("2024-H1", 2), ("2023-01-01..2024-12-31", 0.5)])
def test_rates_are_by_the_year(run, period, rate):
    assert column(run([row(1, 1, device="F")], period=period))[2] == rate


def test_a_log_that_ends_early_gives_rates_over_its_own_months(run):
    """One fault in a quarter is four a year. The row of 1 April is after the log's end."""
    result = run([row(90, 2, device="F"), row(91, 9, device="F")], history_to="2024-03-31")
    assert (column(result)[2], column(result, "repair_h")[2]) == (4, 2)
    assert noted(result)["outside_period"] == 1
    log, model = result.tables["system"].drop("id").rows()
    assert log == model == pytest.approx((0.4, 0.8, 2))


def test_a_restoration_in_steps_is_one_fault_below_the_device_closed_last(run):
    result = run([row(1, 1, event="E", device="B"), row(1, 4, event="E", device="W")])
    assert (column(result), column(result, "repair_h")[3]) == ([0, 0, 0, 1], 4)
    log, model = result.tables["system"].drop("id").rows()
    assert log == model == pytest.approx((1, 2.8, 2.8))


def test_an_event_at_every_point_below_a_device_is_a_fault_of_the_device(run):
    result = run([row(1, 2, event="E", point=point) for point in ("P2", "P3", "P4")])
    assert column(result) == pytest.approx([0.2, 0.3, 0, 0.5])
    assert result.tables["point"].is_empty()


def test_a_fault_at_a_point_interrupts_nobody_else(run, tmp_path):
    result = run([row(1, 2, point="P2"), row(9, 4, point="P2")])
    assert column(result) == [0, 0, 0, 0]
    result.write(tmp_path / "out", "csv")
    points = predict(tmp_path / "out/scenario").tables["point"]
    assert points.select("failure_rate", "unavailability_h").rows() == [(2, 6), (0, 0), (0, 0)]


def test_shrinking_gives_the_gamma_poisson_mean(run):
    sections = with_sections(failure_rate=0.2, repair_h=5, location_h=1)
    result = run([row(1, 2, device="F"), row(9, 2, device="F")], {"shrink": 3}, sections=sections)
    assert column(result) == pytest.approx([0.15, 0.15, (2 + 0.6) / 4, 0.15])
    assert column(result, "repair_h") == pytest.approx([6, 6, (4 + 0.6 * 6) / 2.6, 6])


def test_nothing_that_the_log_holds_is_counted_twice(run, tmp_path):
    modes = [{"failure_rate": 7, "repair_h": 9}, {"failure_rate": 1, "repair_h": 3, "cause": "maintenance"}]
    catalogue = {"types": {"old": {"failure_modes": modes, "location_h": 2}}}
    own = [{"section": "a", "failure_rate": "uniform(low=1, high=3)", "repair_h": 1}]
    sections = [section | {"type": "old", "owner": "007"} for section in FEEDER["sections"]]
    sections[3] |= {"type": None, "failure_rate_per_km": 4}
    result = run([row(1, 2, device="F")], catalogue=catalogue, sections=sections, failure_modes=own)
    result.write(tmp_path / "out", "csv")
    predicted = predict(tmp_path / "out/scenario").tables["section"]
    assert predicted["failure_rate"].to_list() == [0, 1, 2, 0]
    assert predicted["location_h"].sum() == 0
    assert column(result, "owner") == ["007"] * 4


def test_a_parallel_pair_keeps_its_own_rates(run):
    twin = {"id": "b2", "from": "N1", "to": "N2", "length_km": 3}
    sections = [section | {"failure_rate": 0.5, "repair_h": 4} for section in [*FEEDER["sections"], twin]]
    assert column(run([row(1, 2, device="B")], sections=sections)) == pytest.approx([2 / 7, 0.5, 0, 5 / 7, 0.5])


def test_a_log_with_no_fault_gives_zeros_and_a_report(run, tmp_path):
    result = run([row(1, 2, "maintenance", device="B")])
    result.write(tmp_path / "out", lang="es")
    assert column(result) == [0, 0, 0, 0]
    assert "4 tramos no tuvieron fallas" in (tmp_path / "out/report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("options", "changes", "said"),
    [
        ({}, {"sections": with_sections(length_km=None)}, "3 rows with no length"),
        ({"weight": "length-over-area"}, {"sections": with_sections(area_mm2=None)}, "3 rows with no conductor area"),
        ({"shrink": 2}, {}, "with no failure rate"),
        ({"shrink": -1}, {}, "0 or more"),
        ({"weight": "lenght"}, {}, "Did you mean length"),
        ({}, {"devices": FEEDER["devices"][1:]}, "unknown device"),
    ],
)
def test_what_cannot_be_calibrated_is_refused(run, options, changes, said):
    with pytest.raises(InputError, match=said):
        run([row(1, 2, device="B")], options, **changes)


@pytest.mark.parametrize("seed", range(6))
def test_with_protection_alone_the_model_reproduces_the_log(seed, tmp_path):
    data, dice = random_network(seed, 14, {"sources"}), random.Random(seed)
    guarded = {device["section"]: device | {"kind": "fuse"} for device in data["devices"]}
    places = [{"device": device["id"]} for device in guarded.values()] + [{"point": "P0"}]
    log = [row(day, dice.randint(1, 9), **dice.choice(places)) for day in range(0, 360, 9)]
    data |= {"devices": list(guarded.values()), "interruptions": log, "timezone": "UTC", "period": "2024"}
    tables = calibrate(write_scenario(data, tmp_path)).tables
    assert tables["sections"]["failure_rate"].sum() + tables["point"]["failure_rate"].sum() == pytest.approx(len(log))
    for index in ("saifi", "saidi"):
        assert tables["feeder"].select(pl.col(f"log_{index}") - pl.col(f"model_{index}")).to_series().abs().max() < 1e-7


# A transformer feeds the busbar of three feeders. Each has a breaker, and two points with 20 customers each.
SUBSTATION = {
    "sections": [{"id": "T", "from": "S", "to": "bar", "length_km": 0}]
    + [{"id": name, "from": "bar", "to": name, "feeder": name.upper(), "length_km": 1} for name in "xyz"],
    "devices": [{"id": f"B{name}", "section": name, "kind": "breaker"} for name in "Txyz"],
    "points": [{"id": f"{name}{i}", "node": name, "customers": 20} for name in "xyz" for i in "12"],
}


def test_a_counted_row_that_spans_feeders_is_in_the_system_and_in_no_feeder(run):
    result = run([row(1, 2, device="BT", customers=90), row(5, 3, feeder="X")], **SUBSTATION)
    assert column(result) == [1, 1, 0, 0]
    assert result.tables["feeder"].sort("id").select("id", "log_saifi", "model_saifi").rows() == [
        ("X", 1, 2),
        ("Y", 0, 1),
        ("Z", 0, 1),
    ]
    logged = result.tables["system"].filter(id="log").select("saifi", "saidi").row(0)
    assert logged == pytest.approx(((90 + 40) / 120, (90 * 2 + 40 * 3) / 120))


@pytest.mark.parametrize(("feeders", "rates"), [("xyz", [1, 0, 0, 0]), ("xy", [0, 1, 1, 0])])
def test_an_event_at_all_the_points_of_feeders_is_a_fault_of_the_devices_above_them(run, feeders, rates):
    log = [row(1, 2, point=f"{name}{i}", event="E") for name in feeders for i in "12"]
    assert column(run(log, **SUBSTATION)) == rates


def test_sections_in_parallel_that_are_not_redundant_take_their_share(run):
    twin = FEEDER["sections"][0] | {"id": "a2", "redundant": False}
    result = run([row(day, 1, device="B") for day in range(12)], sections=[*FEEDER["sections"], twin])
    assert column(result) == pytest.approx([2, 3, 0, 5, 2])
