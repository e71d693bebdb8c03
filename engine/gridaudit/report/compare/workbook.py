"""A comparison as a workbook, in the reader's words."""

from collections.abc import Iterator, Mapping, Sequence

import polars as pl
import polars.selectors as cs

from gridaudit.compare.comparison import Comparison
from gridaudit.compare.differences import TableDifference
from gridaudit.compare.pairing import TablePair
from gridaudit.law.verdicts import VERDICT_TITLES
from gridaudit.model.messages import Language, Message, msg
from gridaudit.report.compare import titles
from gridaudit.report.compare.summary import not_compared, overview_rows, source_warnings
from gridaudit.report.sheets import Cell, HeadingRow, titled
from gridaudit.report.simulate.titles import STATISTICS

_SIDES = {"a": msg("{title}, in A"), "b": msg("{title}, in B"), "change": msg("{title}, change")}
_FOUND_IN = {"both": msg("Both"), "a": msg("Only in A"), "b": msg("Only in B")}


def summary_rows(comparison: Comparison, t: Language) -> Iterator[Sequence[Cell]]:
    yield ["A", comparison.a.label]
    yield ["B", comparison.b.label]
    yield from ([t(text)] for text in source_warnings(comparison))
    for verdicts in comparison.verdicts:
        sides = (verdicts.a, verdicts.b)
        yield []
        yield HeadingRow([t(titles.regulations_title(comparison, verdicts)), "A", "B", t("Change")])
        yield [t("Verdict"), *(t.label(VERDICT_TITLES, side["verdict"]) for side in sides)]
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
    pair, rows = table.pair, table.differing
    if "level" in rows and "rule" in rows:
        rows = _with_rule_titles(comparison, pair, rows, t)
    needs = titles.cell_titles(comparison, pair, "needs")
    ids = STATISTICS if pair.level == "system" else {}
    cells = {
        "found_in": _FOUND_IN,
        "id": ids | titles.cell_titles(comparison, pair, "id"),
        **dict.fromkeys(("verdict_a", "verdict_b"), VERDICT_TITLES),
        **dict.fromkeys(("needs_a", "needs_b"), needs),
    }
    return titled(rows, t, headings, cells)


def _with_rule_titles(comparison: Comparison, pair: TablePair, rows: pl.DataFrame, t: Language) -> pl.DataFrame:
    """For a table, such as `violations`, each of whose rows names a level and one of its quantities."""
    levels, rules = {}, {}
    ids: dict[str, str] = {}
    for level, rule in rows.select("level", "rule").unique().rows():
        levels[level] = t(titles.rule_title(comparison, pair, level))
        rules[f"{level}/{rule}"] = t(titles.rule_title(comparison, pair, level, rule))
        ids |= {name: t(title) for name, title in titles.cell_titles(comparison, pair, "id", level).items()}
    rows = rows.with_columns(
        level=pl.col("level").replace(levels),
        rule=pl.concat_str("level", "rule", separator="/").replace(rules),
    )
    rows = rows.with_columns((cs.matches("^(id|most_at_risk_[ab])$") & cs.string()).replace(ids))
    rows = rows.drop(cs.matches("^most_at_risk(_period)?_change$"))
    return rows.drop("id") if pair.level == "limit-risks" else rows  # its ids only repeat the level and the rule
