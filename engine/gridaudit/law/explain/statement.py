"""What an explanation holds."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Literal

from gridaudit.law.basis import Basis
from gridaudit.law.dispositions import Disposition
from gridaudit.law.headings import Heading
from gridaudit.law.language.regulation import Regulation
from gridaudit.ledger.ledger import Coverage
from gridaudit.model.caveats import Caveat
from gridaudit.model.messages import Message
from gridaudit.model.periods import Period

SubjectKind = Literal["customer", "point", "feeder"]


@dataclass(frozen=True)
class LogEntry:
    """A row of the log that affected the subject. Its `label` is its number, with its file if the log has several.

    `hours` is the length of the interruption that starts with this row, once overlapping rows are merged, provided it
    is the same for all of the subject's customers. `merged_into` labels the row that it was merged into, if any.
    The row `is_uncertain` if it says how many customers it affected, and not which. `claim` is the status of its
    event's claim of force majeure, and `cause` is the one that follows from it.
    """

    file: str
    sheet: str | None
    row: int
    label: str
    event: str
    start: datetime
    end: datetime
    cause: str
    disposition: Disposition
    hours: float | None
    merged_into: str | None
    merged_into_row: int | None
    is_uncertain: bool
    claim: str | None


@dataclass(frozen=True)
class Wording:
    """A name, value or formula, both as the regulation's file writes it and in a reader's words."""

    written: str
    in_words: Message


@dataclass(frozen=True)
class ValueSource:
    """Where one value in a formula comes from. `kind` is the status of a legal figure, or else the kind of data."""

    name: Wording
    value: Wording
    kind: str
    ref: str = ""


@dataclass(frozen=True)
class BranchCondition:
    """The condition of an `if`, and whether it held. That is None where missing data leave it open."""

    formula: Wording
    with_values: Wording
    holds: bool | None


@dataclass(frozen=True)
class WorkedFormula:
    """A formula, the branch that it took with its values put in, and the conditions that chose that branch."""

    formula: Wording
    with_values: Wording
    conditions: tuple[BranchCondition, ...]
    sources: tuple[ValueSource, ...]


@dataclass(frozen=True)
class ExplainedLimit:
    working: WorkedFormula
    value: Wording
    at_least: bool
    verdict: str


@dataclass(frozen=True)
class CalculationStep:
    """One quantity, definition or derived attribute.

    A payment that is settled has its `amount`, and its value before rounding in `unrounded`. A step `is_of_parent`
    if it belongs to a larger entity whose quantity the subject's formulas read.
    """

    heading: Heading
    working: WorkedFormula
    value: Wording
    needs: tuple[Message, ...]
    is_of_parent: bool
    limit: ExplainedLimit | None = None
    unrounded: Wording | None = None
    amount: Decimal | None = None


@dataclass(frozen=True)
class AmountOwed:
    """The sum of the settled amounts, or None if there are none, and how many amounts are not settled."""

    total: Decimal | None
    unsettled: int


@dataclass(frozen=True)
class StatementSection:
    """The subject itself, or a group that holds it, in one control period. Each step comes after those it reads."""

    level: str
    title: Message
    id: str
    id_in_words: Message
    period: str
    days: Period
    is_partial: bool
    verdict: str | None
    steps: tuple[CalculationStep, ...]
    is_own: bool
    accrued: Decimal | None

    @property
    def owed(self) -> AmountOwed:
        return _amount_owed(self.steps)


@dataclass(frozen=True)
class Statement:
    """The explanation of one subject under one regulation. `file` names the log as a whole."""

    kind: SubjectKind
    id: str
    regulation: Regulation
    coverage: Coverage
    what_if: bool
    has_skipped_rows: bool
    caveats: tuple[Caveat, ...]
    connections: tuple[Message, ...]
    basis: Basis
    file: str
    log_entries: tuple[LogEntry, ...]
    sections: tuple[StatementSection, ...]

    @property
    def owed(self) -> AmountOwed:
        return _amount_owed(step for section in self.sections for step in section.steps)

    @property
    def accrued(self) -> Decimal | None:
        """In a period under way, what the rows known so far give for the control periods that have begun."""
        amounts = [section.accrued for section in self.sections if section.accrued is not None]
        return sum(amounts, Decimal(0)) if amounts else None


def _amount_owed(steps: Iterable[CalculationStep]) -> AmountOwed:
    payments = [step for step in steps if step.heading.is_payment and not step.is_of_parent]
    settled = [step.amount for step in payments if step.amount is not None]
    return AmountOwed(sum(settled, Decimal(0)) if settled else None, len(payments) - len(settled))
