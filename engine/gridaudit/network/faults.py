"""Every way in which a network fails, as one frame."""

from functools import reduce

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import positions
from gridaudit.model.audit_tables import CAUSES
from gridaudit.model.catalogue import Catalogue
from gridaudit.model.distributions import Distribution
from gridaudit.model.messages import msg
from gridaudit.model.network_tables import FAILURE_MODES
from gridaudit.model.table import ROW, Table, raise_row_errors
from gridaudit.network.equipment import complete, read_equipment
from gridaudit.network.placement import place_on_sections
from gridaudit.network.topology import Topology
from gridaudit.read.scenario import Scenario

HOURS_A_YEAR = 8760
PLANNED = ("maintenance", "expansion")
_RESET_H = 1.0
_NO_RATE = msg("{n} row with no failure rate", "{n} rows with no failure rate")
_NO_REPAIR = msg("{n} row with no repair time", "{n} rows with no repair time")


def read_faults(scenario: Scenario, topology: Topology) -> pl.DataFrame:
    """A row for each failure mode of each section and source, sorted by section, without those that never happen.

    `at` is the section's number, or the source's. `rate` (a year) and `repair_h` are means. Where they are uncertain,
    `rate_distribution` and `repair_distribution` hold the text of a distribution; a drawn rate is multiplied by
    `rate_scale`. The rest is `cause`, `temporary` and `planned`.
    """
    sections = topology.sections
    own = sections.frame.with_columns(at=topology.section_at, member=pl.int_range(pl.len()))
    modes = place_on_sections(topology, read_equipment(scenario, FAILURE_MODES))
    no_rate = pl.col("failure_rate").is_null() & pl.col("failure_rate_per_km").is_null()
    modes = modes.flag(
        no_rate, "no_failure_rate", _NO_RATE, ["section"], msg("Give `failure_rate` or `failure_rate_per_km`.")
    )
    raise_row_errors([modes])
    listed = _modes_of_sections(own, modes.frame, scenario.catalogue)
    rated = pl.concat([_rated(own.with_columns(cause=pl.lit("fault"), temporary=False)), _rated(listed)])
    rated = rated.filter(pl.col("at") >= 0)

    def members(where: pl.Expr) -> pl.Series:
        return pl.Series(np.bincount(rated.filter(where)["member"].to_numpy(), minlength=own.height) > 0)

    unrated = ~members(pl.col("has_rate")) & (own["at"] >= 0)
    remedy = msg("Give `failure_rate` or `failure_rate_per_km`, in the row or its type; 0 if it never fails.")
    sections = sections.flag(unrated, "no_failure_rate", _NO_RATE, ["id"], remedy)
    no_length = members(pl.col("has_rate") & pl.col("rate").is_null())
    sections = sections.flag(
        no_length,
        "no_section_length",
        msg("{n} row with a rate by the km but no length", "{n} rows with a rate by the km but no length"),
        ["id"],
        msg("Give `length_km`."),
    )
    no_repair = (pl.col("rate") > 0) & pl.col("repair_h").is_null()
    sections = sections.flag(
        members(no_repair), "no_repair_time", _NO_REPAIR, ["id"], msg("Give `repair_h`, in the row or its type.")
    )
    no_duration = (pl.col("failure_rate") > 0) & pl.col("repair_h").is_null()
    raise_row_errors(
        [sections, topology.sources.flag(no_duration, "no_repair_time", _NO_REPAIR, ["node"], msg("Give `repair_h`."))]
    )

    faults = _reduce_parallel(rated.filter(pl.col("rate") > 0), topology)
    return (
        pl.concat([faults, _source_outages(topology.sources, topology)])
        .filter(pl.col("rate") > 0)
        .drop("member", "has_rate")
        .sort("at", maintain_order=True)
        .rechunk()
    )


