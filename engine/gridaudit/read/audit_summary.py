"""What the `summary.json` of an audit says, checked. A key that earlier releases did not write has a default."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import AwareDatetime, BaseModel, Field, PlainValidator, ValidationError

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import msg
from gridaudit.model.periods import Period, parse_period
from gridaudit.read.summary import SUMMARY

_Period = Annotated[Period, PlainValidator(lambda label: parse_period(str(label)))]
_Amount = Annotated[Decimal, Field(max_digits=38, decimal_places=12)]


class StoredCaveat(BaseModel):
    code: str
    text: str


class StoredTotals(BaseModel):
    owed: _Amount
    provisional: _Amount
    violations: int


class StoredClaims(BaseModel):
    """The totals with the pending claims as the regulation treats them `now`, and with all decided `otherwise`."""

    claims: int
    treated_as: Literal["granted", "refused"]
    now: StoredTotals
    otherwise: StoredTotals


class StoredPayment(BaseModel):
    level: str
    quantity: str


class StoredGap(BaseModel):
    affects: str


class StoredPeriod(BaseModel):
    period: _Period
    violations: int
    not_evaluated: int
    owed: _Amount | None
    unsettled: int


class RegulationSummary(BaseModel):
    verdict: Literal["compliant", "violation", "not_evaluated", "no_limits"]
    what_if: bool
    checks: int
    violations: int
    not_evaluated: int
    currency: str | None
    owed: _Amount | None
    unsettled: int
    payments: list[StoredPayment]
    gaps: list[StoredGap]
    settings: dict[str, str | None]
    unverified: list[str]
    departures: list[object]
    based_on: str | None = None
    rests_on_partial: bool = False
    provisional: _Amount | None = None
    accrued: _Amount | None = None
    is_minimum: bool = False
    caveats: list[StoredCaveat] = []
    pending_claims: StoredClaims | None = None
    by_period: list[StoredPeriod] = []

    @property
    def may_owe_more(self) -> bool:
        return bool(self.unsettled) or any(gap.affects == "payment" for gap in self.gaps)


class StoredCoverage(BaseModel):
    history_to: date | None = None


class StoredSeal(BaseModel):
    fingerprint: str | None
    date: AwareDatetime


class AuditSummary(BaseModel):
    command: Literal["audit"]
    name: str
    period: _Period
    skipped_rows: int
    regulations: dict[str, RegulationSummary]
    inputs: dict[str, str]
    currencies: dict[str, dict[str, str]]
    coverage: StoredCoverage = StoredCoverage()
    caveats: list[StoredCaveat] = []
    titles: dict[str, dict[str, str]] = {}
    seal: StoredSeal | None = None


def audit_summary(summary: Mapping[str, Any], source: str) -> AuditSummary:
    if summary["command"] != "audit":
        message = msg("these are results of {command}, not of an audit", command=summary["command"])
        raise InputError(Problem(source, message, code="not_an_audit"))
    try:
        return AuditSummary.model_validate(summary)
    except ValidationError:
        raise InputError(Problem(source, msg("{file} is damaged", file=SUMMARY), code="damaged_file")) from None
