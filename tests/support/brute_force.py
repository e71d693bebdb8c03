"""The restoration model done slowly: each fault, each outcome of chance and each moment is one search of a graph.

It shares no code with the product. It takes the networks of `tests.support.networks`.
"""

import itertools
import math
from collections import defaultdict

import networkx as nx

PROTECTIVE = ("breaker", "recloser", "fuse")
KINDS = ("breaker", "recloser", "fuse", "sectionaliser", "switch", "indicator")
SUPPLY = "supply"


class Grid:
    """A graph whose vertices are the nodes, the sections, the devices and the bits of wire between them."""

    def __init__(self, data):
        self.data = defaultdict(list, data)
        self.sources = [source["node"] for source in data["sources"]]
        self.devices = {("device", d["id"]): d for d in self.data["devices"]}
        self.groups = defaultdict(list)
        for section in sorted(data["sections"], key=lambda s: s["id"]):
            self.groups[frozenset((section["from"], section["to"]))].append(section)
        plain = nx.Graph([*map(tuple, self.groups), *((SUPPLY, source) for source in self.sources)])
        depth = nx.shortest_path_length(plain, SUPPLY)
        self.graph = nx.Graph([(SUPPLY, source) for source in self.sources])
        for ends, group in self.groups.items():
            near, far = sorted(ends, key=depth.get)
            own = [v for v, d in self.devices.items() if d["section"] in [s["id"] for s in group]]
            own.sort(key=lambda v: (KINDS.index(self.devices[v]["kind"]), v))
            upper, lower = ([v for v in own if self.devices[v].get("node", near) == end] for end in (near, far))
            wired = [[w for v in side for w in (v, ("wire", v))] for side in (upper, lower)]
            nx.add_path(self.graph, [near, *wired[0], ("section", group[0]["id"]), *wired[1], far])
        self.tree = nx.bfs_tree(self.graph, SUPPLY)
        self.graph.remove_node(SUPPLY)

    def above(self, vertex):
        """From the vertex up to its source."""
        return nx.shortest_path(self.tree, SUPPLY, vertex)[:0:-1]

    def below(self, vertex):
        return {vertex} | nx.descendants(self.tree, vertex) if vertex else set()

    def reach(self, starts, open_devices, graph=None):
        """All that connects to `starts` without entering `open_devices`."""
        found, graph = set(), nx.restricted_view(graph or self.graph, open_devices, [])
        for start in starts:
            if start in graph and start not in found:
                found |= nx.node_connected_component(graph, start)
        return found

    def openable(self, remote_only=False):
        return {
            vertex: hours(d)
            for vertex, d in self.devices.items()
            if d["kind"] != "indicator" and (d.get("remote") or not remote_only)
        }

    def load(self, vertices):
        return sum(p["average_kw"] for p in self.data["points"] if p["node"] in vertices)


def hours(row):
    return row.get("switching_h", 0.01 if row.get("remote") else 1)


def faults(grid, location_h):
    """(vertex, rate, location, repair, nature, ids) of every way to fail."""
    for source in grid.data["sources"]:
        yield source["node"], source.get("failure_rate", 0), 0, source.get("repair_h"), "permanent", []
    for group in grid.groups.values():
        section, ids = group[0], [s["id"] for s in group]
        vertex = "section", section["id"]
        given = [s["location_h"] for s in group if "location_h" in s]
        location = max(given) if given else location_h.get(section["id"], 0)
        if len(group) == 2 and all(s.get("redundant", True) for s in group):
            (l1, r1), (l2, r2) = ((s["failure_rate"], s["repair_h"]) for s in group)
            yield vertex, l1 * l2 * (r1 + r2) / 8760, location, r1 * r2 / (r1 + r2), "permanent", ids
            continue
        for each in group:
            yield vertex, each["failure_rate"], location, each["repair_h"], "permanent", ids
        for mode in grid.data["failure_modes"]:
            if mode["section"] == section["id"]:
                rate = mode.get("failure_rate") or mode["failure_rate_per_km"] * section["length_km"]
                if mode.get("cause") in ("maintenance", "expansion"):
                    yield vertex, rate, 0, mode.get("repair_h", section["repair_h"]), "planned", ids
                elif mode.get("temporary"):
                    yield vertex, rate, location, mode.get("repair_h", 1), "temporary", ids
                else:
                    yield vertex, rate, location, mode.get("repair_h", section["repair_h"]), "permanent", ids


