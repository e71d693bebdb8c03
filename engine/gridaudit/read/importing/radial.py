"""Which branches carry supply, and which are open points."""

from dataclasses import dataclass, replace
from functools import cached_property

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import msg
from gridaudit.read.importing.assumptions import ImportAssumption
from gridaudit.read.importing.model import Branch, CircuitModel
from gridaudit.read.importing.phases import LivePhases, carried_phases, join_banks, live_phases


@dataclass(frozen=True)
class ImportedTie:
    """An open point between two nodes. `to` is None for an outside supply. `branch` is what closes it."""

    branch: Branch
    start: str
    to: str | None


@dataclass(frozen=True)
class RadialNetwork:
    """The ends of each section are in the direction of supply. `live` has all the buses that a source feeds.

    `inseparable` are the ids of sections that bring different phases to one bus by different routes. Its load needs
    them all, so no device may part them.
    """

    sources: list[str]
    sections: list[Branch]
    ties: list[ImportedTie]
    live: LivePhases
    inseparable: frozenset[str]

    @cached_property
    def feeding(self) -> dict[str, list[Branch]]:
        """For each node but the sources, the section that feeds it, with any in parallel. Upstream nodes come first."""
        hops, found = _hops(self.sources, self.sections), dict[str, list[Branch]]()
        for section in sorted(self.sections, key=lambda section: hops[section.ends[1]]):
            found.setdefault(section.ends[1], []).append(section)
        return found


def make_radial(model: CircuitModel, assumed: list[ImportAssumption]) -> RadialNetwork:
    live = live_phases(model.sources, model.branches)
    carrying = []
    for branch in model.branches:
        if carried_phases(branch, live):
            carrying.append(branch)
        elif not all(bus in live for bus in branch.ends):
            assumed.append(ImportAssumption(branch.labels[0], "unfed"))
        else:
            assumed.append(_no_tie(branch) if branch.is_open else ImportAssumption(branch.labels[0], "no_supply"))
    branches = join_banks(carrying, live, assumed)
    sources = list(dict.fromkeys(source.bus for source in model.sources))
    sections, looped = _spanning_tree(model, sources, [branch for branch in branches if not branch.is_open], live)
    if not sections:
        message = msg("no line or transformer leaves the source's bus, {buses}", buses=sources)
        remedy = msg("Check at which bus the model has its source.")
        raise InputError(Problem(model.file, message, remedy, code="import_source_not_connected"))

    feeding = {section.ends[1]: section for section in sections}
    live_in_tree = live_phases(model.sources, sections) if looped else live
    open_points, inseparable = [], set[str]()
    for branch in looped:
        if carried_phases(branch, live_in_tree) == carried_phases(branch, live):
            assumed.append(ImportAssumption(branch.labels[0], "loop"))
            open_points.append(branch)
        else:
            assumed.append(ImportAssumption(branch.labels[0], "split_phases"))
            inseparable |= {branch.id, *(feeding[bus].id for bus in _buses_on_loop(branch, feeding))}
            sections.append(_stub(branch, next(end.bus for end in branch.terminals if not end.is_open)))
    joined = {frozenset(section.ends) for section in sections}
    for branch in (branch for branch in branches if branch.is_open):
        if frozenset(branch.ends) in joined or branch.has_windings:
            assumed.append(ImportAssumption(branch.labels[0], "out_of_service"))
        else:
            open_points.append(branch)

    # A source that only open points touch is an outside supply, unless it has load of its own.
    idle = set(sources) - {section.ends[0] for section in sections}
    loaded = {load.terminal.bus for load in model.loads}
    ties = []
    for branch in open_points:
        has_all_phases = all(
            len(live[bus]) <= len(carried_phases(branch, live)) for bus in _buses_on_loop(branch, feeding)
        )
        own_source = [bus for bus in branch.ends if bus in idle and bus in loaded]
        live_end = [end.bus for end in branch.terminals if not end.is_open and branch.mean_rate > 0]
        start, to = branch.ends
        if stub_from := live_end or own_source:
            stub = _stub(branch, stub_from[0])
            sections.append(stub if live_end else replace(stub, type="link", failure_rate=0.0))
            start, to = stub.ends[1], branch.starting_at(stub_from[0]).ends[1]
        if has_all_phases:
            ties.append(ImportedTie(branch, start, to))
        else:
            assumed.append(_no_tie(branch))
    idle -= {section.ends[0] for section in sections}
    ties = [_to_outside(tie, idle) for tie in ties if not {tie.start, tie.to} <= idle]
    fed = {bus: phases for bus, phases in live.items() if bus not in idle}
    return RadialNetwork([bus for bus in sources if bus not in idle], sections, ties, fed, frozenset(inseparable))


