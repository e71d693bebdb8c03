"""A comparison as a result: its tables, its page and its lines for the terminal."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from decimal import Decimal
from functools import partial
from typing import Any

import polars as pl

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import Language
from gridaudit.report.compare.differences import QuantityChange, TableDifference, difference
from gridaudit.report.compare.pairing import paired_regulations, paired_tables
from gridaudit.report.compare.stored import StoredResult
from gridaudit.report.page import render
from gridaudit.report.result import Result, Views, make_result
from gridaudit.report.terminal import aligned

# Where no payment moved, these say best who gains and who loses.
_TELLING = ("compensation", "saidi", "unavailability_h", "violation_probability")
_CHANGES = {
    **dict.fromkeys(("table", "quantity", "currency_a", "currency_b"), pl.String),
    **dict.fromkeys(("rose", "fell", "same", "known_in_one", "only_in_a", "only_in_b"), pl.Int64),
}
_MOST_LINES = 12
_MOST_TABLES = 4


@dataclass(frozen=True)
class VerdictPair:
    """Two audits' conclusions under a pair of regulations, as their summaries give them."""

    law_a: str
    law_b: str
    a: Mapping[str, Any]
    b: Mapping[str, Any]

    @property
    def title(self) -> str:
        return self.law_a if self.law_a == self.law_b else f"{self.law_a} / {self.law_b}"

    @property
    def owed(self) -> list[Decimal | None]:
        return [None if side["owed"] is None else Decimal(side["owed"]) for side in (self.a, self.b)]

    @property
    def obstacle(self) -> str | None:
        """Why one total cannot be taken from the other."""
        if self.a["currency"] and self.b["currency"] and self.a["currency"] != self.b["currency"]:
            return "currencies"
        return "unsettled" if self.a["unsettled"] or self.b["unsettled"] else None

    @property
    def owed_change(self) -> Decimal | None:
        before, after = self.owed
        return None if before is None or after is None or self.obstacle else after - before


def compare_result(a: StoredResult, b: StoredResult) -> Result:
    for side in (a, b):
        if side.summary["command"] == "compare":
            raise InputError(Problem(side.label, "this is itself a comparison", "Name the results that it came from."))
    pairs = sorted(paired_tables(a, b), key=lambda p: (p.name.rpartition("/")[0], not p.is_overview, p.level))
    differences = [difference(pair, a, b) for pair in pairs]
    outcomes = [
        VerdictPair(x, y, a.verdict(x), b.verdict(y))
        for x, y in paired_regulations(a, b)
        if a.verdict(x) and b.verdict(y)
    ]
    if not differences and not outcomes:
        details = tuple(f"{side.label} has: {', '.join(side.tables)}" for side in (a, b))
        remedy = "Compare results of one command. To set two laws side by side, name their folders, such as DIR/ID."
        raise InputError(Problem("", "these results have no table in common", remedy, details=details))
    unpaired = {
        "a": [name for name in a.tables if all(name != each.pair.name_a for each in differences)],
        "b": [name for name in b.tables if all(name != each.pair.name_b for each in differences)],
    }
    tables = {"regulations": _regulations_table(outcomes)} if outcomes else {}
    tables |= {"changes": _changes_table(differences), **{each.pair.name: each.differing for each in differences}}
    name = f"{a.label} / {b.label}"
    inputs = {
        f"{letter}: {file}": digest for letter, side in (("A", a), ("B", b)) for file, digest in side.hashes.items()
    }

    def page(t: Language) -> str:
        return render(
            "compare.html",
            t,
            name=name,
            inputs=inputs,
            a=a,
            b=b,
            outcomes=outcomes,
            changed=[each for each in differences if each.differing.height],
            unchanged=[each.pair.name for each in differences if not each.differing.height],
            unpaired=unpaired,
            edited=_edited_inputs(a, b),
            ranked=_ranked,
            system_rows=_system_rows,
            signed=_signed,
        )

    return make_result(
        "compare",
        name=name,
        inputs=inputs,
        tables=tables,
        views=Views(partial(_lines, a, b, outcomes, differences, unpaired), page),
        summary={
            "a": {key: a.summary.get(key) for key in ("command", "name", "period")},
            "b": {key: b.summary.get(key) for key in ("command", "name", "period")},
            "differing_rows": {each.pair.name: each.differing.height for each in differences},
            "not_compared": unpaired,
        },
    )


def _regulations_table(outcomes: Sequence[VerdictPair]) -> pl.DataFrame:
    """Amounts are text here, since each currency has its own decimals."""
    rows = [
        {
            "regulation_a": each.law_a,
            "regulation_b": each.law_b,
            **{
                f"{key}_{letter}": side[key]
                for key in ("verdict", "violations", "not_evaluated", "unsettled", "currency", "owed")
                for letter, side in (("a", each.a), ("b", each.b))
            },
            "owed_change": None if each.owed_change is None else str(each.owed_change),
        }
        for each in outcomes
    ]
    return pl.DataFrame(rows).cast({pl.Null: pl.String})


def _changes_table(differences: Sequence[TableDifference]) -> pl.DataFrame:
    rows = [
        {"table": each.pair.name, **asdict(change), "only_in_a": each.only_in("a"), "only_in_b": each.only_in("b")}
        for each in differences
        for change in each.changes
    ]
    return pl.DataFrame([[row[name] for name in _CHANGES] for row in rows], schema=_CHANGES, orient="row")


