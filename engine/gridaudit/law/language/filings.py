"""A filing is checked as a variant of its regulation, in which its columns are further quantities of one level.

That is done only when filings are asked for, so they cost an audit nothing and can change none of its figures.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from gridaudit.law.language.compiler import compile_regulation
from gridaudit.law.language.nodes import Aggregate
from gridaudit.law.language.regulation import Level, Regulation
from gridaudit.law.language.titles import title_of
from gridaudit.law.language.vocabulary import BUILT_IN_TITLES, SLICES
from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.model.messages import Message, msg
from gridaudit.model.regulation import FilingBlock, FilingColumn, QuantityBlock
from gridaudit.read.documents import Document, KeyPath

IS_LISTED = "filing_row"
"""The quantity that says which entities have a row."""

OF_EXCLUDED_EVENT = {
    "id": msg("Event"),
    "period": msg("Period"),
    "reason": msg("Reason"),
    "ref": msg("Reference"),
    "start": msg("Start"),
    "end": msg("End"),
    "claim": msg("Status of the claim"),
}
_OF_ENTITY = {"id": msg("Id"), "period": msg("Period")}
_OF_CUSTOMER = _OF_ENTITY | {"point": msg("Point")}
_TAKEN = msg("{name} already has a meaning, so the filing cannot give it another")
_OWN_LEVEL = "filing_rows"
_NOT_NEEDED = ("extends", "filings", "examples", "caveats", "letter")


@dataclass(frozen=True)
class Filing:
    """The rows are those of `level`, in the variant `regulation`. `labels` titles the columns that need no formula."""

    name: str
    block: FilingBlock
    regulation: Regulation
    level: Level
    labels: dict[str, Message]

    def heading(self, name: str) -> Message:
        if title := title_of(self.block.columns[name].title):
            return title
        return self.labels.get(name) or self.regulation.titles.quantity(self.level.name, name)


def checked_filings(regulation: Regulation, only_own: bool = False) -> list[Filing]:
    """Its filings, or with `only_own` those that it does not merely inherit. The mistakes of all are named at once."""
    document, filings = regulation.source.document, []
    problems: list[Problem] = []
    for name in regulation.file.filings:
        if not only_own or document.location("filings", name).path == document.path:
            try:
                filings.append(_checked(regulation, name))
            except InputError as error:
                problems += error.problems
    if problems:
        raise InputError(*dict.fromkeys(problems))
    return filings


def _checked(regulation: Regulation, name: str) -> Filing:
    block, document = regulation.file.filings[name], regulation.source.document
    if problems := list(_row_problems(regulation, name)):
        raise InputError(*problems)
    labels = OF_EXCLUDED_EVENT if block.left_out else _OF_ENTITY
    if block.by == ("customer",) or (block.level and regulation.levels[block.level].kind == "customer"):
        labels = _OF_CUSTOMER
    if problems := list(_column_problems(regulation, name, labels)):
        raise InputError(*problems)
    variant = compile_regulation(replace(regulation.source, document=_variant(regulation, name, labels)))
    filing = Filing(name, block, variant, variant.levels[block.level or _OWN_LEVEL], labels)
    if problems := list(_format_problems(filing, document)):
        raise InputError(*problems)
    return filing


def _variant(regulation: Regulation, name: str, labels: dict[str, Message]) -> Document:
    """The regulation's document with the filing's names and columns, which keep the lines where they stand."""
    document, block = regulation.source.document, regulation.file.filings[name]
    at, written = ("filings", name), document.data["filings"][name]
    level_name = block.level or _OWN_LEVEL
    to_quantities = ("levels", level_name, "quantities")
    moved: dict[KeyPath, KeyPath] = {(*at, "where"): (*to_quantities, IS_LISTED)}
    level: dict[str, Any] = document.data["levels"][block.level] if block.level else {"by": list(block.by or ())}
    if not block.level:
        level |= {key: written[key] for key in ("period", "year_starts", "window") if key in written}
        moved[at] = ("levels", level_name)

    quantities: dict[str, Any] = {**level.get("quantities", {}), IS_LISTED: block.where or "true"}
    for column, entry in block.columns.items():
        if not block.left_out and column not in (*labels, *quantities):
            quantities[column] = entry.model_dump(include=set(QuantityBlock.model_fields), exclude_defaults=True)
            moved[*at, "columns", column] = (*to_quantities, column)
    sections = {section: dict(document.data.get(section, {})) for section in ("attributes", "definitions")}
    for section, entries in sections.items():
        for key in [key for key in getattr(block, section) if key not in entries]:
            entries[key] = written[section][key]
            moved[*at, section, key] = (section, key)

    locations = dict(document.locations)
    for source, target in moved.items():
        part = {keys[len(source) :]: line for keys, line in document.locations.items() if keys[: len(source)] == source}
        locations |= {(*target, *keys): line for keys, line in part.items()}
    levels = {**document.data["levels"], level_name: {**level, "quantities": quantities}}
    data = document.without(*_NOT_NEEDED).data | {"id": regulation.id, "levels": levels} | sections
    return replace(document, data=data, locations=locations)


def _row_problems(regulation: Regulation, name: str) -> Iterator[Problem]:
    block, document, at = regulation.file.filings[name], regulation.source.document, ("filings", name)
    if [bool(block.level), block.by is not None, bool(block.left_out)].count(True) != 1:
        message = msg("the filing {name} must say what its rows are, in one way", name=name)
        remedy = msg("Give it one of `level`, `by` and `left_out`.")
        yield document.problem(at, message, remedy, code="filing_without_rows")
    elif block.level and block.level not in regulation.levels:
        message, remedy = (
            msg("there is no level {name}", name=block.level),
            did_you_mean(block.level, regulation.levels),
        )
        yield document.problem((*at, "level"), message, remedy, code="unknown_level")
    for key in ("period", "year_starts", "window") if block.level else ("where",) if block.left_out else ():
        if getattr(block, key):
            message = msg("`{key}` does not go with `{other}`", key=key, other="level" if block.level else "left_out")
            yield document.problem((*at, key), message, msg("Leave it out."), code="filing_key_without_effect")
    for entry in block.left_out:
        if entry not in document.data.get("left_out", {}):  # one that an amendment dropped excludes nothing
            message, remedy = msg("left_out has no entry {name}", name=entry), did_you_mean(entry, regulation.left_out)
            yield document.problem((*at, "left_out"), message, remedy, code="unknown_exclusion")


def _column_problems(regulation: Regulation, name: str, labels: dict[str, Message]) -> Iterator[Problem]:
    file, document, at = regulation.file, regulation.source.document, ("filings", name)
    block = file.filings[name]
    if not any(column.show for column in block.columns.values()):
        message = msg("the filing {name} has no columns", name=name)
        yield document.problem(at, message, msg("Add `columns:`."), code="filing_without_columns")
    for key in block.order:
        if key.removeprefix("-") not in block.columns:
            message = msg("the filing has no column {name} to order by", name=key.removeprefix("-"))
            yield document.problem(
                (*at, "order"), message, did_you_mean(key, block.columns), code="unknown_filing_column"
            )
    for key in block.definitions:
        if key in file.definitions or any(key in level.quantities for level in file.levels.values()):
            keys = (*at, "definitions", key)
            yield document.problem(keys, _TAKEN.given(name=key), msg("Choose another name."), code="name_taken")
    known = {*labels, *regulation.attributes, *block.attributes, *file.definitions, *block.definitions}
    known |= {*file.parameters, *file.inputs, *file.switches, *BUILT_IN_TITLES}
    known |= set(file.levels[block.level].quantities if block.level else ())
    # A formula under a name that the level's own formulas read would change what they give.
    taken = {IS_LISTED, *(known if block.level else labels)}
    attributes = {**block.attributes, **file.attributes}
    of_events = [*labels, *(key for key, attribute in attributes.items() if attribute.of == "interruption")]
    for column, entry in block.columns.items():
        keys = (*at, "columns", column)
        if block.left_out and (column not in of_events or _computes(entry)):
            message = msg(
                "a list of excluded events takes no formula, and has only these columns: {names}", names=of_events
            )
            yield document.problem(keys, message, code="unknown_filing_column")
        elif column in taken and _computes(entry):
            message = _TAKEN.given(name=column)
            remedy = msg("Choose another name, or leave out the formula to show what it is.")
            yield document.problem(keys, message, remedy, code="name_taken")
        elif not (block.left_out or entry.formula or column in known):
            message = msg("the column {name} has no formula, and the regulation has nothing of that name", name=column)
            yield document.problem(keys, message, did_you_mean(column, known), code="unknown_name")


def _computes(column: FilingColumn) -> bool:
    return bool(column.formula or column.where or column.including or column.window)


def _selects(filing: Filing, name: str) -> bool:
    """Whether the column's formula has an aggregate over interruptions of its own, for its keys to act on."""
    nodes = [filing.level.quantities[name].formula.root]
    while nodes:
        node = nodes.pop()
        if not isinstance(node, Aggregate):
            nodes += node.parts
        elif node.over in ("interruption", *SLICES):
            return True
    return False


