"""A comparison as a workbook, in the reader's words."""

from collections.abc import Iterator, Mapping, Sequence

import polars as pl

from gridaudit.compare.comparison import Comparison
from gridaudit.compare.differences import TableDifference
from gridaudit.model.messages import Language, Message, msg
from gridaudit.report.compare import titles
from gridaudit.report.compare.summary import not_compared, overview_rows
from gridaudit.report.sheets import Cell, HeadingRow, titled
from gridaudit.report.simulate.titles import STATISTICS

_SIDES = {"a": msg("{title}, in A"), "b": msg("{title}, in B"), "change": msg("{title}, change")}
_FOUND_IN = {"both": msg("Both"), "a": msg("Only in A"), "b": msg("Only in B")}
_VERDICT_CELLS = {"verdict_a": titles.VERDICTS, "verdict_b": titles.VERDICTS}


def summary_rows(comparison: Comparison, t: Language) -> Iterator[Sequence[Cell]]:
    yield ["A", comparison.a.label]
    yield ["B", comparison.b.label]
    for verdicts in comparison.verdicts:
        sides = (verdicts.a, verdicts.b)
        yield []
        yield HeadingRow([t(titles.regulations_title(comparison, verdicts)), "A", "B", t("Change")])
        yield [t("Verdict"), *(t.label(titles.VERDICTS, side["verdict"]) for side in sides)]
        for count, title in titles.COUNTS.items():
            yield [t(title), verdicts.a[count], verdicts.b[count], verdicts.count_change(count)]
        yield [t("Owed"), *verdicts.owed, verdicts.owed_change]
        yield [t("Currency"), verdicts.a["currency"], verdicts.b["currency"]]
        if verdicts.why_not_subtracted:
            yield [t(titles.NOT_SUBTRACTED[verdicts.why_not_subtracted])]
    for table in comparison.changed:
        if rows := overview_rows(table):
            yield []
            yield HeadingRow([t(titles.pair_title(comparison, table.pair)), "A", "B", t("Change")])
            for row in rows:
                quantity = titles.quantity_title(comparison, table.pair, row.of.quantity)
                yield [t(quantity), row.a, row.b, row.change, t(row.label)]
    yield []
    yield HeadingRow([t("Table"), t("Rows that differ"), t("Rows")])
    for table in comparison.differences:
        yield [t(titles.pair_title(comparison, table.pair)), table.differing.height, table.joined.height]
    for remark in not_compared(comparison):
        yield [t(remark)]


def comparison_sheets(
    comparison: Comparison, tables: Mapping[str, pl.DataFrame], t: Language
) -> dict[str, pl.DataFrame]:
    """The verdicts and the totals are on the summary sheet, where the amounts are numbers."""
    pairs = [table.pair for table in comparison.differences for _ in table.changes]
    quantities = [
        t(titles.quantity_title(comparison, pair, name))
        for pair, name in zip(pairs, tables["changes"]["quantity"], strict=True)
    ]
    changes = tables["changes"].with_columns(
        table=pl.Series([t(titles.pair_title(comparison, pair)) for pair in pairs], dtype=pl.String),
        quantity=pl.Series(quantities, dtype=pl.String),
    )
    headings = {
        "table": msg("Table"),
        "quantity": msg("Quantity"),
        "currency_a": _SIDES["a"].given(title=msg("Currency")),
        "currency_b": _SIDES["b"].given(title=msg("Currency")),
        "only_in_a": _FOUND_IN["a"],
        "only_in_b": _FOUND_IN["b"],
        **titles.MOVEMENTS,
    }
    sheets = {t("Changes"): titled(changes, t, headings)}
    for table in comparison.differences:
        name = t(titles.pair_title(comparison, table.pair))
        sheets[table.pair.name if name in sheets else name] = _differing_rows(comparison, table, t)
    return sheets


def _differing_rows(comparison: Comparison, table: TableDifference, t: Language) -> pl.DataFrame:
    headings: dict[str, Message] = {"found_in": msg("Found in")}
    for column in table.differing.columns:
        name, _, side = column.rpartition("_")
        if side in _SIDES:
            headings[column] = _SIDES[side].given(title=titles.quantity_title(comparison, table.pair, name))
        elif column in titles.COLUMNS:
            headings[column] = titles.COLUMNS[column]
    rows = table.differing
    if "level" in rows and "rule" in rows:
        named = rows.select("level", "rule").unique().rows()
        rules = {f"{level}/{rule}": t(titles.rule_title(comparison, table.pair, level, rule)) for level, rule in named}
        levels = {level: t(titles.rule_title(comparison, table.pair, level)) for level, _ in named}
        rows = rows.with_columns(
            rule=pl.concat_str("level", "rule", separator="/").replace(rules), level=pl.col("level").replace(levels)
        )
    cells = {"found_in": _FOUND_IN, **_VERDICT_CELLS, "id": STATISTICS if table.pair.level == "system" else {}}
    return titled(rows, t, headings, cells)
