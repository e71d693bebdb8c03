"""Explains one customer, point or feeder under one law."""

from dataclasses import replace

import numpy as np
import polars as pl
from polars import col

from gridaudit.law.basis import basis_of
from gridaudit.law.compute.scopes import EntityScope
from gridaudit.law.dispositions import MERGED, OUTSIDE, RowDispositions
from gridaudit.law.evaluation import ConfiguredRegulation, EvaluatedLevel, LimitCheck, evaluate_levels, index_entities
from gridaudit.law.explain.statement import ExplainedLimit, LogEntry, Statement, StatementSection, SubjectKind
from gridaudit.law.explain.steps import StepBuilder, value_text
from gridaudit.law.explain.subject_ledger import subject_ledger
from gridaudit.law.language.regulation import Level, words
from gridaudit.law.verdicts import VERDICTS, verdict_codes, verdict_words
from gridaudit.ledger.arrays import HOUR, NONE, Bools, Ints, mask_of
from gridaudit.ledger.inventory import Inventory
from gridaudit.ledger.records import Records
from gridaudit.model.audit_tables import CAUSES
from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.model.table import ROW

_NEIGHBOURS = 2000  # ids among which a near one is sought


def explain_subject(law: ConfiguredRegulation, records: Records, kind: SubjectKind, subject: str) -> Statement:
    regulation = law.regulation
    points = _points_of(records.inventory, kind, subject)
    levels = [level for level in regulation.levels.values() if _judges(level, kind, records.inventory)]
    is_own = bool(levels)  # if the law has no level for the subject, it is explained by the groups that hold it
    levels = levels or [level for level in regulation.levels.values() if level.kind in ("group", "system")]
    ledger = subject_ledger(law, records, levels, points)
    inventory, entity_index = ledger.inventory, index_entities(law, ledger)
    is_ours = mask_of(points, inventory.points.height)
    customers = np.flatnonzero(
        (inventory.customers["id"] == subject).to_numpy() if kind == "customer" else is_ours[inventory.point_of]
    )
    fates, sections, periods = RowDispositions(regulation, ledger), [], []
    for outcome in evaluate_levels(entity_index, [level.name for level in levels], records.has_skipped_rows):
        scope = outcome.scope
        assert isinstance(scope, EntityScope)
        entities = scope.entities
        rows = entities.of_customer()[customers] if entities.of_point is None else entities.of_point[points]
        sections += [_section(outcome, scope, int(row), is_own) for row in np.unique(rows)]
        fates.add(scope)
        periods.append(outcome.period)
    if not sections:  # the law sets nothing for the subject, but still counts its interruptions elsewhere
        for outcome in evaluate_levels(entity_index, list(regulation.levels)[:1]):
            fates.add(outcome.scope)
            periods.append(outcome.period)
    supplies = ledger.supply_of_customer[customers] if kind == "customer" else points
    if kind == "feeder":
        supplies = np.flatnonzero(is_ours[ledger.point_of_supply])
    days = [period.last for period in periods or [ledger.coverage.period]]
    basis = basis_of(law, (entity_index.dated.on(day).day for day in days))
    what_if = not all(map(regulation.in_force_on, days))
    log_entries = _log_entries(fates, supplies, is_ours, kind)
    return Statement(
        kind, subject, regulation, ledger.coverage, what_if, basis, records.file, log_entries, tuple(sections)
    )


def _judges(level: Level, kind: SubjectKind, inventory: Inventory) -> bool:
    stands_in = kind == "point" and level.kind == "customer" and inventory.points_as_customers
    return level.by == (kind,) or stands_in


def _points_of(inventory: Inventory, kind: SubjectKind, subject: str) -> Ints:
    if kind == "customer" and inventory.points_as_customers:
        raise InputError(Problem("", "the scenario has no customers table", "Explain a point instead, with --point."))
    frame = inventory.customers if kind == "customer" else inventory.points
    ids = frame.get_column("feeder" if kind == "feeder" else "id", default=pl.Series(dtype=pl.String))
    rows = np.flatnonzero(ids.eq_missing(subject).to_numpy())
    if not len(rows):
        alike = ids.filter(ids.str.contains(subject.lstrip("0"), literal=True))
        remedy = did_you_mean(subject, (alike if len(alike) else ids).drop_nulls().head(_NEIGHBOURS))
        file = inventory.tables[kind == "customer"].file
        raise InputError(Problem(file, f"there is no {kind} {subject}", f"Ids are text, so 007 is not 7. {remedy}"))
    return inventory.point_of[rows] if kind == "customer" else rows


