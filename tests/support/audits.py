"""Small audits written inline."""

import json
import tempfile
from datetime import datetime, timedelta
from functools import cache
from pathlib import Path

from gridaudit.api.audit import run_audit
from gridaudit.law.evaluation import ConfiguredRegulation
from gridaudit.law.language.compiler import load_regulation
from gridaudit.law.settings import read_settings
from gridaudit.read.scenario import load_scenario

shipped = cache(load_regulation)
NEW_YEAR = datetime(2024, 1, 1)
YEAR = {"timezone": "UTC", "period": "2024"}


def write(folder, scenario, name="scenario.yaml"):
    path = Path(folder, name)
    path.write_text(json.dumps(scenario, default=str, indent=1), encoding="utf-8")
    return path


def audited(scenario, *regulations, **options):
    """The audit of a scenario given as a dict, under shipped ids or loaded regulations."""
    with tempfile.TemporaryDirectory() as folder:
        loaded = load_scenario(write(folder, scenario))
    chosen = [shipped(each) if isinstance(each, str) else each for each in regulations]
    options.setdefault("is_complete", True)
    return run_audit(loaded, list(map(ConfiguredRegulation, chosen, read_settings(chosen, loaded))), **options)


@cache
def regulation(text):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "law.yaml").write_text(text, encoding="utf-8")
        return load_regulation(Path(folder, "law.yaml"))


def table(result, level):
    """By id and period, the rows of a level."""
    frame = next(each.table for each in result.levels if each.name == level)
    return {(row["id"], row["period"]): row for row in frame.iter_rows(named=True)}


def outage(start_h, hours, cause="fault", **where):
    """A row that starts so many hours into 2024."""
    start = NEW_YEAR + timedelta(hours=start_h)
    return {"start": start, "end": start + timedelta(hours=hours), "cause": cause, **where}
