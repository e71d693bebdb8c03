"""From the table of interruptions to the log: each row is checked, and placed in the inventory."""

from dataclasses import dataclass, replace
from datetime import timedelta
from functools import partial

import numpy as np
import polars as pl
from polars import col

from gridaudit.ledger.arrays import NONE, Bools, Groups, Ints, mask_of, positions
from gridaudit.ledger.customer_minutes import with_mean_durations
from gridaudit.ledger.dated_places import places_on_their_days
from gridaudit.ledger.inventory import SKIP, Inventory, ids_of
from gridaudit.ledger.log import COUNTS, PLACES, DownstreamPoints, Log, says_how_many, served
from gridaudit.ledger.row_dates import local_days
from gridaudit.model.messages import Message, joined, msg
from gridaudit.model.table import ROW, Table
from gridaudit.model.timezones import local_times
from gridaudit.read.request import ITS_HEADER

_LONGEST = timedelta(days=366)
_UNKNOWN_PLACE = {
    "customer": msg("{n} row with an unknown customer", "{n} rows with an unknown customer"),
    "point": msg("{n} row with an unknown point", "{n} rows with an unknown point"),
    "device": msg("{n} row with an unknown device", "{n} rows with an unknown device"),
    "feeder": msg("{n} row with an unknown feeder", "{n} rows with an unknown feeder"),
}
_ADD_PLACE = {
    "customer": msg("Correct it, or add it to the customers; ids are text, so 007 is not 7."),
    "point": msg("Correct it, or add it to the points; ids are text, so 007 is not 7."),
    "device": msg("Correct it, or add it to the devices; ids are text, so 007 is not 7."),
    "feeder": msg("Correct it, or add it to the feeder column of the points; ids are text, so 007 is not 7."),
}


@dataclass(frozen=True)
class CheckedLog:
    """`log` has the sound rows. `table` names the bad ones, and `has_skipped_rows` marks their points."""

    log: Log
    table: Table
    has_skipped_rows: Bools


def check_log(table: Table, inventory: Inventory, timezone: str, downstream: DownstreamPoints | None) -> CheckedLog:
    """Find every row that cannot be used, and turn the others into arrays."""

    def customers_served(rows: Table) -> pl.DataFrame:
        log = _checked(rows, inventory, timezone, downstream).log
        return log.frame.select(ROW, served=served(inventory, log, np.arange(log.frame.height), "customers", timezone))

    table = with_mean_durations(replace(table, frame=_completed(table.frame)), customers_served)
    return _checked(table, inventory, timezone, downstream)


def _checked(table: Table, inventory: Inventory, timezone: str, downstream: DownstreamPoints | None) -> CheckedLog:
    table = _check_times(_with_one_place(table, inventory), timezone)
    table, place, customer, places = _locate(table, inventory, downstream)
    sound = table.without_bad_rows().frame
    has_skipped_rows = np.zeros(inventory.points.height, dtype=bool)
    if table.errors:
        kept = table.frame.select(~table.is_bad()).to_series().to_numpy()
        has_skipped_rows = mask_of(places.expand(place[~kept & (place != NONE)])[1], len(has_skipped_rows))
        place, customer = place[kept], customer[kept]
    start, end, cause = (_whole_numbers(sound[name]) for name in ("start", "end", "cause"))
    scheduled_end = None
    if sound["scheduled_end"].null_count() < sound.height:
        scheduled_end = np.clip(_whole_numbers(sound["scheduled_end"].fill_null(sound["end"])), start, end)
    counted = sound.select(says_how_many(sound)).to_series().to_numpy() & (customer == NONE)
    if dates := inventory.dates:
        place, customer, places = places_on_their_days(dates, place, customer, places, local_days(start, timezone))
        has_skipped_rows = np.isin(dates.points.owner, dates.points.owner[has_skipped_rows])
    log = Log(sound, start, end, scheduled_end, cause, place, customer, counted, places, table.origin)
    if len(rows := np.flatnonzero(counted)):  # a count of everyone there makes an ordinary row
        counted[rows] = sound["customers"].gather(rows).to_numpy() != served(
            inventory, log, rows, "customers", timezone
        )
    return CheckedLog(log, table, has_skipped_rows)


def _whole_numbers(column: pl.Series) -> Ints:
    return column.to_physical().cast(pl.Int64).to_numpy()


def _completed(frame: pl.DataFrame) -> pl.DataFrame:
    """With every column of a log, and with an end worked out from the duration where there is none."""
    instant = pl.Datetime("us", "UTC")
    types = dict.fromkeys(("event", *PLACES), pl.String()) | dict.fromkeys(("duration_min", *COUNTS), pl.Float64())
    columns = {**types, "end": instant, "scheduled_end": instant}
    frame = frame.with_columns(pl.lit(None, kind).alias(name) for name, kind in columns.items() if name not in frame)
    if not frame["end"].null_count():
        return frame
    # A duration is rounded to the millisecond: 3.3333333 minutes means 200 seconds.
    lasted = (col("duration_min").clip(0, 2 * _LONGEST / timedelta(minutes=1)) * 60_000).round().cast(pl.Int64)
    return frame.with_columns(col("end").fill_null(col("start") + pl.duration(milliseconds=lasted)))


