"""Every way to restore supply after each trip: from the source, by transfer through a tie, or from a generator."""

import numpy as np

from gridaudit.ledger.arrays import Ints
from gridaudit.network.network import Network
from gridaudit.network.restoration.backup_sources import (
    BackupSources,
    earliest_backup_hours,
    generator_sources,
    separating_switches,
    tie_sources,
)
from gridaudit.network.restoration.generators import generator_options, measured_options
from gridaudit.network.restoration.options import RestorationOptions, concat_options, make_options
from gridaudit.network.restoration.ties import transfer_options
from gridaudit.network.restoration.zone_ranges import MANUAL, REMOTE, ZoneRanges
from gridaudit.network.tree import next_lower

# Trips, the zone whose head is opened in each, and the zone of the next quicker switch upstream or of the protection.
_UpstreamSwitches = tuple[Ints, Ints, Ints]


def restoration_paths(
    network: Network, zone_ranges: ZoneRanges, faulted: Ints, opened: Ints, measured: Ints
) -> RestorationOptions:
    """The restoration options of all trips, in both stages.

    For each trip, `faulted` is the faulted zone, `opened` the zone whose head stays open, and `measured` the faulted
    section if the interaction matrix lists it. -1 stands for none.
    """
    trip = np.flatnonzero(opened >= 0)
    faulted, opened, measured = faulted[trip], opened[trip], measured[trip]
    ties = tie_sources(network, zone_ranges) if network.ties.height else None
    generators = generator_sources(network, zone_ranges) if network.generators.height else None
    found = []
    for stage in (REMOTE, MANUAL):
        hours = zone_ranges.hours[stage]
        if np.isinf(hours).all():
            continue
        switches = _upstream_switches(zone_ranges, stage, faulted, opened)
        for row, zone, outer in switches:
            # The restored slots lie on both sides of those downstream of the open switch.
            before = zone_ranges.start[outer], zone_ranges.start[zone]
            after = zone_ranges.stop[zone], zone_ranges.stop[outer]
            for start, stop in (before, after):
                found.append(make_options(trip[row], stage, start, stop, hours[zone], feeds_onward=True))
        if ties:
            row, path_row = _useful_backups(ties, zone_ranges, stage, switches, faulted, opened)
            found += transfer_options(ties, zone_ranges, stage, trip[row], faulted[row], path_row)
        if generators:
            row, path_row = _useful_backups(generators, zone_ranges, stage, switches, faulted, opened)
            computed = measured[row] < 0
            found.append(
                generator_options(network, generators, zone_ranges, stage, trip[row[computed]], path_row[computed])
            )
    if network.interactions.height:
        found.append(measured_options(network, zone_ranges, trip, measured, opened))
    return concat_options(found)


def _upstream_switches(zone_ranges: ZoneRanges, stage: int, faulted: Ints, opened: Ints) -> list[_UpstreamSwitches]:
    """The switches worth opening between each fault and its protection: the nearest, then each quicker one upstream.

    Opening one and reclosing the protection restores all that is not downstream of it.
    """
    next_quicker = next_lower(zone_ranges.zones.tree.parent, zone_ranges.hours[stage])
    row, zone, switches = np.arange(len(faulted)), faulted, []
    while (remaining := zone > opened[row]).any():
        row, zone = row[remaining], zone[remaining]
        outer = np.maximum(next_quicker[zone], opened[row])
        switches.append((row, zone, outer))
        zone = outer
    return switches


def _useful_backups(
    backups: BackupSources,
    zone_ranges: ZoneRanges,
    stage: int,
    switches: list[_UpstreamSwitches],
    faulted: Ints,
    opened: Ints,
) -> tuple[Ints, Ints]:
    """The result of `separating_switches`, for the backup sources that may restore load sooner than the source does.

    Leaving out the others keeps the work for each fault to its neighbourhood.
    """
    soonest, from_outside = earliest_backup_hours(backups, zone_ranges, stage)
    if np.isinf(soonest):
        return faulted[:0], faulted[:0]
    scope = opened.copy()
    for row, zone, outer in reversed(switches):
        hours = zone_ranges.hours[stage, zone]
        source_is_quickest = hours <= np.where(outer == opened[row], from_outside[outer], soonest)
        scope[row[source_is_quickest]] = zone[source_is_quickest]
    row, path_row = separating_switches(backups, zone_ranges, faulted, scope)
    usable = np.isfinite(backups.hours[stage, backups.path_connection[path_row]])
    return row[usable], path_row[usable]
