"""The ties that a scenario lets a plan build."""

from dataclasses import replace
from functools import partial

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Floats, Ints
from gridaudit.model.errors import InputError, did_you_mean
from gridaudit.model.planning_settings import TieCandidate, TiePlanning
from gridaudit.model.table import ROW
from gridaudit.network.compile import add_ties
from gridaudit.network.coordinates import read_coordinates
from gridaudit.network.network import Network
from gridaudit.planning.choices import Plan, PlanChoices, unused_names
from gridaudit.read.scenario import Scenario

_KEYS = ("planning", "ties")
_SCHEMA = {"id": pl.String, "from": pl.String, "to": pl.String, "length_km": pl.Float64, "cost": pl.Float64}
_WRITTEN = ("id", "from", "to", "switching_h", "remote", "probability", "capacity_kw")


def tie_choices(scenario: Scenario, network: Network, *, may_be_none: bool = False) -> PlanChoices:
    """Raises InputError if candidates name what is not there or, unless `may_be_none`, if there are none."""
    settings = scenario.settings.planning.ties if scenario.settings.planning else None
    settings = settings or TiePlanning.model_validate({})
    topology, metres = network.topology, read_coordinates(scenario, network.topology)
    place = np.full((len(topology.tree), 2), np.nan) if metres is None else metres / 1000
    if settings.candidates is None:
        rows = _between_feeders(network, place)
    else:
        rows = _listed(scenario, network, settings.candidates)
    one, other = topology.find_nodes(rows["from"]), topology.find_nodes(rows["to"])
    straight = np.where(other < 0, np.nan, np.linalg.norm(place[one] - place[other], axis=1))
    length = pl.col("length_km").fill_null(pl.Series(straight.round(6), nan_to_null=True))
    price = pl.lit(settings.cost, pl.Float64)
    if settings.cost_per_km is not None:
        price = price.fill_null(0) + length * settings.cost_per_km
    rows = rows.with_columns(
        length_km=length,
        cost=pl.col("cost").fill_null(price.round(6)),
        from_feeder=topology.feeders.gather(one),
        to_feeder=topology.feeders.gather(pl.Series(other).cast(pl.UInt32, strict=False)),
    )
    short = rows.filter((pl.col("length_km") <= (settings.max_km or np.inf)).fill_null(True))
    if short.is_empty() and not may_be_none:
        raise InputError(scenario.problem(_KEYS, *_why_none(rows, place, settings)))
    named = pl.col("id").fill_null(pl.concat_str(pl.lit("tie"), "from", "to", separator="-", ignore_nulls=True))
    short = short.with_columns(id=unused_names(short.select(named).to_series(), network.ties["id"]))
    traits = {name: pl.lit(getattr(settings, name)) for name in _WRITTEN[3:]}
    equipment = add_ties(replace(network, ties=network.ties.clear()), short.with_columns(**traits)).ties
    options = short.select(
        "id", pl.lit("build").alias("action"), "from", "to", "from_feeder", "to_feeder", "length_km", "cost"
    )
    resources = np.arange(2 * short.height).reshape(-1, 2)
    return PlanChoices(
        options,
        resources,
        equipment,
        network,
        partial(_network, network, equipment),
        partial(_scenario, scenario, equipment),
    )


def _why_none(rows: pl.DataFrame, place: Floats, settings: TiePlanning) -> tuple[str, str]:
    if rows.height:
        nearest = rows.sort("length_km").row(0, named=True)
        remedy = f"The shortest, from {nearest['from']} to {nearest['to']}, is {nearest['length_km']:g} km long."
        return f"no candidate tie is within {settings.max_km:g} km", remedy
    listing = "list your own: planning: {ties: {candidates: [{from: N1, to: N2, length_km: 1.5}]}}"
    if settings.candidates is None and np.isnan(place).all():
        return "candidate ties need the coordinates of the nodes", f"Give a nodes table with id, x and y, or {listing}"
    return (
        "there is no candidate tie",
        f"Candidates join two different feeders that are not tied there yet. Or {listing}",
    )


