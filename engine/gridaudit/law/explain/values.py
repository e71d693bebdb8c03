"""Computed values as the text of an explanation."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

import numpy as np

from gridaudit.law.compute.columns import day_numbers, printable
from gridaudit.law.compute.evaluator import Scope
from gridaudit.law.compute.interruptions import PairScope
from gridaudit.law.compute.scopes import LevelScope
from gridaudit.law.compute.uncertainty import EITHER_WAY, MAY_RISE, MISSING
from gridaudit.law.compute.values import Value
from gridaudit.law.explain.statement import Wording
from gridaudit.law.language.nodes import Node, Type
from gridaudit.law.language.titles import RegulationTitles
from gridaudit.ledger.arrays import Ints
from gridaudit.model.messages import joined

NOT_KNOWN = Wording("?", joined(["?"]))
_MOST_TERMS = 60
_DECIMALS = 8


def value_wording(value: Value, kind: Type, titles: RegulationTitles) -> Wording:
    """A value that has one row.

    A number ends in ~ if it has more decimals than are shown, in + if it may be greater, and in ? if it is in doubt.
    """
    flags = 0 if value.flags is None else int(value.flags[0])
    if flags & int(MISSING) or (flags and kind.kind != "number"):
        return NOT_KNOWN
    if kind.kind == "text":
        text = value.labels[int(value.codes[0])]
        return Wording(text, titles.one_of(text, kind.choices) if kind.choices else joined([text]))
    if kind.kind == "date":
        day = date.fromordinal(int(day_numbers(value)[0]))
        return Wording(str(day), joined([day]))
    if kind.kind == "condition":
        holds = bool(value.holds[0])
        return Wording("true" if holds else "false", joined([holds]))
    number = float(printable(value)[0])
    digits = f"{number:.{_DECIMALS}f}".rstrip("0").rstrip(".")
    marks = "" if float(digits) == number else "~"
    if flags:
        marks += "+" if flags & int(EITHER_WAY) == int(MAY_RISE) else "?"
    return Wording(digits + marks, joined([Decimal(digits), marks], ""))


def row_values(scope: Scope, node: Node, rows: Ints, titles: RegulationTitles) -> list[Wording]:
    """The values of some rows, each followed by its row of the log or its id, as in `1.5 [7]`."""
    if isinstance(scope, PairScope):
        ledger = scope.ledger
        rows = rows[np.argsort(ledger.start[scope.rows[rows]], kind="stable")]
        names = ledger.log.row_labels(ledger.log_row[scope.rows[rows[:_MOST_TERMS]]])
    else:
        assert isinstance(scope, LevelScope)
        names = scope.ids().gather(rows[:_MOST_TERMS])
    value, listed = scope.value(node), []
    for position, name in enumerate(names):
        one = value_wording(value.take(rows[position : position + 1]), node.type, titles)
        listed.append(Wording(f"{one.written} [{name}]", joined([one.in_words, f"[{name}]"])))
    if len(rows) > _MOST_TERMS:
        rest = f"... ({len(rows)})"
        listed.append(Wording(rest, joined([rest])))
    return listed


def joined_values(parts: Sequence[Wording], added: bool = False) -> Wording:
    """A sum, or a list. In words, semicolons part a list, because a comma may be the reader's decimal mark."""
    written = (" + " if added else ", ").join(part.written for part in parts)
    return Wording(written, joined([part.in_words for part in parts], " + " if added else "; "))
