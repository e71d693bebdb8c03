"""A simulation's headline figures in words, for the terminal and the page alike."""

from collections.abc import Iterator
from dataclasses import dataclass

from gridaudit.model.messages import Language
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
    return t("at least {value}", value=t.percent(chance.share)) if chance.share else t("Not evaluated")


def money_text(risk: RegulationRisk, amount: float | None, t: Language) -> str:
    """What is not settled is never shown as an amount of its own, nor as zero."""
    text = t.money(amount, risk.regulation.currency, risk.regulation.decimals)
    if is_settled(risk):
        return text
    return t("at least {value}", value=text) if amount else t("Not evaluated")


def headline_figures(risk: RegulationRisk, years: int, t: Language) -> list[HeadlineFigure]:
    found = []
    if chance := risk.violation:
        tone = "bad" if chance.share else "good" if chance.is_whole else "warn"
        found.append(
            HeadlineFigure(
                t("Probability of a violation"), probability_text(chance, t), _precision(chance, years, t), tone
            )
        )
    if owed := risk.owed:
        tone, error = "" if is_settled(risk) else "warn", ""
        if is_settled(risk) and owed.mean and owed.stderr is not None:
            error = t("standard error {value}", value=money_text(risk, owed.stderr, t))
        found.append(HeadlineFigure(t("Mean compensation"), money_text(risk, owed.mean, t), error, tone))
        budget = money_text(risk, owed.percentiles(95)[0], t)
        found.append(
            HeadlineFigure(t("95th percentile"), budget, t("enough in 19 years out of 20") * is_settled(risk), tone)
        )
    return found


def _precision(chance: Probability, years: int, t: Language) -> str:
    """A share of none or all has no standard error, so it gets the bound that holds with 95% confidence."""
    if not chance.is_whole:
        return ""
    if chance.share in (0, 1):
        bound = 1 - 0.05 ** (1 / years)
        key, share = ("simulate.in_all", 1 - bound) if chance.share else ("simulate.in_none", bound)
        return t(key, bound=t.percent(share, 2))
    return t("standard error {value}", value=t.percent((chance.share * (1 - chance.share) / years) ** 0.5, 2))


def caveats(risk: RegulationRisk, t: Language) -> Iterator[str]:
    if risk.needs:
        yield t("not evaluated: needs {needs}", needs="; ".join(need.of(t.code) for need in risk.needs))
    if risk.what_if:
        yield t("a what-if, as it was not in force in this period")
    if risk.basis.departures:
        yield t(
            "{n} departure from the shipped regulation",
            "{n} departures from the shipped regulation",
            n=len(risk.basis.departures),
        )
    if unverified := [figure for figure in risk.basis.figures if figure.status == "unverified"]:
        yield t("rests on {n} unverified legal figure", "rests on {n} unverified legal figures", n=len(unverified))


def warnings(study: SimulationStudy, t: Language) -> Iterator[str]:
    """Where the run is not what a reader would take it for."""
    timeline, wanted = study.timeline, study.request.until_error
    if study.fell_short:
        yield t(
            "The standard error is {error} after {n} years, and not the {wanted} asked for. Allow more with --years.",
            wanted=t.percent(wanted, 2),
            error=t.percent(study.error, 2),
            n=study.years,
        )
    if study.risks and not timeline.is_whole:
        yield t(
            "The indices are for a year, but risk and money are for {period} alone. For the whole year: "
            "--period {year}",
            period=timeline.coverage.period.label,
            year=timeline.year.label,
        )
    if study.risks and timeline.is_cut:
        yield t(
            "The period is longer than a year, so its last twelve months are simulated: {year}.",
            year=timeline.year.label,
        )
