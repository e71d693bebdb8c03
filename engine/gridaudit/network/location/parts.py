"""The parts of a network that a crew has to search, and the places where it may stop in each."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Bools, Ints, expand_ranges, offsets, rows_at, sorted_unique
from gridaudit.model.network_settings import CrewSettings
from gridaudit.network.network import Network
from gridaudit.network.placement import PROTECTIVE
from gridaudit.network.zones import Zones, cut_into_zones


@dataclass(frozen=True, eq=False)
class SearchParts:
    """The parts into which protection and remote devices divide a network. A crew searches only the faulted part.

    A stop is a place that the crew may visit, and part `p` has the stops `first[p]:first[p + 1]`. The first is the
    crew's base. The others are manual devices, in depth-first order; one on the border between two parts is a stop of
    both.

    Each stop also numbers a zone: the one downstream of its device, or for the base the one furthest upstream. `parent`
    is the zone upstream of each device, and -1 at a base. `suspect` marks the zones where the fault can be: those
    inside the part that have a section. `rank` orders the stops by distance from the source. `protection` is the device
    that trips for each part, or empty for a source.
    """

    names: pl.Series
    protection: pl.Series
    first: Ints
    device: pl.Series
    node: Ints
    parent: Ints
    rank: Ints
    suspect: Bools
    of_section: Ints

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def numbers(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.names)}

    def __getitem__(self, number: int) -> "SearchPart":
        stops = slice(start := int(self.first[number]), int(self.first[number + 1]))
        parent = np.maximum(self.parent[stops] - start, -1).tolist()
        from_source = (np.argsort(self.rank[stops][1:]) + 1).tolist()
        return SearchPart(
            self.names[int(number)],
            stops,
            self.device[stops].to_list(),
            parent,
            self.suspect[stops].tolist(),
            from_source,
        )


@dataclass(frozen=True, eq=False)
class SearchPart:
    """One part, with its stops and zones numbered from 0."""

    name: str
    stops: slice
    device: list[str]
    parent: list[int]
    suspect: list[bool]
    from_source: list[int]

    @cached_property
    def numbers(self) -> dict[str, int]:
        return {name: stop for stop, name in enumerate(self.device) if stop}


def search_parts(network: Network, crews: CrewSettings) -> SearchParts:
    topology, tree = network.topology, network.topology.tree
    # A remote indicator can end a part in the middle of a zone, so the network is first cut into finer pieces.
    pieces = cut_into_zones(tree, network.devices.filter(pl.col("remote") | (pl.col("kind") != "indicator")))
    heads, count = pieces.heads, len(pieces.tree)
    remote, automatic = heads["remote"].fill_null(False).to_numpy(), _opens_automatically(pieces)
    manual = (pieces.tree.parent >= 0) & ~remote
    zone = pieces.tree.nearest_upstream((heads["kind"] != "indicator").fill_null(True).to_numpy())
    part = pieces.tree.nearest_upstream(remote | automatic)

    # A key is a part and one more than the piece that a device heads, which leaves 0 for the base.
    width, sections = count + 1, np.flatnonzero(tree.parent >= 0)
    with_sections = np.flatnonzero(np.bincount(pieces.of_section[sections], minlength=count))
    searched = sorted_unique(part[with_sections])
    inside = np.flatnonzero(manual & ~automatic & np.isin(part, searched))
    owner, bound = _bounds(
        zone, pieces, manual, *np.divmod(sorted_unique(part[with_sections] * width + zone[with_sections]), width)
    )
    keys = sorted_unique(
        np.concatenate([searched * width, part[inside] * width + inside + 1, owner * width + bound + 1])
    )
    stop_part, piece = keys // width, keys % width - 1

    def stop_of(parts: Ints, zones: Ints) -> Ints:
        wanted = parts * width + zones + 1
        found = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
        return np.where(keys[found] == wanted, found, np.searchsorted(keys, parts * width))

    of_section = stop_of(part, zone)[pieces.of_section]
    base, at = piece < 0, pieces.first_node
    place = np.where(heads["far"].fill_null(True).to_numpy(), at, tree.parent[at])
    base_node = tree.nearest_upstream(tree.parent < 0)[at[stop_part]]
    if crews.base is not None:
        base_node = topology.find_nodes(pl.Series([crews.base])).repeat(len(keys))
    source_km = tree.sum_from_root(np.nan_to_num(topology.length_km))[place].round(6)
    nearest_first = heads.select(pl.arg_sort_by(pl.Series("km", source_km), pl.Series("n", pieces.tree.depth), "id"))
    return SearchParts(
        names=heads["id"].gather(searched).fill_null("source " + topology.nodes.gather(at[searched])),
        protection=heads["id"].gather(pieces.tree.nearest_upstream(automatic)[searched]),
        first=np.append(np.flatnonzero(base), len(keys)),
        device=rows_at(heads.select("id"), piece)["id"].fill_null(""),
        node=np.where(base, base_node, place[piece]),
        parent=np.where(base, -1, stop_of(stop_part, zone[pieces.tree.parent[piece]])),
        rank=np.argsort(nearest_first.to_series().to_numpy())[piece],
        suspect=np.bincount(of_section[sections], minlength=len(keys)) > 0,
        of_section=np.where(tree.parent >= 0, of_section, -1),
    )


def _opens_automatically(pieces: Zones) -> Bools:
    """The devices that open by themselves. A sectionaliser does so only downstream of a device that recloses."""
    heads = pieces.heads
    works = (heads["success_probability"] > 0).fill_null(False).to_numpy()
    protective: Bools = heads["kind"].is_in(PROTECTIVE).fill_null(False).to_numpy() & works
    reclosed = heads["recloses"].fill_null(False).to_numpy()[pieces.tree.nearest_upstream(protective)]
    sectionalises: Bools = (heads["kind"] == "sectionaliser").fill_null(False).to_numpy() & works & reclosed
    return protective | sectionalises


def _bounds(zone: Ints, pieces: Zones, manual: Bools, parts: Ints, zones: Ints) -> tuple[Ints, Ints]:
    """Each manual device that bounds one of `zones`, with the part that goes with that zone."""
    device = np.flatnonzero(manual)
    bounded = np.concatenate([device, zone[pieces.tree.parent[device]]])
    first = offsets(bounded, len(zone))
    row, member = expand_ranges(first[zones], first[zones + 1])
    return parts[row], np.tile(device, 2)[np.argsort(bounded, kind="stable")][member]
