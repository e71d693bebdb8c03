"""A first scenario for a log that has none."""

import json
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from pathlib import Path

from gridaudit.model.audit_tables import CAUSES, INTERRUPTIONS
from gridaudit.model.errors import InputError
from gridaudit.model.periods import Period, add_months
from gridaudit.model.scenario import TableSource
from gridaudit.model.shipped import shipped
from gridaudit.model.version import FORMAT
from gridaudit.read.coded_values import as_text, code_reader
from gridaudit.read.column_guesses import guess_columns
from gridaudit.read.export import as_yaml
from gridaudit.read.files import read_bytes
from gridaudit.read.headers import ColumnPositions, match_columns
from gridaudit.read.layout import data_rows, trimmed
from gridaudit.read.request import CellGrid, TableRequest
from gridaudit.read.tables import grid_from_file, table_from_grid

_MOST_VALUES = 500


def draft_scenario(log: Path, written: str, sheet: str | None = None) -> str:
    """The YAML for the log, which it names as `written`. Each thing left to decide has a comment that says CHECK."""
    request = TableRequest(INTERRUPTIONS, (), TableSource(file=written, sheet=sheet), log.name, "UTC")
    grid = trimmed(grid_from_file(read_bytes(log, log.name), request))
    known, doubts = match_columns(grid.header, request)
    guessed = guess_columns(grid, known)
    found = known | guessed
    data = data_rows(grid, found, request) if found else grid
    period, open_settings = _trial(grid, found, request)
    sheet = sheet or next((note.detail for note in grid.notes if note.kind == "guessed_sheet"), None)
    regulations = ", ".join(sorted(path.stem for path in shipped("regulations").glob("*.yaml")))
    lines = [
        f"format: {FORMAT}",
        f"name: {_scalar(log.name.split('.')[0])}",
        "timezone:  # CHECK: the zone of the log's times, like America/Lima or Europe/Madrid",
        f"period: {period.label}  # CHECK: that the log is complete for it; most laws need whole half-years"
        if period
        else "period:  # CHECK: the time that the log covers, like 2024 or 2024-H1",
        f"regulations: []  # CHECK: choose among {regulations}",
        "points: points.csv  # CHECK: fill it with every transformer, whether it was interrupted or not",
        "# customers: customers.csv  # for rules about each customer: id, point, voltage, energy_kwh",
        "interruptions:",
        f"  file: {_scalar(written)}",
        *([f"  sheet: {_scalar(sheet)}"] if sheet else []),
        *open_settings,
        "  columns:",
        *(f"    # CHECK: {_comment(doubt.message)}" for doubt in doubts),
        *_columns(data, found, guessed),
        *_causes(data, found),
    ]
    return "\n".join(lines) + "\n"


def _trial(grid: CellGrid, found: ColumnPositions, request: TableRequest) -> tuple[Period | None, list[str]]:
    """Read the log as guessed: the whole months that it spans, and a line for each setting that it asks for."""
    columns = {
        column.name: tuple(grid.header[p] for p in found.get(column.name, ())) for column in request.spec.columns
    }
    optional = tuple(replace(column, required=False) for column in request.spec.columns)
    source = request.source.model_copy(update={"columns": columns})
    lines, period = [], None
    for settled in ({}, {"decimal": "comma"}) if "start" in found else ():
        trial = replace(request, spec=replace(request.spec, columns=optional, one_of=()))
        try:
            starts = table_from_grid(grid, replace(trial, source=source.model_copy(update=settled))).frame["start"]
        except InputError as error:
            key = next((key for key in ("dates", "decimal") if f"{key}: " in error.problems[0].remedy), None)
            choices = "day-first or month-first" if key == "dates" else "point or comma"
            lines.append(
                f"  {f'{key}:  # CHECK: {choices};' if key else '# CHECK:'} {_comment(error.problems[0].message)}"
            )
            if key == "decimal":
                continue
        else:
            first, last = starts.dt.date().min(), starts.dt.date().max()
            if isinstance(first, date) and isinstance(last, date):
                period = Period(add_months(first, 0), add_months(last, 1))
        break
    return period, lines


def _columns(grid: CellGrid, found: ColumnPositions, guessed: ColumnPositions) -> Iterator[str]:
    for column in INTERRUPTIONS.columns:
        if positions := found.get(column.name):
            headers = [_scalar(grid.header[position]) for position in positions]
            value = headers[0] if len(headers) == 1 else f"[{', '.join(headers)}]"
            remark = "CHECK: a guess; " * (column.name in guessed) + _examples(grid, positions[-1])
            if column.name in ("customers", "kva", "transformers"):
                remark += ". CHECK: if this is not how many were hit, write [] for it"
            yield f"    {column.name}: {value}  # {remark}"
    for names in (("start",), ("end", "duration_min"), ("cause",), ("point", "feeder", "customer", "device")):
        if not any(name in found for name in names):
            yield f"    {names[0]}:  # CHECK: the header of {' or '.join(names)}"
    if not {"point", "customer", "device"} & set(found) and "feeder" in found:
        yield "    # point:  # CHECK: without a point, a device or a count, each row hits its whole feeder"
    used = {position for positions in found.values() for position in positions}
    if unused := [position for position, name in enumerate(grid.header) if name and position not in used]:
        yield "    # Not used:"
        yield from (f"    #   {_comment(grid.header[position])}: {_examples(grid, position)}" for position in unused)


def _causes(grid: CellGrid, found: ColumnPositions) -> Iterator[str]:
    if "cause" not in found:
        return
    cells = as_text(grid.cells[str(found["cause"][0])]).drop_nulls().alias("cause")
    counts = cells.value_counts(name="rows").sort("rows", "cause", descending=[True, False])
    code = code_reader(CAUSES)
    if counts.height:
        yield from ("  values:", f"    cause:  # each is one of {', '.join(CAUSES)}")
    for cause, rows in counts.head(_MOST_VALUES).iter_rows():
        meaning = f" {code(cause)}  #" if code(cause) else "  # CHECK:"
        yield f"      {_scalar(cause[:500])}:{meaning} {rows:,} row{'s' * (rows > 1)}"
    if counts.height > _MOST_VALUES:
        yield f"      # CHECK: {counts.height - _MOST_VALUES:,} rarer values are not listed"


def _examples(grid: CellGrid, position: int) -> str:
    cells = as_text(grid.cells[str(position)]).drop_nulls().head(1000).unique(maintain_order=True)
    return "like " + " | ".join(_comment(cell[:40]) for cell in cells.head(3)) if len(cells) else "empty"


def _comment(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def _scalar(text: str) -> str:
    """The text on one line, in quotes where YAML needs them."""
    return (
        as_yaml([text], flow=True).strip()[1:-1]
        if text.isprintable() and len(text) < 80
        else json.dumps(text, ensure_ascii=not text.isprintable())
    )