def _with_one_place(table: Table, inventory: Inventory) -> Table:
    """Where one column of the file stands for both point and feeder, a row names whichever has that id."""
    if not any(part.headers.get("point", "") == part.headers.get("feeder") for part in table.origin.parts):
        return table
    feeders = inventory.points.get_column("feeder", default=pl.Series(dtype=pl.String))
    is_feeder = col("feeder").is_in(feeders.implode()) & ~col("point").is_in(inventory.points["id"].implode())
    point, feeder = pl.when(~is_feeder).then("point"), pl.when(is_feeder).then("feeder")
    return replace(table, frame=table.frame.with_columns(point, feeder))


def _check_times(table: Table, timezone: str) -> Table:
    local = partial(local_times, zone=timezone)
    shown = [
        col(name).map_batches(local, pl.Datetime("us")).dt.strftime("%Y-%m-%d %H:%M:%S") for name in ("start", "end")
    ]
    table = table.flag(
        col("end").is_null() & ~table.is_bad(),
        "no_end",
        msg("{n} row with no end and no duration", "{n} rows with no end and no duration"),
        shown[:1],
        _or_skip(msg("An interruption that has not ended cannot be judged: fill in `end` or `duration_min`.")),
    )
    table = table.flag(  # a mistyped year would otherwise be merged with every interruption that it spans
        col("end") - col("start") > _LONGEST,
        "longer_than_a_year",
        msg("{n} row lasting more than a year", "{n} rows lasting more than a year"),
        shown,
        _or_skip(msg("Check the years.")),
    )
    return table.flag(
        col("end") < col("start"),
        "end_before_start",
        msg("{n} row with an end before the start", "{n} rows with an end before the start"),
        shown,
        _or_skip(msg("If 00:00 means the following midnight, write the next day's date or 24:00.")),
    )


def _or_skip(remedy: Message) -> Message:
    return joined([remedy, SKIP])


def _locate(
    table: Table, inventory: Inventory, downstream: DownstreamPoints | None
) -> tuple[Table, Ints, Ints, Groups]:
    """Each row's place and customer, from the narrowest column that it fills."""
    frame, points = table.frame, inventory.points.height
    place, customer = np.full(frame.height, NONE), np.broadcast_to(np.int64(NONE), frame.height)
    owners, members, size = [np.arange(points)], [np.arange(points)], points
    may_repeat = inventory.dates is not None or any(source.errors for source in inventory.tables)
    point_ids, unplaced = ids_of(inventory.points, may_repeat), np.ones(frame.height, dtype=bool)
    for kind in PLACES:
        if frame[kind].null_count() == frame.height:
            continue
        rows = np.flatnonzero(unplaced & frame[kind].is_not_null().to_numpy())
        names = frame[kind] if len(rows) == frame.height else frame[kind].gather(rows)
        unplaced[rows] = False
        if kind == "customer":
            found = positions(
                names, names.clear() if inventory.points_as_customers else ids_of(inventory.customers, may_repeat)
            )
            customer = customer.copy()
            customer[rows], place[rows] = found, np.append(inventory.point_of, NONE)[found]
        elif kind == "point":
            place[rows] = found = positions(names, point_ids)
        else:
            pairs = _points_of(kind, names.unique(), inventory, downstream)
            known = pairs[kind].unique().sort()
            found, pairs = positions(names, known), pairs.drop_nulls()
            place[rows] = np.where(found == NONE, NONE, size + found)
            owners.append(size + positions(pairs[kind], known))
            members.append(pairs["point"].cast(pl.Int64).to_numpy())
            size += len(known)
        unknown = pl.Series(mask_of(rows[found == NONE], frame.height))
        remedy = _unknown_place_remedy(kind, inventory, downstream)
        table = table.flag(unknown, f"unknown_{kind}", _UNKNOWN_PLACE[kind], [kind], remedy)
    example = joined(["columns: {point: ", ITS_HEADER, "}"], "")
    table = table.flag(
        pl.Series(unplaced),
        "no_place",
        msg("{n} row with no place", "{n} rows with no place"),
        ["event"],
        _or_skip(msg("Fill in one of {columns}, or name its column: `{setting}`.", columns=PLACES, setting=example)),
    )
    table = table.flag(
        col("customer").is_not_null() & (col("customers") != 1),
        "customer_with_other_count",
        msg(
            "{n} row naming one customer but counting another number",
            "{n} rows naming one customer but counting another number",
        ),
        ["customer", "customers"],
        _or_skip(msg("Empty one of the two cells.")),
    )
    return table, place, customer, Groups.of(np.concatenate(owners), size, np.concatenate(members))


def _points_of(kind: str, names: pl.Series, inventory: Inventory, downstream: DownstreamPoints | None) -> pl.DataFrame:
    """Each of these devices or feeders with the position of each `point` that it holds."""
    points = inventory.points.with_row_index("_at")
    if kind == "device" and downstream:
        pairs = downstream(names).unique(maintain_order=True)
        pairs = pairs.join(points.select("_at", point="id"), on="point", how="left", maintain_order="left_right")
        return pairs.select("device", point="_at")
    if kind == "feeder" and "feeder" in points:
        return points.select("feeder", point="_at").filter(col("feeder").is_in(names.implode()))
    return pl.DataFrame(schema={kind: pl.String, "point": pl.Int64})


def _unknown_place_remedy(kind: str, inventory: Inventory, downstream: DownstreamPoints | None) -> Message:
    setting = f"columns: {{{kind}: []}}"
    otherwise = msg("To place them by another column, write `{setting}`.", setting=setting)
    if kind == "customer" and inventory.points_as_customers:
        return joined([msg("Rows by customer need a customers table."), otherwise])
    if kind == "device" and not downstream:
        return joined([msg("Rows by device need a network."), otherwise])
    return _or_skip(_ADD_PLACE[kind])
