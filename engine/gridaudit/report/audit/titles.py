"""What a reader calls the codes and the ids in an audit's tables."""

from collections.abc import Mapping

import polars as pl

from gridaudit.audit.results import Audit, LevelResult, RegulationResult
from gridaudit.model.messages import Language, Message, joined, msg

DISPOSITIONS = {
    "used": msg("Used", context="rows of the log"),
    "merged": msg("Merged into another interruption"),
    "outside_period": msg("Outside the period"),
    "excluded": msg("Excluded", context="rows of the log"),
    "skipped": msg("Skipped as bad"),
}
AFFECTS = {"verdict": msg("Verdict"), "payment": msg("Payment", context="what is affected"), "index": msg("Index only")}
FULL_LIST = msg("The full list is in {file}, or in the workbook if you ask for one.")
RESTS_ON_PARTIAL = msg(
    "What earlier months already paid is known only from the day on which the log begins. "
    "A longer log may change the amounts."
)
SKIPPED_WARNING = msg(
    "{n} bad row was skipped, so these results are incomplete.",
    "{n} bad rows were skipped, so these results are incomplete.",
)
_UNNAMED_EVENT = "row "  # how the log names an event that has no id, followed by the label of its row


def owed_text(law: RegulationResult, t: Language) -> str:
    if law.owed is None:
        return t("Not settled") if law.may_owe_more else t("No money set")
    amount = t.money(law.owed, law.currency)
    return t("At least {amount}", amount=amount) if law.is_minimum else amount


def audit_title(audit: Audit) -> Message:
    if audit.log_coverage.is_provisional:
        return msg("Provisional continuity of supply audit")
    return msg("Continuity of supply audit")


def event_title(name: str) -> Message:
    number = name.removeprefix(_UNNAMED_EVENT)
    is_unnamed = number != name and number.partition(" (")[0].isdigit()
    return msg("row {number}", number=number) if is_unnamed else joined([name])


def id_titles(level: LevelResult) -> Mapping[str, Message]:
    """The titles of the ids that are not simply the user's own."""
    if level.kind != "event":
        return level.id_titles
    unnamed = level.table["id"].filter(level.table["id"].str.starts_with(_UNNAMED_EVENT))
    return {name: event_title(name) for name in unnamed.unique()}


def choice_titles(law: RegulationResult, level: LevelResult) -> dict[str, Mapping[str, Message]]:
    """By column, the titles of the choices that a quantity of text can take."""
    titles: dict[str, Mapping[str, Message]] = {}
    for quantity in level.quantities:
        choices = level.definition.quantities[quantity.name].formula.root.type.choices
        if level.rows.schema[quantity.name] == pl.String:
            titles[quantity.name] = {choice: law.regulation.titles.one_of(choice, choices) for choice in choices}
    return titles
