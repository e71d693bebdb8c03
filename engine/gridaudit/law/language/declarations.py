"""What a regulation declares, before any formula is read: its levels, attributes and names."""

from collections.abc import Iterator, Mapping
from typing import get_args

from gridaudit.law.language.calendar import MONTHS_IN_PERIOD, Calendar, Window
from gridaudit.law.language.nodes import CONDITION, DATE, TEXT, Type
from gridaudit.law.language.parameters import Parameter
from gridaudit.law.language.regulation import Attribute, Level, LevelKind
from gridaudit.law.language.syntax import FormulaError, is_comparison
from gridaudit.law.language.titles import title_of
from gridaudit.law.language.unknown_names import missing_import
from gridaudit.law.language.vocabulary import (
    BUILT_IN_TITLES,
    OF_ENTITY,
    OF_INTERRUPTION,
    RESERVED_FILE_NAMES,
    RESULT_COLUMNS,
    SLICES,
)
from gridaudit.model.audit_tables import CUSTOMERS, DATED_COLUMNS, INTERRUPTIONS, POINTS, VOLTAGES
from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.model.messages import joined, msg
from gridaudit.model.regulation import LevelBlock, MonthName, RegulationFile, SwitchBlock, TypedBlock
from gridaudit.read.documents import Document

_SECTIONS = ("attributes", "inputs", "switches", "parameters", "definitions")
_OWN_KINDS: tuple[LevelKind, ...] = ("customer", "point", "day", "event")
_BUILT_IN_ATTRIBUTES = {
    "voltage": Attribute("voltage", "customer", Type("text", VOLTAGES), BUILT_IN_TITLES["voltage"]),
    "feeder": Attribute("feeder", "point", TEXT, BUILT_IN_TITLES["feeder"]),
}
_RESERVED = {*OF_ENTITY, *OF_INTERRUPTION, *_BUILT_IN_ATTRIBUTES, "true", "false"}
_OUR_COLUMNS = {column.name for table in (POINTS, CUSTOMERS, INTERRUPTIONS) for column in table.columns}
_OUR_COLUMNS -= set(DATED_COLUMNS)  # a regulation that has one of these means its own


def declared_type(block: TypedBlock | SwitchBlock) -> Type:
    """Numbers that users supply are never negative: the reader and the settings see to that."""
    if block.choices:
        return Type("text", block.choices)
    if isinstance(block, SwitchBlock) or block.type == "boolean":
        return CONDITION
    if block.type == "date":
        return DATE
    return TEXT if block.type == "text" else Type("number", unit=block.unit)


def declared_attributes(file: RegulationFile) -> dict[str, Attribute]:
    """The declared attributes, the inputs that a column can override, and those that every scenario has."""
    blocks: list[tuple[str, str, TypedBlock]] = [(name, block.of, block) for name, block in file.attributes.items()]
    blocks += [(name, block.column, block) for name, block in file.inputs.items() if block.column]
    return _BUILT_IN_ATTRIBUTES | {
        name: Attribute(name, of, declared_type(b), title_of(b.title, name)) for name, of, b in blocks
    }


def declared_level(name: str, block: LevelBlock, file: RegulationFile, document: Document) -> Level:
    """The level, as yet with no quantities."""
    by = block.by
    if by is None:
        by = () if name == "system" else (name,)
    kind = next((own for own in _OWN_KINDS if by == (own,)), "group" if by else "system")
    timing = block if block.period else file
    if timing.period is None:
        remedy = msg("Add `period:` with one of {periods}.", periods=list(MONTHS_IN_PERIOD))
        raise InputError(
            document.problem(
                ("levels", name), msg("the level {name} has no period", name=name), remedy, code="level_without_period"
            )
        )
    window = block.window or timing.window
    first_month = get_args(MonthName).index(block.year_starts or file.year_starts or "january") + 1
    try:
        looks_back = Window.parse(window) if window else None
    except FormulaError as error:
        raise error.in_file(document, ("levels", name, "window") if block.window else ("window",)) from None
    calendar = Calendar(MONTHS_IN_PERIOD[timing.period], first_month, looks_back, file.counts_from)
    left_out = tuple(key for key, entry in file.left_out.items() if not entry.levels or name in entry.levels)
    return Level(name, kind, by, block, calendar, left_out, {})


