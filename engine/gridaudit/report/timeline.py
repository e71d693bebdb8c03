"""Interruptions placed along a line of time, in a lane for each cause."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any

import polars as pl

from gridaudit.model.periods import Period

_MOST_TICKS = 12


@dataclass(frozen=True)
class TimelineMark:
    """`left` and `width` are percentages of the line."""

    event: str
    start: datetime
    end: datetime
    counts: bool
    left: float
    width: float


@dataclass(frozen=True)
class Timeline:
    """`ticks` are first days of months, or hours on a line that is short, each with its place on the line."""

    lanes: dict[str, list[TimelineMark]]
    ticks: list[tuple[date, float]]


def timeline(rows: pl.DataFrame, days: Period | None = None, lane: str = "cause") -> Timeline:
    """`rows` has `event`, local `start` and `end`, `counts` and the `lane`. The line spans them, and the `days`."""
    spans: list[dict[str, Any]] = rows.select(lane, "event", "start", "end", "counts").unique().sort("start").to_dicts()
    ends = [span[key] for span in spans for key in ("start", "end")]
    ends += [datetime.combine(day, time()) for day in (days.first, days.after)] if days else []
    first, last = min(ends), max(ends)
    if not days:
        first, last = (each.replace(minute=0, second=0, microsecond=0) for each in (first, last + timedelta(hours=1)))

    def place(instant: datetime) -> float:
        return 100 * (instant - first) / (last - first)

    lanes: dict[str, list[TimelineMark]] = {}
    for span in spans:
        left, right = place(span["start"]), place(span["end"])
        mark = TimelineMark(span["event"], span["start"], span["end"], span["counts"], left, right - left)
        lanes.setdefault(span[lane], []).append(mark)
    origin = datetime(first.year, first.month, 1) if days else first
    steps = pl.datetime_range(origin, last, "1mo" if days else "1h", closed="left", eager=True)
    steps = steps.filter(steps >= first)
    ticks = steps.gather_every(max(1, -(-len(steps) // _MOST_TICKS)))
    return Timeline(lanes, [(tick.date() if days else tick, place(tick)) for tick in ticks])
