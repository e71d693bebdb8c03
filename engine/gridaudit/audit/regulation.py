"""Applies one regulation to a real log: its verdict, its money, and what became of every row."""

from dataclasses import replace
from functools import partial

from gridaudit.audit.event_search import OwedByPoint
from gridaudit.audit.events import rank_events
from gridaudit.audit.levels import VIOLATIONS, LevelResultBuilder
from gridaudit.audit.pending_claims import pending_caveat, pending_outcomes
from gridaudit.audit.regulation_caveats import RegulationCaveats
from gridaudit.audit.results import Deferred, RegulationResult, SkippedRows, UnevaluatedQuantity, Verdict
from gridaudit.law.basis import basis_of
from gridaudit.law.dispositions import RowDispositions
from gridaudit.law.evaluation import ConfiguredRegulation, evaluate_levels, index_entities
from gridaudit.law.language.vocabulary import SLICES
from gridaudit.law.totals import RegulationTotals
from gridaudit.ledger.claims import CLAIM
from gridaudit.ledger.ledger import Ledger
from gridaudit.model.messages import msg
from gridaudit.model.progress import Progress, silent
from gridaudit.model.table_parts import TableInParts


def audit_regulation(
    law: ConfiguredRegulation, ledger: Ledger, skipped: SkippedRows, progress: Progress = silent
) -> RegulationResult:
    regulation, period, entity_index = law.regulation, ledger.coverage.period, index_entities(law, ledger)
    totals = RegulationTotals(entity_index, with_indices=True)
    dispositions = RowDispositions(regulation, entity_index.ledger)
    builders = {name: LevelResultBuilder(level, regulation) for name, level in regulation.levels.items()}
    caveats = RegulationCaveats(regulation, entity_index.ledger)
    owed = OwedByPoint(ledger.inventory.points.height)
    rests_on_partial = is_minimum = lacks_days = False
    steps = sum(len(level.calendar.periods(period)) for level in regulation.levels.values())
    for done, evaluated in enumerate(evaluate_levels(entity_index, has_skipped_rows=skipped.at_point)):
        progress(msg("Applying {regulation}", regulation=regulation.id), done, steps)
        dispositions.add(evaluated.scope)
        totals.add(evaluated)
        is_minimum |= evaluated.touches_silence(evaluated.level.formulas)
        lacks_days |= any(evaluated.lacking_days(check.quantity.formulas) is not None for check in evaluated.checks)
        caveats.add(evaluated)
        evaluated.scope.release_pairs()  # every quantity is known now, and the tables need the room
        builders[evaluated.level.name].add(evaluated)
        owed.add(evaluated)
        if evaluated.level.kind not in SLICES and any(payment.value.holds.any() for payment in evaluated.payments):
            rests_on_partial |= evaluated.period in evaluated.scope.context.history.uses_partial

    days = totals.days or {(entity_index.dated.day, regulation.in_force_on(period.last))}
    violations = [part for builder in builders.values() for part in builder.violations]
    counts, exclusions = dispositions.summarise(skipped.in_log)
    is_used = dispositions.of_interruption == dispositions.used
    pending = pending_outcomes(law, ledger, totals)
    return RegulationResult(
        regulation=regulation,
        what_if=not all(in_force for _, in_force in days),
        verdict=_overall_verdict(totals, skipped, lacks_days),
        rests_on_partial=rests_on_partial,
        is_minimum=is_minimum,
        levels=tuple(builder.result(totals) for builder in builders.values() if builder.periods),
        violation_rows=TableInParts(VIOLATIONS, violations),
        unevaluated=_unevaluated(totals, builders),
        dispositions=counts,
        exclusions=exclusions,
        basis=replace(basis_of(law, (day for day, _ in days)), assumptions=totals.assumed),
        events=Deferred(partial(rank_events, law, ledger, entity_index, owed, is_used)),
        has_claims=CLAIM in ledger.log.frame,
        pending=pending,
        caveats=(*([pending_caveat(pending, regulation.currency)] if pending else []), *caveats.result()),
    )


def _overall_verdict(totals: RegulationTotals, skipped: SkippedRows, lacks_days: bool) -> Verdict:
    """One violation decides it. Compliance needs every limit evaluated, and no row skipped in any table.

    Nor may a limit lack days of the log: a level of events has no check at all for those that the log lacks.
    """
    if totals.violations.any():
        return "violation"
    if totals.has_not_evaluated.any() or lacks_days or (totals.limits and skipped.in_all_tables):
        return "not_evaluated"
    if any(limit.compliant.any() for limit in totals.limits.values()):
        return "compliant"
    return "no_limits"


def _unevaluated(totals: RegulationTotals, builders: dict[str, LevelResultBuilder]) -> tuple[UnevaluatedQuantity, ...]:
    """Level by level, those with no control period last.

    An index is listed only for data whose lack no verdict or payment of its level reports already.
    """
    reported = {(level, what) for level, _, affects, what in totals.missing if affects != "index"}
    return tuple(
        UnevaluatedQuantity(builder.name, builder.title, builder.heading(name), affects, what, count)
        for builder in sorted(builders.values(), key=lambda builder: not builder.periods)
        for (level, name, affects, what), count in totals.missing.items()
        if level == builder.level.name and count and (affects != "index" or (level, what) not in reported)
    )
