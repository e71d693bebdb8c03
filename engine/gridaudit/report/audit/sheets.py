"""The sheets of an audit's workbook: violations and payment lists first, then every table."""

from collections.abc import Mapping

import polars as pl

from gridaudit.audit.results import Audit, RegulationResult
from gridaudit.model.messages import Language


def audit_sheets(audit: Audit, tables: Mapping[str, pl.DataFrame], t: Language) -> dict[str, pl.DataFrame]:
    """Each regulation has its own payment list, so that no column holds two currencies."""
    laws = audit.regulations
    violations = [law.violations.select(pl.lit(law.id).alias("regulation"), pl.all()) for law in laws]
    first = {t("Violations"): pl.concat(violations, how="diagonal_relaxed")}
    first |= {f"{t('Payments')} {law.id}": _payment_list(law, t) for law in laws if law.payments}
    merged = {f"{law.id}/violations" for law in laws}
    return {
        **{name: sheet.rename(lambda column: t.label("audit", column)) for name, sheet in first.items()},
        **{name: table for name, table in tables.items() if name not in merged},
    }


def _payment_list(law: RegulationResult, t: Language) -> pl.DataFrame:
    """Every amount that is not zero. One that could not be settled is listed too, empty, with what it needs."""
    parts = []
    for level in law.levels:
        for payment in level.payments:
            amount = pl.col(payment.quantity.name)
            parts.append(
                level.table.filter(amount.ne_missing(0)).select(
                    pl.lit(level.name).alias("level"),
                    pl.col("id", "period").cast(pl.String),
                    payment=pl.lit(payment.quantity.title.of(t.code)),
                    amount=amount,
                    currency=pl.lit(law.currency),
                    ref=pl.lit(payment.quantity.ref),
                    needs=pl.when(amount.is_null()).then(pl.col("needs").cast(pl.String)),
                )
            )
    return pl.concat(parts, how="vertical_relaxed")
