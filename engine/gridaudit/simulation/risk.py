"""What a simulation finds under one regulation: probabilities, money, and who is most at risk."""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from gridaudit.law.basis import Basis, basis_of
from gridaudit.law.headings import Heading, entity_titles, heading, level_title, sets_limits, sets_money
from gridaudit.law.language.regulation import Quantity, Regulation
from gridaudit.ledger.arrays import Floats
from gridaudit.ledger.inventory import Inventory
from gridaudit.model.messages import Message, joined
from gridaudit.model.periods import Period
from gridaudit.simulation.accumulator import RiskAccumulator, ViolationCounts
from gridaudit.simulation.entity_statistics import ANY, PROBABILITY, EntityStatistics, is_shown, limit_of
from gridaudit.simulation.series import YearlySeries

_CONFIDENCE = 0.95


@dataclass(frozen=True)
class Probability:
    """The `share` of so many `years` in which something is known to have happened.

    It `is_lower_bound` if it could not be evaluated in some of the other years.
    """

    share: float
    years: int
    is_lower_bound: bool

    @property
    def known(self) -> float | None:
        return None if self.is_lower_bound else self.share

    @property
    def lower_bound(self) -> float | None:
        """A lower bound of zero says nothing, and is not given."""
        return self.share if self.is_lower_bound and self.share else None

    @property
    def stderr(self) -> float:
        return float((self.share * (1 - self.share) / self.years) ** 0.5)

    @property
    def bound_if_never(self) -> float:
        """What happened in none of the years has a probability below this, with 95% confidence.

        >>> round(Probability(0, 1000, False).bound_if_never, 3)
        0.003
        """
        return float(1 - (1 - _CONFIDENCE) ** (1 / self.years))


@dataclass(frozen=True)
class EntityAtRisk:
    """An entity in one control period, beside one limit. `entity` is its position in its level.

    `excess` says how far its mean is beyond the limit, as a share of the limit. It is negative within the limit.
    """

    entity: int
    id: str
    title: Message
    period: Period
    label: str
    probability: float
    mean: float
    limit: float
    excess: float


@dataclass(frozen=True)
class LimitRisk:
    """The `probability` that anybody exceeds a limit, the mean number of `violations`, and who is most at risk."""

    level: str
    table: str
    title: Message
    quantity: Heading
    at_least: bool
    probability: Probability
    violations: float | None
    worst: EntityAtRisk | None


@dataclass(frozen=True, eq=False)
class LevelRisk:
    """`limited` names the quantities whose limit applies to somebody.

    `id_titles` and `needs` give the reader's words for the cells of the table's columns `id` and `needs`.
    """

    name: str
    title: Message
    quantities: tuple[Heading, ...]
    limited: tuple[str, ...]
    table: pl.DataFrame
    id_titles: dict[str, Message]
    needs: dict[str, Message]

    def most_at_risk(self, most: int) -> pl.DataFrame:
        """The entities that are likeliest to exceed a limit, each in its worst control period.

        Those with exactly the same figures, as the customers of a point have, share a row. It has their `:count`,
        their mean payments, and in `:probability` the probability of a violation or else its lower bound.
        """
        probability = pl.coalesce(PROBABILITY, pl.col(f"^{PROBABILITY}_at_least$"))
        payments = [quantity.name for quantity in self.quantities if quantity.is_payment]
        ranked = (
            self.table.with_columns(probability.alias(":probability"))
            .filter(pl.col(":probability") > 0)
            .sort(":probability", *self.limited, *payments, descending=True, nulls_last=True, maintain_order=True)
            .unique("id", keep="first", maintain_order=True)
        )
        alike = ranked.group_by("period", ":probability", PROBABILITY, *self.limited, maintain_order=True)
        return alike.agg(pl.first("id"), pl.col(payments).mean(), pl.len().alias(":count")).head(most)


@dataclass(frozen=True, eq=False)
class RegulationRisk:
    """`violation` is None where the regulation sets no limits, and `owed` and `payment` where it sets no money.

    `owed` adds the amounts that are settled, so it is a lower bound unless `is_settled`. `point_probabilities` has, in
    the order of the points table, the highest probability of a violation at each point or any of its customers.
    """

    regulation: Regulation
    what_if: bool
    violation: Probability | None
    violations: YearlySeries
    payment: Probability | None
    owed: YearlySeries | None
    needs: tuple[Message, ...]
    limits: tuple[LimitRisk, ...]
    levels: tuple[LevelRisk, ...]
    point_probabilities: Floats
    basis: Basis

    @property
    def is_settled(self) -> bool:
        """Whether the regulation sets money, and every amount of every year could be computed."""
        return self.payment is not None and not self.payment.is_lower_bound

    def owed_figures(self, *percents: int) -> tuple[list[float | None], list[float | None]]:
        """The mean of what is owed, its standard error and these percentiles; then the same as lower bounds.

        At most one of the two lists is filled. Lower bounds are not given if nothing was owed in any year.
        """
        empty: list[float | None] = [None] * (2 + len(percents))
        if self.owed is None:
            return empty, empty
        figures = [self.owed.mean, self.owed.stderr, *self.owed.percentiles(*percents)]
        if self.is_settled:
            return figures, empty
        return empty, figures if self.owed.mean else empty


