"""`python -m benchmarks.inventory_workload CUSTOMERS FOLDER` writes the clean utility of `audit_workload` with dates.

One customer in twenty joins, leaves or moves, in equal parts, on a day within the half-year. `hours.txt` has the
weighted hours of all customers added up, from a plain join of the tables.
"""

import sys
from datetime import date
from pathlib import Path

import numpy as np
import polars as pl
from polars import col

from benchmarks import audit_workload


def main(size: int, folder: Path) -> None:
    audit_workload.main("clean", size, folder)
    random, customers = np.random.default_rng(13), pl.read_csv(folder / "customers.csv")
    change = pl.Series(random.integers(60, size=size))
    day = pl.lit(date(2024, 1, 2)) + pl.duration(days=pl.Series(random.integers(180, size=size)))
    customers = customers.with_columns(
        since=pl.when(change == 0).then(day),
        until=pl.when(change == 1).then(day),
        previous_point=pl.when(change == 2).then(col("point").shuffle(13)),
        moved_on=pl.when(change == 2).then(day),
    )
    customers.write_csv(folder / "customers.csv")
    log = pl.read_csv(folder / "interruptions.csv", try_parse_dates=True)
    (folder / "hours.txt").write_text(str(weighted_hours(customers, log)), encoding="utf-8")


def weighted_hours(customers: pl.DataFrame, log: pl.DataFrame) -> float:
    hours = (col("end") - col("start")).dt.total_seconds() / 3600
    weight = col("cause").replace_strict({"fault": 1.0, "maintenance": 0.5, "expansion": 0.25}, default=0.0)
    log = log.filter((col("end") - col("start")).dt.total_seconds() >= 180)
    log = log.select("point", day=col("start").dt.date(), hours=hours * weight)
    first = pl.coalesce("since", "moved_on", date.min)
    now = customers.select("point", first=first, last=col("until").fill_null(date.max))
    before = customers.select(point="previous_point", first=date.min, last=col("moved_on") - pl.duration(days=1))
    hits = pl.concat([now, before.drop_nulls()]).lazy().join(log.lazy(), on="point")
    total: float = hits.filter(col("day").is_between("first", "last")).select(col("hours").sum()).collect().item()
    return total


if __name__ == "__main__":
    main(int(sys.argv[1]), Path(sys.argv[2]))
