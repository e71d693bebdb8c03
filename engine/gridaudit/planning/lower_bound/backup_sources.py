"""The ties and generators that can feed a network after a fault, and the states of those that may fail."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Bools, Floats, Ints, prefix_sums
from gridaudit.network.network import Network
from gridaudit.network.zones import Zones

# Each uncertain source of a feeder doubles the states. Any further ones are taken to work, which keeps the bound valid.
_MOST_UNCERTAIN = 3


@dataclass(frozen=True, eq=False)
class BackupState:
    """Which rows of `backup_sources` work, and for each block the probability of that state in its feeder."""

    works: Bools
    probability: Floats


def tie_ends(ties: pl.DataFrame) -> pl.DataFrame:
    """A row for each end of a tie that lies in the network.

    `backup` is the tie's row, `at` the node of this end and `other` that of the other, or -1 for an outside supply.
    """
    ties = ties.with_columns(backup=pl.int_range(pl.len()))
    ends = [
        ties.select("backup", "remote", "probability", at=near, other=far, hours="switching_h", is_tie=True)
        for near, far in (("from_at", "to_at"), ("to_at", "from_at"))
    ]
    return pl.concat(ends).filter(pl.col("at") >= 0, pl.col("probability") > 0)


def backup_sources(network: Network) -> pl.DataFrame:
    """The ends of the ties and the generators, with the columns of `tie_ends`.

    The column `uncertain` numbers the least reliable sources of each feeder, whose states are enumerated. It is -1 for
    those that are taken to work.
    """
    generators = network.generators.select(
        "at", backup=-1 - pl.int_range(pl.len()), hours="start_h", probability="availability"
    ).with_columns(remote=True, other=-1, is_tie=False)
    generators = generators.filter(pl.col("probability") > 0)
    sources = pl.concat([tie_ends(network.ties), generators], how="diagonal_relaxed")
    sources = sources.with_columns(feeder=network.topology.source_outlet[sources["at"].to_numpy()])
    rank = pl.struct("probability", "backup").rank("dense").over("feeder").cast(pl.Int64) - 1
    is_enumerated = (pl.col("probability") < 1) & (rank < _MOST_UNCERTAIN)
    return sources.with_columns(uncertain=pl.when(is_enumerated).then(rank).otherwise(-1))


def backup_states(network: Network, zones: Zones, sources: pl.DataFrame) -> Iterator[BackupState]:
    """Every combination of the uncertain sources working or failing.

    A load depends only on the sources of its own feeder. So the first uncertain source of every feeder can fail in the
    same state, and likewise the second and third, while each feeder has its own probability for that state.
    """
    number, outlet = sources["uncertain"].to_numpy(), network.topology.source_outlet
    uncertain = number >= 0
    by_feeder = np.ones((number.max(initial=-1) + 1, len(outlet)))
    feeder, probability = sources["feeder"].to_numpy(), sources["probability"].to_numpy()
    by_feeder[number[uncertain], feeder[uncertain]] = probability[uncertain]
    by_block = by_feeder[:, outlet[zones.first_node]]
    for combination in product((True, False), repeat=len(by_block)):
        works = np.array(combination, bool)
        state_probability = np.where(works[:, None], by_block, 1 - by_block).prod(axis=0)
        yield BackupState(np.append(works, True)[number], state_probability)


def without_outside_tie(zones: Zones, sources: pl.DataFrame) -> Bools:
    """The blocks such that every tie with one end in or downstream of the block has its other end there too.

    A fault in such a block interrupts both ends of those ties, so they restore nothing.
    """
    tree, ties = zones.tree, sources.filter("is_tie")
    block, other = zones.of_node[ties["at"].to_numpy()], ties["other"].to_numpy()
    junction: Ints = np.where(other < 0, -1, tree.common_ancestor(block, zones.of_node[other]))
    # An end counts 1 at its block and -1 where it meets the other end, so a branch sums to the ties that leave it.
    leaving = np.bincount(block, minlength=len(tree)) - np.bincount(junction[junction >= 0], minlength=len(tree))
    before = prefix_sums(leaving)
    return np.asarray(before[tree.end] == before[:-1])
