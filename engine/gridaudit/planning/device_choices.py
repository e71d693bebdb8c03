"""The devices that a scenario lets a plan add, move or fit with remote control."""

from dataclasses import replace
from functools import partial

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Ints, positions
from gridaudit.model.errors import InputError, did_you_mean
from gridaudit.model.messages import msg
from gridaudit.model.planning_settings import DevicePlanning, RemoteControl
from gridaudit.model.table import ROW
from gridaudit.network.compile import add_devices
from gridaudit.network.network import Network
from gridaudit.planning.choices import Plan, PlanChoices, unused_names
from gridaudit.read.scenario import Scenario

_KEYS = ("planning", "devices")
_MOST_NAMED = 20
_SWITCH = pl.col("kind") == "switch"
_INDICATOR = pl.col("kind") == "indicator"


def device_choices(scenario: Scenario, network: Network) -> PlanChoices:
    """Raises InputError if the `planning` block names what is not there, or leaves nothing to choose."""
    settings = scenario.settings.planning.devices if scenario.settings.planning else None
    settings = settings or DevicePlanning.model_validate({})
    types = _types_to_add(scenario, settings)
    parts = [_additions(scenario, network, settings, name) for name in types]
    movable = network.devices.clear()
    if settings.move:
        movable = _listed_devices(scenario, network, "move", settings.move.devices, _SWITCH)
        places = _places(scenario, network, settings.sections_for(None))
        parts.append(_moves(network, movable, places, settings.move.cost))
    is_fixed = ~pl.col("id").is_in(movable["id"].implode())
    if settings.remote_control:
        parts.append(_remote_controls(scenario, network, settings.remote_control, is_fixed))
    rows = pl.concat(parts, how="diagonal_relaxed")
    if rows.is_empty():
        message = msg("there is nothing to choose from: every place is taken")
        remedy = msg("List under `sections` where a device may go.")
        raise InputError(scenario.problem(_KEYS, message, remedy, code="no_candidate_devices"))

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
        replace(network, devices=network.devices.filter(is_fixed)),
        partial(_changed_network, network, equipment),
        partial(_changed_scenario, scenario, options, equipment),
    )


def _types_to_add(scenario: Scenario, settings: DevicePlanning) -> list[str | None]:
    """The types that the block names. If it allows nothing: the catalogue's switches, or else None, a plain switch.

    Protection is never a default, because its coordination is not checked.
    """
    types: list[str | None]
    if settings.type or settings.move or settings.remote_control:
        types = list(dict.fromkeys(settings.type))
    else:
        types = [name for name, each in scenario.catalogue.types.items() if each.kind == "switch"] or [None]
    if isinstance(settings.sections, dict) and (unknown := set(settings.sections) - set(types)):
        message = msg("{name} has sections, but is not one of the types to add", name=min(unknown))
        remedy = did_you_mean(min(unknown), filter(None, types))
        raise InputError(scenario.problem([*_KEYS, "sections"], message, remedy, code="sections_for_unlisted_type"))
    return types


def _moves(network: Network, movable: pl.DataFrame, places: pl.DataFrame, cost: float | None) -> pl.DataFrame:
    """An option for each movable device and each vacant place."""
    moves = movable.rename({"section": "from_section"}).drop("at")
    moves = moves.join(places, how="cross", maintain_order="left_right")
    moves = _vacant(moves.with_columns(node=pl.lit(None, pl.String), far=False), network)
    return moves.with_columns(action=pl.lit("move"), cost=pl.lit(cost, pl.Float64))


def _remote_controls(scenario: Scenario, network: Network, control: RemoteControl, is_fixed: pl.Expr) -> pl.DataFrame:
    """An option for each manual device that may be fitted with remote control."""
    devices = _listed_devices(scenario, network, "remote_control", control.devices, _SWITCH & is_fixed)
    if movable := devices.filter(~is_fixed)["id"].to_list():
        message = msg("{names} may be both moved and fitted with remote control", names=movable)
        remedy = msg("List each device under one of the two, and plan the other on the changed scenario.")
        raise InputError(scenario.problem([*_KEYS, "remote_control"], message, remedy, code="moved_and_remote_control"))
    fitted = devices.filter(~pl.col("remote")).with_columns(remote=True, switching_h=control.switching_h)
    return fitted.with_columns(action=pl.lit("remote_control"), cost=pl.lit(control.cost, pl.Float64))


