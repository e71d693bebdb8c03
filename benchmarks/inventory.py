"""An audit with a changing inventory against the same without dates, and that against an earlier release.

Set BENCH_RELEASE to the `gridaudit` command of that release.
"""

import csv
import os
import shutil
from pathlib import Path

from benchmarks.audit import CUSTOMERS, PERU
from benchmarks.harness import Command, Row, at_most, gridaudit, measure, module, require_equal, run_once


def run(scratch: Path) -> list[Row]:
    run_once(module("benchmarks.audit_workload", "clean", str(CUSTOMERS), scratch / "undated"))
    run_once(module("benchmarks.inventory_workload", str(CUSTOMERS), scratch / "dated"))
    out = scratch / "out"

    def audit(workload: str, name: str) -> list[str | Path]:
        return ["audit", scratch / workload, "--format", "csv", "--out", out / name]

    commands: dict[str, Command] = {name: gridaudit(*audit(name, name)) for name in ("undated", "dated")}
    if release := os.environ.get("BENCH_RELEASE"):
        commands["release"] = [release, *audit("undated", "release")]
    timed = measure(commands, before=lambda name: shutil.rmtree(out / name, ignore_errors=True))
    with (out / "dated" / PERU).open(encoding="utf-8-sig", newline="") as file:
        hours = sum(float(row["d"]) for row in csv.DictReader(file))
    # A customer who moves may have two rows that overlap, which the plain join counts in full.
    require_equal("weighted hours", hours, float((scratch / "dated/hours.txt").read_text("utf-8")), hours * 1e-5)

    def ratio(work: str, name: str, to: str, most: float) -> Row:
        ours, other = timed[name].seconds, timed[to].seconds
        return at_most(work, ours / other, "x", most, detail=f"{ours:.2f} s against {other:.2f} s")

    dated = f"Audit of {CUSTOMERS:,} customers of whom 5% join, leave or move: time over undated"
    undated = "The undated audit: time over the earlier release"
    return [
        ratio(dated, "dated", "undated", 1.5),
        ratio(undated, "undated", "release", 1.1) if release else Row(undated, "not measured: set BENCH_RELEASE"),
    ]
