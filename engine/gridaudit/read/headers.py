"""Which names of a header stand for which of our columns."""

from collections.abc import Sequence
from difflib import get_close_matches
from functools import lru_cache
from itertools import product

from gridaudit.model.errors import Problem, did_you_mean
from gridaudit.model.messages import listed, msg
from gridaudit.model.table import Note
from gridaudit.read.request import ITS_HEADER, TableRequest
from gridaudit.read.vocabulary import fold, other_names, spellings, squeeze

_SECTIONS = ("columns", "fallbacks", "dates", "clocks")
# Beside a fuller name, a bare "date" or "time" is something else, such as the day of the export.
_VAGUE = frozenset({"fecha", "date", "hora", "time"})

Row = Sequence[str]
ColumnPositions = dict[str, tuple[int, ...]]


def used_positions(found: ColumnPositions) -> set[int]:
    return {position for positions in found.values() for position in positions}


def filled_by_mapping(name: str, request: TableRequest) -> bool:
    """Whether the mapping gives a value for empty cells, so that the file can do without the column."""
    return bool(request.source.values.get(name, {}).get(""))


def match_columns(header: Row, request: TableRequest) -> tuple[ColumnPositions, list[Problem]]:
    """The position of each of our columns (two for a date and a clock), and the headers that are ambiguous."""
    found, problems = _mapped(header, request)
    candidates = _candidates(header, used_positions(found), request)
    first_date: list[int] = []
    for name in request.columns:
        if name not in request.source.columns:
            choices = _choices(name, candidates, header, first_date)
            if len(choices) > 1:
                problems.append(_ambiguous(name, choices, header, request))
            if choices:
                found[name] = choices[0]
        if len(found.get(name, ())) == 2 and not first_date:
            first_date = [found[name][0]]
    return _with_last_resorts(header, found, request), problems


def _with_last_resorts(header: Row, found: ColumnPositions, request: TableRequest) -> ColumnPositions:
    """A log with neither an end nor minutes may have its duration in other units, or customer-minutes."""
    for names in request.spec.one_of:
        for name in (name for name in names if name not in request.source.columns):
            known = {
                each for other in other_names("last_resorts", request.spec.name, name) for each in spellings(other)
            }
            positions = [at for at, cell in enumerate(header) if spellings(cell) & known]
            if len(positions) == 1 and positions[0] not in used_positions(found) and not found.keys() & set(names):
                found = found | {name: (positions[0],)}
    return found


def _candidates(header: Row, taken: set[int], request: TableRequest) -> dict[tuple[str, str], list[int]]:
    """The positions whose header could be each of our columns, by the vocabulary's section and the column."""
    known_names = known_spellings(request.spec.name, tuple(request.columns))
    candidates: dict[tuple[str, str], list[int]] = {}
    for position, cell in enumerate(header):
        if position not in taken:
            own = {("columns", name) for name in request.columns if squeeze(name) == squeeze(cell)}
            others = {meaning for spelling in spellings(cell) for meaning in known_names.get(spelling, ())}
            for meaning in own or others:
                candidates.setdefault(meaning, []).append(position)
    return candidates


def _choices(
    name: str, candidates: dict[tuple[str, str], list[int]], header: Row, first_date: list[int]
) -> list[tuple[int, ...]]:
    """The ways to find a column: at one position, or as a date and a clock. A lone clock takes `first_date`."""

    def specific(positions: list[int]) -> list[int]:
        return [position for position in positions if not spellings(header[position]) & _VAGUE]

    named, fallbacks, dates, clocks = (candidates.get((section, name), []) for section in _SECTIONS)
    dates, clocks = specific(dates) or dates, specific(clocks) or clocks
    if named and not specific(dates + clocks):
        dates = clocks = []
    if clocks and not dates and not named:
        dates = first_date
    pairs = list(product(dates, clocks))
    singles = named if pairs else named + dates + clocks
    return [*product(singles), *pairs] or list(product(fallbacks))