def _places(scenario: Scenario, network: Network, sections: tuple[str, ...] | None) -> pl.DataFrame:
    """The ids and numbers of the listed sections, or of all sections."""
    topology = network.topology
    ids = topology.sections.frame["id"]
    if sections is None:
        at = np.flatnonzero(topology.section_row >= 0)
    else:
        listed = pl.Series(sections, dtype=pl.String)
        at = topology.find_sections(listed)
        if unknown := listed.filter(at < 0).to_list():
            message = msg("{names}: no such section is fed by a source", names=unknown[:_MOST_NAMED])
            remedy = did_you_mean(unknown[0], ids)
            raise InputError(scenario.problem([*_KEYS, "sections"], message, remedy, code="unknown_candidate_section"))
        at = np.unique(at)
    return pl.DataFrame({"section": ids.gather(topology.section_row[at]), "at": at})


def _additions(scenario: Scenario, network: Network, settings: DevicePlanning, name: str | None) -> pl.DataFrame:
    """An option for each place where a device of this type may be added."""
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
        message = msg("{name} is not a type of the catalogue", name=name)
        example = "catalogue: {types: {" + name + ": {kind: switch, cost: 2000}}}"
        remedy = did_you_mean(name, types) or msg("Add the type: {example}", example=example)
        raise InputError(scenario.problem([*_KEYS, "type"], message, remedy, code="unknown_planning_type"))
    kind = types[name].kind
    if kind is None:
        message = msg("{name} is no kind of device", name=name)
        remedy = msg("Give the type a `kind`, such as switch, fuse or recloser.")
        raise InputError(scenario.problem(["catalogue", "types", name], message, remedy, code="type_is_no_device"))
    return kind, types[name].cost


def _vacant(rows: pl.DataFrame, network: Network) -> pl.DataFrame:
    """The rows whose place is free. An indicator leaves room for a switch, and a manual switch for an indicator."""
    at_heads = network.devices.filter(~pl.col("far"))
    has_indication = pl.col("at").is_in(at_heads.filter(pl.col("remote") | ~_SWITCH)["at"].implode())
    can_be_opened = pl.col("at").is_in(at_heads.filter(~_INDICATOR)["at"].implode())
    return rows.filter(~pl.when(_INDICATOR).then(has_indication).otherwise(can_be_opened))


def _listed_devices(
    scenario: Scenario, network: Network, key: str, ids: tuple[str, ...] | None, default: pl.Expr
) -> pl.DataFrame:
    """The devices with the `ids` that are listed under `key` or, if there is no list, those that meet `default`."""
    if ids is None:
        return network.devices.filter(default)
    if unknown := [name for name in ids if name not in network.devices["id"]]:
        message = msg("{names}: there is no such device", names=unknown[:_MOST_NAMED])
        remedy = did_you_mean(unknown[0], network.devices["id"])
        raise InputError(scenario.problem([*_KEYS, key, "devices"], message, remedy, code="unknown_planning_device"))
    return network.devices.filter(pl.col("id").is_in(ids))


def _resources(rows: pl.DataFrame) -> Ints:
    """Each option uses a device and a place. A section has one place for an indicator and one for any other device.

    Remote control needs no place, so it gets a second number for its device. The ranges of numbers do not overlap.
    """
    device = positions(rows["id"], rows["id"].unique(maintain_order=True))
    place = 2 * rows.height + 2 * rows["at"].to_numpy() + (rows["kind"] == "indicator").to_numpy()
    stays = (rows["action"] == "remote_control").to_numpy()
    return np.stack([device, np.where(stays, rows.height + device, place)], axis=1)


def _changed_network(network: Network, equipment: pl.DataFrame, plan: Plan) -> Network:
    if not plan:
        return network
    rows = equipment[list(plan)]
    unchanged = network.devices.filter(~pl.col("id").is_in(rows["id"].to_list()))
    return replace(network, devices=pl.concat([unchanged, rows]))


def _changed_scenario(scenario: Scenario, options: pl.DataFrame, equipment: pl.DataFrame, plan: Plan) -> Scenario:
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
