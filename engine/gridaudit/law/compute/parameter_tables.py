"""Looks up, for each row, the cell of a parameter, input or switch that applies to it."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import product

import numpy as np

from gridaudit.law.compute import needs, numbers, values
from gridaudit.law.compute.grain import EACH, EVERYONE, finest
from gridaudit.law.compute.needs import MissingData
from gridaudit.law.compute.uncertainty import CERTAIN, MISSING, combined, either_way, has_flag, only_where
from gridaudit.law.compute.values import ONE, ZERO, Value
from gridaudit.law.language.nodes import Cell, Lookup, Type
from gridaudit.law.language.parameters import CellPath, band, cell_path


def of_cells(cells: Sequence[Cell], kind: Type) -> Value:
    """A row for each cell, with a placeholder for an empty one. A single cell holds for everyone."""
    grain = EVERYONE if len(cells) == 1 else EACH
    if kind.kind != "text":
        fractions = [Fraction(cell) if isinstance(cell, Fraction | bool) else Fraction(0) for cell in cells]
        return Value(numbers.of_fractions(fractions), grain)
    texts = [None if cell is None else str(cell) for cell in cells]
    labels = tuple(dict.fromkeys([*kind.choices, *filter(None, texts)])) or ("",)
    codes = np.array([labels.index(text) if text else 0 for text in texts])
    return values.of_array(codes, grain, labels=labels)


def look_up(node: Lookup, cells: Mapping[CellPath, Cell], keys: Sequence[Value], missing: MissingData) -> Value:
    """Each row's cell, given the values of the table's keys. A single figure has no keys.

    The table is laid out flat, with a cell for every combination of the keys' choices, and each row picks one.
    """
    keys = values.aligned(*keys)
    for depth, key in enumerate(keys):
        if node.keys[depth].type.kind == "number":
            keys[depth] = _band_of(key, {path[depth] for path in cells if len(path) > depth})
    choices = [key.labels or ("false", "true") for key in keys]
    table = _flat_table(node, cells, choices, missing)
    if not keys:
        return table

    position = keys[0].codes
    for key, its_choices in zip(keys[1:], choices[1:], strict=True):
        position = position * len(its_choices) + key.codes
    grain = finest(*(key.grain for key in keys))
    picked = table.take(position).standing_for(grain)

    of_keys = either_way(combined(*(key.flags for key in keys)))
    if of_keys is None:
        return picked
    # A row whose key is missing picked an arbitrary cell, so it does not matter whether that cell is empty.
    of_picked = only_where(picked.flags, ~has_flag(of_keys, MISSING))
    return picked.at(grain).with_flags(combined(of_picked, of_keys))


def _flat_table(
    node: Lookup, cells: Mapping[CellPath, Cell], choices: list[tuple[str, ...]], missing: MissingData
) -> Value:
    """A row for each combination of the keys' choices. A row with no figure is missing, and names its cell."""
    paths = [cell_path(cells, combination) for combination in product(*choices)]
    table = of_cells([cells.get(path) for path in paths], node.type)
    need_of = missing.user_input if node.source == "input" else missing.figure
    flags = np.full(len(paths), CERTAIN)
    for row, path in enumerate(paths):
        if cells.get(path) is None:
            flags[row] = missing.everywhere(need_of(node.name, path))[0]
    return table.flagged(flags) if flags.any() else table


def _band_of(key: Value, names: set[str]) -> Value:
    """The band that each number falls in, as a text. A number below them all gets a band that no table has."""
    bands = sorted((edge, name) for name in names if (edge := band(name)))
    bands_reached = ZERO
    for (bound, is_exclusive), _ in bands:
        is_reached = values.compare(">" if is_exclusive else ">=", key, values.constant(bound))
        bands_reached = values.add(bands_reached, values.choose(is_reached, ONE, ZERO))
    in_order = [name for _, name in bands]
    lowest_bound = in_order[0].split()[1]
    return Value(
        bands_reached.number, key.grain, bands_reached.flags, (needs.BELOW_ALL_BANDS + lowest_bound, *in_order)
    )
