"""The devices that a scenario lets a plan add, move or fit with remote control."""

from dataclasses import replace
from functools import partial

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Ints, positions
from gridaudit.model.errors import InputError, did_you_mean
from gridaudit.model.planning_settings import DevicePlanning
from gridaudit.model.table import ROW
from gridaudit.network.compile import add_devices
from gridaudit.network.network import Network
from gridaudit.planning.choices import Plan, PlanChoices, unused_names
from gridaudit.read.scenario import Scenario

_KEYS = ("planning", "devices")
_INDICATOR = pl.col("kind") == "indicator"


def device_choices(scenario: Scenario, network: Network) -> PlanChoices:
    """Raises InputError if the `planning` block names what is not there, or leaves nothing to choose."""
    settings = scenario.settings.planning.devices if scenario.settings.planning else None
    settings = settings or DevicePlanning.model_validate({})
    types = _types(scenario, settings)
    if isinstance(settings.sections, dict) and (strange := set(settings.sections) - set(types)):
        message = f"{min(strange)} has sections, but is not one of the types to add"
        remedy = did_you_mean(min(strange), filter(None, types))
        raise InputError(scenario.problem([*_KEYS, "sections"], message, remedy))
    movable = network.devices.clear()
    parts = [_additions(scenario, network, settings, name) for name in types]
    if move := settings.move:
        movable = _named(scenario, network, "move", move.devices, pl.col("kind") == "switch")
        places = _places(scenario, network, settings.sections_for(None))
        moved = movable.rename({"section": "from_section"}).drop("at")
        moved = moved.join(places, how="cross", maintain_order="left_right")
        moved = _vacant(moved.with_columns(node=pl.lit(None, pl.String), far=False), network)
        parts.append(moved.with_columns(action=pl.lit("move"), cost=pl.lit(move.cost, pl.Float64)))
    stays = ~pl.col("id").is_in(movable["id"].implode())
    if control := settings.remote_control:
        fitted = _named(scenario, network, "remote_control", control.devices, (pl.col("kind") == "switch") & stays)
        if both := fitted.filter(~stays)["id"].to_list():
            message = f"{', '.join(both)} may be both moved and fitted with remote control"
            remedy = "List each device under one of the two, and plan the other on the changed scenario."
            raise InputError(scenario.problem([*_KEYS, "remote_control"], message, remedy))
        fitted = fitted.filter(~pl.col("remote")).with_columns(remote=True, switching_h=control.switching_h)
        parts.append(fitted.with_columns(action=pl.lit("remote_control"), cost=pl.lit(control.cost, pl.Float64)))
    rows = pl.concat(parts, how="diagonal_relaxed")
    if rows.is_empty():
        remedy = "List under `sections` where a device may go."
        raise InputError(scenario.problem(_KEYS, "there is nothing to choose from: every place is taken", remedy))

    added = pl.col("action") == "add"
    names = unused_names(rows.filter(added)["id"], network.devices["id"])
    rows = rows.with_columns(id=pl.concat([names, rows.filter(~added)["id"]]))
    topology, at = network.topology, rows["at"].to_numpy()
    options = rows.select(
        *("id", "action", "type", "kind", "remote", "section"),
        node=topology.nodes.gather(np.where(rows["far"].to_numpy(), at, topology.tree.parent[at])),
        feeder=topology.feeders.gather(at),
        from_section=pl.col("from_section") if settings.move else pl.lit(None, pl.String),
        cost="cost",
    )
    equipment = rows.select(network.devices.columns).cast(network.devices.schema)
    return PlanChoices(
        options,
        _resources(rows),
        equipment,
        replace(network, devices=network.devices.filter(stays)),
        partial(_network, network, equipment),
        partial(_scenario, scenario, options, equipment),
    )


def _types(scenario: Scenario, settings: DevicePlanning) -> list[str | None]:
    """Where the block allows nothing, the catalogue's switches; failing those, None, which is a plain switch.

    Protection is never a default, because its coordination is not checked.
    """
    if settings.type or settings.move or settings.remote_control:
        return list(dict.fromkeys(settings.type))
    return [name for name, each in scenario.catalogue.types.items() if each.kind == "switch"] or [None]


def _places(scenario: Scenario, network: Network, sections: tuple[str, ...] | None) -> pl.DataFrame:
    topology = network.topology
    ids = topology.sections.frame["id"]
    if sections is None:
        at = np.flatnonzero(topology.section_row >= 0)
    else:
        listed = pl.Series(sections, dtype=pl.String)
        at = topology.find_sections(listed)
        if unknown := listed.filter(at < 0).to_list():
            message = f"{', '.join(unknown[:20])}: no such section is fed by a source"
            raise InputError(scenario.problem([*_KEYS, "sections"], message, did_you_mean(unknown[0], ids)))
        at = np.unique(at)
    return pl.DataFrame({"section": ids.gather(topology.section_row[at]), "at": at})


