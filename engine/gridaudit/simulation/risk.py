"""What a simulation finds under one regulation. The report renders these."""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from gridaudit.law.basis import AssumedAttribute, Basis, basis_of
from gridaudit.law.headings import Heading, heading
from gridaudit.law.language.regulation import Quantity, Regulation, words
from gridaudit.ledger.arrays import Floats
from gridaudit.ledger.inventory import Inventory
from gridaudit.model.periods import Period
from gridaudit.model.words import Words
from gridaudit.simulation.accumulator import RiskAccumulator
from gridaudit.simulation.entity_statistics import ANY, EntityStatistics, is_shown, limit_of
from gridaudit.simulation.series import YearlySeries
from gridaudit.simulation.yearly_totals import sets_limits, sets_money

_STAND_INS = Words("Points, standing in for their customers", "Puntos, en lugar de sus clientes")


@dataclass(frozen=True)
class Probability:
    """The share of years in which something is known to have happened. Unless it `is_whole`, the truth may be more."""

    share: float
    is_whole: bool

    @property
    def known(self) -> float | None:
        return self.share if self.is_whole else None


@dataclass(frozen=True)
class EntityAtRisk:
    """An entity, by its position in its level, in one control period."""

    entity: int
    id: str
    period: Period
    label: str
    probability: float
    mean: float
    limit: float


@dataclass(frozen=True)
class LimitRisk:
    """The `chance` that anybody passes a limit, the mean number of `violations`, and who is most at risk."""

    level: str
    table: str
    title: Words
    quantity: Heading
    at_least: bool
    chance: Probability
    violations: float | None
    worst: EntityAtRisk | None


@dataclass(frozen=True, eq=False)
class LevelRisk:
    """`binding` names the quantities whose limit holds for somebody."""

    name: str
    title: Words
    quantities: tuple[Heading, ...]
    binding: tuple[str, ...]
    table: pl.DataFrame


@dataclass(frozen=True, eq=False)
class RegulationRisk:
    """`violation` is None where the regulation sets no limits, and `owed` and `payment` where it sets no money.

    `owed` adds the amounts that are settled, so it is a lower bound unless `payment.is_whole`.
    `point_probabilities` has, in the
    order of the points table, the highest probability of a violation at each point or any of its customers.
    """

    regulation: Regulation
    what_if: bool
    violation: Probability | None
    violations: YearlySeries
    payment: Probability | None
    owed: YearlySeries | None
    needs: tuple[Words, ...]
    limits: tuple[LimitRisk, ...]
    levels: tuple[LevelRisk, ...]
    point_probabilities: Floats
    basis: Basis


def risk_of(accumulator: RiskAccumulator, inventory: Inventory, period: Period) -> RegulationRisk:
    regulation, years, counts = accumulator.law.regulation, accumulator.owed.years, accumulator.years_with
    days = accumulator.days or {(period.last, regulation.in_force_on(period.last))}
    assumptions = tuple(
        AssumedAttribute(name, attribute.title, attribute.otherwise.text, of, count)
        for name, (of, count) in accumulator.assumed.items()
        if count and (attribute := regulation.attributes[name]).otherwise and name not in regulation.file.inputs
    )
    limits = [
        _limit(accumulator, name, quantity)
        for name, level in regulation.levels.items()
        for quantity in level.quantities.values()
        if (name, quantity.name) in accumulator.binding
    ]
    levels = [
        _level(sheets, regulation, years) for sheets in map(accumulator.statistics_of, regulation.levels) if sheets
    ]
    has_money = sets_money(regulation)
    return RegulationRisk(
        regulation,
        what_if=not all(in_force for _, in_force in days),
        violation=Probability(counts["violation"] / years, not counts["undecided"])
        if sets_limits(regulation)
        else None,
        violations=accumulator.violations,
        payment=Probability(counts["payment"] / years, not counts["unsettled"]) if has_money else None,
        owed=accumulator.owed if has_money else None,
        needs=tuple(sorted(accumulator.needs, key=lambda need: need.en)),
        limits=tuple(limits),
        levels=tuple(levels),
        point_probabilities=_point_probabilities(accumulator, inventory),
        basis=replace(basis_of(accumulator.law, (day for day, _ in days)), assumptions=assumptions),
    )


def _title(sheet: EntityStatistics) -> Words:
    return words(sheet.level.block.title, sheet.name) if sheet.name == sheet.level.name else _STAND_INS


def _level(sheets: list[EntityStatistics], regulation: Regulation, years: int) -> LevelRisk:
    quantities = list(filter(is_shown, sheets[0].level.quantities.values()))
    table = pl.concat([sheet.table(years) for sheet in sheets], how="diagonal").select(pl.exclude("needs"), "needs")
    headings = tuple(heading(quantity, regulation) for quantity in quantities)
    binding = tuple(q.name for q in quantities if any(("binds", q.name) in sheet.sums for sheet in sheets))
    return LevelRisk(sheets[0].name, _title(sheets[0]), headings, binding, table)


def _limit(accumulator: RiskAccumulator, level: str, quantity: Quantity) -> LimitRisk:
    regulation, years, sheets = accumulator.law.regulation, accumulator.owed.years, accumulator.statistics_of(level)
    violation, violations, undecided, not_evaluated = (
        accumulator.of_limits[(level, quantity.name), part]
        for part in ("violation", "violations", "undecided", "not_evaluated")
    )
    places = [found for sheet in sheets if (found := _worst(sheet, quantity, years))]
    return LimitRisk(
        level,
        sheets[0].name if sheets else level,
        _title(sheets[0]) if sheets else words(regulation.levels[level].block.title, level),
        heading(quantity, regulation),
        quantity.at_least,
        Probability(violation / years, not undecided),
        None if not_evaluated else violations / years,
        max(places, key=lambda found: found[0])[1] if places else None,
    )


def _worst(sheet: EntityStatistics, quantity: Quantity, years: int) -> tuple[tuple[float, float], EntityAtRisk] | None:
    """The likeliest to pass the limit and, among equals, the nearest to it on average; with that rank."""
    name = quantity.name
    probability, mean, limit = sheet.probability(name, years), sheet.mean(name), sheet.mean(limit_of(name))
    known = np.flatnonzero(~np.isnan(probability + mean + limit))
    if not len(known):
        return None
    excess = (mean - limit) / np.where(limit == 0, 1, np.abs(limit)) * (-1 if quantity.at_least else 1)
    likeliest = known[probability[known] == probability[known].max()]
    at = int(likeliest[excess[likeliest].argmax()])
    label = sheet.level.calendar.label(sheet.period)
    place = EntityAtRisk(
        at, sheet.ids[at], sheet.period, label, float(probability[at]), float(mean[at]), float(limit[at])
    )
    return (place.probability, float(excess[at])), place


def _point_probabilities(accumulator: RiskAccumulator, inventory: Inventory) -> Floats:
    highest, points = np.full(inventory.points.height, np.nan), np.arange(inventory.points.height)
    for sheet in accumulator.sheets.values():
        if sheet.level.kind in ("customer", "point"):
            point = points if sheet.level.kind == "point" else inventory.point_of
            probability = sheet.probability(ANY, accumulator.owed.years)
            known = ~np.isnan(probability)
            np.fmax.at(highest, point[known], probability[known])
    return highest
