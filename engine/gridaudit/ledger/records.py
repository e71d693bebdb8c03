"""From a scenario to its ledger, with every row accounted for."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from gridaudit.ledger.arrays import Bools
from gridaudit.ledger.claims import check_claims, stated_claims, with_claims
from gridaudit.ledger.inventory import Inventory
from gridaudit.ledger.inventory_caveats import inventory_caveats, off_supply_notes, unused_reading_notes
from gridaudit.ledger.ledger import Coverage
from gridaudit.ledger.log import DownstreamPoints, Log
from gridaudit.ledger.log_checks import check_log
from gridaudit.ledger.reading_caveats import unconnected_caveats, unread_log_caveats
from gridaudit.ledger.rows_outside import bad_rows_outside, without_rows
from gridaudit.ledger.unused_columns import with_unused_columns_merged
from gridaudit.model.caveats import Caveat
from gridaudit.model.columns import Column
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import Option, msg
from gridaudit.model.periods import Period
from gridaudit.model.table import Note, raise_row_errors
from gridaudit.read.scenario import Scenario

AS_OF = Option("--as-of", "as_of")
_EARLIEST = date(1900, 1, 1)


@dataclass(frozen=True)
class Records:
    """An inventory and its log. `has_skipped_rows` marks the points that a skipped row of the log refers to."""

    inventory: Inventory
    log: Log
    coverage: Coverage
    file: str
    notes: tuple[Note, ...]
    has_skipped_rows: Bools
    caveats: tuple[Caveat, ...] = ()


def coverage_of(scenario: Scenario, period: Period | None = None, as_of: date | None = None) -> Coverage:
    """The scenario's period and history, or the `period` and the last day asked for instead.

    Energy stays that of the scenario's period.
    """
    settings = scenario.settings
    stated = settings.period or period
    if settings.timezone is None or stated is None:
        problems = []
        if settings.timezone is None:
            message, remedy = msg("the scenario has no timezone"), msg("Add `timezone: America/Lima`.")
            problems.append(scenario.problem([], message, remedy, code="no_timezone"))
        if stated is None:
            message, remedy = msg("the scenario has no period"), msg("Add `period: 2024`.")
            problems.append(scenario.problem([], message, remedy, code="no_period"))
        raise InputError(*problems)
    period = period or stated
    history_from = settings.history_from or min(stated.first, period.first)
    if not _EARLIEST <= history_from < period.after:
        message = msg(
            "history_from, {day}, is before {year} or after the period {period}",
            day=str(history_from),
            year=str(_EARLIEST.year),
            period=period.label,
        )
        remedy = msg("Give the day from which the log is complete.")
        raise InputError(scenario.problem(["history_from"], message, remedy, code="history_from_out_of_range"))
    history_to = as_of or settings.history_to
    if history_to and history_to < (first := max(history_from, period.first)):
        message = msg("the log would end on {day}, before the first day to audit, {first}", day=history_to, first=first)
        remedy = msg("Give the last day for which the log is complete.")
        if as_of:
            raise InputError(Problem(AS_OF, message, remedy, code="history_to_out_of_range"))
        raise InputError(scenario.problem(["history_to"], message, remedy, code="history_to_out_of_range"))
    if history_to and history_to >= max(period.last, stated.last):
        history_to = None
    return Coverage(settings.timezone, period, history_from, stated, history_to, tuple(sorted(settings.quiet)))


def read_records(
    scenario: Scenario,
    inventory: Inventory,
    coverage: Coverage,
    attributes: Sequence[Column] = (),
    downstream: DownstreamPoints | None = None,
    skip_bad_rows: bool = False,
) -> Records:
    """Read the log and the claims. Unless they are to be skipped, the bad rows of every table stop the run together."""
    table = scenario.table("interruptions", attributes)
    if table is None:
        message, remedy = msg("the scenario has no log"), msg("Add `interruptions: interruptions.csv`.")
        raise InputError(scenario.problem([], message, remedy, code="no_log"))
    checked = check_log(table, inventory, coverage.timezone, downstream)
    if checked.table.errors and len(outside := bad_rows_outside(checked, coverage)):
        checked = check_log(without_rows(table, outside), inventory, coverage.timezone, downstream)
    _refuse_no_durations(checked.log, table.file)
    log, tables = checked.log, [checked.table]
    if claims := scenario.table("claims"):
        claims = check_claims(claims, table)
        tables.append(claims)
    log = with_claims(log, claims, stated_claims(scenario, table))
    if not skip_bad_rows:
        raise_row_errors([*inventory.tables, *tables])
    _refuse_uncovered(scenario, coverage, log, table.file)
    tables = [*inventory.tables, *(each.without_bad_rows() for each in tables)]
    notes = tuple(with_unused_columns_merged([note for read in tables for note in read.notes]))
    days = coverage.with_history
    notes += (*off_supply_notes(inventory, days), *unused_reading_notes(inventory, days))
    caveats = (*unread_log_caveats(table), *inventory_caveats(scenario, inventory, days))
    if inventory.dates is not None:
        caveats += unconnected_caveats(log, coverage)
    return Records(inventory, log, coverage, table.origin.name, notes, checked.has_skipped_rows, caveats)


def _refuse_no_durations(log: Log, file: str) -> None:
    """Refuse a log in which no row lasts any time: its clocks or its durations were lost, and all would comply."""
    if len(log.start) > 1 and (log.start == log.end).all():
        message = msg("all {n} rows end at the instant at which they start", n=len(log.start))
        remedy = msg(
            "See whether the times of day are in other columns, or the durations are formulas that were never "
            "calculated. If these are momentary interruptions, give their seconds."
        )
        raise InputError(Problem(file, message, remedy, code="no_durations"))


def _refuse_uncovered(scenario: Scenario, coverage: Coverage, log: Log, file: str) -> None:
    """Refuse days outside the scenario's period on which the log has no row: they would seem to have had no fault."""
    asked, stated = coverage.period, coverage.billed
    complete_from = scenario.settings.history_from or stated.first
    before = Period(max(asked.first, coverage.history_from), min(asked.after, complete_from))
    for days in (before, coverage.known(Period(max(asked.first, stated.after), asked.after))):
        first, after = coverage.instants(days)
        if days.days > 0 and not ((log.start >= first) & (log.start < after)).any():
            message = msg(
                "no row is in {days}, which is outside the scenario's period, {period}",
                days=days.label,
                period=stated.label,
            )
            remedy = msg("If the log does cover those days, say so with `period` in {file}.", file=scenario.file)
            raise InputError(Problem(file, message, remedy, code="period_not_covered"))
