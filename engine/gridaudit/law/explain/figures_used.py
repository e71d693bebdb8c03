"""The cells of a regulation's tables that some rows took, each with its own status and reference."""

from collections.abc import Iterator

import numpy as np

from gridaudit.law.compute.evaluator import Scope
from gridaudit.law.compute.grain import EVERYONE
from gridaudit.law.compute.parameter_tables import cells_picked
from gridaudit.law.compute.uncertainty import MISSING, has_flag
from gridaudit.law.departures import reference_of
from gridaudit.law.explain.statement import ValueSource, Wording
from gridaudit.law.language.nodes import Lookup
from gridaudit.law.language.parameters import CellPath, ParameterVersion
from gridaudit.ledger.arrays import Ints
from gridaudit.model.messages import joined, msg


def cells_used(scope: Scope, node: Lookup, rows: Ints) -> Iterator[tuple[ParameterVersion, CellPath]]:
    """In order of time. A figure that is the same for every row is given even if there are no rows."""
    editions, parameter = scope.editions(node), scope.dated.regulation.parameters[node.name]
    edition_of_row = np.zeros(len(rows), dtype=np.int64)
    for number, (_, is_reached) in enumerate(editions):
        edition_of_row[np.broadcast_to(is_reached.take(rows).holds, len(rows))] = number
    for number, (dated, _) in enumerate(editions):
        version, own = parameter.on(dated.day), rows[edition_of_row == number]
        if version is None:
            continue
        paths, position = cells_picked(node, version.cells, scope.keys(node, version.cells))
        if not len(own) and (len(editions) > 1 or position.grain != EVERYONE):
            continue
        picked = position.take(own)
        codes, is_missing = np.broadcast_arrays(picked.codes, has_flag(picked.flags, MISSING))
        for path in dict.fromkeys(paths[code] for code in np.unique(codes[~is_missing])):
            if path in version.cells:
                yield version, path


def figures_used(scope: Scope, node: Lookup, rows: Ints) -> Iterator[ValueSource]:
    titles = scope.dated.regulation.titles
    for version, path in cells_used(scope, node, rows):
        name = Wording(node.name + "".join(f"[{key}]" for key in path), titles.cell(node.name, path))
        if node.day and version.since and version.since.year > 1:
            since = msg("since {day}", day=version.since)
            name = Wording(f"{name.written} since {version.since}", joined([name.in_words, since], ", "))
        value = Wording(version.written[path] or "-", titles.value(node.name, version.cells[path]))
        yield ValueSource(name, value, version.status(path), reference_of(node.name, version, titles))
