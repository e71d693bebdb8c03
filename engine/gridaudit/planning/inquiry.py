"""A request made into a search: what is minimised, within which limits, and by what each plan is measured."""

import time
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.progress import Progress
from gridaudit.network.indices import point_weights
from gridaudit.network.network import Network
from gridaudit.planning.accounts import Accounts, Row
from gridaudit.planning.choices import Choices, Limits, Plan, nearest_limits
from gridaudit.planning.floor.cover import bare_cover
from gridaudit.planning.floor.looseness import looseness
from gridaudit.planning.floor.relaxation import relax
from gridaudit.planning.guesses import additions, first_guess, joined
from gridaudit.planning.objective import ANNUAL_COST, Objective, network_figures, read_objective, require_prices
from gridaudit.planning.request import Request
from gridaudit.planning.search import Found, Search
from gridaudit.planning.simulated_objective import RegulatoryCost, SimulatedObjective, require_enough_years
from gridaudit.read.scenario import Scenario

MOST_SIMULATED = 300
_MOST_CHEAPER = 30
_LADDER = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32)


@dataclass(frozen=True, eq=False)
class Inquiry:
    """Where `simulated`, the value of a plan comes from simulated years, and `leads` are plans to try first."""

    quantity: str
    limits: Limits
    accounts: Accounts
    search: Search
    simulation: SimulatedObjective | None
    simulated: bool
    leads: tuple[Plan, ...]
    looseness: tuple[str, ...]

    def best(self, deadline: float) -> Found:
        search, limits = self.search, self.limits
        if not len(search.choices):
            return Found((), search.value(()), search.value(()))
        for plan in self.leads:
            if time.monotonic() < deadline:
                search.value(plan)
        found = search.best(limits, deadline, MOST_SIMULATED if self.simulated else np.inf)
        if not self.simulated and self.quantity != ANNUAL_COST:
            self._economise(found, deadline)
        return found

    def _economise(self, found: Found, deadline: float) -> None:
        """An index puts no price on anything, so look for an equally good plan with fewer or cheaper options."""
        search, limits, plan, most = self.search, self.limits, found.plan, found.value * (1 + 1e-10)
        choices, cover = search.choices, search.cover
        for option in found.plan:
            stem = tuple(each for each in plan if each != option)
            cheaper = (additions(choices, cover, limits, stem) <= most) & (choices.price < choices.price[option])
            others = sorted(np.flatnonzero(cheaper), key=choices.price.__getitem__)[:_MOST_CHEAPER]
            for other in [stem] * (limits.count is None) + [joined(stem, int(each)) for each in others]:
                if time.monotonic() > deadline:
                    return
                if cover.floor(other) <= most and search.value(other) <= most:
                    plan = other
                    break

    def row(self, plan: Plan) -> Row:
        """Simulated figures, where they decide, are those of the common years."""
        if self.simulation and self.simulated:
            return self.accounts.row(plan, self.simulation.common(plan).row())
        return self.accounts.row(plan)

    def score(self, network: Network) -> float:
        return self.accounts.objective.of(network_figures(network, backup=True))


def open_inquiry(
    scenario: Scenario,
    network: Network,
    choices: Choices,
    request: Request,
    regulatory_cost: RegulatoryCost | None,
    progress: Progress,
) -> Inquiry:
    """Raises InputError if the scenario lacks what the request needs."""
    _refuse_contradictions(request, regulatory_cost)
    if request.comply:
        require_enough_years(request)
        require_prices(scenario, choices, "--comply")
        objective = Objective("investment", {}, choices.price)
    else:
        objective = read_objective(
            scenario, choices, request.minimise, network_figures(network, backup=choices.of_ties)
        )
    if request.budget is not None:
        require_prices(scenario, choices, "a budget")
    limits = Limits(request.count, request.budget)
    if choices.of_ties and limits == Limits() and objective.name not in (ANNUAL_COST, "investment"):
        limits = Limits(1)
    limits = nearest_limits(choices, limits)

    progress("Preparing the search", 0, None)
    cover = relax(network, choices, objective) if len(choices) else bare_cover(objective.charge)
    loose = ("size",) if cover is None else tuple(looseness(network, choices, objective))
    simulation = SimulatedObjective(choices, regulatory_cost, request) if regulatory_cost else None
    compensated = simulation is not None and simulation.common(()).owed is not None
    accounts = Accounts(choices, objective, scenario.settings.economics, compensated)
    search = Search(choices, cover or bare_cover(objective.charge), accounts.value, progress)
    if simulation is None or not (request.comply or (compensated and objective.name == ANNUAL_COST)):
        return Inquiry(objective.name, limits, accounts, search, simulation, False, (), loose)
    search = replace(
        search, measure=simulation.price_of_complying if request.comply else partial(_owing, accounts, simulation)
    )
    return Inquiry(objective.name, limits, accounts, search, simulation, True, _leads(network, choices, limits), loose)


def _refuse_contradictions(request: Request, regulatory_cost: RegulatoryCost | None) -> None:
    if request.comply and regulatory_cost is None:
        raise InputError(Problem("", "--comply needs a regulation", "Name one with -r, or in the scenario."))
    if request.comply and request.minimise != ANNUAL_COST:
        raise InputError(Problem("", "--comply looks for the least investment", "Leave out --minimise."))
    if request.move_open_points and regulatory_cost and request.minimise == ANNUAL_COST:
        remedy = "Move them with --minimise saidi or another index, then plan on the changed scenario."
        raise InputError(Problem("", "open points are not moved by what a regulation charges", remedy))


def _owing(accounts: Accounts, simulation: SimulatedObjective, plan: Plan) -> float:
    years = simulation.common(plan)
    return accounts.value(plan) + float(years.known(years.owed, "compensation").mean())


def _leads(network: Network, choices: Choices, limits: Limits) -> tuple[Plan, ...]:
    """Laws limit hours and interruptions, so the plans of each size that cut those most are tried first."""
    counts = _LADDER if limits.count is None else (limits.count,)
    leads: dict[Plan, None] = {(): None} if limits.count is None else {}
    indices = ("saidi", "saifi") if point_weights(network, "saidi") is not None else ("ttit", "fmit")
    covers = [relax(network, choices, Objective(index, {index: 1.0}, choices.price * 1e-12)) for index in indices]
    for count in counts:
        for cover in filter(None, covers):
            if limits.allow(choices, plan := first_guess(choices, cover, Limits(count, limits.budget), np.inf)):
                leads[plan] = None
    return tuple(leads)
