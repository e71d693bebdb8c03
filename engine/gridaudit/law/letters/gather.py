"""Gathers the letters of many customers in one pass over the control periods."""

from collections.abc import Callable, Sequence
from decimal import Decimal

import numpy as np
import polars as pl

from gridaudit.law.compute.scopes import EntityScope
from gridaudit.law.compute.uncertainty import MAY_FALL, MISSING, has_flag
from gridaudit.law.evaluation import ConfiguredRegulation, EvaluatedLevel, LimitCheck, evaluate_levels, index_entities
from gridaudit.law.headings import heading
from gridaudit.law.language.regulation import Level, Regulation
from gridaudit.law.letters.arithmetic import AmountArithmetic
from gridaudit.law.letters.cells import ScopeCells, cell_reader, number_reader
from gridaudit.law.letters.content import Letter, LetterAmount, LetterFigure, LetterPeriod
from gridaudit.law.letters.interruptions import CustomerInterruptions
from gridaudit.law.payments import PaymentAmounts
from gridaudit.law.verdicts import VERDICTS, verdict_codes
from gridaudit.ledger.arrays import Bools
from gridaudit.ledger.ledger import Ledger
from gridaudit.model.messages import msg
from gridaudit.model.progress import Progress


def customer_levels(regulation: Regulation) -> list[Level]:
    return [level for level in regulation.levels.values() if level.kind == "customer"]


def gather_letters(
    law: ConfiguredRegulation,
    ledger: Ledger,
    customers: Sequence[str],
    has_skipped_rows: Bools | None,
    progress: Progress,
) -> list[Letter]:
    """One for each of these ids, which must be in the inventory. Control periods that have not begun are left out."""
    entity_index, levels = index_entities(law, ledger), customer_levels(law.regulation)
    inventory = ledger.inventory
    rows = np.flatnonzero(inventory.customers["id"].is_in(pl.Series(customers, dtype=pl.String).implode()).to_numpy())
    ids = inventory.customers["id"].gather(rows).to_list()
    periods: dict[str, list[LetterPeriod]] = {customer: [] for customer in customers}
    interruptions = CustomerInterruptions(law.regulation, entity_index.ledger)
    steps = sum(len(level.calendar.periods(ledger.coverage.period)) for level in levels)
    for done, evaluated in enumerate(evaluate_levels(entity_index, [level.name for level in levels], has_skipped_rows)):
        progress(msg("Working out each figure"), done, steps)
        if not evaluated.has_begun:
            continue
        scope = evaluated.scope
        assert isinstance(scope, EntityScope)
        is_present, cells = cell_reader(scope.present.holds, scope.present.grain), ScopeCells(scope)
        present = {customer: row for customer, row in zip(ids, rows.tolist(), strict=True) if is_present(row)}
        period_of = _period_reader(evaluated, AmountArithmetic(scope, cells))
        for customer, row in present.items():
            periods[customer].append(period_of(row))
        interruptions.add(scope, cells, present)

    supplies: dict[str, list[int]] = {customer: [] for customer in customers}
    for customer, supply in zip(ids, entity_index.ledger.supply_of_customer[rows].tolist(), strict=True):
        supplies[customer].append(supply)
    lacking: set[str] = set()
    if has_skipped_rows is not None:
        lacking = set(inventory.customers["id"].gather(rows[has_skipped_rows[inventory.point_of[rows]]]))
    return [
        Letter(customer, tuple(periods[customer]), own, customer in lacking)
        for customer, own in zip(supplies, interruptions.of(supplies), strict=True)
    ]


def _period_reader(evaluated: EvaluatedLevel, arithmetic: AmountArithmetic) -> Callable[[int], LetterPeriod]:
    figure_readers = [_figure_reader(check, arithmetic.regulation) for check in evaluated.checks]
    amount_readers = [_amount_reader(payment, arithmetic) for payment in evaluated.payments]
    about = evaluated.level.name, evaluated.label, evaluated.period, evaluated.scope.days()

    def read(row: int) -> LetterPeriod:
        figures = tuple(figure for reader in figure_readers if (figure := reader(row)))
        return LetterPeriod(*about, figures, tuple(reader(row) for reader in amount_readers))

    return read


def _figure_reader(check: LimitCheck, regulation: Regulation) -> Callable[[int], LetterFigure | None]:
    """It gives None where the limit does not bind."""
    about, value, limit, applies = heading(check.quantity, regulation), check.value, check.limit, check.applies
    value_of, limit_of = number_reader(value), number_reader(limit)
    lacks_value = cell_reader(has_flag(value.flags, MISSING | MAY_FALL), value.grain)
    may_rise, lacks_limit = cell_reader(value.unsure, value.grain), cell_reader(limit.unsure, limit.grain)
    binds = cell_reader(applies.holds | applies.unsure, applies.grain)
    verdict_of = cell_reader(verdict_codes(check.exceeded, np.ones(1, dtype=bool)), check.exceeded.grain)
    verdicts = VERDICTS.categories.to_list()

    def read(row: int) -> LetterFigure | None:
        if not binds(row):
            return None
        own, its_limit = None if lacks_value(row) else value_of(row), None if lacks_limit(row) else limit_of(row)
        return LetterFigure(about, own, may_rise(row), its_limit, check.quantity.at_least, verdicts[verdict_of(row)])

    return read


def _amount_reader(payment: PaymentAmounts, arithmetic: AmountArithmetic) -> Callable[[int], LetterAmount]:
    about, grain = heading(payment.quantity, arithmetic.regulation), payment.value.grain
    is_unsettled, units_of = cell_reader(payment.is_unsettled, grain), cell_reader(payment.settled, grain)

    def read(row: int) -> LetterAmount:
        if is_unsettled(row):
            return LetterAmount(about, None)
        amount = Decimal(int(units_of(row))).scaleb(-payment.decimals)
        return (
            LetterAmount(about, amount, *arithmetic.of(payment.quantity, row))
            if amount
            else LetterAmount(about, amount)
        )

    return read
