"""The days, or the events, in which each entity had an interruption."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from gridaudit.law.compute import values
from gridaudit.law.compute.interruptions import InterruptionPairs, keys_of
from gridaudit.law.compute.values import ZERO, Value
from gridaudit.ledger.arrays import NONE, Ints, number_groups
from gridaudit.ledger.ledger import Ledger


@dataclass(frozen=True)
class DaysOrEvents:
    """A row for each `entity` and each of its days or events, whichever `kind` says. `key` numbers the day or event.

    The rows are sorted by entity and key. `interruption` is one of those in the row, and `exists` is the condition
    that any of them counts.
    """

    ledger: Ledger
    kind: str
    entity: Ints
    key: Ints
    interruption: Ints
    exists: Value

    @staticmethod
    def of(ledger: Ledger, kind: str, pairs: InterruptionPairs) -> "DaysOrEvents":
        key = keys_of(ledger, kind, pairs.interruption)
        row_of_pair, first = number_groups(pairs.entity, key)
        exists = values.compare(">", values.sum_by(pairs.counts, row_of_pair, len(first)), ZERO)
        return DaysOrEvents(ledger, kind, pairs.entity[first], key[first], pairs.interruption[first], exists)

    def ids(self) -> pl.Series:
        if self.kind == "day":
            return self.ledger.coverage.local(self.ledger.start[self.interruption]).dt.strftime("%Y-%m-%d")
        return self.ledger.log.event_names(self.ledger.log_row[self.interruption])

    def find(self, entity: Ints, interruptions: Ints) -> Ints:
        """The row in which each of these interruptions of these entities falls, or NONE."""
        key = keys_of(self.ledger, self.kind, interruptions)
        width = max(self.key.max(initial=0), key.max(initial=0)) + 1
        known, wanted = self.entity * width + self.key, entity * width + key
        row = np.searchsorted(known, wanted)
        return np.where(np.append(known, NONE)[row] == wanted, row, NONE)
