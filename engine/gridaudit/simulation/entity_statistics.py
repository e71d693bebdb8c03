"""One level in one control period, summed over the simulated years for each entity.

All sums are of whole numbers, so they are the same however the years are cut into batches.
"""

from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
import polars as pl
from numpy.typing import NDArray

from gridaudit.law.compute import uncertainty, values
from gridaudit.law.compute.columns import printable
from gridaudit.law.compute.grain import EVERYONE, Grain, finest
from gridaudit.law.compute.uncertainty import has_flag
from gridaudit.law.compute.values import Value
from gridaudit.law.evaluation import EvaluatedLevel
from gridaudit.law.language.regulation import Level, Quantity
from gridaudit.ledger.arrays import Bools, Floats
from gridaudit.model.messages import Message
from gridaudit.model.periods import Period
from gridaudit.simulation.yearly_view import YearlyView

ANY = ""  # in place of a quantity's name: any of the level's limits
PROBABILITY = "violation_probability"
_DECIMALS = 9

Sum = Literal["counted", "whole", "fraction", "missing", "applies", "exceeded", "not_evaluated", "needs"]
"""What is added up over the years.

A quantity has the years `counted` in its mean, the `whole` parts and the `fraction`s of its values, and the years in
which data was `missing`. A limit has the years in which it `applies`, is `exceeded` and is `not_evaluated`. A piece of
missing data has the years in which an entity `needs` it.
"""


@dataclass(eq=False)
class EntityStatistics:
    """Each sum comes with its grain, which says whom its rows stand for. A sum that is not there is zero."""

    name: str
    level: Level
    period: Period
    ids: pl.Series
    sums: dict[tuple[Sum, str], tuple[Floats, Grain]] = field(default_factory=dict)

    def add(self, kind: Sum, of: str, sums: Floats, grain: Grain) -> None:
        so_far, grain_so_far = self.sums.get((kind, of), (np.zeros(1), EVERYONE))
        finer = finest(grain, grain_so_far)
        self.sums[kind, of] = grain_so_far.convert(so_far, finer) + grain.convert(sums, finer), finer

    def merge(self, other: "EntityStatistics") -> None:
        """Add the years of another batch."""
        for (kind, of), (sums, grain) in other.sums.items():
            self.add(kind, of, sums, grain)

    def total(self, kind: Sum, of: str) -> Floats:
        sums, grain = self.sums.get((kind, of), (np.zeros(1), EVERYONE))
        return grain.expand(sums, len(self.ids))

    def has_limit(self, name: str) -> bool:
        """Whether the limit of this quantity applied to any entity in any year."""
        return ("applies", name) in self.sums

    @property
    def needs(self) -> list[Message]:
        """The data that was missing for any entity in any year."""
        return sorted(of for kind, of in self.sums if kind == "needs" and isinstance(of, Message))

    def mean(self, name: str, years: int | None = None) -> Floats:
        """The mean over so many years, or else over those in which it is defined. NaN if any year lacked its data."""
        counted = self.total("counted", name) if years is None else np.full(len(self.ids), years)
        total = self.total("whole", name) + self.total("fraction", name) / 10**_DECIMALS
        known = (counted > 0) & (self.total("missing", name) == 0)
        means: Floats = np.round(total / np.where(known, counted, np.nan), _DECIMALS)
        return means

    def probability(self, name: str, years: int) -> Floats:
        """The share of years in which a limit is exceeded. NaN if it was ever not evaluated, or never applies."""
        known = (self.total("not_evaluated", name) == 0) & (self.total("applies", name) > 0)
        return np.where(known, self.total("exceeded", name) / years, np.nan)

    def table(self, years: int) -> pl.DataFrame:
        quantities = self.level.quantities.values()
        columns = {q.name: self.mean(q.name, years if q.block.payment else None) for q in quantities if is_shown(q)}
        columns[PROBABILITY] = self.probability(ANY, years)
        columns |= {f"{q.name}_{PROBABILITY}": self.probability(q.name, years) for q in quantities if q.limit}
        has_lower_bound = (self.total("not_evaluated", ANY) > 0) & (self.total("exceeded", ANY) > 0)
        if has_lower_bound.any():
            columns[f"{PROBABILITY}_at_least"] = np.where(has_lower_bound, self.total("exceeded", ANY) / years, np.nan)
        texts = [pl.when(pl.Series(self.total("needs", need) > 0)).then(pl.lit(str(need))) for need in self.needs]
        needs = pl.concat_str([pl.lit(None, pl.String), *texts], separator="; ", ignore_nulls=True).replace("", None)
        frame = pl.DataFrame({"id": self.ids, **columns}, nan_to_null=True)
        return frame.select("id", pl.lit(self.level.calendar.label(self.period)).alias("period"), *columns, needs=needs)


