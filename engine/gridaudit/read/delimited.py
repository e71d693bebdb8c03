"""Text with separators, as a grid.

polars reads a short row as empty cells and is undefined on stray quotes. So it is trusted only where a count of the
separators proves the file rectangular, and otherwise every row is measured first.
"""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import joined, msg
from gridaudit.model.table import ROW
from gridaudit.read import size_limits
from gridaudit.read.header_row import SEARCHED_ROWS, HeaderFit, best_header, split_header
from gridaudit.read.request import LENGTH, CellGrid, TableRequest

_QUOTE, _LINE_END, _RETURN, _SPACE = b'"\n\r '
_JSON = re.compile(rb'\s*(?:(?:\[\s*)*\{\s*"[^"\n]*"\s*:|\[\s*\[\s*["\d]|(?:\[\s*\]|\{\s*\})\s*$)')
_QUOTING = msg('A cell that holds a quote is written in quotes, with that quote doubled: "pipe of 5"" wide".')


class _HeaderCandidate(NamedTuple):
    """The best header under one separator. It is the last of `rows`."""

    fit: HeaderFit
    separator: str
    rows: list[list[str]]
    lines_above: int


def read_delimited(content: bytes, request: TableRequest) -> CellGrid:
    """`content` is UTF-8."""
    if _JSON.match(content):
        remedy = msg("Save the table as CSV, xlsx or Parquet.")
        raise request.refusal(msg("this file is JSON"), remedy, code="unsupported_file")
    if _has_lone_returns(content):
        content = _with_line_feeds(content)
    head = _find_header(content, request)
    header, titles = split_header(head.rows, len(head.rows) - 1, request)
    if titles and titles[0][:1] and titles[0][0].lower().startswith("sep="):
        titles = ((), *titles[1:])
    body = content.split(b"\n", head.lines_above)[-1] if head.lines_above else content
    quoted, usual = b'"' in body, len(header)
    _check_width(usual, request)
    cells = None if quoted else _read_rectangle(body, head.separator, usual)
    if cells is None:
        cells, usual = _read_uneven(body, head, request)
    return CellGrid(
        header + ("",) * (usual - len(header)),
        cells.with_row_index(ROW, len(titles) + 2),
        titles,
        trimmed=not quoted and not _padded(body, head.separator),
        mark="point" if head.separator == "," or len(header) == 1 else None,
        width=len(header),
        may_have_exponents=b"+" in body,
        ends_mid_line=bool(body[body.rfind(b"\n") + 1 :].strip()),
    )


def _find_header(content: bytes, request: TableRequest) -> _HeaderCandidate:
    """The separator under which one of the first rows reads best as a header, and the rows down to that one."""
    searched = request.source.header_row or SEARCHED_ROWS
    lines = [line.decode(errors="ignore") for line in islice(io.BytesIO(content[: size_limits.MIB]), 2 * searched)]
    declared = re.fullmatch(r'"?sep=(.)"?[,;\s]*', lines[0], re.IGNORECASE) if lines else None
    given = request.source.separator or (declared[1] if declared and declared[1] in ",;\t|:~^" else None)
    separators = [given.replace("tab", "\t")] if given else [",", ";", "\t", "|"]
    for count in (2, searched):  # the header is nearly always the first row, unless the second is its lower tier
        heads = [_header_under(lines, separator, count, request) for separator in separators]
        best = max(heads, key=lambda head: (head.fit.complete, head.fit.known, head.fit.filled))
        if len(best.rows) < count and best.fit.complete and best.fit.known * 2 > best.fit.filled > 1:
            break
    return best


def _header_under(lines: list[str], separator: str, count: int, request: TableRequest) -> _HeaderCandidate:
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    rows, starts = [], [0]
    try:
        for row in islice(reader, count):
            rows.append(row[: size_limits.COLUMNS + 1])
            starts.append(reader.line_num)
    except csv.Error:  # an enormous cell: the rows before it may still hold the header
        pass
    index, fit = best_header(rows, request)
    return _HeaderCandidate(fit, separator, rows[: index + 1] if fit.filled else rows, starts[index])


def _check_width(width: int, request: TableRequest) -> None:
    if width > size_limits.COLUMNS:
        raise request.refusal(
            msg("the table exceeds the limit of {n} columns", n=size_limits.COLUMNS), code="too_many_columns"
        )


def _read(body: bytes, separator: str, width: int, truncate: bool) -> pl.DataFrame:
    names = [str(position) for position in range(width)]
    return pl.read_csv(body, separator=separator, infer_schema=False, new_columns=names, truncate_ragged_lines=truncate)


def _pieces(content: bytes) -> Iterator[NDArray[np.uint8]]:
    """Pieces that fit the processor's cache, each with the first byte of the next."""
    codes, step = np.frombuffer(content, np.uint8), 2**17
    return (codes[at : at + step + 1] for at in range(0, len(codes), step))


def _with_line_feeds(content: bytes) -> bytes:
    return content.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in content else content


def _has_lone_returns(content: bytes) -> bool:
    lone = (np.any((piece[:-1] == _RETURN) & (piece[1:] != _LINE_END)) for piece in _pieces(content))
    return b"\r" in content and (content.endswith(b"\r") or any(lone))


