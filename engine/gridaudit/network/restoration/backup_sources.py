"""Backup sources (ties and generators), and the switches that can separate each of them from a fault."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Floats, Ints, expand_ranges, offsets
from gridaudit.network.network import Network
from gridaudit.network.restoration.zone_ranges import ZoneRanges
from gridaudit.network.tree import next_lower


@dataclass(frozen=True, eq=False)
class BackupSources:
    """The places where ties, or generators, connect to the network, sorted by zone. A tie has one at each end.

    For each connection, `backup` numbers its tie or generator, ties first. `feed` is the slot of the tie's other end,
    or -1 for an outside supply or a generator. `hours[stage]` is the time to close the tie or to start the generator.

    The path table lists, for each connection `i`, the zones from the source down to it, in the rows
    `first_path_row[i]:first_path_row[i + 1]` of `path_connection` and `path_zone`. Opening the head of one of those
    zones leaves all downstream of it on the backup source. `next_quicker[stage]` gives the next row of the same path
    whose head opens sooner, or -1.
    """

    backup: Ints
    zone: Ints
    feed: Ints
    hours: Floats
    capacity_kw: Floats
    first_path_row: Ints
    path_connection: Ints
    path_zone: Ints
    next_quicker: Ints


def backup_probabilities(network: Network) -> Floats:
    """The chance that each backup source works: the ties, then the generators."""
    return np.concatenate([network.ties["probability"].to_numpy(), network.generators["availability"].to_numpy()])


def tie_sources(network: Network, zone_ranges: ZoneRanges) -> BackupSources:
    ends = network.ties.with_row_index("backup").filter(pl.col("probability") > 0)
    both = [
        ends.select("backup", "remote", capacity_kw=capacity, hours="switching_h", at=near, far_at=far)
        for near, far, capacity in (("from_at", "to_at", "capacity_kw"), ("to_at", "from_at", "reverse_capacity_kw"))
    ]
    return _backup_sources(pl.concat(both).filter(pl.col("at") >= 0), zone_ranges)


def generator_sources(network: Network, zone_ranges: ZoneRanges) -> BackupSources:
    generators = network.generators.with_row_index("backup", network.ties.height).filter(pl.col("availability") > 0)
    return _backup_sources(
        generators.with_columns(remote=True, hours="start_h", far_at=pl.lit(-1, pl.Int64)), zone_ranges
    )


def _backup_sources(ends: pl.DataFrame, zone_ranges: ZoneRanges) -> BackupSources:
    zones = zone_ranges.zones
    ends = ends[np.argsort(zones.of_node[ends["at"].to_numpy()], kind="stable")]
    zone, far_node, hours = zones.of_node[ends["at"].to_numpy()], ends["far_at"].to_numpy(), ends["hours"].to_numpy()
    connection, depth = expand_ranges(np.ones(len(zone), np.int64), zones.tree.depth[zone] + 1)
    path_zone = zones.tree.ancestor(zone[connection], depth)
    following = np.where(path_zone == zone[connection], -1, np.arange(len(connection)) + 1)
    return BackupSources(
        ends["backup"].cast(pl.Int64).to_numpy(),
        zone,
        np.where(far_node < 0, -1, zone_ranges.node_slot[far_node]),
        np.stack([np.where(ends["remote"].to_numpy(), hours, np.inf), hours]),
        ends["capacity_kw"].fill_null(np.inf).to_numpy(),
        offsets(connection, len(zone)),
        connection,
        path_zone,
        np.stack([next_lower(following, opening[path_zone]) for opening in zone_ranges.hours]),
    )


def earliest_backup_hours(backups: BackupSources, zone_ranges: ZoneRanges, stage: int) -> tuple[float, Floats]:
    """Lower bounds on the time that a backup source needs to restore any load in this stage.

    The first holds for the whole network. The second is by zone, for the backup sources that are fed from outside the
    zone and all downstream of it.
    """
    tree, connection = zone_ranges.zones.tree, backups.path_connection
    hours = np.maximum(zone_ranges.hours[stage, backups.path_zone], backups.hours[stage, connection])
    soonest = float(hours.min(initial=np.inf))
    source = tree.ancestor(backups.zone, np.zeros_like(backups.zone))
    fed_externally = ((backups.feed < zone_ranges.start[source]) | (backups.feed >= zone_ranges.stop[source]))[
        connection
    ]
    from_outside = np.where(tree.parent < 0, np.inf, soonest)
    np.minimum.at(from_outside, source[connection[fed_externally]], hours[fed_externally])
    return soonest, from_outside


def separating_switches(
    backups: BackupSources, zone_ranges: ZoneRanges, faulted: Ints, scope: Ints
) -> tuple[Ints, Ints]:
    """The switch that separates each fault from each backup connection in or downstream of its zone `scope`.

    It is the head of the first zone on the connection's path that is not on the path to the fault. Returns pairs of the
    fault's index and that row of the path table. A connection in the faulted zone, or upstream of it, has no pair.
    """
    tree = zone_ranges.zones.tree
    fault, connection = expand_ranges(
        np.searchsorted(backups.zone, scope), np.searchsorted(backups.zone, tree.end[scope])
    )
    # Along a path the zones' numbers rise and the ends of their ranges fall, so both tests are binary searches.
    width = len(tree) + 1
    base, zone = backups.path_connection * width, faulted[fault]
    first_after_fault = np.searchsorted(base + backups.path_zone, connection * width + zone, "right")
    first_before_fault = np.searchsorted(
        base + len(tree) - tree.end[backups.path_zone], connection * width + len(tree) - zone
    )
    path_row = np.minimum(first_after_fault, first_before_fault)
    separable = path_row < backups.first_path_row[connection + 1]
    return fault[separable], path_row[separable]


def quicker_switches(backups: BackupSources, zone_ranges: ZoneRanges, stage: int, path_row: Ints) -> tuple[Ints, Ints]:
    """The switches worth opening, from each of these rows of the path table down to the backup source.

    They are the first that can open in this stage, and then each that is quicker than all before it: it transfers less
    load, but sooner. Returns pairs of an index into `path_row` and the switch's own row.
    """
    index = np.flatnonzero(path_row >= 0)
    path_row, found = path_row[index], []
    while True:
        opens = np.isfinite(zone_ranges.hours[stage, backups.path_zone[path_row]])
        found.append((index[opens], path_row[opens]))
        path_row = backups.next_quicker[stage, path_row]
        index, path_row = index[path_row >= 0], path_row[path_row >= 0]
        if not len(path_row):
            index, path_row = map(np.concatenate, zip(*found, strict=True))
            return index, path_row
