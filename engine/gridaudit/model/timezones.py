"""Local time, by one time zone database: the `tzdata` package, which `pip install --upgrade tzdata` renews.

The operating system and polars each have a database of their own, of another age. Neither is used, so that the rows of
a log and the edges of a period agree, and agree on every machine.
"""

from bisect import bisect_left
from datetime import UTC, datetime, timedelta
from functools import cache, lru_cache
from importlib.resources import files
from zoneinfo import ZoneInfo

import numpy as np
import polars as pl
from numpy.typing import NDArray

_SECOND = 1_000_000
_DAY_SECONDS = 86_400
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


@cache
def zone_names() -> dict[str, str]:
    """The name of each zone, by that name in lower case."""
    return {name.lower(): name for name in files("tzdata").joinpath("zones").read_text(encoding="utf-8").split()}


@cache
def zone_rules(zone: str) -> ZoneInfo:
    name = zone_names()[zone.lower()]
    with files("tzdata").joinpath(f"zoneinfo/{name}").open("rb") as stream:
        return ZoneInfo.from_file(stream, name)


def local_times(instants: pl.Series, zone: str) -> pl.Series:
    """What the clocks showed at the instants, which are datetimes or microseconds since 1970 UTC."""
    return (instants.to_physical() + utc_offsets(instants, zone)).cast(pl.Datetime("us"))


def utc_offsets(instants: pl.Series, zone: str) -> pl.Series:
    """By how many microseconds the clocks were ahead of UTC."""
    changes, offsets = _clock_changes(instants, zone)
    return _offsets_at(instants, changes, offsets)


def instants_of(local: pl.Series, zone: str, after_change: bool = False) -> pl.Series:
    """The instants of local times.

    One that a clock change repeats or skips is read on the clock as it was before, or with `after_change` as it became.
    """
    changes, offsets = _clock_changes(local, zone)
    edge = np.minimum if after_change else np.maximum
    local_changes = changes + edge(offsets[:-1], offsets[1:])
    return (local.to_physical() - _offsets_at(local, local_changes, offsets)).cast(pl.Datetime("us", "UTC"))


def written_times(instants: pl.Series, zone: str) -> pl.Series:
    """The instants as local times with their offset.

    >>> written_times(pl.Series([0]), "America/Lima").item()
    '1969-12-31 19:00:00-05:00'
    """
    minutes = utc_offsets(instants, zone) // (60 * _SECOND)
    texts = {n: f"{'-' if n < 0 else '+'}{abs(n) // 60:02}:{abs(n) % 60:02}" for n in minutes.drop_nulls().unique()}
    offsets = minutes.replace_strict(texts, default=None, return_dtype=pl.String)
    return local_times(instants, zone).dt.to_string("%Y-%m-%d %H:%M:%S%.f") + offsets


def _offsets_at(times: pl.Series, changes: NDArray[np.int64], offsets: NDArray[np.int64]) -> pl.Series:
    if not len(changes):
        return pl.repeat(int(offsets[0]), len(times), dtype=pl.Int64, eager=True)
    return pl.Series(offsets[np.searchsorted(changes, times.to_physical().fill_null(0).to_numpy(), side="right")])


def _clock_changes(times: pl.Series, zone: str) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The instants of the changes around those times, and the offsets before the first and after each."""
    span = times.to_physical().to_frame().select(first=pl.first().min(), last=pl.first().max()).fill_null(0).row(0)
    first, last = (time // _SECOND // _DAY_SECONDS for time in span)
    return _changes_between(first, last, zone)


@lru_cache(256)  # a simulation asks about the same days in every batch of years
def _changes_between(first: int, last: int, zone: str) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    midnights = range((first - 2) * _DAY_SECONDS, (last + 3) * _DAY_SECONDS, _DAY_SECONDS)
    rules = zone_rules(zone)
    changes, offsets = [], [_offset(midnights[0], rules)]
    for midnight in midnights:
        if (offset := _offset(midnight, rules)) != offsets[-1]:
            changes.append(_change_before(midnight, rules))
            offsets.append(offset)
    return np.array(changes, dtype=np.int64) * _SECOND, np.array(offsets, dtype=np.int64) * _SECOND


def _change_before(midnight: int, rules: ZoneInfo) -> int:
    """The second at which the offset changed, on the day that ends at that midnight."""
    day, offset = range(midnight - _DAY_SECONDS, midnight + 1), _offset(midnight, rules)
    return day[bisect_left(day, True, key=lambda second: _offset(second, rules) == offset)]


def _offset(second: int, rules: ZoneInfo) -> int:
    # Not datetime.fromtimestamp, which Windows refuses before 1970.
    offset = (_EPOCH + timedelta(seconds=second)).astimezone(rules).utcoffset()
    return round(offset.total_seconds()) if offset else 0
