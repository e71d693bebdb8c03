"""Which branches carry supply, and which are open points."""

from collections import Counter
from dataclasses import dataclass, replace

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import msg
from gridaudit.read.opendss.assumptions import ImportAssumption
from gridaudit.read.opendss.branches import Branch
from gridaudit.read.opendss.circuit import DssCircuit

_OPEN = "_open"


@dataclass(frozen=True)
class RadialNetwork:
    """The ends of each section are in the direction of supply. `buses` are all that a source feeds."""

    sources: list[str]
    sections: list[Branch]
    ties: list[Branch]
    buses: frozenset[str]


def make_radial(circuit: DssCircuit, branches: list[Branch], assumed: list[ImportAssumption]) -> RadialNetwork:
    """A closed loop is opened at a switch if it has one, and as far from the source as can be."""
    from networkx.utils import UnionFind

    branches = _with_open_ends(circuit, branches, assumed)
    closed = [branch for branch in branches if not branch.is_open]
    touched = {bus for branch in closed for bus in branch.ends}
    supplied = dict.fromkeys(source.buses[0] for source in circuit.of_kind("vsource") if source.enabled)
    if not (sources := [bus for bus in supplied if bus in touched]):
        message = msg("no line or transformer leaves the source's bus, {buses}", buses=list(supplied))
        remedy = msg("Check `bus1` of the circuit.")
        raise InputError(Problem(circuit.file, message, remedy, code="opendss_source_not_connected"))
    hops = _hops(sources, closed)
    joined = UnionFind()
    joined.union(*sources)
    kept: set[frozenset[str]] = set()
    fed = [branch for branch in closed if branch.ends[0] in hops]
    for branch in sorted(fed, key=lambda branch: (branch.is_switch, sum(hops[bus] for bus in branch.ends))):
        if joined[branch.ends[0]] != joined[branch.ends[1]]:
            joined.union(*branch.ends)
            kept.add(frozenset(branch.ends))
    hops = _hops(sources, [branch for branch in fed if frozenset(branch.ends) in kept])

    sections, ties = [], []
    for branch in branches:
        one, other = branch.ends
        label, beside_a_section = branch.elements[0].label, frozenset(branch.ends) in kept
        if one not in hops or other not in hops:
            assumed.append(ImportAssumption(label, "unfed"))
        elif not branch.is_open and beside_a_section:
            sections.append(replace(branch, ends=(one, other) if hops[one] < hops[other] else (other, one)))
        elif not branch.is_open:
            ties.append(branch)
            assumed.append(ImportAssumption(label, "loop"))
        elif beside_a_section or branch.elements[0].kind != "line":
            assumed.append(ImportAssumption(label, "out_of_service"))
        else:
            ties.append(branch)
    return RadialNetwork(sources, sections, ties, frozenset(hops))


def _with_open_ends(circuit: DssCircuit, branches: list[Branch], assumed: list[ImportAssumption]) -> list[Branch]:
    """Some models draw an open point as a line to a dead end that is named after the bus across it: `300_open`."""
    uses = Counter(bus for branch in branches for bus in branch.ends)
    uses.update(load.buses[0] for load in circuit.of_kind("load"))
    found = []
    for branch in branches:
        for near, far in (branch.ends, branch.ends[::-1]):
            across = far.removesuffix(_OPEN)
            if across not in (near, far) and uses[far] == 1 and across in uses:
                assumed.append(ImportAssumption(branch.elements[0].label, "open_bus", "to", across))
                branch = replace(branch, ends=(near, across), is_open=True)
        found.append(branch)
    return found


def _hops(sources: list[str], branches: list[Branch]) -> dict[str, int]:
    import networkx as nx

    graph = nx.Graph(branch.ends for branch in branches)
    graph.add_nodes_from(sources)
    return {bus: hops for hops, layer in enumerate(nx.bfs_layers(graph, sources)) for bus in layer}
