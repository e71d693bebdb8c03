"""Finding the header row, and which of its names stand for which of our columns."""

from collections import Counter
from collections.abc import Sequence
from difflib import get_close_matches
from functools import lru_cache
from itertools import product
from statistics import median
from typing import NamedTuple

from gridaudit.model.errors import Problem, did_you_mean
from gridaudit.model.table import Note
from gridaudit.read.request import TableRequest
from gridaudit.read.vocabulary import fold, other_names, spellings, squeeze, vocabulary

SEARCHED_ROWS = 60
_SECTIONS = ("columns", "fallbacks", "dates", "clocks")

Row = Sequence[str]
ColumnPositions = dict[str, tuple[int, ...]]


class HeaderFit(NamedTuple):
    """How well a row would serve as the header. The greatest is the best."""

    complete: bool
    wide: bool
    known: int
    filled: int


def best_header(rows: Sequence[Row], request: TableRequest) -> tuple[int, HeaderFit]:
    """The index of the header among the first rows of a file."""
    required = {
        name for name, column in request.columns.items() if column.required and not filled_by_mapping(name, request)
    }
    mapped = [(name, spellings(theirs)) for name, names in request.source.columns.items() for theirs in names]
    known_names = _known_names(request.spec.name, tuple(request.columns))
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
    if (request.source.header_row or 0) > len(rows):
        raise request.refusal(f"header_row is {request.source.header_row}, but the file has only {len(rows)} rows")
    trimmed = [tuple(" ".join(cell.split()) for cell in row) for row in rows[: index + 1]]
    if not trimmed or not any(trimmed[-1]):
        raise request.refusal("the file is empty" if not any(map(any, trimmed)) else f"row {index + 1} is empty")
    *titles, header = trimmed
    for number, title in enumerate(titles, 1):
        as_wide = sum(map(bool, title)) >= max(2, sum(map(bool, header)) * 0.7)
        if as_wide and any(cell[:1].isdigit() for cell in title) and not _is_label(next(filter(None, title))):
            if request.source.header_row:
                break
            setting = request.setting(f"header_row: {index + 1}")
            raise request.refusal(
                f"row {number} looks like data, but stands above the header in row {index + 1}",
                f"Move the header to the top. To leave out the rows above it: {setting}",
            )
    if titles:
        groups, counts = [""], Counter(header)
        for cell in (*titles[-1], *[""] * len(header)):
            groups.append(cell or groups[-1])
        header = tuple(
            f"{group} {name}".strip() if name and counts[name] > 1 else name
            for name, group in zip(header, groups[1:], strict=False)
        )
    return header, tuple(titles)


def _is_label(cell: str) -> bool:
    return cell.endswith(":") or fold(cell) in map(fold, vocabulary()["title_labels"])


def filled_by_mapping(name: str, request: TableRequest) -> bool:
    """Whether the mapping gives a value for empty cells, so that the file can do without the column."""
    return bool(request.source.values.get(name, {}).get(""))


def match_columns(header: Row, request: TableRequest) -> tuple[ColumnPositions, list[Problem]]:
    """The position of each of our columns (two for a date and a clock), and what could not be settled."""
    found, problems = _mapped(header, request)
    taken = {position for positions in found.values() for position in positions}
    known_names = _known_names(request.spec.name, tuple(request.columns))
    offers: dict[tuple[str, str], list[int]] = {}
    for position, cell in enumerate(header):
        meanings = {meaning for spelling in spellings(cell) for meaning in known_names.get(spelling, ())}
        own = {("columns", name) for name in request.columns if squeeze(name) == squeeze(cell)}
        for meaning in (own or meanings) if position not in taken else ():
            offers.setdefault(meaning, []).append(position)
    first_date: tuple[int, ...] = ()
    for name in request.columns:
        if name not in request.source.columns:
            named, fallbacks, dates, clocks = (offers.get((section, name), []) for section in _SECTIONS)
            dates, clocks = ([p for p in ps if len(spellings(header[p]) & _VAGUE) == 0] or ps for ps in (dates, clocks))
            if named and all(spellings(header[p]) & _VAGUE for p in dates + clocks):
                dates = clocks = []
            dates = dates or (list(first_date) if clocks and not named else [])
            pairs = list(product(dates, clocks))
            singles = named + ([] if pairs else dates + clocks)
            choices = [*product(singles), *pairs] or list(product(fallbacks))
            if len(choices) > 1:
                problems.append(_rivals(name, choices, header, request))
            if choices:
                found[name] = choices[0]
        if len(found.get(name, ())) == 2:
            first_date = first_date or found[name][:1]
    return found, problems


