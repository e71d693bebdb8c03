"""What an audit finds. The terminal, the page, the workbook and `summary.json` only show this, so they agree."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Generic, Literal, TypeVar

import polars as pl

from gridaudit.audit.accrued import AccruedPayment
from gridaudit.audit.credit_results import ChangesSinceRecord, Credits
from gridaudit.law.basis import Basis, LegalFigure
from gridaudit.law.dispositions import Disposition
from gridaudit.law.headings import Heading
from gridaudit.law.language.regulation import Level, Regulation
from gridaudit.law.totals import Affects
from gridaudit.ledger.arrays import Bools
from gridaudit.ledger.log_coverage import LogCoverage
from gridaudit.model.caveats import Caveat
from gridaudit.model.messages import Message
from gridaudit.model.periods import Period
from gridaudit.model.seal import Seal
from gridaudit.model.table import Note
from gridaudit.model.table_parts import TableInParts

Verdict = Literal["compliant", "violation", "not_evaluated", "no_limits"]
Shown = TypeVar("Shown")


class Deferred(Generic[Shown]):
    """Something small that only some outputs show. Calling it works it out, once.

    It is pickled as its value, so that a stored result does not carry the ledger along.
    """

    def __init__(self, compute: Callable[[], Shown]) -> None:
        self._compute: Callable[[], Shown] | None = compute

    def __call__(self) -> Shown:
        if self._compute is not None:
            self._value, self._compute = self._compute(), None
        return self._value

    def __getstate__(self) -> dict[str, Shown | None]:
        return {"_value": self(), "_compute": None}


DeferredTable = Deferred[pl.DataFrame]


@dataclass(frozen=True)
class EventRanking:
    """The `table` of events.csv. If the search ended before its leaders were proven, the rest have an upper bound.

    `largest` are the events with most customer-hours that count, without a worth.
    """

    table: pl.DataFrame
    unlisted_at_most: Decimal | None
    largest: pl.DataFrame


@dataclass(frozen=True)
class Totals:
    """A regulation's settled and provisional money, and how many amounts are unsettled and limits exceeded."""

    owed: Decimal
    provisional: Decimal
    unsettled: int
    violations: int


@dataclass(frozen=True)
class PendingOutcomes:
    """The totals with the pending `claims` as the regulation treats them `now`, and with all decided `otherwise`."""

    claims: int
    treated_as: Literal["granted", "refused"]
    now: Totals
    otherwise: Totals


@dataclass(frozen=True)
class SkippedRows:
    """How many bad rows were left out. `at_point` marks the points that a skipped row of the log names."""

    in_log: int
    in_all_tables: int
    at_point: Bools | None


@dataclass(frozen=True)
class LimitResult:
    """How many checks of one limit ended each way. A check is one entity in one control period.

    `worst()` gives up to 12 entities nearest to the limit or furthest beyond it, each in its worst period, worst
    first: `id`, `period`, `value`, `limit`, `verdict`. In a provisional audit, `nearest()` gives those that are still
    within the limit in the first open period: `id`, `period`, `value`, `limit`, `margin`, `others`.
    """

    quantity: Heading
    at_least: bool
    compliant: int
    violations: int
    not_evaluated: int
    worst: DeferredTable
    nearest: DeferredTable | None

    @property
    def checks(self) -> int:
        return self.compliant + self.violations + self.not_evaluated


@dataclass(frozen=True)
class PaymentResult:
    """One kind of money owed. `total` adds the `amounts` that are settled and not zero; `unsettled` counts the rest.

    `provisional` adds what the rows known so far would give for the unsettled ones. It is no part of `total`.
    In a provisional audit, `accrued` has each control period that has begun.
    """

    quantity: Heading
    total: Decimal
    amounts: int
    unsettled: int
    provisional: Decimal
    accrued: tuple[AccruedPayment, ...]


@dataclass(frozen=True)
class LevelResult:
    """One level in all its control periods.

    `table` has `id`, `period`, a column for each quantity (payments are decimals), `verdict` and `needs`; then
    `partial` and `<payment>_provisional` where some row calls for them; then `<quantity>_limit`. The fields
    `id_titles` and `needs` give the reader's words for the cells of the columns `id` and `needs`. `rows` is that table,
    of so much `height`, before it is put together: it gives some columns, or some rows at a time, in far less memory.
    """

    name: str
    definition: Level
    title: Message
    kind: Literal["customer", "point", "group", "system", "day", "event"]
    entities: int
    periods: tuple[str, ...]
    partial_periods: tuple[str, ...]
    quantities: tuple[Heading, ...]
    limits: tuple[LimitResult, ...]
    payments: tuple[PaymentResult, ...]
    rows: TableInParts
    height: int
    id_titles: Mapping[str, Message]
    needs: Mapping[str, Message]

    @property
    def table(self) -> pl.DataFrame:
        return self.rows.whole()

    @property
    def entities_in_violation(self) -> int:
        """How many entities exceed some limit in some period."""
        ids = pl.concat(rows.filter(verdict="violation")["id"] for rows in self.rows.frames("id", "verdict"))
        return ids.len() if len(self.periods) == 1 else ids.n_unique()


