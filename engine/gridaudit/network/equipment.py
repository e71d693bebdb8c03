"""A network table with every column present and its empty cells filled from the catalogue."""

from collections.abc import Mapping
from dataclasses import replace

import polars as pl

from gridaudit.model.catalogue import Catalogue
from gridaudit.model.columns import TableSpec
from gridaudit.model.distributions import parse_distribution
from gridaudit.model.errors import did_you_mean
from gridaudit.model.messages import msg
from gridaudit.model.origin import TableOrigin
from gridaudit.model.table import ROW, Table
from gridaudit.read.coded_values import map_distinct, value_mapper
from gridaudit.read.scenario import Scenario

_DTYPES: dict[str, pl.DataType] = {
    "text": pl.String(),
    "code": pl.String(),
    "number": pl.Float64(),
    "random": pl.Float64(),
    "integer": pl.Int64(),
    "date": pl.Date(),
    "boolean": pl.Boolean(),
    "list": pl.List(pl.String),
}
RATES = ("failure_rate", "failure_rate_per_km")


def read_equipment(scenario: Scenario, spec: TableSpec) -> Table:
    """The scenario's table, completed. A table that the scenario lacks has no rows."""
    empty = Table(spec.name, TableOrigin.of(scenario.file), pl.DataFrame(schema={ROW: pl.UInt32}))
    table = scenario.table(spec.name) or empty
    catalogue = scenario.catalogue
    table = replace(table, frame=complete(table.frame, spec, catalogue))
    if "type" not in table.frame.columns or table.frame["type"].null_count() == table.frame.height:
        return table
    unknown = pl.col("type").is_not_null() & ~pl.col("type").is_in(list(catalogue.types))
    if (unknown_rows := table.frame.filter(unknown)).is_empty():
        return table
    if catalogue.types:
        remedy = did_you_mean(unknown_rows["type"][0], catalogue.types)
        return table.flag(
            unknown,
            "unknown_equipment_type",
            msg(
                "{n} row with a type that is not in the catalogue", "{n} rows with a type that is not in the catalogue"
            ),
            ["type"],
            remedy,
        )
    return replace(table, notes=(*table.notes, *table.origin.notes("no_catalogue", unknown_rows[ROW])))


def complete(frame: pl.DataFrame, spec: TableSpec, catalogue: Catalogue) -> pl.DataFrame:
    """The spec's columns and `_row`. A random column holds means, with the text of each distribution beside it."""
    random = [column.name for column in spec.columns if column.kind == "random"]
    schema = {column.name: _DTYPES[column.kind] for column in spec.columns}
    may_be_mean = [column.name for column in spec.columns if column.may_be_mean]
    schema |= {name: pl.Float64() for name in may_be_mean if frame.schema.get(name) == pl.Float64}
    schema |= {f"{name}_distribution": pl.String() for name in random} | {ROW: pl.UInt32()}
    present = [pl.col(name).cast(dtype) for name, dtype in schema.items() if name in frame.columns]
    absent = [pl.lit(None, dtype).alias(name) for name, dtype in schema.items() if name not in frame.columns]
    frame = frame.with_columns(*present, *absent).select(*schema).head(frame.height)
    for name in random:
        if (written := frame[f"{name}_distribution"]).null_count() < frame.height:
            means = {text: parse_distribution(text).mean for text in written.drop_nulls().unique()}
            frame = frame.with_columns(pl.col(name).fill_null(_looked_up(written.name, means, pl.Float64())))
    if "type" in schema and catalogue.types and frame["type"].null_count() < frame.height:
        spelling = value_mapper({name: name for name in catalogue.types}, coded=True)
        frame = frame.with_columns(type=map_distinct(frame["type"], spelling))
        frame = frame.with_columns(_from_types(spec, catalogue))
    return frame


def _from_types(spec: TableSpec, catalogue: Catalogue) -> list[pl.Expr]:
    rates = [column.name for column in spec.columns if column.name in RATES]
    filled = []
    for column in spec.columns:
        name = column.name
        values = {
            key: value for key, kind in catalogue.types.items() if (value := getattr(kind, name, None)) is not None
        }
        if not values:
            continue
        # A row's own rate wins over its type's even if one is by the km and the other is not.
        empty = pl.all_horizontal(pl.col(rates if name in rates else [name]).is_null())
        if column.kind == "random":
            texts = {key: None if value.family == "constant" else str(value) for key, value in values.items()}
            values = {key: value.mean for key, value in values.items()}
            text = f"{name}_distribution"
            filled.append(pl.when(empty).then(_looked_up("type", texts, pl.String())).otherwise(text).alias(text))
        filled.append(pl.when(empty).then(_looked_up("type", values, _DTYPES[column.kind])).otherwise(name).alias(name))
    return filled


def _looked_up(column: str, values: Mapping[str, object], dtype: pl.DataType) -> pl.Expr:
    found = pl.Series(list(values.values()), dtype=dtype)
    return pl.col(column).replace_strict(list(values), found, default=None, return_dtype=dtype)


def switching_defaults() -> list[pl.Expr]:
    """`remote` and `switching_h` of devices and ties, where neither row nor type gives them."""
    remote = pl.col("remote").fill_null(False)
    return [remote, pl.col("switching_h").fill_null(pl.when(remote).then(0.01).otherwise(1.0))]
