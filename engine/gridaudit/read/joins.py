"""A table's `join`: each of its rows takes the columns of the one row of another table that has its key."""

from dataclasses import replace

import numpy as np
import polars as pl
from polars import col

from gridaudit.model.messages import Message, msg
from gridaudit.model.origin import ROW, Note, TableOrigin
from gridaudit.model.scenario import JoinSource
from gridaudit.model.table import Table
from gridaudit.read.filters import meets, without
from gridaudit.read.request import TableRequest
from gridaudit.read.source_rows import JoinedRows, SourceRows

_KEY, _POSITION = "key", "position"
_SUMS = ("customers", "kva", "transformers", "customer_minutes")


def with_join(rows: SourceRows, other: SourceRows, source: JoinSource) -> SourceRows:
    """The rows, each linked to its row of `other`. One whose row that table's own filter left out is left out too."""
    key, other_key = _key(rows, list(source.by)), _key(other, list(source.by.values()))
    theirs = pl.DataFrame({_KEY: other_key, "kept": other.kept}).with_row_index(_POSITION)
    repeated = theirs.select(pl.struct(_KEY, "kept").is_duplicated() & col(_KEY).is_not_null() & col("kept"))
    index = theirs.sort("kept", descending=True, maintain_order=True).unique(_KEY, keep="first")
    found = key.to_frame(_KEY).join(index, on=_KEY, how="left", maintain_order="left")
    join = JoinedRows(other, key, other_key, found[_POSITION], repeated.to_series())
    rows = replace(rows, joins=(*rows.joins, join))
    return without(rows, found["kept"].eq_missing(False), other.origin.name)


def rows_at(positions: pl.Series, size: int) -> pl.Series:
    """A mask of `size` rows, true at the positions."""
    mask = np.zeros(size, dtype=bool)
    mask[positions.drop_nulls().to_numpy()] = True
    return pl.Series(mask)


def unreferenced_notes(rows: SourceRows, join: JoinedRows, request: TableRequest) -> list[Note]:
    """The joined rows that no row refers to, but for those that the filter would have left out."""
    other = join.rows
    lost = other.kept & ~rows_at(join.position, len(other.kept)) & ~join.repeated
    for name, wanted in request.source.where.items():
        if (cells := other.text(name)) is not None:
            lost &= meets(cells, wanted, request)
    return other.origin.notes("unreferenced_rows", other.keys.filter(lost), rows.origin.name)


def with_joined_columns(table: Table, join: JoinedRows, wanted: pl.Series, other: Table, taken: pl.DataFrame) -> Table:
    """The `wanted` rows with the columns `taken` from the typed `other`, and with what is wrong with the join."""
    key, position = join.key.filter(wanted), join.position.filter(wanted)
    headers = other.origin.parts[0].headers
    places = tuple(replace(part, headers={**headers, **part.headers}) for part in table.origin.parts)
    added = [column for column in taken if column.name not in table.frame]
    table = replace(table, frame=table.frame.with_columns(added), origin=TableOrigin(places))
    other_name = other.origin.name
    table = _flag_missing(table, key, position, other_name)
    errors = (*other.errors, *_repeated_keys(join).errors)
    implied = []
    if errors:
        is_bad = taken.select(other.is_bad()).to_series() if other.errors else False
        is_bad = (join.repeated.gather(position) | is_bad).fill_null(False)
        message = msg("{n} row whose row in {other} is bad", "{n} rows whose row in {other} is bad", other=other_name)
        implied = table.origin.problems(table.frame[ROW].filter(is_bad), "joined_row_bad", message)
    table = replace(
        table,
        errors=(*errors, *table.errors),
        implied_errors=(*table.implied_errors, *implied),
        notes=(*table.notes, *other.notes),
    )
    return _flag_shared_sums(table, position, [column.name for column in added], other_name)


def _key(rows: SourceRows, names: list[str]) -> pl.Series:
    """The cells of the key. One of several columns is empty if any of them is."""
    columns = [rows.required_text(name).alias(str(at)) for at, name in enumerate(names)]
    key = columns[0] if len(columns) == 1 else pl.select(pl.concat_str(columns, separator=" | ")).to_series()
    return key.alias(" | ".join(names))


def _key_table(origin: TableOrigin, rows: pl.Series, key: pl.Series) -> Table:
    """Just the key of some rows, to name them in an error."""
    places = tuple(replace(part, headers={_KEY: key.name}) for part in origin.parts)
    return Table("", TableOrigin(places), pl.DataFrame({ROW: rows, _KEY: key}))


def _flag_missing(table: Table, key: pl.Series, position: pl.Series, other: Message) -> Table:
    if not position.has_nulls():
        return table
    message = msg(
        "{n} row whose {key} is not in {other}", "{n} rows whose {key} is not in {other}", key=key.name, other=other
    )
    remedy = msg("Export both tables for the same days, and with the key written the same way.")
    keys = _key_table(table.origin, table.frame[ROW], key)
    keys = keys.flag(position.is_null(), "join_key_missing", message, [_KEY], remedy)
    return replace(table, errors=(*table.errors, *keys.errors))


def _repeated_keys(join: JoinedRows) -> Table:
    key = join.other_key
    message = msg("{n} row with the same {key} as another", "{n} rows with the same {key} as another", key=key.name)
    remedy = msg("A joined table needs one row for each key. Keep one, or join by more columns, as in by: [A, B].")
    keys = _key_table(join.rows.origin, join.rows.keys, key)
    return keys.flag(join.repeated, "join_key_repeated", message, [_KEY], remedy)


def _flag_shared_sums(table: Table, position: pl.Series, added: list[str], other: Message) -> Table:
    """An event's count, copied to each of its rows, would be counted once for each."""
    for name in (name for name in _SUMS if name in added and "start" in table.frame):
        shared = pl.DataFrame([position, table.frame["start"]]).is_duplicated() & (table.frame[name] > 0)
        message = msg(
            "{n} row that shares its {column} in {other} with another, and would count it twice",
            "{n} rows that share their {column} in {other} with another, and would count it twice",
            column=table.column_name(name),
            other=other,
        )
        remedy = msg("If each row hits its whole place, write `{setting}`.", setting=f"columns: {{{name}: []}}")
        table = table.flag(shared.fill_null(False), "joined_amount", message, [name], remedy)
    return table
