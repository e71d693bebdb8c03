import re
from itertools import combinations

import numpy as np
import pytest

from gridaudit.model.messages import Language
from gridaudit.network.compile import compile_network
from gridaudit.network.coordinates import read_coordinates
from gridaudit.network.tree import root_forest
from gridaudit.report.drawing import figure
from gridaudit.report.drawing.colours import Colouring, by_points, scale_of
from gridaudit.report.drawing.diagram import diagram_panels
from gridaudit.report.drawing.marks import Highlights
from gridaudit.report.drawing.panel import PAGE_WIDTH, map_panel
from tests.support.networks import line, network_of, random_network, scenario_of

EN = Language("en")


def random_tree(seed, size, straight):
    dice, nodes = np.random.default_rng(seed), np.arange(1, size + 1)
    parents = np.where(dice.random(size) < straight, nodes - 1, dice.integers(nodes))
    return root_forest(parents, nodes, np.array([0]), size + 1)[0]


def drawn(data, **options):
    scenario = scenario_of(data)
    network = compile_network(scenario)
    coordinates = read_coordinates(scenario, network.topology)
    return figure.network_figure(EN, "Title", network, coordinates=coordinates, **options)


@pytest.mark.parametrize("seed", range(12))
def test_no_two_sections_of_a_diagram_touch_unless_they_share_a_node(seed):
    tree = random_tree(seed, 70, seed / 12)
    for panel in diagram_panels(tree, np.arange(len(tree))):
        strokes = [
            ({node, tree.parent[node]}, np.minimum(one, other), np.maximum(one, other))
            for node, *corners in zip(panel.nodes, panel.origin, panel.start, panel.end, strict=True)
            for one, other in (corners[:2], corners[1:])
            if node != panel.nodes[0]
        ]
        for (ends, low, high), (other_ends, other_low, other_high) in combinations(strokes, 2):
            assert ends & other_ends or (low > other_high).any() or (other_low > high).any()


@pytest.mark.parametrize("straight", [0, 0.7, 0.95, 1])
def test_five_thousand_sections_are_each_drawn_once_on_panels_that_fit_a_page(straight):
    tree = random_tree(1, 5000, straight)
    panels = diagram_panels(tree, np.arange(len(tree)))
    assert sorted(np.concatenate([panel.nodes[~panel.heads] for panel in panels])) == list(range(1, 5001))
    for panel in panels:
        assert (np.array(panel.size) * panel.zoom <= [PAGE_WIDTH, 1450]).all()
        assert ((panel.end - panel.start)[~panel.heads, 0] * panel.zoom >= 5).all()
        assert all(panels[number - 1].nodes[0] == node for node, number in panel.continues.items())


def test_a_large_network_keeps_its_worst_feeder_and_says_what_is_left_out(monkeypatch):
    monkeypatch.setattr(figure, "MOST_IN_DIAGRAM", 5)
    data = line(8)
    data["sections"][4] |= {"from": "S"}
    network = network_of(data)
    colouring = by_points(network, (network.points["feeder"] == "T5").to_numpy() * 1.0, "Hours")
    page = figure.network_figure(EN, "Title", network, colouring=colouring)
    assert "Only 4 of the 8 sections" in page
    assert re.findall("<title>(P.)", page) == ["P5", "P6", "P7", "P8"]
    marked = figure.network_figure(EN, "Title", network, colouring=colouring, highlights=Highlights({"D2": "new"}))
    assert "D2 (new)" in marked
    page = drawn(line(8), highlights=Highlights({"D8": ""}))
    assert "furthest out" in page
    assert "1 marked place is outside" in page


def test_a_map_has_north_up_and_one_scale():
    nodes = [{"id": name, "lon": lon, "lat": lat} for name, lon, lat in [("S", 0, 60), ("N1", 2, 60), ("N2", 2, 61)]]
    scenario = scenario_of(line(2, nodes=nodes))
    topology = compile_network(scenario).topology
    east, north = np.diff(map_panel(topology.tree, np.arange(3), read_coordinates(scenario, topology)).end, axis=0)
    assert (east[1], north[0]) == (0, 0)
    assert east[0] == pytest.approx(-north[1])
    assert east[0] > 0


@pytest.mark.parametrize(("known", "said"), [(4, "1 node has no coordinates and is"), (2, "a diagram, not a map")])
def test_missing_coordinates_are_mentioned(known, said):
    assert said in drawn(line(4, nodes=[{"id": f"N{i + 1}", "x": i, "y": 0} for i in range(known)]))


@pytest.mark.parametrize("seed", range(8))
def test_all_equipment_is_drawn(seed):
    data = random_network(seed)
    names = set(re.findall("<title>(.*?)</title>", drawn(data)))
    assert {row["id"] for table in ("devices", "ties", "generators") for row in data[table]} <= names


def test_the_users_text_is_escaped():
    odd = '<b a="&">'
    data = line(2, ties=[{"id": odd, "from": "N2"}], generators=[{"id": odd, "node": "N1"}])
    data["points"][0]["id"] = data["devices"][0]["id"] = odd
    page = drawn(data, colouring=Colouring(odd, np.ones(3)), highlights=Highlights({odd: odd}))
    assert "<b a" not in page
    assert "&lt;b a=&#34;&amp;&#34;&gt;" in page


def test_a_section_takes_the_value_of_the_nearest_point_below_it():
    data = line(5)
    data["points"] = [{"id": f"P{i}", "node": node} for i, node in enumerate(["N2", "N2", "N4"])]
    sections = by_points(network_of(data), np.array([1.0, 2, 7]), "").sections
    np.testing.assert_array_equal(sections[1:], [2, 2, 7, 7, np.nan])


def test_a_named_device_shows_its_id_in_place_of_its_sections():
    labels = re.findall("<text[^>]*>(.*?)<", drawn(line(2), highlights=Highlights(named=["D2"])))
    assert sorted(labels) == ["D2", "P1", "P2", "S", "T1"]


def test_colours_rise_with_the_value_and_a_lone_outlier_stands_out():
    values = np.array([1.0] * 50 + [9, np.nan])
    assert scale_of(values).classes(values)[-3:].tolist() == [0, 1, -1]
    values = np.arange(100.0)
    assert scale_of(values).classes(values).tolist() == [value // 20 for value in range(100)]


def test_a_ringed_devices_name_clears_the_section_before_it_too():
    labels = re.findall("<text[^>]*>(.*?)<", drawn(line(4), highlights=Highlights({"D3": ""})))
    assert sorted(label for label in labels if label[0] in "DT") == ["D3", "T1", "T4"]
