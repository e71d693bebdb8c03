"""The events and inputs that differ from those of a sealed record, and so explain a top-up or an overpayment."""

from collections.abc import Collection, Iterator, Mapping, Sequence

import polars as pl
from polars import col

from gridaudit.audit.credit_results import ChangesSinceRecord
from gridaudit.audit.results import Audit
from gridaudit.model.audit_tables import INTERRUPTIONS
from gridaudit.model.columns import Column
from gridaudit.model.messages import Message, joined, msg
from gridaudit.model.periods import midnight
from gridaudit.model.table import ROW
from gridaudit.model.timezones import local_times
from gridaudit.model.version import VERSION
from gridaudit.read.record.sealed import SealedRecord
from gridaudit.read.scenario import Scenario

CHANGES = dict.fromkeys(("kind", "id", "change", "column", "before", "after"), pl.String)
_MOST_VALUES = 5


def changes_since(
    record: SealedRecord, scenario: Scenario, audit: Audit, attributes: Sequence[Column], paid_files: Collection[str]
) -> ChangesSinceRecord:
    """`attributes` are the further columns of the log that the regulations read. Records are no changed input."""
    sealed = record.scenario()
    columns = {column.name: column for column in (*attributes, *INTERRUPTIONS.columns) if column.name != "event"}
    log_then, log_now = (_log(each, attributes, list(columns), audit) for each in (sealed, scenario))
    settings_then, settings_now, titles = _settings(record, audit)
    files_now = {name: digest for name, digest in audit.hashes.items() if name not in paid_files}
    named = [
        *_differences("claim", _claims(sealed), _claims(scenario)),
        *_differences("setting", settings_then, settings_now),
        *_differences("file", record.summary["inputs"], files_now),
    ]
    table = pl.concat([_events(log_then, log_now, list(columns)), pl.DataFrame(named, CHANGES, orient="row")])
    titles |= {name: column.title for name, column in columns.items()}
    return ChangesSinceRecord(record.file, record.fingerprint, record.date.date(), table, titles)


def _differences(kind: str, before: Mapping[str, str], after: Mapping[str, str]) -> Iterator[tuple[str | None, ...]]:
    for name in sorted({*before, *after}):
        if before.get(name) != after.get(name):
            change = "added" if name not in before else "removed" if name not in after else "changed"
            yield kind, name, change, None, before.get(name), after.get(name)


def _claims(scenario: Scenario) -> dict[str, str]:
    claims = scenario.table("claims")
    return dict(claims.without_bad_rows().frame.select("event", "status").iter_rows()) if claims else {}


def _settings(record: SealedRecord, audit: Audit) -> tuple[dict[str, str], dict[str, str], dict[str, Message]]:
    """The inputs and switches then and now, and their titles. So that they can explain a change, two more are added."""
    history_to = audit.log_coverage.history_to
    before = {"version": record.summary["version"], "history_to": record.summary["coverage"]["history_to"]}
    after: dict[str, object] = {"version": VERSION, "history_to": history_to}
    titles = {"version": msg("Version of gridaudit"), "history_to": msg("Last day for which the log is complete")}
    for law in audit.regulations:
        if sealed := record.summary["regulations"].get(law.id):
            now = {each.name: each.value for each in (*law.basis.inputs, *law.basis.switches)}
            before |= {f"{law.id}.{name}": value for name, value in sealed["settings"].items()}
            after |= {f"{law.id}.{name}": value for name, value in now.items()}
            for name in (*sealed["settings"], *now):
                titles[f"{law.id}.{name}"] = joined([law.id, law.regulation.titles.dotted(name)], ": ")
    then, now_as_text = (
        {name: str(value) for name, value in each.items() if value is not None} for each in (before, after)
    )
    return then, now_as_text, titles


def _log(scenario: Scenario, attributes: Sequence[Column], columns: Sequence[str], audit: Audit) -> pl.DataFrame:
    """The rows that start before the period ends, as text. Equal rows of an event differ in their `copy`."""
    table = scenario.table("interruptions", attributes)
    assert table
    after = midnight(audit.period.after, audit.timezone)
    frame = table.frame.filter((col("start").dt.epoch("us") < after).fill_null(True))
    cells = []
    for name in ("event", *columns):
        cell = frame.get_column(name, default=pl.repeat(None, frame.height, dtype=pl.String, eager=True))
        if cell.dtype == pl.Datetime:
            cell = local_times(cell, audit.timezone).dt.to_string("%Y-%m-%d %H:%M:%S")
        text = cell.cast(pl.String)
        cells.append((text.str.strip_suffix(".0") if cell.dtype.is_float() else text).alias(name))
    rows = pl.DataFrame([*cells, table.origin.row_labels(frame[ROW]).alias(ROW)])
    return rows.with_columns(
        _copy=pl.int_range(pl.len()).over("event", *columns), _id=pl.coalesce("event", pl.format("row {}", ROW))
    )


def _events(before: pl.DataFrame, after: pl.DataFrame, columns: list[str]) -> pl.DataFrame:
    """Rows are matched by what they say, not by where they stand. One without an event can only be added or removed."""
    key = ["event", *columns, "_copy"]
    gone, new = (
        one.join(other, on=key, how="anti", nulls_equal=True) for one, other in ((before, after), (after, before))
    )
    in_both = before["event"].filter(before["event"].is_in(after["event"].implode())).implode()
    is_changed = col("event").is_in(in_both).fill_null(False)
    first_start = col("start").min()
    parts = [
        new.filter(~is_changed).group_by(id="_id").agg(after=first_start).with_columns(change=pl.lit("added")),
        gone.filter(~is_changed).group_by(id="_id").agg(before=first_start).with_columns(change=pl.lit("removed")),
    ]
    parts = [part.with_columns(column=pl.lit("start")) for part in parts]
    gone, new = gone.filter(is_changed), new.filter(is_changed)
    changed = _changed_cells(gone, new, columns)
    # Rows of one event may have exchanged their cells, so that no column differs by itself.
    others = pl.concat([gone, new]).select(id="event").unique().join(changed, on="id", how="anti")
    parts += [part.with_columns(change=pl.lit("changed")) for part in (changed, others)]
    events = pl.concat([pl.DataFrame(schema=CHANGES), *parts], how="diagonal")
    return events.with_columns(kind=pl.lit("event")).sort("id", "change", "column")


def _changed_cells(gone: pl.DataFrame, new: pl.DataFrame, columns: list[str]) -> pl.DataFrame:
    """For each event and column in which the rows that went differ from those that came, a few values of each."""
    sides = [
        rows.unpivot(columns, index="event", variable_name="column")
        .drop_nulls("value")
        .group_by("column", id="event")
        .agg(col("value").sort().alias(side))
        for side, rows in (("before", gone), ("after", new))
    ]
    both = sides[0].join(sides[1], on=["id", "column"], how="full", coalesce=True)
    values = col("before", "after").list.unique(maintain_order=True).list.head(_MOST_VALUES).list.join("; ")
    return both.filter(col("before").ne_missing(col("after"))).with_columns(values)