def _padded(body: bytes, separator: str) -> bool:
    """Whether any cell starts or ends with a space, a tab or an apostrophe."""
    signs = [sign for sign in b" \t'" if sign != ord(separator) and sign in body]
    for piece in _pieces(body) if signs else ():
        edge = (piece == ord(separator)) | (piece == _LINE_END) | (piece == _RETURN)
        for sign in signs:
            found = piece == sign
            if np.any(found[1:] & edge[:-1]) or np.any(found[:-1] & edge[1:]):
                return True
    return body[-1] in signs


def _read_rectangle(body: bytes, separator: str, width: int) -> pl.DataFrame | None:
    """The cells, if every row has exactly `width` of them."""
    dividers, lines = int(body.startswith(separator.encode())), int(not body.endswith(b"\n"))
    for piece in _pieces(body):
        dividers += int(np.count_nonzero(piece[1:] == ord(separator)))
        lines += int(np.count_nonzero(piece[1:] == _LINE_END))
    if dividers != lines * (width - 1):
        return None
    try:
        return _read(body, separator, width, truncate=False)  # with the total right, a short row implies a long one
    except pl.exceptions.PolarsError:
        return None


def _read_uneven(body: bytes, head: _HeaderCandidate, request: TableRequest) -> tuple[pl.DataFrame, int]:
    """The cells with the length of each row, and the length that most rows have."""
    separator, width = head.separator, len(head.rows[-1])
    body = _with_line_feeds(body).rstrip(b"\n") + b"\n"
    codes = np.frombuffer(body, np.uint8)
    quotes = np.flatnonzero(codes == _QUOTE)
    if not _well_quoted(codes, quotes, ord(separator)):
        body = _requoted(body, head, request)
        codes = np.frombuffer(body, np.uint8)
        quotes = np.flatnonzero(codes == _QUOTE)
    ends, inner_ends = _by_quoting(np.flatnonzero(codes == _LINE_END), quotes)
    dividers, inner_dividers = _by_quoting(np.flatnonzero(codes == ord(separator)), quotes)
    if len(inner_ends) and width > 1:
        tight = inner_dividers[codes[inner_dividers + 1] != _SPACE]  # prose has a space after its commas
        _refuse_rows_inside_quotes(body, quotes, inner_ends, tight, head, request)
    lengths = np.diff(np.searchsorted(dividers, ends)) + 1
    usual = max(width, int(np.bincount(lengths).argmax()) if len(lengths) else 0)
    _check_width(usual, request)
    if usual * len(lengths) > max(size_limits.SPARSE_CELLS, 20 * len(dividers)):
        message = msg("nearly all of the file's rows are empty: it exceeds the limit on empty cells")
        raise request.refusal(message, code="too_many_empty_cells")
    names = separator.join(map(str, range(usual))).encode()
    cells = _read(b"".join([names, memoryview(body)[ends[0] :]]), separator, usual, truncate=True)
    return cells.with_columns(pl.Series(LENGTH, lengths)) if np.any(lengths != usual) else cells, usual


def _by_quoting(places: NDArray[np.intp], quotes: NDArray[np.intp]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The places outside quotes, and those inside."""
    inside = np.searchsorted(quotes, places) % 2 == 1
    return places[~inside], places[inside]


def _well_quoted(codes: NDArray[np.uint8], quotes: NDArray[np.intp], separator: int) -> bool:
    """Whether each quote opens a cell, closes one, or is doubled. The text ends with a line end."""
    neighbours = np.concatenate([codes[quotes[0::2] - 1], codes[quotes[1::2] + 1]])
    sound = (neighbours == separator) | (neighbours == _LINE_END) | (neighbours == _QUOTE)
    return len(quotes) % 2 == 0 and bool(sound.all())


def _requoted(body: bytes, head: _HeaderCandidate, request: TableRequest) -> bytes:
    """The text with standard quoting: padding around quotes goes, and a quote in the middle of a cell is kept."""
    text = re.sub(f'" +(?=[{re.escape(head.separator)}\n])', '"', body.decode())
    reader = csv.reader(io.StringIO(text), delimiter=head.separator, skipinitialspace=True, strict=True)
    written = io.StringIO()
    write, done = csv.writer(written, delimiter=head.separator, lineterminator="\n").writerow, 0
    try:
        for row in reader:
            write(row)
            done = reader.line_num
    except csv.Error:
        message = msg("a quote is not closed at the end of its cell, or the file is cut short")
        shown = joined([text.split("\n", done + 1)[done][:200]])
        line = head.lines_above + done + 1
        raise InputError(
            Problem(request.file, message, _QUOTING, line, details=(shown,), code="unclosed_quote")
        ) from None
    return written.getvalue().encode()


def _refuse_rows_inside_quotes(
    body: bytes,
    quotes: NDArray[np.intp],
    ends: NDArray[np.intp],
    dividers: NDArray[np.intp],
    head: _HeaderCandidate,
    request: TableRequest,
) -> None:
    """Two stray quotes make one valid cell of all between them. It then holds the separators of whole rows."""
    lines, held = (np.bincount(np.searchsorted(quotes, at), minlength=len(quotes)) for at in (ends, dividers))
    rows, rest = np.divmod(held, len(head.rows[-1]) - 1)
    holds_rows = (rows > 0) & (rest == 0) & (rows <= lines)
    if holds_rows.any():
        first, last = (head.lines_above + body.count(b"\n", 0, quotes[holds_rows.argmax() + i]) + 1 for i in (-1, 0))
        message = msg(
            "a quote opens here and closes on line {line}, so the rows between would be lost in one cell",
            line=str(last),
        )
        raise InputError(Problem(request.file, message, _QUOTING, first, code="rows_inside_quotes"))
