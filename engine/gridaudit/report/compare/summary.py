"""A comparison in a few lines for the terminal, and the parts of those that its page and workbook share."""

from collections.abc import Iterator
from dataclasses import dataclass

from gridaudit.compare.comparison import Comparison, VerdictPair
from gridaudit.compare.differences import QuantityChange, TableDifference
from gridaudit.law.verdicts import VERDICT_TITLES
from gridaudit.model.messages import Language, Message, joined, msg
from gridaudit.model.number_format import Numeric
from gridaudit.report.compare import titles
from gridaudit.report.simulate.titles import STATISTICS
from gridaudit.report.terminal import aligned

_MOST_LINES = 12
_MOST_TABLES = 4
_MOST_OVERVIEW_ROWS = 24
_MOST_NAMES = 3


@dataclass(frozen=True)
class OverviewRow:
    """One figure of a table about the whole system, on both sides. `label` names the row that it came from."""

    label: Message
    of: QuantityChange
    a: Numeric | None
    b: Numeric | None
    change: Numeric | None
    is_standard_error: bool


def overview_rows(table: TableDifference) -> list[OverviewRow]:
    """A row for each figure that either side has. A table of many entities has none, as it is ranked instead."""
    if not table.pair.is_overview:
        return []
    rows = []
    for row in table.joined.head(_MOST_OVERVIEW_ROWS).iter_rows(named=True):
        periods = dict.fromkeys(row[column] for column in ("period_a", "period_b") if row.get(column))
        name = "" if row["id"] == "system" else STATISTICS.get(row["id"], row["id"])
        label = joined([name, " / ".join(periods), row.get("currency") or ""])
        for of in table.changes:
            a, b, change = (row.get(f"{of.quantity}_{side}") for side in ("a", "b", "change"))
            if a is not None or b is not None:
                rows.append(OverviewRow(label, of, a, b, change, "stderr" in row["id"] + of.quantity))
    return rows


def not_compared(comparison: Comparison) -> Iterator[Message]:
    for letter, side in (("a", comparison.a), ("b", comparison.b)):
        if tables := [titles.table_title(side, name) for name in comparison.not_compared[letter]]:
            yield msg(
                "Not compared, for want of rows to set against them, in {side}: {tables}.",
                side=letter.upper(),
                tables=joined(tables, "; "),
            )


def source_warnings(comparison: Comparison) -> Iterator[Message]:
    for letter, side in (("A", comparison.a), ("B", comparison.b)):
        if not side.tables:
            yield msg(
                "{side} holds no tables, so only verdicts and totals are compared. Run its audit again for the rest.",
                side=letter,
            )
        if side.edited:
            yield msg(
                "In {side}, {files} was edited after it was written. The figures compared are the original ones.",
                "In {side}, {files} were edited after they were written. The figures compared are the original ones.",
                n=len(side.edited),
                side=letter,
                files=side.edited,
            )


def signed(t: Language, change: Numeric | None, currency: str | None = None) -> str:
    text = _figure(t, change, currency)
    return f"+{text}" if change is not None and change > 0 else text


def _figure(t: Language, value: Numeric | None, currency: str | None) -> str:
    return t.money(value, currency) if currency else t.number(value)


def comparison_lines(comparison: Comparison, t: Language) -> Iterator[str]:
    yield f"{t('Comparison of two results')}: A = {comparison.a.label}, B = {comparison.b.label}"
    yield from map(t, source_warnings(comparison))
    for verdicts in comparison.verdicts:
        yield ""
        yield from _verdict_lines(verdicts, t)
    shown = [table for table in comparison.changed if table.pair.level != "violations"]
    if len(shown) > _MOST_TABLES:
        shown = [table for table in shown if table.pair.payments or table.pair.is_overview] or shown
    for table in shown:
        yield ""
        yield from _table_lines(comparison, table, t)
    if comparison.differences and not comparison.changed:
        yield ""
        yield t("No figure differs in the tables compared.")
    yield from map(t, not_compared(comparison))


def _verdict_lines(verdicts: VerdictPair, t: Language) -> Iterator[str]:
    sides = (verdicts.a, verdicts.b)
    regulations = " / ".join(dict.fromkeys([verdicts.regulation_a, verdicts.regulation_b]))
    rows = [[regulations, "A", "B", t("Change")]]
    rows.append([t("Verdict"), *(t.label(VERDICT_TITLES, side["verdict"]) for side in sides), ""])
    for count in ("violations", "not_evaluated"):
        figures = [t.number(side[count]) for side in sides]
        rows.append([t(titles.COUNTS[count]), *figures, signed(t, verdicts.count_change(count))])
    owed = [t.money(amount, side["currency"]) for amount, side in zip(verdicts.owed, sides, strict=True)]
    rows.append([t("Owed"), *owed, signed(t, verdicts.owed_change, verdicts.a["currency"])])
    yield from aligned(rows)
    if verdicts.why_not_subtracted:
        yield "  " + t(titles.NOT_SUBTRACTED[verdicts.why_not_subtracted])


def _table_lines(comparison: Comparison, table: TableDifference, t: Language) -> Iterator[str]:
    differing = t("{n} of {rows} rows differ", n=table.differing.height, rows=table.joined.height)
    yield f"{t(titles.pair_title(comparison, table.pair))}: {differing}"
    figures = [
        [
            t(joined([row.label, titles.quantity_title(comparison, table.pair, row.of.quantity)], ", ")),
            _figure(t, row.a, row.of.currency_a),
            _figure(t, row.b, row.of.currency_b),
            signed(t, row.change, row.of.currency_a),
        ]
        for row in overview_rows(table)
        if row.change != 0 and not row.is_standard_error
    ]
    if figures:
        yield from aligned([["", "A", "B", t("Change")], *figures[:_MOST_LINES]])
    for *verdicts, count in table.verdicts().iter_rows():
        before, after = (t.label(VERDICT_TITLES, verdict) for verdict in verdicts)
        yield "  " + t("{before} in A, {after} in B: {n}", before=before, after=after, n=count)
    ids = titles.cell_titles(comparison, table.pair, "id")
    for change in table.leading_changes():
        quantity = titles.quantity_title(comparison, table.pair, change.quantity)
        for rising, heading in titles.LARGEST_CHANGES.items():
            largest = table.largest_changes(change.quantity, rising).head(_MOST_NAMES).iter_rows(named=True)
            if names := [
                f"{t.label(ids, row['id'])} ({signed(t, row['change'], change.currency_a)})" for row in largest
            ]:
                yield f"  {t(heading, quantity=quantity)}: {', '.join(names)}"
