"""Expected values beside a regulation's limits: as a table, as a sheet and as lines for the terminal."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import polars as pl

from gridaudit.model.messages import Language, msg
from gridaudit.report.sheets import titled

if TYPE_CHECKING:  # a prediction with no regulation should not wait for the rule language to be imported
    from gridaudit.law.expectation import ExpectedLimits, ExpectedQuantity

_SCHEMA = {
    "level": pl.String,
    "id": pl.String,
    "rule": pl.String,
    "months": pl.Int64,
    "expected": pl.Float64,
    "limit": pl.Float64,
    "ref": pl.String,
}
_HEADINGS = {
    "rule": msg("Quantity"),
    "months": msg("Months"),
    "expected": msg("Expected"),
    "limit": msg("Limit"),
    "ref": msg("Reference"),
}


def limits_table(limits: "ExpectedLimits") -> pl.DataFrame:
    return _stacked([_rows(each, each.level, each.quantity.name) for each in limits.quantities])


def limits_sheet(limits: "ExpectedLimits", t: Language) -> pl.DataFrame:
    frames = []
    for each in limits.quantities:
        ids = {name: t(title) for name, title in each.id_titles.items()}
        frames.append(_rows(each, t(each.level_title), t(each.quantity.title)).with_columns(pl.col("id").replace(ids)))
    return titled(_stacked(frames), t, _HEADINGS)


def _rows(expected: "ExpectedQuantity", level: str, rule: str) -> pl.DataFrame:
    rows = expected.table.with_columns(
        level=pl.lit(level), rule=pl.lit(rule), months=expected.months, ref=pl.lit(expected.quantity.ref)
    )
    return rows.select(pl.col(name).cast(dtype) for name, dtype in _SCHEMA.items())


def _stacked(frames: list[pl.DataFrame]) -> pl.DataFrame:
    return pl.concat([pl.DataFrame(schema=_SCHEMA), *frames])


def limit_lines(limits: "ExpectedLimits", t: Language) -> Iterator[str]:
    if limits.quantities:
        title = f"{limits.id}: {t('expected values, not a verdict')}"
    else:
        title = f"{limits.id}: {t('no limit to set beside the expected values')}"
    yield f"{title} ({t('What-if: not in force')})" if limits.what_if else title
    yield from (f"  {t(warning.in_full)}" for warning in limits.warnings)
    if limits.inputs:
        yield f"  {t(limits.inputs)}"
    for each in limits.quantities:
        yield f"  {t(each.level_title)} · {t(each.quantity.title)} ({t('{n} month', '{n} months', n=each.months)})"
        if each.known and each.worst:
            yield "    " + t(
                "the mean exceeds the limit for {exceeding} of {n}; worst {id}: {expected}, limit {limit}",
                exceeding=each.exceeding,
                n=each.known,
                id=t.label(each.id_titles, each.worst["id"]),
                expected=each.worst["expected"],
                limit=each.worst["limit"],
            )
        if each.known < each.table.height:
            yield "    " + t("not evaluated: needs {needs}", needs=each.needs)
