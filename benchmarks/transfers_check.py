"""Print as JSON how our transfers fare in pandapower's power flow: `FOLDER NETWORK MIN_VOLTAGE`.

A transfer is what `predict` restores through one tie after a fault on one section. Its flow is set up here from the
original network, with none of the import's code: the faulted element is out, the tie closed, and the loads that stay
without supply are off.
"""

import copy
import json
import sys
from collections import Counter
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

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


def outcome(network: Network, tie: str, at: int) -> tuple[frozenset[str], frozenset[str]]:
    """The points that the tie takes after a fault on section number `at`, and those that wait for the repair."""
    faults = network.faults.filter(at=at).with_columns(rate=1.0, repair_h=100.0)
    hours = predict_points(replace(network, faults=faults, ties=network.ties.filter(id=tie))).unavailability_h
    node, ids = network.points["at"].to_numpy(), network.points["id"]
    below = (at <= node) & (node < network.topology.tree.end[at])
    return frozenset(ids.filter(below & (hours < 100))), frozenset(ids.filter(hours >= 100))


def breaks_a_limit(net: pandapower.pandapowerNet, min_voltage: float, tie: str, faulted: str, off: frozenset) -> bool:
    net = copy.deepcopy(net)
    line, (table, index) = int(tie.removeprefix("line.")), faulted.split(".")
    net.line.loc[line, "in_service"] = True
    net.switch.loc[(net.switch.et == "l") & (net.switch.element == line), "closed"] = True
    net[table].loc[int(index), "in_service"] = False
    net.load.loc[[int(name.removeprefix("load.")) for name in off], "in_service"] = False
    try:
        pandapower.runpp(net, numba=False)
    except pandapower.LoadflowNotConverged:
        return True
    loading = np.nanmax([*net.res_line.loading_percent, *net.res_trafo.loading_percent])
    return bool(net.res_bus.vm_pu.min() < min_voltage or loading > 100)


def compare(folder: Path, name: str, min_voltage: float) -> dict[str, float]:
    net, file = shipped(name), folder / f"{name}.json"
    pandapower.to_json(net, str(file))
    unlimited, limited = imported(file), imported(file, load_flow=True, min_voltage=min_voltage)
    breaks = cache(partial(breaks_a_limit, net, min_voltage))
    kw = dict(unlimited.points.select("id", "average_kw").rows())
    tree, sections = unlimited.topology.tree, unlimited.topology.by_section("id")["id"]
    found, nodes = Counter(), np.arange(len(tree))
    for tie, *ends in unlimited.ties.select("id", "from_at", "to_at").rows():
        feeds_one, feeds_other = ((nodes <= end) & (end < tree.end) for end in ends)
        on_loop = unlimited.faults.filter(pl.col("at").is_in(np.flatnonzero(feeds_one != feeds_other).tolist()))
        for at in on_loop["at"]:
            (whole, off), (taken, left_off) = outcome(unlimited, tie, at), outcome(limited, tie, at)
            if taken:
                found.update(limited=1, limited_breaking=breaks(tie, sections[at], left_off))
            if whole:
                found.update(unlimited=1, unlimited_breaking=breaks(tie, sections[at], off))
            if whole and not breaks(tie, sections[at], off):
                found.update(given_up=taken != whole, feasible_kw=sum(map(kw.get, whole)))
                found.update(given_up_kw=sum(map(kw.get, whole - taken)))
    return {**found, "given_up_load": found["given_up_kw"] / found["feasible_kw"]}


if __name__ == "__main__":
    print(json.dumps(compare(Path(sys.argv[1]), sys.argv[2], float(sys.argv[3]))))
