"""A checked formula in a reader's words: titles stand for names, and words of the reader's language for keywords."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction

from gridaudit.law.language import nodes
from gridaudit.law.language.calendar import Window
from gridaudit.law.language.nodes import Aggregate, Constant, Formula, Lookup, Node, Operation
from gridaudit.law.language.regulation import Quantity, Regulation
from gridaudit.law.language.syntax import one_line
from gridaudit.law.language.titles import RegulationTitles, as_decimal
from gridaudit.law.language.vocabulary import BUILT_IN_TITLES, LEVEL_TITLES, SHARING_RULES
from gridaudit.model.messages import Language, Message, joined, msg
from gridaudit.model.periods import parse_day

_SIGNS = {"*": "\N{MULTIPLICATION SIGN}", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
_CONNECTIVES = {"and": msg("and", context="formula"), "or": msg("or", context="formula"), "in": msg("is among")}
_PRECEDENCE = {"if": 0, "or": 1, "and": 2, "not": 3, "+": 5, "-": 5, "*": 6, "/": 6, "negate": 7}
_PRECEDENCE |= dict.fromkeys(("<", "<=", ">", ">=", "==", "!=", "in"), 4)
FUNCTION_TITLES = {
    "sum": msg("sum", context="formula"),
    "largest": msg("largest", context="formula"),
    "smallest": msg("smallest", context="formula"),
    "mean": msg("mean", context="formula"),
    "deviation": msg("standard deviation", context="formula"),
    "percentile": msg("percentile", context="formula"),
    "at_once": msg("most at one time", context="formula"),
    "max": msg("greater of", context="formula"),
    "min": msg("lesser of", context="formula"),
    "clamp": msg("kept between", context="formula"),
    "abs": msg("absolute value", context="formula"),
    "round": msg("rounded", context="formula"),
    "floor": msg("rounded down", context="formula"),
    "ceil": msg("rounded up", context="formula"),
    "given": msg("is given", context="formula"),
}
_COUNTED = {
    "interruption": msg("interruptions", context="formula"),
    "event": msg("events", context="formula"),
    "day": msg("days", context="formula"),
    "cause": msg("causes", context="formula"),
}
_ONCE_PER = {"event": msg("once for each event"), "day": msg("once for each day"), "cause": msg("once for each cause")}


def formula_in_words(formula: Formula, titles: RegulationTitles, level: str = "") -> Message:
    """`level` is the one whose quantities the formula reads, if it reads any."""
    return FormulaWriter(titles, (level,)).write(formula.root)


def quantity_in_words(quantity: Quantity, titles: RegulationTitles, level: str) -> Message:
    """A quantity's formula, with the interruptions that it counts although the regulation leaves them out."""
    formula = formula_in_words(quantity.spelled_out, titles, level)
    included = [msg("including “{title}”", title=titles.left_out(name)) for name in quantity.block.including]
    return joined([formula, *included], "; ")


def written_formula_in_words(written: str, regulation: Regulation) -> Message:
    """A formula of the file, in words. A text that is no formula in use stays as it is written."""
    text = one_line(written)
    if text not in regulation.formulas_by_text:
        return joined([text])
    formula, level = regulation.formulas_by_text[text]
    return formula_in_words(formula, regulation.titles, level)


def for_terminal(written: str, in_words: Message, t: Language) -> str:
    """Formulas are made of English words, so the terminal shows a reader of English just what the file says."""
    return written if t.base == "en" else t(in_words)


def window_in_words(window: Window) -> Message:
    if window.months is None:
        return msg("in the year to date")
    if window.up_to:
        return msg("in up to {n} month", "in up to {n} months", n=window.months)
    return msg("in the last month", "in the last {n} months", n=window.months)


