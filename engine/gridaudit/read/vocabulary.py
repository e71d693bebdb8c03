"""The Spanish and English words that are understood without a mapping."""

import re
import unicodedata
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import yaml

_WORD = re.compile(r"[^\W_]+")
_CAMEL = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z]{2})")
_FORMAT_HINT = re.compile(r"(?<=.)[(\[](?:(?:dd|mm|aaaa|aa|yyyy|yy|hh|ss|[-/:. ])+|hora local|local time)[)\]]")


@cache
def vocabulary() -> dict[str, Any]:
    text = Path(__file__).with_suffix(".yaml").read_text(encoding="utf-8")
    loaded: dict[str, Any] = yaml.load(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))
    return loaded


def fold(text: str) -> str:
    """The text without letter case, accents or surplus spaces."""
    if not text.isascii():
        text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join(text.casefold().split())


def squeeze(text: str) -> str:
    """The letters and digits alone: `Energy (kWh)` and `energy_kwh` are the same."""
    return "".join(_WORD.findall(fold(text)))


@lru_cache(4096)
def spellings(name: str) -> frozenset[str]:
    """Two names are the same when they share a spelling: `Fecha de inicio`, `FECHAINICIO`, `inicio_fecha`."""
    words = _WORD.findall(_FORMAT_HINT.sub("", fold(_CAMEL.sub(" ", name[:200]))))
    significant = [vocabulary()["same_words"].get(word, word) for word in words if word not in vocabulary()["fillers"]]
    significant = significant or words
    return frozenset({"".join(words), "".join(significant), " ".join(sorted(significant))} - {""})


def header_words(header: str) -> list[str]:
    """The words of a header, folded, and with digits apart from letters.

    >>> header_words("DuracionHoras_2024 (kWh)"), header_words("KWH_ENE24")
    (['duracion', 'horas', '2024', 'kwh'], ['kwh', 'ene', '24'])
    """
    return re.findall(r"[0-9]+|[^\W\d_]+", fold(_CAMEL.sub(" ", header[:200])))


def other_names(section: str, table: str, column: str) -> list[str]:
    return [*vocabulary()[section].get(f"{table}.{column}", ()), *vocabulary()[section].get(column, ())]


@cache
def blank_words(bare: bool) -> list[str]:
    """Words for an empty cell, in each usual letter case; `bare` adds those that could be a name."""
    words = vocabulary()["blanks"]
    if bare:
        words = words + vocabulary()["bare_blanks"]
    cased = {case(word) for word in words for case in (str, str.upper, str.title, str.capitalize)}
    return sorted(cased | {"NaT"} if bare else cased)
