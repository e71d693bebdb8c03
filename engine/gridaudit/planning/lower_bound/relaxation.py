"""The restoration model relaxed to a covering problem.

At a given time after a fault, a load has supply in two cases. Either a device between the fault and the junction of
their paths has tripped or been opened, so that the source feeds the load again. Or a device between the junction and
the load has been opened, and a tie or generator downstream of it has taken the load. Whatever else the restoration
model considers is taken at its most favourable, so the bound is never above the true value.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import NONE, Bools, Floats, Ints, sum_by_group
from gridaudit.network.indices import LINEAR_INDICES, point_weights
from gridaudit.network.network import Network
from gridaudit.network.restoration.outage_ranges import restore
from gridaudit.planning.choices import PlanChoices
from gridaudit.planning.lower_bound.backup_sources import backup_sources, backup_states, tie_ends, without_outside_tie
from gridaudit.planning.lower_bound.blocks import (
    CandidateBlocks,
    FaultLoadPairs,
    any_downstream,
    cut_into_blocks,
    pair_blocks,
)
from gridaudit.planning.lower_bound.covering import CoveringRelaxation, trivial_relaxation
from gridaudit.planning.lower_bound.device_classes import (
    DeviceClass,
    SwitchingState,
    covering_paths,
    cut_paths,
    device_classes,
    tie_classes,
)
from gridaudit.planning.lower_bound.fault_location import least_location_hours, patrol_relaxation
from gridaudit.planning.lower_bound.intervals import TimeInterval, location_intervals, time_intervals
from gridaudit.planning.lower_bound.loops import loop_cuts
from gridaudit.planning.lower_bound.terms import (
    CoveringTerms,
    FurtherRows,
    as_relaxation,
    make_rows,
    make_terms,
    merge_terms,
)
from gridaudit.planning.objective import UNBACKED, Objective, interrupted_load

_MOST_TERMS = 3_000_000


@dataclass(frozen=True, eq=False)
class _BlockModel:
    """The network in blocks, with the options of a plan in classes.

    `network` and `sources` hold only the equipment that no plan changes. The last two fields are by block, and count
    the candidate ties as well.
    """

    network: Network
    blocks: CandidateBlocks
    classes: list[DeviceClass]
    sources: pl.DataFrame
    has_backup: Bools
    without_outside_tie: Bools


def relax(network: Network, choices: PlanChoices, objective: Objective) -> CoveringRelaxation | None:
    """The covering problem that bounds the objective of every plan. None if it would be too large."""
    model = _block_model(network, choices)
    zones, count = model.blocks.zones, len(model.blocks.tree)
    fault_at = network.faults["at"].to_numpy()
    fault_block = np.where(zones.of_section[fault_at] < 0, zones.of_node[fault_at], zones.of_section[fault_at])
    remote_h, manual_h = _switching_times(model)
    location_h = least_location_hours(network, choices)

    terms: CoveringTerms | None = None
    further = FurtherRows()
    with_loops = None if choices.of_ties or not _has_loops(model) else further
    hourly_cost = np.zeros(len(fault_at))
    for figure, weights in _point_weights(network, objective).items():
        load = sum_by_group(zones.of_node[network.points["at"].to_numpy()], weights, count)
        pairs = pair_blocks(model.blocks, np.unique(fault_block), load, model.has_backup)
        if pairs is None:
            return None
        for interval in time_intervals(network, figure, location_h, remote_h, manual_h):
            for batch in _terms(model, pairs, interval, sum_by_group(fault_block, interval.weight, count), with_loops):
                terms = merge_terms([batch] if terms is None else [terms, batch])
                if len(terms.weight) > _MOST_TERMS:
                    return None
        if figure == "unavailability_h" and not choices.of_ties:
            # An hour of locating a fault costs at least the load that no plan can restore by remote control.
            for interval in location_intervals(network, location_h, manual_h):
                for batch in _terms(model, pairs, interval, np.ones(count)):
                    waiting_load = sum_by_group(batch.fault, batch.weight * ~batch.depends_on_plan, count)
                    hourly_cost += interval.weight * waiting_load[fault_block]

    if terms is None:
        relaxation = trivial_relaxation(objective.option_cost)
    else:
        relaxation = as_relaxation(terms, model.classes, objective.option_cost, further)
    if hourly_cost.any():
        return relaxation.plus(patrol_relaxation(network, choices, hourly_cost))
    return relaxation


def _block_model(network: Network, choices: PlanChoices) -> _BlockModel:
    fixed = choices.fixed
    sources = backup_sources(fixed)
    if choices.of_ties:
        blocks = cut_into_blocks(fixed, fixed.devices.clear())
        classes = tie_classes(choices, blocks)
        possible_sources = pl.concat([sources, tie_ends(choices.equipment)], how="diagonal_relaxed")
    else:
        can_open = pl.col("kind") != "indicator"
        blocks = cut_into_blocks(fixed, pl.concat([network.devices, choices.equipment]).filter(can_open))
        classes = device_classes(network, choices, blocks.zones, can_open)
        possible_sources = sources
    has_backup = any_downstream(blocks.tree, blocks.zones.of_node[possible_sources["at"].to_numpy()])
    return _BlockModel(fixed, blocks, classes, sources, has_backup, without_outside_tie(blocks.zones, possible_sources))


def _has_loops(model: _BlockModel) -> bool:
    """Whether some tie has both its ends where one fault can interrupt them."""
    ties, of_node = model.sources.filter(pl.col("other") >= 0), model.blocks.zones.of_node
    one, other = of_node[ties["at"].to_numpy()], of_node[ties["other"].to_numpy()]
    return bool((model.blocks.tree.common_ancestor(one, other) >= 0).any())


def _switching_times(model: _BlockModel) -> tuple[Floats, Floats]:
    """The times of all existing and candidate equipment that can operate in the remote stage, and in the manual."""
    remote_options = [device_class.switching_h for device_class in model.classes if device_class.remote]
    all_options = [device_class.switching_h for device_class in model.classes]
    return (
        np.concatenate([model.blocks.remote_h, model.sources.filter("remote")["hours"], remote_options]),
        np.concatenate([model.blocks.manual_h, model.sources["hours"], all_options]),
    )


def _point_weights(network: Network, objective: Objective) -> dict[str, Floats]:
    """The objective as a weighted sum over the load points: for each figure of a point, the weights of the points.

    Momentary interruptions are not modelled, so their part of the bound is 0.
    """
    by_figure: dict[str, Floats] = {}
    for index, index_weight in objective.weights.items():
        weights = point_weights(network, "ens_kwh" if index == UNBACKED else index)
        assert weights is not None
        if index == UNBACKED:
            interrupted_kw, _ = interrupted_load(network, restore(network))
            figure, weights = "unbacked", weights / (interrupted_kw or 1.0)
        else:
            figure = LINEAR_INDICES[index][0]
        if figure != "momentary_rate":
            by_figure[figure] = by_figure.get(figure, 0.0) + index_weight * weights
    return by_figure


def _terms(
    model: _BlockModel,
    pairs: FaultLoadPairs,
    interval: TimeInterval,
    fault_weight: Floats,
    further: FurtherRows | None = None,
) -> Iterator[CoveringTerms]:
    """A term for each pair whose load the existing equipment leaves without supply during the interval.

    There is one batch of terms for each state of the backup sources. `fault_weight` is by faulted block. The cuts
    of the ties within a feeder are added to `further`, if it is given, and the terms name those that they need.
    """
    blocks, sources, tree = model.blocks, model.sources, model.blocks.tree

    def count_from_source(is_open: Bools) -> Ints:
        return np.rint(tree.sum_from_root(is_open.astype(float))).astype(np.int64)

    # Leave out the pairs that are fed from the source again, because a device between fault and junction is open.
    open_remote = count_from_source(blocks.remote_h <= interval.remote_h)
    open_manual = count_from_source(blocks.manual_h <= interval.manual_h)
    open_either = open_remote + open_manual
    pairs = pairs.only((fault_weight[pairs.fault] > 0) & (open_either[pairs.fault] == open_either[pairs.junction]))

    # The rest are interrupted if the protection between fault and junction fails.
    may_add_recloser = any(device_class.recloses for device_class in model.classes)
    reclosing = np.ones(len(tree)) if may_add_recloser else blocks.reclosing_probability
    weight = pairs.weight * fault_weight[pairs.fault] * pairs.protection_fails
    if interval.fault_kind == "permanent":
        weight *= 1 - (1 - pairs.sectionaliser_fails) * reclosing[pairs.junction]
    elif interval.fault_kind == "temporary":
        weight *= blocks.sustained_probability[pairs.junction]

    ties_can_serve = ~(model.without_outside_tie[pairs.fault] & (pairs.fault == pairs.junction))
    source_block, source_h = blocks.zones.of_node[sources["at"].to_numpy()], sources["hours"].to_numpy()
    is_generator = ~sources["is_tie"].to_numpy()

    def last_with_backup(feeding: Bools) -> Ints:
        by_any = tree.nearest_upstream(any_downstream(tree, source_block[feeding]))[pairs.load]
        by_generator = tree.nearest_upstream(any_downstream(tree, source_block[feeding & is_generator]))[pairs.load]
        return np.maximum(np.where(ties_can_serve, by_any, by_generator), pairs.junction)

    for backups in backup_states(model.network, blocks.zones, sources):
        # Leave out the pairs that are transferred, because a device between junction and backup source is open.
        feeds_remote = backups.works & sources["remote"].to_numpy() & (source_h <= interval.remote_h)
        feeds_manual = backups.works & (source_h <= interval.manual_h)
        last_remote, last_manual = last_with_backup(feeds_remote), last_with_backup(feeds_manual)
        transferred = open_remote[last_remote] != open_remote[pairs.junction]
        transferred |= open_manual[last_manual] != open_manual[pairs.junction]
        state_weight = weight * backups.probability[pairs.load]
        rows = (state_weight > 0) & ~transferred

        unsupplied = pairs.only(rows)
        state = SwitchingState(
            (last_remote[rows], last_manual[rows]), (open_remote, open_manual), ties_can_serve[rows], reclosing
        )
        paths = [covering_paths(device_class, blocks, unsupplied, interval, state) for device_class in model.classes]
        terms = make_terms(state_weight[rows], unsupplied.fault, model.classes, paths)
        if further is None or (interval.fault_kind == "temporary" and may_add_recloser):
            yield terms
            continue

        last = np.maximum(last_remote, last_manual)
        may_be_open = open_either + count_from_source(blocks.protection_fails * blocks.sectionaliser_fails < 1)
        load = np.where((state_weight > 0) & (last > pairs.junction), last, NONE)
        cuts = loop_cuts(blocks, sources.filter(feeds_remote | feeds_manual), may_be_open, pairs.fault, load)
        entries = [cut_paths(device_class, cuts, interval) for device_class in model.classes]
        cut_rows = make_rows(cuts.downstream.shape[1], model.classes, entries)
        requirement = np.where(cuts.requirement == NONE, NONE, further.add(cut_rows, cuts.needed) + cuts.requirement)
        yield replace(terms, requirement=requirement[rows])

        # A load that existing devices would transfer still waits if the tie's other end does. Its own row is a cut.
        waits = np.flatnonzero(transferred & (cuts.requirement != NONE))
        own_rows = cut_rows[cuts.needed.members[cuts.needed.offsets[cuts.requirement[waits]]]]
        yield CoveringTerms(state_weight[waits], pairs.fault[waits], own_rows, requirement[waits])
