"""What the check of a sealed record found."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import polars as pl

from gridaudit.compare.recomputed import DIFFERENCES, CellDifferences
from gridaudit.model.errors import Problem
from gridaudit.read.archive import Alteration
from gridaudit.read.record.index import RecordIndex


@dataclass(frozen=True)
class Verification:
    """`damage` is why the record could not be opened, and `failures` why it could not be computed again.

    The `expected` fingerprint is the one that the user kept, if it was given.
    """

    file: str
    fingerprint: str
    expected: str | None
    damage: tuple[Problem, ...] = ()
    altered: Mapping[str, Alteration] = field(default_factory=dict)
    files: int = 0
    index: RecordIndex | None = None
    period: str = ""
    failures: tuple[Problem, ...] = ()
    tables: int = 0
    differences: tuple[CellDifferences, ...] = ()

    @property
    def is_intact(self) -> bool:
        return not self.damage and not self.altered

    @property
    def fingerprint_matches(self) -> bool | None:
        return None if self.expected is None else self.expected == self.fingerprint

    @property
    def computes_the_same(self) -> bool | None:
        """None if it could not be computed again."""
        return None if self.damage or self.failures else not self.differing_cells

    @property
    def is_verified(self) -> bool:
        return self.is_intact and self.computes_the_same is True and self.fingerprint_matches is not False

    @property
    def differing_cells(self) -> int:
        return sum(each.count for each in self.differences)

    @property
    def listed_cells(self) -> pl.DataFrame:
        return pl.concat([pl.DataFrame(schema=DIFFERENCES), *(each.listed for each in self.differences)])
