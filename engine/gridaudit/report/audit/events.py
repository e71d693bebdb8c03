"""The claims and the events that matter most, for the result's tables, the page and the workbook."""

from dataclasses import dataclass

import polars as pl
from polars import col

from gridaudit.audit.event_search import LEADERS
from gridaudit.audit.results import Audit, RegulationResult
from gridaudit.model.claim_table import CLAIM_STATUSES
from gridaudit.model.messages import Language, joined, msg
from gridaudit.report.audit.titles import event_title
from gridaudit.report.sheets import titled

WORTH_COLUMNS = ("worth", "worth_provisional")
_MOST_CLAIMS = 30


@dataclass(frozen=True)
class EventLists:
    """What the page shows. `leaders` are by worth if `is_priced`, and else by customer-hours."""

    leaders: pl.DataFrame
    is_priced: bool
    claims: pl.DataFrame
    claims_not_shown: int


def event_tables(audit: Audit) -> dict[str, pl.DataFrame]:
    """A regulation that has a level called `events` keeps the name for that level's table."""
    laws = (law for law in audit.regulations if "events" not in law.regulation.levels)
    return {f"{law.id}/events": law.events().table for law in laws}


def event_lists(law: RegulationResult) -> EventLists:
    events = law.events().table.with_columns(total=pl.sum_horizontal(WORTH_COLUMNS).cast(pl.Float64))
    priced = events.filter(~col("excused") & (col("total") > 0))
    leaders = priced if priced.height else law.events().largest
    claims = events.drop_nulls("claim").sort(col("claim") != "pending", maintain_order=True)
    not_shown = max(claims.height - _MOST_CLAIMS, 0)
    return EventLists(leaders.head(LEADERS), bool(priced.height), claims.head(_MOST_CLAIMS), not_shown)


def events_sheet(law: RegulationResult, t: Language) -> pl.DataFrame:
    table = law.events().table.with_columns(col("start").str.to_datetime("%Y-%m-%d %H:%M:%S"))
    if not law.payments:
        table = table.drop(*WORTH_COLUMNS, "unsettled")
    headings = {
        "id": msg("Event"),
        "claim": msg("Claim of force majeure"),
        "worth": joined([msg("Worth"), f"({law.currency})"]),
        "worth_provisional": joined([msg("Provisional worth"), f"({law.currency})"]),
        "unsettled": msg("Also moves amounts that are not settled"),
        "excused": msg("Treated as force majeure"),
        "start": msg("Start"),
        "cause": msg("Cause in the log"),
        "customer_hours": msg("Customer-hours"),
    }
    return titled(
        table, t, headings, {"claim": CLAIM_STATUSES, "id": {name: event_title(name) for name in table["id"]}}
    )