def _edited_inputs(a: StoredResult, b: StoredResult) -> list[str]:
    """The input files that the two runs did not share."""
    before, after = a.summary["inputs"], b.summary["inputs"]
    return sorted(file for file in {*before, *after} if before.get(file) != after.get(file))


def _ranked(each: TableDifference) -> list[QuantityChange]:
    """The quantities by which to say who gains and who loses most: the payments that moved, or else one index."""
    if each.pair.is_overview or each.pair.level == "violations":
        return []
    moved = {change.quantity: change for change in each.changes if change.moved}
    indices = [moved[name] for name in _TELLING if name in moved] or sorted(moved.values(), key=lambda c: -c.moved)
    return [moved[name] for name in each.pair.payments if name in moved] or indices[:1]


def _system_rows(each: TableDifference) -> list[dict[str, Any]]:
    """An overview, turned to a line a figure."""
    if not each.pair.is_overview:
        return []
    return [
        {
            "row": " ".join(
                filter(None, [row["id"] * (row["id"] != "system"), _period_names(row), row.get("currency")])
            ),
            "of": change,
            **{side: row.get(f"{change.quantity}_{side}") for side in ("a", "b", "change")},
        }
        for row in each.joined.head(24).iter_rows(named=True)
        for change in each.changes
    ]


def _period_names(row: Mapping[str, Any]) -> str:
    return " / ".join(dict.fromkeys(filter(None, (row.get("period_a"), row.get("period_b")))))


def _signed(t: Language, change: float | Decimal | None, currency: str | None = None) -> str:
    text = t.money(change, currency) if currency else t.number(change)
    return f"+{text}" if change is not None and change > 0 else text


def _lines(
    a: StoredResult,
    b: StoredResult,
    outcomes: Sequence[VerdictPair],
    differences: Sequence[TableDifference],
    unpaired: Mapping[str, list[str]],
    t: Language,
) -> Iterator[str]:
    yield f"{t('Comparison of two results')}: A = {a.label}, B = {b.label}"
    for outcome in outcomes:
        yield from ("", *_outcome_lines(outcome, t))
    changed = [each for each in differences if each.differing.height and each.pair.level != "violations"]
    if len(changed) > _MOST_TABLES:
        changed = [each for each in changed if each.pair.payments or each.pair.is_overview] or changed
    for each in changed:
        yield from ("", *_difference_lines(each, t))
    if not any(each.differing.height for each in differences):
        yield from ("", t("No figure differs in the tables compared."))
    for letter, names in unpaired.items():
        if names:
            yield t(
                "Not compared, for want of rows to set against them, in {side}: {tables}.",
                side=letter.upper(),
                tables=", ".join(names),
            )


def _outcome_lines(outcome: VerdictPair, t: Language) -> Iterator[str]:
    sides = (outcome.a, outcome.b)
    rows = [[outcome.title, "A", "B", t("Change")]]
    rows.append([t("Verdict"), *(t(f"audit.verdict.{side['verdict']}") for side in sides), ""])
    for key in ("violations", "not_evaluated"):
        rows.append(
            [t(f"audit.{key}"), *(t.number(s[key]) for s in sides), _signed(t, outcome.b[key] - outcome.a[key])]
        )
    owed = [t.money(amount, side["currency"]) for amount, side in zip(outcome.owed, sides, strict=True)]
    yield from aligned([*rows, [t("Owed"), *owed, _signed(t, outcome.owed_change, outcome.a["currency"])]])
    if outcome.obstacle:
        yield "  " + t(f"compare.obstacle.{outcome.obstacle}")


def _difference_lines(each: TableDifference, t: Language) -> Iterator[str]:
    yield f"{each.pair.name}: {t('{n} of {rows} rows differ', n=each.differing.height, rows=each.joined.height)}"
    figures = [
        [
            f"{row['row']} {row['of'].quantity}".strip(),
            *(t.money(row[s], c) if c else t.number(row[s]) for s, c in _currencies(row["of"])),
            _signed(t, row["change"], row["of"].currency_a),
        ]
        for row in _system_rows(each)
        if row["change"] != 0
        and "stderr" not in row["row"] + row["of"].quantity
        and (row["a"], row["b"]) != (None, None)
    ]
    if figures:
        yield from aligned([["", "A", "B", t("Change")], *figures[:_MOST_LINES]])
    for *verdicts, count in each.verdicts().iter_rows():
        before, after = (t.label("audit", f"verdict.{verdict}") for verdict in verdicts)
        yield "  " + t("{before} in A, {after} in B: {n}", before=before, after=after, n=count)
    for change in _ranked(each):
        for key, rising in (("compare.rose_most", True), ("compare.fell_most", False)):
            top = each.movers(change.quantity, rising).head(3).iter_rows(named=True)
            if names := [f"{row['id']} ({_signed(t, row['change'], change.currency_a)})" for row in top]:
                yield f"  {t(key, quantity=change.quantity)}: {', '.join(names)}"


def _currencies(change: QuantityChange) -> list[tuple[str, str | None]]:
    return [("a", change.currency_a), ("b", change.currency_b)]
