"""Small audits written inline, and random ones."""

import json
import random
import tempfile
from datetime import datetime, timedelta
from functools import cache
from pathlib import Path

from gridaudit.api.audit import run_audit
from gridaudit.law.evaluation import ConfiguredRegulation
from gridaudit.law.language.compiler import load_regulation
from gridaudit.law.settings import read_settings
from gridaudit.model.audit_tables import CAUSES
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


def random_scenario(seed):
    """Round durations, powers and prices, so that values often fall exactly on a limit or a half cent."""
    rng = random.Random(seed)
    points = [
        {
            "id": f"T{i}",
            "feeder": f"F{i % 2}",
            "kva": rng.choice(["37.5", "100", "250"]),
            "pe_sector": rng.choice("1124"),
            "pe_service": rng.choice(["urban", "urban", "urban_rural", "rural"]),
            "province": "P",
            "municipality": f"M{i % 3}",
            "es_zone": "urban" if i % 3 < 2 else "semi_urban",
            "cl_zone": "urban" if i % 2 else "rural_1",
            "co_group": rng.choice("1124"),
        }
        for i in range(rng.randint(3, 5))
    ]
    customers = [
        {
            "id": f"c{i}",
            "point": points[i % len(points)]["id"],
            "voltage": rng.choice(["lv", "lv", "mv"]),
            "energy_kwh": rng.choice(["2196", "4392", "1234.5", "87840", "0.123456789012345"]),
            "billed_kw": rng.choice(["3.3", "4.6", "5.75"]),
            "price_per_kwh": rng.choice(["0.15", "0.1", "0.123457"]),
            "annual_bill": rng.choice(["45.55", "900", "12000"]),
        }
        for i in range(rng.randint(5, 8))
    ]
    rows, busy = [], [rng.randrange(-300, 366) for _ in range(4)]
    for number in range(rng.choice([6, 25, 70])):
        start = NEW_YEAR + timedelta(
            days=rng.choice([*busy, *(rng.randrange(-20, 366) for _ in range(8))]), hours=rng.randrange(12)
        )
        seconds = rng.choice(
            [0, 60, 61, 179, 180, 181, 360, 1800, 3600, 3600, 3960, 7200, 7200, 18000, 34 * 3600, 35 * 3600]
        )
        kind, among = rng.choice([("point", points)] * 3 + [("feeder", points)] * 2 + [("customer", customers)])
        row = {
            "event": f"E{rng.choice([number, number, rng.randrange(9)]):02}",
            kind: rng.choice(among)["feeder" if kind == "feeder" else "id"],
            "start": start,
            "end": start + timedelta(seconds=seconds),
            "cause": rng.choice([*CAUSES, *["fault"] * 12, "maintenance", "expansion"]),
        }
        if row["cause"] in ("maintenance", "expansion") and rng.random() < 0.7:
            row["scheduled_end"] = start + timedelta(minutes=rng.choice([30, 60, 600]))
        rows.append(row)
    inputs = {"rationing_cost": 375, "interruption_cost": 1500}
    return YEAR | {
        "history_from": "2023-01-01",
        "inputs": inputs,
        "points": points,
        "customers": customers,
        "interruptions": rows,
    }
