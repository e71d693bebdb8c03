"""A first scenario for a log that has none."""

import json
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from pathlib import Path

from gridaudit.model.audit_tables import CAUSES, INTERRUPTIONS
from gridaudit.model.errors import InputError
from gridaudit.model.messages import Language, listed
from gridaudit.model.periods import Period, add_months
from gridaudit.model.scenario import TableSource
from gridaudit.model.shipped import shipped_files
from gridaudit.model.version import FORMAT
from gridaudit.read.coded_values import as_text, code_reader
from gridaudit.read.column_guesses import guess_columns
from gridaudit.read.export import as_yaml
from gridaudit.read.files import read_bytes
from gridaudit.read.headers import ColumnPositions, match_columns
from gridaudit.read.layout import data_rows, trimmed
from gridaudit.read.request import CellGrid, TableRequest
from gridaudit.read.tables import grids_from_file, table_from_grid

_MOST_CAUSES = 500
_COUNTS = ("customers", "kva", "transformers")
# A log needs one column of each of these groups.
_NEEDED_COLUMNS = (("start",), ("end", "duration_min"), ("cause",), ("point", "feeder", "customer", "device"))
# The setting that settles each kind of problem, and the values that it takes.
_SETTING_FOR_PROBLEM = {
    "ambiguous_dates": "dates",
    "mixed_date_orders": "dates",
    "swapped_dates": "dates",
    "ambiguous_decimal_mark": "decimal",
}
_CHOICES = {"dates": ("day-first", "month-first"), "decimal": ("point", "comma")}


def draft_scenario(log: Path, written: str, sheet: str | None, t: Language) -> str:
    """The YAML for the log, which it names as `written`. Each thing left to decide has a comment that says CHECK."""
    request = TableRequest(INTERRUPTIONS, (), TableSource(file=written, sheet=sheet), log.name, "UTC")
    grid = trimmed(grids_from_file(read_bytes(log, log.name), request)[0])
    recognised, header_problems = match_columns(grid.header, request)
    guessed = guess_columns(grid, recognised)
    found = recognised | guessed
    data = data_rows(grid, found, request) if found else grid
    period, open_settings = _trial_reading(grid, found, request, t)
    sheet = sheet or next((note.detail for note in grid.notes if note.kind == "guessed_sheet"), None)
    lines = [f"format: {FORMAT}", f"name: {_scalar(log.name.split('.')[0])}", *_settings(period, t)]
    lines += ["interruptions:", f"  file: {_scalar(written)}"]
    if sheet:
        lines.append(f"  sheet: {_scalar(str(sheet))}")
    lines += [*open_settings, "  columns:"]
    lines += [f"    # {_check(t(problem.message), t)}" for problem in header_problems]
    lines += [*_columns(data, found, guessed, t), *_causes(data, found, t)]
    return "\n".join(lines) + "\n"


def _settings(period: Period | None, t: Language) -> Iterator[str]:
    yield "timezone:  # " + _check(t("the zone of the log's times, like America/Lima or Europe/Madrid"), t)
    if period:
        question = t("that the log is complete for it; most laws need whole half-years")
        yield f"period: {period.label}  # {_check(question, t)}"
    else:
        yield "period:  # " + _check(t("the time that the log covers, like 2024 or 2024-H1"), t)
    yield "regulations: []  # " + _check(t("choose among {regulations}", regulations=list(shipped_files())), t)
    yield "points: points.csv  # " + _check(t("fill it with every transformer, whether it was interrupted or not"), t)
    yield "# customers: customers.csv  # " + t("for rules about each customer: id, point, voltage, energy_kwh")


