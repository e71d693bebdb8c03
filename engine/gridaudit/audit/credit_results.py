"""What the bills must credit under one regulation."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

import polars as pl

from gridaudit.model.caveats import Caveat
from gridaudit.model.messages import Message


@dataclass(frozen=True)
class CreditTotals:
    """Sums over the `rows` of the table. `paid` is that of all of them, and the others leave out the `unsettled`.

    What is still `to_credit` and what was `overpaid` are kept apart, since they are different customers' money.
    Those sums are None where nothing is settled yet, as zero would read as nothing owed.
    """

    rows: int
    unsettled: int
    amount: Decimal | None
    paid: Decimal
    to_credit: Decimal | None
    overpaid: Decimal | None
    billed_currency: str
    to_credit_billed: Decimal | None
    overpaid_billed: Decimal | None


@dataclass(frozen=True)
class Credits:
    """`table` has a row for each customer and period with anything owed, paid or unsettled.

    Its columns are `id`, `period`, `amount`, `paid`, `balance`, `balance_billed`, the carried ones, and `needs`, whose
    cells the field `needs` puts in the reader's words. `rates` are by period, where the bills have another currency.
    """

    table: pl.DataFrame
    totals: CreditTotals
    rates: Mapping[str, Decimal]
    needs: Mapping[str, Message]
    caveats: tuple[Caveat, ...]


@dataclass(frozen=True)
class ChangesSinceRecord:
    """What differs from a sealed record that `paid` names.

    `table` has `kind` (event, claim, setting or file), `id`, `change` (added, removed or changed), `column`, `before`
    and `after`. `titles` has the reader's words for the settings and the columns.
    """

    file: str
    fingerprint: str
    sealed_on: date
    table: pl.DataFrame
    titles: Mapping[str, Message]
