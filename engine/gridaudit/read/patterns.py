"""Names with wildcards, for files, sheets, headers and cells. Letter case and accents do not matter in a pattern."""

import re
from fnmatch import fnmatchcase

from gridaudit.read.vocabulary import fold

_WILDCARD = re.compile(r"[*?]|\[.+\]")


def is_pattern(text: str) -> bool:
    """Question marks alone are what people write for a value that they do not know."""
    return bool(_WILDCARD.search(text)) and bool(text.strip("?¿"))


def matches(pattern: str, text: str) -> bool:
    """`*` stands for any text, `?` for one character, and `[1-3]` for one of those, or for itself.

    >>> matches("bt*", "BT5B"), matches("log_0[1-3].csv", "log_04.csv"), matches("* [kWh]", "Enero [kWh]")
    (True, False, True)
    """
    pattern, text = fold(pattern), fold(text)
    return fnmatchcase(text, pattern) or ("[" in pattern and fnmatchcase(text, pattern.replace("[", "[[]")))


def variable_part(pattern: str, text: str) -> str:
    """What the wildcards of a pattern stand for, in a text that it matches.

    >>> variable_part("kWh *", "kWh Ene-24")
    'ene-24'
    """
    fixed = re.split(r"[*?]", fold(pattern))
    return fold(text).removeprefix(fixed[0]).removesuffix(fixed[-1])


def natural_order(name: str) -> list[str | int]:
    """A sort key that puts file 2 before file 10."""
    return [int(piece) if at % 2 else piece for at, piece in enumerate(re.split(r"([0-9]+)", fold(name)))]
