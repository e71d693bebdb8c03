"""What a letter holds. Nothing here is of another customer."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from gridaudit.law.headings import Heading
from gridaudit.model.messages import Message
from gridaudit.model.periods import Period


@dataclass(frozen=True, slots=True)
class Operand:
    """A number in a line of arithmetic. One that the formula spells out has no title."""

    value: float
    title: Message | None = None


@dataclass(frozen=True, slots=True)
class Calculation:
    """An operator or function of the rule language, `sum` for the terms of interruptions, or `share` for a part."""

    operator: str
    operands: tuple["Operand | Calculation", ...]


Term = Operand | Calculation


@dataclass(frozen=True, slots=True)
class ArithmeticStep:
    """A quantity that the amount reads, with the value that the audit gave it."""

    title: Message
    unit: str
    term: Term
    value: float


@dataclass(frozen=True, slots=True)
class LetterAmount:
    """One payment. If it is not settled it has no `amount`, and if that is zero it has no `term`."""

    heading: Heading
    amount: Decimal | None
    term: Term | None = None
    steps: tuple[ArithmeticStep, ...] = ()


@dataclass(frozen=True, slots=True)
class LetterFigure:
    """A figure beside its limit. Either is None where it is not known. It `may_rise` if the log lacks some days."""

    heading: Heading
    value: float | None
    may_rise: bool
    limit: float | None
    at_least: bool
    verdict: str


@dataclass(frozen=True, slots=True)
class LetterPeriod:
    """One control period of one level. `window` has the days on which its figures look back."""

    level: str
    label: str
    days: Period
    window: Period
    figures: tuple[LetterFigure, ...]
    amounts: tuple[LetterAmount, ...]

    @property
    def settled(self) -> Decimal:
        return sum((each.amount for each in self.amounts if each.amount is not None), Decimal(0))

    @property
    def unsettled(self) -> int:
        return sum(each.amount is None for each in self.amounts)


@dataclass(frozen=True, slots=True)
class LetterInterruption:
    """An interruption, once overlapping rows are merged. `adds` is what it adds to each figure that is a sum."""

    start: datetime
    end: datetime
    hours: float
    cause: str
    reason: Message
    counts: bool
    claim: str | None
    adds: dict[Heading, float]


@dataclass(frozen=True)
class Letter:
    """It `lacks_rows` if a row of the log for the customer's point was skipped as bad."""

    customer: str
    periods: tuple[LetterPeriod, ...]
    interruptions: tuple[LetterInterruption, ...]
    lacks_rows: bool

    @property
    def settled(self) -> Decimal:
        return sum((period.settled for period in self.periods), Decimal(0))

    @property
    def unsettled(self) -> int:
        return sum(period.unsettled for period in self.periods)
