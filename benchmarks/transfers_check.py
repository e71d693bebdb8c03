"""Print as JSON how our transfers fare in pandapower's power flow: `FOLDER NETWORK MIN_VOLTAGE`.

A transfer is what `predict` restores through one tie after a fault on one section. A restoration is what it restores
through all ties together. Each flow is set up here from the original network, with none of the import's code: the
faulted element is out, the ties are closed, and the loads that stay without supply are off.
"""

import copy
import json
import sys
from collections import Counter
from dataclasses import replace
from functools import cache, partial
from itertools import permutations
from pathlib import Path

import networkx as nx
import numpy as np
import pandapower
import pandapower.networks
import polars as pl

import gridaudit
from gridaudit.network.compile import compile_network
from gridaudit.network.network import Network
from gridaudit.network.prediction import predict_points
from gridaudit.read.scenario import load_scenario


def shipped(name: str) -> pandapower.pandapowerNet:
    """With no names, so that ids are tables and indices. If it has no switches, each end of a line gets one."""
    net = getattr(pandapower.networks, name)()
    if net.switch.empty:
        for end in ("from_bus", "to_bus"):
            pandapower.create_switches(net, net.line[end].to_numpy(), net.line.index, "l")
    for table in ("line", "trafo", "load", "switch"):
        net[table]["name"] = None
    net.sgen["in_service"] = False
    return net


def imported(file: Path, **options: float) -> Network:
    folder = file.parent / "-".join([file.stem, *map(str, options.values())])
    gridaudit.import_pandapower(file, **options).write(folder, "csv")
    return compile_network(load_scenario(folder))


def outcome(network: Network, ties: list[str], at: int) -> tuple[frozenset[str], frozenset[str]]:
    """The points that these ties take after a fault on section number `at`, and those that wait for the repair."""
    faults = network.faults.filter(at=at).with_columns(rate=1.0, repair_h=100.0)
    variant = replace(network, faults=faults, ties=network.ties.filter(pl.col("id").is_in(ties)))
    hours = predict_points(variant).unavailability_h
    node, ids = network.points["at"].to_numpy(), network.points["id"]
    below = (at <= node) & (node < network.topology.tree.end[at])
    return frozenset(ids.filter(below & (hours < 100))), frozenset(ids.filter(hours >= 100))


def breaks_a_limit(net: pandapower.pandapowerNet, min_voltage: float, ties: tuple, out: tuple, off: frozenset) -> bool:
    """A load that should have supply and has none counts as a broken limit too."""
    net = copy.deepcopy(net)
    lines = [int(tie.removeprefix("line.")) for tie in ties]
    net.line.loc[lines, "in_service"] = True
    net.switch.loc[(net.switch.et == "l") & net.switch.element.isin(lines), "closed"] = True
    for table, index in (name.split(".") for name in (*out, *off)):
        net[table].loc[int(index), "in_service"] = False
    try:
        pandapower.runpp(net, numba=False)
    except pandapower.LoadflowNotConverged:
        return True
    loading = np.nanmax([*net.res_line.loading_percent, *net.res_trafo.loading_percent])
    unsupplied = net.res_bus.vm_pu[net.load.bus[net.load.in_service]].isna().any()
    return bool(net.res_bus.vm_pu.min() < min_voltage or loading > 100 or unsupplied)


def radial_switching(network: Network, at: int, taken: dict[str, frozenset[str]]) -> tuple[tuple, list[int]]:
    """The ties to close, and the sections to open between them, given the points that each could take alone.

    The first tie keeps all its points, and each of the others has what is left and within its reach.
    """
    tree, node_of = network.topology.tree, dict(network.points.select("id", "at").rows())
    below = nx.Graph((node, int(tree.parent[node])) for node in range(at + 1, tree.end[at]))
    below.add_node(at)
    supplier: dict[int, str] = {}
    for tie in taken:
        end = next(end for end in network.ties.filter(id=tie).select("from_at", "to_at").row(0) if end in below)
        free = below.subgraph(node for node in below if node not in supplier)
        paths = nx.single_source_shortest_path(free, end) if end in free else {}
        supplier |= {node: tie for point in taken[tie] for node in paths.get(node_of[point], ())}
    opened = [max(edge) for edge in below.edges if supplier.get(edge[0]) != supplier.get(edge[1])]
    return tuple(sorted(set(supplier.values()))), opened


def compare(folder: Path, name: str, min_voltage: float) -> dict[str, float]:
    net, file = shipped(name), folder / f"{name}.json"
    pandapower.to_json(net, str(file))
    unlimited, limited = imported(file), imported(file, load_flow=True, min_voltage=min_voltage)
    breaks = cache(partial(breaks_a_limit, net, min_voltage))
    kw = dict(unlimited.points.select("id", "average_kw").rows())
    tree, sections = unlimited.topology.tree, unlimited.topology.by_section("id")["id"]
    found = Counter()
    for at in unlimited.faults["at"]:
        faulted, by_tie = (sections[at],), {}
        for tie, *ends in unlimited.ties.select("id", "from_at", "to_at").rows():
            if sum(at <= end < tree.end[at] for end in ends) != 1:
                continue
            (whole, off), (taken, left_off) = outcome(unlimited, [tie], at), outcome(limited, [tie], at)
            if taken:
                by_tie[tie] = taken
                found.update(limited=1, limited_breaking=breaks((tie,), faulted, left_off))
            if whole:
                found.update(unlimited=1, unlimited_breaking=breaks((tie,), faulted, off))
            if whole and not breaks((tie,), faulted, off):
                found.update(given_up=taken != whole, feasible_kw=sum(map(kw.get, whole)))
                found.update(given_up_kw=sum(map(kw.get, whole - taken)))
        if by_tie:
            off = outcome(limited, limited.ties["id"].to_list(), at)[1]
            largest_first = sorted(by_tie.items(), key=lambda each: -len(each[1]))
            states = (radial_switching(limited, at, dict(order)) for order in permutations(largest_first))
            all_break = all(breaks(closed, (*faulted, *sections.gather(opened)), off) for closed, opened in states)
            found.update(restorations=1, restorations_breaking=all_break)
    return {**found, "given_up_load": found["given_up_kw"] / found["feasible_kw"]}


if __name__ == "__main__":
    print(json.dumps(compare(Path(sys.argv[1]), sys.argv[2], float(sys.argv[3]))))
