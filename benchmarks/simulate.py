"""`simulate` against plain Python loops over events, and its rate under a regulation.

RBTS bus 2 is not ours to ship. Name a scenario folder that holds it in BENCH_RBTS2.
"""

import csv
import json
import os
from pathlib import Path

from benchmarks.harness import ROOT, Command, Row, at_least, at_most, gridaudit, measure, module, require_equal
from benchmarks.simulate_workload import like_rbts_bus_2, with_customers

YEARS = int(os.environ.get("BENCH_YEARS", "20000000"))
RBTS = Path(os.environ.get("BENCH_RBTS2", ROOT.parent / "shared/outside/predict-rbts2-e")).resolve()


def run(scratch: Path) -> list[Row]:
    small = RBTS if RBTS.exists() else like_rbts_bus_2(scratch / "small")
    name = "RBTS bus 2" if RBTS.exists() else "a made-up network the size of RBTS bus 2"
    large = with_customers(scratch / "large")
    years = {
        "ours": YEARS,
        "tenth": YEARS // 10,
        "textbook": YEARS // 50,
        "pooled": YEARS // 50,
        "law": YEARS // 40_000,
    }

    def ours(key: str, folder: Path, *more: str) -> Command:
        return gridaudit(
            "simulate", folder, "--years", str(years[key]), "--format", "csv", "--out", scratch / key, *more
        )

    loops = {
        form: module("benchmarks.peers.simulate_loop", small, str(years[form]), form) for form in ("textbook", "pooled")
    }
    timed = measure(
        {
            "ours": ours("ours", small),
            "tenth": ours("tenth", small),
            "law": ours("law", large, "-r", "pe-ntcse"),
            **loops,
        }
    )
    system = _rows(scratch / "ours/system.csv")
    for form in loops:
        for index, theirs in json.loads(timed[form].output).items():
            mean, tolerance = float(system["mean"][index]), 5 * theirs["stderr"]
            require_equal(f"mean {index} by the {form} loop", mean, theirs["mean"], tolerance)
    if not float(_rows(scratch / "law/regulations.csv")["pe-ntcse"]["compensation"] or 0):
        raise RuntimeError("the regulation charged nothing, so its rate says little")

    rate = {key: years[key] / timing.seconds for key, timing in timed.items()}
    against = {form: f"{rate['ours']:,.0f} years a second against {rate[form]:,.0f}" for form in loops}
    memory = f"{timed['ours'].gib:.2f} GiB against {timed['tenth'].gib:.2f}"
    return [
        at_least(
            f"Simulate {name}: years a second over a Python loop that draws each section's faults",
            *(rate["ours"] / rate["textbook"], "x", 20),
            detail=against["textbook"],
        ),
        Row(
            "The same over a loop that pools the sections",
            f"{rate['ours'] / rate['pooled']:.2f}x ({against['pooled']})",
        ),
        at_most(
            f"The same: memory for {years['ours']:,} years over that for {years['tenth']:,}",
            *(timed["ours"].gib / timed["tenth"].gib, "x", 1.2),
            detail=memory,
        ),
        Row(
            "Simulate 100,000 made-up customers at 2,000 points under pe-ntcse",
            f"{rate['law']:,.0f} years a second ({years['law']:,} years, {timed['law'].gib:.2f} GiB)",
            aim="100",
        ),
    ]


def _rows(path: Path) -> dict[str, dict[str, str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return {row["id"]: row for row in csv.DictReader(file)}
