"""The search plan that a scenario gives: whether a crew could follow it, and how it is written."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.model.messages import Message, Option, joined, msg
from gridaudit.model.network_settings import CrewSettings, SearchStep
from gridaudit.network.location.decisions import order_of, steps_of
from gridaudit.network.location.parts import SearchPart, SearchParts, search_parts
from gridaudit.network.network import Network
from gridaudit.read.scenario import Scenario

WrittenPlan = dict[str, list[dict[str, str]]]
_ANSWERS = ("below", "above")
_NEW_PLAN = msg(
    "{command} writes a new plan once this one is removed.",
    command=Option("`gridaudit plan crews`", "`gridaudit.plan_crews`"),
)
_FAULT_SIDES = {
    "below": msg("with the fault downstream of {device}"),
    "above": msg("with the fault not downstream of {device}"),
}
_MOST_PROBLEMS = 20


@dataclass(frozen=True)
class _PlanError:
    """A mistake in one part's steps. `keys` lead to it from the part's name."""

    keys: tuple[str | int, ...]
    code: str
    message: Message
    remedy: Message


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
            message = msg("crews.plan: there is no part {part}", part=name)
            naming = msg("A part goes by the protection or remote device at its head.")
            remedy = joined([naming, did_you_mean(name, parts.numbers)])
            problems.append(scenario.problem(["crews", "plan", name], message, remedy, code="crew_plan_unknown_part"))
            continue
        part = parts[parts.numbers[name]]
        errors = list(_unusable_devices(network, part, steps)) or list(_tree_errors(part, steps))
        for error in errors or _branch_errors(network, parts, part, steps):
            keys = ["crews", "plan", name, *error.keys]
            problems.append(scenario.problem(keys, error.message, error.remedy, code=error.code))
    if problems:
        raise InputError(*problems[:_MOST_PROBLEMS])


def _unusable_devices(network: Network, part: SearchPart, steps: Sequence[SearchStep]) -> Iterator[_PlanError]:
    mentions = {
        name: (number, key)
        for number, step in enumerate(steps)
        for key, name in step.model_dump(exclude_none=True).items()
        if name not in part.numbers
    }
    remove = msg("Remove its step.")
    for name, keys in list(mentions.items())[:_MOST_PROBLEMS]:
        device = network.devices.filter(pl.col("id") == name)
        if device.is_empty():
            message = msg(
                "the plan for {part} names {device}, which is no device of the network", device=name, part=part.name
            )
            yield _PlanError(keys, "crew_plan_unknown_device", message, did_you_mean(name, part.numbers))
        elif device["kind"][0] == "indicator":
            message = msg(
                "the plan for {part} names {device}, an indicator, which cannot be opened", device=name, part=part.name
            )
            yield _PlanError(keys, "crew_plan_indicator", message, remove)
        elif device["remote"][0]:
            message = msg(
                "the plan for {part} names {device}, which is remote and needs no visit", device=name, part=part.name
            )
            yield _PlanError(keys, "crew_plan_remote_device", message, joined([remove, _NEW_PLAN]))
        else:
            message = msg("the plan for {part} names {device}, which lies in another part", device=name, part=part.name)
            yield _PlanError(keys, "crew_plan_other_part", message, joined([remove, _NEW_PLAN]))


def _tree_errors(part: SearchPart, steps: Sequence[SearchStep]) -> Iterator[_PlanError]:
    numbers: dict[str, int] = {}
    for number, step in enumerate(steps):
        if numbers.setdefault(step.open, number) != number:
            message = msg("the plan for {part} has two steps that open {device}", device=step.open, part=part.name)
            yield _PlanError((number,), "crew_plan_repeated_step", message, msg("Keep one of them."))
            return
    waiting, reached = [0] if steps else [], {step.open for step in steps[:1]}
    while waiting:
        step = steps[number := waiting.pop()]
        for answer in _ANSWERS:
            if (name := getattr(step, answer)) in reached:
                message = msg("the plan for {part} leads to {device} twice", device=name, part=part.name)
                remedy = msg("One branch alone may lead to a device.")
                yield _PlanError((number, answer), "crew_plan_device_reached_twice", message, remedy)
            elif name is not None:
                reached.add(name)
                if name in numbers:
                    waiting.append(numbers[name])
    if stray := [name for name in numbers if name not in reached]:
        remedy = msg("The crew begins with the first step. Name this device in the `below` or `above` of another.")
        message = msg(
            "the plan for {part} never leads to the step that opens {device}", device=stray[0], part=part.name
        )
        yield _PlanError((numbers[stray[0]],), "crew_plan_unreached_step", message, remedy)


def _branch_errors(
    network: Network, parts: SearchParts, part: SearchPart, steps: Sequence[SearchStep]
) -> list[_PlanError]:
    """Follow each branch with the zones where the fault may still be, as far as the first mistake."""
    everywhere = list(range(len(part.parent)))
    if not steps:
        return _incomplete_isolation(network, parts, part, everywhere, (), None)
    given = {step.open: (number, step) for number, step in enumerate(steps)}
    waiting = [(steps[0].open, 0, everywhere)]
    while waiting:
        name, number, zones = waiting.pop()
        number, step = given.get(name, (number, SearchStep(open=name)))
        for answer, side in zip(_ANSWERS, _sides(part, zones, part.numbers[name]), strict=True):
            where = _FAULT_SIDES[answer].given(device=name)
            if (following := getattr(step, answer)) is None:
                if errors := _incomplete_isolation(network, parts, part, side, (number,), where):
                    return errors
            elif part.numbers[following] not in side[1:]:
                message = msg(
                    "the plan for {part} goes to {device} {where}, but by then the fault is known not to be there",
                    device=following,
                    where=where,
                    part=part.name,
                )
                remedy = msg("Check that `below` and `above` are the right way round.")
                return [_PlanError((number, answer), "crew_plan_wrong_branch", message, remedy)]
            else:
                waiting.append((following, number, side))
    return []


def _sides(part: SearchPart, zones: list[int], stop: int) -> tuple[list[int], list[int]]:
    """Of these zones, those downstream of the device, which follow one another, and the others."""
    start = zones.index(stop)
    end = next((i for i in range(start + 1, len(zones)) if part.parent[zones[i]] < stop), len(zones))
    return zones[start:end], zones[:start] + zones[end:]


def _incomplete_isolation(
    network: Network,
    parts: SearchParts,
    part: SearchPart,
    zones: list[int],
    keys: tuple[int, ...],
    where: Message | None,
) -> list[_PlanError]:
    """The error, if any, in ending the search with these zones left. `where` is None for a plan with no steps."""
    suspects = [zone for zone in zones if part.suspect[zone]]
    if not suspects or len(zones) == 1:
        return []

    def section(zone: int) -> str:
        return str(network.topology.by_section("id")["id"][int(np.argmax(parts.of_section == part.stops.start + zone))])

    if len(suspects) > 1:
        sections = {"one": section(suspects[0]), "other": section(suspects[1])}
        if where is None:
            message = msg("the plan for {part} has no steps, so it cannot tell a fault in {one} from one in {other}")
        else:
            message = msg("the plan for {part} ends {where}, where it cannot tell a fault in {one} from one in {other}")
        remedy = joined([msg("Go on to {device}.", device=part.device[suspects[1]]), _NEW_PLAN])
        return [
            _PlanError(
                keys, "crew_plan_fault_not_located", message.given(part=part.name, where=where, **sections), remedy
            )
        ]
    device = part.device[next(stop for stop in zones[1:] if suspects[0] in (stop, part.parent[stop]))]
    if where is None:
        message = msg(
            "the plan for {part} has no steps, so it leaves {device} unvisited, which bounds the zone of {section}"
        )
    else:
        message = msg(
            "the plan for {part} ends {where}, where it leaves {device} unvisited, which bounds the zone of {section}"
        )
    message = message.given(part=part.name, where=where, device=device, section=section(suspects[0]))
    remedy = msg("Go on to {device}: the crew opens every manual device around the fault.", device=device)
    return [_PlanError(keys, "crew_plan_zone_not_isolated", message, remedy)]
