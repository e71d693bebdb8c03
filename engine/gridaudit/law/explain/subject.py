"""Explains one customer, point or feeder under one regulation."""

from dataclasses import replace
from decimal import Decimal

import numpy as np
import polars as pl

from gridaudit.law.basis import basis_of
from gridaudit.law.compute.scopes import EntityScope
from gridaudit.law.compute.uncertainty import MISSING, has_flag
from gridaudit.law.dispositions import RowDispositions
from gridaudit.law.evaluation import ConfiguredRegulation, EvaluatedLevel, LimitCheck, evaluate_levels, index_entities
from gridaudit.law.explain.connections import connections
from gridaudit.law.explain.log_entries import log_entries
from gridaudit.law.explain.statement import ExplainedLimit, Statement, StatementSection, SubjectKind
from gridaudit.law.explain.steps import StepBuilder
from gridaudit.law.explain.subject_ledger import around_customer, subject_ledger
from gridaudit.law.explain.values import value_wording
from gridaudit.law.headings import level_title
from gridaudit.law.language.regulation import Level
from gridaudit.law.verdicts import VERDICTS, verdict_codes, verdict_words
from gridaudit.ledger.arrays import Ints, mask_of
from gridaudit.ledger.inventory import Inventory
from gridaudit.ledger.records import Records
from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.model.messages import Option, joined, msg

_MOST_SUGGESTED_FROM = 2000  # ids among which a similar one is sought
_NO_SUCH_SUBJECT = {
    "customer": msg("there is no customer {id}"),
    "point": msg("there is no point {id}"),
    "feeder": msg("there is no feeder {id}"),
}


def explain_subject(law: ConfiguredRegulation, records: Records, kind: SubjectKind, subject: str) -> Statement:
    """If the regulation has no level for the subject, it is explained by the groups that hold it."""
    regulation = law.regulation
    points = _points_of(records.inventory, kind, subject)
    own_levels = [level for level in regulation.levels.values() if _is_level_of(level, kind, records.inventory)]
    levels = own_levels or [level for level in regulation.levels.values() if level.kind in ("group", "system")]
    if kind == "customer":
        records = around_customer(law, records, levels, points)
        points = _points_of(records.inventory, kind, subject)
    ledger = subject_ledger(law, records, levels, points)
    inventory, entity_index = ledger.inventory, index_entities(law, ledger)
    is_own_point = mask_of(points, inventory.points.height)
    if kind == "customer":
        customers = np.flatnonzero((inventory.customers["id"] == subject).to_numpy())
        supplies = ledger.supply_of_customer[customers]
    else:
        customers = np.flatnonzero(is_own_point[inventory.point_of])
        supplies = points if kind == "point" else np.flatnonzero(is_own_point[ledger.point_of_supply])

    dispositions, sections, periods = RowDispositions(regulation, entity_index.ledger), [], []
    for evaluated in evaluate_levels(entity_index, [level.name for level in levels], records.has_skipped_rows):
        scope = evaluated.scope
        assert isinstance(scope, EntityScope)
        rows = _entities_holding(scope, customers, None if kind == "customer" else points)
        sections += [_section(evaluated, scope, int(row), kind, bool(own_levels)) for row in rows]
        dispositions.add(scope)
        periods.append(evaluated.period)
    if not sections:  # the regulation sets nothing for the subject, but still counts its interruptions elsewhere
        for evaluated in evaluate_levels(entity_index, list(regulation.levels)[:1]):
            dispositions.add(evaluated.scope)
            periods.append(evaluated.period)

    own = customers if kind == "customer" else points
    days = [period.last for period in periods or [ledger.coverage.period]]
    return Statement(
        kind=kind,
        id=subject,
        regulation=regulation,
        coverage=ledger.coverage,
        what_if=not all(regulation.in_force_on(day) for day in days),
        has_skipped_rows=any(note.kind == "skipped" for note in records.notes),
        caveats=records.caveats,
        connections=() if kind == "feeder" else connections(inventory, own, kind == "customer", ledger.coverage.period),
        basis=basis_of(law, (entity_index.dated.on(day).day for day in days)),
        file=records.file,
        log_entries=log_entries(dispositions, supplies, is_own_point, kind),
        sections=tuple(sections),
    )


def _entities_holding(scope: EntityScope, customers: Ints, points: Ints | None) -> Ints:
    """The entities of a level that hold these customers, or their points, on some day of the control period."""
    entities, inventory = scope.entities, scope.ledger.inventory
    if dates := inventory.dates:
        customers = customers[dates.customers.take(customers).overlaps(scope.context.period)]
        points = None if points is None else points[dates.points.take(points).overlaps(scope.context.period)]
    rows = (
        entities.of_customer()[customers] if entities.of_point is None or points is None else entities.of_point[points]
    )
    return np.unique(scope.standing_for(rows))


