"""What a regulation declares, before any formula is read: its levels, attributes and names."""

from collections.abc import Iterator
from typing import get_args

from gridaudit.law.language.calendar import MONTHS_IN_PERIOD, Calendar, Window
from gridaudit.law.language.nodes import CONDITION, TEXT, Type
from gridaudit.law.language.regulation import Attribute, Level, LevelKind
from gridaudit.law.language.titles import title_of
from gridaudit.law.language.vocabulary import OF_ENTITY, OF_INTERRUPTION, RESERVED_FILE_NAMES, RESULT_COLUMNS, SLICES
from gridaudit.model.audit_tables import CUSTOMERS, INTERRUPTIONS, POINTS, VOLTAGES
from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.model.regulation import Bilingual, LevelBlock, MonthName, RegulationFile, SwitchBlock, TypedBlock
from gridaudit.read.documents import Document

_SECTIONS = ("attributes", "inputs", "switches", "parameters", "definitions")
_OWN_KINDS: tuple[LevelKind, ...] = ("customer", "point", "day", "event")
_GIVEN = {
    "voltage": Attribute(
        "voltage", "customer", Type("text", VOLTAGES), title_of(Bilingual(en="Voltage level", es="Nivel de tensión"))
    ),
    "feeder": Attribute("feeder", "point", TEXT, title_of(Bilingual(en="Feeder", es="Alimentador"))),
}
_RESERVED = {*OF_ENTITY, *OF_INTERRUPTION, *_GIVEN, "true", "false"}
_OUR_COLUMNS = {column.name for table in (POINTS, CUSTOMERS, INTERRUPTIONS) for column in table.columns}


def declared_type(block: TypedBlock | SwitchBlock) -> Type:
    """Numbers that users supply are never negative: the reader and the settings see to that."""
    if block.choices:
        return Type("text", block.choices)
    if isinstance(block, SwitchBlock) or block.type == "boolean":
        return CONDITION
    return TEXT if block.type == "text" else Type("number", unit=block.unit)


def declared_attributes(file: RegulationFile) -> dict[str, Attribute]:
    """The declared ones, the inputs that a column can override, and those that every scenario has."""
    blocks: list[tuple[str, str, TypedBlock]] = [(name, block.of, block) for name, block in file.attributes.items()]
    blocks += [(name, block.column, block) for name, block in file.inputs.items() if block.column]
    return _GIVEN | {name: Attribute(name, of, declared_type(b), title_of(b.title, name)) for name, of, b in blocks}


def declared_level(name: str, block: LevelBlock, file: RegulationFile, document: Document) -> Level:
    """The level, as yet with no quantities."""
    by = block.by if block.by is not None else () if name == "system" else (name,)
    kind = next((own for own in _OWN_KINDS if by == (own,)), "group" if by else "system")
    timing = block if block.period else file
    if timing.period is None:
        remedy = f"Add `period:` with one of {', '.join(MONTHS_IN_PERIOD)}."
        raise InputError(document.problem(("levels", name), f"the level {name} has no period", remedy))
    window = block.window or timing.window
    first_month = get_args(MonthName).index(block.year_starts or file.year_starts or "january") + 1
    try:
        calendar = Calendar(MONTHS_IN_PERIOD[timing.period], first_month, Window.parse(window) if window else None)
    except ValueError as error:
        raise InputError(
            document.problem(("levels", name, "window") if block.window else ["window"], str(error))
        ) from None
    left_out = tuple(key for key, entry in file.left_out.items() if not entry.levels or name in entry.levels)
    return Level(name, kind, by, block, calendar, left_out, {})


def declaration_problems(file: RegulationFile, levels: dict[str, Level], document: Document) -> Iterator[Problem]:
    if not file.levels:
        yield document.problem([], "the regulation has no levels", "Add `levels:`, with quantities under each.")
    if file.id in RESERVED_FILE_NAMES:
        yield document.problem(["id"], f"{file.id} cannot name a folder of results", "Choose another id.")
    yield from _duplicate_names(file, document)
    attributes = declared_attributes(file)
    groupable = [name for name, a in attributes.items() if a.type.kind == "text" and a.of != "interruption"]
    for level in levels.values():
        yield from _level_problems(level, file, groupable, document)
    for name, entry in file.left_out.items():
        for unknown in set(entry.levels) - levels.keys():
            yield document.problem(
                ("left_out", name, "levels"), f"there is no level {unknown}", did_you_mean(unknown, levels)
            )
    for name, block in file.inputs.items():
        if block.by and not (block.by in groupable and attributes[block.by].type.choices):
            yield document.problem(("inputs", name, "by"), f"{block.by} is no attribute with choices")
    for name, switch in file.switches.items():
        if switch.default is None:
            yield document.problem(("switches", name), f"the switch {name} has no default", "Add `default:`.")


def _duplicate_names(file: RegulationFile, document: Document) -> Iterator[Problem]:
    taken = dict.fromkeys(_RESERVED, "the language")
    for section in _SECTIONS:
        for name, block in getattr(file, section).items():
            is_column = section == "attributes" or getattr(block, "column", None)
            owner = taken.get(name) or (is_column and name in _OUR_COLUMNS and "the scenario's tables")
            if owner:
                yield document.problem((section, name), f"the name {name} is taken by {owner}", "Choose another.")
            taken[name] = f"the {section}"


def _level_problems(level: Level, file: RegulationFile, groupable: list[str], document: Document) -> Iterator[Problem]:
    at = ("levels", level.name)
    is_misnamed = level.name in (*_OWN_KINDS, "system") and level.name != level.kind
    if (
        level.name in (*RESERVED_FILE_NAMES, "supply")
        or is_misnamed
        or (level.kind in SLICES and level.name != level.kind)
    ):
        yield document.problem(at, f"this level cannot be called {level.name}", "Choose another name.")
    if level.block.split_by and level.kind != "group":
        yield document.problem((*at, "split_by"), f"a {level.kind} cannot be split")
    for key in (*level.by, *level.block.split_by) if level.kind == "group" else ():
        if key not in groupable:
            remedy = f"Declare it under `attributes` with `type: text`. {did_you_mean(key, groupable)}"
            yield document.problem((*at, "by"), f"there is no attribute {key} to group by", remedy)
    if not level.block.quantities:
        yield document.problem(at, f"the level {level.name} has no quantities", "Add `quantities:`.")
    for name, block in level.block.quantities.items():
        keys = (*at, "quantities", name)
        if name in RESULT_COLUMNS or name.endswith("_provisional"):
            yield document.problem(keys, f"the name {name} is taken by the tables of results", "Choose another.")
        if block.limit and block.at_least:
            yield document.problem(keys, f"{name} has both a limit and at_least", "Give each a quantity of its own.")
        if block.applies and not (block.limit or block.at_least):
            yield document.problem(keys, f"{name} has `applies` but no limit", "Put the condition in the formula.")
        if block.payment and not (file.money and file.money.currency):
            yield document.problem(keys, f"{name} is a payment in no currency", "Add `money: {currency: USD}`.")
