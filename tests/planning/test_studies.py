"""Whole studies: published figures, the changed scenario, refusals, and what a result says."""

from fractions import Fraction

import polars as pl
import pytest
from typer.testing import CliRunner

from gridaudit.api.plan import plan_devices, plan_ties
from gridaudit.api.plan_crews import plan_crews
from gridaudit.api.predict import predict
from gridaudit.cli.main import app
from gridaudit.model.errors import InputError
from gridaudit.model.planning_settings import Economics
from gridaudit.network.indices import INDICES
from gridaudit.planning.economics import annuity_factor, appraise
from tests.support.networks import line, write_scenario
from tests.support.plans import ECONOMICS, TYPES

BREAKER = {"id": "D1", "section": "T1", "kind": "breaker"}


def planning(folder, devices=None, ties=None, **more):
    """Four sections that each fail once a year for 5 hours, behind one breaker."""
    data = line(devices=[BREAKER]) | {"catalogue": {"types": TYPES}, "economics": ECONOMICS}
    return write_scenario(data | {"planning": {"devices": devices, "ties": ties}} | more, folder)


def two_lines(**more):
    """Feeders A and B of three switched sections run east from one source, 2 km apart."""
    nodes = [(f"{f}{i}", f"{f}{i - 1}" if i > 1 else "S", i, y) for f, y in (("A", 1), ("B", -1)) for i in (1, 2, 3)]
    return {
        "sources": [{"node": "S"}],
        "nodes": [
            {"id": "S", "x": 0, "y": 0},
            *({"id": n, "x": 1000 * i + 50 * y, "y": 1000 * y} for n, _, i, y in nodes),
        ],
        "sections": [{"id": f"T{n}", "from": a, "to": n, "failure_rate": 0.5, "repair_h": 5} for n, a, _, _ in nodes],
        "devices": [
            {"id": f"D{n}", "section": f"T{n}", "kind": "switch" if i > 1 else "breaker"} for n, _, i, _ in nodes
        ],
        "points": [{"id": f"P{n}", "node": n, "customers": 100, "average_kw": 200} for n, *_ in nodes],
        **more,
    }


def after(result):
    return result.summary["after"]


def assert_written_scenario_predicts_after(result, folder):
    result.write(folder, "csv")
    again = predict(folder / "scenario").summary["system"]
    assert {index: again[index] for index in INDICES} == pytest.approx(
        {index: after(result)[index] for index in INDICES}
    )


def test_huaraz_gives_the_published_saidi_for_each_count_and_is_cheapest_with_one_switch(tmp_path):
    result = plan_devices("huaraz-planning")
    curve = result.tables["curve"]
    assert curve["saidi"][1:4].round(3).to_list() == [3.927, 3.735, 3.640]  # Apaza 2008, section 4.2.4
    assert curve["annual_cost"].arg_min() == 1 and curve["proven"].all()
    assert result.tables["plan"]["section"].to_list() == ["T13"]
    assert result.summary["proof"]["status"] == "optimal"
    assert result.tables["runners-up"]["annual_cost"].is_sorted()
    assert result.summary["currencies"]["system"]["annual_cost"] == "USD"
    assert_written_scenario_predicts_after(result, tmp_path)
    for lang, words in (("en", "Proven optimal"), ("es", "Óptimo demostrado")):
        result.write(tmp_path, "html", lang)
        page = (tmp_path / "report.html").read_text(encoding="utf-8")
        assert words in page and "load-switch-T13" in page and page.count("<figure") == 4


@pytest.mark.parametrize("rate", [0, 0.12])
def test_the_appraisal_equals_discounting_year_by_year(rate):
    economics = Economics(discount_rate=rate, life_years=30, energy_cost_per_kwh=1)
    worth = [1 / (1 + Fraction(str(rate))) ** year for year in range(1, 31)]
    found = appraise(economics, investment=1000, upkeep=30, saving=280)
    assert annuity_factor(economics) == pytest.approx(1 / sum(worth))
    assert found.net_present_value == pytest.approx(250 * sum(worth) - 1000)
    assert found.benefit_cost == pytest.approx(280 * sum(worth) / (1000 + 30 * sum(worth)))
    assert found.payback_years == 4
    whole_years = next(years for years in range(31) if 250 * sum(worth[:years]) >= 1000)
    assert whole_years - 1 < found.discounted_payback_years <= whole_years


