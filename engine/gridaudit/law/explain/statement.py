"""What an explanation holds."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Literal

from gridaudit.law.basis import Basis
from gridaudit.law.dispositions import Disposition
from gridaudit.law.headings import Heading
from gridaudit.law.language.regulation import Regulation
from gridaudit.ledger.ledger import Coverage
from gridaudit.model.periods import Period
from gridaudit.model.words import Words

SubjectKind = Literal["customer", "point", "feeder"]


@dataclass(frozen=True)
class LogEntry:
    """A row of the log that reached the subject.

    `hours` is the length of the interruption that it heads, once overlaps are settled, if that is the same wherever it
    reached. `into` is the row that heads it, if it was merged into one. A row that is `uncertain` is a counted one.
    """

    row: int
    event: str
    start: datetime
    end: datetime
    cause: str
    fate: Disposition
    hours: float | None
    into: int | None
    uncertain: bool


@dataclass(frozen=True)
class ValueSource:
    """Where one value in a formula comes from. `status` is that of a legal figure, or else the kind of value."""

    name: str
    value: str
    status: str
    ref: str = ""


@dataclass(frozen=True)
class WorkedFormula:
    """A formula, the branch that it took with its values put in, and the conditions that chose that branch."""

    formula: str
    filled: str
    conditions: tuple[tuple[str, bool | None], ...]
    sources: tuple[ValueSource, ...]


@dataclass(frozen=True)
class ExplainedLimit:
    working: WorkedFormula
    value: str
    at_least: bool
    verdict: str


@dataclass(frozen=True)
class CalculationStep:
    """One quantity, definition or derived attribute. A payment is `unrounded` and then, if it is settled, `amount`."""

    heading: Heading
    working: WorkedFormula
    value: str
    needs: tuple[Words, ...] = ()
    limit: ExplainedLimit | None = None
    unrounded: str = ""
    amount: Decimal | None = None


@dataclass(frozen=True)
class StatementSection:
    """The subject itself, or a group that holds it, in one control period. Each step comes after those it reads."""

    level: str
    title: Words
    id: str
    period: str
    days: Period
    is_partial: bool
    verdict: str | None
    steps: tuple[CalculationStep, ...]
    is_own: bool


@dataclass(frozen=True)
class Statement:
    kind: SubjectKind
    id: str
    regulation: Regulation
    coverage: Coverage
    what_if: bool
    basis: Basis
    file: str
    log_entries: tuple[LogEntry, ...]
    sections: tuple[StatementSection, ...]
