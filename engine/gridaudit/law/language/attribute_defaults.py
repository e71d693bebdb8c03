"""Checks the formula that gives an attribute to the rows that leave it empty."""

from dataclasses import replace

from gridaudit.law.language.kinds import KINDS, as_choice, as_date
from gridaudit.law.language.nodes import Aggregate, Formula, ParentQuantity, Variable, walk
from gridaudit.law.language.regulation import Attribute
from gridaudit.law.language.syntax import FormulaError
from gridaudit.law.language.vocabulary import OF_ENTITY, WEIGHTS
from gridaudit.model.errors import did_you_mean
from gridaudit.model.messages import msg

_DEPEND_ON_THE_PERIOD = OF_ENTITY.keys() - WEIGHTS.values()


def checked_default(attribute: Attribute, formula: Formula) -> Formula:
    """The formula must give a value that the attribute can have, and the same one in every period."""
    root = as_choice(formula.root) if attribute.type.choices else formula.root
    if attribute.type.kind == "date":
        root = as_date(root)
    other_choices = set(root.type.choices) - set(attribute.type.choices or root.type.choices)
    if root.type.kind != attribute.type.kind or other_choices:
        value = sorted(other_choices) or KINDS[root.type.kind]
        message = msg("this gives {value}, which {name} cannot be", value=value, name=attribute.name)
        raise FormulaError(message, did_you_mean("", attribute.type.choices), code="wrong_attribute_default")
    for node in walk(root):
        reads_period = isinstance(node, Variable) and node.name in _DEPEND_ON_THE_PERIOD
        if reads_period or isinstance(node, Aggregate | ParentQuantity):
            raise FormulaError(
                msg("an attribute cannot depend on the log or the period"),
                msg("Make it a quantity."),
                code="attribute_depends_on_log",
            )
    return replace(formula, root=root)