def test_what_saves_less_than_its_upkeep_or_interest_never_pays_back():
    economics = Economics(discount_rate=0.1, life_years=30, energy_cost_per_kwh=1)
    assert appraise(economics, 1000, 30, 20).payback_years is None
    assert appraise(economics, 1000, 30, 100).discounted_payback_years is None


def test_a_move_is_paid_off_without_upkeep_and_keeps_the_users_columns(tmp_path):
    devices = [BREAKER, {"id": "D4", "section": "T4", "kind": "switch", "maker": "made up"}]
    path = write_scenario(
        line(devices=devices, economics=ECONOMICS, planning={"devices": {"move": {"cost": 100}}}), tmp_path
    )
    result = plan_devices(path)
    assert result.tables["plan"].select("id", "from_section", "section").rows() == [("D4", "T4", "T3")]
    # Two of the four faults now leave two of the four points out for 1 hour instead of 5.
    assert after(result)["annual_cost"] == pytest.approx((80 - 16) * 100 + 100 * 0.1 / (1 - 1.1**-20))
    assert_written_scenario_predicts_after(result, tmp_path / "out")
    assert pl.read_csv(tmp_path / "out/scenario/devices.csv")["maker"].to_list() == [None, "made up"]


def test_the_staged_model_weighs_indicators_against_remote_control(tmp_path):
    block = {"type": "indicator", "remote_control": {"cost": 3000}}
    data = line(catalogue={"types": TYPES}, economics=ECONOMICS, planning={"devices": block})
    path = write_scenario(data | {"crews": {"patrol_kmh": 2, "alert_h": 0.5}}, tmp_path)
    poor, rich = plan_devices(path, budget=200), plan_devices(path)
    assert set(poor.tables["plan"]["kind"]) == {"indicator"}
    assert "remote_control" in rich.tables["plan"]["action"]
    assert after(rich)["annual_cost"] < after(poor)["annual_cost"] < poor.summary["before"]["annual_cost"]
    assert_written_scenario_predicts_after(rich, tmp_path / "out")


def test_a_generator_changes_where_the_switch_goes(tmp_path):
    sections = line(faulty=[1])["sections"]
    assert plan_devices(planning(tmp_path, {"type": "switch"}, sections=sections)).tables["plan"].is_empty()
    path = planning(tmp_path, {"type": "switch"}, sections=sections, generators=[{"id": "G", "node": "N4"}])
    assert plan_devices(path).tables["plan"]["section"].to_list() == ["T2"]


def test_a_crews_search_plan_is_extended_to_the_new_switch(tmp_path):
    path = tmp_path / "scenario.yaml"
    write_scenario(
        line(devices=[BREAKER, {"id": "D3", "section": "T3", "kind": "switch"}], crews={"operation_h": 0.1}), tmp_path
    )
    plan_crews(path).write(tmp_path / "crews", "csv")
    overrides = {"catalogue.types.s.kind": "switch", "planning.devices.type": "s"}
    result = plan_devices(tmp_path / "crews/scenario", count=1, minimise="saidi", overrides=overrides)
    assert_written_scenario_predicts_after(result, tmp_path / "out")
    assert result.tables["plan"]["id"][0] in (tmp_path / "out/scenario/scenario.yaml").read_text(encoding="utf-8")


def test_an_index_needs_no_economics_and_takes_no_device_that_does_nothing(tmp_path):
    catalogue = {"types": {"switch": {"kind": "switch"}}}
    path = planning(
        tmp_path, {"type": "switch"}, economics=None, catalogue=catalogue, sections=line(faulty=[3])["sections"]
    )
    result = plan_devices(path, minimise="SAIDI")
    assert result.tables["plan"]["section"].to_list() == ["T3"]
    assert (after(result)["saidi"], after(result)["annual_cost"], after(result)["investment"]) == (3, None, None)
    result.write(tmp_path / "out", "html,xlsx")


