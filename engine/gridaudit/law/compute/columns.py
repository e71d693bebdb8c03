"""Columns of the scenario's tables as values, and values as columns of the results."""

import numpy as np
import polars as pl

from gridaudit.law.compute import needs, numbers, uncertainty, values
from gridaudit.law.compute.needs import MissingData
from gridaudit.law.compute.uncertainty import MISSING, has_flag
from gridaudit.law.compute.values import ZERO, Value
from gridaudit.law.language.nodes import Type
from gridaudit.ledger.arrays import Bools, Floats, Ints, in_blocks

_DIGITS = 12


def read_column(frame: pl.DataFrame, name: str, kind: Type, missing: MissingData, rows: Ints | None = None) -> Value:
    """An empty cell, and every cell of a column that is not there, is missing."""
    if name not in frame.columns:
        labels = kind.choices or ("",) * (kind.kind == "text")
        return Value(ZERO.number, missing.everywhere(needs.column(name)), labels)
    column = frame[name] if rows is None else frame[name].gather(rows)
    flags = missing.where(column.is_null().to_numpy(), needs.column(name)) if column.null_count() else None
    if kind.kind != "text":
        return Value(numbers.of_decimals(column.cast(pl.Float64).fill_null(0).to_numpy()), flags)
    labels = kind.choices or tuple(column.drop_nulls().unique().sort()) or ("",)
    return values.of_array(column.cast(pl.Enum(labels)).to_physical().fill_null(0).to_numpy(), flags, labels)


def filled(given: Value, otherwise: Value) -> Value:
    """What is given, else the other. Where both are missing, giving either would do."""
    is_missing = has_flag(given.flags, MISSING)
    chosen = values.choose(values.of_array(is_missing), otherwise, given)
    return chosen.flagged(uncertainty.only_where(given.flags, has_flag(chosen.flags, MISSING)))


def printable(value: Value) -> Floats:
    """A decimal that ends stays as it is. Any other gets about twelve digits, which also drops the noise of floats."""
    number = value.number
    ends = number.error is None and 10**_DIGITS % number.scale == 0

    def shown(rows: slice) -> tuple[Floats]:
        floats = number.digits[rows] / number.scale
        if not ends:
            power = _POWERS[np.clip(np.frexp(floats)[1], -40, 60) + 40]
            floats = np.rint(floats * power) / power
        return (floats + 0.0,)

    return in_blocks(shown, len(number))[0]


_POWERS = 10.0 ** np.clip(_DIGITS - np.ceil(np.arange(-40, 61) * np.log10(2)), 0, 22)


def as_series(value: Value, kind: Type, hidden: Bools, decimals: int | None = None) -> pl.Series:
    """One cell for each of the value's rows, empty where `hidden`. With `decimals` it is money, already rounded."""
    size = max(len(value), len(hidden)) if len(value) and len(hidden) else 0
    if kind.kind == "text":
        series = pl.Series(value.labels, dtype=pl.String).gather(value.codes)
    elif kind.kind == "condition":
        series = pl.Series(value.holds)
    elif decimals is None:
        series = pl.Series(printable(value))
    else:
        units = pl.Series((value.number.digits * (10**decimals // value.number.scale)).astype(np.int64))
        series = units.cast(pl.Decimal(38, 0)) * pl.Series([f"1e-{decimals}"]).cast(pl.Decimal(38, decimals))
    if len(series) != size:
        series = series.new_from_index(0, size)
    return series.set(pl.Series(np.broadcast_to(hidden, size)), None) if hidden.any() else series
