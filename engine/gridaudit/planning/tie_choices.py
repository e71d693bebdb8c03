"""The ties that a scenario lets a plan build."""

from dataclasses import replace
from functools import partial

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Floats, Ints
from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.model.messages import msg
from gridaudit.model.planning_settings import TieCandidate, TiePlanning
from gridaudit.model.table import ROW
from gridaudit.network.compile import add_ties
from gridaudit.network.coordinates import read_coordinates
from gridaudit.network.network import Network
from gridaudit.planning.choices import Plan, PlanChoices, unused_names
from gridaudit.read.scenario import Scenario

_KEYS = ("planning", "ties")
_SCHEMA = {"id": pl.String, "from": pl.String, "to": pl.String, "length_km": pl.Float64, "cost": pl.Float64}
_OPERATION = ("switching_h", "remote", "probability", "capacity_kw")


def tie_choices(scenario: Scenario, network: Network, *, may_be_none: bool = False) -> PlanChoices:
    """Raises InputError if candidates name what is not there or, unless `may_be_none`, if there are none."""
    settings = scenario.settings.planning.ties if scenario.settings.planning else None
    settings = settings or TiePlanning.model_validate({})
    topology, metres = network.topology, read_coordinates(scenario, network.topology)
    xy_km = np.full((len(topology.tree), 2), np.nan) if metres is None else metres / 1000
    if settings.candidates is None:
        rows = _between_feeders(network, xy_km)
    else:
        rows = _listed(scenario, network, settings.candidates)
    one, other = topology.find_nodes(rows["from"]), topology.find_nodes(rows["to"])
    straight = np.where(other < 0, np.nan, np.linalg.norm(xy_km[one] - xy_km[other], axis=1))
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
    allowed = rows.filter((pl.col("length_km") <= (settings.max_km or np.inf)).fill_null(True))
    if allowed.is_empty() and not may_be_none:
        raise InputError(_no_candidates(scenario, rows, xy_km, settings))
    named = pl.col("id").fill_null(pl.concat_str(pl.lit("tie"), "from", "to", separator="-", ignore_nulls=True))
    allowed = allowed.with_columns(id=unused_names(allowed.select(named).to_series(), network.ties["id"]))
    operation = {name: pl.lit(getattr(settings, name)) for name in _OPERATION}
    equipment = add_ties(replace(network, ties=network.ties.clear()), allowed.with_columns(**operation)).ties
    options = allowed.select(
        "id", pl.lit("build").alias("action"), "from", "to", "from_feeder", "to_feeder", "length_km", "cost"
    )
    resources = np.arange(2 * allowed.height).reshape(-1, 2)
    return PlanChoices(
        options,
        resources,
        equipment,
        network,
        partial(_changed_network, network, equipment),
        partial(_changed_scenario, scenario, equipment),
    )


def _no_candidates(scenario: Scenario, too_long: pl.DataFrame, xy_km: Floats, settings: TiePlanning) -> Problem:
    """Why there is no tie to choose from."""
    example = "planning: {ties: {candidates: [{from: N1, to: N2, length_km: 1.5}]}}"
    if too_long.height:
        start, end, length = too_long.sort("length_km").select("from", "to", "length_km").row(0)
        message = msg("no candidate tie is within {km} km", km=f"{settings.max_km:g}")
        remedy = msg("The shortest, from {start} to {end}, is {km} km long.", start=start, end=end, km=f"{length:g}")
        return scenario.problem(_KEYS, message, remedy, code="candidate_ties_too_long")
    if settings.candidates is None and np.isnan(xy_km).all():
        message = msg("candidate ties need the coordinates of the nodes")
        remedy = msg("Give a `nodes` table with id, x and y, or list your own ties: {example}", example=example)
        return scenario.problem(_KEYS, message, remedy, code="candidate_ties_need_coordinates")
    remedy = msg(
        "Candidates join two different feeders that are not tied there yet. Or list your own: {example}",
        example=example,
    )
    return scenario.problem(_KEYS, msg("there is no candidate tie"), remedy, code="no_candidate_ties")


def _between_feeders(network: Network, xy_km: Floats) -> pl.DataFrame:
    """The pairs of nodes of different feeders that are neighbours in the triangulation, or at one location."""
    topology = network.topology
    located = np.flatnonzero(~np.isnan(xy_km[:, 0]))
    locations, location = np.unique(xy_km[located], axis=0, return_inverse=True)
    # Of the nodes of one feeder that share a location, the one nearest the source stands for all.
    nodes = pl.DataFrame({"at": located, "location": location.ravel(), "feeder": topology.feeders.gather(located)})
    nodes = nodes.filter(topology.tree.parent[located] >= 0).unique(["location", "feeder"], keep="first")
    to_itself = np.arange(len(locations)).repeat(2).reshape(-1, 2)
    edges = pl.DataFrame(np.concatenate([_delaunay(locations), to_itself]), schema=["location", "next"], orient="row")
    pairs = edges.join(nodes, on="location").join(nodes, left_on="next", right_on="location", suffix="_next")
    pairs = pairs.filter(pl.col("feeder") != pl.col("feeder_next"))

    def ends(frame: pl.DataFrame, *names: str) -> pl.DataFrame:
        return frame.select(one=pl.min_horizontal(names), other=pl.max_horizontal(names))

    existing = ends(network.ties, "from_at", "to_at")
    new = ends(pairs, "at", "at_next").unique().join(existing, on=["one", "other"], how="anti").sort("one", "other")
    named = pl.DataFrame({"from": topology.nodes.gather(new["one"]), "to": topology.nodes.gather(new["other"])})
    return pl.concat([pl.DataFrame(schema=_SCHEMA), named], how="diagonal")


def _delaunay(locations: Floats) -> Ints:
    """The edges of the triangulation. Locations on one straight line have none, and are joined in order instead."""
    from scipy.spatial import Delaunay, QhullError

    if len(locations) < 2:
        return np.zeros((0, 2), np.int64)
    plane = locations - locations.mean(axis=0)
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
        unknown = (topology.find_nodes(rows[end]) < 0) & rows[end].is_not_null().to_numpy()
        for index in np.flatnonzero(unknown).tolist():
            name, keys = rows[end][index], [*_KEYS, "candidates", index, end]
            message, remedy = (
                msg("{name} is no node that a source feeds", name=name),
                did_you_mean(name, topology.nodes),
            )
            problems.append(scenario.problem(keys, message, remedy, code="unknown_candidate_node"))
    for index in (rows["from"] == rows["to"]).arg_true():
        message, remedy = msg("both ends are at one node"), msg("Correct one end.")
        problems.append(
            scenario.problem([*_KEYS, "candidates", index], message, remedy, code="candidate_tie_to_itself")
        )
    if problems:
        raise InputError(*problems)
    return rows


def _changed_network(network: Network, equipment: pl.DataFrame, plan: Plan) -> Network:
    return replace(network, ties=pl.concat([network.ties, equipment[list(plan)]])) if plan else network


def _changed_scenario(scenario: Scenario, equipment: pl.DataFrame, plan: Plan) -> Scenario:
    if not plan:
        return scenario
    table = scenario.table("ties")
    ties = equipment[list(plan)].select("id", "from", "to", *_OPERATION)
    if table:
        ties = pl.concat([table.frame.drop(ROW), ties], how="diagonal_relaxed")
    return scenario.with_tables(ties=ties)
