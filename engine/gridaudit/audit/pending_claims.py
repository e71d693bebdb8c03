"""What hangs on the claims of force majeure that are not yet decided."""

from decimal import Decimal

import numpy as np

from gridaudit.audit.results import PendingOutcomes, Totals
from gridaudit.law.evaluation import ConfiguredRegulation, index_entities
from gridaudit.law.totals import RegulationTotals, regulation_totals
from gridaudit.ledger.claims import decided, has_claim
from gridaudit.ledger.ledger import Ledger, build_ledger
from gridaudit.model.caveats import Caveat
from gridaudit.model.messages import Message, joined, msg

_TREATMENT = {
    "granted": msg(
        "{n} claim of force majeure is pending, and is treated as granted.",
        "{n} claims of force majeure are pending, and are treated as granted.",
    ),
    "refused": msg(
        "{n} claim of force majeure is pending, and is treated as refused.",
        "{n} claims of force majeure are pending, and are treated as refused.",
    ),
}
_OTHERWISE = {
    "granted": msg("If it is refused:", "If all are refused:"),
    "refused": msg("If it is granted:", "If all are granted:"),
}


def pending_outcomes(law: ConfiguredRegulation, ledger: Ledger, totals: RegulationTotals) -> PendingOutcomes | None:
    """The log is evaluated again with all of them decided the other way, since their worths do not add up."""
    is_pending = has_claim(ledger.log, "pending")
    if not is_pending.any():
        return None
    treated_as = law.regulation.file.pending_claims.treated_as
    log = decided(ledger.log, is_pending, is_granted=treated_as == "refused")
    otherwise = regulation_totals(index_entities(law, build_ledger(ledger.inventory, log, ledger.coverage)))
    claims = log.frame["event"].gather(np.flatnonzero(is_pending)).n_unique()
    return PendingOutcomes(claims, treated_as, _totals(totals), _totals(otherwise))


def pending_caveat(pending: PendingOutcomes, currency: str) -> Caveat:
    now, otherwise = pending.now, pending.otherwise
    changes: list[Message] = []
    if otherwise.owed != now.owed:
        text = msg("{total} {currency} owed, a difference of {difference} {currency}")
        changes.append(text.given(total=otherwise.owed, difference=abs(otherwise.owed - now.owed), currency=currency))
    if otherwise.provisional != now.provisional:
        text = msg("{total} {currency} provisionally, a difference of {difference} {currency}")
        difference = abs(otherwise.provisional - now.provisional)
        changes.append(text.given(total=otherwise.provisional, difference=difference, currency=currency))
    if otherwise.unsettled != now.unsettled:
        text = msg("{n} amount not settled instead of {now}", "{n} amounts not settled instead of {now}")
        changes.append(text.given(n=otherwise.unsettled, now=now.unsettled))
    if otherwise.violations != now.violations:
        text = msg("{n} violation instead of {now}", "{n} violations instead of {now}")
        changes.append(text.given(n=otherwise.violations, now=now.violations))
    outcome = joined([joined(changes, "; ") or msg("no change in what could be evaluated"), "."], "")
    sentences = [each[pending.treated_as].given(n=pending.claims) for each in (_TREATMENT, _OTHERWISE)]
    return Caveat("pending_claims", joined([*sentences, outcome]))


def _totals(totals: RegulationTotals) -> Totals:
    payments, decimals = totals.payments.values(), totals.regulation.decimals
    return Totals(
        owed=Decimal(sum(payment.settled.item() for payment in payments)).scaleb(-decimals),
        provisional=Decimal(sum(payment.provisional.item() for payment in payments)).scaleb(-decimals),
        unsettled=sum(payment.unsettled.item() for payment in payments),
        violations=totals.violations.item(),
    )
