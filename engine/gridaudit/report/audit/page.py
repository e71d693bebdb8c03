"""What the audit's page shows, cut from tables of any size to a few rows each."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from gridaudit.audit.payment_lists import totals_by_period
from gridaudit.audit.rankings import largest_rows
from gridaudit.audit.results import Audit, LevelResult, RegulationResult
from gridaudit.law.headings import Heading
from gridaudit.law.verdicts import VERDICT_TITLES
from gridaudit.model.claim_table import CLAIM_STATUSES
from gridaudit.model.messages import Language
from gridaudit.model.titles import CAUSES
from gridaudit.report import seal as seal_words
from gridaudit.report.audit import credits, titles
from gridaudit.report.audit.events import event_lists
from gridaudit.report.audit.limit_charts import limit_bars, limit_histogram
from gridaudit.report.log_coverage import extent_text, month_columns
from gridaudit.report.page import render
from gridaudit.report.quality import quality_lines

_MOST_COLUMNS = 7
_MOST_PERIODS = 12


@dataclass(frozen=True)
class TableExcerpt:
    """A few rows of a level's table: `id`, `period` and these quantities."""

    quantities: Sequence[Heading]
    rows: pl.DataFrame

    @property
    def decimals(self) -> list[int | None]:
        return [_decimals(self.rows[quantity.name]) for quantity in self.quantities]


def audit_page(audit: Audit, t: Language) -> str:
    return render(
        "audit.html",
        t,
        name=audit.name,
        inputs=audit.hashes,
        audit=audit,
        quality=quality_lines(audit.notes, t, most_runs=12),
        skipped=quality_lines((note for note in audit.notes if note.kind == "skipped"), t, most_runs=300),
        log_coverage=audit.log_coverage,
        extent=extent_text(audit.log_coverage),
        months=month_columns(audit.log_coverage),
        seal=audit.seal,
        seal_words=seal_words,
        titles=titles,
        credits=credits,
        verdict_titles=VERDICT_TITLES,
        cause_titles=CAUSES,
        claim_titles=CLAIM_STATUSES,
        event_lists=event_lists,
        limit_bars=limit_bars,
        limit_histogram=limit_histogram,
        largest=_largest,
        system_indices=_system_indices,
        totals_by_period=totals_by_period,
    )


def _largest(level: LevelResult) -> TableExcerpt | None:
    """The rows that are owed most or, at a level with neither money nor limits, those with the highest first index."""
    payments = [payment.quantity for payment in level.payments]
    indices = [each for each in level.quantities if not each.is_payment and level.rows.schema[each.name].is_numeric()]
    ranked_by = payments if payments or level.limits else indices[:1]
    if level.kind == "system" or not ranked_by:
        return None
    limited = [limit.quantity for limit in level.limits if limit.quantity in indices]
    conditions = [each for each in level.quantities if level.rows.schema[each.name] == pl.Boolean]
    others = list(dict.fromkeys([*limited, *indices, *conditions]))
    shown = [*others[: max(0, _MOST_COLUMNS - len(payments))], *payments]
    rows = largest_rows(level, [each.name for each in ranked_by])
    return TableExcerpt(shown, rows.select("id", "period", *(each.name for each in shown))) if rows.height else None


def _system_indices(law: RegulationResult, level: LevelResult, t: Language) -> TableExcerpt:
    written = (
        pl.col(column).replace({choice: t(title) for choice, title in of_choices.items()})
        for column, of_choices in titles.choice_titles(law, level).items()
        if of_choices
    )
    return TableExcerpt(level.quantities, level.table.tail(_MOST_PERIODS).with_columns(written))


def _decimals(column: pl.Series) -> int | None:
    """One number of decimals for a column of floats, so that its points line up. None lets each value choose."""
    if not column.dtype.is_float():
        return None
    if (column == column.round()).all():
        return 0
    is_near_zero, is_near_one = column.abs().is_between(0, 0.1, "none"), column.is_between(0.99, 1, "none")
    return None if (is_near_zero | is_near_one).any() else 2
