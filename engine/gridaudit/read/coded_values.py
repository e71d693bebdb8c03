"""Cells that hold words: codes, yes and no, lists, and what a `values` mapping replaces."""

import re
from collections.abc import Callable, Mapping, Sequence

import polars as pl

from gridaudit.read.patterns import is_pattern, matches
from gridaudit.read.vocabulary import fold, squeeze, vocabulary

_WHOLE = re.compile(r"0*([0-9]+)(?:[.,]0+)?")


def as_text(cells: pl.Series) -> pl.Series:
    """A typed column as it would be written: the id 12 stays 12, though it was stored as 12.0."""
    if cells.dtype == pl.String:
        return cells
    if isinstance(cells.dtype, pl.List):
        return cells.list.eval(pl.element().cast(pl.String)).list.join(";")
    if isinstance(cells.dtype, pl.Duration):
        micros = pl.first().dt.total_microseconds()
        rest = (micros % 3_600_000_000 * 1000).cast(pl.Time).dt.to_string(":%M:%S%.f")
        return cells.to_frame().select((micros // 3_600_000_000).cast(pl.String) + rest).to_series()
    if cells.dtype.is_nested() or cells.dtype in (pl.Binary, pl.Object):
        return pl.Series(cells.name, [None if cell is None else str(cell) for cell in cells.to_list()], pl.String)
    if cells.dtype.is_float() or cells.dtype.is_decimal():
        return cells.cast(pl.String).str.replace(r"\.0+$", "")
    return cells.cast(pl.String)


def map_distinct(text: pl.Series, read: Callable[[str], object], dtype: pl.DataType | None = None) -> pl.Series:
    """Apply `read` once to each distinct value."""
    distinct = text.drop_nulls().unique()
    meanings = pl.Series([read(cell) for cell in distinct], dtype=dtype or pl.String)
    return text.replace_strict(distinct, meanings, default=None, return_dtype=meanings.dtype)


def value_mapper(mapping: Mapping[str, str | None], coded: bool) -> Callable[[str], str | None]:
    """What a `values` mapping makes of a cell. For codes, case and accents do not matter where the keys allow.

    A key that is the cell comes first, and then the patterns in their order.

    >>> mapped = value_mapper({"F*": "fault", "FM": "force_majeure", "*": "third_party"}, coded=True)
    >>> mapped("F07"), mapped("fm"), mapped("Rama sobre el vano")
    ('fault', 'force_majeure', 'third_party')
    """
    patterns = [key for key in mapping if is_pattern(key)]
    loose: dict[str, set[str | None]] = {}
    if coded:
        for key, value in mapping.items():
            loose.setdefault(_plain_number(key) or fold(key), set()).add(value)

    def mapped(cell: str) -> str | None:
        if cell in mapping:
            return mapping[cell]
        meanings = loose.get(_plain_number(cell) or fold(cell), set()) if coded else set()
        if meanings:
            return next(iter(meanings)) if len(meanings) == 1 else cell
        return next((mapping[pattern] for pattern in patterns if matches(pattern, cell)), cell)

    return mapped


def code_reader(choices: Sequence[str]) -> Callable[[str], str | None]:
    """The choice that a cell stands for: itself, another spelling of it, or a word of the vocabulary."""
    known = {_code_key(word): choice for choice in choices for word in vocabulary()["values"].get(choice, ())}
    known |= {_code_key(choice): choice for choice in choices}
    return lambda cell: cell if cell in choices else known.get(_code_key(cell))


def to_codes(text: pl.Series, choices: Sequence[str]) -> pl.Series:
    codes = text.cast(pl.Enum(choices), strict=False)
    return codes if codes.null_count() == text.null_count() else map_distinct(text, code_reader(choices), codes.dtype)


def to_lists(cells: pl.Series) -> pl.Series:
    """Ids divided by `;`, `,` or `|`."""
    if not isinstance(cells.dtype, pl.List):
        cells = as_text(cells).str.strip_chars("[]").str.extract_all(r"[^;,|]+")
    ids = pl.element().cast(pl.String).str.strip_chars()
    return cells.list.eval(ids.filter(ids != ""))


def _plain_number(text: str) -> str | None:
    return whole[1] if (whole := _WHOLE.fullmatch(text)) else None


def _code_key(text: str) -> str:
    """Punctuation is dropped from words only: 1.2 is not 12, nor -1 the same as 1."""
    return _plain_number(text) or (squeeze(text) if any(c.isalpha() for c in text) else fold(text))
