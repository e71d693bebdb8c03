"""One level in one control period, summed over the simulated years for each entity.

All sums are of whole numbers, so they are the same however the years are cut into blocks.
"""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from gridaudit.law.compute import needs, uncertainty, values
from gridaudit.law.compute.columns import printable
from gridaudit.law.compute.grain import EVERYONE, Grain, finest
from gridaudit.law.compute.uncertainty import EITHER_WAY, MISSING, has_flag
from gridaudit.law.compute.values import Value
from gridaudit.law.evaluation import EvaluatedLevel
from gridaudit.law.language.regulation import Level, Quantity
from gridaudit.ledger.arrays import Floats
from gridaudit.model.periods import Period
from gridaudit.model.words import Words
from gridaudit.simulation.yearly_view import YearlyView

ANY = ""  # in place of a quantity's name: any of the level's limits
PROBABILITY = "violation_probability"
_DECIMALS = 9

Key = tuple[str, str | Words]


@dataclass(eq=False)
class EntityStatistics:
    """Each sum comes with its grain, which says whom its rows stand for. A sum that is not there is zero."""

    name: str
    level: Level
    period: Period
    ids: pl.Series
    sums: dict[Key, tuple[Floats, Grain]] = field(default_factory=dict)

    def add(self, sums: dict[Key, tuple[Floats, Grain]]) -> None:
        for key, (more, grain) in sums.items():
            so_far, grain_so_far = self.sums.get(key, (np.zeros(1), EVERYONE))
            finer = finest(grain, grain_so_far)
            self.sums[key] = grain_so_far.convert(so_far, finer) + grain.convert(more, finer), finer

    def total(self, part: str, of: str | Words) -> Floats:
        sums, grain = self.sums.get((part, of), (np.zeros(1), EVERYONE))
        return grain.expand(sums, len(self.ids))

    def mean(self, name: str, years: int | None = None) -> Floats:
        """Over the years in which it is defined, or else over so many. NaN if any year lacked data for it."""
        counted = self.total("counted", name) if years is None else np.full(len(self.ids), years)
        total = self.total("whole", name) + self.total("fraction", name) / 10**_DECIMALS
        known = (counted > 0) & (self.total("lacking", name) == 0)
        means: Floats = np.round(total / np.where(known, counted, np.nan), _DECIMALS)
        return means

    def probability(self, name: str, years: int) -> Floats:
        """Of passing a limit. NaN if it was not evaluated in some year, or never binds."""
        known = (self.total("unsure", name) == 0) & (self.total("binds", name) > 0)
        return np.where(known, self.total("breach", name) / years, np.nan)

    def table(self, years: int) -> pl.DataFrame:
        quantities = self.level.quantities.values()
        columns = {q.name: self.mean(q.name, years if q.block.payment else None) for q in quantities if is_shown(q)}
        columns[PROBABILITY] = self.probability(ANY, years)
        columns |= {f"{q.name}_{PROBABILITY}": self.probability(q.name, years) for q in quantities if q.limit}
        if (in_part := (self.total("unsure", ANY) > 0) & (self.total("breach", ANY) > 0)).any():
            columns[f"{PROBABILITY}_at_least"] = np.where(in_part, self.total("breach", ANY) / years, np.nan)
        lacked = sorted((of for _, of in self.sums if isinstance(of, Words)), key=lambda need: need.en)
        texts = [pl.when(pl.Series(self.total("needs", need) > 0)).then(pl.lit(need.en)) for need in lacked]
        said = pl.concat_str([pl.lit(None, pl.String), *texts], separator="; ", ignore_nulls=True).replace("", None)
        frame = pl.DataFrame({"id": self.ids, **columns}, nan_to_null=True)
        return frame.select("id", pl.lit(self.level.calendar.label(self.period)).alias("period"), *columns, needs=said)


def is_shown(quantity: Quantity) -> bool:
    block = quantity.block
    return bool(block.show or block.payment or quantity.limit) and quantity.formula.root.type.kind != "text"


def limit_of(name: str) -> str:
    """The name under which a sheet holds the mean of a quantity's limit."""
    return f"limit of {name}"


def entity_statistics(outcome: EvaluatedLevel, view: YearlyView, ids: pl.Series) -> EntityStatistics:
    """The years of one block."""
    sheet = EntityStatistics(outcome.name, outcome.level, outcome.period, ids)
    scope, lacks = outcome.scope, outcome.scope.missing
    # A mean of nothing, such as CAIDI in a year with no interruption, is no lack of data: the year is passed over.
    harmless = MISSING | EITHER_WAY | lacks.bit(needs.DIVISOR) | lacks.bit(needs.MEMBERS)

    def add(part: str, of: str | Words, column: NDArray[Any], grain: Grain) -> None:
        if column.any():
            sheet.add({(part, of): (view.table(column, grain).sum(axis=0, dtype=np.float64), view.in_one_year(grain))})

    def add_needs(value: Value, but: np.uint64 = uncertainty.CERTAIN) -> None:
        for need in outcome.lacking(value):
            add("needs", need, has_flag(value.flags, lacks.bit(need) & ~but), value.grain)

    def add_mean(name: str, value: Value, where: Value, excused: np.uint64) -> None:
        value, where = values.aligned(value, where)
        applies = where.holds | where.unsure
        counted, numbers = applies & ~value.unsure, printable(value)
        numbers = numbers if counted.all() else np.where(counted, numbers, 0)
        add("counted", name, counted, value.grain)
        add("whole", name, whole := np.floor(numbers), value.grain)
        add("fraction", name, np.rint((numbers - whole) * 10**_DECIMALS), value.grain)
        add("lacking", name, applies & value.unsure & has_flag(value.flags, ~excused), value.grain)
        add_needs(value.with_flags(uncertainty.only_where(value.flags, applies)), excused)

    for quantity in filter(is_shown, outcome.level.quantities.values()):
        where, excused = (values.ONE, uncertainty.CERTAIN) if quantity.block.payment else (outcome.applies, harmless)
        add_mean(quantity.name, scope.quantity(quantity.name), where, excused)
    for test in outcome.checks:
        add_mean(limit_of(test.quantity.name), test.limit, test.applies, harmless)
        add_needs(test.exceeded)
        add("binds", test.quantity.name, test.applies.holds, test.applies.grain)
        add("binds", ANY, test.applies.holds, test.applies.grain)
    for name, breach in ((ANY, outcome.exceeded), *((test.quantity.name, test.exceeded) for test in outcome.checks)):
        add("breach", name, breach.holds, breach.grain)
        add("unsure", name, breach.unsure, breach.grain)
    return sheet
