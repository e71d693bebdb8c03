"""Devices for a feeder whose ties join two of its own branches."""

from pathlib import Path

import yaml

import gridaudit
from gridaudit.planning import problem, search

CASE = Path(__file__).parents[1] / "cases" / "circuit-devices-loop-tie"


def feeder(**changes):
    data = yaml.safe_load((CASE / "scenario.yaml").read_text(encoding="utf-8"))
    return data | {"sections": CASE / "sections.csv", "points": CASE / "points.csv"} | changes


def test_a_plan_with_no_bound_is_no_worse_than_the_best_without_ties(monkeypatch):
    without_ties = gridaudit.plan_devices(feeder(ties=None), count=4, minimise="saidi").tables["plan"]
    devices = feeder()["devices"] + without_ties.select("id", "section", "kind").to_dicts()
    simple = gridaudit.predict(feeder(devices=devices)).summary["system"]["saidi"]

    relax, prove = problem.relax, search._SearchRun.prove
    monkeypatch.setattr(problem, "relax", lambda network, *rest: None if network.ties.height else relax(network, *rest))
    monkeypatch.setattr(search._SearchRun, "prove", lambda run: prove(run) if run.search.relaxation.size else None)
    result = gridaudit.plan_devices(feeder(), count=4, minimise="saidi")
    assert result.summary["proof"]["reasons"] == ["size"]
    assert result.summary["after"]["saidi"] <= simple * (1 + 1e-9)
