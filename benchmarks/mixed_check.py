"""`python -m benchmarks.mixed_check TABLE FOLDER` fails unless some customers' figures match a count of minutes.

Rows of different causes that overlap may or may not count, so the hours are held between two bounds.
"""

import sys
from datetime import datetime, timedelta
from pathlib import Path

import polars as pl
from polars import col

SAMPLE = 40
MINUTE = timedelta(minutes=1)
# For each regulation: its column of hours, the window of its last period, and the causes whose hours count in full.
COUNTED = {
    "pe-ntcse": ("d", "2024-H1", datetime(2024, 1, 1), datetime(2024, 7, 1), {"fault"}),
    "cl-ds327": ("hours", "2024-12", datetime(2024, 1, 1), datetime(2025, 1, 1), {"fault", "maintenance"}),
}


def minutes_out(rows: pl.DataFrame) -> set[datetime]:
    """Every minute that some row covers."""
    spans = rows.select("start", "end").iter_rows()
    return {start + step * MINUTE for start, end in spans for step in range((end - start) // MINUTE)}


def check(table: Path, folder: Path) -> None:
    column, period, first, after, in_full = COUNTED[table.parent.name]
    log = pl.read_csv(folder / "interruptions.csv", try_parse_dates=True, infer_schema_length=None)
    points = pl.read_csv(folder / "points.csv").select("feeder", point="id")
    customers = pl.read_csv(folder / "customers.csv").head(2000).gather_every(2000 // SAMPLE).join(points, on="point")
    ours = pl.scan_csv(table, infer_schema=False).filter(col("id").is_in(customers["id"].implode()), period=period)
    hours = dict(ours.select("id", col(column).cast(pl.Float64)).collect().iter_rows())
    for name, point, feeder in customers.select("id", "point", "feeder").iter_rows():
        rows = log.filter((col("customer") == name) | (col("point") == point) | (col("feeder") == feeder))
        is_sure = col("cause").is_in(in_full) & (col("end") - col("start") > 3 * MINUTE) & (col("start") >= first)
        sure, doubtful = minutes_out(rows.filter(is_sure)), minutes_out(rows.filter(~is_sure))
        least = sum(first <= minute < after for minute in sure - doubtful) / 60
        most = sum(first <= minute for minute in sure | doubtful) / 60
        if not least - 0.1 <= hours[name] <= most + 1e-6:
            raise RuntimeError(f"{name} has {hours[name]} hours, not between {least} and {most}")


if __name__ == "__main__":
    check(*map(Path, sys.argv[1:]))
