"""Numbers with either decimal mark and any thousands separator."""

import re
from collections.abc import Callable

import polars as pl

from gridaudit.model.columns import Column
from gridaudit.read.request import DecimalMark

_MARKS: dict[DecimalMark, tuple[str, str]] = {"point": (".", ","), "comma": (",", ".")}
_PATTERNS: dict[DecimalMark, str] = {
    name: rf"^[-+]?(?:(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{group} '’][0-9]{{3}})+)(?:[{mark}][0-9]*)?|[{mark}][0-9]+)"
    r"(?:[eE][-+]?[0-9]+)?$"
    for name, (mark, group) in _MARKS.items()
}
TWO_WAYS = r"^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$"  # like 1,296, which may have decimals or thousands
_CURRENCY = r"[$€£]|S/\.?|US\$"
_SECONDS = {"h": 3600, "min": 60}


def marks_shown(text: pl.Series) -> set[DecimalMark]:
    """The decimal marks that some cell can only be read with."""
    point, comma = (text.str.contains(pattern) for pattern in _PATTERNS.values())
    shown: dict[DecimalMark, bool] = {"point": (point & ~comma).any(), "comma": (comma & ~point).any()}
    return {mark for mark in shown if shown[mark]}


def marks_of_counts(text: pl.Series) -> set[DecimalMark]:
    """The marks that a column of whole numbers implies: 1.296 has thousands, and so has 1.000 beside a plain 800."""
    ambiguous = text.filter(text.str.contains(TWO_WAYS))
    if ambiguous.str.ends_with("000").all() and not text.str.contains(r"^[0-9]+$").any():
        return set()
    return {mark for mark, (_, group) in _MARKS.items() if ambiguous.str.contains(group, literal=True).any()}


def all_numbers(text: pl.Series) -> bool:
    return any(text.str.contains(pattern).all() for pattern in _PATTERNS.values())


def parse_numbers(
    text: pl.Series, column: Column, given: DecimalMark | None, choose_mark: Callable[[pl.Series], DecimalMark]
) -> pl.Series:
    """The cells as floats, null where they are no number.

    The column's own cells decide the decimal mark. If they do not, `choose_mark` is given the ambiguous ones.
    """
    values = text.cast(pl.Float64, strict=False)
    plain = given != "comma" and values.null_count() == text.null_count()
    if plain and (given or "point" in marks_shown(text.head(200)) or not text.str.contains(".", literal=True).any()):
        return values
    values = _by_mark(text, given, choose_mark)
    if values.null_count() == text.null_count():
        return values
    unit = f"|{re.escape(column.unit)}" if column.unit else ""
    bare = text.str.replace(rf"(?i)^(?:{_CURRENCY})\s*|\s*(?:{_CURRENCY}{unit})$", "").str.replace("−", "-")
    values = _by_mark(bare.str.normalize("NFKC"), given, choose_mark)
    if column.maximum == 1:  # a share, which a spreadsheet shows as 60%
        percent = _by_mark(text.str.extract(r"^(.*?)\s*%$"), given, choose_mark)
        return values.fill_null((percent / 100).round(12))
    if column.unit not in _SECONDS:
        return values
    clock = text.str.extract_groups(r"^([0-9]{1,5}):([0-5][0-9]):([0-5][0-9](?:\.[0-9]+)?)$").struct.unnest()
    hours, minutes, seconds = (part.cast(pl.Float64) for part in clock)
    return values.fill_null(
        (hours * 3600 + minutes * 60 + seconds) / pl.repeat(_SECONDS[column.unit], len(text), eager=True)
    )


def _by_mark(text: pl.Series, given: DecimalMark | None, choose_mark: Callable[[pl.Series], DecimalMark]) -> pl.Series:
    fits = {mark: text.str.contains(pattern) for mark, pattern in _PATTERNS.items()}
    points, commas = (int(fit.sum()) for fit in fits.values())
    both = fits["point"] & fits["comma"]
    mark: DecimalMark = "comma" if commas > points else "point"
    if given or points == commas or min(points, commas) > both.sum():  # the column shows no mark, or both
        ambiguous = text.filter(both)
        ambiguous = ambiguous.filter(ambiguous.str.contains(TWO_WAYS))
        if given and (len(ambiguous) or min(points, commas) > both.sum()):
            mark = given
        elif len(ambiguous):
            mark = choose_mark(ambiguous)
    return with_mark(text, mark, fits[mark])


def with_mark(text: pl.Series, mark: DecimalMark, fits: pl.Series | None = None) -> pl.Series:
    """The cells as floats under one decimal mark. `fits` says which are so written, where that is known already."""
    fits = text.str.contains(_PATTERNS[mark]) if fits is None else fits
    decimal, group = _MARKS[mark]
    digits = pl.first().str.replace_many([decimal, group, " ", "'", "’"], [".", "", "", "", ""])
    return text.to_frame().select(pl.when(fits).then(digits).cast(pl.Float64, strict=False)).to_series()
