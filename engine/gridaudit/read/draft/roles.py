"""Which export is which table of a scenario, and what joins to what."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

import polars as pl

from gridaudit.model.audit_tables import CUSTOMERS, INTERRUPTIONS, POINTS, READINGS
from gridaudit.model.claim_table import CLAIM_STATUSES, CLAIMS
from gridaudit.model.columns import Column
from gridaudit.read.customer_points import POINT_COLUMNS
from gridaudit.read.draft.columns import (
    ColumnGuess,
    Guesses,
    guess_columns,
    unused,
    with_known_ids,
    with_times_in_order,
)
from gridaudit.read.draft.contents import ExportColumn, draft_words, likely_code
from gridaudit.read.draft.exports import Export
from gridaudit.read.inventory_dates import likely_meaning
from gridaudit.read.vocabulary import squeeze
from gridaudit.read.wide_months import ANY_YEAR, months_in

_PLACES = ("customer", "point", "device", "feeder")
_LENGTHS = ("end", "duration_min", "customer_minutes")
_MOST_STATUSES = 12


@dataclass
class TableGuess:
    """An export taken for a table. It may have a `joined` one, by a `key` in each, and `months` as columns."""

    export: Export
    columns: Guesses
    joined: Export | None = None
    key: tuple[ExportColumn, ExportColumn] | None = None
    months: list[str] = field(default_factory=list)

    @property
    def exports(self) -> list[Export]:
        return [self.export, self.joined] if self.joined else [self.export]

    def ids(self, name: str) -> dict[str, pl.Series]:
        return {name: self.columns[name].column.values} if name in self.columns else {}


def assign_tables(exports: Sequence[Export], attributes: Mapping[str, Sequence[Column]]) -> dict[str, TableGuess]:
    """The export for each table that one seems to hold. Where none looks like a log, the first left over is taken."""
    of_log, of_inventory = attributes.get("interruptions", ()), attributes.get("customers", ())
    tables = {}
    if log := _log(exports, of_log):
        tables["interruptions"] = log
    rest = [export for export in exports if not (log and export in log.exports) and not looks_like_log(export)]
    if customers := _customers(rest, of_inventory, log):
        tables["customers"] = customers
    if customers and (readings := _readings(rest, customers)):
        tables["readings"] = readings
    rest = [export for export in rest if not any(export in table.exports for table in tables.values())]
    if log and (claims := _claims(rest, log)):
        tables["claims"] = claims
        rest.remove(claims.export)
    if points := _points(rest, [column for column in of_inventory if column.of_point or not customers], customers):
        tables["points"] = points
        rest.remove(points.export)
    if points and customers:  # the points table then says what belongs to a point
        own = {column.name for column in POINT_COLUMNS} - ({"feeder"} - points.columns.keys())
        customers.columns = {name: guess for name, guess in customers.columns.items() if name not in own}
    if not log and rest:
        tables["interruptions"] = log = TableGuess(rest[0], _log_columns(rest[0], of_log))
    if log:
        log.columns = _with_places(log, points, customers)
    return tables


def looks_like_log(export: Export) -> bool:
    """A master whose dates of joining and leaving have clocks has no cause, and nothing named like a start."""
    guesses = guess_columns(export, INTERRUPTIONS)
    if "cause" not in guesses and any(name in export.recognised(CUSTOMERS) for name in ("voltage", "energy_kwh")):
        return False
    if not guesses.keys() & {"customer", "point"} or guesses.keys() & {"cause", "start"}:
        guesses = with_times_in_order(export, guesses)
    has_clocks = "start" in guesses and guesses["start"].column.content in ("timestamp", "clock")
    is_plain = all(name in guesses and guesses[name].is_sure for name in ("start", "cause"))
    return is_plain or (has_clocks and bool(guesses.keys() & {*_LENGTHS, "cause"}))


def _log_columns(export: Export, attributes: Sequence[Column]) -> Guesses:
    return with_times_in_order(export, guess_columns(export, INTERRUPTIONS, attributes))


def _log(exports: Sequence[Export], attributes: Sequence[Column]) -> TableGuess | None:
    """A table of events with another of the places that each hit, or else the longest log."""
    logs = sorted(filter(looks_like_log, exports), key=lambda export: -export.rows)
    for events in logs:
        for hits in sorted((export for export in exports if export is not events), key=lambda export: -export.rows):
            own = guess_columns(hits, INTERRUPTIONS, attributes)
            is_detail = own.keys() & set(_PLACES) or hits.rows > events.rows
            if is_detail and (key := _event_key(hits, events)) and not _status_column(hits, sure=True):
                own["event"] = ColumnGuess(key[:1], True)
                taken = {*own, *(_LENGTHS if own.keys() & set(_LENGTHS) else ())}
                if own.keys() & {"customer", "point", "device"}:  # an event's count is not that of each place
                    taken |= {"customers", "kva", "transformers", "customer_minutes"}
                columns = own | guess_columns(events, INTERRUPTIONS, attributes, taken)
                return TableGuess(hits, with_times_in_order(events, columns), events, key)
    return TableGuess(logs[0], _log_columns(logs[0], attributes)) if logs else None


def _event_key(rows: Export, events: Export) -> tuple[ExportColumn, ExportColumn] | None:
    """A column of `rows` whose values are those of the column that tells the events apart."""
    guesses = guess_columns(events, INTERRUPTIONS)
    others = [guess.column for name, guess in guesses.items() if name != "event"]
    hints = draft_words()["hints"]["interruptions"]["event"]
    pairs = [
        (ours, theirs)
        for theirs in events.columns.values()
        if theirs.could_be_ids and theirs.is_unique and theirs not in others
        for ours in rows.columns.values()
        if squeeze(ours.header) == squeeze(theirs.header) or (ours.has_word(hints) and theirs.has_word(hints))
        if ours.is_among(theirs.values)
    ]
    return max(pairs, key=lambda pair: (pair[1].has_word(hints), not pair[0].is_unique), default=None)


def _customers(exports: Sequence[Export], attributes: Sequence[Column], log: TableGuess | None) -> TableGuess | None:
    found = []
    for export in exports:
        guesses = guess_columns(export, CUSTOMERS, (*POINT_COLUMNS, *attributes))
        if "id" in guesses and not guesses["id"].column.is_unique and len(export.parts) > 1:
            export = Export(export.parts[-1:])  # the same customers again each month: the latest list stands
            guesses = guess_columns(export, CUSTOMERS, (*POINT_COLUMNS, *attributes))
        if "point" not in guesses and log and "point" in log.columns:
            named = log.columns["point"].column
            holders = [column for column in unused(export, guesses) if named.is_among(column.values)]
            guesses |= {"point": ColumnGuess((holders[0],), False)} if holders else {}
        if {"id", "point"} <= guesses.keys() and _tells_rows_apart(guesses["id"], guesses["point"]):
            found.append(TableGuess(export, _with_dates(export, guesses)))
    return max(found, key=lambda table: len(table.columns), default=None)


def _tells_rows_apart(customer: ColumnGuess, point: ColumnGuess) -> bool:
    """A guessed id may be a count of customers in a table of points, where each point has one row."""
    return customer.is_sure or (customer.column.is_unique and not point.column.is_unique)


def _with_dates(export: Export, guesses: Guesses) -> Guesses:
    """With the days of joining, leaving and moving. A move needs both its day and the point that was left."""
    guesses = dict(guesses)
    for column in unused(export, guesses):
        if column.content in ("date", "timestamp") and (name := likely_meaning(column.header)):
            guesses.setdefault(name, ColumnGuess((column,), False))
    if not {"previous_point", "moved_on"} <= guesses.keys():
        guesses = {name: guess for name, guess in guesses.items() if name not in ("previous_point", "moved_on")}
    return guesses


def _readings(exports: Sequence[Export], customers: TableGuess) -> TableGuess | None:
    """A table with a column for each month, which may be the customers' own, or one with a row for each."""
    for export in dict.fromkeys([customers.export, *exports]):
        guesses = with_known_ids([export], guess_columns(export, READINGS), {"customer": customers.ids("id")["id"]})
        numbers = [column.header for column in export.columns.values() if column.content in ("number", "empty", "flag")]
        numbers = [
            header for header in numbers if not export.columns[header].has_word(draft_words()["other_quantities"])
        ]
        months = [header for header, _ in months_in(numbers, ("*",), ANY_YEAR)]
        if "customer" in guesses and len(months) > 1:
            if (energy := customers.columns.get("energy_kwh")) and energy.column.header in months:
                del customers.columns["energy_kwh"]
            return TableGuess(export, {"customer": guesses["customer"]}, months=months)
        if guesses.keys() >= {"customer", "month", "energy_kwh"} and export is not customers.export:
            return TableGuess(export, guesses)
    return None


