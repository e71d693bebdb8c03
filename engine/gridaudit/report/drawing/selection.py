"""Which part of a network is drawn when all of it would not be legible."""

import numpy as np

from gridaudit.ledger.arrays import Bools, Floats, Ints, prefix_sums, sum_by_group
from gridaudit.network.topology import Topology

_MOST_FEEDERS = 60


def choose_nodes(topology: Topology, values: Floats, wanted: Bools, most: int) -> Ints:
    """At most `most` sections and their sources, in preorder.

    Whole feeders are taken, first those with a `wanted` node, then those with the highest mean of `values`. If the
    first is too large by itself, it keeps the paths to the wanted nodes and the sections that feed the most.
    """
    tree, head = topology.tree, topology.source_outlet
    count = len(tree)
    downstream = tree.end - np.arange(count)
    heads = np.flatnonzero(tree.depth == 1)
    if downstream[heads].sum() <= most:
        return np.arange(count)
    leads_to_wanted = (before := prefix_sums(wanted))[tree.end] > before[:-1]
    mean = sum_by_group(head, np.nan_to_num(values), count)[heads] / downstream[heads]
    ranked = heads[np.lexsort((-mean, ~leads_to_wanted[heads]))][:_MOST_FEEDERS]
    taken = ranked[: max(np.searchsorted(np.cumsum(downstream[ranked]), most, "right"), 1)]
    nodes = np.flatnonzero(np.isin(head, taken))
    nodes = nodes[np.lexsort((-downstream[nodes], ~leads_to_wanted[nodes]))[:most]]
    return np.union1d(nodes, tree.parent[taken])
