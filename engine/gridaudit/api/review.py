"""A scenario as a form, doubts first."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from gridaudit.api.init import draft
from gridaudit.law.language.compiler import load_regulation
from gridaudit.law.language.regulation import Regulation
from gridaudit.model.errors import NO_TEXT, InputError
from gridaudit.model.messages import Message, joined, msg
from gridaudit.model.regulation import InputBlock, SwitchBlock
from gridaudit.model.scenario import TABLES
from gridaudit.model.shipped import shipped_files
from gridaudit.model.timezones import zone_names
from gridaudit.read.customer_points import POINT_COLUMNS
from gridaudit.read.draft.exports import export_files
from gridaudit.read.extends import relative_name
from gridaudit.read.review.form import FieldGroup, ScenarioForm, SettingField, TableForm
from gridaudit.read.review.sources import source_files
from gridaudit.read.review.tables import YES_OR_NO, as_they_are, table_form
from gridaudit.read.scenario import Scenario, load_scenario
from gridaudit.read.scenario_documents import shipped_scenarios

_TABLES = ("interruptions", "customers", "points", "readings", "claims", "paid")
_DATED = ("since", "until", "previous_point", "moved_on")
_NO_VALUE = msg("The audit needs an answer for each of these.")
# Where a draft's question speaks of the YAML, by the code of its doubt.
_QUESTIONS = {
    "inventory_dates": msg("that these are the days of joining, leaving and moving"),
    "count_or_served": msg("that this column says how many were interrupted, and not how many are served"),
    "unknown_codes": msg("what each code stands for"),
}


@cache
def regulation_choices() -> dict[str, Message]:
    """The country and title of each shipped regulation, by its id."""
    titles = {name: load_regulation(name).titles for name in shipped_files()}
    return {name: joined([each.country, each.regulation], ": ") for name, each in titles.items()}


def review(path: Path) -> ScenarioForm:
    """Every setting that an audit reads, with what it holds and what it could hold."""
    scenario = load_scenario(path)
    regulations = []
    for source in scenario.regulation_sources():
        with suppress(InputError):  # the audit says what is wrong with it
            regulations.append(load_regulation(source))
    files = [relative_name(file, scenario.folder) for file in export_files(scenario.folder)]
    names = [name for name in _TABLES if name != "paid" or not scenario.settings.is_paid_by_records]
    tables = [_table(scenario, name, regulations, files) for name in names]
    general = [_general(scenario), *(group for each in regulations for group in _inputs(scenario, each))]
    general.append(_billing(scenario, regulations, tables))
    doubts = list(_doubts(scenario, general, tables))
    asked = {each.name for doubt in doubts for each in doubt.fields}
    used = {name for table in tables for source in table.sources for name in source.file_names}
    return ScenarioForm(
        scenario.settings.name,
        scenario.document.sha256,
        tuple(doubts),
        _without(general, asked),
        tuple(replace(table, groups=_without(table.groups, asked)) for table in tables),
        () if scenario.has("sections") else tuple(file for file in files if file not in used),
    )


def _table(scenario: Scenario, name: str, regulations: Sequence[Regulation], files: Sequence[str]) -> TableForm:
    of = {"interruptions": ["interruption"], "customers": ["point", "customer"], "points": ["point", "customer"]}
    attributes = {column.name: column for each in regulations for column in each.columns(*of.get(name, ()))}
    titles = {column: each.titles.choices(column) for each in regulations for column in attributes}
    own = POINT_COLUMNS if name == "customers" and scenario.has_points_from_customers else ()
    return table_form(scenario, name, (*own, *attributes.values()), titles, files)


def _held(scenario: Scenario, *keys: str) -> Any:
    data = scenario.document.data
    for key in keys:
        data = data.get(key) if isinstance(data, dict) else None
    return data


def _text(scenario: Scenario, keys: tuple[str, ...], title: Message, note: Message = NO_TEXT) -> SettingField:
    held = _held(scenario, *keys)
    return SettingField(keys, title, "text", (held,) if isinstance(held, str) else (), note=note)


def _general(scenario: Scenario) -> FieldGroup:
    settings = scenario.settings
    zone, period = (
        (settings.timezone,) if settings.timezone else (),
        (settings.period.label,) if settings.period else (),
    )
    zones = as_they_are(sorted(zone_names().values()))
    periods = msg("Like 2024, 2024-H1, 2024-Q3 or 2024-11.")
    laws = as_they_are(settings.regulations) | regulation_choices()
    fields = (
        _text(scenario, ("name",), msg("Name")),
        SettingField(("period",), msg("Period"), "text", period, note=periods, is_open=not period),
        SettingField(("timezone",), msg("Time zone"), "one", zone, zones, is_open=not zone),
        _text(scenario, ("history_from",), msg("The log is complete from"), msg("Like 2024-01-31.")),
        _text(scenario, ("history_to",), msg("The log is complete up to"), msg("Only in a period under way.")),
        SettingField(
            ("regulations",), msg("Regulations"), "many", settings.regulations, laws, is_open=not settings.regulations
        ),
    )
    return FieldGroup(msg("Period and regulations"), fields)


def _inputs(scenario: Scenario, regulation: Regulation) -> Iterator[FieldGroup]:
    """An input that the scenario gives for each zone or class is left to its file."""
    blocks: dict[str, InputBlock | SwitchBlock] = {**regulation.file.inputs, **regulation.file.switches}
    fields = []
    for name, block in blocks.items():
        places = [("inputs", regulation.id, name), ("inputs", f"{regulation.id}.{name}"), ("inputs", name)]
        keys = next((keys for keys in places if _held(scenario, *keys) is not None), places[-1])
        if isinstance(_held(scenario, *keys), dict):
            continue
        title = regulation.titles.name(name)
        default = None if block.default is None else regulation.titles.value(name, str(block.default))
        if isinstance(block, InputBlock):
            title = joined([title, f"({block.unit})" if block.unit else ""])
            choices = {}
        else:
            choices = {str(each): regulation.titles.choice(name, str(each)) for each in block.choices} or YES_OR_NO
            default = choices.get(str(block.default).lower(), default)
        field = _text(scenario, keys, title, msg("By default: {value}", value=default) if default else NO_TEXT)
        fields.append(replace(field, kind="one", choices=as_they_are(field.holds) | choices) if choices else field)
    yield FieldGroup(msg("Inputs and switches of {id}", id=regulation.id), tuple(fields), is_advanced=True)


def _billing(scenario: Scenario, regulations: Sequence[Regulation], tables: Sequence[TableForm]) -> FieldGroup:
    fields = [_text(scenario, ("billing", "currency"), msg("Currency of the bills"), msg("Like PEN or EUR."))]
    for currency in dict.fromkeys(regulation.currency for regulation in regulations if regulation.currency):
        keys = ("billing", "exchange_rates", currency)
        if not isinstance(_held(scenario, *keys), dict):
            fields.append(_text(scenario, keys, msg("What one {currency} is worth on the bills", currency=currency)))
    customers = next(table for table in tables if table.name == "customers")
    headers = [header for source in customers.sources for header in source.export.columns]
    carried = scenario.settings.billing.columns if scenario.settings.billing else ()
    title, note = msg("Columns to carry into the credits"), msg("The first names whom a letter is for.")
    fields.append(SettingField(("billing", "columns"), title, "many", carried, as_they_are([*carried, *headers]), note))
    return FieldGroup(msg("Bills and letters"), tuple(fields), is_advanced=True)


def _doubts(scenario: Scenario, general: Sequence[FieldGroup], tables: Sequence[TableForm]) -> Iterator[FieldGroup]:
    """The guesses to confirm, and then the other fields that are open."""
    groups = [(NO_TEXT, group) for group in general] + [(each.title, g) for each in tables for g in each.groups]
    questions = _questions(scenario, tables) if scenario.settings.to_confirm else {}
    asked: set[str] = set()
    for name in scenario.settings.to_confirm:
        about = [(table, group, each) for table, group in groups for each in group.fields if _is_about(name, each)]
        fields = tuple(each for _, _, each in about if each.name not in asked)
        asked |= {each.name for each in fields}
        title = joined([name])
        for table, group, each in about[:1]:
            title = joined([table, each.title if each.name == name else group.title], " · ")
        question = questions.get(name, msg("that this is right"))
        yield FieldGroup(title, fields, msg("Please check: {question}.", question=question), confirms=name)
    for table, group in groups:
        if fields := tuple(each for each in group.fields if each.is_open and each.name not in asked):
            yield FieldGroup(joined([table, group.title], " · "), fields, _NO_VALUE)


def _is_about(name: str, field: SettingField) -> bool:
    """A doubt about a table's columns as a whole is about the dates of its inventory."""
    is_within = field.name == name or field.name.startswith(name + ".")
    return is_within and (not name.endswith(".columns") or field.keys[-1] in _DATED)


