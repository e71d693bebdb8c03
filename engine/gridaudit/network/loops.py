"""Name the sections that keep a network from being radial."""

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Ints
from gridaudit.model.errors import Problem
from gridaudit.model.messages import msg
from gridaudit.model.origin import TableOrigin
from gridaudit.model.table import ROW
from gridaudit.network.names import first_names

_MOST_LOOPS = 10
_MOST_NAMES = 200


def loop_problems(
    origin: TableOrigin, sections: pl.DataFrame, one: Ints, other: Ints, roots: Ints, nodes: int
) -> list[Problem]:
    """A problem for each loop, and each path between two sources. No two sections may join the same nodes."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import breadth_first_order

    ends = np.concatenate([one, roots]), np.concatenate([other, np.full(len(roots), nodes)])
    graph = coo_array((np.ones(len(ends[0])), ends), shape=(nodes + 1, nodes + 1))
    upstream = breadth_first_order(graph.tocsr(), nodes, directed=False)[1]
    down, up = upstream[other] == one, upstream[one] == other
    feeding = np.full(nodes, -1)
    feeding[other[down]], feeding[one[up]] = np.flatnonzero(down), np.flatnonzero(up)
    closing = np.flatnonzero(~down & ~up & (upstream[one] >= 0))

    def path_to_source(node: int) -> tuple[list[int], int]:
        path = []
        while feeding[node] >= 0:
            path.append(int(feeding[node]))
            node = upstream[node]
        return path, node

    problems = []
    for section in closing[:_MOST_LOOPS]:
        (left, source), (right, other_source) = path_to_source(one[section]), path_to_source(other[section])
        shared = set(left) & set(right)
        members = sections[[s for s in (*reversed(left), int(section), *right) if s not in shared]]
        names = first_names(members["id"], _MOST_NAMES)
        remedy = msg("Move the one that is normally open to the ties table, or correct its nodes.")
        if source == other_source:
            problems += origin.problems(members[ROW], "loop", msg("sections {names} form a loop", names=names), remedy)
        else:
            message = msg("sections {names} join two sources", names=names)
            problems += origin.problems(members[ROW], "sources_joined", message, remedy)
    if len(closing) > _MOST_LOOPS:
        problems.append(Problem(origin.file, msg("there are {n} loops in all", n=len(closing)), code="more_loops"))
    return problems
