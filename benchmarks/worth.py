"""An audit with the worth of 200 claimed events, against the same audit with no claims."""

import os
import shutil
from pathlib import Path

from benchmarks.harness import Row, at_most, gridaudit, measure, module, run_once

CUSTOMERS = int(os.environ.get("BENCH_CUSTOMERS", "1000000"))
EVENTS = Path("pe-ntcse", "events.csv")


def run(scratch: Path) -> list[Row]:
    data, out = scratch / "data", scratch / "out"
    run_once(module("benchmarks.audit_workload", "clean", str(CUSTOMERS), data))
    run_once(module("benchmarks.worth_workload", data))
    timed = measure(
        {
            name: gridaudit("audit", data / f"{name}.yaml", "--format", "csv", "--out", out / name)
            for name in ("scenario", "claimed")
        },
        before=lambda name: shutil.rmtree(out / name, ignore_errors=True),
    )
    lines = (out / "claimed" / EVENTS).read_text(encoding="utf-8").splitlines()
    if sum(line.startswith("K") for line in lines) != 200 or (out / "scenario" / EVENTS).exists():
        raise RuntimeError("the worth of every claim must be written, and no worth where there is no claim")
    plain, claimed = timed["scenario"].seconds, timed["claimed"].seconds
    title = f"Audit of {CUSTOMERS:,} customers with the worth of 200 whole-feeder events: time over none"
    return [at_most(title, claimed / plain, "x", 2, detail=f"{claimed:.2f} s against {plain:.2f} s")]
