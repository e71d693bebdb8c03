"""The days that a simulated year stands for, and the warm-up that the regulations need before them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from gridaudit.law.evaluation import ConfiguredRegulation
from gridaudit.law.language.calendar import Window
from gridaudit.law.language.nodes import Aggregate, EarlierValue, Variable, walk
from gridaudit.law.language.regulation import Regulation
from gridaudit.ledger.arrays import SECOND
from gridaudit.ledger.ledger import Coverage
from gridaudit.model.periods import Period, add_months
from gridaudit.read.scenario import Scenario

_DEFAULT_YEAR = 2025


@dataclass(frozen=True)
class Timeline:
    """Every simulated year is the twelve months `year`, with its own warm-up. Regulations evaluate `coverage.period`.

    It `is_shortened` if the period that was asked for is longer than a year.
    """

    year: Period
    coverage: Coverage
    is_shortened: bool

    @property
    def covers_year(self) -> bool:
        return self.coverage.period == self.year

    @property
    def seconds(self) -> int:
        first, after = self.coverage.instants(self.year)
        return (after - first) // SECOND

    def years(self) -> list[Period]:
        """The year itself, then each that the warm-up reaches into, latest first."""
        years = [self.year]
        while years[-1].first > self.coverage.history_from:
            years.append(Period(_year_before(years[-1].first), years[-1].first))
        return years


def timeline_of(
    scenario: Scenario,
    regulations: Sequence[ConfiguredRegulation],
    period: Period | None = None,
    whole_year: bool = False,
) -> Timeline:
    """`period` replaces the scenario's. One shorter than a year is evaluated alone, unless `whole_year` is set."""
    settings, compiled = scenario.settings, [each.regulation for each in regulations]
    billed = settings.period or period or _default_year(compiled)
    asked = period or billed
    if asked.first.year == asked.last.year:
        year = _calendar_year(asked.first.year)
    else:
        year = Period(_year_before(asked.after), asked.after)
    evaluated = year if whole_year else Period(max(asked.first, year.first), asked.after)
    needed = [year.first, *(day for regulation in compiled for day in _first_days(regulation, evaluated))]
    if settings.history_from and any(regulation.carried_forward for regulation in compiled):
        needed.append(settings.history_from)
    coverage = Coverage(settings.timezone or "UTC", evaluated, min(needed), billed)
    return Timeline(year, coverage, is_shortened=asked.first < year.first)


def _first_days(regulation: Regulation, evaluated: Period) -> Iterator[date]:
    """Where each window begins: those of the first control period, and of the earlier ones whose values it reads."""
    formulas = {
        name: [formula for quantity in level.quantities.values() for formula in quantity.formulas]
        + ([level.applies] if level.applies else [])
        for name, level in regulation.levels.items()
    }
    for name, level in regulation.levels.items():
        calendar, nodes = level.calendar, [node for formula in formulas[name] for node in walk(formula.root)]
        windows: set[Window | None] = {None, *(node.window for node in nodes if isinstance(node, Variable))}
        windows |= {node.selection.window for node in nodes if isinstance(node, Aggregate)}
        for period in calendar.periods(evaluated)[:1]:
            read = [period]
            for node in (node for node in nodes if isinstance(node, EarlierValue)):
                if node.periods:
                    read.append(calendar.back(period, node.periods))
                else:
                    window_start = calendar.days(period, None, date.min).first
                    read += calendar.periods(Period(window_start, period.after))[:1]
            first = min(calendar.days(each, window, date.min).first for each in read for window in windows)
            yield add_months(first, -1) if regulation.file.split_at_period_edges else first


def _default_year(regulations: Sequence[Regulation]) -> Period:
    """For a scenario with no period: a year of 365 days in which the latest figures of every regulation hold."""
    parameters = [parameter for regulation in regulations for parameter in regulation.parameters.values()]
    versions = [version for parameter in parameters for version in parameter.versions]
    year = max([_DEFAULT_YEAR, *(version.since.year + 1 for version in versions if version.since)])
    return _calendar_year(year + 1 if year % 4 == 0 else year)


def _calendar_year(year: int) -> Period:
    return Period(date(year, 1, 1), date(year + 1, 1, 1))


def _year_before(day: date) -> date:
    return add_months(day, -11) if (day.month, day.day) == (2, 29) else day.replace(year=day.year - 1)