def outcomes(chances):
    """(probability, the set of those that work), for every combination."""
    choices = [[(p, key), (1 - p, None)] if 0 < p < 1 else [(1, key if p else None)] for key, p in chances.items()]
    for combination in itertools.product(*choices):
        yield math.prod(p for p, _ in combination), {key for _, key in combination if key}


def trips(grid, fault, nature):
    """The probability of each (what stays open, what blinks)."""
    way = grid.above(fault)
    kind = {v: grid.devices[v]["kind"] for v in way if v in grid.devices}
    if nature == "planned":
        return {(next((v for v in kind if kind[v] != "indicator"), way[-1]), None): 1}
    found = defaultdict(float)
    automatic = [v for v in kind if kind[v] in (*PROTECTIVE, "sectionaliser")]
    for probability, working in outcomes({v: grid.devices[v].get("success_probability", 1) for v in automatic}):
        first = next((v for v in automatic if v in working and kind[v] in PROTECTIVE), way[-1])
        before, after = way[: way.index(first)], way[way.index(first) :]
        backing = next((v for v in after if kind.get(v) in ("breaker", "recloser")), None)
        counter = next((v for v in before if v in working and kind[v] == "sectionaliser"), None)
        if kind.get(first) == "recloser" and (nature == "temporary" or counter):
            found[None if nature == "temporary" else counter, first] += probability
        elif kind.get(first) == "fuse" and backing in working and grid.devices[backing].get("fuse_saving"):
            found[None if nature == "temporary" else first, backing] += probability
        else:
            found[first, None] += probability
    return found


def cut_off(grid, fault, start, open_devices):
    """What is left with `start` once the zones between the fault and the source are taken away."""
    return grid.reach([start], grid.reach(grid.above(fault), open_devices) | set(grid.above(fault))) - set(open_devices)


def transferred_zones(grid, fault, capacity, end):
    """The zones that a tie takes from its end, nearest first, while they fit; None if it can take all there."""
    open_devices = grid.openable()
    piece = cut_off(grid, fault, end, open_devices)
    if grid.load(piece) <= capacity:
        return None
    zones = [grid.reach([("wire", v)], open_devices) for v in open_devices if ("wire", v) in piece]

    def rank(zone):
        head = min(zone, key=lambda v: len(grid.above(v)))
        crossed = sum(v in open_devices for v in nx.shortest_path(grid.graph, end, head))
        return crossed, grid.load(zone), head

    taken = set()
    for zone in sorted(zones, key=rank):
        if grid.load(taken | zone) > capacity:
            break
        taken |= zone
    return taken | {v for v in open_devices if set(grid.graph[v]) <= taken}


def feeds_onward(grid, fault, capacity, end):
    """Whether it could carry all that hangs from the zone where its way leaves the fault's, bar the faulted zone."""
    open_devices, way = grid.openable(), grid.above(fault)
    parting = next((v for v in grid.above(end) if v in way), None)
    if parting is None or capacity == math.inf:
        return True
    head = next((v for v in grid.above(parting) if v in open_devices), way[-1])
    return grid.load(grid.below(head) - grid.reach([fault], open_devices)) <= capacity


def supplied(grid, fault, opened, open_devices, ties):
    """What has supply once `open_devices` may be opened and `ties` closed."""
    dead = grid.reach([fault], {*open_devices, opened} & set(grid.devices))
    live = grid.reach(grid.sources, dead)
    passing, size = set(live), None
    while size != len(live) + len(passing):
        size = len(live) + len(passing)
        for tie in ties:
            for end, far in ((tie["from"], tie.get("to")), (tie.get("to"), tie["from"])):
                if end is None or not (far is None or far in passing):
                    continue
                capacity = tie.get("capacity_kw", math.inf)
                capacity = capacity if end == tie["from"] else tie.get("reverse_capacity_kw", capacity)
                taken = transferred_zones(grid, fault, capacity, end) if capacity < math.inf else None
                if taken is None:
                    fed = grid.reach([end], dead)
                    fed = fed if set(grid.above(fault)).isdisjoint(fed - set(open_devices)) else set()
                elif taken and set(nx.node_boundary(grid.graph, taken)) <= set(open_devices):
                    fed = taken
                else:
                    tails = [grid.below(("wire", v)) for v in grid.above(end) if v in open_devices]
                    fed = set().union(*(tail for tail in tails if tail <= taken))
                live |= fed
                passing |= fed if feeds_onward(grid, fault, capacity, end) else set()
    return live


