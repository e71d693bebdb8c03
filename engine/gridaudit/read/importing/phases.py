"""Which phases have supply, and the single-phase units that make one section together."""

from collections import defaultdict
from dataclasses import replace

from gridaudit.read.importing.assumptions import ImportAssumption
from gridaudit.read.importing.model import Branch, Terminal

LivePhases = dict[str, set[int]]


def live_phases(sources: list[Terminal], branches: list[Branch]) -> LivePhases:
    """The phases of each bus that the sources reach through closed conductors. A bus with none is absent."""
    leaving = defaultdict(list)
    for number, branch in enumerate(branches):
        for bus in () if branch.is_open else branch.ends:
            leaving[bus].append((number, branch.starting_at(bus)))
    live: LivePhases = {}
    for source in sources:
        live.setdefault(source.bus, set()).update(filter(None, source.phases))
    fed_from: dict[int, str] = {}
    waiting = list(live)
    while waiting:
        bus = waiting.pop()
        for number, branch in leaving[bus]:
            reached = {far for near, far in branch.conductors if near in live[bus]}
            # A transformer feeds one way only, or it would bring the dead phases of its own primary to life.
            if not reached or (branch.has_windings and fed_from.setdefault(number, bus) != bus):
                continue
            if not reached <= live.setdefault(branch.ends[1], set()):
                live[branch.ends[1]] |= reached
                waiting.append(branch.ends[1])
    return live


def carried_phases(branch: Branch, live: LivePhases) -> frozenset[int]:
    """The phases of its first bus that the branch joins to a live phase of its second."""
    one, other = (live.get(bus, ()) for bus in branch.ends)
    return frozenset(near for near, far in branch.conductors if near in one and far in other)


def join_banks(branches: list[Branch], live: LivePhases, assumed: list[ImportAssumption]) -> list[Branch]:
    """Units between the same buses stay in parallel if they are on the same phases. Otherwise each is needed."""
    banks: dict[tuple[frozenset[str], bool], list[Branch]] = {}
    for branch in branches:
        banks.setdefault((frozenset(branch.ends), branch.is_open), []).append(branch)
    taken, found = {branch.id for branch in branches}, []
    for bank in banks.values():
        aligned = [branch.starting_at(bank[0].ends[0]) for branch in bank]
        if len({carried_phases(branch, live) for branch in aligned}) == 1:
            found += bank
            continue
        aligned.sort(key=lambda branch: branch.type != "regulator")
        name = aligned[0].bank if aligned[0].bank and aligned[0].bank not in taken else aligned[0].id
        taken.add(name)
        assumed += [ImportAssumption(branch.labels[0], "bank", "id", name) for branch in aligned]
        found.append(_joined(aligned, name))
    return found


def _joined(bank: list[Branch], name: str) -> Branch:
    def terminal(end: int) -> Terminal:
        phases = tuple(pair[end] for branch in bank for pair in branch.conductors)
        return replace(bank[0].terminals[end], phases=phases, kva=sum(branch.terminals[end].kva for branch in bank))

    stated = any(branch.failure_rate is not None for branch in bank)
    return replace(
        bank[0],
        id=name,
        labels=tuple(branch.labels[0] for branch in bank),
        terminals=(terminal(0), terminal(1)),
        length_km=max(branch.length_km for branch in bank),
        failure_rate=sum(branch.mean_rate for branch in bank) if stated else None,
        repair_h=max((branch.repair_h for branch in bank if branch.repair_h is not None), default=None),
    )
