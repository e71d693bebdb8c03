"""What the audit's page shows, cut from tables of any size to a few rows each."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from gridaudit.audit.results import Audit, LevelResult
from gridaudit.law.headings import Heading
from gridaudit.model.messages import Language
from gridaudit.report.audit.limit_charts import bars, spread
from gridaudit.report.audit.standing import AuditAnswers
from gridaudit.report.page import render
from gridaudit.report.quality import quality_table

_WORST_ROWS = 10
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


def audit_page(audit: Audit, standings: Sequence[AuditAnswers], t: Language) -> str:
    return render(
        "audit.html",
        t,
        name=audit.name,
        inputs=audit.hashes,
        audit=audit,
        standings=standings,
        quality=quality_table(audit.notes, most_runs=12),
        skipped=quality_table((note for note in audit.notes if note.kind == "skipped"), most_runs=300),
        offenders=_offenders,
        bars=bars,
        spread=spread,
        worst=_worst,
        system_indices=_system_indices,
        by_period=_by_period,
    )


def _offenders(level: LevelResult) -> int:
    """How many entities break some limit in some period."""
    ids = level.table.select(pl.col("id").filter(pl.col("verdict") == "violation")).to_series()
    return ids.len() if len(level.periods) == 1 else ids.n_unique()


def _worst(level: LevelResult) -> TableExcerpt | None:
    """The rows that are owed most or, at a level with neither money nor limits, those with the highest first index."""
    payments = [payment.quantity for payment in level.payments]
    figures = [q for q in level.quantities if not q.is_payment and level.table[q.name].dtype.is_numeric()]
    if level.kind == "system" or not (payments or (figures and not level.limits)):
        return None
    limited = [limit.quantity for limit in level.limits if limit.quantity in figures]
    flags = [q for q in level.quantities if level.table[q.name].dtype == pl.Boolean]
    shown = [*list(dict.fromkeys([*limited, *figures, *flags]))[: max(0, _MOST_COLUMNS - len(payments))], *payments]
    size = level.table.select(pl.sum_horizontal(q.name for q in payments) if payments else figures[0].name).to_series()
    size = size.cast(pl.Float64)
    least = size.filter(size > 0).top_k(_WORST_ROWS).min()
    if least is None:
        return None
    rows = level.table.select(pl.col("id", "period").cast(pl.String), *(q.name for q in shown), _size=size)
    rows = rows.filter(size >= least).sort("_size", "id", "period", descending=[True, False, False])
    return TableExcerpt(shown, rows.drop("_size").head(_WORST_ROWS))


def _system_indices(level: LevelResult) -> TableExcerpt:
    return TableExcerpt(level.quantities, level.table.tail(_MOST_PERIODS))


def _by_period(level: LevelResult, payment: Heading) -> pl.DataFrame:
    """`period`, how many are owed something, how many are unsettled, and the total, missing if none is settled."""
    amount = pl.col(payment.name)
    totals = level.table.group_by("period").agg(
        payees=(amount != 0).sum(),
        unsettled=amount.null_count(),
        total=pl.when(amount.count() > 0).then(amount.sum()),
    )
    return totals.sort(pl.col("period").cast(pl.String))


def _decimals(column: pl.Series) -> int | None:
    """One number of decimals for a column of ordinary floats, so that its points line up."""
    if not column.dtype.is_float() or column.abs().is_between(0, 0.1, closed="none").any():
        return None
    return 0 if (column == column.round()).all() else None if column.is_between(0.99, 1, closed="none").any() else 2
