"""The search plan with the least SAIDI, part by part."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from gridaudit.ledger.arrays import Floats, sum_by_group
from gridaudit.model.errors import InputError
from gridaudit.model.messages import msg
from gridaudit.model.network_settings import CrewSettings, SearchStep
from gridaudit.model.progress import Progress
from gridaudit.network.indices import point_weights
from gridaudit.network.location.decisions import order_of, steps_of
from gridaudit.network.location.parts import SearchParts, search_parts
from gridaudit.network.network import Network
from gridaudit.network.restoration.outage_ranges import Restoration
from gridaudit.planning.crews.exact import MOST_STATES, best_order, count_states
from gridaudit.planning.crews.fault_search import FaultSearch, ThresholdOutages, fault_searches
from gridaudit.planning.crews.heuristic import heuristic_order
from gridaudit.planning.crews.thresholds import enumerated_order
from gridaudit.read.scenario import Scenario

# A larger part keeps the plan that it has: the table of driving times grows with the square of its devices.
MOST_DEVICES = 2_000
_NOISE = 1e-12

Method = Literal["exact", "heuristic", "kept"]


@dataclass(frozen=True, eq=False)
class CrewPlan:
    """For each part, the order of its devices and how it was found. `steps` has the parts where there is a choice."""

    parts: SearchParts
    orders: list[list[int]]
    methods: list[Method]
    steps: Mapping[str, tuple[SearchStep, ...]]


def searching_crews(scenario: Scenario) -> CrewSettings:
    """The scenario's crews. Raises InputError unless they search by opening devices."""
    crews = scenario.settings.crews
    if crews is None:
        remedy = msg(
            "Add a line like this: {example}", example="crews: {speed_kmh: 40, alert_h: 0.2, operation_h: 0.1}"
        )
        raise InputError(scenario.problem([], msg("the scenario has no `crews` block"), remedy, code="no_crews"))
    if crews.staged:
        message = msg("these crews follow the staged model, which has no plan")
        remedy = msg("To plan which devices they open, write `model: search` and give `operation_h`.")
        raise InputError(scenario.problem(["crews"], message, remedy, code="staged_crews_have_no_plan"))
    return crews


def customer_shares(scenario: Scenario, network: Network) -> Floats:
    """Each point's share of all customers. Raises InputError if SAIDI cannot be computed."""
    if (shares := point_weights(network, "saidi")) is None:
        lacking = network.points.filter(network.points["customers"].is_null())["id"]
        if len(lacking):
            message = msg("some points have no `customers`, such as {point}", point=lacking[0])
        else:
            message = msg("there are no customers")
        remedy = msg("The plan minimises SAIDI, so give each point its `customers`; 0 if it has none.")
        raise InputError(scenario.problem(["points"], message, remedy, code="crew_plan_needs_customers"))
    return shares


def best_plan(
    network: Network, crews: CrewSettings, restoration: Restoration, shares: Floats, progress: Progress
) -> CrewPlan:
    """The best plan found for each part. A part keeps its present plan unless another has a lower SAIDI."""
    parts = search_parts(network, crews)
    orders = [order_of(parts[number], crews.plan.get(name, ())) for number, name in enumerate(parts.names)]
    devices = np.diff(parts.first) - 1
    methods: list[Method] = ["kept" if count > MOST_DEVICES else "exact" for count in devices]
    numbers = np.flatnonzero((devices > 1) & (devices <= MOST_DEVICES))
    done, total = 0, int(devices[numbers].sum())

    def advance(placed: int) -> None:
        progress(msg("Planning the search"), done + placed, total)

    searches = fault_searches(network, crews, restoration, parts, shares, numbers)
    for number, (search, outages) in zip(numbers, searches, strict=True):
        orders[number], methods[number] = _improved(network, search, outages, orders[number], advance)
        done += len(search) - 1
        advance(0)
    steps = {
        name: steps_of(parts[number], orders[number])
        for number, name in enumerate(parts.names)
        if 1 < devices[number] <= MOST_DEVICES or name in crews.plan
    }
    return CrewPlan(parts, orders, methods, steps)


def _improved(
    network: Network, search: FaultSearch, outages: ThresholdOutages, present: list[int], advance: Callable[[int], None]
) -> tuple[list[int], Method]:
    """The better of the present order and a new one, and the method that found the new one."""

    def saidi(order: list[int]) -> float:
        hours = search.hours(order)
        return float(search.weight @ hours + outages.saidi(network, hours[outages.zone]).sum())

    def better(order: list[int], other: list[int]) -> list[int]:
        return other if saidi(other) < saidi(order) * (1 - _NOISE) else order

    def solve_linearised(waiting: Floats) -> list[int]:
        linearised = replace(search, weight=search.weight + sum_by_group(outages.zone, waiting, len(search)))
        return best_order(linearised) if is_small else heuristic_order(linearised, advance)

    is_small = count_states(search) <= MOST_STATES
    if not len(outages.zone):
        return better(present, solve_linearised(outages.weight)), "exact" if is_small else "heuristic"
    if order := enumerated_order(network, search, outages):
        return better(present, order), "exact"
    # Solve first as if every threshold outage lasted until the crew ends it, then count only those that do.
    order = better(present, solve_linearised(outages.weight))
    waiting = search.hours(order)[outages.zone] + outages.rest_h < outages.remote_h
    return better(order, solve_linearised(outages.weight * waiting)), "heuristic"
