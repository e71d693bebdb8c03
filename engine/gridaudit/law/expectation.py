"""A regulation's limits beside the values to expect of a network."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from gridaudit.law.evaluation import ConfiguredRegulation, evaluate_levels, index_entities
from gridaudit.law.headings import Heading, heading
from gridaudit.law.language.vocabulary import SLICES
from gridaudit.ledger.arrays import positions
from gridaudit.ledger.inventory import Inventory
from gridaudit.ledger.ledger import Coverage, expected_ledger
from gridaudit.model.audit_tables import CAUSES
from gridaudit.model.periods import Period, add_months
from gridaudit.model.words import Words


@dataclass(frozen=True)
class ExpectedQuantity:
    """A limited quantity over a window of `months`: `id`, `expected` and `limit`, empty for want of `needs`."""

    level: str
    quantity: Heading
    at_least: bool
    months: int
    table: pl.DataFrame
    needs: tuple[Words, ...]


def expectations(
    law: ConfiguredRegulation, inventory: Inventory, expected: pl.DataFrame, period: Period
) -> list[ExpectedQuantity]:
    """`expected` has a row for each kind of interruption: `point`, `cause`, `rate` a year, and its mean `hours`.

    The regulation's thresholds see the mean duration of a row, so keep short and long interruptions apart. The figures
    are those in force in the twelve months that end with `period`.
    """
    year = Period(add_months(period.last, -11), add_months(period.last, 1))
    coverage = Coverage("UTC", year, add_months(year.first, -12), period)
    point, cause = (
        positions(expected["point"], inventory.points["id"]),
        positions(expected["cause"].cast(pl.String), pl.Series(CAUSES)),
    )
    ledger = expected_ledger(
        inventory, coverage, point, cause, expected["hours"].to_numpy(), expected["rate"].to_numpy()
    )
    found: dict[tuple[str, str], ExpectedQuantity] = {}
    for outcome in evaluate_levels(index_entities(law, ledger)):
        calendar = outcome.level.calendar
        if outcome.level.kind in SLICES or outcome.period != calendar.periods(year)[-1]:
            continue
        for test in outcome.checks:
            binds = test.applies.grain.expand(test.applies.holds | test.applies.unsure, outcome.size)
            columns = {"id": outcome.ids(), "expected": outcome.floats(test.value), "limit": outcome.floats(test.limit)}
            table = pl.DataFrame(columns, nan_to_null=True).filter(np.array(binds))
            needs = tuple(dict.fromkeys(outcome.lacking(test.value) + outcome.lacking(test.limit)))
            about = (
                heading(test.quantity, law.regulation),
                test.quantity.at_least,
                round(outcome.scope.days().days / 30.44),
            )
            found[outcome.level.name, test.quantity.name] = ExpectedQuantity(outcome.name, *about, table, needs)
    return list(found.values())
