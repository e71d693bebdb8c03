"""A planning study in sentences and rows of text, for the terminal and the page alike."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import polars as pl

from gridaudit.ledger.arrays import Floats
from gridaudit.model.messages import Language
from gridaudit.model.old_phrases import phrases
from gridaudit.model.words import Words
from gridaudit.planning.plan_metrics import MONEY
from gridaudit.planning.study import InvestmentStudy
from gridaudit.report.predict import DECIMALS

_SHARES = ("backup_share", "unbacked_share", "compliance_probability")


@dataclass(frozen=True, eq=False)
class PlanReport:
    """A study, with the coordinates of its nodes before and after, and the ids of the regulations that judged it."""

    study: InvestmentStudy
    name: str
    inputs: Mapping[str, str]
    places: tuple[Floats | None, Floats | None]
    regulations: tuple[str, ...]


def heading(study: InvestmentStudy, t: Language, column: str) -> str:
    words = t(f"plan.{column}") if column in phrases("plan") else t(f"predict.{column}")
    return f"{words} ({study.currency})" if column in MONEY and study.currency else words


def figure(t: Language, column: str, value: float | None) -> str:
    if column in _SHARES:
        return t.percent(value)
    return t.number(value, 2 if column in MONEY else DECIMALS.get(column, 3))


def shown_indices(study: InvestmentStudy) -> list[str]:
    """The figures that have something to show, and always the one that was minimised."""
    system = study.tables["system"]
    by_size = ("fmik", "ttik") if system["ttik"].sum() else () if system["saidi"].sum() else ("fmit", "ttit")
    names = [
        name
        for name in ("saifi", "saidi", "maifi", *by_size, "ens_kwh", "backup_share")
        if name in system and system[name].sum()
    ]
    names += (
        ["compliance_probability"]
        if "compliance_probability" in system and not system["compliance_probability"].has_nulls()
        else []
    )
    return names + ([study.quantity] if study.quantity not in (*names, *MONEY) else [])


def before_and_after(study: InvestmentStudy, t: Language) -> list[list[str]]:
    system = study.tables["system"]
    costs = [name for name in ("energy_cost", "compensation", "equipment_cost", "annual_cost") if name in system]
    rows = [["", t("Before"), t("After"), t("Change", context="plan")]]
    for name in (*shown_indices(study), *(name for name in costs if not system[name].has_nulls())):
        before, after = system[name]
        rows.append(
            [heading(study, t, name), figure(t, name, before), figure(t, name, after), change(t, name, before, after)]
        )
    return rows


def change(t: Language, column: str, before: float | None, after: float | None) -> str:
    if not before or after is None or column in _SHARES:
        return ""
    share = round(after / before - 1, 3)
    return ("+" if share > 0 else "") + t.percent(share + 0.0)


def actions(study: InvestmentStudy, t: Language) -> list[tuple[str, float | None]]:
    """Each row of the plan as a sentence, with its price."""
    return [(_action(t, row), row["cost"]) for row in study.tables["plan"].to_dicts()]


def _action(t: Language, row: dict[str, Any]) -> str:
    key = "build_outside" if row["action"] == "build" and row["to"] is None else row["action"]
    length = f" ({t.number(row['length_km'])} km)" if row.get("length_km") is not None else ""
    return t(f"plan.do_{key}", **row | {"type": row.get("type") or t("a switch")}) + length


def warnings(study: InvestmentStudy, t: Language) -> Iterator[str]:
    """What was asked in vain."""
    request, after = study.request, study.tables["system"].row(1, named=True)
    if "count" in study.unmet:
        yield t(
            "The request cannot be met: {asked} were asked for, and only {most} fit. This is the nearest plan.",
            asked=request.count,
            most=study.tables["plan"].filter(pl.col("action") != "move_open_point").height,
        )
    if "budget" in study.unmet:
        budget, least = (t.money(float(each), study.currency) for each in (request.budget or 0, after["investment"]))
        yield t(
            "The request cannot be met: a budget of {budget} is too small. This is the nearest plan, and "
            "it needs {least}.",
            budget=budget,
            least=least,
        )
    if "comply" in study.unmet:
        reached, sure = (t.percent(after[name]) for name in ("compliance_probability", "compliance_at_least"))
        yield t(
            "No plan that was tried is shown to comply with a probability of {asked}. This is the "
            "nearest: it complies in {reached} of the years, which shows {sure} with 95% confidence.",
            asked=t.percent(request.comply),
            reached=reached,
            sure=sure,
        )


def assurance(report: PlanReport, t: Language) -> Iterator[str]:
    """How sure it is that no plan is better, and what the simulated figures rest on."""
    study = report.study
    proof, request, after = study.proof, study.request, study.tables["system"].row(1, named=True)
    quantity = heading(study, t, study.quantity)
    if proof.options and request.count != 0 and "comply" not in study.unmet:
        bound = figure(t, study.quantity, proof.bound)
        yield t(
            f"plan.status_{proof.status}",
            quantity=quantity,
            bound=bound,
            gap=t.percent(proof.gap, 2),
            n=proof.plans_tried,
        )
    if proof.reasons:
        yield t(
            "The bound takes these at their most favourable, so the plan may be nearer the optimum than "
            "that: {reasons}.",
            reasons="; ".join(t(f"plan.reason_{reason}") for reason in proof.reasons),
        )
    if proof.open_points:
        yield t(f"plan.open_points_{proof.open_points}")
    if study.fresh_seed is None:
        return
    yield t(
        "Under {laws}, before and after are judged on {years} fresh simulated years (seed {seed}).",
        laws=", ".join(report.regulations),
        years=request.years,
        seed=str(study.fresh_seed),
    )
    if dropped := study.fresh_seed - request.seed - 1:
        yield t(
            "A cheaper plan complied on the years of the search but not on fresh ones, and was dropped.",
            "{n} cheaper plans complied on the years of the search but not on fresh ones, and were dropped.",
            n=dropped,
        )
    yield from caveats(t, study.needs, after.get("compensation_stderr"), study.currency)
    if request.comply and "comply" not in study.unmet:
        yield t(
            "With 95% confidence, the probability of a year without violations is at least {sure}; "
            "{asked} was asked for.",
            sure=t.percent(after["compliance_at_least"]),
            asked=t.percent(request.comply),
        )


def caveats(t: Language, needs: Sequence[Words], stderr: float | None, currency: str) -> Iterator[str]:
    """What the regulations lacked, and what their compensation rests on."""
    if needs:
        yield t(
            "Some rules were not evaluated, and no year is counted as complying with those. They need: {needs}.",
            needs="; ".join(need.of(t.code) for need in needs),
        )
    if stderr is not None:
        yield t("The standard error of the compensation after is {stderr}.", stderr=t.money(stderr, currency))
        if not currency:
            yield t(
                "The prices state no currency. Unless economics.exchange_rates gives a rate, they are taken "
                "to be in the regulation's."
            )


def worth(study: InvestmentStudy, t: Language) -> list[tuple[str, str]]:
    """The labels and figures of the appraisal, as far as the prices allow."""
    appraisal, investment = study.appraisal, study.tables["system"]["investment"][1]
    rows = [(t("Investment"), t.money(investment, study.currency))] if investment else []
    if appraisal is None or not investment:
        return rows

    def years(value: float | None) -> str:
        return t("never") if value is None else t("{years} years", years=t.number(value, 1))

    return [
        *rows,
        (t("Net present value"), t.money(appraisal.net_present_value, study.currency)),
        (t("Benefit/cost"), t.number(appraisal.benefit_cost, 2)),
        (t("Payback"), years(appraisal.payback_years)),
        (t("Discounted payback"), years(appraisal.discounted_payback_years)),
    ]
