"""The search plan that a scenario gives: whether a crew could follow it, and how it is written."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.model.network_settings import CrewSettings, SearchStep
from gridaudit.network.location.decisions import order_of, steps_of
from gridaudit.network.location.parts import SearchPart, SearchParts, search_parts
from gridaudit.network.network import Network
from gridaudit.read.scenario import Scenario

WrittenPlan = dict[str, list[dict[str, str]]]
_ANSWERS = ("below", "above")
_NEW_PLAN = "`gridaudit plan crews` writes a new plan once this one is removed."
_MOST_PROBLEMS = 20


@dataclass(frozen=True)
class _PlanError:
    keys: tuple[str | int, ...]
    message: str
    remedy: str


def plan_as_mapping(plan: Mapping[str, Sequence[SearchStep]]) -> WrittenPlan:
    """As it stands under `crews.plan`."""
    return {name: [step.model_dump(exclude_none=True) for step in steps] for name, steps in plan.items()}


def completed_plan(network: Network) -> WrittenPlan:
    """The plan that a variant with other devices follows in place of its scenario's, fit to be read back."""
    if not (crews := network.settings.crews) or not crews.plan:
        return {}
    parts = search_parts(network, crews)
    planned = {name: parts[parts.numbers[name]] for name in crews.plan if name in parts.numbers}
    return plan_as_mapping({name: steps_of(part, order_of(part, crews.plan[name])) for name, part in planned.items()})


def check_plan(scenario: Scenario, network: Network, crews: CrewSettings) -> None:
    """Raises InputError unless each part's steps form a tree that isolates every zone."""
    parts = search_parts(network, crews)
    problems: list[Problem] = []
    for name, steps in crews.plan.items():
        if name not in parts.numbers:
            remedy = f"A part goes by the protection or remote device at its head. {did_you_mean(name, parts.numbers)}"
            problems.append(scenario.problem(["crews", "plan", name], f"crews.plan: there is no part {name}", remedy))
        else:
            part = parts[parts.numbers[name]]
            errors = list(_unusable_devices(network, part, steps)) or list(_tree_errors(steps))
            problems += [
                scenario.problem(
                    ["crews", "plan", name, *each.keys], f"the plan for {name} {each.message}", each.remedy
                )
                for each in errors or _branch_errors(network, parts, part, steps)
            ]
    if problems:
        raise InputError(*problems[:_MOST_PROBLEMS])


def _unusable_devices(network: Network, part: SearchPart, steps: Sequence[SearchStep]) -> Iterator[_PlanError]:
    mentions = {
        name: (number, key)
        for number, step in enumerate(steps)
        for key, name in step.model_dump(exclude_none=True).items()
        if name not in part.numbers
    }
    for name, keys in list(mentions.items())[:_MOST_PROBLEMS]:
        device = network.devices.filter(pl.col("id") == name)
        if device.is_empty():
            yield _PlanError(keys, f"names {name}, which is no device of the network", did_you_mean(name, part.numbers))
        elif device["kind"][0] == "indicator":
            yield _PlanError(keys, f"names {name}, an indicator, which cannot be opened", "Remove its step.")
        elif device["remote"][0]:
            yield _PlanError(keys, f"names {name}, which is remote and needs no visit", f"Remove its step. {_NEW_PLAN}")
        else:
            yield _PlanError(keys, f"names {name}, which lies in another part", f"Remove its step. {_NEW_PLAN}")


def _tree_errors(steps: Sequence[SearchStep]) -> Iterator[_PlanError]:
    numbers: dict[str, int] = {}
    for number, step in enumerate(steps):
        if numbers.setdefault(step.open, number) != number:
            yield _PlanError((number,), f"has two steps that open {step.open}", "Keep one of them.")
            return
    waiting, reached = [0] if steps else [], {step.open for step in steps[:1]}
    while waiting:
        step = steps[number := waiting.pop()]
        for answer in _ANSWERS:
            if (name := getattr(step, answer)) in reached:
                yield _PlanError((number, answer), f"leads to {name} twice", "One branch alone may lead to a device.")
            elif name is not None:
                reached.add(name)
                waiting += [numbers[name]] if name in numbers else []
    if stray := [name for name in numbers if name not in reached]:
        remedy = "The crew begins with the first step. Name this device in the `below` or `above` of another."
        yield _PlanError((numbers[stray[0]],), f"never leads to the step that opens {stray[0]}", remedy)


def _branch_errors(
    network: Network, parts: SearchParts, part: SearchPart, steps: Sequence[SearchStep]
) -> list[_PlanError]:
    """Follow each branch with the zones where the fault may still be, as far as the first mistake."""
    everywhere = list(range(len(part.parent)))
    if not steps:
        return _incomplete_isolation(network, parts, part, everywhere, (), "has no steps, so it")
    given = {step.open: (number, step) for number, step in enumerate(steps)}
    waiting = [(steps[0].open, 0, everywhere)]
    while waiting:
        name, number, zones = waiting.pop()
        number, step = given.get(name, (number, SearchStep(open=name)))
        for answer, side in zip(_ANSWERS, _sides(part, zones, part.numbers[name]), strict=True):
            where = f"with the fault {'below' if answer == 'below' else 'not below'} {name}"
            if (following := getattr(step, answer)) is None:
                if errors := _incomplete_isolation(network, parts, part, side, (number,), f"ends {where}, where it"):
                    return errors
            elif part.numbers[following] not in side[1:]:
                message = f"goes to {following} {where}, but by then the fault is known not to be there"
                return [
                    _PlanError((number, answer), message, "Check that `below` and `above` are the right way round.")
                ]
            else:
                waiting.append((following, number, side))
    return []


def _sides(part: SearchPart, zones: list[int], stop: int) -> tuple[list[int], list[int]]:
    """Of these zones, those below the device and the others. In preorder the former follow one another."""
    start = zones.index(stop)
    end = next((i for i in range(start + 1, len(zones)) if part.parent[zones[i]] < stop), len(zones))
    return zones[start:end], zones[:start] + zones[end:]


def _incomplete_isolation(
    network: Network, parts: SearchParts, part: SearchPart, zones: list[int], keys: tuple[int, ...], opening: str
) -> list[_PlanError]:
    suspects = [zone for zone in zones if part.suspect[zone]]
    if not suspects or len(zones) == 1:
        return []

    def section(zone: int) -> str:
        return str(network.topology.by_section("id")["id"][int(np.argmax(parts.of_section == part.stops.start + zone))])

    if len(suspects) > 1:
        message = f"{opening} cannot tell a fault in {section(suspects[0])} from one in {section(suspects[1])}"
        return [_PlanError(keys, message, f"Go on to {part.device[suspects[1]]}. {_NEW_PLAN}")]
    device = part.device[next(stop for stop in zones[1:] if suspects[0] in (stop, part.parent[stop]))]
    message = f"{opening} leaves {device} unvisited, which bounds the zone of {section(suspects[0])}"
    return [_PlanError(keys, message, f"Go on to {device}: the crew opens every manual device around the fault.")]
