"""Result tables read back, with the types that they had before they were written."""

import io
from collections.abc import Collection, Mapping
from typing import Any

import polars as pl

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.formula_guard import unescape_formulas
from gridaudit.model.messages import Message, msg

# Names stay text even where each one looks like a number.
_NAMES = {"id", "period", "level", "rule", "ref", "feeder", "point", "node", "section", "from", "to", "needs"}
_NAMES |= {"most_at_risk", "most_at_risk_period"}


def result_table(content: bytes, file: str, payments: Collection[str]) -> pl.DataFrame:
    """The table in a CSV or Parquet file. The columns of `payments` stay exact."""
    if file.endswith(".parquet"):
        try:
            return pl.read_parquet(io.BytesIO(content))
        except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError):
            raise altered_table(file, msg("it cannot be read as a table")) from None
    text = _cells(content, file)
    return pl.DataFrame([_typed(column, column.name.removesuffix("_provisional") in payments) for column in text])


def text_table(content: bytes, file: str) -> pl.DataFrame:
    return pl.DataFrame([unescape_formulas(column) for column in _cells(content, file)])


def payments_of(summary: Mapping[str, Any], table: str) -> list[str]:
    """The columns of an audit's table that are money owed."""
    regulation, _, level = table.rpartition("/")
    payments = summary["regulations"].get(regulation, {}).get("payments", ()) if summary["command"] == "audit" else ()
    return [payment["quantity"] for payment in payments if payment["level"] == level]


def altered_table(file: str, reason: Message) -> InputError:
    message = msg("this is no longer the table that was written: {reason}", reason=reason)
    remedy = msg("Saving it from a spreadsheet changes it. Run the command that wrote it again.")
    return InputError(Problem(file, message, remedy, code="altered_result_table"))


def _cells(content: bytes, file: str) -> pl.DataFrame:
    if content.startswith((b"\x1f\x8b", b"\x28\xb5\x2f\xfd", b"\x78\x01", b"\x78\x5e", b"\x78\x9c", b"\x78\xda")):
        raise altered_table(file, msg("it cannot be read as a table"))  # polars would unpack it, without a limit
    try:
        text = pl.read_csv(content, infer_schema=False, raise_if_empty=False)
    except pl.exceptions.PolarsError:
        raise altered_table(file, msg("it cannot be read as a table")) from None
    if text.width == 1 and ";" in text.columns[0]:
        raise altered_table(file, msg("its columns are separated by semicolons"))
    return text


def _typed(text: pl.Series, is_payment: bool) -> pl.Series:
    if text.name in _NAMES:
        return unescape_formulas(text)
    numbers = text.cast(pl.Float64, strict=False)
    if numbers.null_count() > text.null_count():
        return text == "true" if text.drop_nulls().is_in(["true", "false"]).all() else unescape_formulas(text)
    if is_payment and text.str.contains(r"^-?\d{1,20}(\.\d{1,12})?$").all():
        decimals = text.str.extract(r"\.(\d+)").str.len_bytes().unique().drop_nulls()
        return text.cast(pl.Decimal(38, max(decimals, default=0)))
    return numbers