def _spanning_tree(
    model: CircuitModel, sources: list[str], closed: list[Branch], live: LivePhases
) -> tuple[list[Branch], list[Branch]]:
    """The sections, and the branches that close a loop, each with its second end opened.

    A loop is opened where it has the fewest phases, then at a switch if it has one, and far from the source.
    """
    from networkx.utils import UnionFind

    switch_at = {device.element: device.bus for device in model.devices if not device.protects}
    hops = _hops(sources, closed)

    def precedence(branch: Branch) -> tuple[int, bool, bool, int]:
        is_switch = all(label in switch_at for label in branch.labels)
        return (
            -len(carried_phases(branch, live)),
            is_switch,
            not branch.has_windings,
            sum(map(hops.__getitem__, branch.ends)),
        )

    joined = UnionFind()
    joined.union(*sources)
    kept: set[frozenset[str]] = set()
    for branch in sorted(closed, key=precedence):
        if joined[branch.ends[0]] != joined[branch.ends[1]]:
            joined.union(*branch.ends)
            kept.add(frozenset(branch.ends))
    hops = _hops(sources, [branch for branch in closed if frozenset(branch.ends) in kept])
    sections, looped = [], []
    for branch in closed:
        downstream = branch.starting_at(min(branch.ends, key=hops.__getitem__))
        if frozenset(branch.ends) in kept:
            sections.append(_beyond_star_point(downstream) if downstream.ends[0] == branch.star_point else downstream)
            continue
        if switch_at.get(branch.labels[0]) == downstream.ends[0]:
            downstream = downstream.starting_at(downstream.ends[1])
        near, far = downstream.terminals
        opened = replace(downstream, terminals=(near, replace(far, is_open=True)))
        looped.append((_beyond_star_point(opened) if branch.star_point else opened).starting_at(branch.ends[0]))
    return sections, looped


def _beyond_star_point(winding: Branch) -> Branch:
    """A transformer's faults are those of the winding that feeds it, and so interrupt all the others."""
    bus = next(bus for bus in winding.ends if bus != winding.star_point)
    return replace(winding, id=f"{winding.id}.{bus}", failure_rate=0.0)


def _stub(branch: Branch, live_end: str) -> Branch:
    """A line that is open at one end is live from the other, and its faults count. It ends at a node of its own."""
    near, far = branch.starting_at(live_end).terminals
    return replace(branch, terminals=(near, replace(far, bus=f"{far.bus}/{branch.id}")))


def _no_tie(branch: Branch) -> ImportAssumption:
    return ImportAssumption(branch.labels[0], "tie_phases", "node", " - ".join(branch.ends))


def _to_outside(tie: ImportedTie, outside: set[str]) -> ImportedTie:
    if tie.to is not None and tie.start in outside:
        return ImportedTie(tie.branch, tie.to, None)
    return replace(tie, to=None) if tie.to in outside else tie


def _buses_on_loop(branch: Branch, feeding: dict[str, Branch]) -> set[str]:
    """The buses that feed one end of the branch and not the other: all that a transfer through it could pass."""
    found: set[str] = set()
    for bus in branch.ends:
        while bus in feeding:
            found ^= {bus}
            bus = feeding[bus].ends[0]
    return found


def _hops(sources: list[str], branches: list[Branch]) -> dict[str, int]:
    import networkx as nx

    graph = nx.Graph(branch.ends for branch in branches)
    graph.add_nodes_from(sources)
    return {bus: hops for hops, layer in enumerate(nx.bfs_layers(graph, sources)) for bus in layer}
