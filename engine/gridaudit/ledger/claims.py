"""Claims that an event was force majeure, and the causes that they give to its rows of the log."""

from dataclasses import replace

import numpy as np
import polars as pl
from polars import col

from gridaudit.ledger.arrays import NONE, Bools, Ints, positions
from gridaudit.ledger.inventory import SKIP
from gridaudit.ledger.log import Log
from gridaudit.model.audit_tables import CAUSES
from gridaudit.model.claim_table import CLAIM_STATUSES
from gridaudit.model.errors import InputError
from gridaudit.model.messages import joined, msg
from gridaudit.model.regulation import PendingClaims
from gridaudit.model.table import Table
from gridaudit.read.scenario import Scenario

CLAIM = "_claim"
"""The column of the log's frame that has the status of each row's claim, where the scenario has claims."""

FORCE_MAJEURE = CAUSES.index("force_majeure")
_STATUS = pl.Enum(list(CLAIM_STATUSES))
_AS_LOGGED = msg("Write the event as the log does; ids are text, so 007 is not 7.")


def check_claims(claims: Table, log: Table) -> Table:
    """The claims, with an error for those of an event that no row of the log has, and for those that disagree."""
    events = log.frame.get_column("event", default=pl.Series(dtype=pl.String))
    claimed = events.filter(events.is_in(claims.frame["event"].implode()))
    if events.null_count() == len(events):
        remedy = msg("The log names no events. Name its column of events under `interruptions`, in `columns`.")
    else:
        remedy = _AS_LOGGED
    claims = claims.flag(
        col("event").is_not_null() & ~col("event").is_in(claimed.implode()),
        "claim_for_unknown_event",
        msg(
            "{n} claim for an event that is not in {file}",
            "{n} claims for events that are not in {file}",
            file=log.file,
        ),
        ["event"],
        joined([remedy, SKIP]),
    )
    return claims.flag(
        col("event").is_not_null() & (col("status").drop_nulls().n_unique().over("event") > 1),
        "claim_with_two_statuses",
        msg("{n} row gives an event more than one status", "{n} rows give an event more than one status"),
        ["event", "status"],
        joined([msg("Keep one row for each event, with the latest decision."), SKIP]),
    )


def stated_claims(scenario: Scenario, log: Table) -> pl.DataFrame:
    """The `event` and `status` of the claims in the setting `claim_status`."""
    statuses = scenario.settings.claim_status
    stated = pl.DataFrame(list(statuses.items()), {"event": pl.String, "status": _STATUS}, orient="row")
    events = log.frame.get_column("event", default=pl.Series(dtype=pl.String))
    known = set(events.filter(events.is_in(stated["event"].implode()))) if statuses else set()
    message = msg("the event {event} is not in {file}")
    problems = [
        scenario.problem(
            ["claim_status", event],
            message.given(event=event, file=log.file),
            _AS_LOGGED,
            code="claim_for_unknown_event",
        )
        for event in statuses
        if event not in known
    ]
    if problems:
        raise InputError(*problems)
    return stated


def with_claims(log: Log, claims: Table | None, stated: pl.DataFrame) -> Log:
    """The log with the causes that the claims give, the `stated` ones first. A pending one is taken as refused."""
    if claims is None and stated.is_empty():
        return log
    listed = [claims.without_bad_rows().frame.select("event", col("status").cast(_STATUS))] if claims else []
    sound = pl.concat([stated, *listed]).unique("event", keep="first")
    at = pl.Series(positions(log.frame["event"], sound["event"])).replace(NONE, None)
    status = sound["status"].gather(at)
    log = replace(log, frame=log.frame.with_columns(status.alias(CLAIM)))
    log = decided(log, has_claim(log, "refused", "pending"), is_granted=False)
    return decided(log, has_claim(log, "granted"), is_granted=True)


def claim_statuses(log: Log, rows: Ints) -> pl.Series:
    """The status of the claim of each of these rows, which is empty where there is none."""
    if CLAIM not in log.frame:
        return pl.repeat(None, len(rows), dtype=pl.String, eager=True)
    return log.frame[CLAIM].gather(rows).cast(pl.String)


def has_claim(log: Log, *statuses: str) -> Bools:
    """The rows whose event has a claim with one of these statuses."""
    if CLAIM not in log.frame:
        return np.zeros(len(log.start), dtype=bool)
    return log.frame[CLAIM].is_in(statuses).fill_null(False).to_numpy()


def decided(log: Log, rows: Bools, is_granted: bool) -> Log:
    """The log with these rows excused as force majeure, or else counted. With no such rows it is the same log."""
    if not rows.any():
        return log
    return replace(log, cause=np.where(rows, FORCE_MAJEURE if is_granted else counted_causes(log), log.cause))


def counted_causes(log: Log) -> Ints:
    """The cause of each row if its event is not excused: that in the file, with a fault in place of force majeure."""
    logged = log.frame["cause"].to_physical().cast(pl.Int64).to_numpy()
    return np.where(logged == FORCE_MAJEURE, CAUSES.index("fault"), logged)


def log_under(log: Log, pending: PendingClaims) -> Log:
    """The log as a regulation reads it. It is the same object unless the regulation excuses some pending event."""
    return decided(log, has_claim(log, "pending"), is_granted=True) if pending.treated_as == "granted" else log
