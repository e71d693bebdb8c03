"""Finding the header among the first rows of a file."""

from collections import Counter
from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from gridaudit.model.messages import msg
from gridaudit.read.header_tiers import with_tiers_joined
from gridaudit.read.headers import Row, filled_by_mapping, known_spellings
from gridaudit.read.request import TableRequest
from gridaudit.read.vocabulary import fold, spellings, vocabulary

SEARCHED_ROWS = 60


class HeaderFit(NamedTuple):
    """How well a row would serve as the header. The greatest is the best.

    It is `complete` if it names every required column, and `wide` if it fills over half as many cells as most rows.
    `known` counts the columns of ours that it names, and `filled` its cells that are not empty.
    """

    complete: bool
    wide: bool
    known: int
    filled: int


def best_header(rows: Sequence[Row], request: TableRequest) -> tuple[int, HeaderFit]:
    """The index of the header among the first rows of a file."""
    rows = with_tiers_joined(rows, request)
    required = {
        name for name, column in request.columns.items() if column.required and not filled_by_mapping(name, request)
    }
    mapped = [(name, spellings(theirs)) for name, names in request.source.columns.items() for theirs in names]
    known_names = known_spellings(request.spec.name, tuple(request.columns))
    filled = [sum(bool(cell.strip()) for cell in row) for row in rows]
    usual = median([count for count in filled if count] or [0])
    fits = []
    for row, count in zip(rows, filled, strict=True):
        written = {spelling for cell in row for spelling in spellings(cell)}
        known = {name for spelling in written for _, name in known_names.get(spelling, ())}
        known |= {name for name, theirs in mapped if theirs & written}
        fits.append(HeaderFit(bool(known) and required <= known, count * 2 > usual, len(known), count))
    if (given := request.source.header_row) and given <= len(rows):
        return given - 1, fits[given - 1]
    if given or not any(filled):
        return 0, HeaderFit(False, False, 0, 0)
    index = max(range(len(rows)), key=lambda index: fits[index][:3])
    return index, fits[index]


def split_header(
    rows: Sequence[Row], index: int, request: TableRequest
) -> tuple[tuple[str, ...], tuple[tuple[str, ...], ...]]:
    """The header's names, and the rows above it. A name that repeats takes on the group name that stands over it."""
    given = request.source.header_row
    if given and given > len(rows):
        message = msg(
            "header_row is {row}, but the file has only {n} row",
            "header_row is {row}, but the file has only {n} rows",
            row=str(given),
            n=len(rows),
        )
        raise request.refusal(message, code="header_row_past_end")
    trimmed = [tuple(" ".join(cell.split()) for cell in row) for row in rows[: index + 1]]
    if not any(map(any, trimmed)):
        raise request.refusal(msg("the file is empty"), code="empty_file")
    *titles, header = trimmed
    if not any(header):
        raise request.refusal(msg("row {row} is empty", row=str(index + 1)), code="empty_header")
    header = tuple(with_tiers_joined(trimmed, request)[-1])
    if not given:
        _refuse_data_above_header(titles, header, request)
    if titles:
        groups, counts = [""], Counter(header)
        for cell in (*titles[-1], *[""] * len(header)):
            groups.append(cell or groups[-1])
        header = tuple(
            f"{group} {name}".strip() if name and counts[name] > 1 else name
            for name, group in zip(header, groups[1:], strict=False)
        )
    return header, tuple(titles)


def _refuse_data_above_header(titles: Sequence[Row], header: Row, request: TableRequest) -> None:
    """Rows above the header are not read, so one that is as wide as the table and has figures must not be there."""
    header_row = len(titles) + 1
    for number, title in enumerate(titles, 1):
        cells = [cell for cell in title if cell]
        as_wide = len(cells) >= max(2, sum(map(bool, header)) * 0.7)
        if as_wide and any(cell[0].isdigit() for cell in cells) and not _is_label(cells[0]):
            message = msg(
                "row {row} looks like data, but stands above the header in row {header_row}",
                row=str(number),
                header_row=str(header_row),
            )
            setting = request.setting(f"header_row: {header_row}")
            remedy = msg("Move the header to the top. To leave out the rows above it: {setting}", setting=setting)
            raise request.refusal(message, remedy, code="data_above_header")


def _is_label(cell: str) -> bool:
    return cell.endswith(":") or fold(cell) in map(fold, vocabulary()["title_labels"])