def missing_columns(header: Row, found: ColumnPositions, request: TableRequest) -> list[Problem]:
    """What the table cannot do without, and settings that name no column."""
    problems = []
    listing = msg("Its columns: {headers}", headers=[cell for cell in header[:60] if cell])
    needed = [(name,) for name, column in request.columns.items() if column.required]
    for names in (*needed, *request.spec.one_of):
        if not any(
            name in found or request.source.columns.get(name) or filled_by_mapping(name, request) for name in names
        ):
            message = msg("there is no column {column}", column=listed(names, either=True))
            setting = request.setting(f"columns: {{{names[0]}: ", ITS_HEADER, "}")
            remedy = msg("Say which it is: {setting}", setting=setting)
            problems.append(request.problem(message, remedy, listing, code="missing_column"))
    declared = {column.name for column in (*request.spec.columns, *request.attributes)}
    for name in request.source.columns.keys() - declared:
        if close := get_close_matches(name, declared - request.source.columns.keys(), 1, 0.8):
            message = msg("columns: {column} is not one of ours", column=name)
            problems.append(request.problem(message, did_you_mean(name, close), code="misspelt_column"))
    for name in request.source.values:
        if name not in request.columns and squeeze(name) not in map(squeeze, header):
            message = msg("values: there is no column {column}", column=name)
            problems.append(request.problem(message, did_you_mean(name, found), code="values_of_missing_column"))
    return problems


def column_notes(header: Row, found: ColumnPositions, request: TableRequest) -> list[Note]:
    """The names that were guessed, and those that were not used."""
    guessed = [
        f"{' + '.join(header[p] for p in positions)} = {name}"
        for name, positions in found.items()
        if name not in request.source.columns and squeeze(header[positions[0]]) != squeeze(name)
    ]
    used = used_positions(found)
    unused = [cell for position, cell in enumerate(header) if cell and position not in used]
    kinds = {"guessed_columns": guessed, "unused_columns": unused}
    return [request.note(kind, len(names), "; ".join(names)) for kind, names in kinds.items() if names]


@lru_cache(64)
def known_spellings(table: str, columns: tuple[str, ...]) -> dict[str, set[tuple[str, str]]]:
    """For each spelling, the vocabulary sections and columns that it stands in."""
    known: dict[str, set[tuple[str, str]]] = {}
    for column in columns:
        for section in _SECTIONS:
            names = other_names(section, table, column)
            if section == "columns":
                names.append(column)
            for name in names:
                for spelling in spellings(name):
                    known.setdefault(spelling, set()).add((section, column))
    return known


def _mapped(header: Row, request: TableRequest) -> tuple[ColumnPositions, list[Problem]]:
    """The positions of the columns that the scenario's `columns` names."""
    found, problems = {}, []
    for name, theirs in request.source.columns.items():
        if len(theirs) > (2 if request.columns[name].kind == "time" else 1):
            message = msg(
                "columns: {column} names {n} columns, and only a time can be joined, as [date, time]",
                column=name,
                n=len(theirs),
            )
            problems.append(request.problem(message, code="too_many_headers"))
            continue
        matches = [header_positions(written, header) for written in theirs]
        for written, positions in zip(theirs, matches, strict=True):
            if len(positions) > 1:
                problems.append(_ambiguous(name, [(p,) for p in positions], header, request))
            elif not positions:
                message = msg(
                    "there is no column {header}, which the scenario gives for {column}", header=written, column=name
                )
                remedy = did_you_mean(written, filter(None, header))
                problems.append(request.problem(message, remedy, code="missing_mapped_column"))
        if matches and all(matches):
            found[name] = tuple(positions[0] for positions in matches)
    return found, problems


def header_positions(written: str, header: Row) -> list[int]:
    """The columns of that name, by the strictest comparison that finds one."""
    for same in (str.strip, fold, squeeze):
        if positions := [position for position, cell in enumerate(header) if cell and same(cell) == same(written)]:
            return positions
    return []


def _ambiguous(name: str, choices: Sequence[tuple[int, ...]], header: Row, request: TableRequest) -> Problem:
    names = []
    for positions in choices:
        cells = ", ".join(header[position] for position in positions)
        names.append(cells if len(positions) == 1 else f"[{cells}]")
    if len(set(names)) == 1:
        message = msg("the column {header} appears {n} times", header=names[0], n=len(names))
        return request.problem(message, msg("Rename all but one."), code="repeated_column")
    message = msg("the columns {headers} could each be {column}", headers=listed(names), column=name)
    remedy = msg("Say which: {setting}", setting=request.setting(f"columns: {{{name}: {names[0]}}}"))
    return request.problem(message, remedy, code="ambiguous_column")
