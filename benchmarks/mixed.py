"""The audit on logs that mix feeder, point and customer rows, and in twelve rolling windows, beside the plain one."""

import shutil
from dataclasses import dataclass
from pathlib import Path

from benchmarks.audit import CUSTOMERS
from benchmarks.harness import Row, at_most, gridaudit, measure, module, run_once


@dataclass(frozen=True)
class Workload:
    """`time` has the must and the aim for its time over the plain audit's, and `gib` those for its memory."""

    title: str
    maker: str
    size: int
    table: str
    time: tuple[float, float] | None
    gib: tuple[float, float | None]


WORKLOADS = {
    "mixed": Workload(
        "Feeder, point and customer rows, {size:,} customers", "mixed", CUSTOMERS, "pe-ntcse", (2.5, 1.5), (1, None)
    ),
    "rolling": Workload(
        "Such rows in twelve rolling windows, {size:,} customers", "mixed", CUSTOMERS, "cl-ds327", (12, 6), (2, 1)
    ),
    "storm": Workload(
        "A storm of {size:,} rows on one feeder", "mixed", CUSTOMERS * 3 // 100, "pe-ntcse", (3, 1), (1, None)
    ),
    "colombia": Workload(
        "co-creg015 on point rows, {size:,} customers", "audit", CUSTOMERS, "co-creg015", None, (2, 1)
    ),
}


def run(scratch: Path) -> list[Row]:
    run_once(module("benchmarks.audit_workload", "clean", str(CUSTOMERS), scratch / "plain"))
    for form, workload in WORKLOADS.items():
        for name, size in ((form, workload.size), (f"{form}-tenth", workload.size // 10)):
            run_once(module(f"benchmarks.{workload.maker}_workload", form, str(size), scratch / name))
    names = ["plain", *(form + suffix for form in WORKLOADS for suffix in ("", "-tenth"))]
    out = scratch / "out"
    timed = measure(
        {name: gridaudit("audit", scratch / name, "--format", "csv", "--out", out / name) for name in names},
        before=lambda name: shutil.rmtree(out / name, ignore_errors=True),
    )

    def ratio(work: str, name: str, to: str, must: float, aim: float | None = None) -> Row:
        ours, other = timed[name].seconds, timed[to].seconds
        return at_most(work, ours / other, "x", must, aim, f"{ours:.2f} s against {other:.2f} s")

    rows = []
    for form, workload in WORKLOADS.items():
        table = out / form / workload.table / "customer.csv"
        run_once(module(f"benchmarks.{workload.maker}_check", table, scratch / form))
        rows.append(
            at_most(workload.title.format(size=workload.size) + ": memory", timed[form].gib, " GiB", *workload.gib)
        )
        if workload.time:
            rows.append(ratio(f"The same: time over the plain audit of {CUSTOMERS:,}", form, "plain", *workload.time))
        rows.append(ratio("The same: time over a tenth of the size", form, f"{form}-tenth", 12))
    return rows