def _modes_of_sections(sections: pl.DataFrame, modes: pl.DataFrame, catalogue: Catalogue) -> pl.DataFrame:
    """Each section's own modes, or else its type's."""
    of_types = _modes_of_types(catalogue)
    if modes.is_empty() and of_types.is_empty():
        sections = sections.clear()
    inherited = pl.col("repair_h", "repair_h_distribution").name.prefix("section_")
    owners = sections.select("id", "type", "at", "member", "length_km", inherited)
    typed = owners.filter(~pl.col("id").is_in(modes["section"].implode()))
    listed = pl.concat(
        [
            owners.join(modes.drop("at", ROW), left_on="id", right_on="section", maintain_order="left_right"),
            typed.join(of_types, on="type", maintain_order="left_right"),
        ],
        how="diagonal",
    ).with_columns(pl.col("cause").fill_null("fault"), pl.col("temporary").fill_null(False))
    given, temporary = pl.col("repair_h").is_not_null(), pl.col("temporary")
    return listed.with_columns(
        pl.when(given).then("repair_h").when(temporary).then(_RESET_H).otherwise("section_repair_h"),
        pl.when(given | temporary).then("repair_h_distribution").otherwise("section_repair_h_distribution"),
    )


def _modes_of_types(catalogue: Catalogue) -> pl.DataFrame:
    def cells(name: str, value: object) -> dict[str, object]:
        if not isinstance(value, Distribution):
            return {name: value}
        return {name: value.mean} if value.family == "constant" else {f"{name}_distribution": str(value)}

    rows = [
        {"section": key} | {column: cell for name, value in mode for column, cell in cells(name, value).items()}
        for key, kind in catalogue.types.items()
        for mode in kind.failure_modes
    ]
    frame = complete(pl.DataFrame(rows, infer_schema_length=None), FAILURE_MODES, catalogue)
    return frame.rename({"section": "type"}).drop(ROW)


def _rated(modes: pl.DataFrame) -> pl.DataFrame:
    whole = pl.col("failure_rate").is_not_null()
    scale = pl.when(whole).then(1.0).otherwise("length_km")
    rate = pl.coalesce("failure_rate", "failure_rate_per_km")
    cause = pl.col("cause").cast(pl.Enum(CAUSES))
    planned = cause.is_in(PLANNED)
    return modes.select(
        "at",
        "member",
        has_rate=rate.is_not_null(),
        rate=pl.when(rate == 0).then(0.0).otherwise(rate * scale),
        rate_distribution=pl.when(whole)
        .then("failure_rate_distribution")
        .otherwise("failure_rate_per_km_distribution"),
        rate_scale=scale,
        repair_h="repair_h",
        repair_distribution="repair_h_distribution",
        cause=cause,
        temporary=pl.col("temporary") & ~planned,
        planned=planned,
    )


def _source_outages(sources: Table, topology: Topology) -> pl.DataFrame:
    roots = np.flatnonzero(topology.tree.parent < 0)
    return _rated(
        sources.frame.with_columns(
            pl.col("cause").fill_null("transmission"),
            at=roots[positions(sources.frame["node"], topology.nodes.gather(roots))],
            member=pl.lit(-1, pl.Int64),
            temporary=False,
            length_km=1.0,
            failure_rate_per_km=0.0,
            failure_rate_per_km_distribution=pl.lit(None, pl.String),
        )
    )


def _reduce_parallel(faults: pl.DataFrame, topology: Topology) -> pl.DataFrame:
    """Redundant sections fail as one when their permanent faults overlap. The faults of any other count in full."""
    parallel = pl.Series(topology.is_redundant[faults["member"].to_numpy()])
    if not parallel.any():
        return faults
    members = topology.in_parallel[topology.section_row]
    each = (
        faults.filter(parallel, ~pl.col("temporary"), ~pl.col("planned"))
        .group_by("at", "member", maintain_order=True)
        .agg(pl.col("rate").sum(), repair_h=pl.col("rate").dot("repair_h") / pl.col("rate").sum())
        .group_by("at", maintain_order=True)
        .agg("rate", "repair_h")
    )
    rows = [
        (at, *reduce(_overlap, zip(rates, repairs, strict=True)))
        for at, rates, repairs in each.iter_rows()
        if len(rates) == members[at]
    ]
    reduced = pl.DataFrame(rows, schema=faults.select("at", "rate", "repair_h").schema, orient="row").with_columns(
        rate_scale=1.0, cause=pl.lit("fault", pl.Enum(CAUSES)), temporary=False, planned=False
    )
    return pl.concat([faults.filter(~parallel), reduced], how="diagonal")


def _overlap(one: tuple[float, float], other: tuple[float, float]) -> tuple[float, float]:
    (rate, repair), (other_rate, other_repair) = one, other
    both = repair + other_repair
    return rate * other_rate * both / HOURS_A_YEAR, repair * other_repair / both if both else 0.0
