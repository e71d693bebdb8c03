"""A regulation's worked examples: their scenarios, and whether the results are those expected."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from fractions import Fraction
from typing import Any

import polars as pl

from gridaudit.law.language.regulation import Regulation
from gridaudit.law.language.syntax import number_from
from gridaudit.law.language.titles import title_of
from gridaudit.model.errors import NO_TEXT, InputError, did_you_mean
from gridaudit.model.messages import Message, joined, msg
from gridaudit.read.scenario import Scenario, embedded_scenario

_MOST_TIMES = 1000
_TIMES = ("start", "end", "scheduled_end")
_ROUNDED_FROM = 4  # an expected number with this many decimals is taken as rounded to them
_EMPTY = msg("empty")


@dataclass(frozen=True)
class ExampleResult:
    """One worked example after it was run. It holds if there are no `mismatches`."""

    regulation: str
    name: Message
    place: Message
    mismatches: tuple[Message, ...]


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
            message = msg(
                "times and every_days are whole numbers up to {most}, and need dates like 2024-01-31",
                most=str(_MOST_TIMES),
            )
            raise InputError(document.problem(["interruptions", at], message, code="invalid_repetition")) from None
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


def example_result(
    regulation: Regulation, index: int, tables: Mapping[str, pl.DataFrame], needs: Sequence[Message]
) -> ExampleResult:
    """Compare the tables of the levels, from an audit of the example's scenario, with what the example expects.

    `needs` is all the data that the audit found missing, to say why a cell is empty.
    """
    example, location = regulation.file.examples[index], regulation.source.document.location("examples", index)
    mismatches = []
    for expected in example.expect:
        values = dict(expected)
        level = values.pop("level", None) or ""
        keys: dict[str, Any] = {key: values.pop(key) for key in ("id", "period") if key in values}
        row = " ".join(filter(None, [level, *keys.values()]))
        mismatches += [joined([row, text], ": ") for text in _mismatches(tables, level, keys, values, needs)]
    place = msg("{file}, line {line}", file=location.file, line=str(location.line))
    return ExampleResult(regulation.id, title_of(example.name), place, tuple(mismatches))


def without_examples(regulation: Regulation) -> ExampleResult:
    """A regulation that has no examples fails the test, because nothing was shown to hold."""
    file = joined([regulation.source.document.file])
    return ExampleResult(regulation.id, NO_TEXT, file, (msg("it has no examples to test"),))


def _mismatches(
    tables: Mapping[str, pl.DataFrame],
    level: str,
    keys: Mapping[str, Any],
    expected: Mapping[str, str | None],
    needs: Sequence[Message],
) -> Iterator[Message]:
    if level not in tables:
        yield joined([msg("there is no table {name}.", name=level), did_you_mean(level, tables)])
    elif (rows := tables[level].filter(pl.lit(True), **keys)).height != 1:
        yield msg("{n} rows match, not one. Give its id and its period.", n=rows.height)
    elif not expected:
        yield msg("nothing is expected of it")
    else:
        row = rows.row(0, named=True)
        for name, value in expected.items():
            if name not in row:
                yield joined([msg("there is no column {name}.", name=name), did_you_mean(name, row)])
            elif not _agrees(row[name], value):
                found = _found(row, name, needs)
                yield msg(
                    "{name} should be {expected}, and is {found}", name=name, expected=value or _EMPTY, found=found
                )


def _found(row: Mapping[str, Any], name: str, needs: Sequence[Message]) -> str:
    if row[name] is not None:
        return str(row[name])
    if not row["needs"]:
        return _EMPTY
    of_row = [need for need in needs if need in row["needs"]]
    return msg("empty (needs {what})", what=joined(of_row, "; ") or row["needs"])


def _agrees(got: Any, expected: str | None) -> bool:
    if got is None or expected is None:
        return got is expected
    if isinstance(got, bool | str) or (number := number_from(expected)) is None:
        return str(got).lower() == expected.lower()
    decimals = len(expected.partition(".")[2])
    tolerance = Fraction(1, 2 * 10**decimals) if decimals >= _ROUNDED_FROM else abs(number) / 10**10
    return abs(Fraction(got) - number) <= tolerance
