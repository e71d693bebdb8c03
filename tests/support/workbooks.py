"""The same sheet as an xlsx, an xls and an ods file."""

import io
import zipfile
from datetime import date, datetime, time, timedelta
from typing import NamedTuple
from xml.sax.saxutils import escape

import xlsxwriter
import xlwt

KINDS = ("xlsx", "xls", "ods")
_FORMATS = {datetime: "dd/mm/yyyy hh:mm", date: "dd/mm/yyyy", time: "hh:mm", timedelta: "[h]:mm:ss"}


class Merged(NamedTuple):
    value: object
    rows: int = 1
    columns: int = 1


class Formula(NamedTuple):
    """By default, as a program that does not calculate saves it. An xls file can be written in no other way."""

    result: object = 0


class Error(NamedTuple):
    shown: str = "#N/A"


class Shown(NamedTuple):
    """A number under the format of that type."""

    number: float
    like: type


def sheet_file(kind, rows, date_1904=False, strays=None):
    """`strays` has further cells by their row and column, from 0."""
    cells = {(row, column): cell for row, each in enumerate(rows) for column, cell in enumerate(each)}
    cells = {place: cell for place, cell in sorted((cells | (strays or {})).items()) if cell is not None}
    content = io.BytesIO()
    {"xlsx": _xlsx, "xls": _xls, "ods": _ods}[kind](content, cells, date_1904)
    return content.getvalue()


def _first_day(date_1904):
    return datetime(1904, 1, 1) if date_1904 else datetime(1899, 12, 30)


def _stored(cell, date_1904):
    """The value as Excel stores it, and its format."""
    if isinstance(cell, Shown):
        return cell.number, _FORMATS[cell.like]
    if type(cell) not in _FORMATS:
        return cell, "General"
    if isinstance(cell, time):
        span = datetime.combine(date.min, cell) - datetime.min
    else:
        span = cell if isinstance(cell, timedelta) else datetime.fromisoformat(str(cell)) - _first_day(date_1904)
    return span / timedelta(1), _FORMATS[type(cell)]


def _xlsx(content, cells, date_1904):
    with xlsxwriter.Workbook(content, {"in_memory": True, "date_1904": date_1904}) as book:
        sheet = book.add_worksheet("A")
        formats = {text: book.add_format({"num_format": text}) for text in ("General", *_FORMATS.values())}
        for (row, column), cell in cells.items():
            if isinstance(cell, Merged):
                sheet.merge_range(row, column, row + cell.rows - 1, column + cell.columns - 1, "")
                cell = cell.value
            if isinstance(cell, Formula | Error):
                sheet.write_formula(row, column, "=Z1*60", None, cell[0])
            else:
                value, shown = _stored(cell, date_1904)
                sheet.write(row, column, value, formats[shown])


def _xls(content, cells, date_1904):
    book = xlwt.Workbook()
    book.dates_1904 = date_1904
    sheet = book.add_sheet("A")
    styles = {text: xlwt.easyxf(num_format_str=text) for text in ("General", *_FORMATS.values())}
    for (row, column), cell in cells.items():
        if isinstance(cell, Merged):
            sheet.merge(row, row + cell.rows - 1, column, column + cell.columns - 1)
            cell = cell.value
        if isinstance(cell, Error):
            sheet.row(row).set_cell_error(column, {"#N/A": 0x2A, "#DIV/0!": 0x07}[cell.shown])
        else:
            value, shown = _stored(xlwt.Formula("Z1*60") if isinstance(cell, Formula) else cell, date_1904)
            sheet.write(row, column, value, styles[shown])
    book.save(content)


def _ods(content, cells, date_1904):
    covered = {
        (row + down, column + across)
        for (row, column), cell in cells.items()
        if isinstance(cell, Merged)
        for down in range(cell.rows)
        for across in range(cell.columns)
    }
    rows, next_row = [], 0
    for row in sorted({row for row, _ in cells.keys() | covered}):
        if row > next_row:
            rows.append(f'<t:table-row t:number-rows-repeated="{row - next_row}"><t:table-cell/></t:table-row>')
        written, next_column = [], 0
        for column in sorted(column for at, column in cells.keys() | covered if at == row):
            if column > next_column:
                written.append(f'<t:table-cell t:number-columns-repeated="{column - next_column}"/>')
            cell = cells.get((row, column))
            written.append("<t:covered-table-cell/>" if cell is None else _ods_cell(cell, date_1904))
            next_column = column + 1
        rows.append(f"<t:table-row>{''.join(written)}</t:table-row>")
        next_row = row + 1
    names = {"o": "office", "t": "table", "x": "text"}
    spaces = " ".join(f'xmlns:{key}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for key, name in names.items())
    day = f'<t:null-date t:date-value="{_first_day(date_1904).date()}"/>'
    body = f'<t:calculation-settings>{day}</t:calculation-settings><t:table t:name="A">{"".join(rows)}</t:table>'
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr(
            "content.xml",
            f"<o:document-content {spaces}><o:body><o:spreadsheet>{body}</o:spreadsheet></o:body></o:document-content>",
        )


def _ods_cell(cell, date_1904):
    more = text = ""
    if isinstance(cell, Merged):
        more, cell = f't:number-rows-spanned="{cell.rows}" t:number-columns-spanned="{cell.columns}"', cell.value
    if isinstance(cell, Formula | Error):
        more, cell = 't:formula="of:=[.Z1]*60"', cell[0]
    if isinstance(cell, Shown):
        cell = _first_day(date_1904) + timedelta(cell.number) if cell.like is datetime else timedelta(cell.number)
    if isinstance(cell, str):
        value, text = 'o:value-type="string"', f"<x:p>{escape(cell)}</x:p>"
    elif isinstance(cell, date):
        value = f'o:value-type="date" o:date-value="{cell.isoformat()}"'
    elif isinstance(cell, time | timedelta):
        minutes, seconds = divmod(round(_stored(cell, date_1904)[0] * 86_400), 60)
        value = f'o:value-type="time" o:time-value="PT{minutes // 60:02}H{minutes % 60:02}M{seconds:02}S"'
    else:
        value = f'o:value-type="float" o:value="{cell}"'
    return f"<t:table-cell {value} {more}>{text}</t:table-cell>"
