"""The audit against a pandas script and a tuned polars script, and against itself on harder work."""

import filecmp
import os
import shutil
import subprocess
import sys
from pathlib import Path

from benchmarks.harness import Command, Row, Timing, at_least, at_most, gridaudit, measure, module, run_once

CUSTOMERS = int(os.environ.get("BENCH_CUSTOMERS", "1000000"))
HEAVY = {"polars", "scipy", "matplotlib"}
PERU = Path("pe-ntcse", "customer.csv")


def run(scratch: Path) -> list[Row]:
    timed = _timings(scratch)
    ours, size = timed["csv"], f"{CUSTOMERS:,} customers"
    large, page_mb = f"{10 * CUSTOMERS:,} customers", (scratch / "out/html/report.html").stat().st_size / 1e6

    def ratio(name: str, to: str = "csv") -> float:
        return timed[name].seconds / timed[to].seconds

    def seconds(name: str, to: str = "csv") -> str:
        return f"{timed[name].seconds:.2f} s against {timed[to].seconds:.2f} s"

    peers = f"polars {timed['polars'].gib:.2f}, pandas {timed['pandas'].gib:.2f}"
    return [
        at_most(
            f"Audit of {size}: time over tuned polars", ratio("csv", "polars"), "x", 2, 1.2, seconds("csv", "polars")
        ),
        at_least("The same: times faster than pandas", ratio("pandas"), "x", 4, detail=seconds("csv", "pandas")),
        at_most("The same: memory", ours.gib, " GiB", 1, detail=peers),
        at_most("With the HTML report: time over CSV alone", ratio("html"), "x", 2, detail=seconds("html")),
        at_most("The HTML report: size", page_mb, " MB", 5),
        at_most("From Spanish Excel CSV: time over clean CSV", ratio("spanish"), "x", 2, detail=seconds("spanish")),
        at_most(
            "From twelve files with joins: time over clean CSV", ratio("exports"), "x", 2, None, seconds("exports")
        ),
        at_most(f"Audit of {large}: time over {size}", ratio("large"), "x", 12, detail=seconds("large")),
        at_most("The same: memory", timed["large"].gib, " GiB", 6, 2),
        at_most("Twelve rolling windows: time over one half-year", ratio("rolling"), "x", 12, None, seconds("rolling")),
        at_most("The same: memory", timed["rolling"].gib, " GiB", 3),
        _help_row(),
    ]


def _timings(scratch: Path) -> dict[str, Timing]:
    """Make the workloads, time every command in one interleaved series, and check what each wrote."""
    workloads = {form: (form, CUSTOMERS) for form in ("clean", "spanish", "exports", "rolling")}
    for name, (form, size) in {**workloads, "large": ("clean", 10 * CUSTOMERS)}.items():
        run_once(module("benchmarks.audit_workload", form, str(size), scratch / name))
    out = scratch / "out"

    def audit(workload: str, name: str, formats: str = "csv") -> Command:
        return gridaudit("audit", scratch / workload, "--format", formats, "--out", out / name)

    timed = measure(
        {
            "csv": audit("clean", "csv"),
            "polars": module("benchmarks.peers.audit_polars", scratch / "clean"),
            "pandas": module("benchmarks.peers.audit_pandas", scratch / "clean"),
            "html": audit("clean", "html", "csv,html"),
            **{name: audit(name, name) for name in ("spanish", "exports", "rolling", "large")},
        },
        before=lambda name: shutil.rmtree(out / name, ignore_errors=True),
    )
    run_once(module("benchmarks.peers.audit_polars", scratch / "large"))
    for result, reference in (
        (out / "csv" / PERU, scratch / "clean/polars.csv"),
        (out / "csv" / PERU, scratch / "clean/pandas.csv"),
        (out / "large" / PERU, scratch / "large/polars.csv"),
        (out / "rolling/cl-ds327/customer.csv", scratch / "rolling"),
    ):
        run_once(module("benchmarks.audit_check", result, reference))
    for name in ("html", "spanish", "exports"):
        if not filecmp.cmp(out / "csv" / PERU, out / name / PERU, shallow=False):
            raise RuntimeError(f"the {name} run wrote other figures than the clean CSV run")
    return timed


def _help_row() -> Row:
    command = [sys.executable, "-X", "importtime", "-m", "gridaudit", "--help"]
    trace = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    heavy = HEAVY & {line.rpartition("|")[2].strip() for line in trace.splitlines()}
    seconds = measure({"help": gridaudit("--help")})["help"].seconds
    measured = f"{', '.join(sorted(heavy)) or 'none'} ({seconds:.2f} s)"
    return Row("`gridaudit --help`: imports of polars, scipy, matplotlib", measured, "none", met=not heavy)
