"""The lines of an overview in the reader's words. Titles come from each audit's summary, as its files may be gone."""

from collections.abc import Iterator

from gridaudit.compare.overview import CurrencyTotal, OverviewLine, TrendPoint
from gridaudit.model.messages import Language, Message, Title, joined, msg
from gridaudit.report.audit.titles import RESTS_ON_PARTIAL, SKIPPED_WARNING
from gridaudit.report.stored_titles import caveat_key, country_key

COUNTS_TWICE = msg("Some results cover the same company and days, and would be counted twice.")
_IF_DECIDED = {
    "granted": msg(
        "{n} claim of force majeure is pending. If it is refused:",
        "{n} claims of force majeure are pending. If all are refused:",
    ),
    "refused": msg(
        "{n} claim of force majeure is pending. If it is granted:",
        "{n} claims of force majeure are pending. If all are granted:",
    ),
}


def country(line: OverviewLine) -> Message:
    return Title(line.audit.titles.get(country_key(line.regulation), {"en": ""}))


def owed_text(line: OverviewLine, t: Language) -> str:
    law = line.law
    if law.owed is None:
        return t("Not settled") if law.may_owe_more else t("No money set")
    amount = t.money(law.owed, law.currency or "")
    return t("At least {amount}", amount=amount) if law.is_minimum else amount


def point_text(point: TrendPoint, t: Language) -> str:
    return t("Not settled") if point.owed is None else t.money(point.owed, point.line.law.currency or "")


def total_text(total: CurrencyTotal, t: Language) -> str:
    if total.owed is None:
        return t("Not added") if total.counts_twice else t("Not settled")
    return t.money(total.owed, total.currency)


def total_note(total: CurrencyTotal) -> Message:
    if total.counts_twice:
        return COUNTS_TWICE
    count = msg("From {n} result.", "From {n} results.", n=len(total.lines))
    return joined([count, msg("More may be owed.") if total.may_owe_more else ""])


def open_matters(line: OverviewLine, t: Language) -> Iterator[str]:
    """What is provisional or at stake, and all else that could change the verdict or the amount."""
    audit, law, currency = line.audit, line.law, line.law.currency or ""
    if law.what_if:
        yield t("What-if: not in force") + "."
    if line.is_provisional:
        yield t("Provisional, as of {day}.", day=audit.coverage.history_to)
    if law.accrued is not None:
        yield t("Accrued so far: {amount}.", amount=t.money(law.accrued, currency))
    elif law.unsettled:
        yield t(
            "{n} amount could not be settled and is not in the total.",
            "{n} amounts could not be settled and are not in the total.",
            n=law.unsettled,
        )
        if law.provisional:
            yield t("Provisionally: {amount}.", amount=t.money(law.provisional, currency))
    if claims := law.pending_claims:
        more_violations = claims.otherwise.violations - claims.now.violations
        changes = [f"{'+' if line.at_stake > 0 else ''}{t.money(line.at_stake, currency)}"] if line.at_stake else []
        if more_violations:
            text = msg("{n} violation instead of {now}", "{n} violations instead of {now}")
            changes.append(t(text, n=claims.otherwise.violations, now=claims.now.violations))
        outcome = "; ".join(changes) or t("no change in what could be evaluated")
        yield f"{t(_IF_DECIDED[claims.treated_as], n=claims.claims)} {outcome}."
    if law.not_evaluated and not line.is_provisional:
        yield t("{n} of {checks} checks could not be evaluated.", n=law.not_evaluated, checks=law.checks)
    if audit.skipped_rows:
        yield t(SKIPPED_WARNING, n=audit.skipped_rows)
    if law.rests_on_partial:
        yield t(RESTS_ON_PARTIAL)
    for caveat in (*audit.caveats, *law.caveats):
        if caveat.code not in ("pending_claims", "provisional"):
            yield t(Title(audit.titles.get(caveat_key(caveat.text), {"en": caveat.text})))


def legal_doubts(line: OverviewLine, t: Language) -> Iterator[str]:
    if line.law.unverified:
        yield t("{n} unverified figure", "{n} unverified figures", n=len(line.law.unverified))
    if line.law.departures:
        yield t("{n} change to the law", "{n} changes to the law", n=len(line.law.departures))