def _section(outcome: EvaluatedLevel, scope: EntityScope, row: int, is_own: bool) -> StatementSection:
    builder = StepBuilder(scope, row)
    tests = {test.quantity.name: test for test in outcome.checks}
    for name, quantity in outcome.level.quantities.items():
        if name in tests and _may_bind(builder, tests[name]):
            _add_limit(builder, tests[name])
        elif quantity.block.show or quantity.block.payment:
            builder.quantity(name)
    verdicts = {step.limit.verdict for step in builder.steps.values() if step.limit}
    overall = next((word for word in reversed(VERDICTS.categories) if word in verdicts), None)
    title, steps = words(outcome.level.block.title, outcome.name), tuple(builder.steps.values())
    return StatementSection(
        outcome.name, title, outcome.ids()[row], outcome.label, scope.days(), outcome.is_partial, overall, steps, is_own
    )


def _may_bind(builder: StepBuilder, test: LimitCheck) -> bool:
    binds = builder.one(test.applies)
    return bool(binds.holds[0] or binds.unsure[0])


def _add_limit(builder: StepBuilder, test: LimitCheck) -> None:
    """The quantity's step with its limit, after the steps that the limit reads."""
    quantity = test.quantity
    assert quantity.limit
    working, value = builder.working(quantity.limit), value_text(builder.one(test.limit), quantity.limit.root.type)
    verdict = verdict_words(verdict_codes(builder.one(test.exceeded), np.ones(1, dtype=bool)))[0]
    step = builder.quantity(quantity.name)
    needs = tuple(dict.fromkeys(step.needs + builder.needs(test.exceeded)))
    builder.steps[quantity.name] = replace(
        step, limit=ExplainedLimit(working, value, quantity.at_least, verdict), needs=needs
    )


def _log_entries(fates: RowDispositions, supplies: Ints, points: Bools, kind: SubjectKind) -> tuple[LogEntry, ...]:
    """Each row that reached one of the supplies, with the furthest that it got there."""
    ledger, log, links = fates.ledger, fates.ledger.log, fates.ledger.links
    place, point = log.places.pairs()
    inside = np.bincount(place, points[point], log.places.size)
    ours = np.flatnonzero(
        np.where(links.supply == NONE, inside[log.place[links.row]] > 0, np.isin(links.supply, supplies))
    )
    row, into, fate = links.row[ours], links.interruption[ours], fates.of_links()[ours]
    hours = np.where((fate == MERGED) | (fate == OUTSIDE), np.nan, (ledger.end - ledger.start)[into] / HOUR)
    head = log.frame[ROW].gather(ledger.log_row[into]).set(pl.Series((fate != MERGED) | (into == NONE)), None)
    reached = pl.DataFrame({"at": row, "fate": fate, "hours": hours, "into": head}, nan_to_null=True)
    furthest = reached.filter(col("fate") == col("fate").max().over("at")).group_by("at")
    found = furthest.agg(
        col("fate").first(), *(pl.when(col(c).n_unique() == 1).then(col(c).first()) for c in ("hours", "into"))
    )
    at = found["at"].to_numpy()
    is_whole = inside[log.place[at]] == np.diff(log.places.offsets)[log.place[at]]
    found = found.select(
        row=log.frame[ROW].gather(at),
        event=log.frame["event"].gather(at).fill_null(""),
        start=ledger.coverage.local(log.start[at]),
        end=ledger.coverage.local(log.end[at]),
        cause=pl.Series(CAUSES).gather(log.cause[at]),
        fate="fate",
        hours="hours",
        into="into",
        uncertain=pl.Series(log.counted[at] & ~(is_whole & (kind == "feeder"))),
    )
    return tuple(
        LogEntry(**entry | {"fate": fates.legend[entry["fate"]]})
        for entry in found.sort("start", "row").iter_rows(named=True)
    )
