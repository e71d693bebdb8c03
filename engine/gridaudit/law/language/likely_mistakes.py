"""Warns of what a regulation may say, but most likely does not mean. None of it stops a file from loading."""

import ast
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise

from gridaudit.law.language.checker import FormulaContext
from gridaudit.law.language.implied_units import ImpliedUnits, LevelPath
from gridaudit.law.language.nodes import (
    Aggregate,
    Constant,
    DefinitionUse,
    Formula,
    Lookup,
    Node,
    Operation,
    OuterValue,
    Variable,
    walk,
)
from gridaudit.law.language.regulation import Regulation
from gridaudit.law.language.syntax import parse
from gridaudit.law.language.unknown_names import not_known_of_interruption
from gridaudit.law.language.vocabulary import SLICES, WEIGHTS
from gridaudit.model.caveats import Caveat
from gridaudit.model.messages import Message, msg
from gridaudit.model.units import conversion_factor
from gridaudit.read.documents import KeyPath

_COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
_NEED_ONE_UNIT = (*_COMPARISONS, "+", "-", "max", "min", "clamp", "if")
_ENDS_IN_WHOLE_NUMBER = re.compile(r"(?<![\w.])\d+$")


@dataclass(frozen=True)
class PlacedFormula:
    """A checked formula, the keys under which it is written, and the context in which it was checked."""

    formula: Formula
    keys: KeyPath
    context: FormulaContext


@dataclass(frozen=True)
class _Finding:
    code: str
    message: Message
    remedy: Message


def likely_mistakes(regulation: Regulation, formulas: Iterable[PlacedFormula]) -> tuple[Caveat, ...]:
    """Each with its file and line, in the order of those."""
    units = ImpliedUnits(regulation.levels)
    found = [*_in_quantities(regulation, units), *_misspelt_in_amendments(regulation)]
    texts: set[tuple[KeyPath, str]] = set()
    for placed in formulas:
        texts.add((placed.keys, placed.formula.text))
        found += [(placed.keys, finding) for finding in _in_formula(placed, regulation, units)]
    found += [(keys, finding) for keys, text in sorted(texts, key=str) for finding in _decimal_commas(text)]

    document, caveats = regulation.source.document, []
    for keys, finding in sorted(found, key=lambda each: document.location(*each[0])):
        location = document.location(*keys)
        place = msg("{file}, line {line}", file=location.file, line=str(location.line))
        text = msg("Check {place}: {mistake}.", place=place, mistake=finding.message)
        caveats.append(Caveat(finding.code, text, finding.remedy))
    return tuple(dict.fromkeys(caveats))


def _in_formula(placed: PlacedFormula, regulation: Regulation, units: ImpliedUnits) -> Iterator[_Finding]:
    """Definitions and the conditions of `where` keys are not entered, since each is a placed formula of its own."""
    waiting: list[tuple[Node, Node | None, LevelPath]] = [(placed.formula.root, None, _level_path(placed.context))]
    while waiting:
        node, around, path = waiting.pop()
        written, parts = placed.formula.text[slice(*node.span)], node.parts
        match node:
            case DefinitionUse():
                parts = ()
                yield from _mixed_units([node.type.unit, units.of(node.formula.root, path)])
            case Operation() if node.operator in _NEED_ONE_UNIT:
                yield from _mixed_units([units.of(operand, path) for operand in node.operands])
            case OuterValue(inner=Variable(source="builtin", name="month")):
                yield _Finding(
                    "month_of_period",
                    msg("month is the last month of the period, the same for every interruption"),
                    msg("For the month in which an interruption began, write start_month."),
                )
            case Variable(source="builtin") if (
                node.name in WEIGHTS and path == (None,) and "attributes" not in placed.keys
            ):
                mistake = not_known_of_interruption(node.name)
                yield _Finding(mistake.code, mistake.message, mistake.remedy)
            case Lookup(source="parameter", day=None) if regulation.file.parameters[node.name].dated_by != "period":
                yield _Finding(
                    "dated_outside_interruption",
                    msg(
                        "{name} is read here for no one interruption, so it is that of the period's last day",
                        name=node.name,
                    ),
                    msg("Use it inside an aggregate: sum({name}).", name=node.name),
                )
            case Aggregate():
                parts = (*node.terms, *filter(None, [node.where]))
                if written and _counts_each_point(node, path) and not _is_compared_with_zero(around):
                    yield _Finding(
                        "counts_each_point",
                        msg("{formula} takes an interruption once for each point that it hit", formula=written),
                        msg(
                            "For events write distinct(event), and for their hours sum(largest(hours), over=event). "
                            "For an index, weigh each by customers_hit, kva_hit or transformers_hit."
                        ),
                    )
        waiting += [(part, node, units.path_inside(node, path)) for part in reversed(parts)]


