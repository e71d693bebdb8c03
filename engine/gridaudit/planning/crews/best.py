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
from gridaudit.planning.crews.exact import MOST_STATES, best_order, states
from gridaudit.planning.crews.fault_search import FaultSearch, ThresholdOutages, fault_searches
from gridaudit.planning.crews.heuristic import good_order
from gridaudit.planning.crews.thresholds import enumerated_order
from gridaudit.read.scenario import Scenario

# A larger part keeps the plan that it has: the table of drives grows with the square of its devices.
MOST_DEVICES = 2_000
_NOISE = 1e-12

Method = Literal["exact", "heuristic", "kept"]


@dataclass(frozen=True, eq=False)
class CrewPlan:
    """By part: the order of its devices, and how it was found. `steps` has the parts where there is a choice."""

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
    """No part fares worse than under the plan that it has, and one that cannot gain keeps that plan."""
    parts = search_parts(network, crews)
    orders = [order_of(parts[number], crews.plan.get(name, ())) for number, name in enumerate(parts.names)]
    devices = np.diff(parts.first) - 1
    methods: list[Method] = ["kept" if count > MOST_DEVICES else "exact" for count in devices]
    numbers = np.flatnonzero((devices > 1) & (devices <= MOST_DEVICES))
    done, total = 0, int(devices[numbers].sum())

    def advance(placed: int) -> None:
        progress(msg("Planning the search"), done + placed, total)

    tasks = fault_searches(network, crews, restoration, parts, shares, numbers)
    for number, (task, waits) in zip(numbers, tasks, strict=True):
        orders[number], methods[number] = _improved(network, task, waits, orders[number], advance)
        done += len(task) - 1
        advance(0)
    steps = {
        name: steps_of(parts[number], orders[number])
        for number, name in enumerate(parts.names)
        if 1 < devices[number] <= MOST_DEVICES or name in crews.plan
    }
    return CrewPlan(parts, orders, methods, steps)


def _improved(
    network: Network, task: FaultSearch, waits: ThresholdOutages, present: list[int], advance: Callable[[int], None]
) -> tuple[list[int], Method]:
    def saidi(order: list[int]) -> float:
        hours = task.hours(order)
        return float(task.weight @ hours + waits.saidi(network, hours[waits.zone]).sum())

    def better(order: list[int], other: list[int]) -> list[int]:
        return other if saidi(other) < saidi(order) * (1 - _NOISE) else order

    def solved(waiting: Floats) -> list[int]:
        weighed = replace(task, weight=task.weight + sum_by_group(waits.zone, waiting, len(task)))
        return best_order(weighed) if fits else good_order(weighed, advance)

    fits = states(task) <= MOST_STATES
    if not len(waits.zone):
        return better(present, solved(waits.weight)), "exact" if fits else "heuristic"
    if order := enumerated_order(network, task, waits):
        return better(present, order), "exact"
    # First as if all of them waited for the crew, then with only those who do under the best plan so far.
    order = better(present, solved(waits.weight))
    waiting = task.hours(order)[waits.zone] + waits.rest_h < waits.remote_h
    return better(order, solved(waits.weight * waiting)), "heuristic"
