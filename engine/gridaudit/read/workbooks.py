"""A sheet of a workbook, as a grid."""

from dataclasses import replace
from typing import TYPE_CHECKING, Literal

import polars as pl

from gridaudit.model.errors import did_you_mean
from gridaudit.model.messages import Option, msg
from gridaudit.read.frames import first_rows, grid_from_page, visible_text
from gridaudit.read.header_row import SEARCHED_ROWS, best_header
from gridaudit.read.request import MERGED, NATIVE, CellGrid, TableRequest
from gridaudit.read.sheet_xml import SheetFacts, inspect_workbook
from gridaudit.read.vocabulary import fold, squeeze, vocabulary

if TYPE_CHECKING:
    from fastexcel import ExcelReader


def read_workbook(content: bytes, request: TableRequest) -> CellGrid:
    """An xlsx, xlsm, xlsb, xls or ods file."""
    facts = inspect_workbook(content, request) if content.startswith(b"PK") else {}
    import fastexcel  # only now: a refusal needs none of the memory that it takes

    try:
        book = fastexcel.read_excel(content)
        name = _choose_sheet(book, request)
        page = _page(book, name, facts.get(name, SheetFacts()))
    except fastexcel.FastExcelError:
        message = msg("the workbook cannot be opened: it is damaged, has a password, or is no workbook")
        remedy = msg("Open it in Excel and save it as xlsx or CSV, without a password.")
        raise request.refusal(message, remedy, code="damaged_file") from None
    request = replace(request, sheet=name)
    grid = replace(grid_from_page(page, request), sheet=name)
    if request.source.sheet is None and len(book.sheet_names) > 1:
        return replace(grid, notes=(request.note("guessed_sheet", 1, name),))
    return grid


def _choose_sheet(book: "ExcelReader", request: TableRequest) -> str:
    names: list[str] = book.sheet_names
    if (given := request.source.sheet) is not None:
        if found := [name for name in names if name == given] or [name for name in names if fold(name) == fold(given)]:
            return found[0]
        raise request.refusal(
            msg("there is no sheet {sheet}", sheet=given), did_you_mean(given, names), code="no_such_sheet"
        )
    if len(names) == 1:
        return names[0]
    rows = request.source.header_row or SEARCHED_ROWS
    fits = {name: best_header(first_rows(_load(book, name, "string", rows), request), request)[1] for name in names}
    candidates = [name for name in names if fits[name].complete] or [name for name in names if fits[name].filled]
    if not candidates:
        raise request.refusal(msg("the workbook is empty"), code="empty_file")
    if len(candidates) == 1:
        return candidates[0]
    # A sheet named after the table is taken, unless another has a header just like its own and may hold more of it.
    titles = {squeeze(title) for title in (request.spec.name, *vocabulary()["tables"].get(request.spec.name, ()))}
    titled = [name for name in candidates if squeeze(name) in titles]
    if len(titled) == 1 and all(fits[name] != fits[titled[0]] for name in candidates if name != titled[0]):
        return titled[0]
    best = max(candidates, key=lambda name: fits[name])
    message = msg("the {table} could be on any of the sheets {sheets}", table=request.spec.name, sheets=candidates)
    remedy = msg(
        "Say which: {setting}, or for init, {option}",
        setting=request.setting(f"sheet: {best}"),
        option=Option("--sheet", "sheet="),
    )
    raise request.refusal(message, remedy, code="ambiguous_sheet")


def _load(
    book: "ExcelReader", name: str, kind: Literal["string", "float", "datetime"], rows: int | None = None
) -> pl.DataFrame:
    """The sheet from its first row, each column named by its position."""
    sheet = book.load_sheet(name, header_row=None, skip_rows=0, n_rows=rows, dtypes=kind)
    frame: pl.DataFrame = sheet.to_polars()
    frame.columns = [str(column.absolute_index) for column in sheet.selected_columns]
    return frame


def _page(book: "ExcelReader", name: str, facts: SheetFacts) -> pl.DataFrame:
    """The sheet as text, with its error cells and merged cells filled in, and the NATIVE and MERGED columns."""
    page = _load(book, name, "string").select(visible_text(pl.all()))
    dated = [column for column in page.columns if page[column].str.contains(r"^[\d-]{10} \d").any()]
    page = page.with_columns(_as_shown(pl.col(column)).alias(column) for column in dated)
    fractional = [column for column in page.columns if page[column].str.contains(r"^-?\d+\.\d+$").any()]
    extras = []
    if fractional:
        # As text, a number has only nine decimals and looks like typed text. Only a true number converts to a date.
        numbers, days = _load(book, name, "float"), _load(book, name, "datetime")
        for column in fractional:
            shown, stored = page[column].cast(pl.Float64, strict=False), numbers[column]
            native = days[column].is_not_null() | (stored.abs() >= 1000) | (stored < 0)
            noise = (stored - shown).abs() <= stored.abs() * 1e-15  # 0.1 + 0.2 is meant as 0.3
            extras.append(pl.when(native).then(pl.when(noise).then(shown).otherwise(stored)).alias(column + NATIVE))
    for column, errors in facts.errors.items():
        cells = page[column] if column in page else pl.repeat(None, page.height, dtype=pl.String, eager=True)
        inside = {row: text for row, text in errors.items() if row < page.height}
        page = page.with_columns(cells.scatter(list(inside), list(inside.values())).alias(column))
    for column, spans in facts.merged.items():
        later = [(row, first) for first, last in spans for row in range(first + 1, min(last + 1, page.height))]
        if column in page and later:
            rows, firsts = zip(*later, strict=True)
            page = page.with_columns(page[column].scatter(rows, page[column].gather(list(firsts))))
            extras.append(pl.int_range(pl.len()).is_in(rows).alias(column + MERGED))
    return page.with_columns(extras)


def _as_shown(text: pl.Expr) -> pl.Expr:
    """A cell that holds only a time of day, a duration or a date, without the part that the workbook adds to it."""
    days = text.str.extract(r"^1900-01-(\d\d) \d\d:").cast(pl.Int64)
    hours = days * 24 + text.str.slice(11, 2).cast(pl.Int64, strict=False)
    clock = text.str.replace(r"^(?:1899-12-3[01]|1904-01-01) (\d\d:)", "$1")
    return pl.coalesce(hours.cast(pl.String) + text.str.slice(13), clock.str.replace(r"^([\d-]{10}) 00:00:00$", "$1"))