def _format_problems(filing: Filing, document: Document) -> Iterator[Problem]:
    at, quantities = ("filings", filing.name), filing.level.quantities
    if quantities[IS_LISTED].formula.root.type.kind != "condition":
        remedy = msg("Write a comparison, such as `compensation > 0`.")
        yield document.problem((*at, "where"), msg("`where` must be a condition"), remedy, code="condition_needed")
    for name, column in filing.block.columns.items():
        if name in filing.labels:
            kind = "date" if name in ("start", "end") else "text"
        elif filing.block.left_out:
            kind = filing.regulation.attributes[name].type.kind
        else:
            kind = quantities[name].formula.root.type.kind
        if (column.where or column.including) and not _selects(filing, name):
            message = msg("where and including do not reach into the entities of another level")
            remedy = msg("Put them in a definition, and name that inside the aggregate.")
            yield document.problem((*at, "columns", name), message, remedy, code="selection_without_aggregate")
        if column.decimals is not None and (kind != "number" or filing.block.left_out):
            message = msg("{name} is no computed number, so it takes no `decimals`", name=name)
            yield document.problem((*at, "columns", name, "decimals"), message, code="format_of_other_kind")
        if column.format and kind != "date":
            message = msg("{name} is no date, so it takes no `format`", name=name)
            yield document.problem((*at, "columns", name, "format"), message, code="format_of_other_kind")
