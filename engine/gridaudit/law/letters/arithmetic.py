"""The arithmetic of one customer's amount: the branches that its formula took, with the values that the audit gave."""

from collections.abc import Callable
from functools import cached_property

from gridaudit.law.compute import values
from gridaudit.law.compute.scopes import EntityScope
from gridaudit.law.compute.shares import Sharers
from gridaudit.law.headings import heading
from gridaudit.law.language import nodes
from gridaudit.law.language.nodes import Aggregate, Constant, DefinitionUse, Lookup, Node, Operation, Variable
from gridaudit.law.language.regulation import Quantity
from gridaudit.law.language.wording import FormulaWriter
from gridaudit.law.letters.cells import ScopeCells, is_sum_of_interruptions, number_reader
from gridaudit.law.letters.content import ArithmeticStep, Calculation, Operand, Term
from gridaudit.model.messages import Message, msg

_ARITHMETIC = {"+", "-", "*", "/", "negate", "max", "min", "clamp", "abs", "round", "floor", "ceil"}
_NEUTRAL = {"+": Operand(0), "*": Operand(1)}
_OWN_PART = msg("your part of it, as a fraction")


class AmountArithmetic:
    """Gives the lines of any customer of one level in one control period.

    The quantities and definitions that the regulation's letter names as `steps` get lines of their own. If it has no
    such list, those that the amount itself reads do.
    """

    def __init__(self, scope: EntityScope, cells: ScopeCells) -> None:
        self.scope, self.cells, self.regulation = scope, cells, scope.context.regulation
        self._titles: dict[int, Message] = {}
        self._shares: dict[int, tuple[Sharers, Callable[[int], float], Callable[[int], float]]] = {}
        self._steps: dict[str, ArithmeticStep] = {}

    def of(self, payment: Quantity, row: int) -> tuple[Term, tuple[ArithmeticStep, ...]]:
        """The amount's line, and the steps that it reads, each after those that it reads itself."""
        self._steps = {}
        term = self._line(payment.formula.root, self.cells, row, is_amount=True)
        return term, tuple(self._steps.values())

    def _line(self, node: Node, cells: ScopeCells, row: int, is_amount: bool) -> Term:
        """A line that would be just one name, or one sum, is spelled out."""
        node = _branch_taken(node, cells, row)
        if isinstance(node, Aggregate) and is_sum_of_interruptions(node) and cells is self.cells:
            summed = cells.summed(node)
            if terms := tuple(self._line(node.terms[0], summed.cells, pair, False) for pair in summed.of(row)):
                return Calculation("sum", terms)
        if (formula := self._formula_of(node)) and isinstance(
            inner := self._line(formula, cells, row, is_amount), Calculation
        ):
            return inner
        return self._term(node, cells, row, is_amount)

    def _term(self, node: Node, cells: ScopeCells, row: int, is_amount: bool) -> Term:
        node = _branch_taken(node, cells, row)
        if isinstance(node, Operation) and node.operator in _ARITHMETIC:
            operands = tuple(self._term(operand, cells, row, is_amount) for operand in node.operands)
            if node.operator == "clamp":  # in the two steps that a reader knows
                return Calculation("min", (Calculation("max", operands[:2]), operands[2]))
            if node.operator in _NEUTRAL:
                operands = tuple(each for each in operands if each != _NEUTRAL[node.operator]) or operands[:1]
                if len(operands) == 1:
                    return operands[0]
            return Calculation(node.operator, operands)
        if isinstance(node, nodes.Share):
            return self._share(node, row)
        value = cells.number(node, row)
        if isinstance(node, Constant):
            return Operand(value)
        if value and cells is self.cells and isinstance(node, Variable | DefinitionUse):
            self._add_step(node, row, value, is_amount)
        return Operand(value, self._title(node))

    def _add_step(self, node: Variable | DefinitionUse, row: int, value: float, is_amount: bool) -> None:
        named, formula = self.regulation.file.letter.steps, self._formula_of(node)
        is_wanted = (is_amount and node.name not in self._limited) if named is None else node.name in named
        if not is_wanted or formula is None or node.name in self._steps:
            return
        if isinstance(term := self._line(formula, self.cells, row, False), Calculation):
            if isinstance(node, DefinitionUse):
                unit = self.regulation.file.definitions[node.name].unit
            else:
                unit = heading(self.scope.level.quantities[node.name], self.regulation).unit
            self._steps[node.name] = ArithmeticStep(self._title(node), unit, term, value)

    @cached_property
    def _limited(self) -> set[str]:
        """These stand in the table of figures."""
        return {name for name, quantity in self.scope.level.quantities.items() if quantity.limit}

    def _formula_of(self, node: Node) -> Node | None:
        """That of a definition or a quantity. A payment is rounded, so it is not simply its formula."""
        if isinstance(node, DefinitionUse):
            return node.formula.root
        if isinstance(node, Variable) and node.source == "quantity":
            quantity = self.scope.level.quantities[node.name]
            return None if quantity.block.payment else quantity.formula.root
        return None

    def _share(self, node: nodes.Share, row: int) -> Calculation:
        """The customer's part is given as a fraction, so that the weight of the others is not printed.

        One who moved may have a part of several amounts.
        """
        if id(node) not in self._shares:
            sharers, missing = self.scope.sharers(node), self.scope.missing
            amount = values.rounded(sharers.amount, missing, self.regulation.decimals)
            part = values.divide(sharers.weight, sharers.total_weight, missing)
            self._shares[id(node)] = sharers, number_reader(amount), number_reader(part)
        sharers, amount_of, part_of = self._shares[id(node)]
        rows = [own for own in sharers.rows_of(row) if amount_of(own) and part_of(own)] or [row]
        title = self._title(node.amount)
        terms = [
            Calculation("share", (Operand(amount_of(own), title), Operand(part_of(own), _OWN_PART))) for own in rows
        ]
        return terms[0] if len(terms) == 1 else Calculation("+", tuple(terms))

    def _title(self, node: Node) -> Message:
        if id(node) not in self._titles:
            self._titles[id(node)] = self._worded(node)
        return self._titles[id(node)]

    def _worded(self, node: Node) -> Message:
        titles, level = self.regulation.titles, self.scope.level.name
        while isinstance(node, nodes.OuterValue):
            node = node.inner
        match node:
            case Variable(source="quantity"):
                return titles.quantity(level, node.name)
            case nodes.ParentQuantity():
                return titles.quantity(node.level, node.name)
            case Lookup(source="parameter", keys=(*_, Constant(value=str(key)))):
                return titles.key(node.name, key, len(node.keys) - 1)
            case Variable() | DefinitionUse() | Lookup():
                return titles.name(node.name)
        return FormulaWriter(titles, (level,)).write(node)


def _branch_taken(node: Node, cells: ScopeCells, row: int) -> Node:
    while isinstance(node, Operation) and node.operator == "if":
        test, chosen, otherwise = node.operands
        node = chosen if cells.number(test, row) else otherwise
    return node
