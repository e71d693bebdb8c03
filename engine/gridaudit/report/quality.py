"""What was worth noting in the inputs: the table `data-quality`, and the same in a reader's words."""

from collections.abc import Iterable

import polars as pl

from gridaudit.model.errors import file_and_sheet
from gridaudit.model.messages import Language, msg
from gridaudit.model.table import Note

QUALITY_SHEET = msg("Data quality")
NOTE_TITLES = {
    "skipped": msg("Bad rows that were skipped"),
    "repeated": msg("Repeated rows, counted once"),
    "repeated_counted": msg("Repeated counted rows, all kept, since steps of a restoration can look alike"),
    "merged": msg("Rows that overlap or touch another and were merged"),
    "outside_period": msg("Rows outside the period"),
    "duration_mismatch": msg("Durations that disagree with their start and end"),
    "over_72_hours": msg("Interruptions of over 72 hours"),
    "more_than_served": msg("Rows that hit more than is served there"),
    "empty_months": msg("Months with no rows at all"),
    "zero_length": msg("Operations of no duration"),
    "counted": msg("Counted rows, which say how many were hit but not who"),
    "hit_nobody": msg("Rows that hit nobody"),
    "customer_count_mismatch": msg("Points whose stated customers differ from the customers table"),
    "point_not_in_service": msg("Customers with days on which their point is not in service"),
    "reading_not_connected": msg("Readings of months in which the customer was not connected, not used"),
    "inventory_of_one_day": msg("The inventory has dates, and was taken as it stands on one day"),
    "point_not_in_network": msg("Faults of points that are no longer in service, not calibrated on"),
    "assumed_voltage": msg("Customers whose voltage was assumed"),
    "island": msg("Equipment that no source feeds, left out"),
    "parallel": msg("Sections in parallel, assumed to be redundant"),
    "unlimited_ties": msg("Ties assumed to be unlimited, with no limit of load"),
    "implausible": msg("Values that look like a slip of units"),
    "unprotected": msg("Feeders with no protection at their head, whose faults interrupt the whole busbar"),
    "no_catalogue": msg("Rows that name a type although there is no catalogue"),
    "other_cause": msg("Rows that are no fault of the own network, not calibrated on"),
    "momentary": msg("Momentary interruptions, not calibrated on"),
    "part_of_point": msg("Faults of only some of a point's customers, not calibrated on"),
    "same_fault": msg("Further rows of a fault, which is counted once"),
    "no_sections": msg("Faults of a device that protects no section, left out"),
    "title_rows": msg("Titles above the header, not read as data"),
    "totals_rows": msg("Rows of totals, not read as data"),
    "repeated_headers": msg("Repeated headers or rows of units, not read as data"),
    "footnotes": msg("Notes below the table, not read as data"),
    "group_headings": msg("Headings of groups, not read as data"),
    "filled_down_rows": msg("Rows with nothing but the results of formulas filled down, not read as data"),
    "bad_outside_period": msg("Bad rows too far outside the period to change any result, left out"),
    "short_rows": msg("Rows that lack their last cells, read as empty"),
    "no_final_line_end": msg("The last line has no line end, so the file may be cut short"),
    "guessed_columns": msg("Columns recognised by their headers"),
    "guessed_sheet": msg("The sheet that was chosen from the workbook"),
    "unread_sheets": msg("Other sheets with the same columns, which were not read"),
    "filtered": msg("Rows that a filter left out"),
    "filtered_empty": msg("Of the rows that a filter left out, those whose cell is empty"),
    "unreferenced_rows": msg("Rows of a joined table that no row refers to"),
    "absent_columns": msg("Columns that other parts of the table have and this one lacks"),
    "default_values": msg("Values that the scenario does not list, and that took the meaning given to *"),
    "unknown_counts": msg("Rows that do not know how many they hit, which are not taken to hit everyone"),
    "converted_units": msg("Columns converted from the unit that their header states"),
    "customer_minutes_mismatch": msg("Customer-minutes that disagree with the count and the times, which were used"),
    "unused_columns": msg("Columns that were not used"),
    "blank_words": msg("Words for a blank that were read as empty"),
    "look_alike_names": msg("Names that differ only in letter case, accents or spaces, and are kept apart"),
    "whole_number_ids": msg("Ids stored as numbers, such as 12.0, read without the decimal"),
    "repeated_local_time": msg(
        "Times that a clock change repeats, taken as the first, or as the second for an end that "
        "would precede its start"
    ),
    "skipped_local_time": msg("Times that a clock change skips, read on the clock before the change"),
    "place_mismatch": msg(
        "Rows whose customer or point is not at the point or feeder that they also name; the narrowest holds"
    ),
    "scheduled_before_start": msg("Rows scheduled to end before they start, so that all their time is overrun"),
}
_MOST_RUNS = 1500  # keeps a cell within the 32,767 characters that Excel holds
_SCHEMA = {"kind": pl.String, "file": pl.String, "count": pl.Int64, "rows": pl.String, "detail": pl.String}


def quality_table(notes: Iterable[Note], most_runs: int = _MOST_RUNS) -> pl.DataFrame:
    """A line for each note, in English whatever the language of the run."""
    lines = [
        (
            note.kind,
            str(note.file),
            note.count,
            _runs(note.rows, most_runs),
            str(note.detail) or None,
            note.sheet or None,
        )
        for note in _skipped_first(notes)
    ]
    return pl.DataFrame(lines, schema={**_SCHEMA, "sheet": pl.String}, orient="row")


def quality_lines(notes: Iterable[Note], t: Language, most_runs: int = _MOST_RUNS) -> pl.DataFrame:
    """The notes for a page or the terminal. `finding` is the title of `kind`, and `file` names the sheet too."""
    lines = [
        (
            note.kind,
            t(file_and_sheet(note.file, note.sheet)),
            note.count,
            _runs(note.rows, most_runs),
            t.cell(note.detail) or None,
            t.label(NOTE_TITLES, note.kind),
        )
        for note in _skipped_first(notes)
    ]
    return pl.DataFrame(lines, schema={**_SCHEMA, "finding": pl.String}, orient="row")


def quality_sheet(notes: Iterable[Note], t: Language) -> pl.DataFrame:
    """The notes as a sheet of a workbook, whose name is QUALITY_SHEET."""
    headings = {
        "finding": t("Finding"),
        "file": t("File"),
        "count": t("Count"),
        "rows": t("Rows"),
        "detail": t("Detail"),
    }
    return quality_lines(notes, t).select(list(headings)).rename(headings)


def _skipped_first(notes: Iterable[Note]) -> list[Note]:
    """Skipped rows come first, since they alone make a result incomplete."""
    return sorted(notes, key=lambda note: note.kind != "skipped")


def _runs(rows: pl.Series | None, most: int) -> str | None:
    """Row numbers as `3, 7-9`, then how many did not fit. A note may name millions, so this is done in columns."""
    if rows is None or rows.is_empty():
        return None
    rows = rows.cast(pl.Int64).sort().unique(maintain_order=True)
    starts = (rows.diff() != 1).fill_null(True)
    firsts, lasts = rows.filter(starts).head(most), rows.filter(starts.shift(-1, fill_value=True)).head(most)
    text = ", ".join(str(a) if a == b else f"{a}-{b}" for a, b in zip(firsts, lasts, strict=True))
    rest = (rows > lasts[-1]).sum()
    return f"{text} (+{rest})" if rest else text