def _is_level_of(level: Level, kind: SubjectKind, inventory: Inventory) -> bool:
    is_point_as_customer = kind == "point" and level.kind == "customer" and inventory.points_as_customers
    return level.by == (kind,) or is_point_as_customer


def _points_of(inventory: Inventory, kind: SubjectKind, subject: str) -> Ints:
    if kind == "customer" and inventory.points_as_customers:
        remedy = msg("Explain a point instead, with {option}.", option=Option("--point", "point="))
        raise InputError(Problem("", msg("the scenario has no customers table"), remedy, code="no_customers_table"))
    rows = np.flatnonzero(_ids(inventory, kind).eq_missing(subject).to_numpy())
    if not len(rows):
        raise InputError(unknown_subject(inventory, kind, subject))
    return inventory.point_of[rows] if kind == "customer" else rows


def _ids(inventory: Inventory, kind: SubjectKind) -> pl.Series:
    frame = inventory.customers if kind == "customer" else inventory.points
    return frame.get_column("feeder" if kind == "feeder" else "id", default=pl.Series(dtype=pl.String))


def unknown_subject(inventory: Inventory, kind: SubjectKind, subject: str) -> Problem:
    ids = _ids(inventory, kind)
    similar = ids.filter(ids.str.contains(subject.lstrip("0"), literal=True))
    candidates = (similar if len(similar) else ids).drop_nulls().head(_MOST_SUGGESTED_FROM)
    remedy = joined([msg("Ids are text, so 007 is not 7."), did_you_mean(subject, candidates)])
    table = inventory.tables[1] if kind == "customer" else inventory.tables[0]
    return Problem(table.file, _NO_SUCH_SUBJECT[kind].given(id=subject), remedy, code="unknown_subject")


def _section(
    evaluated: EvaluatedLevel, scope: EntityScope, row: int, kind: SubjectKind, is_own: bool
) -> StatementSection:
    builder, level = StepBuilder(scope, row, holds_others=not is_own and kind != "feeder"), evaluated.level
    checks = {check.quantity.name: check for check in evaluated.checks}
    for name, quantity in level.quantities.items():
        if name in checks and _may_apply(builder, checks[name]):
            _add_limit(builder, checks[name])
        elif quantity.block.show or quantity.block.payment:
            builder.quantity(name)
    verdicts = {step.limit.verdict for step in builder.steps.values() if step.limit}
    entity = evaluated.ids()[row]
    return StatementSection(
        level=evaluated.name,
        title=level_title(builder.regulation, level.name, evaluated.name),
        id=entity,
        id_in_words=builder.titles.entity(level.name, entity),
        period=evaluated.label,
        days=scope.days(),
        is_partial=evaluated.is_partial,
        verdict=next((verdict for verdict in reversed(VERDICTS.categories) if verdict in verdicts), None),
        steps=tuple(builder.steps.values()),
        is_own=is_own,
        accrued=_accrued(evaluated, builder),
    )


def _accrued(evaluated: EvaluatedLevel, builder: StepBuilder) -> Decimal | None:
    """None unless the audit is provisional, the control period has begun, and no amount lacks other data."""
    coverage = evaluated.scope.ledger.coverage
    if not (coverage.is_open(coverage.period) and evaluated.has_begun):
        return None
    own = [replace(payment, value=builder.own(payment.value)) for payment in evaluated.payments]
    if not own or any(has_flag(payment.value.flags, MISSING).any() for payment in own):
        return None
    return Decimal(sum(int((each.settled + each.provisional)[0]) for each in own)).scaleb(-own[0].decimals)


def _may_apply(builder: StepBuilder, check: LimitCheck) -> bool:
    applies = builder.own(check.applies)
    return bool(applies.holds[0] or applies.unsure[0])


def _add_limit(builder: StepBuilder, check: LimitCheck) -> None:
    """Add the quantity's step with its limit, after the steps that the limit reads."""
    quantity = check.quantity
    assert quantity.limit
    limit = ExplainedLimit(
        working=builder.working(quantity.limit),
        value=value_wording(builder.own(check.limit), quantity.limit.root.type, builder.titles),
        at_least=quantity.at_least,
        verdict=verdict_words(verdict_codes(builder.own(check.exceeded), np.ones(1, dtype=bool)))[0],
    )
    step = builder.quantity(quantity.name)
    needs = tuple(dict.fromkeys(step.needs + builder.needs(check.exceeded)))
    builder.steps[quantity.name] = replace(step, limit=limit, needs=needs)
