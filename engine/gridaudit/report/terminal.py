"""Plain text for a terminal."""

import re
from collections.abc import Sequence

from gridaudit.model.caveats import Caveat
from gridaudit.model.messages import Language

_FIGURE = re.compile(r"[<>+-]?[\d.,]+(\xa0?[%A-Z]{1,3})?|—")


def caveat_lines(caveat: Caveat, t: Language) -> list[str]:
    """The YAML has a line to itself, so that it can be copied."""
    return [t(caveat.text), *(f"  {line}" for line in (t(caveat.remedy), caveat.yaml) if line)]


def aligned(rows: Sequence[Sequence[str]], indent: str = "  ") -> list[str]:
    """Rows as lines in columns. After the first, a column that holds figures is set right."""
    columns = list(zip(*rows, strict=True))
    widths = [max(map(len, column)) for column in columns]
    right = [i > 0 and any(map(_FIGURE.fullmatch, column)) for i, column in enumerate(columns)]
    return [
        (
            indent + "  ".join(c.rjust(w) if r else c.ljust(w) for c, w, r in zip(row, widths, right, strict=True))
        ).rstrip()
        for row in rows
    ]
