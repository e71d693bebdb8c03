"""Looks up, for each row, the cell of a parameter, input or switch that applies to it."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import product

import numpy as np

from gridaudit.law.compute import numbers, values
from gridaudit.law.compute.grain import EACH, EVERYONE, finest
from gridaudit.law.compute.needs import MissingData
from gridaudit.law.compute.uncertainty import CERTAIN, MISSING, combined, either_way, has_flag, only_where
from gridaudit.law.compute.values import ONE, ZERO, Value
from gridaudit.law.language.nodes import Cell, Lookup, Type
from gridaudit.law.language.parameters import BELOW_ALL_BANDS, CellPath, band, cell_path
from gridaudit.ledger.arrays import mask_of
from gridaudit.model.periods import parse_day


def of_cells(cells: Sequence[Cell], kind: Type) -> Value:
    """A row for each cell, with a placeholder for an empty one. A single cell holds for everyone."""
    grain = EVERYONE if len(cells) == 1 else EACH
    if kind.kind == "date":
        return values.of_array(np.array([parse_day(cell).toordinal() if cell else 1 for cell in cells]), grain)
    if kind.kind != "text":
        fractions = [Fraction(cell) if isinstance(cell, Fraction | bool) else Fraction(0) for cell in cells]
        return Value(numbers.of_fractions(fractions), grain)
    texts = [None if cell is None else str(cell) for cell in cells]
    labels = tuple(dict.fromkeys([*kind.choices, *filter(None, texts)])) or ("",)
    codes = np.array([labels.index(text) if text else 0 for text in texts])
    return values.of_array(codes, grain, labels=labels)


def look_up(node: Lookup, cells: Mapping[CellPath, Cell], keys: Sequence[Value], missing: MissingData) -> Value:
    """Each row's cell, given the values of the table's keys. A row whose cell is empty is missing, and names it."""
    paths, position = cells_picked(node, cells, keys)
    table = of_cells([cells.get(path) for path in paths], node.type)
    is_empty = np.array([cells.get(path) is None for path in paths])
    if is_empty.any():
        need_of = missing.user_input if node.source == "input" else missing.figure
        flags = np.full(len(paths), CERTAIN)
        for row in np.flatnonzero(is_empty & mask_of(position.codes, len(paths))):
            flags[row] = missing.everywhere(need_of(node.name, paths[row]))[0]
        table = table.flagged(flags) if flags.any() else table
    if not keys:
        return table
    picked = table.take(position.codes).standing_for(position.grain)
    if position.flags is None:
        return picked
    # A row whose key is missing picked an arbitrary cell, so it does not matter whether that cell is empty.
    of_picked = only_where(picked.flags, ~has_flag(position.flags, MISSING))
    return picked.at(position.grain).with_flags(combined(of_picked, position.flags))


def cells_picked(node: Lookup, cells: Mapping[CellPath, Cell], keys: Sequence[Value]) -> tuple[list[CellPath], Value]:
    """The table laid out flat, with a cell for every combination of the keys' choices; and each row's position there.

    A single figure has no keys.
    """
    keys = values.aligned(*keys)
    for depth, key in enumerate(keys):
        if node.keys[depth].type.kind == "number":
            keys[depth] = _band_of(key, {path[depth] for path in cells if len(path) > depth})
    choices = [key.labels or ("false", "true") for key in keys]
    position = np.zeros(1, dtype=np.int64)
    for key, its_choices in zip(keys, choices, strict=True):
        position = position * len(its_choices) + key.codes
    paths = [cell_path(cells, combination) for combination in product(*choices)]
    flags = either_way(combined(*(key.flags for key in keys)))
    return paths, values.of_array(position, finest(*(key.grain for key in keys)), flags)


def _band_of(key: Value, names: set[str]) -> Value:
    """The band that each number falls in, as a text. A number below them all gets a band that no table has."""
    bands = sorted((edge, name) for name in names if (edge := band(name)))
    bands_reached = ZERO
    for (bound, is_exclusive), _ in bands:
        is_reached = values.compare(">" if is_exclusive else ">=", key, values.constant(bound))
        bands_reached = values.add(bands_reached, values.choose(is_reached, ONE, ZERO))
    in_order = [name for _, name in bands]
    lowest_bound = in_order[0].split()[1] if in_order else ""
    return Value(bands_reached.number, key.grain, bands_reached.flags, (BELOW_ALL_BANDS + lowest_bound, *in_order))