def _questions(scenario: Scenario, tables: Iterable[TableForm]) -> Mapping[str, Message]:
    """The file has them as comments in one language, so they are drafted again."""
    paths = [path for table in tables for source in table.sources for path in source.files.paths]
    paths = list(dict.fromkeys(path.resolve() for path in (*paths, *export_files(scenario.folder))))
    try:
        doubts = draft(paths, scenario.folder, regulations=scenario.regulation_sources()).doubts
    except InputError:
        return {}
    questions: dict[str, list[Message]] = {}
    for doubt in (doubt for doubt in doubts if doubt.stops):
        questions.setdefault(doubt.name, []).append(_QUESTIONS.get(doubt.code, doubt.question))
    return {name: joined(parts, "; ") for name, parts in questions.items()}


def _without(groups: Iterable[FieldGroup], names: set[str]) -> tuple[FieldGroup, ...]:
    kept = (replace(group, fields=tuple(each for each in group.fields if each.name not in names)) for group in groups)
    return tuple(group for group in kept if group.fields)


def file_states(path: Path) -> list[tuple[Path, int, int]]:
    """The size and time of the scenario's files and of the exports beside it: what tells that any has changed."""
    paths = [path, *export_files(path.parent)]
    with suppress(InputError):
        scenario = load_scenario(path)
        paths += [scenario.folder / name for name in scenario.hashes()]
        paths += [source for source in scenario.regulation_sources() if isinstance(source, Path)]
        paths += [file for name in TABLES for source in source_files(scenario, name) for file in source.paths]
    return [(file, file.stat().st_size, file.stat().st_mtime_ns) for file in paths if file.exists()]


@cache
def audited_examples() -> tuple[str, ...]:
    """The shipped examples that have a log and a regulation."""
    examples = {name: load_scenario(path) for name, path in shipped_scenarios().items()}
    return tuple(name for name, each in examples.items() if each.has("interruptions") and each.settings.regulations)
