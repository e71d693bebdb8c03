"""`python -m benchmarks.mixed_workload FORM SIZE FOLDER` writes a seeded, made-up utility whose log rows overlap.

Twenty customers a point and a hundred points a feeder. Rows for feeders, points and single customers start at random
minutes. FORM is `mixed` (SIZE customers for half a year, under Peru's rule), `rolling` (the same for two years, under
Chile's) or `storm` (SIZE rows in three days on one feeder, of 100,000 customers in all).
"""

import sys
from datetime import datetime
from pathlib import Path

import numpy as np
import polars as pl

from benchmarks.audit_workload import HALF_YEAR, drawn, named

CAUSE_SHARES = {"fault": 0.75, "maintenance": 0.12, "third_party": 0.08, "force_majeure": 0.05}
CUSTOMERS_AT = {"feeder": 2000, "point": 20, "customer": 1}
ROWS_A_HALF_YEAR = {"feeder": 12, "point": 2, "customer": 0.1}  # for each such place
ROLLING = "period: 2024\nhistory_from: 2023-01-01\nregulations: [cl-ds327]\ninputs: {rationing_cost: 400}\n"
STORM_CUSTOMERS = 100_000


def inventory(random: np.random.Generator, size: int) -> dict[str, pl.DataFrame]:
    customers, points = np.arange(size), np.arange(size // CUSTOMERS_AT["point"])
    zones = {"pe_sector": 1, "cl_zone": pl.lit("urban")}
    return {
        "points": pl.select(id=named("point", points), feeder=named("feeder", points // 100), kva=160, **zones),
        "customers": pl.select(
            id=named("customer", customers),
            point=named("point", customers // CUSTOMERS_AT["point"]),
            voltage=pl.lit("lv"),
            energy_kwh=pl.Series(np.round(random.lognormal(6.5, 0.8, size), 1)),
        ),
    }


def log(
    random: np.random.Generator, places: dict[str, np.ndarray], began: datetime, days: int, median_minutes: float
) -> pl.DataFrame:
    """A row for each of the places, which are numbers under `feeder`, `point` and `customer`."""
    rows = pl.concat([pl.select(named(kind, hit).alias(kind)) for kind, hit in places.items()], how="diagonal")
    start = random.integers(days * 1440, size=rows.height)
    minutes = np.clip(random.lognormal(np.log(median_minutes), 1, rows.height), 1, 3000).astype(np.int64)
    return rows.with_row_index("event").with_columns(
        start=pl.lit(began) + pl.duration(minutes=pl.Series(start)),
        end=pl.lit(began) + pl.duration(minutes=pl.Series(start + minutes)),
        cause=drawn(random, CAUSE_SHARES, rows.height),
    )


def utility(form: str, size: int) -> dict[str, pl.DataFrame]:
    random = np.random.default_rng(2024)
    if form == "storm":
        on_first_feeder = {kind: CUSTOMERS_AT["feeder"] // each for kind, each in CUSTOMERS_AT.items()}
        places = {kind: np.arange(size // 3) % count for kind, count in on_first_feeder.items()}
        return inventory(random, STORM_CUSTOMERS) | {"interruptions": log(random, places, datetime(2024, 3, 9), 3, 220)}
    began, days, half_years = (datetime(2023, 1, 1), 731, 4) if form == "rolling" else (datetime(2024, 1, 1), 182, 1)
    places = {}
    for kind, rate in ROWS_A_HALF_YEAR.items():
        count = size // CUSTOMERS_AT[kind]
        places[kind] = random.integers(count, size=round(count * rate * half_years))
    return inventory(random, size) | {"interruptions": log(random, places, began, days, 33)}


def main(form: str, size: int, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    settings = "format: 1\nname: Made-up benchmark\ntimezone: America/Lima\n"
    settings += ROLLING if form == "rolling" else HALF_YEAR
    for name, table in utility(form, size).items():
        settings += f"{name}: {name}.csv\n"
        table.write_csv(folder / f"{name}.csv", datetime_format="%Y-%m-%d %H:%M:%S")
    (folder / "scenario.yaml").write_text(settings, encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), Path(sys.argv[3]))
