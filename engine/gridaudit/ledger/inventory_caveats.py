"""What in the inventory could make a verdict wrong, without making the tables unusable."""

from collections.abc import Iterator

import polars as pl
from polars import col

from gridaudit.ledger.arrays import mask_of
from gridaudit.ledger.inventory import Inventory
from gridaudit.ledger.reading_caveats import places_of
from gridaudit.ledger.row_dates import day_number
from gridaudit.model.caveats import Caveat
from gridaudit.model.messages import msg
from gridaudit.model.periods import Period, add_months
from gridaudit.model.table import ROW, Note, Table
from gridaudit.read.inventory_dates import holds_dates, likely_meaning
from gridaudit.read.request import quoted
from gridaudit.read.scenario import Scenario

_UNUSED = {
    "since": msg(
        "The column “{header}” of {file} looks like a date of joining, and was not used: every row is taken as "
        "connected from the start."
    ),
    "until": msg(
        "The column “{header}” of {file} looks like a date of leaving, and was not used: every row is taken as "
        "connected to the end."
    ),
    "moved_on": msg(
        "The column “{header}” of {file} looks like the date of a move, and was not used: nobody is taken to have "
        "moved."
    ),
}


def inventory_caveats(scenario: Scenario, inventory: Inventory, days: Period) -> tuple[Caveat, ...]:
    """`days` are those that the results rest on."""
    tables = [table for table in inventory.tables if table.name in ("points", "customers")]
    caveats = [caveat for table in tables for caveat in _unused_dates(scenario, table)]
    if off_supply := sum(note.count for note in off_supply_notes(inventory, days)):
        text = msg(
            "{n} row of {file} has days on which its point is not in service. No interruption counts for it on "
            "those days.",
            "{n} rows of {file} have days on which their point is not in service. No interruption counts for them on "
            "those days.",
            n=off_supply,
            file=tables[-1].file,
        )
        remedy = msg(
            "If another point supplied them then, give `previous_point` and `moved_on`; if none did, their dates."
        )
        caveats.append(Caveat("point_not_in_service", text, remedy))
    if unused := unused_reading_notes(inventory, days):
        text = msg("Energy was read in months in which its customer was not connected, and was not used: {places}.")
        remedy = msg("If it is a last bill, add it to the last month connected. Otherwise check the customer's dates.")
        caveats.append(Caveat("reading_not_connected", text.given(places=places_of(unused)), remedy))
    return tuple(caveats)


def unused_reading_notes(inventory: Inventory, days: Period) -> list[Note]:
    """The readings of some energy, in a month of these days, in which their customer was connected on no day."""
    if inventory.dates is None or inventory.readings is None:
        return []
    table = inventory.tables[2]
    is_used = mask_of(inventory.readings["reading"].to_numpy(), table.frame.height)
    is_within = col("month").is_between(add_months(days.first, 0), days.last)
    rows = table.frame.filter(~is_used).filter(is_within, col("energy_kwh") > 0)[ROW]
    return table.origin.notes("reading_not_connected", rows.unique().sort())


def off_supply_notes(inventory: Inventory, days: Period) -> list[Note]:
    """The rows of customers that, on some of these days, are said to be at a point that is not in service."""
    if inventory.dates is None or inventory.points_as_customers:
        return []
    is_within = (col("first") < day_number(days.after)) & (col("after") > day_number(days.first))
    rows = inventory.dates.off_supply.filter(is_within)[ROW].unique().sort()
    return inventory.tables[1].origin.notes("point_not_in_service", rows)


def _unused_dates(scenario: Scenario, table: Table) -> Iterator[Caveat]:
    """A date that the scenario names a column for, or says that there is none for, is not looked for."""
    frame, headers, source = table.frame, table.origin.parts[0].headers, getattr(scenario.settings, table.name)
    settled = {*headers, *(source.columns if source else ())}
    if ("moved_on" in frame) != ("previous_point" in frame):
        given = "moved_on" if "moved_on" in frame else "previous_point"
        if frame[given].count() and given in headers:
            text = msg(
                "{file} has “{header}”, but a move needs both `previous_point` and `moved_on`: nobody is "
                "taken to have moved."
            )
            yield Caveat("unused_date_column", text.given(header=headers[given], file=table.file))
    for header in frame.select(col(pl.String)).columns:
        meaning = likely_meaning(header)
        if meaning is None or header in headers or meaning in settled or not holds_dates(frame[header]):
            continue
        text = _UNUSED[meaning].given(header=header, file=table.file)
        if meaning == "moved_on" and table.name == "points":
            remedy = msg("Give a point that changed one row for each state, with `since` and `until`.")
            yield Caveat("unused_date_column", text, remedy)
            continue
        remedy = msg(
            "If it is something else, write `{name}: []` in place of its name. To use it, add under `{table}`:",
            name=meaning,
            table=table.name,
        )
        previous = ", previous_point: ..." if meaning == "moved_on" and "previous_point" not in frame else ""
        yield Caveat("unused_date_column", text, remedy, f"columns: {{{meaning}: {quoted(header)}{previous}}}")
