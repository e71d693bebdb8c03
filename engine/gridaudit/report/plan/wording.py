"""A planning study in sentences and rows of text, for the terminal and the page alike."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from gridaudit.ledger.arrays import Floats
from gridaudit.model.messages import Language, Message, Option, msg
from gridaudit.planning.plan_metrics import MONEY
from gridaudit.planning.study import InvestmentStudy
from gridaudit.report.plan.figures import SHARES, figure_headings, figure_text

TITLES = {"devices": msg("Investment plan for devices"), "ties": msg("Investment plan for ties")}
_COSTS = ("energy_cost", "compensation", "equipment_cost", "annual_cost")
_STATUSES = {
    "optimal": msg("Proven optimal for {quantity}: no plan within the request does better."),
    "bounded": msg(
        "Not proven optimal: the search stopped at its time limit. No plan gives {quantity} below {bound}, "
        "so at most {gap} is left to gain."
    ),
    "best_simulated": msg(
        "No plan within the request does better on the simulated years of the search. Other years could favour another."
    ),
    "best_tried": msg("Not proven optimal: it was chosen among the plans tried on simulated years ({n})."),
}
_RELAXATION_GAPS = {
    "capacity": msg("the capacity of ties"),
    "chains": msg("ties whose two ends one fault can interrupt"),
    "generators": msg("what generators can carry"),
    "location": msg("the time to locate a fault"),
    "chances": msg("equipment that may fail to act"),
    "reclosing": msg("new protection together with reclosing"),
    "times": msg("many different switching times"),
    "momentary": msg("momentary interruptions"),
    "size": msg("all restoration, as there are too many candidates to model it"),
}
_OPEN_POINTS = {
    "moved": msg(
        "The open points were then moved one at a time, each to its best switch. No proof covers those moves, "
        "and the tables of alternatives leave them out."
    ),
    "kept": msg("No open point is better at another switch of its loop."),
    "unfinished": msg("Time ran out before every switch was tried as an open point."),
}


@dataclass(frozen=True, eq=False)
class PlanReport:
    """A study, with the coordinates of its nodes before and after, and the titles of its regulations by id.

    `regulation_inputs` says, for each regulation, the values that the user gave it.
    """

    study: InvestmentStudy
    name: str
    inputs: Mapping[str, str]
    coordinates: tuple[Floats | None, Floats | None]
    regulations: Mapping[str, Message]
    regulation_inputs: Sequence[Message]


def heading(study: InvestmentStudy, t: Language, column: str) -> str:
    return t(figure_headings(study.currency)[column])


def shown_indices(study: InvestmentStudy) -> list[str]:
    """The figures that have something to show, and always the one that was minimised."""
    system = study.tables["system"]
    indices = ["saifi", "saidi", "maifi"]
    if system["ttik"].sum():
        indices += ["fmik", "ttik"]
    elif not system["saidi"].sum():
        indices += ["fmit", "ttit"]
    shown = [name for name in (*indices, "ens_kwh", "backup_share") if name in system and system[name].sum()]
    if "compliance_probability" in system and not system["compliance_probability"].has_nulls():
        shown.append("compliance_probability")
    if study.quantity not in (*shown, *MONEY):
        shown.append(study.quantity)
    return shown


def compared_figures(study: InvestmentStudy) -> list[str]:
    """The columns that are shown before and after the plan: the indices, then the costs that are known."""
    system = study.tables["system"]
    return shown_indices(study) + [name for name in _COSTS if name in system and not system[name].has_nulls()]


def before_and_after(study: InvestmentStudy, t: Language) -> list[list[str]]:
    rows = [["", t("Before"), t("After"), t("Change", context="plan")]]
    for name in compared_figures(study):
        before, after = study.tables["system"][name]
        figures = figure_text(t, name, before), figure_text(t, name, after)
        rows.append([heading(study, t, name), *figures, _relative_change(t, name, before, after)])
    return rows


def _relative_change(t: Language, column: str, before: float | None, after: float | None) -> str:
    if not before or after is None or column in SHARES:
        return ""
    share = round(after / before - 1, 3) + 0.0  # adding 0.0 removes the sign of -0.0
    return f"+{t.percent(share)}" if share > 0 else t.percent(share)


def actions(study: InvestmentStudy, t: Language) -> list[tuple[str, float | None]]:
    """Each row of the plan as a sentence, with its price."""
    return [(_action(t, row), row["cost"]) for row in study.tables["plan"].to_dicts()]


def _action(t: Language, row: Mapping[str, Any]) -> str:
    if row["action"] == "add":
        device = row["type"] or t("a switch")
        return t(
            "Add {type} on section {section}, at node {node}", type=device, section=row["section"], node=row["node"]
        )
    if row["action"] == "move":
        return t(
            "Move {id} from section {from_section} to section {section}, at node {node}",
            id=row["id"],
            from_section=row["from_section"],
            section=row["section"],
            node=row["node"],
        )
    if row["action"] == "remote_control":
        return t("Fit remote control to {id}, on section {section}", id=row["id"], section=row["section"])
    if row["action"] == "move_open_point":
        return t("Keep {id} closed, and {opens} open instead", id=row["id"], opens=row["opens"])
    if row["to"] is None:
        sentence = t("Build a tie from {start} to an outside supply", start=row["from"])
    else:
        sentence = t("Build a tie from {start} to {end}", start=row["from"], end=row["to"])
    return sentence if row["length_km"] is None else f"{sentence} ({t.number(row['length_km'])} km)"


def unmet_requests(study: InvestmentStudy, t: Language) -> Iterator[str]:
    """The parts of the request that could not be met."""
    request, after = study.request, study.tables["system"].row(1, named=True)
    if "count" in study.unmet:
        yield t(
            "The request cannot be met: {asked} were asked for, and only {most} fit. This is the nearest plan.",
            asked=request.count,
            most=study.size,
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


def proof_statements(report: PlanReport, t: Language) -> Iterator[str]:
    """How sure it is that no plan is better, and what the simulated figures rest on."""
    study = report.study
    proof, request, after = study.proof, study.request, study.tables["system"].row(1, named=True)
    quantity = heading(study, t, study.quantity)
    if proof.options and request.count != 0 and "comply" not in study.unmet:
        bound = figure_text(t, study.quantity, proof.bound)
        yield t(
            _STATUSES[proof.status],
            quantity=quantity,
            bound=bound,
            gap=t.percent(proof.gap, 2),
            n=proof.plans_tried,
        )
    if proof.reasons:
        yield t(
            "The bound takes these at their most favourable, so the plan may be nearer the optimum than "
            "that: {reasons}.",
            reasons="; ".join(t(_RELAXATION_GAPS[reason]) for reason in proof.reasons),
        )
    if proof.open_points:
        yield t(_OPEN_POINTS[proof.open_points])
    if study.fresh_seed is None:
        return
    yield t(
        "Under {laws}, before and after are evaluated on {years} fresh simulated years (seed {seed}).",
        laws="; ".join(t(title) for title in report.regulations.values()),
        years=study.fresh_years or request.years,
        seed=str(study.fresh_seed),
    )
    yield from (t(inputs) for inputs in report.regulation_inputs if inputs)
    if study.dropped_plans:
        yield t(
            "A cheaper plan complied on the years of the search but not on fresh ones, and was dropped.",
            "{n} cheaper plans complied on the years of the search but not on fresh ones, and were dropped.",
            n=study.dropped_plans,
        )
    if undecided := study.undecided:
        yield t(
            "The choice is within the noise of the simulation. A cheaper plan, {plan}, for {price}, complied in "
            "{share} of {years} years, which neither shows {asked} nor rules it out. Raise {option} to decide.",
            plan=undecided.plan or t("leaving the network as it is"),
            price=t.money(undecided.investment, study.currency),
            share=t.percent(undecided.compliance_probability),
            years=undecided.years,
            asked=t.percent(request.comply),
            option=Option("--years", "years"),
        )
    yield from caveats(t, study.needs, after.get("compensation_stderr"), study.currency)
    if request.comply and "comply" not in study.unmet:
        yield t(
            "With 95% confidence, the probability of a year without violations is at least {sure}; "
            "{asked} was asked for.",
            sure=t.percent(after["compliance_at_least"]),
            asked=t.percent(request.comply),
        )


def caveats(t: Language, needs: Sequence[Message], stderr: float | None, currency: str) -> Iterator[str]:
    """What the regulations lacked, and what their compensation rests on."""
    if needs:
        yield t(
            "Some rules were not evaluated, and no year is counted as complying with those. They need: {needs}.",
            needs="; ".join(t(need) for need in needs),
        )
    if stderr is not None:
        yield t("The standard error of the compensation after is {stderr}.", stderr=t.money(stderr, currency))
        if not currency:
            yield t(
                "The prices state no currency. Unless the scenario gives an exchange rate, they are taken "
                "to be in the regulation's."
            )


def appraisal_rows(study: InvestmentStudy, t: Language) -> list[tuple[str, str]]:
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
