"""A comparison as a result: its tables, its summary and its page."""

from collections.abc import Sequence
from dataclasses import asdict
from functools import partial

import polars as pl

from gridaudit.compare.comparison import Comparison, VerdictPair
from gridaudit.compare.differences import TableDifference
from gridaudit.law.verdicts import VERDICT_TITLES
from gridaudit.model.messages import Language
from gridaudit.report.compare import summary, titles
from gridaudit.report.compare.workbook import comparison_sheets, summary_rows
from gridaudit.report.page import render
from gridaudit.report.result import Result, Views, make_result

_CHANGES = {
    **dict.fromkeys(("table", "quantity", "currency_a", "currency_b"), pl.String),
    **dict.fromkeys(("rose", "fell", "same", "known_in_one", "only_in_a", "only_in_b"), pl.Int64),
}


def compare_result(comparison: Comparison) -> Result:
    a, b, differences = comparison.a, comparison.b, comparison.differences
    tables = {"regulations": _regulations_table(comparison.verdicts)} if comparison.verdicts else {}
    tables["changes"] = _changes_table(differences)
    tables |= {each.pair.name: each.differing for each in differences}
    name = f"{a.label} / {b.label}"
    inputs = {
        f"{letter}: {file}": digest for letter, side in (("A", a), ("B", b)) for file, digest in side.hashes.items()
    }
    return make_result(
        "compare",
        name=name,
        inputs=inputs,
        tables=tables,
        views=Views(
            lines=partial(summary.comparison_lines, comparison),
            page=partial(_page, comparison, name, inputs),
            sheets=partial(comparison_sheets, comparison, tables),
            figures=partial(summary_rows, comparison),
        ),
        summary={
            "a": {key: a.summary.get(key) for key in ("command", "name", "period")},
            "b": {key: b.summary.get(key) for key in ("command", "name", "period")},
            "differing_rows": {each.pair.name: each.differing.height for each in differences},
            "not_compared": comparison.not_compared,
            "edited": {"a": a.edited, "b": b.edited},
        },
    )


def _page(comparison: Comparison, name: str, inputs: dict[str, str], t: Language) -> str:
    return render(
        "compare.html",
        t,
        name=name,
        inputs=inputs,
        comparison=comparison,
        titles=titles,
        verdict_titles=VERDICT_TITLES,
        overview_rows=summary.overview_rows,
        not_compared=partial(summary.not_compared, comparison),
        source_warnings=partial(summary.source_warnings, comparison),
        signed=partial(summary.signed, t),
    )


def _regulations_table(verdicts: Sequence[VerdictPair]) -> pl.DataFrame:
    """Amounts are text here, since each currency has its own decimals."""
    rows = [
        {
            "regulation_a": each.regulation_a,
            "regulation_b": each.regulation_b,
            **{
                f"{key}_{letter}": side[key]
                for key in ("verdict", "violations", "not_evaluated", "unsettled", "currency", "owed")
                for letter, side in (("a", each.a), ("b", each.b))
            },
            "owed_change": None if each.owed_change is None else str(each.owed_change),
        }
        for each in verdicts
    ]
    return pl.DataFrame(rows).cast({pl.Null: pl.String})


def _changes_table(differences: Sequence[TableDifference]) -> pl.DataFrame:
    rows = [
        {"table": each.pair.name, **asdict(change), "only_in_a": each.only_in("a"), "only_in_b": each.only_in("b")}
        for each in differences
        for change in each.changes
    ]
    return pl.DataFrame([[row[name] for name in _CHANGES] for row in rows], schema=_CHANGES, orient="row")
