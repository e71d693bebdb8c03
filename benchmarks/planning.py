"""Switches placed with a proof beside greedy placement, and candidate ties ranked beside one `predict` for each."""

import json
import os
from pathlib import Path

import polars as pl

from benchmarks.harness import Row, at_most, gridaudit, measure, module, require_equal, run_once

# `BENCH_TIES=10` predicts only so many of the ties one by one, and scales their time to all.
PREDICTED = int(os.environ.get("BENCH_TIES", "230"))
# A scenario folder that holds IEEE 8500, which is not shipped, with its five ties as full ties.
IEEE_8500 = os.environ.get("BENCH_IEEE8500")


def run(scratch: Path) -> list[Row]:
    rows = [*_switches(scratch, "line"), *_switches(scratch, "branched"), _ties(scratch)]
    return [*rows, _real_circuit(Path(IEEE_8500), scratch / "ieee8500-plan")] if IEEE_8500 else rows


def _real_circuit(folder: Path, out: Path) -> Row:
    request = "--count", "5", "--minimise", "saidi", "--format", "csv"
    ours = measure({"ours": gridaudit("plan", "devices", folder, *request, "--out", out)})["ours"]
    proof = json.loads((out / "summary.json").read_text(encoding="utf-8"))["proof"]
    detail = f"{proof['status']} in {ours.seconds:.1f} s: SAIDI {proof['value']:.2f} h"
    return at_most(
        "5 switches anywhere on IEEE 8500, with its ties: the gap", 100 * proof["gap"], "%", 2, detail=detail
    )


def _workload(scratch: Path, kind: str) -> Path:
    run_once(module("benchmarks.planning_workload", kind, scratch / kind))
    return scratch / kind


def _switches(scratch: Path, kind: str) -> list[Row]:
    folder, out = _workload(scratch, kind), scratch / f"{kind}-plan"
    request = "--count", "10", "--minimise", "saidi", "--time-limit", "600", "--format", "csv"
    greedy = module("benchmarks.planning_greedy", folder, "10")
    timings = measure({"ours": gridaudit("plan", "devices", folder, *request, "--out", out), "greedy": greedy})
    summary = json.loads((out / "summary.json").read_text(encoding="utf-8"))
    proof, ours = summary["proof"], timings["ours"]
    require_equal("SAIDI of the search and of the changed scenario", proof["value"], summary["after"]["saidi"], 1e-8)
    measured = f"{proof['status']} in {ours.seconds:.1f} s, {ours.gib:.2f} GiB: SAIDI {proof['value']:.4f} h"
    gap = float(timings["greedy"].output) / proof["value"] - 1
    return [
        Row(
            f"10 switches among 500, 5,000 sections, {kind}",
            measured,
            "proven optimal",
            met=proof["status"] == "optimal",
        ),
        Row(f"Greedy placement of the same, {kind}", f"SAIDI {gap:.2%} above the optimum"),
    ]


def _ties(scratch: Path) -> Row:
    """The ranking is the median of its runs. The separate commands are run once each, and check its figures."""
    folder, out = _workload(scratch, "neighbours"), scratch / "ties-plan"
    ours = measure({"ours": gridaudit("plan", "ties", folder, "--count", "1", "--format", "csv", "--out", out)})["ours"]
    ranking, seconds = pl.read_csv(out / "candidates.csv"), []
    require_equal("ties ranked", ranking["rank"].count(), 230)
    for tie in ranking.head(PREDICTED).to_dicts():
        variant = {"extends": "scenario.yaml", "ties": [{key: tie[key] for key in ("id", "from", "to")}]}
        (folder / "variant.yaml").write_text(json.dumps(variant), encoding="utf-8")
        command = gridaudit("predict", folder / "variant.yaml", "--format", "csv", "--out", scratch / "one-tie")
        seconds.append(run_once(command).seconds)
        require_equal(tie["id"], tie["saidi"], pl.read_csv(scratch / "one-tie/system.csv")["saidi"][0], 1e-8)
    separate = sum(seconds) / len(seconds) * ranking.height
    detail = f"{ours.seconds:.1f} s against {separate:.0f} s" + f", scaled from {len(seconds)}" * (len(seconds) < 230)
    work = "Rank 230 ties on 3,500 sections, beside 230 `predict` commands"
    return at_most(work, 100 * ours.seconds / separate, "%", 10, detail=detail)
