"""The sheets of an audit's workbook, in the reader's words: violations and payment lists first, then every table."""

import re
import textwrap
from collections.abc import Iterator, Mapping

import polars as pl

from gridaudit.audit.level_table import PROVISIONAL, limit_columns
from gridaudit.audit.payment_lists import amounts_due
from gridaudit.audit.results import Audit, LevelResult, RegulationResult
from gridaudit.law.headings import Heading
from gridaudit.law.verdicts import VERDICT_TITLES
from gridaudit.model.messages import Language, Message, joined, msg
from gridaudit.report.audit.credits import credit_sheets
from gridaudit.report.audit.events import events_sheet
from gridaudit.report.audit.titles import DISPOSITIONS, choice_titles, id_titles
from gridaudit.report.quality import QUALITY_SHEET, quality_sheet
from gridaudit.report.sheets import titled

_NAME_LENGTH = 31  # Excel's limit
_HEADINGS = {
    "rule": msg("Rule"),
    "value": msg("Value"),
    "limit": msg("Limit"),
    "margin": msg("Margin left"),
    "others": msg("Others with the same figures"),
    "ref": msg("Reference"),
    "payment": msg("Payment"),
    "verdict": msg("Verdict"),
    "needs": msg("Needs"),
    "partial": msg("Partial window"),
    "row": msg("Row"),
    "sheet": msg("Sheet"),
    "fate": msg("Outcome"),
    "start": msg("Start"),
    "end": msg("End"),
    "hours": msg("Hours"),
    "overrun_hours": msg("Hours past the scheduled end"),
    "counted": msg("Counted row"),
    "log_rows": msg("Log rows"),
}


def audit_sheets(audit: Audit, t: Language) -> dict[str, pl.DataFrame]:
    sheets: dict[str, pl.DataFrame] = {}
    for name, sheet in _sheets(audit, t):
        sheets[f"{name} ({len(sheets)})" if name in sheets else name] = sheet  # two levels may have one title
    return sheets


def _sheets(audit: Audit, t: Language) -> Iterator[tuple[str, pl.DataFrame]]:
    """Each regulation has its own payment list, so that no column holds two currencies."""
    yield t("Violations"), titled(pl.concat([_violations(law, t) for law in audit.regulations]), t, _HEADINGS)
    for law in audit.regulations:
        if law.payments:
            yield f"{t('Payments')} {law.id}", titled(_payment_list(law, t), t, _HEADINGS)
    yield from credit_sheets(audit, t)
    if nearest := [part for law in audit.regulations for part in _nearest(law, t)]:
        yield t("Nearest to their limits"), titled(pl.concat(nearest), t, _HEADINGS)
    for law in audit.regulations:
        for level in law.levels:
            yield _sheet_name(law, t(level.title)), _level_sheet(law, level, t)
        yield _sheet_name(law, t("Events and claims")), events_sheet(law, t)
        rules = {each.rule: each.title for each in law.dispositions if each.title}
        yield (
            _sheet_name(law, t("Exclusions")),
            titled(law.exclusions, t, _HEADINGS, {"fate": DISPOSITIONS, "rule": rules}),
        )
    yield t(QUALITY_SHEET), quality_sheet(audit.notes, t)
    if audit.ledger is not None:
        yield t("Ledger of interruptions"), titled(audit.ledger, t, _HEADINGS)


def _sheet_name(law: RegulationResult, title: str) -> str:
    """The title up to its first comma or bracket, and cut at a word if it is still too long."""
    return textwrap.shorten(f"{law.id} {re.split('[,(]', title)[0]}", _NAME_LENGTH, placeholder="…")


def _violations(law: RegulationResult, t: Language) -> pl.DataFrame:
    """A rule's name is known only within its level, so both are written out together."""
    labels = {column: pl.col(column).cast(pl.String) for column in ("level", "id", "rule")}
    written = dict(labels)
    for level in law.levels:
        titles = {
            "level": {level.name: level.title},
            "id": id_titles(level),
            "rule": {limit.quantity.name: _with_unit(limit.quantity) for limit in level.limits},
        }
        for column, of_codes in titles.items():
            is_ours = pl.col("level") == level.name
            written[column] = pl.when(is_ours).then(_written(labels[column], of_codes, t)).otherwise(written[column])
    return law.violations.with_columns(**written).select(pl.lit(law.id).alias("regulation"), pl.all())


def _nearest(law: RegulationResult, t: Language) -> Iterator[pl.DataFrame]:
    for level in law.levels:
        for limit in level.limits:
            if limit.nearest:
                labels = {"regulation": law.id, "level": t(level.title), "rule": t(_with_unit(limit.quantity))}
                cases = limit.nearest().with_columns(id=_written(pl.col("id"), id_titles(level), t))
                yield cases.select(*(pl.lit(text).alias(name) for name, text in labels.items()), *cases.columns)


def _payment_list(law: RegulationResult, t: Language) -> pl.DataFrame:
    parts = [
        amounts_due(level, payment).select(
            level=pl.lit(t(level.title)),
            id=_written(pl.col("id"), id_titles(level), t),
            period="period",
            payment=pl.lit(t(payment.quantity.title)),
            amount="amount",
            currency=pl.lit(law.currency),
            ref=pl.lit(payment.quantity.ref),
            needs=_written(pl.col("needs"), level.needs, t),
        )
        for level in law.levels
        for payment in level.payments
    ]
    return pl.concat(parts, how="vertical_relaxed")


def _level_sheet(law: RegulationResult, level: LevelResult, t: Language) -> pl.DataFrame:
    headings = dict(_HEADINGS)
    for quantity in level.quantities:
        headings[quantity.name] = _with_unit(quantity)
        if quantity.is_payment:
            headings[quantity.name + PROVISIONAL] = msg("Provisional: {payment}", payment=_with_unit(quantity))
    limits = {limit.quantity.name: limit.quantity for limit in level.limits}
    for column, name in limit_columns(level.definition).items():
        headings[column] = msg("Limit: {quantity}", quantity=_with_unit(limits[name]))
    values = {"id": id_titles(level), "verdict": VERDICT_TITLES, "needs": level.needs}
    return titled(level.table, t, headings, values | choice_titles(law, level))


def _with_unit(quantity: Heading) -> Message:
    return joined([quantity.title, f"({quantity.unit})"]) if quantity.unit else quantity.title


def _written(codes: pl.Expr, titles: Mapping[str, Message], t: Language) -> pl.Expr:
    return codes.replace({code: t(title) for code, title in titles.items()}) if titles else codes
