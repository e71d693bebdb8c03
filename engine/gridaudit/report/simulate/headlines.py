"""A simulation's headline figures in words, for the terminal and the page alike."""

from collections.abc import Iterator
from dataclasses import dataclass

from gridaudit.report.language import Language
from gridaudit.report.simulate.tables import is_settled
from gridaudit.simulation.risk import Probability, RegulationRisk
from gridaudit.simulation.study import SimulationStudy


@dataclass(frozen=True)
class HeadlineFigure:
    label: str
    value: str
    note: str = ""
    tone: str = ""


def probability_text(chance: Probability, t: Language) -> str:
    if chance.is_whole:
        return t.percent(chance.share)
    return t("simulate.at_least", value=t.percent(chance.share)) if chance.share else t("audit.not_evaluated")


def money_text(risk: RegulationRisk, amount: float | None, t: Language) -> str:
    """What is not settled is never shown as an amount of its own, nor as zero."""
    text = t.money(amount, risk.regulation.currency, risk.regulation.decimals)
    if is_settled(risk):
        return text
    return t("simulate.at_least", value=text) if amount else t("audit.not_evaluated")


def headline_figures(risk: RegulationRisk, years: int, t: Language) -> list[HeadlineFigure]:
    found = []
    if chance := risk.violation:
        tone = "bad" if chance.share else "good" if chance.is_whole else "warn"
        found.append(
            HeadlineFigure(t("simulate.chance"), probability_text(chance, t), _precision(chance, years, t), tone)
        )
    if owed := risk.owed:
        tone, error = "" if is_settled(risk) else "warn", ""
        if is_settled(risk) and owed.mean and owed.stderr is not None:
            error = t("simulate.stderr_of", value=money_text(risk, owed.stderr, t))
        found.append(HeadlineFigure(t("simulate.mean_owed"), money_text(risk, owed.mean, t), error, tone))
        budget = money_text(risk, owed.percentiles(95)[0], t)
        found.append(HeadlineFigure(t("simulate.budget"), budget, t("simulate.budget_note") * is_settled(risk), tone))
    return found


def _precision(chance: Probability, years: int, t: Language) -> str:
    """A share of none or all has no standard error, so it gets the bound that holds with 95% confidence."""
    if not chance.is_whole:
        return ""
    if chance.share in (0, 1):
        bound = 1 - 0.05 ** (1 / years)
        key, share = ("simulate.in_all", 1 - bound) if chance.share else ("simulate.in_none", bound)
        return t(key, bound=t.percent(share, 2))
    return t("simulate.stderr_of", value=t.percent((chance.share * (1 - chance.share) / years) ** 0.5, 2))


def caveats(risk: RegulationRisk, t: Language) -> Iterator[str]:
    if risk.needs:
        yield t("audit.needs_line", needs="; ".join(need.of(t.code) for need in risk.needs))
    if risk.what_if:
        yield t("audit.what_if_note")
    if risk.basis.departures:
        yield t("audit.departs", n=len(risk.basis.departures))
    if unverified := [figure for figure in risk.basis.figures if figure.status == "unverified"]:
        yield t("audit.rests_on_unverified", n=len(unverified))


def warnings(study: SimulationStudy, t: Language) -> Iterator[str]:
    """Where the run is not what a reader would take it for."""
    timeline, wanted = study.timeline, study.request.until_error
    if study.fell_short:
        yield t("simulate.fell_short", wanted=t.percent(wanted, 2), error=t.percent(study.error, 2), n=study.years)
    if study.risks and not timeline.is_whole:
        yield t("simulate.part_of_year", period=timeline.coverage.period.label, year=timeline.year.label)
    if study.risks and timeline.is_cut:
        yield t("simulate.last_year", year=timeline.year.label)
