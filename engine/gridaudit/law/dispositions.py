"""What became of each row of the log under one regulation: used, merged, outside the period or excluded."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import polars as pl
from numpy.typing import NDArray

from gridaudit.law.compute.scopes import LevelScope
from gridaudit.law.language.regulation import Regulation
from gridaudit.ledger.arrays import NONE, Ints
from gridaudit.ledger.ledger import Ledger
from gridaudit.model.messages import Message, msg

# Codes of dispositions. Each entry of a regulation's `left_out` has one from EXCLUDED on, and the last is for used.
NOBODY, OUTSIDE, MERGED, EXCLUDED = range(4)
_NOBODY = msg("Nobody is supplied there")


@dataclass(frozen=True)
class Disposition:
    """How many rows of the log ended one way. The dispositions of a regulation add up to the rows of the log."""

    kind: Literal["used", "merged", "outside_period", "excluded", "skipped"]
    rows: int
    rule: str = ""
    title: Message | None = None
    ref: str = ""


class RowDispositions:
    """A row may reach many supplies, levels and periods, and takes the highest code that it got in any of them.

    So a row that counted anywhere is used. `legend` has the disposition of each code.
    """

    def __init__(self, regulation: Regulation, ledger: Ledger) -> None:
        self.ledger = ledger
        self.rules = list(regulation.left_out)[::-1]  # so that the first entry that applies has the highest code
        self.used = EXCLUDED + len(self.rules)
        entries = ((name, regulation.left_out[name].block) for name in self.rules)
        self.legend = [
            Disposition("excluded", 0, "hit_nobody", _NOBODY),
            Disposition("outside_period", 0),
            Disposition("merged", 0),
            *(Disposition("excluded", 0, name, regulation.titles.left_out(name), entry.ref) for name, entry in entries),
            Disposition("used", 0),
        ]
        self.of_interruption = np.full(len(ledger.start), OUTSIDE, dtype=np.int16)
        self._in_a_window = np.zeros(len(ledger.log.start), dtype=bool)
        self._seen: set[object] = set()

    def add(self, scope: LevelScope) -> None:
        """Note what a level counts in one period."""
        context, days, left_out = scope.context, scope.days(), scope.level.left_out
        if (days, context.period, left_out) in self._seen:
            return
        self._seen.add((days, context.period, left_out))
        rows = context.during(days).rows
        codes = np.full(len(rows), self.used, dtype=np.int16)
        for code, name in enumerate(self.rules, EXCLUDED):
            if name in left_out:
                excluded = context.during(days).excluded_by(name)
                np.putmask(codes, np.broadcast_to(excluded.holds & ~excluded.unsure, len(codes)), code)
        self.of_interruption[rows] = np.maximum(self.of_interruption[rows], codes)
        first, after = self.ledger.coverage.instants(days)
        self._in_a_window |= (self.ledger.log.start >= first) & (self.ledger.log.start < after)

    def of_rows(self, rows: Ints, links: Ints) -> NDArray[np.int16]:
        """The code of each of these rows at the supply of its link."""
        interruption = self.ledger.links.interruption[links]
        codes = np.append(self.of_interruption, np.int16(OUTSIDE))[interruption]
        is_covered = interruption == NONE  # interruptions of other causes took all of its time
        is_in_period = np.where(is_covered, self._in_a_window[rows], codes != OUTSIDE)
        is_merged = is_covered | (self.ledger.log_row[interruption] != rows)
        codes[is_in_period & is_merged] = MERGED
        return codes

    def summarise(self, skipped_rows: int) -> tuple[tuple[Disposition, ...], pl.DataFrame]:
        """How many rows ended each way, and the table of the rows that were not simply used."""
        ledger = self.ledger
        of_row = np.full(len(ledger.log.start), NOBODY, dtype=np.int16)
        of_row[ledger.coverage.is_later(ledger.log.start)] = OUTSIDE
        np.maximum.at(of_row, ledger.log_row, self.of_interruption)
        interruption = ledger.links.interruption[ledger.links.overlapping]
        outcomes = interruption == NONE, self.of_interruption[interruption] == OUTSIDE
        overlapping, links = ledger.links.rows_of(ledger.links.overlapping, *outcomes)
        np.maximum.at(of_row, overlapping, self.of_rows(overlapping, links))
        counts = np.bincount(of_row, minlength=self.used + 1).tolist()
        counted = [replace(each, rows=count) for each, count in zip(self.legend, counts, strict=True)]
        counted = [*reversed(counted), Disposition("skipped", skipped_rows)]

        labels = [(each.kind, each.rule or None, each.ref or None) for each in self.legend]
        legend = pl.DataFrame(labels, dict.fromkeys(("fate", "rule", "ref"), pl.String), orient="row")
        rows = np.flatnonzero(of_row != self.used)
        places = ledger.log.locate(rows)
        exclusions = legend[of_row[rows]].select(places["row"], pl.all(), places["file"], places["sheet"])
        return tuple(each for each in counted if each.rows or each.kind == "used"), exclusions