def declaration_problems(file: RegulationFile, levels: dict[str, Level], document: Document) -> Iterator[Problem]:
    if not file.levels:
        yield document.problem(
            [],
            msg("the regulation has no levels"),
            msg("Add `levels:`, with quantities under each."),
            code="regulation_without_levels",
        )
    if file.id in RESERVED_FILE_NAMES:
        yield document.problem(
            ["id"],
            msg("{id} cannot name a folder of results", id=file.id),
            msg("Choose another id."),
            code="reserved_name",
        )
    if file.rejoin and (file.rejoin.under_minutes is None) == (file.rejoin.up_to_minutes is None):
        message = msg("give either `under_minutes` or `up_to_minutes`")
        yield document.problem(["rejoin"], message, code="rejoin_without_one_bound")
    yield from _duplicate_names(file, document)
    attributes = declared_attributes(file)
    groupable = [name for name, a in attributes.items() if a.type.kind == "text" and a.of != "interruption"]
    for level in levels.values():
        yield from _level_problems(level, file, groupable, document)
    named = {("left_out", name, "levels"): entry.levels for name, entry in file.left_out.items()}
    named |= {("caveats", name, "level"): (entry.level,) for name, entry in file.caveats.items() if entry.level}
    for keys, level_names in named.items():
        for unknown in set(level_names) - levels.keys():
            yield document.problem(
                keys,
                msg("there is no level {name}", name=unknown),
                did_you_mean(unknown, levels),
                code="unknown_level",
            )
    for name, block in file.inputs.items():
        if block.by and not (block.by in groupable and attributes[block.by].type.choices):
            yield document.problem(
                ("inputs", name, "by"),
                msg("{name} is no attribute with choices", name=block.by),
                code="attribute_without_choices",
            )
    for name, switch in file.switches.items():
        if switch.default is None:
            yield document.problem(
                ("switches", name),
                msg("the switch {name} has no default", name=name),
                msg("Add `default:`."),
                code="switch_without_default",
            )


def _duplicate_names(file: RegulationFile, document: Document) -> Iterator[Problem]:
    section_of: dict[str, str] = {}
    for section in _SECTIONS:
        for name, block in getattr(file, section).items():
            is_column = section == "attributes" or getattr(block, "column", None)
            message = None
            if name in section_of:
                message = msg("the name {name} is already used under `{section}`", name=name, section=section_of[name])
            elif name in _RESERVED:
                message = msg("the name {name} is taken by the language", name=name)
            elif is_column and name in _OUR_COLUMNS:
                message = msg("the name {name} is taken by the scenario's tables", name=name)
            if message:
                yield document.problem((section, name), message, msg("Choose another name."), code="name_taken")
            section_of[name] = section


def unused_titles(file: RegulationFile, parameters: Mapping[str, Parameter], document: Document) -> Iterator[Problem]:
    """Titles for choices or keys that do not exist. Inherited ones are let be, since an amendment may drop a choice."""
    for section in ("attributes", "inputs", "switches", "parameters"):
        for name, block in getattr(file, section).items():
            known = parameters[name].texts if section == "parameters" else set(block.choices)
            for key in sorted(block.titles.keys() - known):
                keys = (section, name, "titles", key)
                if document.location(*keys).path == document.path:
                    yield document.problem(
                        keys,
                        msg("{name} has no choice or key {key}", name=name, key=key),
                        did_you_mean(key, known),
                        code="unused_title",
                    )


def _level_problems(level: Level, file: RegulationFile, groupable: list[str], document: Document) -> Iterator[Problem]:
    at = ("levels", level.name)
    is_misnamed = level.name in (*_OWN_KINDS, "system") and level.name != level.kind
    if (
        level.name in (*RESERVED_FILE_NAMES, "supply")
        or is_misnamed
        or (level.kind in SLICES and level.name != level.kind)
    ):
        yield document.problem(
            at,
            msg("this level cannot be called {name}", name=level.name),
            msg("Choose another name."),
            code="reserved_name",
        )
    if level.block.split_by and level.kind != "group":
        yield document.problem(
            (*at, "split_by"), msg("the level {name} cannot be split", name=level.name), code="level_cannot_be_split"
        )
    for key in (*level.by, *level.block.split_by) if level.kind == "group" else ():
        if key not in groupable:
            remedy = joined([msg("Declare it under `attributes` with `type: text`."), did_you_mean(key, groupable)])
            remedy = missing_import(key) or remedy
            yield document.problem(
                (*at, "by"), msg("there is no attribute {key} to group by", key=key), remedy, code="unknown_attribute"
            )
    if not level.block.quantities:
        yield document.problem(
            at,
            msg("the level {name} has no quantities", name=level.name),
            msg("Add `quantities:`."),
            code="level_without_quantities",
        )
    for name, block in level.block.quantities.items():
        keys = (*at, "quantities", name)
        if name in RESULT_COLUMNS or name.endswith("_provisional"):
            yield document.problem(
                keys,
                msg("the name {name} is taken by the tables of results", name=name),
                msg("Choose another name."),
                code="reserved_name",
            )
        for bound in ("limit", "at_least"):
            if is_comparison(getattr(block, bound)):
                yield document.problem(
                    (*keys, bound),
                    msg("the limit of {name} is a comparison, where only the bound is needed", name=name),
                    msg("Write `limit: 4` for at most 4, or `at_least: 4`. A condition goes under `applies`."),
                    code="comparison_as_limit",
                )
        if block.limit and block.at_least:
            yield document.problem(
                keys,
                msg("{name} has both a limit and at_least", name=name),
                msg("Give each a quantity of its own."),
                code="two_limits",
            )
        if block.applies and not (block.limit or block.at_least):
            yield document.problem(
                keys,
                msg("{name} has `applies` but no limit", name=name),
                msg("Put the condition in the formula."),
                code="applies_without_limit",
            )
        if block.payment and not (file.money and file.money.currency):
            yield document.problem(
                keys,
                msg("{name} is a payment in no currency", name=name),
                msg("Add `{keys}`.", keys="money: {currency: USD}"),
                code="payment_without_currency",
            )