def _between_feeders(network: Network, place: Floats) -> pl.DataFrame:
    topology = network.topology
    located = np.flatnonzero(~np.isnan(place[:, 0]))
    spots, spot = np.unique(place[located], axis=0, return_inverse=True)
    # Of the nodes of one feeder that share a spot, the one nearest the source stands for all.
    nodes = pl.DataFrame({"at": located, "spot": spot.ravel(), "feeder": topology.feeders.gather(located)})
    nodes = nodes.filter(topology.tree.parent[located] >= 0).unique(["spot", "feeder"], keep="first")
    same = np.arange(len(spots)).repeat(2).reshape(-1, 2)
    edges = pl.DataFrame(np.concatenate([_delaunay(spots), same]), schema=["spot", "next"], orient="row")
    pairs = edges.join(nodes, on="spot").join(nodes, left_on="next", right_on="spot", suffix="_next")
    pairs = pairs.filter(pl.col("feeder") != pl.col("feeder_next"))

    def ends(frame: pl.DataFrame, *names: str) -> pl.DataFrame:
        return frame.select(one=pl.min_horizontal(names), other=pl.max_horizontal(names))

    new = (
        ends(pairs, "at", "at_next")
        .unique()
        .join(ends(network.ties, "from_at", "to_at"), on=["one", "other"], how="anti")
    )
    new = new.sort("one", "other")
    named = pl.DataFrame({"from": topology.nodes.gather(new["one"]), "to": topology.nodes.gather(new["other"])})
    return pl.concat([pl.DataFrame(schema=_SCHEMA), named], how="diagonal")


def _delaunay(spots: Floats) -> Ints:
    """The edges of the triangulation; of spots in a line, the neighbours."""
    from scipy.spatial import Delaunay, QhullError

    if len(spots) < 2:
        return np.zeros((0, 2), np.int64)
    plane = spots - spots.mean(axis=0)
    try:
        corners = Delaunay(plane).simplices.astype(np.int64)
    except QhullError:
        order = np.argsort(plane[:, np.ptp(plane, axis=0).argmax()], kind="stable")
        return np.column_stack([order[:-1], order[1:]])
    return np.concatenate([corners[:, :2], corners[:, 1:], corners[:, ::2]])


def _listed(scenario: Scenario, network: Network, candidates: tuple[TieCandidate, ...]) -> pl.DataFrame:
    rows = pl.DataFrame([candidate.model_dump(by_alias=True) for candidate in candidates], schema=_SCHEMA)
    topology, problems = network.topology, []
    for end in ("from", "to"):
        for index in np.flatnonzero((topology.find_nodes(rows[end]) < 0) & rows[end].is_not_null().to_numpy()).tolist():
            name, keys = rows[end][index], [*_KEYS, "candidates", index, end]
            problems.append(
                scenario.problem(keys, f"{name} is no node that a source feeds", did_you_mean(name, topology.nodes))
            )
    for index in (rows["from"] == rows["to"]).arg_true():
        problems.append(
            scenario.problem([*_KEYS, "candidates", index], "both ends are at one node", "Correct one end.")
        )
    if problems:
        raise InputError(*problems)
    return rows


def _network(network: Network, equipment: pl.DataFrame, plan: Plan) -> Network:
    return replace(network, ties=pl.concat([network.ties, equipment[list(plan)]])) if plan else network


def _scenario(scenario: Scenario, equipment: pl.DataFrame, plan: Plan) -> Scenario:
    if not plan:
        return scenario
    table = scenario.table("ties")
    frames = [*([table.frame.drop(ROW)] if table else []), equipment[list(plan)].select(_WRITTEN)]
    return scenario.with_tables(ties=pl.concat(frames, how="diagonal_relaxed"))
