"""The file of each customer's letter."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

from gridaudit.read.summary import is_safe

_LONGEST = 80  # bytes, which leaves room for the folders within Windows' 260 characters
_MARK = "~"


def letter_files(ids: Sequence[str]) -> list[str]:
    """An id names its own file, unless some system cannot write that name or would take it for another's.

    The name is then the id's plain letters and a hash of it. No id with the mark between those keeps its own name.

    >>> letter_files(["0101", "12/7", "ab", "AB"])
    ['letters/0101.pdf', 'letters/12_7~c5bc660c9be5.pdf', 'letters/ab~fb8e20fc2e4c.pdf', 'letters/AB~38164fbd1760.pdf']
    """
    folded = [unicodedata.normalize("NFKC", each.upper()).casefold() for each in ids]
    uses = Counter(folded)
    stems = (
        each if uses[key] == 1 and _is_file_name(each) else _safe_stem(each)
        for each, key in zip(ids, folded, strict=True)
    )
    return [f"letters/{stem}.pdf" for stem in stems]


def _is_file_name(name: str) -> bool:
    return name.isprintable() and is_safe(name) and not {"/", _MARK} & set(name) and len(name.encode()) <= _LONGEST


def _safe_stem(name: str) -> str:
    plain = re.sub(r"[^A-Za-z0-9-]+", "_", name)[:40]
    return plain + _MARK + hashlib.sha256(name.encode(errors="replace")).hexdigest()[:12]
