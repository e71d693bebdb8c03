"""How long the local application takes to answer, once it has audited a million customers."""

import os
import statistics
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

from benchmarks.harness import ROOT, RUNS, Row, at_most, gridaudit, module, run_once

CUSTOMERS = int(os.environ.get("BENCH_CUSTOMERS", "1000000"))
# A page, and a text that it must hold. Each run asks for another `n`, so that no answer is one that was kept.
SEARCHES = {"search?q=c{n}7": "customer?id=C{n}7", "search?q=nobody{n}": "Nothing in this audit"}
TABLE_PAGES = {
    "tables?table=2&page={n}": "Page {n} of",
    "tables?table=2&sort=0&order=descending&page={n}": "Page {n} of",
    "tables?table=2&sort=3&order=descending&q=c&page={n}": "Page {n} of",
}
WORKING = {"customer?id=C{n}": "Customer C{n}", "customer.html?id=C{n}": "How each figure is worked out"}


def run(scratch: Path) -> list[Row]:
    run_once(module("benchmarks.audit_workload", "clean", str(CUSTOMERS), scratch / "plain"))
    run_once(module("benchmarks.inventory_workload", str(CUSTOMERS), scratch / "dated"))
    command = gridaudit("serve", scratch, "--no-browser", "--lang", "en")
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = server.stdout.readline().strip()
            return list(_rows(*(_audited(f"{address}scenario/{name}/scenario.yaml/") for name in ("plain", "dated"))))
        finally:
            server.terminate()


def _audited(address: str) -> str:
    page = _fetch(address + "run", b"")
    while 'id="progress"' in page:
        page = _fetch(address + "progress")
    return address


def _rows(address: str, dated: str) -> Iterator[Row]:
    title = f"In the browser, with {CUSTOMERS:,} customers audited"
    yield at_most(f"{title}: the slowest search", max(_seconds(address, SEARCHES)), " s", 1)
    yield at_most(f"{title}: the slowest page, sorted and filtered", max(_seconds(address, TABLE_PAGES)), " s", 1)
    yield at_most(f"{title}: one customer's time line and working", sum(_seconds(address, WORKING)), " s", 3)
    yield at_most(f"{title}: the same, with a dated inventory", sum(_seconds(dated, WORKING)), " s", 3)


def _seconds(address: str, pages: dict[str, str]) -> list[float]:
    """The median time of each page."""
    times: dict[str, list[float]] = {path: [] for path in pages}
    for n in range(11, 11 + RUNS):
        for path, wanted in pages.items():
            began = time.perf_counter()
            page = _fetch(address + path.format(n=n))
            times[path].append(time.perf_counter() - began)
            if wanted.format(n=n) not in page:
                raise RuntimeError(f"{path.format(n=n)} does not say {wanted.format(n=n)}")
    return [statistics.median(each) for each in times.values()]


def _fetch(address: str, posted: bytes | None = None) -> str:
    with build_opener(ProxyHandler({})).open(address, posted) as answer:
        return answer.read().decode()