@dataclass(frozen=True)
class UnevaluatedQuantity:
    """A quantity that lacks what it `needs` in `count` cases, each one entity in one control period."""

    level: str
    level_title: Message
    quantity: Heading
    affects: Affects
    needs: Message
    count: int


@dataclass(frozen=True)
class RegulationResult:
    """One regulation applied to the log.

    It `rests_on_partial` when some amount is net of what partial windows paid. `violations` and `exclusions` (the
    rows of the log that were not simply used) are files of the result. `events()` gives the costliest events.
    Its figures, violations and amounts are a minimum (`is_minimum`) when some window holds unconfirmed silence.
    """

    regulation: Regulation
    what_if: bool
    verdict: Verdict
    rests_on_partial: bool
    is_minimum: bool
    levels: tuple[LevelResult, ...]
    violation_rows: TableInParts
    unevaluated: tuple[UnevaluatedQuantity, ...]
    dispositions: tuple[Disposition, ...]
    exclusions: pl.DataFrame
    basis: Basis
    events: Deferred[EventRanking]
    has_claims: bool
    pending: PendingOutcomes | None
    caveats: tuple[Caveat, ...] = ()
    credits: Credits | None = None

    @property
    def id(self) -> str:
        return self.regulation.id

    @property
    def title(self) -> Message:
        return self.regulation.titles.regulation

    @property
    def currency(self) -> str:
        return self.regulation.currency

    @property
    def checks(self) -> int:
        return sum(limit.checks for level in self.levels for limit in level.limits)

    @property
    def violations(self) -> pl.DataFrame:
        return self.violation_rows.whole()

    @property
    def violation_count(self) -> int:
        return sum(limit.violations for level in self.levels for limit in level.limits)

    @property
    def not_evaluated(self) -> int:
        return sum(limit.not_evaluated for level in self.levels for limit in level.limits)

    @property
    def payments(self) -> list[PaymentResult]:
        return [payment for level in self.levels for payment in level.payments]

    @property
    def owed(self) -> Decimal | None:
        """The total of the settled amounts.

        It is None if there is no payment, or if only unsettled amounts could be due: zero would read as nothing owed.
        """
        total = sum((payment.total for payment in self.payments), Decimal(0))
        return total if self.payments and (total or not self.unsettled) else None

    @property
    def unsettled(self) -> int:
        return sum(payment.unsettled for payment in self.payments)

    @property
    def provisional(self) -> Decimal:
        return sum((payment.provisional for payment in self.payments), Decimal(0))

    @property
    def accrued(self) -> Decimal | None:
        """In a provisional audit, the settled amounts and the provisional ones of the periods that have begun.

        As with `owed`, it is None where zero would hide amounts that are not known.
        """
        periods = [each for payment in self.payments for each in payment.accrued]
        total = sum((each.total for each in periods), Decimal(0))
        return total if periods and (total or not self.not_accrued) else None

    @property
    def not_accrued(self) -> int:
        """How many amounts of those periods lack more than the rest of the log."""
        return sum(each.unknown for payment in self.payments for each in payment.accrued)

    @property
    def may_owe_more(self) -> bool:
        """Whether some amount is unsettled, or some payment has no control period."""
        return bool(self.unsettled) or any(each.affects == "payment" for each in self.unevaluated)

    @property
    def missing_data(self) -> list[Message]:
        """What some verdict or payment lacks, that which affects most cases first."""
        by_count = sorted(self.unevaluated, key=lambda each: -each.count)
        return list(dict.fromkeys(each.needs for each in by_count if each.affects != "index"))

    @property
    def unverified(self) -> list[LegalFigure]:
        return [figure for figure in self.basis.figures if figure.status == "unverified"]


@dataclass(frozen=True)
class Audit:
    """A log audited under one or more regulations.

    `feeders()` gives the worst feeders. `ledger` is the table of merged interruptions, if it was asked for.
    `caveats` are those about the data, which hold under every regulation.
    """

    name: str
    timezone: str
    period: Period
    history_from: date
    log_coverage: LogCoverage
    points: int
    customers: int | None
    log_rows: int
    skipped_rows: int
    notes: tuple[Note, ...]
    hashes: Mapping[str, str]
    regulations: tuple[RegulationResult, ...]
    feeders: DeferredTable
    ledger: pl.DataFrame | None = None
    caveats: tuple[Caveat, ...] = ()
    seal: Seal | None = None
    changes: tuple[ChangesSinceRecord, ...] = ()