def _level_path(context: FormulaContext) -> LevelPath:
    return (*(_level_path(context.outer) if context.outer else ()), context.level)


def _counts_each_point(node: Aggregate, path: LevelPath) -> bool:
    owner = next((level for level in reversed(path) if level and level.kind not in SLICES), None)
    is_weighted = any(isinstance(part, Variable) and part.name in WEIGHTS for part in walk(node.terms[0]))
    is_plain_sum = node.function == "sum" and node.over == "interruption" and not is_weighted
    return is_plain_sum and owner is not None and owner.kind in ("group", "system")


def _is_compared_with_zero(around: Node | None) -> bool:
    """Then it asks only whether there was any interruption."""
    if not (isinstance(around, Operation) and around.operator in _COMPARISONS):
        return False
    return any(isinstance(side, Constant) and side.value == 0 for side in around.operands)


def _mixed_units(units: Sequence[str]) -> Iterator[_Finding]:
    """Only units of one measure are told apart: hours times a rate may well be money."""
    for one, other in combinations(sorted(set(units) - {""}), 2):
        if conversion_factor(one, other) not in (None, 1):
            yield _Finding(
                "likely_mixed_units",
                msg("a value in {one} seems to be taken for one in {other}", one=one, other=other),
                msg("Convert one of them, or correct its `unit`."),
            )


def _in_quantities(regulation: Regulation, units: ImpliedUnits) -> Iterator[tuple[KeyPath, _Finding]]:
    for level in regulation.levels.values():
        path = (regulation.levels.get("system"), level) if level.kind in SLICES else (level,)
        for name, quantity in level.quantities.items():
            formulas = filter(None, [quantity.formula, quantity.limit])
            for finding in _mixed_units([quantity.block.unit, *(units.of(each.root, path) for each in formulas)]):
                yield ("levels", level.name, "quantities", name), finding


def _decimal_commas(text: str) -> Iterator[_Finding]:
    """`min(x, 200,5)` is the least of three numbers. A call with no spaces at all may mean its commas."""
    if not re.search(r"\d,\d", text):
        return
    parsed = parse(text)
    for call in (node for node in ast.walk(parsed.tree) if isinstance(node, ast.Call)):
        has_spare_argument = len(call.args) > 2 and parsed.source(call.func) in ("min", "max")
        if " " not in parsed.source(call) and not has_spare_argument:
            continue
        for left, _ in pairwise(call.args):
            whole = _ENDS_IN_WHOLE_NUMBER.search(parsed.source(left))
            decimals = re.match(r",(\d+)(?![\d.])", text[parsed.span(left)[1] :])
            if whole and decimals:
                yield _Finding(
                    "decimal_comma",
                    msg("{written} is read as two numbers", written=f"{whole[0]},{decimals[1]}"),
                    msg(
                        "For one number write {number}. For two, put a space after the comma.",
                        number=f"{whole[0]}.{decimals[1]}",
                    ),
                )


def _misspelt_in_amendments(regulation: Regulation) -> Iterator[tuple[KeyPath, _Finding]]:
    """A new quantity that some formula reads was meant to be new."""
    formulas = (formula for level in regulation.levels.values() for formula in level.formulas)
    read = {getattr(node, "name", "") for formula in formulas for node in walk(formula.root)}
    for keys, original in regulation.source.near_misses:
        name = str(keys[-1])
        quantity = regulation.levels[str(keys[1])].quantities[name] if keys[0] == "levels" else None
        if quantity and quantity.block.payment:
            message = msg("{name} is a further payment, and {original} stays as it was", name=name, original=original)
        elif name not in read:
            message = msg("{name} is added, and {original} stays as it was", name=name, original=original)
        else:
            continue
        remedy = msg(
            "To change {original}, spell it the same. Otherwise choose a name less like it.", original=original
        )
        yield keys, _Finding("misspelt_amendment", message, remedy)