def restoration_paths(grid, fault, ids, opened, working):
    """For each point, a list of (whether the fault must be found first, hours, share)."""
    found, points = defaultdict(list), grid.data["points"]
    measured = [row for row in grid.data["interactions"] if row["section"] in ids]
    for row in measured:
        found[row["point"]].append((not row.get("remote", True), row.get("start_h", 0), row["share"]))
    generators = [g for g in grid.data["generators"] if g["id"] in working and not measured]
    for manual in (False, True):
        times = grid.openable(remote_only=not manual)
        ties = [t for t in grid.data["ties"] if t["id"] in working and (manual or t.get("remote"))]
        for moment in sorted({*times.values(), *map(hours, ties)}):
            open_devices = {v for v in times if times[v] <= moment}
            live = supplied(grid, fault, opened, open_devices, [t for t in ties if hours(t) <= moment])
            for point in points:
                if point["node"] in live:
                    found[point["id"]].append((manual, moment, 1))
            for generator in generators:
                served = [p for p in points if p["id"] in generator.get("serves", [p["id"]])]
                widest, island = (cut_off(grid, fault, generator["node"], w) for w in (times, open_devices))
                load = sum(p["average_kw"] for p in served if p["node"] in widest)
                for point in served:
                    if point["node"] in island:
                        share = min(1, generator["capacity_kw"] / load)
                        found[point["id"]].append((manual, max(moment, generator.get("start_h", 0)), share))
    return found


def expected_points(data, location_h=None):
    """Point id to [sustained rate, momentary rate, hours a year]. `location_h` maps ids of sections that have none."""
    grid = Grid(data)
    result = {point["id"]: [0, 0, 0] for point in data["points"]}
    chances = {row["id"]: row.get("probability", 1) for row in grid.data["ties"]}
    chances |= {row["id"]: row.get("availability", 1) for row in grid.data["generators"]}
    for fault, rate, location, repair, nature, ids in faults(grid, location_h or {}):
        for (opened, blinked), tripping in trips(grid, fault, nature).items() if rate else ():
            out, blinking = grid.below(opened), grid.below(blinked)
            for probability, working in outcomes(chances):
                ways = restoration_paths(grid, fault, ids, opened, working) if opened else {}
                for point in data["points"]:
                    sums, weight = result[point["id"]], rate * tripping * probability
                    if point["node"] not in out:
                        sums[1] += weight * (point["node"] in blinking)
                        continue
                    offers = ways[point["id"]]
                    for low, high in itertools.pairwise(sorted({0, 1, *(share for _, _, share in offers)})):
                        times = [location * manual + after for manual, after, share in offers if share >= high]
                        if nature == "planned" and times:
                            continue
                        duration = min([location + repair, *times])
                        sustained = duration * 60 > data.get("sustained_min", 3)
                        sums[not sustained] += weight * (high - low)
                        sums[2] += weight * (high - low) * duration * sustained
    return result


def staged_location(data):
    """Section id to its hours in each stage of the staged model."""
    grid, crews = Grid(data), data["crews"]
    km = {("section", group[0]["id"]): group[0]["length_km"] for group in grid.groups.values()}
    roads = grid.tree.to_undirected()

    def distance(one, other):
        way = nx.shortest_path(roads, one, other)
        return sum(km.get(v, 0) for v in way) - (km.get(one, 0) + km.get(other, 0)) / 2

    remote = {v for v, d in grid.devices.items() if d.get("remote")}
    telling = remote | {v for v, d in grid.devices.items() if d["kind"] != "switch"}
    result = {}
    for section in km:
        way = grid.above(section)
        head = next((v for v in way if v in remote), way[-1])
        signalled = grid.reach([section], remote | set(grid.sources))
        marks = (signalled | {head}) & telling
        switch = next((v for v in way if v in grid.openable()), None)
        by_hand = switch and switch not in remote and grid.devices[switch]["kind"] not in PROTECTIVE
        indicated = grid.reach([section], telling | set(grid.sources))
        result[section[1]] = {
            "notice": 0 if head in remote else crews["alert_h"],
            "access": distance(crews.get("base", way[-1]), head) / crews["speed_kmh"],
            "narrowing": max((distance(a, b) for a in marks for b in marks), default=0) / 2 / crews["speed_kmh"],
            "patrol": sum(km.get(v, 0) for v in indicated) / 2 / crews["patrol_kmh"],
            "isolation": distance(section, switch) / crews["speed_kmh"] if by_hand else 0,
        }
    return result
