"""Expected values beside a regulation's limits. They are never a verdict: a mean year says nothing of a bad one."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import polars as pl
from polars import col

from gridaudit.model.messages import Language, msg
from gridaudit.model.words import Words
from gridaudit.report.sheets import titled
from gridaudit.report.terminal import aligned

if TYPE_CHECKING:
    from gridaudit.law.expectation import ExpectedQuantity

_SCHEMA = {
    "level": pl.String,
    "id": pl.String,
    "rule": pl.String,
    "months": pl.Int64,
    "expected": pl.Float64,
    "limit": pl.Float64,
    "ref": pl.String,
}


@dataclass(frozen=True)
class ExpectedLimits:
    """What to expect under one regulation. `levels` has the title of each level.

    It is a `what_if` if it is not in force then. `unverified` are its figures that were not checked against the law.
    """

    id: str
    title: Words
    levels: dict[str, Words]
    what_if: bool
    unverified: list[str]
    expectations: list["ExpectedQuantity"]


@dataclass(frozen=True)
class LimitExceedances:
    """Of the entities that a limit binds, how many are `known`, how many are `beyond` it, and the `worst` one's row."""

    expectation: "ExpectedQuantity"
    known: int
    beyond: int
    worst: dict[str, str | float] | None


def limits_table(outlook: ExpectedLimits) -> pl.DataFrame:
    frames = [
        each.table.with_columns(
            level=pl.lit(each.level), rule=pl.lit(each.quantity.name), months=each.months, ref=pl.lit(each.quantity.ref)
        ).select(col(name).cast(dtype) for name, dtype in _SCHEMA.items())
        for each in outlook.expectations
    ]
    return pl.concat([pl.DataFrame(schema=_SCHEMA), *frames]).with_columns(col(pl.Float64).round_sig_figs(10))


def limits_sheet(outlook: ExpectedLimits, t: Language) -> pl.DataFrame:
    """`limits_table` for a workbook, with the titles of levels and quantities."""
    frames = [
        limits_table(replace(outlook, expectations=[each])).with_columns(
            level=pl.lit(outlook.levels[each.level].of(t.code) if each.level in outlook.levels else each.level),
            rule=pl.lit(each.quantity.title.of(t.code)),
        )
        for each in outlook.expectations
    ]
    headings = {
        "rule": msg("Quantity"),
        "months": msg("Months"),
        "expected": msg("Expected"),
        "limit": msg("Limit"),
        "ref": msg("Reference"),
    }
    return titled(pl.concat([pl.DataFrame(schema=_SCHEMA), *frames]), t, headings)


def limit_exceedances(outlook: ExpectedLimits) -> Iterator[LimitExceedances]:
    for each in outlook.expectations:
        if each.table.is_empty():
            continue
        known = each.table.drop_nulls().with_columns(col("expected", "limit").round_sig_figs(10))
        excess = (col("expected") - col("limit")) * (-1 if each.at_least else 1)
        ranked = known.sort((excess / col("limit").abs()).fill_nan(0), descending=True, maintain_order=True)
        if known.is_empty():  # the value is worth showing even where its limit is not known
            ranked = each.table.drop_nulls("expected").sort(
                "expected", descending=not each.at_least, maintain_order=True
            )
        worst = ranked.row(0, named=True) if ranked.height else None
        yield LimitExceedances(each, known.height, known.filter(excess > 0).height, worst)


def needs(expectation: "ExpectedQuantity", t: Language) -> str:
    return t("not evaluated: needs {needs}", needs=", ".join(words.of(t.code) for words in expectation.needs))


def limit_lines(outlook: ExpectedLimits, t: Language) -> Iterator[str]:
    rows = []
    for each in limit_exceedances(outlook):
        rule = f"{each.expectation.level} {each.expectation.quantity.name}"
        said = [needs(each.expectation, t)] if each.known < each.expectation.table.height else []
        if each.known and each.worst:
            said.insert(
                0,
                t(
                    "mean past the limit for {beyond} of {n}; worst {id}: {expected}, limit {limit}",
                    beyond=each.beyond,
                    n=each.known,
                    **each.worst,
                ),
            )
        rows.append((rule, t("{n} month", "{n} months", n=each.expectation.months), "; ".join(said)))
    yield (
        f"{outlook.id}: {t('predict.no_verdict' if rows else 'predict.no_limits')}"
        + f" ({t('What-if: not in force')})" * outlook.what_if
    )
    yield from aligned(rows) if rows else ()