def test_with_no_type_named_the_catalogues_switches_are_offered_or_else_a_plain_one(tmp_path):
    catalogue = {"types": {name: TYPES[name] for name in ("slow", "fuse")}}
    typed = plan_devices(planning(tmp_path, {"sections": ["T2"]}, catalogue=catalogue), count=1, minimise="aens")
    assert typed.tables["plan"]["id"].to_list() == ["slow-T2"]
    plain = plan_devices(write_scenario(line(devices=[BREAKER]), tmp_path), count=1, minimise="asui")
    assert after(plain)["saidi"] == 20 - 2 * 2 * (5 - 1) / 4
    assert "Add a switch on section T3" in plain.describe()
    assert_written_scenario_predicts_after(plain, tmp_path / "out")


@pytest.mark.parametrize(
    ("request_", "unmet", "size", "says"),
    [
        ({"count": 9}, ["count"], 3, "only 3 fit"),
        ({"count": 2, "budget": 500}, ["budget"], 2, "it needs 600.00"),
        ({"budget": 10}, ["budget"], 1, "it needs 300.00"),
        ({"budget": 600}, [], 2, "Proven optimal"),
        ({"count": 0}, [], 0, "as it is"),
    ],
)
def test_an_impossible_request_says_so_and_gives_the_nearest(tmp_path, request_, unmet, size, says):
    result = plan_devices(planning(tmp_path, {"type": "switch"}), **request_)
    assert (result.summary["unmet"], result.tables["plan"].height) == (unmet, size)
    assert says in result.describe()


def test_a_search_without_time_gives_a_bound_and_no_proof(tmp_path):
    path = planning(tmp_path, {"type": "switch"}, crews={"operation_h": 0.2})
    hurried, proof = plan_devices(path, count=2, time_limit_s=1e-9), plan_devices(path, count=2).summary["proof"]
    assert (hurried.summary["proof"]["status"], proof["status"]) == ("bounded", "optimal")
    assert hurried.summary["proof"]["bound"] < proof["value"] <= hurried.summary["proof"]["value"]
    assert "Not proven optimal" in hurried.describe() and "localización" in hurried.describe("es")


@pytest.mark.parametrize(
    ("devices", "more", "request_", "says"),
    [
        (None, {"catalogue": None}, {}, "needs the price of a switch"),
        ({"type": "swich"}, {}, {}, "Did you mean switch"),
        ({"type": "switch", "sections": ["T22"]}, {}, {}, "Did you mean T2"),
        ({"type": "switch", "sections": {"fuse": ["T2"]}}, {}, {}, "not one of the types"),
        ({"move": {"devices": ["D9"]}}, {}, {}, "no such device"),
        ({"remote_control": {"cost": 1}}, {}, {}, "nothing to choose from"),
        ({"type": "switch"}, {"economics": None}, {}, 'minimise="saidi"'),
        ({"type": "switch"}, {"economics": ECONOMICS | {"discount_rate": 12}}, {}, "discount_rate"),
        ({"type": "s"}, {"catalogue": {"types": {"s": {"kind": "switch"}}}}, {}, "needs the price of s"),
        ({"type": "s"}, {"catalogue": {"types": {"s": {"cost": 1}}}}, {}, "no kind of device"),
        ({"type": "switch"}, {}, {"minimise": "caidi"}, "cannot be minimised"),
        ({"type": "switch"}, {}, {"minimise": "ttik"}, "needs the kva"),
        ({"type": "switch"}, {}, {"minimise": "weighted"}, "needs the weights"),
        ({"type": "switch"}, {}, {"count": -1}, "error: count cannot be -1"),
        ({"type": "switch"}, {}, {"comply": 0.9}, "needs a regulation"),
        (
            {"type": "switch"},
            {"economics": ECONOMICS | {"currency": "PEN"}, "catalogue": {"currency": "USD", "types": TYPES}},
            {},
            "one currency",
        ),
    ],
)
def test_what_cannot_be_planned_is_refused_with_the_reason(tmp_path, devices, more, request_, says):
    with pytest.raises(InputError, match=says):
        plan_devices(planning(tmp_path, devices, **more), **request_)