@dataclass(frozen=True)
class FormulaWriter:
    """Writes out the nodes of a formula.

    `levels` are the level of the formula, then those of the aggregates around the node. With `value_of`, each name
    and aggregate is written as its value.
    """

    titles: RegulationTitles
    levels: tuple[str, ...]
    value_of: Callable[[Node], Message] | None = None

    def write(self, node: Node, choices: tuple[str, ...] = ()) -> Message:
        """`choices` are those that a text is compared with, which tell whose choice it is."""
        if isinstance(node, Constant):
            return self._constant(node, choices)
        if isinstance(node, Operation):
            return self._operation(node, choices)
        if self.value_of:
            return self.value_of(node)
        match node:
            case nodes.Variable(source="quantity"):
                return _quoted(self.titles.quantity(self.levels[-1], node.name))
            case nodes.Variable() | nodes.DefinitionUse():
                return _quoted(self.titles.name(node.name))
            case Lookup():
                return self._lookup(node)
            case nodes.OuterValue():
                return replace(self, levels=self.levels[:-1] or self.levels).write(node.inner)
            case nodes.ParentQuantity():
                return _quoted(
                    joined([self.titles.level(node.level), self.titles.quantity(node.level, node.name)], " · ")
                )
            case nodes.EarlierValue():
                return self._earlier(node)
            case nodes.GroupTotal():
                by = msg("by {attributes}", attributes=[_quoted(self.titles.name(name)) for name in node.by])
                return _call(FUNCTION_TITLES["sum"], [self.write(node.term), by])
            case nodes.HoursBetween():
                opens, closes = (self._bracketed(part, _PRECEDENCE["negate"]) for part in node.parts)
                return msg("hours between {opens} and {closes} o'clock", opens=opens, closes=closes)
            case nodes.Share():
                weight = msg("in proportion to {weight}", weight=self.write(node.weight))
                parts = [self.write(node.amount), weight, SHARING_RULES[node.rule]]
                return _call(msg("share of", context="formula"), parts)
        assert isinstance(node, Aggregate)
        return self._aggregate(node)

    def _constant(self, node: Constant, choices: tuple[str, ...]) -> Message:
        if isinstance(node.value, tuple):
            items = [self.titles.one_of(item, choices or node.value) for item in node.value]
            return joined(["[", items, "]"], "")
        if node.type.kind == "date":
            return joined([parse_day(node.value)])
        if isinstance(node.value, str):
            return self.titles.one_of(node.value, choices)
        return joined([as_decimal(node.value) if isinstance(node.value, Fraction) else node.value])

    def _operation(self, node: Operation, choices: tuple[str, ...]) -> Message:
        operator, operands = node.operator, node.operands
        if operator == "unknown":
            return msg("not known", context="formula")
        if operator not in _PRECEDENCE:
            return _call(FUNCTION_TITLES.get(operator, operator), [self.write(operand) for operand in operands])
        precedence = _PRECEDENCE[operator]
        if operator == "if":
            test, chosen, otherwise = operands
            choices = choices or node.type.choices
            return msg(
                "{value} if {condition}; otherwise {other}",
                value=self._bracketed(chosen, precedence + 1, choices),
                condition=self._bracketed(test, precedence + 1),
                other=self.write(otherwise, choices),
            )
        if operator == "not":
            return msg("not {condition}", condition=self._bracketed(operands[0], _PRECEDENCE["negate"]))
        if operator == "negate":
            return joined(["-", self._bracketed(operands[0], precedence)], "")
        compared = next((each.type.choices for each in operands if not isinstance(each, Constant)), ())
        parts: list[object] = [self._bracketed(operands[0], precedence, compared)]
        for operand in operands[1:]:
            parts.append(_CONNECTIVES.get(operator) or _SIGNS.get(operator, operator))
            parts.append(self._bracketed(operand, precedence + 1, compared))
        return joined(parts)

    def _bracketed(self, node: Node, least_precedence: int, choices: tuple[str, ...] = ()) -> Message:
        text = self.write(node, choices)
        if isinstance(node, Operation) and _PRECEDENCE.get(node.operator, least_precedence) < least_precedence:
            return joined(["(", text, ")"], "")
        return text

    def _lookup(self, node: Lookup) -> Message:
        """Keys that the formula spells out join the title; the others are what the table is looked up by."""
        title, looked_up_by = [self.titles.name(node.name)], []
        for depth, key in enumerate(node.keys):
            if isinstance(key, Constant) and isinstance(key.value, str):
                title.append(self.titles.key(node.name, key.value, depth))
            else:
                looked_up_by.append(self._bracketed(key, _PRECEDENCE["negate"]))
        table = _quoted(joined(title, " · "))
        if node.day:
            table = msg("{figure} of that day", figure=table)
        return msg("{table} for {keys}", table=table, keys=looked_up_by) if looked_up_by else table

    def _earlier(self, node: nodes.EarlierValue) -> Message:
        quantity = _quoted(self.titles.quantity(self.levels[-1], node.name))
        if not node.summed:
            return msg("{quantity} {n} period ago", "{quantity} {n} periods ago", quantity=quantity, n=node.periods)
        periods = msg("in the earlier periods of the window")
        if node.periods:
            periods = msg("in the previous period", "in the previous {n} periods", n=node.periods)
        return _call(FUNCTION_TITLES["sum"], [quantity, periods])

    def _aggregate(self, node: Aggregate) -> Message:
        inside = replace(self, levels=(*self.levels, node.over))
        rows = LEVEL_TITLES.get(node.over) or self.titles.level(node.over)
        is_count = node.function in ("sum", "distinct") and node.terms[0] == Constant(Fraction(1), type=nodes.NUMBER)
        if node.function == "distinct":
            parts = [_COUNTED[node.once_per]]
        elif is_count:
            parts = [_COUNTED.get(node.over, rows)]
        else:
            parts = [inside.write(term) for term in node.terms]
            if node.over != "interruption":
                parts.append(msg("over {rows}", rows=_COUNTED.get(node.over) or _quoted(rows)))
        if node.once_per and node.function != "distinct":
            parts.append(_ONCE_PER[node.once_per])
        if node.longest_gap:
            parts.append(msg("with a new event after a gap of more than {gap}", gap=inside.write(node.longest_gap)))
        if node.per_monthly:
            parts.append(
                msg("each month's divided by its {size}", size=_quoted(BUILT_IN_TITLES[node.per_monthly.name]))
            )
        conditions = [formula.root for formula in node.selection.where]
        if node.where:
            conditions.append(node.where)
        parts += [msg("where {condition}", condition=inside.write(condition)) for condition in conditions]
        if node.selection.window:
            parts.append(window_in_words(node.selection.window))
        return _call(msg("number of", context="formula") if is_count else FUNCTION_TITLES[node.function], parts)


def _quoted(title: Message) -> Message:
    return msg("“{title}”", title=title)


def _call(function: str, arguments: list[Message]) -> Message:
    """Semicolons part the arguments, because a comma may be the reader's decimal mark."""
    return joined([function, "(", joined(arguments, "; "), ")"], "")
