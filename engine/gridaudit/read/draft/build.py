"""From exports to a draft: which table each is, its settings, and what a trial reading leaves open."""

from collections.abc import Sequence
from copy import deepcopy
from pathlib import Path
from typing import Any

from gridaudit.model.columns import Column
from gridaudit.model.errors import InputError
from gridaudit.model.messages import joined, listed, msg
from gridaudit.model.scenario import TABLES
from gridaudit.model.shipped import shipped_files
from gridaudit.model.table import Table
from gridaudit.model.version import FORMAT
from gridaudit.read.customer_points import POINT_COLUMNS
from gridaudit.read.draft.contents import draft_words
from gridaudit.read.draft.exports import Export, read_exports
from gridaudit.read.draft.model import Draft, RegulationNeeds
from gridaudit.read.draft.period import draft_period
from gridaudit.read.draft.roles import TableGuess, assign_tables, looks_like_log
from gridaudit.read.draft.tables import described, draft_table
from gridaudit.read.scenario import load_scenario
from gridaudit.read.wide_months import months_in

EMPTY_POINTS = "points.csv"
# By the code of a problem: the setting that settles it, and the values that this takes.
_DATES = ("dates", ("day-first", "month-first"))
_SETTINGS = dict.fromkeys(("ambiguous_dates", "mixed_date_orders", "swapped_dates"), _DATES)
_SETTINGS["ambiguous_decimal_mark"] = ("decimal", ("point", "comma"))


def draft_scenario(
    sources: Sequence[Path], folder: Path, sheet: str | None = None, regulations: Sequence[RegulationNeeds] = ()
) -> Draft:
    """A scenario in `folder` for the files, folders and patterns. `sheet` is the only one read of each workbook."""
    exports, unread = read_exports(sources, sheet)
    attributes = {name: _attributes(regulations, name) for name in ("interruptions", "customers")}
    tables = assign_tables(exports, attributes)
    countries = list(dict.fromkeys(regulation.country for regulation in regulations))
    name = sources[0].resolve().name.split(".")[0] if len(sources) == 1 else ""
    draft = Draft(
        {"format": str(FORMAT), "name": name if name and "*" not in name else folder.resolve().name}, unread=unread
    )
    _draft_timezone(draft, countries)
    draft.settings |= dict.fromkeys(("period", "history_from", "history_to"))
    _draft_regulations(draft, regulations, tables)
    if not tables.keys() & {"points", "customers"}:
        draft.put(("points",), EMPTY_POINTS)
        question = msg("fill it with every transformer, whether it was interrupted or not")
        draft.ask(("points",), "no_inventory", question, stops=False)
    for spec in (spec for spec in TABLES.values() if spec.name in tables):
        further = {"points": attributes["customers"], **attributes}.get(spec.name, ())
        further = (*POINT_COLUMNS, *further) if spec.name == "customers" and "points" not in tables else further
        draft_table(draft, spec, tables[spec.name], further, folder, countries)
    read = {name: _trial_reading(draft, name, table) for name, table in tables.items()}
    starts = log.frame.get_column("start", default=None) if (log := read.get("interruptions")) else None
    months = [month for _, month in months_in(tables["readings"].months, ("*",), None)] if "readings" in tables else []
    draft_period(draft, starts, months, max((regulation.months for regulation in regulations), default=1))
    draft.settings = {key: value for key, value in draft.settings.items() if value or not key.startswith("history")}
    _note_left_over(draft, exports, tables)
    return draft


def _attributes(regulations: Sequence[RegulationNeeds], table: str) -> tuple[Column, ...]:
    return tuple({column.name: column for each in regulations for column in each.attributes[table]}.values())


def _draft_timezone(draft: Draft, countries: list[str]) -> None:
    zones = {draft_words()["countries"].get(country, {}).get("timezone") for country in countries} - {None}
    zone = zones.pop() if len(zones) == 1 else None
    draft.put(("timezone",), zone)
    question = msg("the zone of the log's times, like America/Lima or Europe/Madrid")
    draft.ask(("timezone",), "timezone", question, stops=zone is not None)