def risk_of(accumulator: RiskAccumulator, inventory: Inventory, period: Period) -> RegulationRisk:
    regulation, years = accumulator.configured.regulation, accumulator.years
    days = accumulator.days or {(period.last, regulation.in_force_on(period.last))}
    basis = basis_of(accumulator.configured, (day for day, _ in days))
    limits = [
        _limit_risk(accumulator, name, quantity)
        for name, level in regulation.levels.items()
        for quantity in level.quantities.values()
        if (name, quantity.name) in accumulator.applicable_limits
    ]
    by_level = map(accumulator.statistics_of, regulation.levels)
    payment = Probability(accumulator.years_with_payment / years, years, accumulator.years_unsettled > 0)
    return RegulationRisk(
        regulation,
        what_if=not all(in_force for _, in_force in days),
        violation=_violation_probability(accumulator.any_limit, years) if sets_limits(regulation) else None,
        violations=accumulator.violations,
        payment=payment if sets_money(regulation) else None,
        owed=accumulator.owed if sets_money(regulation) else None,
        needs=tuple(sorted(accumulator.needs)),
        limits=tuple(limits),
        levels=tuple(_level_risk(periods, regulation, years) for periods in by_level if periods),
        point_probabilities=_point_probabilities(accumulator, inventory),
        basis=replace(basis, assumptions=tuple(accumulator.assumed.values())),
    )


def _violation_probability(counts: ViolationCounts, years: int) -> Probability:
    return Probability(counts.years_with_violation / years, years, counts.years_undecided > 0)


def _level_risk(periods: list[EntityStatistics], regulation: Regulation, years: int) -> LevelRisk:
    name, level = periods[0].name, periods[0].level
    quantities = list(filter(is_shown, level.quantities.values()))
    table = pl.concat([statistics.table(years) for statistics in periods], how="diagonal")
    needs = {str(need): need for statistics in periods for need in statistics.needs}
    cells = table["needs"].drop_nulls().unique(maintain_order=True)
    return LevelRisk(
        name,
        level_title(regulation, level.name, name),
        quantities=tuple(heading(quantity, regulation) for quantity in quantities),
        limited=tuple(q.name for q in quantities if any(statistics.has_limit(q.name) for statistics in periods)),
        table=table.select(pl.exclude("needs"), "needs"),
        id_titles=entity_titles(regulation, level, table["id"]),
        needs={cell: joined([needs.get(part, part) for part in cell.split("; ")], "; ") for cell in cells},
    )


def _limit_risk(accumulator: RiskAccumulator, level: str, quantity: Quantity) -> LimitRisk:
    regulation, years = accumulator.configured.regulation, accumulator.years
    periods, counts = accumulator.statistics_of(level), accumulator.limits[level, quantity.name]
    table = periods[0].name if periods else level
    candidates = [worst for statistics in periods if (worst := _most_at_risk(regulation, statistics, quantity, years))]
    return LimitRisk(
        level,
        table,
        level_title(regulation, level, table),
        heading(quantity, regulation),
        quantity.at_least,
        probability=_violation_probability(counts, years),
        violations=None if counts.years_not_evaluated else counts.violations / years,
        worst=max(candidates, key=lambda entity: (entity.probability, entity.excess), default=None),
    )


def _most_at_risk(
    regulation: Regulation, statistics: EntityStatistics, quantity: Quantity, years: int
) -> EntityAtRisk | None:
    """The entity that is likeliest to exceed the limit. Among equals, it is the one with the worst mean."""
    probability = statistics.probability(quantity.name, years)
    mean, limit = statistics.mean(quantity.name), statistics.mean(limit_of(quantity.name))
    known = np.flatnonzero(~np.isnan(probability + mean + limit))
    if not len(known):
        return None
    beyond = limit - mean if quantity.at_least else mean - limit
    excess = beyond / np.where(limit == 0, 1, np.abs(limit))
    likeliest = known[probability[known] == probability[known].max()]
    entity = int(likeliest[excess[likeliest].argmax()])
    name = statistics.ids[entity]
    return EntityAtRisk(
        entity,
        name,
        entity_titles(regulation, statistics.level, pl.Series([name])).get(name) or joined([name]),
        statistics.period,
        statistics.level.calendar.label(statistics.period),
        probability=float(probability[entity]),
        mean=float(mean[entity]),
        limit=float(limit[entity]),
        excess=float(excess[entity]),
    )


def _point_probabilities(accumulator: RiskAccumulator, inventory: Inventory) -> Floats:
    highest, points = np.full(inventory.points.height, np.nan), np.arange(inventory.points.height)
    for statistics in accumulator.statistics.values():
        if statistics.level.kind in ("customer", "point"):
            point = points if statistics.level.kind == "point" else inventory.point_of
            probability = statistics.probability(ANY, accumulator.years)
            known = ~np.isnan(probability)
            np.fmax.at(highest, point[known], probability[known])
    return highest
