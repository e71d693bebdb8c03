"""One regulation applied to a real log: its verdict, its money, and its account of every row."""

from dataclasses import replace
from decimal import Decimal
from functools import partial

import numpy as np
import polars as pl

from gridaudit.audit.levels import VIOLATIONS, LevelResultBuilder
from gridaudit.audit.rankings import SettledPayment, costliest_events
from gridaudit.audit.results import LevelResult, RegulationResult, UnevaluatedQuantity, Verdict
from gridaudit.law.basis import AssumedAttribute, basis_of
from gridaudit.law.compute.entities import EntityIndex
from gridaudit.law.dispositions import RowDispositions
from gridaudit.law.evaluation import ConfiguredRegulation, EvaluatedLevel, evaluate_levels, index_entities
from gridaudit.law.headings import heading
from gridaudit.law.language.regulation import Regulation, words
from gridaudit.law.language.vocabulary import SLICES
from gridaudit.ledger.arrays import Bools
from gridaudit.ledger.ledger import Ledger
from gridaudit.model.periods import Period
from gridaudit.model.progress import Progress, silent
from gridaudit.model.words import Words


def audit_regulation(
    law: ConfiguredRegulation,
    ledger: Ledger,
    doubted: Bools | None = None,
    skipped: tuple[int, int] = (0, 0),
    progress: Progress = silent,
) -> RegulationResult:
    """`skipped` counts the rows that were skipped in the log, and in all tables."""
    regulation, entity_index = law.regulation, index_entities(law, ledger)
    tallies = {name: LevelResultBuilder(level, regulation) for name, level in regulation.levels.items()}
    dispositions, paid, days, leans = RowDispositions(regulation, ledger), list[SettledPayment](), set(), False
    due = {name: level.calendar.periods(ledger.coverage.period) for name, level in regulation.levels.items()}
    for done, outcome in enumerate(evaluate_levels(entity_index, doubted=doubted)):
        progress(f"Judging by {regulation.id}", done, sum(map(len, due.values())))
        dispositions.add(outcome.scope)
        tallies[outcome.level.name].add(outcome)
        paid += (now := _paid(outcome))
        days.add((outcome.scope.dated.day, regulation.in_force_on(outcome.period.last)))
        leans |= bool(now) and outcome.period in outcome.scope.context.history.uses_partial
    judged = [tally for tally in tallies.values() if tally.periods]
    levels = tuple(tally.findings() for tally in judged)
    gaps = [gap for tally in judged for gap in tally.gaps()]
    gaps += [gap for name in due if not due[name] for gap in _no_period(regulation, name, ledger.coverage.period)]
    days = days or {(entity_index.dated.day, regulation.in_force_on(ledger.coverage.period.last))}
    basis = basis_of(law, (day for day, _ in days))
    totals = [payment.total for level in levels for payment in level.payments]
    counted, exclusions = dispositions.account(skipped[0])
    return RegulationResult(
        id=regulation.id,
        title=words(regulation.file.title, regulation.id),
        country=words(regulation.file.country),
        citation=regulation.file.citation,
        what_if=not all(in_force for _, in_force in days),
        verdict=_verdict(levels, gaps, skipped[1]),
        currency=regulation.currency,
        owed=sum(totals, Decimal(0)) if totals else None,
        rests_on_partial=leans,
        levels=levels,
        violations=pl.concat(
            [pl.DataFrame(schema=VIOLATIONS), *(v for tally in judged for v in tally.violations)], rechunk=False
        ),
        gaps=tuple(gaps),
        dispositions=counted,
        exclusions=exclusions,
        basis=replace(basis, assumptions=_assumptions(entity_index)),
        events=partial(
            costliest_events, entity_index, paid, dispositions.of_interruption == dispositions.used, bool(totals)
        ),
    )


def _verdict(levels: tuple[LevelResult, ...], gaps: list[UnevaluatedQuantity], skipped: int) -> Verdict:
    limits = [limit for level in levels for limit in level.limits]
    if any(limit.violations for limit in limits):
        return "violation"
    if any(gap.affects == "verdict" for gap in gaps) or (limits and skipped):
        return "not_evaluated"
    return "compliant" if any(limit.compliant for limit in limits) else "no_limits"


def _no_period(regulation: Regulation, name: str, period: Period) -> list[UnevaluatedQuantity]:
    need = Words(
        f"a control period that ends within {period.label}", f"un período de control que termine en {period.label}"
    )
    quantities = list(regulation.levels[name].quantities.values())
    telling = [quantity for quantity in quantities if quantity.limit or quantity.block.payment] or quantities[:1]
    return [
        UnevaluatedQuantity(
            name, heading(q, regulation), "verdict" if q.limit else "payment" if q.block.payment else "index", need, 1
        )
        for q in telling
    ]


def _paid(outcome: EvaluatedLevel) -> list[SettledPayment]:
    paid, ledger = [], outcome.scope.ledger
    for name, quantity in outcome.level.quantities.items():
        if quantity.block.payment and outcome.level.kind not in SLICES:
            value = outcome.scope.quantity(name)
            if value.holds.any():
                amounts = value.grain.expand(
                    value.number.floats if value.flags is None else np.where(value.unsure, 0, value.number.floats),
                    outcome.size,
                )
                if outcome.level.kind == "customer":
                    amounts = np.bincount(ledger.supply_of_customer, amounts, len(ledger.point_of_supply))
                paid.append(SettledPayment(outcome.level, name, outcome.period, amounts))
    return paid


def _assumptions(entity_index: EntityIndex) -> tuple[AssumedAttribute, ...]:
    regulation = entity_index.dated.regulation
    return tuple(
        AssumedAttribute(name, attribute.title, attribute.otherwise.text, of, count)
        for name, (of, count) in entity_index.points.assumed.items()
        if count and (attribute := regulation.attributes[name]).otherwise and name not in regulation.file.inputs
    )
