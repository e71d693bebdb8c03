"""The three answers for one jurisdiction: do we comply, what do we owe, what could not be judged."""

from dataclasses import dataclass
from decimal import Decimal

from gridaudit.audit.results import RegulationResult, Verdict
from gridaudit.law.basis import LegalFigure
from gridaudit.model.messages import Language
from gridaudit.model.words import Words


@dataclass(frozen=True)
class AuditAnswers:
    """The terminal, the page, the workbook and `summary.json` all speak from this, so that they cannot disagree.

    `owed` is None where the law sets no money, and where only unsettled amounts could be due: 0 would read as
    nothing owed. `wants` holds what is missing for a verdict or a payment, the widest lack first.
    """

    law: RegulationResult
    verdict: Verdict
    checks: int
    not_evaluated: int
    owed: Decimal | None
    unsettled: int
    provisional: Decimal
    skipped_rows: int
    wants: tuple[Words, ...]
    unverified: tuple[LegalFigure, ...]

    def owed_text(self, t: Language) -> str:
        if self.owed is None:
            is_due = self.unsettled or any(gap.affects == "payment" for gap in self.law.gaps)
            return t("audit.not_settled" if is_due else "audit.no_money")
        return t.money(self.owed, self.law.currency)


def standing(law: RegulationResult, skipped_rows: int) -> AuditAnswers:
    limits = [limit for level in law.levels for limit in level.limits]
    payments = [payment for level in law.levels for payment in level.payments]
    not_evaluated = sum(limit.not_evaluated for limit in limits)
    unsettled = sum(payment.unsettled for payment in payments)
    gaps = sorted((gap for gap in law.gaps if gap.affects != "index"), key=lambda gap: -gap.count)
    return AuditAnswers(
        law=law,
        verdict="not_evaluated" if law.verdict == "compliant" and (not_evaluated or skipped_rows) else law.verdict,
        checks=sum(limit.compliant + limit.violations for limit in limits) + not_evaluated,
        not_evaluated=not_evaluated,
        owed=None if unsettled and not law.owed else law.owed,
        unsettled=unsettled,
        provisional=sum((payment.provisional for payment in payments), Decimal(0)),
        skipped_rows=skipped_rows,
        wants=tuple(dict.fromkeys(gap.needs for gap in gaps)),
        unverified=tuple(figure for figure in law.basis.figures if figure.status == "unverified"),
    )
