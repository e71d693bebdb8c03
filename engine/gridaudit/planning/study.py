"""One investment study: the chosen plan, its effect, its alternatives, and how sure it is that none is better."""

import time
from dataclasses import dataclass, replace

import polars as pl

from gridaudit.model.messages import Message, msg
from gridaudit.model.planning_settings import Economics
from gridaudit.model.progress import Progress
from gridaudit.model.table import Note
from gridaudit.network.compile import compile_network
from gridaudit.network.location.plan import completed_plan
from gridaudit.network.network import Network
from gridaudit.planning.alternatives import cost_curve, rank_ties, runners_up
from gridaudit.planning.choices import Plan, PlanChoices
from gridaudit.planning.economics import Appraisal, currency_of
from gridaudit.planning.objective import network_figures
from gridaudit.planning.open_points import move_open_points
from gridaudit.planning.plan_metrics import with_metrics
from gridaudit.planning.problem import INVESTMENT, PlanningProblem, formulate
from gridaudit.planning.request import PlanRequest
from gridaudit.planning.search import PlanSolution
from gridaudit.planning.simulated_objective import RegulatoryCost, SimulatedObjective, YearlyCosts
from gridaudit.read.scenario import Scenario

_MOST_CONFIRMATIONS = 4


@dataclass(frozen=True)
class OptimalityProof:
    """How sure it is that no plan is better. The fields are the keys of `proof` in summary.json.

    `status` is `optimal` if that is proven, and `bounded` if it is only proven that no plan is below `bound`; `reasons`
    then lists the gaps of the relaxation. Where simulated years decide, it is `best_simulated` if no plan is better on
    those years, and otherwise `best_tried`.

    `open_points` is `moved`, `kept` or `unfinished` if moving them was asked for. The other fields describe the plan
    before those moves.
    """

    status: str
    value: float
    bound: float | None
    gap: float | None
    options: int
    plans_tried: int
    reasons: tuple[str, ...]
    open_points: str | None


@dataclass(frozen=True)
class UndecidedPlan:
    """A cheaper plan that may comply: the years drawn show neither that it does nor that it does not."""

    plan: str
    investment: float
    compliance_probability: float
    years: int


@dataclass(frozen=True, eq=False)
class InvestmentStudy:
    """The outcome of `plan devices` or `plan ties`, as `subject` says."""

    subject: str
    request: PlanRequest
    quantity: str
    economics: Economics | None
    currency: str
    before: Network
    after: Network
    tables: dict[str, pl.DataFrame]
    appraisal: Appraisal | None
    proof: OptimalityProof
    unmet: tuple[str, ...]
    """Which of `count`, `budget` and `comply` could not be met. The plan is then the nearest one."""
    fresh_seed: int | None
    """The seed of the simulated years in the table `system`, if a regulation was named."""
    fresh_years: int | None
    """How many of those the row `after` rests on."""
    undecided: UndecidedPlan | None
    needs: tuple[Message, ...]
    """The data that the regulations lacked for some of their rules."""

    @property
    def notes(self) -> list[Note]:
        """The notes on the input. That on unlimited ties covers the ties of the plan too."""
        own = [note for note in self.before.notes if note.kind != "unlimited_ties"]
        return own + [note for note in self.after.notes if note.kind == "unlimited_ties"]

    @property
    def size(self) -> int:
        """The number of options in the plan. Moved open points are not among them."""
        return self.tables["plan"].filter(pl.col("action") != "move_open_point").height

    @property
    def dropped_plans(self) -> int:
        """How many cheaper plans complied on the years of the search, but not on fresh ones."""
        return 0 if self.fresh_seed is None else self.fresh_seed - self.request.seed - 1

    @property
    def least_cost_point(self) -> tuple[int, float]:
        """The size and the annual cost at the minimum of the cost curve."""
        curve = self.tables["curve"].sort("annual_cost", maintain_order=True)
        return curve["count"][0], curve["annual_cost"][0]


