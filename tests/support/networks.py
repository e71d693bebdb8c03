"""Small networks for tests. A network is a dict, as a scenario file with inline tables would hold it.

`tests.support.brute_force.expected_points` gives what any of them should predict.
"""

import json
import random
import tempfile
from dataclasses import replace
from pathlib import Path

from gridaudit.network.compile import compile_network
from gridaudit.network.prediction import predict_points
from gridaudit.read.scenario import load_scenario

FEATURES = frozenset(
    {"sources", "far_ends", "mixed_times", "remote", "failing", "reclosing", "modes", "location", "parallel"}
    | {"ties", "unsure_ties", "capacity", "generators", "interactions"}
)


def write_scenario(data, folder):
    path = Path(folder, "scenario.yaml")
    path.write_text(json.dumps({"format": 1, **{k: v for k, v in data.items() if v != []}}, indent=1), encoding="utf-8")
    return path


def scenario_of(data):
    with tempfile.TemporaryDirectory() as folder:
        return load_scenario(write_scenario(data, folder))


def network_of(data):
    return compile_network(scenario_of(data))


def with_crews(network, **changes):
    crews = network.settings.crews.model_copy(update=changes)
    return replace(network, settings=network.settings.model_copy(update={"crews": crews}))


def predicted_points(data):
    """Point id to (sustained rate, momentary rate, hours a year)."""
    return points_of(network_of(data))


def points_of(network):
    found = predict_points(network)
    figures = zip(found.failure_rate, found.momentary_rate, found.unavailability_h, strict=True)
    return dict(zip(network.points["id"], figures, strict=True))


def line(sections=4, faulty=None, **tables):
    """S - N1 - N2 ...: section `Ti` of 1 km feeds point `Pi` at node `Ni`. Those in `faulty` (default: all) fail once a
    year for 5 hours. A breaker heads the line and a switch each further section, unless `devices` is given."""
    numbers = range(1, sections + 1)
    return {
        "sources": [{"node": "S"}],
        "sections": [
            {"id": f"T{i}", "from": f"N{i - 1}" if i > 1 else "S", "to": f"N{i}", "length_km": 1}
            | {"failure_rate": int(faulty is None or i in faulty), "repair_h": 5}
            for i in numbers
        ],
        "devices": [{"id": f"D{i}", "section": f"T{i}", "kind": "switch" if i > 1 else "breaker"} for i in numbers],
        "points": [{"id": f"P{i}", "node": f"N{i}", "customers": 10, "average_kw": 100} for i in numbers],
        **tables,
    }


def random_network(seed, size=10, features=FEATURES):
    """`size` sections, each written from its upper to its lower node, with a random choice of the `features`."""
    dice = random.Random(seed)

    def chance(feature, probability):
        return feature in features and dice.random() < probability

    def operation():
        hours = dice.choice([0.02, 0.25, 0.5, 1, 2, 6]) if "mixed_times" in features else 1
        return {"switching_h": hours, "remote": chance("remote", 0.3)}

    sources = [{"node": f"S{i}"} for i in range(1 + chance("sources", 0.4))]
    for source in sources:
        if chance("sources", 0.4):
            source |= {"failure_rate": 0.3, "repair_h": 3}
    nodes, sections, devices, modes = [source["node"] for source in sources], [], [], []
    for i in range(size):
        above = nodes[i] if i < len(sources) else dice.choice(nodes[-2:] if dice.random() < 0.6 else nodes)
        nodes.append(f"N{i}")
        section = {"id": f"T{i}", "from": above, "to": f"N{i}", "length_km": dice.randint(1, 30) / 10}
        section |= {"failure_rate": dice.randint(0, 9) / 10, "repair_h": dice.choice([1.5, 4, 8])}
        sections.append(section | ({"location_h": dice.choice([0.1, 0.75])} if chance("location", 0.5) else {}))
        if chance("parallel", 0.05):
            sections.append(section | {"id": f"T{i}b", "failure_rate": 30, "repair_h": 20})
            sections[-1] |= {"redundant": False, "failure_rate": 0.3} if i % 2 else {}
        if chance("modes", 0.3):
            modes.append({"section": f"T{i}", "failure_rate_per_km": 0.5, "temporary": True})
        if chance("modes", 0.15):
            modes.append({"section": f"T{i}", "failure_rate": 0.25, "repair_h": 3, "cause": "maintenance"})

        kinds = ["switch"] * 4 + ["fuse", "breaker", "indicator"]
        kinds += ["recloser", "sectionaliser"] * 2 * ("reclosing" in features)
        placed = [(above, dice.choice(["breaker", kinds[-2]]))] if above[0] == "S" and dice.random() < 0.8 else []
        placed += [(above, dice.choice(kinds))] * (dice.random() < (0.15 if placed else 0.7))
        placed += [(f"N{i}", dice.choice(kinds))] * chance("far_ends", 0.25)
        for node, kind in placed:
            device = {"id": f"D{len(devices)}", "section": f"T{i}", "node": node, "kind": kind, **operation()}
            device |= {"success_probability": dice.choice([0, 0.5, 0.9])} if chance("failing", 0.25) else {}
            devices.append(device | ({"fuse_saving": True} if kind == "recloser" and dice.random() < 0.5 else {}))

    loaded = [nodes[-1], *dice.choices(nodes, k=size)]
    points = [
        {"id": f"P{i}", "node": node, "customers": dice.randint(1, 99), "average_kw": dice.randint(1, 99)}
        | {"kva": dice.choice([50, 160, 250])}
        for i, node in enumerate(loaded)
    ]
    ties = []
    for i in range(sum(chance("ties", 0.6) for _ in range(4))):
        one, other = dice.sample(nodes[len(sources) :], 2) if size > 1 else (nodes[-1], None)
        tie = {"id": f"X{i}", "from": one, "to": other if dice.random() < 0.65 else None, **operation()}
        tie |= {"probability": dice.choice([0.3, 0.8])} if chance("unsure_ties", 0.4) else {}
        ties.append(tie | ({"capacity_kw": dice.randint(20, 300)} if chance("capacity", 0.4) else {}))
        if "capacity_kw" in ties[-1] and i % 2:
            ties[-1]["reverse_capacity_kw"] = 320 - ties[-1]["capacity_kw"]
    generators = [
        {"id": f"G{i}", "node": dice.choice(nodes), "capacity_kw": dice.randint(20, 200)}
        | {"start_h": dice.choice([0, 0.4]), "availability": dice.choice([1, 0.7])}
        | ({"serves": [p["id"] for p in dice.sample(points, size // 2 + 1)]} if dice.random() < 0.5 else {})
        for i in range(sum(chance("generators", 0.35) for _ in range(2)))
    ]
    interactions = [
        {"section": f"T{dice.randrange(size)}", "point": point["id"], "share": dice.choice([0.4, 1])}
        | {"start_h": dice.choice([0, 0.2]), "remote": dice.random() < 0.5}
        for point in (dice.sample(points, 2) if chance("interactions", 0.2) else ())
    ]
    return {
        "sources": sources,
        "sections": sections,
        "failure_modes": modes,
        "devices": devices,
        "ties": ties,
        "generators": generators,
        "interactions": interactions,
        "points": points,
    }