def _claims(exports: Sequence[Export], log: TableGuess) -> TableGuess | None:
    for export in exports:
        if status := _status_column(export, sure=False):
            guesses = with_known_ids([export], guess_columns(export, CLAIMS) | {"status": status}, log.ids("event"))
            if "event" in guesses:
                return TableGuess(export, guesses)
    return None


def _status_column(export: Export, sure: bool) -> ColumnGuess | None:
    """A column that holds the words for a claim's status or, unless it must be `sure`, is headed like one."""
    code_of = partial(likely_code, choices=tuple(CLAIM_STATUSES))
    for column in export.columns.values():
        if 0 < len(column.values) <= _MOST_STATUSES and {"granted", "refused"} & set(map(code_of, column.values)):
            return ColumnGuess((column,), True)
    return None if sure else guess_columns(export, CLAIMS).get("status")


def _points(exports: Sequence[Export], attributes: Sequence[Column], customers: TableGuess | None) -> TableGuess | None:
    for export in exports:
        guesses = guess_columns(export, POINTS, attributes)
        if customers:
            named = customers.columns["point"].column
            holders = [column for column in export.columns.values() if named.is_among(column.values)]
            guesses |= {"id": ColumnGuess((holders[0],), True)} if holders else {}
        if "id" in guesses and guesses["id"].column.is_unique and "start" not in guess_columns(export, INTERRUPTIONS):
            return TableGuess(export, _with_dates(export, guesses))
    return None


def _with_places(log: TableGuess, points: TableGuess | None, customers: TableGuess | None) -> Guesses:
    """The log's columns, with its places told by the ids of the inventory. One column may name points and feeders."""
    ids: dict[str, pl.Series] = {}
    if customers:
        ids |= customers.ids("point") | customers.ids("feeder") | {"customer": customers.ids("id")["id"]}
    if points:
        ids |= {"point": points.ids("id")["id"]} | points.ids("feeder")
    guesses = with_known_ids(log.exports, log.columns, ids)
    if {"point", "feeder"} <= ids.keys() and "feeder" not in guesses:
        free = [guesses["point"].column] if "point" in guesses else unused(log.export, guesses)
        for column in (column for column in free if column.is_among(pl.concat([ids["point"], ids["feeder"]]))):
            if column.values.is_in(ids["feeder"].implode()).any() and column.content == "text":
                return guesses | dict.fromkeys(("point", "feeder"), ColumnGuess((column,), True))
    return guesses