def study_investments(
    scenario: Scenario,
    network: Network,
    choices: PlanChoices,
    request: PlanRequest,
    regulatory_cost: RegulatoryCost | None,
    progress: Progress,
) -> tuple[InvestmentStudy, Scenario]:
    """The study, and the scenario with its plan carried out."""
    began, currency = time.monotonic(), currency_of(scenario)

    def deadline(share_of_time: float) -> float:
        return began + share_of_time * request.time_limit_s

    problem = formulate(scenario, network, choices, request, regulatory_cost, progress)
    metrics, simulation = problem.metrics, problem.simulation
    has_options = len(choices) > 0

    # Each of these steps tries plans, and the best that any of them has tried is the one chosen.
    candidates = rank_ties(problem, deadline(0.4)) if choices.of_ties and has_options else None
    solution = problem.solve(deadline(0.7 if request.move_open_points else 0.85))
    curve = cost_curve(problem, solution, deadline(0.8 if request.move_open_points else 1)) if has_options else None
    plan, attempt = problem.search.ranked(problem.constraints)[0], 1
    fresh: dict[Plan, YearlyCosts] = {}
    if simulation and request.comply:
        fresh = _confirm_on_fresh_years(problem, simulation)
        if fresh:
            plan, attempt = list(fresh)[-1], len(fresh)
    alternatives = {
        "curve": curve,
        "runners-up": runners_up(problem, plan) if has_options else None,
        "candidates": candidates,
    }

    changed, actions, open_points = _changed_scenario(choices, plan), choices.options[list(plan)], None
    if request.move_open_points:
        moved = move_open_points(changed, actions, problem.network_value, deadline(1), progress)
        changed, actions, open_points = moved.scenario, pl.concat([actions, moved.rows], how="diagonal"), moved.status
    after = compile_network(changed)

    years = []
    if simulation:
        progress(msg("Simulating the years before and after the plan"), 0, None)
        years = [simulation.fresh(each, attempt) for each in (network, after)]
    before_row = metrics.row((), years[0].row() if years else {})
    after_row = metrics.row(plan, years[1].row() if years else {}, network_figures(after, backup=choices.of_ties))
    tables = {
        "plan": actions,
        "system": with_metrics(pl.DataFrame({"id": ["before", "after"]}), [before_row, after_row]),
    }
    tables |= {name: table for name, table in alternatives.items() if table is not None}

    unmet = []
    if request.count is not None and request.count != problem.constraints.count:
        unmet.append("count")
    if request.budget != problem.constraints.budget:
        unmet.append("budget")
    if simulation and request.comply and not simulation.complies(years[1]):
        unmet.append("comply")
    study = InvestmentStudy(
        subject="ties" if choices.of_ties else "devices",
        request=request,
        quantity=problem.quantity,
        economics=scenario.settings.economics,
        currency=currency,
        before=network,
        after=after,
        tables=tables,
        appraisal=metrics.appraisal(plan, before_row, after_row),
        proof=_proof(problem, solution, plan, open_points),
        unmet=tuple(unmet),
        fresh_seed=request.seed + attempt if simulation else None,
        fresh_years=years[1].count if years else None,
        undecided=_cheapest_undecided(problem, simulation, plan, fresh) if simulation and request.comply else None,
        needs=tuple(dict.fromkeys(need for each in years for need in each.needs)),
    )
    return study, changed


def _confirm_on_fresh_years(problem: PlanningProblem, simulation: SimulatedObjective) -> dict[Plan, YearlyCosts]:
    """The fresh years of the plans that complied in the search, cheapest first, up to the first that complies again."""
    shortlist: list[Plan] = []
    most_complied = -1
    for plan in problem.search.ranked(problem.constraints):
        years = simulation.common(plan)
        # A dearer plan deserves an attempt only if it complied in more years than the one before, or in all.
        if simulation.complies(years) and (years.complied.all() or years.complied.sum() > most_complied):
            shortlist.append(plan)
            most_complied = int(years.complied.sum())
    fresh = {}
    for attempt, plan in enumerate(shortlist[:_MOST_CONFIRMATIONS], 1):
        fresh[plan] = simulation.fresh(problem.search.choices.network(plan), attempt)
        if simulation.complies(fresh[plan]):
            break
    return fresh


def _cheapest_undecided(
    problem: PlanningProblem, simulation: SimulatedObjective, chosen: Plan, fresh: dict[Plan, YearlyCosts]
) -> UndecidedPlan | None:
    choices = problem.search.choices
    for plan in sorted(problem.search.ranked(problem.constraints), key=choices.investment):
        if choices.investment(plan) >= choices.investment(chosen):
            break
        years = fresh.get(plan) or simulation.common(plan)
        if simulation.is_undecided(years):
            share = float(years.complied.mean())
            return UndecidedPlan(problem.metrics.describe(plan), choices.investment(plan), share, len(years.complied))
    return None


def _changed_scenario(choices: PlanChoices, plan: Plan) -> Scenario:
    """The scenario with the plan carried out. A crew's search plan is extended to the new devices."""
    scenario, crews = choices.scenario(plan), choices.fixed.settings.crews
    if not (crews and crews.plan):
        return scenario
    crews_block = scenario.document.data["crews"] | {"plan": completed_plan(choices.network(plan))}
    document = replace(scenario.document, data=scenario.document.data | {"crews": crews_block})
    return replace(scenario, document=document, settings=document.validate(type(scenario.settings)))


def _proof(problem: PlanningProblem, solution: PlanSolution, plan: Plan, open_points: str | None) -> OptimalityProof:
    search, value = problem.search, problem.search.values[plan]
    chosen = PlanSolution(plan, value, min(solution.bound, value))
    if problem.is_simulated:
        status = "best_simulated" if chosen.proven else "best_tried"
        bound = gap = None
    else:
        status = "optimal" if chosen.proven else "bounded"
        bound = value if chosen.proven else chosen.bound
        gap = (value - bound) / (value or 1)
    return OptimalityProof(
        status=status,
        value=search.choices.investment(plan) if problem.quantity == INVESTMENT else value,
        bound=bound,
        gap=gap,
        options=len(search.choices),
        plans_tried=len(search.values),
        reasons=problem.relaxation_gaps if status == "bounded" else (),
        open_points=open_points,
    )
