"""The violations and the money of each simulated year under one regulation."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gridaudit.law.language.regulation import Regulation
from gridaudit.law.totals import RegulationTotals
from gridaudit.ledger.arrays import Bools, Floats, Ints
from gridaudit.model.messages import Message


@dataclass(frozen=True, eq=False)
class YearlyTotals:
    """Arrays with an element for each year. Unlike `RegulationTotals`, these do not keep their ledger in memory.

    `owed` is in the regulation's currency, and is only a lower bound in a year that is `unsettled`. So is the count of
    `violations` in a year with a limit that was `not_evaluated`. `needs` is the data that was missing for either.
    """

    regulation: Regulation
    owed: Floats
    unsettled: Bools
    violations: Ints
    not_evaluated: Bools
    needs: set[Message]

    @staticmethod
    def of(totals: RegulationTotals) -> "YearlyTotals":
        return YearlyTotals(
            totals.regulation,
            owed=totals.settled / float(10**totals.regulation.decimals),
            unsettled=totals.has_unsettled,
            violations=totals.violations,
            not_evaluated=totals.has_not_evaluated,
            needs=set(totals.missing_data),
        )

    @staticmethod
    def concatenate(batches: Sequence["YearlyTotals"]) -> "YearlyTotals":
        return YearlyTotals(
            batches[0].regulation,
            owed=np.concatenate([batch.owed for batch in batches]),
            unsettled=np.concatenate([batch.unsettled for batch in batches]),
            violations=np.concatenate([batch.violations for batch in batches]),
            not_evaluated=np.concatenate([batch.not_evaluated for batch in batches]),
            needs={need for batch in batches for need in batch.needs},
        )

    @property
    def undecided(self) -> Bools:
        """The years of which it is not known whether they had a violation."""
        return self.not_evaluated & np.equal(self.violations, 0)
