"""Folders of data with the cells that a command must produce. Those on other people's data are read where they are."""

import csv
import re
import shlex
import tomllib
from pathlib import Path

import pytest
from typer.testing import CliRunner

from gridaudit.cli.main import app
from tests.support.outside import OUTSIDE, needs_outside

TESTS = Path(__file__).parent
NUMBER = re.compile(r"-?[\d.]+(e[-+]?\d+)?", re.IGNORECASE)
ON_OUTSIDE_DATA = [
    "audit-real-log",
    "predict-cineldi",
    "predict-rbts2-a",
    "predict-rbts2-e",
    "predict-rbts2-f",
    "predict-rbts4-a",
    "predict-rbts6",
]
CASES = [
    *(path.parent for path in sorted(TESTS.glob("cases/*/case.toml"))),
    *(pytest.param(OUTSIDE / name, marks=needs_outside(name)) for name in ON_OUTSIDE_DATA),
]


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("case", CASES, ids=lambda folder: folder.name)
def test_case(case, tmp_path, monkeypatch):
    spec, out = tomllib.loads((case / "case.toml").read_text(encoding="utf-8")), tmp_path / "out"
    monkeypatch.chdir(case)
    done = CliRunner().invoke(app, [*shlex.split(spec["run"]), "--out", str(out), "--format", "csv"])
    assert done.exit_code == spec.get("exit", 0), done.output
    assert out.exists() == (done.exit_code == 0)
    assert [text for text in spec.get("says", []) if text not in done.output] == []
    expected = rows_of(case / "expected.csv") if done.exit_code == 0 else []
    tables = {name: rows_of(out / name) for name in {want["file"] for want in expected}}
    for want in expected:
        rows = [r for r in tables[want["file"]] if r["id"] == want["id"] and want["period"] in ("", r.get("period"))]
        if want["column"] == "*":
            assert bool(rows) == (want["value"] == "1"), want
        elif NUMBER.fullmatch(want["value"]):
            assert [float(row[want["column"]]) for row in rows] == [
                pytest.approx(float(want["value"]), abs=float(want["tolerance"]))
            ], want
        else:
            assert [row[want["column"]] for row in rows] == [want["value"]], want
