"""Several audits side by side: a line for each regulation of each, the totals of each currency, and the trends."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import combinations

from gridaudit.compare.stored import StoredResult
from gridaudit.model.periods import Period
from gridaudit.read.audit_summary import AuditSummary, RegulationSummary, audit_summary


@dataclass(frozen=True)
class OverviewLine:
    """One regulation of one audit. `source` names its folder or record."""

    source: str
    audit: AuditSummary
    regulation: str
    law: RegulationSummary

    @property
    def is_provisional(self) -> bool:
        return self.audit.coverage.history_to is not None

    @property
    def is_complete(self) -> bool:
        """Whether the log was whole. If not, the figures are not set against those of another period."""
        return not (self.is_provisional or self.law.is_minimum or self.audit.skipped_rows)

    @property
    def at_stake(self) -> Decimal | None:
        """How much more is owed, or less, if every pending claim is decided against the way it is treated now."""
        if (claims := self.law.pending_claims) is None or not self.law.payments:
            return None
        return claims.otherwise.owed + claims.otherwise.provisional - claims.now.owed - claims.now.provisional


@dataclass(frozen=True)
class CurrencyTotal:
    """The lines in one currency, other than what-ifs."""

    currency: str
    lines: tuple[OverviewLine, ...]

    @property
    def counts_twice(self) -> bool:
        """Whether two lines are of one company and share days, as two versions or two regulations do."""
        return any(
            a.audit.name == b.audit.name and a.audit.period.overlaps(b.audit.period)
            for a, b in combinations(self.lines, 2)
        )

    @property
    def owed(self) -> Decimal | None:
        """The settled amounts. It is None where zero would hide amounts that are not settled."""
        total = sum((line.law.owed for line in self.lines if line.law.owed is not None), Decimal(0))
        is_unknown = not total and any(line.law.owed is None for line in self.lines)
        return None if self.counts_twice or is_unknown else total

    @property
    def may_owe_more(self) -> bool:
        return any(line.law.may_owe_more or not line.is_complete for line in self.lines)


@dataclass(frozen=True)
class TrendPoint:
    """One period of a trend. Its money or its violations are `final` if no missing data could change them."""

    line: OverviewLine
    period: Period
    violations: int
    owed: Decimal | None
    violations_are_final: bool
    owed_is_final: bool


@dataclass(frozen=True)
class TrendStep:
    """A point, and the latest earlier one of as many months, against which it is set."""

    point: TrendPoint
    before: TrendPoint | None

    @property
    def violations_change(self) -> int | None:
        if self.before and self.before.violations_are_final and self.point.violations_are_final:
            return self.point.violations - self.before.violations
        return None

    @property
    def owed_change(self) -> Decimal | None:
        now, before = self.point, self.before
        if before is None or now.owed is None or before.owed is None:
            return None
        is_one_currency = now.line.law.currency == before.line.law.currency
        return now.owed - before.owed if is_one_currency and now.owed_is_final and before.owed_is_final else None


@dataclass(frozen=True)
class Overview:
    """The lines of one company and regulation stand together, in order of time. Each has its step in `steps`."""

    lines: tuple[OverviewLine, ...]
    steps: tuple[TrendStep, ...]
    totals: tuple[CurrencyTotal, ...]
    trends: tuple[tuple[TrendStep, ...], ...]
    hashes: Mapping[str, str]


def overview_of(results: Sequence[StoredResult]) -> Overview:
    series: dict[tuple[str, str], list[OverviewLine]] = {}
    hashes: dict[str, str] = {}
    for result in results:
        audit = audit_summary(result.summary, result.label)
        for regulation, law in audit.regulations.items():
            series.setdefault((audit.name, regulation), []).append(OverviewLine(result.label, audit, regulation, law))
        for file, digest in result.hashes.items():
            hashes[file if hashes.get(file, digest) == digest else f"{file} ({len(hashes) + 1})"] = digest
    lines: list[OverviewLine] = []
    steps: list[TrendStep] = []
    trends = []
    for of_one in series.values():
        of_one.sort(key=lambda line: line.audit.period)
        by_audit = tuple(_steps([_whole_audit(line) for line in of_one]))
        lines += of_one
        steps += by_audit
        if len({line.audit.period for line in of_one}) > 1:
            trends.append(by_audit)
        elif len(of_one) == 1 and of_one[0].law.by_period:
            trends.append(tuple(_steps(_control_periods(of_one[0]))))
    with_something_to_show = (
        trend for trend in trends if trend[0].point.line.law.verdict != "no_limits" or _pays(trend)
    )
    return Overview(tuple(lines), tuple(steps), tuple(_totals(lines)), tuple(with_something_to_show), hashes)


def _pays(trend: Sequence[TrendStep]) -> bool:
    return any(step.point.line.law.payments for step in trend)


def _totals(lines: Sequence[OverviewLine]) -> Iterator[CurrencyTotal]:
    paying = [line for line in lines if line.law.payments and not line.law.what_if]
    for currency in dict.fromkeys(filter(None, (line.law.currency for line in paying))):
        yield CurrencyTotal(currency, tuple(line for line in paying if line.law.currency == currency))


def _whole_audit(line: OverviewLine) -> TrendPoint:
    law = line.law
    are_final = line.is_complete and not law.not_evaluated, line.is_complete and not law.may_owe_more
    return TrendPoint(line, line.audit.period, law.violations, law.owed, *are_final)


def _control_periods(line: OverviewLine) -> list[TrendPoint]:
    """Those that have begun."""
    last_known = line.audit.coverage.history_to or line.audit.period.last
    is_whole = not (line.law.is_minimum or line.audit.skipped_rows)
    points = []
    for each in line.law.by_period:
        is_complete = is_whole and (not line.is_provisional or each.period.last <= last_known)
        are_final = is_complete and not each.not_evaluated, is_complete and not each.unsettled
        if each.period.first <= last_known:
            points.append(TrendPoint(line, each.period, each.violations, each.owed, *are_final))
    return points


def _steps(points: Sequence[TrendPoint]) -> Iterator[TrendStep]:
    for point in points:
        earlier = [each for each in points if each.period.after <= point.period.first]
        alike = [each for each in earlier if len(each.period.months) == len(point.period.months)]
        yield TrendStep(point, alike[-1] if alike else None)
