"""Run the benchmarks named, or all, and print their table. The exit status is 1 if a "must" is missed."""

import compileall
import importlib
import os
import platform
import sys
import tempfile
from pathlib import Path

from benchmarks.harness import ROOT, RUNS, Row, markdown


def topics() -> list[str]:
    """The modules that have a `run`, found without importing them, which would add to every peak of memory."""
    files = sorted(Path(__file__).parent.glob("*.py"))
    return [file.stem for file in files if "\ndef run(" in file.read_text(encoding="utf-8")]


def main(wanted: list[str]) -> int:
    if unknown := sorted(set(wanted) - set(topics())):
        print(f"No benchmark is called {', '.join(unknown)}. There are: {', '.join(topics())}.", file=sys.stderr)
        return 2
    compileall.compile_dir(ROOT / "engine", quiet=1)  # as an install does; else each run may compile it anew
    rows: list[Row] = []
    for topic in wanted or topics():
        try:
            with tempfile.TemporaryDirectory(prefix=f"gridaudit-{topic}-") as scratch:
                rows += importlib.import_module(f"benchmarks.{topic}").run(Path(scratch))
        except RuntimeError as error:
            print(error, file=sys.stderr)
            rows.append(Row(topic, "failed: see above", met=False))
    print(markdown(rows))
    system = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}"
    print(f"\nWhole processes, interleaved, median of {RUNS}. {system}.")
    return int(any(row.met is False for row in rows))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