def test_ties_are_the_delaunay_edges_between_feeders_and_the_far_ends_rank_first(tmp_path):
    block = {"ties": {"cost_per_km": 1000, "cost": 500}, "weights": {"saidi": 3, "saifi": 1}}
    result = plan_ties(write_scenario(two_lines(planning=block), tmp_path), minimise="weighted")
    ranking = result.tables["candidates"]
    pairs = [{*ends} for ends in ranking.select("from", "to").rows()]
    assert pairs[0] == {"A3", "B3"} and ranking["weighted"].is_sorted()
    assert sorted(map(sorted, pairs)) == [["A1", "B1"], ["A1", "B2"], ["A2", "B2"], ["A2", "B3"], ["A3", "B3"]]
    assert after(result)["investment"] == pytest.approx(500 + 1000 * (4 + 0.01) ** 0.5)
    assert after(result)["weighted"] == pytest.approx(0.75 * 3.5 / 5.5 + 0.25)
    # Each fault interrupts three points, of which the upstream ones, and then all but its own, have a way back.
    assert result.tables["system"]["backup_share"].to_list() == pytest.approx([1 / 3, 2 / 3])
    assert_written_scenario_predicts_after(result, tmp_path / "out")


def test_of_ties_that_do_the_same_the_cheapest_is_built(tmp_path):
    data = two_lines(
        planning={"ties": {"candidates": [{"from": n, "cost": c} for n in ("A3", "B3") for c in (9, 2, 5)]}}
    )
    assert after(plan_ties(write_scenario(data, tmp_path), count=2, minimise="saidi"))["investment"] == 4


def test_nodes_in_a_line_or_in_degrees_still_give_candidates(tmp_path):
    nodes = [{"id": name, "lon": -77 + 0.01 * i, "lat": 0} for i, name in enumerate(["A1", "A2", "A3", "B3", "B2"])]
    result = plan_ties(write_scenario(two_lines(nodes=nodes), tmp_path), minimise="saidi")
    assert result.tables["candidates"]["length_km"].to_list() == pytest.approx([1.112], abs=1e-3)


@pytest.mark.parametrize(
    ("more", "says"),
    [
        ({"nodes": []}, "need the coordinates"),
        ({"planning": {"ties": {"max_km": 1}}}, "is 2.0025 km long"),
        ({"planning": {"ties": {"candidates": [{"from": "A33", "to": "B1"}]}}}, "Did you mean A3"),
        ({"economics": ECONOMICS}, "needs the price of the tie"),
    ],
)
def test_ties_that_cannot_be_planned_are_refused_with_the_reason(tmp_path, more, says):
    with pytest.raises(InputError, match=says):
        plan_ties(write_scenario(two_lines(**more), tmp_path))


def test_moving_the_open_point_evens_out_two_feeders(tmp_path):
    """Five points hang on A and one on B; three on each is the least SAIFI."""
    data = line(6, ties=[{"id": "X", "from": "N5", "to": "N6"}])
    data["sections"][5]["from"], data["devices"][5]["kind"] = "S", "breaker"
    result = plan_ties(write_scenario(data, tmp_path), minimise="saifi", move_open_points=True)
    assert result.tables["plan"].select("id", "opens").rows() == [("X", "D4")]
    assert result.tables["system"]["saifi"].to_list() == pytest.approx([(25 + 1) / 6, (9 + 9) / 6])
    assert_written_scenario_predicts_after(result, tmp_path / "out")
    result.write(tmp_path / "out", "html", "es")
    again = plan_ties(tmp_path / "out/scenario", minimise="saifi", move_open_points=True)
    assert again.summary["proof"]["open_points"] == "kept"


def test_the_command_writes_the_plan_and_the_same_bytes_each_time_even_over_its_own_results(tmp_path):
    for out in ("one", "two", "two"):
        run = CliRunner().invoke(
            app, ["plan", "ties", "two-feeders", "--count", "1", "--format", "csv", "--out", str(tmp_path / out)]
        )
        assert run.exit_code == 0 and run.output.count("Build a tie") == 1
    files = [{path.name: path.read_bytes() for path in (tmp_path / out).glob("*.csv")} for out in ("one", "two")]
    assert files[0] == files[1] and {"plan.csv", "system.csv", "candidates.csv"} <= set(files[0])
