"""Interruptions placed along a line of time."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any

import polars as pl

from gridaudit.model.periods import Period
from gridaudit.report.explain.wording import TIME_FORMAT

_MOST_TICKS = 12
_MOST_LANES = 30
_COUNTED = ("used", "merged", "uncertain")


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
class TimelineChart:
    """`ticks` are first days of months, or hours on a line that is short, each with its place on the line."""

    lanes: dict[str, list[TimelineMark]]
    ticks: list[tuple[date, float]]


def subject_timeline(rows: pl.DataFrame, days: Period) -> TimelineChart:
    """From the table `rows` of an explanation, with a lane for each cause."""
    times = pl.col("start", "end").str.to_datetime(TIME_FORMAT)
    return _timeline(rows.with_columns(times, counts=pl.col("fate").is_in(_COUNTED)), "cause", days)


def event_timeline(rows: pl.DataFrame) -> TimelineChart:
    """From an event's rows of the log, with a lane for each of the first places that it hit."""
    first = rows.filter(pl.col("place").is_in(rows["place"].unique(maintain_order=True).head(_MOST_LANES).implode()))
    return _timeline(first.with_columns(counts=True), "place", None)


def _timeline(rows: pl.DataFrame, lane: str, days: Period | None) -> TimelineChart:
    """`rows` has `event`, local `start` and `end`, `counts` and the `lane`. The line spans them, and the `days`."""
    spans: list[dict[str, Any]] = rows.select(lane, "event", "start", "end", "counts").unique().sort("start").to_dicts()
    ends = [span[key] for span in spans for key in ("start", "end")]
    ends += [datetime.combine(day, time()) for day in (days.first, days.after)] if days else []
    first, last = min(ends), max(ends)
    if not days:
        first, last = (each.replace(minute=0, second=0, microsecond=0) for each in (first, last + timedelta(hours=1)))

    def place(instant: datetime) -> float:
        return float(100 * (instant - first) / (last - first))

    lanes: dict[str, list[TimelineMark]] = {}
    for span in spans:
        left, right = place(span["start"]), place(span["end"])
        mark = TimelineMark(span["event"], span["start"], span["end"], span["counts"], left, right - left)
        lanes.setdefault(span[lane], []).append(mark)
    origin = datetime(first.year, first.month, 1) if days else first
    steps = pl.datetime_range(origin, last, "1mo" if days else "1h", closed="left", eager=True)
    steps = steps.filter(steps >= first)
    ticks = steps.gather_every(max(1, -(-len(steps) // _MOST_TICKS)))
    return TimelineChart(lanes, [(tick.date() if days else tick, place(tick)) for tick in ticks])
