"""Where ties and generators can feed the blocks of a network, under each outcome of those that may fail."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Bools, Floats, Ints, sum_by_group
from gridaudit.network.network import Network
from gridaudit.network.zones import Zones

MOST_UNCERTAIN = 3


@dataclass(frozen=True, eq=False)
class BackupState:
    """The rows of `backup_sources` that work, and by block the chance of that in the block's feeder."""

    works: Bools
    chance: Floats


def tie_ends(ties: pl.DataFrame) -> pl.DataFrame:
    """A row for each end in the network: `backup` (the tie's row), `at`, `other`, `hours`, `remote` and `chance`."""
    ties = ties.with_columns(backup=pl.int_range(pl.len()))
    ends = [
        ties.select("backup", "remote", at=near, other=far, hours="switching_h", chance="probability", is_tie=True)
        for near, far in (("from_at", "to_at"), ("to_at", "from_at"))
    ]
    return pl.concat(ends).filter(pl.col("at") >= 0, pl.col("chance") > 0)


def backup_sources(network: Network) -> pl.DataFrame:
    """The ends of the ties, and the generators. `doubt` numbers within each feeder the few least sure; else -1."""
    generators = network.generators.select(
        "at", backup=-1 - pl.int_range(pl.len()), hours="start_h", chance="availability"
    ).with_columns(remote=True, other=-1, is_tie=False)
    ends = pl.concat([tie_ends(network.ties), generators.filter(pl.col("chance") > 0)], how="diagonal_relaxed")
    ends = ends.with_columns(feeder=network.topology.feeder_head[ends["at"].to_numpy()])
    rank = pl.struct("chance", "backup").rank("dense").over("feeder").cast(pl.Int64) - 1
    return ends.with_columns(doubt=pl.when(pl.col("chance") < 1, rank < MOST_UNCERTAIN).then(rank).otherwise(-1))


def backup_states(network: Network, zones: Zones, ends: pl.DataFrame) -> Iterator[BackupState]:
    """Feeders do not share load, so one list of outcomes serves them all, each at its own chances."""
    doubt, feeder = ends["doubt"].to_numpy(), network.topology.feeder_head
    chances = np.ones((doubt.max(initial=-1) + 1, len(feeder)))
    chances[doubt[doubt >= 0], ends["feeder"].to_numpy()[doubt >= 0]] = ends["chance"].to_numpy()[doubt >= 0]
    chances = chances[:, feeder[zones.first_node]]
    for each in product((True, False), repeat=len(chances)):
        works = np.array(each, bool)
        yield BackupState(np.append(works, True)[doubt], np.where(works[:, None], chances, 1 - chances).prod(axis=0))


def without_outside_tie(zones: Zones, ends: pl.DataFrame) -> Bools:
    """The blocks out of which, with all below them, no tie leads: ties are of no use there after a fault in them."""
    tree, ties = zones.tree, ends.filter("is_tie")
    block, other = zones.of_node[ties["at"].to_numpy()], ties["other"].to_numpy()
    meeting: Ints = np.where(other < 0, -1, tree.common_ancestor(block, zones.of_node[other]))
    leaving = sum_by_group(block, np.ones(len(block)), len(tree)) - np.bincount(
        meeting[meeting >= 0], minlength=len(tree)
    )
    before = np.concatenate([[0], np.cumsum(leaving)])
    return np.asarray(before[tree.end] == before[:-1])
