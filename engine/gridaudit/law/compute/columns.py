"""Columns of the scenario's tables as values, and values as columns of the results."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np
import polars as pl

from gridaudit.law.compute import numbers, uncertainty, values
from gridaudit.law.compute.grain import EACH, EVERYONE, Grain
from gridaudit.law.compute.local_time import DAYS_TO_1970
from gridaudit.law.compute.needs import MissingData
from gridaudit.law.compute.numbers import Number
from gridaudit.law.compute.uncertainty import MISSING, has_flag
from gridaudit.law.compute.values import ZERO, Value
from gridaudit.law.language.nodes import Type
from gridaudit.ledger.arrays import Bools, Floats, Ints, in_blocks
from gridaudit.model.table_parts import CompactColumn, CompactRows

_DIGITS = 12
_EXPONENTS = np.arange(-40, 61)
_POWERS = 10.0 ** np.clip(_DIGITS - np.ceil(_EXPONENTS * np.log10(2)), 0, 22)
"""For a float of each binary exponent, the power of ten that moves twelve of its digits before the point."""


def read_column(frame: pl.DataFrame, name: str, kind: Type, missing: MissingData, rows: Ints | None = None) -> Value:
    """An empty cell, and every cell of a column that is not there, is missing."""
    if name not in frame.columns:
        labels = (kind.choices or ("",)) if kind.kind == "text" else kind.choices
        return Value(ZERO.number, EVERYONE, missing.everywhere(missing.column(name)), labels)
    column = frame[name] if rows is None else frame[name].gather(rows)
    flags = missing.where(column.is_null().to_numpy(), missing.column(name)) if column.null_count() else None
    if kind.kind == "date":
        return values.of_array(column.cast(pl.Date).to_physical().fill_null(0).to_numpy() + DAYS_TO_1970, EACH, flags)
    if kind.kind != "text":
        return Value(numbers_in(column), EACH, flags)
    labels = kind.choices or tuple(column.drop_nulls().unique().sort()) or ("",)
    return values.of_array(column.cast(pl.Enum(labels)).to_physical().fill_null(0).to_numpy(), EACH, flags, labels)


def numbers_in(cells: pl.Series) -> Number:
    """Exactly as they were written, with zero as the placeholder for an empty cell."""
    return numbers.of_decimals(cells.cast(pl.Float64).fill_null(0).to_numpy())


def filled(given: Value, otherwise: Value) -> Value:
    """What is given, or else the other value. A row that has neither needs what both lack, since either would do."""
    given, otherwise = values.aligned(given, otherwise)
    is_missing = has_flag(given.flags, MISSING)
    chosen = values.choose(values.of_array(is_missing, given.grain), otherwise, given)
    return chosen.flagged(uncertainty.only_where(given.flags, has_flag(chosen.flags, MISSING)))


def day_numbers(dates: Value) -> Ints:
    """Counted from the year 1, and kept within the calendar."""
    return np.clip(dates.number.floats, 1, date.max.toordinal()).astype(np.int64)


def printable(value: Value) -> Floats:
    """A decimal that ends stays as it is. Any other gets about twelve digits, which also drops the noise of floats."""
    number = value.number
    is_short_decimal = number.error is None and 10**_DIGITS % number.scale == 0

    def shown(rows: slice) -> tuple[Floats]:
        floats = number.digits[rows] / number.scale
        if not is_short_decimal:
            _, exponent = np.frexp(floats)
            power = _POWERS[np.clip(exponent, _EXPONENTS[0], _EXPONENTS[-1]) - _EXPONENTS[0]]
            floats = np.rint(floats * power) / power
        return (floats + 0.0,)  # adding zero turns -0 into 0

    return in_blocks(shown, len(number))[0]


@dataclass(frozen=True)
class ResultColumn:
    """Cells of a result table, before those that several entities share are repeated."""

    cells: pl.Series
    grain: Grain


def result_rows(ids: pl.Series, columns: Mapping[str, ResultColumn], is_present: Bools | None = None) -> CompactRows:
    """A row for each entity that is present, or for all: its `id`, and the columns."""
    present = None if is_present is None or is_present.all() else np.flatnonzero(is_present)
    columns = {"id": ResultColumn(ids, EACH), **columns}
    grains = {column.grain for column in columns.values() if len(column.cells) != 1}
    positions = {grain: grain.row_of_customer if present is None else grain.row_of(present) for grain in grains}
    compact = {name: CompactColumn(column.cells, positions.get(column.grain)) for name, column in columns.items()}
    return CompactRows(len(ids if present is None else present), compact)


def _broadcast(cells: pl.Series, size: int) -> pl.Series:
    return cells if len(cells) == size else cells.new_from_index(0, size)


def result_column(value: Value, kind: Type, hidden: Bools, decimals: int | None = None) -> ResultColumn:
    """One cell for each of the value's rows, empty where `hidden`. With `decimals` it is money, already rounded."""
    (size,) = np.broadcast_shapes(value.number.digits.shape, hidden.shape)
    if kind.kind == "text":
        series = pl.Series(value.labels, dtype=pl.String).gather(value.codes)
    elif kind.kind == "condition":
        series = pl.Series(value.holds)
    elif kind.kind == "date":
        series = pl.Series(day_numbers(value) - DAYS_TO_1970).cast(pl.Date)
    elif decimals is None:
        series = pl.Series(printable(value))
    else:
        units = pl.Series((value.number.digits * (10**decimals // value.number.scale)).astype(np.int64))
        series = units.cast(pl.Decimal(38, 0))
        if decimals:
            series *= pl.Series([f"1e-{decimals}"]).cast(pl.Decimal(38, decimals))
    series = _broadcast(series, size)
    if hidden.any():
        series = series.set(pl.Series(np.broadcast_to(hidden, size)), None)
    return ResultColumn(series, value.grain)
