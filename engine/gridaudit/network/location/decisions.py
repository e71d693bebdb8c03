"""A crew's search plan as a decision tree, and as an order of devices, which is easier to optimise.

Any order of a part's devices is a valid plan: the crew always goes to the first device that still lies among the zones
where the fault may be. Any valid plan is such an order.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from gridaudit.model.network_settings import SearchStep
from gridaudit.network.location.parts import SearchPart


@dataclass(frozen=True)
class DecisionTree:
    """For each stop of the crew: the stop before it, and where the crew goes next.

    `below` is followed if the fault is downstream of the device, and `above` if it is not. Each holds a stop, or
    `~zone` once the faulted zone is known. `last` gives, for each zone, the stop that identifies it. Stop 0 is the
    base.
    """

    previous: list[int]
    below: list[int]
    above: list[int]
    last: list[int]


def decision_tree(parent: Sequence[int], order: Sequence[int]) -> DecisionTree:
    """The tree of an order. It is built from its leaves: closing the devices in reverse joins the zones again."""
    size = len(parent)
    tree = DecisionTree([0] * size, [0] * size, [0] * size, [0] * size)
    joined, outcome = list(range(size)), [~zone for zone in range(size)]
    for stop in reversed(order):
        top = parent[stop]
        while joined[top] != top:
            joined[top] = joined[joined[top]]
            top = joined[top]
        tree.below[stop], tree.above[stop] = outcome[stop], outcome[top]
        for following in (outcome[stop], outcome[top]):
            if following < 0:
                tree.last[~following] = stop
            else:
                tree.previous[following] = stop
        joined[stop], outcome[top] = top, stop
    return tree


def order_of(part: SearchPart, steps: Sequence[SearchStep]) -> list[int]:
    """The order that the steps stand for. Devices that they lack come last, so a plan outlives a change of devices."""
    following = {step.open: (step.above, step.below) for step in steps}
    named: list[str | None] = []
    waiting: list[str | None] = [step.open for step in steps[:1]]
    while waiting:
        named.append(name := waiting.pop())
        waiting += following.pop(name or "", ())
    return completed(part, (part.numbers[name] for name in named if name in part.numbers))


def completed(part: SearchPart, order: Iterable[int]) -> list[int]:
    """The order, followed by the devices that it lacks, from the source."""
    return list(dict.fromkeys([*order, *part.from_source]))


def branches(part: SearchPart, order: Sequence[int]) -> dict[int, tuple[int | None, int | None]]:
    """What follows each stop if the fault is downstream of it and if it is not; None where that cannot be.

    Only the stops that some fault leads to are listed, each followed by all of its first branch.
    """
    tree = decision_tree(part.parent, order)
    possible = {~zone for zone, suspect in enumerate(part.suspect) if suspect}
    for stop in reversed(order):
        if tree.below[stop] in possible or tree.above[stop] in possible:
            possible.add(stop)
    found: dict[int, tuple[int | None, int | None]] = {}
    waiting = list(order[:1])
    while waiting:
        stop = waiting.pop()
        below, above = (answer if answer in possible else None for answer in (tree.below[stop], tree.above[stop]))
        found[stop] = below, above
        waiting += [answer for answer in (above, below) if answer is not None and answer > 0]
    return found


def steps_of(part: SearchPart, order: Sequence[int]) -> tuple[SearchStep, ...]:
    """The order as a scenario writes it."""

    def name(answer: int | None) -> str | None:
        return part.device[answer] if answer is not None and answer > 0 else None

    return tuple(
        SearchStep(open=part.device[stop], below=name(below), above=name(above))
        for stop, (below, above) in branches(part, order).items()
    )
