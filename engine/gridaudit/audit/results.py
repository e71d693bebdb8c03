"""What an audit finds. The report renders these and nothing else of the law."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

import polars as pl

from gridaudit.law.basis import Basis
from gridaudit.law.dispositions import Disposition
from gridaudit.law.headings import Heading
from gridaudit.model.periods import Period
from gridaudit.model.table import Note
from gridaudit.model.words import Words

Verdict = Literal["compliant", "violation", "not_evaluated", "no_limits"]


@dataclass(frozen=True)
class LimitResult:
    """How one limit fared, counted in entities times periods.

    `worst()` gives up to 12 entities nearest to or furthest past the limit, each in its worst period, worst first:
    `id`, `period`, `value`, `limit`, `verdict`.
    """

    quantity: Heading
    at_least: bool
    compliant: int
    violations: int
    not_evaluated: int
    worst: Callable[[], pl.DataFrame]


@dataclass(frozen=True)
class PaymentResult:
    """One kind of money owed. `total` adds the rounded amounts that are settled; `unsettled` counts the others.

    `provisional` adds what the rows known so far would give for the unsettled ones. It is no part of `total`.
    """

    quantity: Heading
    total: Decimal
    amounts: int
    unsettled: int
    provisional: Decimal


@dataclass(frozen=True)
class LevelResult:
    """One level in all its control periods.

    `table` has `id`, `period`, a column for each quantity (payments are decimals), `verdict` and `needs`; then
    `partial` and `<payment>_provisional` where some row calls for them.
    """

    name: str
    title: Words
    kind: Literal["customer", "point", "group", "system", "day", "event"]
    entities: int
    periods: tuple[str, ...]
    partial_periods: tuple[str, ...]
    quantities: tuple[Heading, ...]
    limits: tuple[LimitResult, ...]
    payments: tuple[PaymentResult, ...]
    table: pl.DataFrame


@dataclass(frozen=True)
class UnevaluatedQuantity:
    """`count` entities times periods of a quantity are not evaluated, for want of `needs`."""

    level: str
    quantity: Heading
    affects: Literal["verdict", "payment", "index"]
    needs: Words
    count: int


@dataclass(frozen=True)
class RegulationResult:
    """One regulation applied to the log.

    `verdict` is `compliant` only when every limit was evaluated and no row was skipped. `owed` adds the payments'
    totals; it is None when the regulation sets no money, and `rests_on_partial` when some of it is net of what
    partial windows paid. `violations` and `exclusions` (the rows of the log that were
    not simply used: `row`, `fate`, `rule`, `ref`) are files of the result. `events()` gives the 15 costliest events:
    `event`, `start` (local), `cause`, `customers`, `customer_hours`, and `cost`, which shares each payment among the
    interruptions behind it by their hours and so is an indication only.
    """

    id: str
    title: Words
    country: Words
    citation: str
    what_if: bool
    verdict: Verdict
    currency: str
    owed: Decimal | None
    rests_on_partial: bool
    levels: tuple[LevelResult, ...]
    violations: pl.DataFrame
    gaps: tuple[UnevaluatedQuantity, ...]
    dispositions: tuple[Disposition, ...]
    exclusions: pl.DataFrame
    basis: Basis
    events: Callable[[], pl.DataFrame]


@dataclass(frozen=True)
class Audit:
    """A log judged by one or more regulations.

    `feeders()` gives the 12 feeders with most hours per customer in the period, whatever the cause: `id`, `customers`,
    `interruptions`, `hours` (the last two per customer).
    """

    name: str
    timezone: str
    period: Period
    history_from: date
    points: int
    customers: int | None
    log_rows: int
    skipped_rows: int
    notes: tuple[Note, ...]
    hashes: Mapping[str, str]
    regulations: tuple[RegulationResult, ...]
    feeders: Callable[[], pl.DataFrame]
