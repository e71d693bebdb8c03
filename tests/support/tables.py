"""Writing one table with a scenario around it, and reading it back."""

import io
import tempfile
from datetime import UTC, date, datetime, time
from pathlib import Path

import pytest
import xlsxwriter

from gridaudit.model.errors import InputError
from gridaudit.model.table import raise_row_errors
from gridaudit.read.scenario import load_scenario


def read(content, name="interruptions", settings="", attributes=(), timezone="UTC", more=""):
    """The table in `content`, which is text or bytes. `settings` go into its mapping, and `more` into the scenario."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "table.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        scenario = f"timezone: {timezone}\n{name}: {{file: table.csv, {settings}}}\n{more}"
        Path(folder, "scenario.yaml").write_text(scenario, encoding="utf-8")
        return load_scenario(folder).table(name, attributes)


def column(content, name, table="interruptions", **options):
    """The values of one column of a table that has no faults."""
    found = read(content, table, **options)
    raise_row_errors([found])
    return found.frame[name].to_list()


def refusal(*arguments, **options):
    """The message with which the table is refused, whether for its rows or as a whole."""
    with pytest.raises(InputError) as caught:
        raise_row_errors([read(*arguments, **options)])
    return str(caught.value)


def notes(table):
    """The rows of each kind of note, or its detail where it has no rows."""
    return {note.kind: note.detail if note.rows is None else note.rows.to_list() for note in table.notes}


def utc(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC)


def workbook(sheets, edit=None, **options):
    """An xlsx file from rows by sheet name. `edit` is then given the last sheet."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "strings_to_formulas": False, **options}) as book:
        shown = {datetime: "dd/mm/yyyy hh:mm", date: "dd/mm/yyyy", time: "hh:mm"}
        formats = {kind: book.add_format({"num_format": text}) for kind, text in shown.items()}
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                for position, cell in enumerate(row):
                    sheet.write(number, position, cell, formats.get(type(cell)))
        if edit:
            edit(sheet)
    return content.getvalue()
