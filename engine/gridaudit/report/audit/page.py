"""What the audit's page shows, cut from tables of any size to a few rows each."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from gridaudit.audit.payment_lists import totals_by_period
from gridaudit.audit.rankings import largest_rows
from gridaudit.audit.results import Audit, LevelResult, RegulationResult
from gridaudit.law.headings import Heading
from gridaudit.model.messages import Language
from gridaudit.report.audit.limit_charts import bars, spread
from gridaudit.report.page import render
from gridaudit.report.quality import quality_table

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
        owed_text=owed_text,
        quality=quality_table(audit.notes, most_runs=12),
        skipped=quality_table((note for note in audit.notes if note.kind == "skipped"), most_runs=300),
        bars=bars,
        spread=spread,
        worst=_worst,
        system_indices=_system_indices,
        by_period=totals_by_period,
    )


def owed_text(law: RegulationResult, t: Language) -> str:
    if law.owed is not None:
        return t.money(law.owed, law.currency)
    return t("Not settled") if law.may_owe_more else t("No money set")


def _worst(level: LevelResult) -> TableExcerpt | None:
    """The rows that are owed most or, at a level with neither money nor limits, those with the highest first index."""
    payments = [payment.quantity for payment in level.payments]
    figures = [q for q in level.quantities if not q.is_payment and level.table[q.name].dtype.is_numeric()]
    if level.kind == "system" or not (payments or (figures and not level.limits)):
        return None
    limited = [limit.quantity for limit in level.limits if limit.quantity in figures]
    flags = [q for q in level.quantities if level.table[q.name].dtype == pl.Boolean]
    shown = [*list(dict.fromkeys([*limited, *figures, *flags]))[: max(0, _MOST_COLUMNS - len(payments))], *payments]
    rows = largest_rows(level, [quantity.name for quantity in payments or figures[:1]])
    return TableExcerpt(shown, rows.select("id", "period", *(q.name for q in shown))) if rows.height else None


def _system_indices(level: LevelResult) -> TableExcerpt:
    return TableExcerpt(level.quantities, level.table.tail(_MOST_PERIODS))


def _decimals(column: pl.Series) -> int | None:
    """One number of decimals for a column of ordinary floats, so that its points line up."""
    if not column.dtype.is_float() or column.abs().is_between(0, 0.1, closed="none").any():
        return None
    return 0 if (column == column.round()).all() else None if column.is_between(0.99, 1, closed="none").any() else 2