def is_shown(quantity: Quantity) -> bool:
    block = quantity.block
    return bool(block.show or block.payment or quantity.limit) and quantity.formula.root.type.kind not in (
        "text",
        "date",
    )


def limit_of(name: str) -> str:
    """The name under which the statistics hold the mean of a quantity's limit."""
    return f"limit of {name}"


def entity_statistics(evaluated: EvaluatedLevel, ids: pl.Series) -> EntityStatistics:
    """The statistics of one batch of years. `ids` are those of one year's entities."""
    statistics = EntityStatistics(evaluated.name, evaluated.level, evaluated.period, ids)
    view = YearlyView(evaluated)

    def add(kind: Sum, of: str, column: NDArray[Any], grain: Grain) -> None:
        if column.any():
            statistics.add(kind, of, view.table(column, grain).sum(axis=0, dtype=np.float64), view.in_one_year(grain))

    def add_needs(value: Value) -> None:
        for need in evaluated.missing_data(value):
            add("needs", need, has_flag(value.flags, evaluated.scope.missing.bit(need)), value.grain)

    def add_numbers(name: str, numbers: Floats, counted: Bools, grain: Grain) -> None:
        numbers = numbers if counted.all() else np.where(counted, numbers, 0)
        whole = np.floor(numbers)
        add("counted", name, counted, grain)
        add("whole", name, whole, grain)
        add("fraction", name, np.rint((numbers - whole) * 10**_DECIMALS), grain)

    def add_index(name: str, value: Value, where: Value) -> None:
        """A ratio of nothing, such as CAIDI in a year with no interruption, is not missing data: it is left out."""
        value, where = values.aligned(value, where)
        applies = where.holds | where.unsure
        add_numbers(name, printable(value), applies & ~value.unsure, value.grain)
        missing = evaluated.index_uncertainty(value.with_flags(uncertainty.only_where(value.flags, applies)))
        add("missing", name, missing.unsure, value.grain)
        add_needs(missing)

    payments = {payment.quantity.name: payment for payment in evaluated.payments}
    for quantity in filter(is_shown, evaluated.level.quantities.values()):
        if payment := payments.get(quantity.name):
            add_numbers(quantity.name, printable(payment.value), ~payment.is_unsettled, payment.value.grain)
            add("missing", quantity.name, payment.is_unsettled, payment.value.grain)
            add_needs(payment.value)
        else:
            add_index(quantity.name, evaluated.scope.quantity(quantity.name), evaluated.applies)
    for check in evaluated.checks:
        add_index(limit_of(check.quantity.name), check.limit, check.applies)
        add_needs(check.exceeded)
        add("applies", check.quantity.name, check.applies.holds, check.applies.grain)
        add("applies", ANY, check.applies.holds, check.applies.grain)
    exceeded_by_name = {ANY: evaluated.exceeded} | {check.quantity.name: check.exceeded for check in evaluated.checks}
    for name, exceeded in exceeded_by_name.items():
        add("exceeded", name, exceeded.holds, exceeded.grain)
        add("not_evaluated", name, exceeded.unsure, exceeded.grain)
    return statistics
