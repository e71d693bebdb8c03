"""Units in headers and cells. `model/units.py` has their names and the factors between them."""

import re
from fractions import Fraction

import polars as pl

from gridaudit.model.units import conversion_factor
from gridaudit.read.coded_values import map_distinct
from gridaudit.read.vocabulary import header_words, vocabulary

_NUMBER_AND_UNIT = r"^(.*[0-9])\s*([\p{L}/]+)\.?$"
_TERM = r"([0-9]{1,6})\s*([^\W\d_]+)\.?\s*"
_DIGITS = 15  # all that a float holds of a decimal number, so that 0.1 h is 6 min and not a hair more


def header_units(header: str, wanted: str) -> list[str]:
    """The units that a header states, of those that convert to `wanted`.

    A short word is a unit only in brackets or at the end, since elsewhere `min` may be a minimum and `s` an initial.

    >>> header_units("Horas sin servicio", "min"), header_units("Tiempo min. (h)", "min"), header_units("MWh 1", "h")
    (['horas'], ['h'], [])
    """
    words = [vocabulary()["weighted_time"]["names"].get(word, word) for word in header_words(header)]
    brackets = re.findall(r"[(\[]([^)\]]*)", header)
    unmistakable = [word for word in words if word not in vocabulary()["short_units"]]
    for candidates in (brackets, header_words(" ".join(brackets)), unmistakable, words[-1:]):
        if units := {factor: word for word in candidates if wanted and (factor := conversion_factor(word, wanted))}:
            return [wanted if factor == 1 else word for factor, word in units.items()]
    return []


def cell_units(text: pl.Series, wanted: str) -> tuple[pl.Series, pl.Series]:
    """The cells without a unit that converts to `wanted`, and the unit that each had."""
    numbers, words = text.str.extract_groups(_NUMBER_AND_UNIT).struct.unnest()
    units = map_distinct(words, lambda word: word if conversion_factor(word, wanted) else None)
    return numbers.zip_with(units.is_not_null(), text).alias(text.name), units


def compound_durations(text: pl.Series, wanted: str) -> pl.Series:
    """The cells that are written like `2 h 30 min`, in the unit `wanted`."""

    def read(cell: str) -> float | None:
        terms = re.findall(_TERM, cell) if re.fullmatch(f"(?:{_TERM}){{2,4}}", cell) else []
        sizes = [int(number) * factor for number, word in terms if (factor := conversion_factor(word, wanted))]
        return float(sum(sizes)) if terms and len(sizes) == len(terms) else None

    has_two_terms = text.str.contains(r"\p{L}\.?\s*[0-9]").fill_null(False)
    return map_distinct(text.set(~has_two_terms, None), read, pl.Float64())


def converted(values: pl.Series, unit: str, wanted: str) -> pl.Series:
    """Numbers in `unit` as numbers in `wanted`, without the error of a float that the product would show."""
    ratio = conversion_factor(unit, wanted) or Fraction(1)
    if ratio == 1:
        return values
    result = values * ratio.numerator / pl.repeat(ratio.denominator, len(values), eager=True)
    rounded = result.round_sig_figs(_DIGITS)
    return rounded.zip_with(((rounded - result).abs() <= result.abs() * 2**-52).fill_null(False), result)


def is_weighted_time(header: str) -> bool:
    """Whether a header is that of minutes or hours multiplied by the customers or the power that were hit.

    >>> is_weighted_time("Customer minutes"), is_weighted_time("CMI"), is_weighted_time("Minutos por cliente")
    (True, True, False)
    """
    words, known = set(header_words(header)), vocabulary()["weighted_time"]
    is_product = bool(words & set(known["weights"])) and any(conversion_factor(word, "min") for word in words)
    return bool(words & set(known["names"])) or (is_product and not words & set(known["unless"]))
