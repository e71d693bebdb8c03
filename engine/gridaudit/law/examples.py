"""A regulation's worked examples: their scenarios, and whether the results are those expected."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date, timedelta
from fractions import Fraction
from typing import Any

import polars as pl

from gridaudit.law.language.regulation import Regulation
from gridaudit.law.language.syntax import number_from
from gridaudit.model.errors import InputError, did_you_mean
from gridaudit.read.scenario import Scenario, embedded_scenario

_MOST_TIMES = 1000
_TIMES = ("start", "end", "scheduled_end")
_ROUNDED_FROM = 4  # an expected number with this many decimals is taken as rounded to them


def example_scenario(regulation: Regulation, index: int) -> Scenario:
    """A row of the log that says `times: 6` happens on six days running, or `every_days` apart."""
    document = regulation.source.document.part("examples", index, "scenario")
    if not isinstance(written := document.data.get("interruptions"), list):
        return embedded_scenario(document, ())
    rows: list[Any] = []
    locations = {
        keys: location
        for keys, location in document.locations.items()
        if keys[:1] != ("interruptions",) or not keys[1:]
    }
    for at, row in enumerate(written):
        try:
            for repeat in _repeats(row):
                locations["interruptions", len(rows)] = document.location("interruptions", at)
                rows.append(repeat)
        except (ValueError, TypeError, OverflowError):
            message = f"times and every_days are whole numbers up to {_MOST_TIMES}, and need dates like 2024-01-31"
            raise InputError(document.problem(["interruptions", at], message)) from None
    return embedded_scenario(replace(document, data=document.data | {"interruptions": rows}, locations=locations), ())


def _repeats(row: Any) -> Iterator[Any]:
    if not isinstance(row, dict) or "times" not in row:
        yield row
        return
    row = dict(row)
    times, step = int(row.pop("times")), int(row.pop("every_days", 1))
    if not (0 < times <= _MOST_TIMES and 0 < step <= _MOST_TIMES):
        raise ValueError(times)
    for turn in range(times):
        later = timedelta(days=turn * step)
        yield row | {
            key: f"{date.fromisoformat(row[key][:10]) + later}{row[key][10:]}" for key in _TIMES if row.get(key)
        }


def mismatches(regulation: Regulation, index: int, tables: Mapping[str, pl.DataFrame]) -> Iterator[str]:
    for expected in regulation.file.examples[index].expect:
        wanted = dict(expected)
        level, keys = (
            wanted.pop("level", None) or "",
            {key: wanted.pop(key) for key in ("id", "period") if key in wanted},
        )
        row = " ".join(filter(None, [level, *keys.values()]))
        if level not in tables:
            yield f"{row}: there is no table {level}. {did_you_mean(level, tables)}"
        elif (rows := tables[level].filter(pl.lit(True), **keys)).height != 1:
            yield f"{row}: {rows.height} rows match, not one. Give its id and its period."
        elif not wanted:
            yield f"{row}: nothing is expected of it"
        else:
            got = rows.row(0, named=True)
            for name, value in wanted.items():
                if name not in got:
                    yield f"{row}: there is no column {name}. {did_you_mean(name, got)}"
                elif not _agrees(got[name], value):
                    needs = f" (needs {got['needs']})" * bool(got["needs"])
                    shown = f"empty{needs}" if got[name] is None else got[name]
                    yield f"{row}: {name} should be {value or 'empty'}, and is {shown}"


def _agrees(got: Any, expected: str | None) -> bool:
    if got is None or expected is None:
        return got is expected
    if isinstance(got, bool | str) or (number := number_from(expected)) is None:
        return str(got).lower() == expected.lower()
    decimals = len(expected.partition(".")[2])
    slack = Fraction(1, 2 * 10**decimals) if decimals >= _ROUNDED_FROM else abs(number) / 10**10
    return abs(Fraction(got) - number) <= slack