def missing_columns(header: Row, found: ColumnPositions, request: TableRequest) -> list[Problem]:
    """What the table cannot do without, and settings that name no column."""
    problems, listing = [], (f"Its columns: {', '.join(filter(None, header[:60]))}",)
    needed = [(name,) for name, column in request.columns.items() if column.required]
    for names in (*needed, *request.spec.one_of):
        if not any(
            name in found or request.source.columns.get(name) or filled_by_mapping(name, request) for name in names
        ):
            remedy = f"Say which it is: {request.setting(f'columns: {{{names[0]}: ITS HEADER}}')}"
            problems.append(Problem(request.file, f"there is no column {' or '.join(names)}", remedy, details=listing))
    declared = {column.name for column in (*request.spec.columns, *request.attributes)}
    for name in request.source.columns.keys() - declared:
        if close := get_close_matches(name, declared - request.source.columns.keys(), 1, 0.8):
            problems.append(Problem(request.file, f"columns: {name} is not one of ours", f"Did you mean {close[0]}?"))
    for name in request.source.values:
        if name not in request.columns and squeeze(name) not in map(squeeze, header):
            problems.append(Problem(request.file, f"values: there is no column {name}", did_you_mean(name, found)))
    return problems


def column_notes(header: Row, found: ColumnPositions, request: TableRequest) -> list[Note]:
    """The names that were guessed, and the unused ones that might have been meant."""
    guessed = [
        f"{' + '.join(header[p] for p in positions)} = {name}"
        for name, positions in found.items()
        if name not in request.source.columns and squeeze(header[positions[0]]) != squeeze(name)
    ]
    used = {position for positions in found.values() for position in positions}
    unused = [cell for position, cell in enumerate(header) if cell and position not in used]
    if request.spec.name in ("points", "customers"):  # further columns are normal there, as attributes
        unused = [cell for cell in unused if get_close_matches(fold(cell), request.columns.keys() - found, 1, 0.75)]
    listed = {"guessed_columns": guessed, "unused_columns": unused}
    return [Note(kind, request.file, len(names), detail="; ".join(names)) for kind, names in listed.items() if names]


# Beside a fuller name, a bare "date" or "time" is something else, such as the day of the export.
_VAGUE = frozenset({"fecha", "date", "hora", "time"})


@lru_cache(64)
def _known_names(table: str, columns: tuple[str, ...]) -> dict[str, set[tuple[str, str]]]:
    """For each spelling, the vocabulary sections and columns that it stands in."""
    known: dict[str, set[tuple[str, str]]] = {}
    for column in columns:
        for section in _SECTIONS:
            for name in [column] * (section == "columns") + other_names(section, table, column):
                for spelling in spellings(name):
                    known.setdefault(spelling, set()).add((section, column))
    return known


def _mapped(header: Row, request: TableRequest) -> tuple[ColumnPositions, list[Problem]]:
    found, problems = {}, []
    for name, theirs in request.source.columns.items():
        if len(theirs) > (2 if request.columns[name].kind == "time" else 1):
            message = f"columns: {name} names {len(theirs)} columns, and only a time can be joined, as [date, time]"
            problems.append(Problem(request.file, message))
            continue
        matches = [_positions(written, header) for written in theirs]
        for written, positions in zip(theirs, matches, strict=True):
            if len(positions) > 1:
                problems.append(_rivals(name, [(p,) for p in positions], header, request))
            elif not positions:
                message = f"there is no column {written}, which the scenario gives for {name}"
                problems.append(Problem(request.file, message, did_you_mean(written, filter(None, header))))
        if matches and all(matches):
            found[name] = tuple(positions[0] for positions in matches)
    return found, problems


def _positions(written: str, header: Row) -> list[int]:
    """The columns of that name, by the strictest comparison that finds one."""
    for same in (str.strip, fold, squeeze):
        if positions := [position for position, cell in enumerate(header) if cell and same(cell) == same(written)]:
            return positions
    return []


def _rivals(name: str, choices: Sequence[tuple[int, ...]], header: Row, request: TableRequest) -> Problem:
    names = [header[ps[0]] if len(ps) == 1 else f"[{', '.join(header[p] for p in ps)}]" for ps in choices]
    if len(set(names)) == 1:
        return Problem(request.file, f"the column {names[0]} appears {len(names)} times", "Rename all but one.")
    remedy = f"Say which: {request.setting(f'columns: {{{name}: {names[0]}}}')}"
    return Problem(request.file, f"the columns {' and '.join(names)} could each be {name}", remedy)
