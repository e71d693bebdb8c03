"""Failure rates and repair times from a log, which names the device that opened and not the section that failed."""

from dataclasses import dataclass

import numpy as np
import polars as pl
from polars import col

from gridaudit.ledger.arrays import Bools, Floats, Ints, expand_ranges, mask_of, sum_by_group
from gridaudit.ledger.records import Records
from gridaudit.model.messages import Option, msg
from gridaudit.model.periods import Period
from gridaudit.model.table import ROW, Note, raise_row_errors
from gridaudit.network.calibration.logged_faults import FAULT_PLACE, logged_faults
from gridaudit.network.location.hours import location_hours
from gridaudit.network.network import Network
from gridaudit.network.placement import PROTECTIVE
from gridaudit.network.zones import Zones, cut_into_zones

WEIGHTS = ("length", "length-over-area")


@dataclass(frozen=True, eq=False)
class Calibration:
    """`rate` and `repair_h` are by section number; `repair_h` includes location, and is NaN where there is no fault.

    Redundant sections are not `estimated`: a log sees only the rare times that all of them are out. `devices` and
    `points` say what was logged at each: `id`, `faults`, `failure_rate` and `repair_h`.
    """

    period: Period
    years: float
    rate: Floats
    repair_h: Floats
    estimated: Bools
    devices: pl.DataFrame
    points: pl.DataFrame
    notes: tuple[Note, ...]

    @property
    def faults(self) -> int:
        """How many logged faults the rates rest on."""
        return int(self.devices["faults"].sum()) + int(self.points["faults"].sum())

    def zero_rate_sections(self, length_km: Floats) -> int:
        """How many sections of line were given a rate of zero. One of no length, such as a switch's, is not counted."""
        return int((self.estimated & (length_km != 0) & (self.rate == 0)).sum())


def calibrate_rates(network: Network, records: Records, weight: str, prior_years: float = 0) -> Calibration:
    """Share each device's faults among the sections that it protects.

    With `prior_years`, the network's own rates count as a further log of that length. That is the posterior mean
    under a gamma prior whose mean is the own rate.
    """
    topology, coverage = network.topology, records.coverage
    nodes = len(topology.tree)
    period = coverage.known(Period(max(coverage.period.first, coverage.history_from), coverage.period.after))
    years = years_of(period)
    zones = cut_into_zones(topology.tree, network.devices.filter(col("kind").is_in(PROTECTIVE)))
    faults, notes = logged_faults(network, zones, records, period)
    places = faults.group_by(FAULT_PLACE, maintain_order=True).agg(
        ROW, id=col("name").first(), faults=pl.len().cast(pl.Int64), hours=col("hours").sum()
    )
    places = places.with_columns(failure_rate=col("faults") / years, repair_h=col("hours") / col("faults"))
    devices, points = places.filter(col("point") < 0), places.filter(col("point") >= 0)

    estimated = (topology.section_row >= 0) & ~mask_of(topology.section_at[topology.is_redundant], nodes)
    device, section = _protected(network, zones, devices, estimated)
    share = _shares(network, weight, device, section)
    count, hours = (
        sum_by_group(section, share * devices[name].to_numpy()[device], nodes) for name in ("faults", "hours")
    )
    if prior_years:
        own = network.faults.filter(col("cause") == "fault", ~col("temporary"))
        at, expected = own["at"].to_numpy(), prior_years * own["rate"].to_numpy()
        count += sum_by_group(at, expected, nodes)
        hours += sum_by_group(at, expected * (own["repair_h"].to_numpy() + location_hours(network)[at]), nodes)

    devices = devices.with_columns(sections=np.bincount(device, minlength=devices.height))
    unassigned = devices.filter(col("sections") == 0)[ROW].explode().drop_nulls()
    notes += records.log.origin.notes("no_sections", unassigned)
    shown = ("id", "faults", "failure_rate", "repair_h")
    return Calibration(
        period,
        years,
        count / (years + prior_years),
        hours / np.where(count > 0, count, np.nan),
        estimated,
        devices.filter(col("sections") > 0).select(*shown, "sections"),
        points.select(shown),
        tuple(notes),
    )


def years_of(period: Period) -> float:
    """Whole months are twelfths, so that a leap year is one year."""
    first, after = period.first, period.after
    if first.day == after.day:
        return after.year - first.year + (after.month - first.month) / 12
    return period.days / 365.25


def _protected(network: Network, zones: Zones, devices: pl.DataFrame, estimated: Bools) -> tuple[Ints, Ints]:
    """Pairs of a row of `devices` and a section downstream of it, as far as the next protective devices."""
    nodes = len(estimated)
    keys = np.sort((zones.of_section * nodes + np.arange(nodes))[estimated])
    at, far = devices["at"].to_numpy(), devices["far"].to_numpy()
    zone = np.where(far, zones.of_node[at], zones.of_section[at]) * nodes
    device, key = expand_ranges(*np.searchsorted(keys, [zone + at + far, zone + network.topology.tree.end[at]]))
    return device, keys[key] % nodes


def _shares(network: Network, weight: str, device: Ints, section: Ints) -> Floats:
    """A device's only section needs no weight, and sections that all have no length share equally."""
    topology = network.topology
    fed = topology.section_at >= 0
    shared = np.bincount(device)[device] > 1
    needed = pl.Series(np.isin(topology.section_at, section[shared]))
    remedy = msg("Faults are shared by length, so give `length_km`; 0 for a switch.")
    sections = topology.sections.flag(
        needed & col("length_km").is_null(),
        "no_section_length",
        msg("{n} row with no length", "{n} rows with no length"),
        ["id"],
        remedy,
    )
    weights = col("length_km")
    if weight == "length-over-area":
        no_area = (col("area_mm2").fill_null(0) == 0) & (col("length_km") > 0)
        remedy = msg(
            "Give `area_mm2`, in the row or its type, or use {option}.",
            option=Option("--weight length", 'weight="length"'),
        )
        sections = sections.flag(
            needed & no_area,
            "no_conductor_area",
            msg("{n} row with no conductor area", "{n} rows with no conductor area"),
            ["id"],
            remedy,
        )
        weights = pl.when(weights > 0).then(weights / col("area_mm2"))
    raise_row_errors([sections])
    by_row = sections.frame.select(weights.fill_null(0)).to_series().to_numpy()
    own = np.where(shared, sum_by_group(topology.section_at[fed], by_row[fed], len(topology.tree))[section], 1.0)
    own = np.where(np.bincount(device, own)[device] > 0, own, 1.0)
    return own / np.bincount(device, own)[device]
