"""The table of claims that an event was force majeure."""

from gridaudit.model.columns import Column, TableSpec
from gridaudit.model.messages import msg

CLAIM_STATUSES = {
    "granted": msg("Granted"),
    "refused": msg("Refused", context="claim of force majeure"),
    "pending": msg("Pending"),
}
CLAIMS = TableSpec(
    "claims",
    "Requests that an event be taken as force majeure.",
    (),
    (
        Column("event", "text", "The event, as the log names it.", required=True, title=msg("Event")),
        Column(
            "status",
            "code",
            "What the regulator has decided.",
            required=True,
            choices=tuple(CLAIM_STATUSES),
            title=msg("Status of the claim"),
        ),
    ),
    title=msg("Claims of force majeure"),
)
