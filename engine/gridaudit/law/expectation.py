"""A regulation's limits beside the values to expect of a network.

These are never a verdict, since a mean year says nothing of a bad one.
"""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

import polars as pl

from gridaudit.law.basis import figures_on, inputs_in_words, inputs_of
from gridaudit.law.evaluation import ConfiguredRegulation, EvaluatedLevel, LimitCheck, evaluate_levels, index_entities
from gridaudit.law.headings import Heading, entity_titles, heading, level_title
from gridaudit.law.language.regulation import Regulation
from gridaudit.law.language.vocabulary import SLICES
from gridaudit.ledger.arrays import positions
from gridaudit.ledger.inventory import Inventory
from gridaudit.ledger.ledger import Coverage, Ledger, expected_ledger
from gridaudit.model.audit_tables import CAUSES
from gridaudit.model.caveats import Caveat
from gridaudit.model.messages import Message
from gridaudit.model.periods import Period, add_months, parse_period

_ANY_YEAR = "2025"  # for a scenario with no period, which takes each regulation's latest figures
_DAYS_A_MONTH = 30.44
_DIGITS = 10  # beyond these, a value and its limit differ only by the noise of floating point


@dataclass(frozen=True, eq=False)
class ExpectedQuantity:
    """A limited quantity over a window of `months`.

    `table` has `id`, `expected` and `limit` for each entity to which the limit may apply. A cell is empty for want of
    `needs`.
    """

    level: str
    level_title: Message
    quantity: Heading
    at_least: bool
    months: int
    table: pl.DataFrame
    id_titles: dict[str, Message]
    needs: tuple[Message, ...]

    @property
    def known(self) -> int:
        """How many entities have both a value and a limit."""
        return self.table.drop_nulls().height

    @property
    def exceeding(self) -> int:
        """How many entities have an expected value that exceeds their limit."""
        return self.table.filter(self._excess > 0).height

    @cached_property
    def worst(self) -> dict[str, Any] | None:
        """The row that is worst in proportion to its limit. If no limit is known, it is that of the worst value."""
        if self.known:
            share = (self._excess / pl.col("limit").abs()).fill_nan(0)
            ranked = self.table.drop_nulls().sort(share, descending=True, maintain_order=True)
        else:
            ranked = self.table.drop_nulls("expected")
            ranked = ranked.sort("expected", descending=not self.at_least, maintain_order=True)
        return ranked.row(0, named=True) if ranked.height else None

    @property
    def _excess(self) -> pl.Expr:
        expected, limit = pl.col("expected"), pl.col("limit")
        return limit - expected if self.at_least else expected - limit


@dataclass(frozen=True)
class ExpectedLimits:
    """What to expect under one regulation. It is a `what_if` if the regulation is not in force in the period.

    `unverified` has the titles of the figures that were not checked against the legal text, and `inputs` says the
    values that the user gave.
    """

    id: str
    title: Message
    what_if: bool
    unverified: list[Message]
    inputs: Message
    quantities: list[ExpectedQuantity]
    warnings: tuple[Caveat, ...]


def expected_limits(
    configured: ConfiguredRegulation, inventory: Inventory, interruptions: pl.DataFrame, period: Period | None
) -> ExpectedLimits:
    """`interruptions` has a row for each kind of interruption: `point`, `cause`, `rate` a year, and its mean `hours`.

    The regulation's thresholds see the mean duration of a row, so keep short and long interruptions apart. The figures
    are those in force in the twelve months that end with `period`.
    """
    regulation = configured.regulation
    ledger = _mean_year(inventory, interruptions, period or parse_period(_ANY_YEAR))
    quantities = []
    for evaluated in evaluate_levels(index_entities(configured, ledger)):
        last_period = evaluated.level.calendar.periods(ledger.coverage.period)[-1]
        if evaluated.level.kind not in SLICES and evaluated.period == last_period:
            quantities += [_expected_quantity(regulation, evaluated, check) for check in evaluated.checks]
    day = period.last if period else date.max
    in_force = regulation.in_force_on(day)
    figures = figures_on(regulation, day if in_force else date.max)
    return ExpectedLimits(
        regulation.id,
        regulation.titles.regulation,
        what_if=not in_force,
        unverified=[figure.full_title for figure in figures if figure.status == "unverified"],
        inputs=inputs_in_words(inputs_of(configured)),
        quantities=[quantity for quantity in quantities if quantity.table.height],
        warnings=regulation.warnings,
    )


def _mean_year(inventory: Inventory, interruptions: pl.DataFrame, period: Period) -> Ledger:
    year = Period(add_months(period.last, -11), add_months(period.last, 1))
    coverage = Coverage("UTC", year, add_months(year.first, -12), period)
    point = positions(interruptions["point"], inventory.points["id"])
    cause = positions(interruptions["cause"].cast(pl.String), pl.Series(CAUSES))
    hours, rate = interruptions["hours"].to_numpy(), interruptions["rate"].to_numpy()
    return expected_ledger(inventory, coverage, point, cause, hours, rate)


def _expected_quantity(regulation: Regulation, evaluated: EvaluatedLevel, check: LimitCheck) -> ExpectedQuantity:
    may_apply = check.applies.grain.expand(check.applies.holds | check.applies.unsure, evaluated.size)
    columns = {"id": evaluated.ids(), "expected": evaluated.floats(check.value), "limit": evaluated.floats(check.limit)}
    table = pl.DataFrame(columns, nan_to_null=True).filter(may_apply.copy())
    return ExpectedQuantity(
        evaluated.name,
        level_title(regulation, evaluated.level.name, evaluated.name),
        heading(check.quantity, regulation),
        check.quantity.at_least,
        months=round(evaluated.scope.days().days / _DAYS_A_MONTH),
        table=table.with_columns(pl.col("expected", "limit").cast(pl.Float64).round_sig_figs(_DIGITS)),
        id_titles=entity_titles(regulation, evaluated.level, table["id"]),
        needs=tuple(dict.fromkeys(evaluated.missing_data(check.value) + evaluated.missing_data(check.limit))),
    )
