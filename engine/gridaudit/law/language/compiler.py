"""From a regulation file to a regulation, naming at once every mistake that can be found."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from gridaudit.law.language.checker import FormulaContext
from gridaudit.law.language.declarations import declaration_problems, declared_level, unused_titles
from gridaudit.law.language.likely_mistakes import likely_mistakes
from gridaudit.law.language.loading import MergedRegulation, read_merged_regulation
from gridaudit.law.language.parameters import read_parameter
from gridaudit.law.language.regulation import Exclusion, Level, Regulation
from gridaudit.law.language.resolver import Resolver
from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.model.messages import msg
from gridaudit.model.regulation import RegulationFile
from gridaudit.read.documents import Document

_NOT_READ = msg("no formula reads {name}, so this changes nothing")


def load_regulation(source: str | Path) -> Regulation:
    """Read and check a shipped regulation or a file."""
    return compile_regulation(read_merged_regulation(source))


def compile_regulation(merged: MergedRegulation) -> Regulation:
    document = merged.document
    file = document.validate(RegulationFile)
    declared_levels = {name: declared_level(name, block, file, document) for name, block in file.levels.items()}
    problems = list(declaration_problems(file, declared_levels, document))
    parameters = {}
    for name, figure in file.parameters.items():
        with _collecting(problems, document):
            parameters[name] = read_parameter(name, figure, document)
    _stop_on(problems)
    _stop_on([*unused_titles(file, parameters, document), *_letter_problems(file, declared_levels, document)])

    resolver = Resolver(file, document, declared_levels, parameters)
    left_out, levels = {}, {}
    for name in resolver.declared:
        with _collecting(problems, document):
            resolver.attribute(name)
    for name, entry in file.left_out.items():
        with _collecting(problems, document):
            when = resolver.formula(entry.when, ("left_out", name, "when"), FormulaContext(None), "condition")
            left_out[name] = Exclusion(entry, when)
    for level in declared_levels.values():
        quantities, applies = {}, None
        for name in level.block.quantities:
            with _collecting(problems, document):
                quantities[name] = resolver.quantity(level, name)
        if level.block.applies:
            with _collecting(problems, document):
                keys = ("levels", level.name, "applies")
                applies = resolver.formula(level.block.applies, keys, resolver.context(level), "condition")
        levels[level.name] = replace(level, quantities=quantities, applies=applies)
    caveats = {}
    for name, caveat in file.caveats.items():
        context = resolver.context(declared_levels[caveat.level]) if caveat.level else FormulaContext(None)
        with _collecting(problems, document):
            caveats[name] = resolver.formula(caveat.when, ("caveats", name, "when"), context, "condition")
    _stop_on(problems)
    for level_name, name in resolver.carried_forward:
        if levels[level_name].quantities[name].formula.root.type.kind != "number":
            keys_of = ("levels", level_name, "quantities", name)
            problems.append(
                document.problem(
                    keys_of,
                    msg("earlier values of {name} are used, so it must be a number", name=name),
                    code="number_needed",
                )
            )
    _stop_on(problems)
    own_id = file.id or re.sub(r"[^a-z0-9_-]+", "-", document.path.stem.lower()).strip("-_") or "regulation"
    carried_forward = tuple(resolver.carried_forward)
    regulation = Regulation(
        own_id, file, merged, parameters, resolver.attributes, left_out, levels, carried_forward, caveats
    )
    _stop_on(list(_unused_amendments(regulation, resolver)) if file.extends else [])
    return replace(regulation, warnings=likely_mistakes(regulation, resolver.placed))


def _letter_problems(file: RegulationFile, levels: Mapping[str, Level], document: Document) -> Iterator[Problem]:
    """An amendment may drop what an inherited letter names, so only the file's own wording is checked."""
    of_customers = [name for level in levels.values() if level.kind == "customer" for name in level.block.quantities]
    named = {
        "steps": (file.letter.steps or (), [*of_customers, *file.definitions]),
        "reasons": (tuple(file.letter.reasons), list(file.left_out)),
    }
    for key, (names, known) in named.items():
        for name in names:
            keys = ("letter", key, name) if key == "reasons" else ("letter", key)
            if name not in known and document.location(*keys).path == document.path:
                message = msg("the letter names {name}, which the regulation does not have for a customer", name=name)
                yield document.problem(keys, message, did_you_mean(name, known), code="unknown_name_in_letter")


def _unused_amendments(regulation: Regulation, resolver: Resolver) -> Iterator[Problem]:
    """A mistyped name would leave the original in force, while its author believes it changed."""
    document = regulation.source.document
    for section in ("parameters", "switches", "inputs", "definitions", "attributes"):
        for name in getattr(regulation.file, section).keys() - regulation.names_read:
            if document.location(section, name).path == document.path:
                remedy = did_you_mean(name, getattr(regulation.file, section).keys() & regulation.names_read)
                yield document.problem((section, name), _NOT_READ.given(name=name), remedy, code="unused_amendment")
    for name, reached in resolver.reached.items():
        written = {path for version in regulation.parameters[name].versions for path in version.cells}
        for path in written - reached:
            for keys in document.locations:
                is_this_cell = keys[:2] == ("parameters", name) and keys[-len(path) - 1 :] == ("value", *path)
                if is_this_cell and document.location(*keys).path == document.path:
                    remedy = did_you_mean(".".join(path), map(".".join, reached))
                    yield document.problem(
                        keys, _NOT_READ.given(name=".".join([name, *path])), remedy, code="unused_amendment"
                    )


@contextmanager
def _collecting(problems: list[Problem], document: Document) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        problems += error.problems
    except RecursionError:
        message = msg("the formulas build on each other too deeply")
        raise InputError(
            document.problem([], message, msg("Use shorter chains of quantities."), code="formula_too_deep")
        ) from None


def _stop_on(problems: list[Problem]) -> None:
    if problems:
        raise InputError(*dict.fromkeys(problems))
