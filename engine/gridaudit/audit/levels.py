"""Gathers a level's control periods into its table, its violations and its results."""

from decimal import Decimal
from functools import partial

import polars as pl

from gridaudit.audit.accrued import AccruedPayment, accrued_payments
from gridaudit.audit.level_table import LABEL, PROVISIONAL, level_table, limit_columns, shown_quantities
from gridaudit.audit.limit_values import LimitValues, nearest_cases, worst_cases
from gridaudit.audit.results import DeferredTable, LevelResult, LimitResult, PaymentResult
from gridaudit.law.evaluation import EvaluatedLevel
from gridaudit.law.headings import Heading, entity_titles, heading, level_title
from gridaudit.law.language.regulation import Level, Regulation
from gridaudit.law.language.vocabulary import SLICES
from gridaudit.law.totals import RegulationTotals
from gridaudit.model.messages import Message

VIOLATIONS = pl.Schema(
    {
        "level": LABEL,
        "id": pl.String(),
        "period": pl.String(),
        "rule": LABEL,
        "value": pl.Float64(),
        "limit": pl.Float64(),
        "ref": LABEL,
    }
)


class LevelResultBuilder:
    """Keeps the rows of each period. The counts and sums are those of `RegulationTotals`."""

    def __init__(self, level: Level, regulation: Regulation) -> None:
        self.level, self.regulation, self.name = level, regulation, level.name
        self.periods: list[str] = []
        self.violations: list[pl.DataFrame] = []
        self._partial_periods: list[str] = []
        self._tables: list[pl.DataFrame] = []
        self._needs: dict[str, Message] = {}
        self._limit_values: dict[str, list[LimitValues]] = {}
        self._nearest: dict[str, DeferredTable] = {}
        self._accrued: list[AccruedPayment] = []
        self._ids: pl.Series | None = None
        self._entities_change = level.kind in SLICES

    @property
    def title(self) -> Message:
        return level_title(self.regulation, self.level.name, self.name)

    def heading(self, name: str) -> Heading:
        return heading(self.level.quantities[name], self.regulation)

    def add(self, evaluated: EvaluatedLevel) -> None:
        self.name = evaluated.name
        self.periods.append(evaluated.label)
        if evaluated.is_partial:
            self._partial_periods.append(evaluated.label)
        self._entities_change |= len(self.periods) > 1 and evaluated.scope.ledger.inventory.dates is not None
        if self._ids is None or self.level.kind in SLICES:
            self._ids = evaluated.ids()
        for check in evaluated.checks:
            name, limit_values = check.quantity.name, LimitValues.of(evaluated, check, self._ids)
            self._limit_values.setdefault(name, []).append(limit_values)
            if evaluated.is_open and name not in self._nearest:
                self._nearest[name] = DeferredTable(partial(nearest_cases, limit_values, check.quantity.at_least))
            if check.exceeded.holds.any():
                self.violations.append(self._violations(name, limit_values))
        table, needs = level_table(evaluated, self._ids)
        self._tables.append(evaluated.present_rows(table))
        self._needs.update(needs)
        self._accrued += accrued_payments(evaluated)

    def result(self, totals: RegulationTotals) -> LevelResult:
        kind, table, shown = self.level.kind, self._whole_table(), shown_quantities(self.level)
        assert kind != "supply"
        return LevelResult(
            name=self.name,
            definition=self.level,
            title=self.title,
            kind=kind,
            entities=table["id"].n_unique() if self._entities_change else self._tables[0].height,
            periods=tuple(self.periods),
            partial_periods=tuple(self._partial_periods),
            quantities=tuple(self.heading(quantity.name) for quantity in shown),
            limits=tuple(self._limit(name, totals) for name in self._limit_values),
            payments=tuple(self._payment(quantity.name, totals) for quantity in shown if quantity.block.payment),
            table=table,
            id_titles=entity_titles(self.regulation, self.level, table["id"]),
            needs=self._needs,
        )

    def _violations(self, name: str, limit_values: LimitValues) -> pl.DataFrame:
        labels = {"level": self.name, "period": limit_values.period, "rule": name, "ref": self.heading(name).ref}
        columns = (pl.lit(text, VIOLATIONS[column]).alias(column) for column, text in labels.items())
        return limit_values.violations().with_columns(columns).select(*VIOLATIONS)

    def _whole_table(self) -> pl.DataFrame:
        """The columns that only some results have come after the verdict, and the limits last."""
        table = pl.concat(self._tables, how="diagonal", rechunk=False) if len(self._tables) > 1 else self._tables[0]
        if self._partial_periods:
            table = table.with_columns(partial=pl.col("period").is_in(self._partial_periods))
        provisional = [name for name in table.columns if name.endswith(PROVISIONAL)]
        last = [*provisional, *limit_columns(self.level)]
        return table.select(pl.exclude(last), *last)

    def _limit(self, name: str, totals: RegulationTotals) -> LimitResult:
        counts, at_least = totals.limits[self.level.name, name], self.level.quantities[name].at_least
        return LimitResult(
            quantity=self.heading(name),
            at_least=at_least,
            compliant=counts.compliant.item(),
            violations=counts.violations.item(),
            not_evaluated=counts.not_evaluated.item(),
            worst=DeferredTable(partial(worst_cases, self._limit_values[name], at_least)),
            nearest=self._nearest.get(name),
        )

    def _payment(self, name: str, totals: RegulationTotals) -> PaymentResult:
        sums, decimals = totals.payments[self.level.name, name], self.regulation.decimals
        return PaymentResult(
            quantity=self.heading(name),
            total=Decimal(sums.settled.item()).scaleb(-decimals),
            amounts=sums.nonzero.item(),
            unsettled=sums.unsettled.item(),
            provisional=Decimal(sums.provisional.item()).scaleb(-decimals),
            accrued=tuple(each for each in self._accrued if each.name == name),
        )
