"""The rows of a filing that lists the events which a regulation leaves out."""

import numpy as np
import polars as pl
from polars import col

from gridaudit.law.evaluation import EvaluatedLevel
from gridaudit.law.language.filings import Filing
from gridaudit.ledger.claims import claim_statuses
from gridaudit.model.messages import Message, msg
from gridaudit.model.table import Table

_IN_DOUBT = msg("the data that decides whether the event is left out")


def excluded_events(
    filing: Filing, evaluated: EvaluatedLevel, claims: Table | None
) -> tuple[pl.DataFrame, dict[str, Message]]:
    """A row for each event and reason in one period, and the message for each text of `needs`.

    An interruption has the first reason that holds for it in the regulation, which may be one that the filing does
    not list. An attribute is read from the log or, where that has none, from the event's claim.
    """
    context, days, ledger = evaluated.scope.context, evaluated.scope.days(), evaluated.scope.ledger
    interruptions, parts = context.during(days).rows, []
    attributes = [name for name in filing.block.columns if name not in filing.labels]
    has_reason = np.zeros(len(interruptions), dtype=bool)
    for name, entry in filing.regulation.left_out.items():
        excluded = context.during(days).excluded_by(name)
        is_ours = (excluded.holds | excluded.unsure) & ~has_reason & (name in filing.block.left_out)
        has_reason |= excluded.holds & ~excluded.unsure
        ours = interruptions[is_ours]
        rows, nothing = ledger.log_row[ours], pl.repeat(None, len(ours), dtype=pl.String, eager=True)
        cells = {
            "id": ledger.log.event_names(rows),
            "start": ledger.coverage.local(ledger.start[ours]),
            "end": ledger.coverage.local(ledger.end[ours]),
            "claim": claim_statuses(ledger.log, rows),
            "in_doubt": pl.Series(np.broadcast_to(excluded.unsure, len(interruptions))[is_ours]),
        }
        cells |= {key: ledger.log.frame[key].gather(rows) if key in ledger.log.frame else nothing for key in attributes}
        parts.append(pl.DataFrame(cells).with_columns(reason=pl.lit(name), ref=pl.lit(entry.block.ref)))
    events = (
        pl.concat(parts)
        .group_by("id", "reason", "ref")
        .agg(
            col("start").min(), col("end").max(), col("in_doubt").all(), col("claim", *attributes).drop_nulls().first()
        )
    )
    for name in attributes:
        if claims and name in claims.frame:
            given = claims.frame.select(id="event", _of_claim=name).drop_nulls().unique("id", keep="first")
            of_log = col(name) if name in ledger.log.frame else pl.lit(None)
            events = events.join(given, on="id", how="left").with_columns(pl.coalesce(of_log, "_of_claim").alias(name))
            events = events.drop("_of_claim")
    needs = pl.when("in_doubt").then(pl.lit(str(_IN_DOUBT)))
    table = events.with_columns(period=pl.lit(evaluated.label), needs=needs).sort("start", "id", "reason")
    return table, {_IN_DOUBT: _IN_DOUBT}