def _trial_reading(
    grid: CellGrid, found: ColumnPositions, request: TableRequest, t: Language
) -> tuple[Period | None, list[str]]:
    """Read the log as guessed. Gives the whole months that it spans, and a line for each setting left open."""
    if "start" not in found:
        return None, []
    spec = request.spec
    headers = {column.name: tuple(grid.header[at] for at in found.get(column.name, ())) for column in spec.columns}
    lenient = replace(spec, columns=tuple(replace(column, required=False) for column in spec.columns), one_of=())
    lines = []
    for decimal in (None, "comma"):  # the period can be found even while the decimal mark is open
        source = request.source.model_copy(update={"columns": headers, "decimal": decimal})
        try:
            table = table_from_grid(grid, replace(request, spec=lenient, source=source))
        except InputError as error:
            problem = error.problems[0]
            key = _SETTING_FOR_PROBLEM.get(problem.code)
            if key is None:
                lines.append(f"  # {_check(t(problem.message), t)}")
            else:
                question = f"{t(listed(_CHOICES[key], either=True))}; {t(problem.message)}"
                lines.append(f"  {key}:  # {_check(question, t)}")
            if key != "decimal":
                break
        else:
            days = table.frame["start"].dt.date()
            first, last = days.min(), days.max()
            if isinstance(first, date) and isinstance(last, date):
                return Period(add_months(first, 0), add_months(last, 1)), lines
            break
    return None, lines


def _columns(grid: CellGrid, found: ColumnPositions, guessed: ColumnPositions, t: Language) -> Iterator[str]:
    for column in INTERRUPTIONS.columns:
        if positions := found.get(column.name):
            headers = [_scalar(grid.header[position]) for position in positions]
            value = headers[0] if len(headers) == 1 else f"[{', '.join(headers)}]"
            remark = _sample(grid, positions[-1], t)
            if column.name in guessed:
                remark = _check(t("a guess; {cells}", cells=remark), t)
            if column.name in _COUNTS:
                remark += ". " + _check(t("if this is not how many were interrupted, write [] for it"), t)
            yield f"    {column.name}: {value}  # {remark}"
    for names in _NEEDED_COLUMNS:
        if not any(name in found for name in names):
            yield f"    {names[0]}:  # " + _check(t("the header of {columns}", columns=listed(names, either=True)), t)
    if "feeder" in found and not {"point", "customer", "device"} & set(found):
        question = t("without a point, a device or a count, each row interrupts its whole feeder")
        yield f"    # point:  # {_check(question, t)}"
    used = {position for positions in found.values() for position in positions}
    if unused := [position for position, name in enumerate(grid.header) if name and position not in used]:
        yield "    # " + t("Not used:")
        yield from (f"    #   {_one_line(grid.header[position])}: {_sample(grid, position, t)}" for position in unused)


def _causes(grid: CellGrid, found: ColumnPositions, t: Language) -> Iterator[str]:
    if "cause" not in found:
        return
    cells = as_text(grid.cells[str(found["cause"][0])]).drop_nulls().alias("cause")
    counts = cells.value_counts(name="rows").sort("rows", "cause", descending=[True, False])
    read_code = code_reader(CAUSES)
    if counts.height:
        yield "  values:"
        yield "    cause:  # " + t("each is one of {causes}", causes=CAUSES)
    for cause, rows in counts.head(_MOST_CAUSES).iter_rows():
        key, count = _scalar(cause[:500]), t("{n} row", "{n} rows", n=rows)
        if code := read_code(cause):
            yield f"      {key}: {code}  # {count}"
        else:
            yield f"      {key}:  # {_check(count, t)}"
    if (rest := counts.height - _MOST_CAUSES) > 0:
        yield "      # " + _check(t("{n} rarer value is not listed", "{n} rarer values are not listed", n=rest), t)


def _sample(grid: CellGrid, position: int, t: Language) -> str:
    cells = as_text(grid.cells[str(position)]).drop_nulls().head(1000).unique(maintain_order=True)
    if cells.is_empty():
        return t("empty", context="a column")
    return t("like {cells}", cells=" | ".join(_one_line(cell[:40]) for cell in cells.head(3)))


def _check(question: str, t: Language) -> str:
    """A comment's text, marked as something that the user must decide."""
    return t("CHECK: {question}", question=_one_line(question))


def _one_line(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def _scalar(text: str) -> str:
    """The text on one line, in quotes where YAML needs them."""
    if text.isprintable() and len(text) < 80:
        return as_yaml([text], flow=True).strip()[1:-1]
    return json.dumps(text, ensure_ascii=not text.isprintable())
