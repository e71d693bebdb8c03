"""Letters to 10,000 customers, from the scenario to the last PDF."""

import csv
import os
import shutil
from pathlib import Path

from benchmarks.harness import Row, at_most, gridaudit, measure, module, run_once

LETTERS = int(os.environ.get("BENCH_LETTERS", "10000"))
CUSTOMERS_FOR_EACH_LETTER = 1.25  # most of this workload's customers exceed a tolerance


def run(scratch: Path) -> list[Row]:
    data, out = scratch / "data", scratch / "out"
    run_once(module("benchmarks.audit_workload", "clean", str(round(LETTERS * CUSTOMERS_FOR_EACH_LETTER)), data))
    command = gridaudit("letters", data / "scenario.yaml", "--lang", "es", "--out", out)
    timed = measure({"letters": command}, runs=1, before=lambda _: shutil.rmtree(out, ignore_errors=True))["letters"]
    with (out / "letters.csv").open(encoding="utf-8") as index:
        written = sum((out / row["file"]).read_bytes().startswith(b"%PDF") for row in csv.DictReader(index))
    if written < LETTERS:
        raise RuntimeError(f"only {written} letters were written")
    return [at_most(f"{written:,} letters as PDF files", timed.seconds, " s", 120, detail=f"{timed.gib:.2f} GiB")]
