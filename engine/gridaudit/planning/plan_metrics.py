"""The figures of plans as rows of tables: indices, money, and what each plan does."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import without_float_noise
from gridaudit.model.planning_settings import Economics
from gridaudit.network.indices import INDICES
from gridaudit.planning.choices import Plan, PlanChoices
from gridaudit.planning.economics import Appraisal, annuity_factor, appraise
from gridaudit.planning.objective import UNBACKED, WEIGHTED, Figures, Objective, network_figures

MONEY = ("investment", "equipment_cost", "energy_cost", "compensation", "annual_cost", "net_present_value")

MetricsRow = dict[str, float | None]


@dataclass(eq=False)
class PlanMetrics:
    """Predicts each plan once. `has_compensation` says whether a regulation's money is part of the annual cost."""

    choices: PlanChoices
    objective: Objective
    economics: Economics | None
    has_compensation: bool = False
    _figures: dict[Plan, Figures] = field(default_factory=dict)

    def figures(self, plan: Plan) -> Figures:
        if plan not in self._figures:
            self._figures[plan] = network_figures(self.choices.network(plan), backup=self.choices.of_ties)
        return self._figures[plan]

    def value(self, plan: Plan) -> float:
        """The objective of the plan, without any compensation."""
        return self.objective.of(self.figures(plan)) + float(self.objective.option_cost[list(plan)].sum())

    def row(self, plan: Plan, simulated: Mapping[str, float | None] = {}, figures: Figures | None = None) -> MetricsRow:
        """The indices and costs of a plan, followed by the `simulated` figures. Those that lack data are None.

        `figures` replaces the plan's own prediction where the network has been changed further.
        """
        figures, economics = figures or self.figures(plan), self.economics
        row = {name: figures[name] for name in (*INDICES, "backup_share") if name in figures}
        if self.objective.name in (WEIGHTED, UNBACKED):
            row[self.objective.name] = self.objective.of(figures)
        investment, equipment, energy = self.choices.investment(plan), np.nan, np.nan
        if economics:
            equipment = investment * annuity_factor(economics) + self._upkeep(plan, economics)
            energy = _or_nan(figures["ens_kwh"]) * economics.energy_cost_per_kwh
        annual = equipment + energy + (_or_nan(simulated.get("compensation")) if self.has_compensation else 0)
        money = {"investment": investment, "equipment_cost": equipment, "energy_cost": energy, "annual_cost": annual}
        return row | {name: None if np.isnan(value) else value for name, value in money.items()} | dict(simulated)

    def appraisal(self, plan: Plan, before: MetricsRow, after: MetricsRow) -> Appraisal | None:
        if self.economics is None or before["annual_cost"] is None or after["annual_cost"] is None:
            return None
        saving = before["annual_cost"] - after["annual_cost"] + _or_nan(after["equipment_cost"])
        return appraise(self.economics, self.choices.investment(plan), self._upkeep(plan, self.economics), saving)

    def _upkeep(self, plan: Plan, economics: Economics) -> float:
        additions = tuple(option for option in plan if self.choices.is_new[option])
        return economics.om_rate * self.choices.investment(additions)

    def describe(self, plan: Plan) -> str:
        """The plan in one cell: the ids of its options, with `>` before the section that a device moves to."""
        rows = self.choices.options[list(plan)].to_dicts() if plan else []
        return "; ".join(f"{row['id']} > {row['section']}" if row["action"] == "move" else row["id"] for row in rows)


def with_metrics(labels: pl.DataFrame, rows: Sequence[MetricsRow]) -> pl.DataFrame:
    """The table `labels`, followed by a column for each figure of the first row."""
    schema = dict.fromkeys(rows[0], pl.Float64)
    metrics = pl.DataFrame([{name: row.get(name) for name in schema} for row in rows], schema=schema)
    return labels.hstack(without_float_noise(metrics))


def _or_nan(value: float | None) -> float:
    return np.nan if value is None else value