def _draft_regulations(draft: Draft, regulations: Sequence[RegulationNeeds], tables: dict[str, TableGuess]) -> None:
    """Their names, and a suggestion for each input and column that they may need and that nothing gives."""
    draft.put(("regulations",), [regulation.name for regulation in regulations])
    if not regulations:
        question = msg("choose among {regulations}", regulations=list(shipped_files()))
        draft.ask(("regulations",), "regulations", question, tuple(shipped_files()), stops=False)
    given = {name for table in tables.values() for name in table.columns}
    for regulation in regulations:
        draft.suggestions |= {("inputs", name): text for name, text in regulation.inputs.items() if name not in given}
        for table, columns in regulation.attributes.items():
            table = table if table in tables else "points"
            lacking = [
                column for column in columns if column.name in regulation.needed - given - regulation.inputs.keys()
            ]
            draft.suggestions |= {
                (table, "columns", column.name): column.title for column in lacking if table in tables
            }


def _trial_reading(draft: Draft, name: str, table: TableGuess) -> Table | None:
    """Read the table as drafted, and ask about whatever stops that. A setting that is left open is tried either way."""
    source = _for_trial(draft.settings[name], table)
    if name == "interruptions" and "start" not in table.columns:
        return None
    for _ in _SETTINGS:
        try:
            return load_scenario({"timezone": "UTC", "period": "2000", name: source}).table(name)
        except InputError as error:
            problem = error.problems[0]
        if problem.code not in _SETTINGS:
            draft.ask((name,), problem.code, joined([problem.message, problem.remedy], ". "), stops=False)
            break
        key, choices = _SETTINGS[problem.code]
        is_joined = (
            table.joined
            and "file" in source["join"]
            and problem.file.endswith(tuple(p.name for p in table.joined.paths))
        )
        keys = (name, "join", key) if is_joined else (name, key)
        draft.put(keys, None)
        draft.ask(
            keys, problem.code, joined([listed(choices, either=True), problem.message], "; "), choices, stops=False
        )
        if key == "dates":  # the period would be a guess too
            break
        (source["join"] if is_joined else source)[key] = choices[0]
    return None


def _for_trial(settings: dict[str, Any], table: TableGuess) -> dict[str, Any]:
    """The table's settings with whole paths, and with stand-ins for the columns that a log has yet to be given."""
    source: dict[str, Any] = deepcopy(settings) | {"file": table.export.paths}
    if table.joined and "file" in source["join"]:
        source["join"]["file"] = table.joined.paths
    for name, stand_in in (("cause", "fault"), ("end", "2000-01-01 01:00")):
        if source.get("columns", {}).get(name, "") is None:
            source.setdefault("values", {})[name] = {"": stand_in}
    return source


def _note_left_over(draft: Draft, exports: Sequence[Export], tables: dict[str, TableGuess]) -> None:
    """What was not used is listed. If it may be more of the log, or other lists of customers, it must be confirmed."""
    used = {part for table in tables.values() for export in table.exports for part in export.parts}
    for export in exports:
        if not (parts := tuple(part for part in export.parts if part not in used)):
            continue
        draft.tables.append(described((), Export(parts)))
        names = [part.name for part in parts]
        if len(parts) < len(export.parts):
            question = msg("only the latest list is read; these repeat its customers: {files}", files=names)
            draft.ask(("customers", "file"), "several_lists", question, stops=True)
        elif looks_like_log(export):
            question = msg(
                "these have other headers and are not read, but may hold more of the log: {files}", files=names
            )
            draft.ask(("interruptions", "file"), "other_logs", question, stops=True)
    if draft.unread and "interruptions" in tables:
        question = msg("that nothing is missing without {files}", files=list(draft.unread))
        draft.ask(("interruptions", "file"), "unread_files", question, stops=True)
