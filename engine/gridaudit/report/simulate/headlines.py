"""A simulation's headline figures in words, for the terminal and the page alike."""

from collections.abc import Iterator
from dataclasses import dataclass

from gridaudit.law.basis import inputs_in_words
from gridaudit.model.messages import Language, Option, joined, msg
from gridaudit.simulation.risk import Probability, RegulationRisk
from gridaudit.simulation.study import SimulationStudy

ONLY_INDICES = msg("It sets indices, but no limits or money.")


@dataclass(frozen=True)
class HeadlineFigure:
    label: str
    value: str
    note: str = ""
    tone: str = ""


def probability_text(probability: Probability, t: Language) -> str:
    if not probability.is_lower_bound:
        return t.percent(probability.share)
    return t("at least {value}", value=t.percent(probability.share)) if probability.share else t("Not evaluated")


def money_text(risk: RegulationRisk, amount: float | None, t: Language) -> str:
    """What is not settled is never shown as an amount of its own, nor as zero."""
    text = t.money(amount, risk.regulation.currency, risk.regulation.decimals)
    if risk.is_settled:
        return text
    return t("at least {value}", value=text) if amount else t("Not evaluated")


def headline_figures(risk: RegulationRisk, t: Language) -> list[HeadlineFigure]:
    figures = []
    if violation := risk.violation:
        value, precision = probability_text(violation, t), _precision(violation, t)
        figures.append(HeadlineFigure(t("Probability of a violation"), value, precision, _tone(violation)))
    if owed := risk.owed:
        tone, error, enough = "warn", "", ""
        if risk.is_settled:
            tone, enough = "", t("enough in 19 years out of 20")
            if owed.mean and owed.stderr is not None:
                error = t("standard error {value}", value=money_text(risk, owed.stderr, t))
        figures.append(HeadlineFigure(t("Mean compensation"), money_text(risk, owed.mean, t), error, tone))
        figures.append(HeadlineFigure(t("95th percentile"), money_text(risk, owed.percentiles(95)[0], t), enough, tone))
    return figures


def _tone(violation: Probability) -> str:
    if violation.share:
        return "bad"
    return "warn" if violation.is_lower_bound else "good"


def _precision(probability: Probability, t: Language) -> str:
    """A share of none or all has no standard error, so it gets the bound that holds with 95% confidence."""
    if probability.is_lower_bound:
        return ""
    if probability.share == 0:
        return t("in no year; under {bound} with 95% confidence", bound=t.percent(probability.bound_if_never, 2))
    if probability.share == 1:
        return t("in every year; over {bound} with 95% confidence", bound=t.percent(1 - probability.bound_if_never, 2))
    return t("standard error {value}", value=t.percent(probability.stderr, 2))


def caveats(risk: RegulationRisk, t: Language) -> Iterator[str]:
    yield from (t(warning.in_full).removesuffix(".") for warning in risk.basis.warnings)
    if risk.needs:
        yield t("not evaluated: needs {needs}", needs=joined(risk.needs, "; "))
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
    if inputs := inputs_in_words(risk.basis.inputs):
        yield t(inputs)


def warnings(study: SimulationStudy, t: Language) -> Iterator[str]:
    """Where the run is not what a reader would take it for."""
    timeline, wanted = study.timeline, study.request.until_error
    if study.fell_short:
        yield t(
            "The standard error is {error} after {n} years, and not the {wanted} asked for. Allow more with {option}.",
            option=Option("--years", "years"),
            wanted=t.percent(wanted, 2),
            error=t.percent(study.error, 2),
            n=study.years,
        )
    if study.risks and not timeline.covers_year:
        yield t(
            "The indices are for a year, but risk and money are for {period} alone. For the whole year: {option}",
            period=timeline.coverage.period.label,
            option=Option(f"--period {timeline.year.label}", f'period="{timeline.year.label}"'),
        )
    if study.risks and timeline.is_shortened:
        yield t(
            "The period is longer than a year, so its last twelve months are simulated: {year}.",
            year=timeline.year.label,
        )