def _additions(scenario: Scenario, network: Network, settings: DevicePlanning, name: str | None) -> pl.DataFrame:
    kind, cost = ("switch", None) if name is None else _kind_and_cost(scenario, name)
    sections = settings.sections_for(name)
    rows = _places(scenario, network, sections).select(
        "section", id=pl.lit(f"{name or kind}-") + pl.col("section"), type=pl.lit(name, pl.String), kind=pl.lit(kind)
    )
    placed = add_devices(replace(network, devices=network.devices.clear()), rows).devices
    placed = _vacant(placed, network) if sections is None else placed
    return placed.with_columns(action=pl.lit("add"), cost=pl.lit(cost, pl.Float64))


def _kind_and_cost(scenario: Scenario, name: str) -> tuple[str, float | None]:
    types = scenario.catalogue.types
    if name not in types:
        remedy = did_you_mean(name, types) or f"Add it: catalogue: {{types: {{{name}: {{kind: switch, cost: 2000}}}}}}"
        raise InputError(scenario.problem([*_KEYS, "type"], f"{name} is not a type of the catalogue", remedy))
    if (kind := types[name].kind) is None:
        remedy = "Give the type a `kind`, such as switch, fuse or recloser."
        raise InputError(scenario.problem(["catalogue", "types", name], f"{name} is no kind of device", remedy))
    return kind, types[name].cost


def _vacant(rows: pl.DataFrame, network: Network) -> pl.DataFrame:
    """An indicator leaves room for a switch, and a manual switch for an indicator."""
    heads = network.devices.filter(~pl.col("far"))
    telling = heads.filter(pl.col("remote") | (pl.col("kind") != "switch"))["at"].implode()
    opening = heads.filter(~_INDICATOR)["at"].implode()
    return rows.filter(~pl.when(_INDICATOR).then(pl.col("at").is_in(telling)).otherwise(pl.col("at").is_in(opening)))


def _named(
    scenario: Scenario, network: Network, key: str, ids: tuple[str, ...] | None, default: pl.Expr
) -> pl.DataFrame:
    if ids is None:
        return network.devices.filter(default)
    if unknown := [name for name in ids if name not in network.devices["id"]]:
        message = f"{', '.join(unknown[:20])}: there is no such device"
        remedy = did_you_mean(unknown[0], network.devices["id"])
        raise InputError(scenario.problem([*_KEYS, key, "devices"], message, remedy))
    return network.devices.filter(pl.col("id").is_in(ids))


def _resources(rows: pl.DataFrame) -> Ints:
    """Each option takes a device, and a place unless the device stays where it is."""
    device = positions(rows["id"], rows["id"].unique(maintain_order=True))
    place = 2 * rows.height + 2 * rows["at"].to_numpy() + (rows["kind"] == "indicator").to_numpy()
    stays = (rows["action"] == "remote_control").to_numpy()
    return np.stack([device, np.where(stays, rows.height + device, place)], axis=1)


def _network(network: Network, equipment: pl.DataFrame, plan: Plan) -> Network:
    if not plan:
        return network
    rows = equipment[list(plan)]
    return replace(
        network, devices=pl.concat([network.devices.filter(~pl.col("id").is_in(rows["id"].to_list())), rows])
    )


def _scenario(scenario: Scenario, options: pl.DataFrame, equipment: pl.DataFrame, plan: Plan) -> Scenario:
    """The user's own rows and columns stay as they were, except for the cells that the plan changes."""
    if not plan:
        return scenario
    action, rows = options[list(plan)]["action"], equipment[list(plan)]
    added = rows.filter(action == "add")
    added = added.select("id", "section", "kind" if added["type"].has_nulls() else "type")
    if (table := scenario.table("devices")) is None:
        return scenario.with_tables(devices=added)
    frame = table.frame.drop(ROW)
    for name, columns in (("move", ("section", "node")), ("remote_control", ("remote", "switching_h"))):
        if (changed := rows.filter(action == name).select("id", *columns)).height:
            frame = pl.concat([frame, changed.clear()], how="diagonal_relaxed")
            frame = frame.update(changed, on="id", include_nulls=True)
    return scenario.with_tables(devices=pl.concat([frame, added], how="diagonal_relaxed"))
