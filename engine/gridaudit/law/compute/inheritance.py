"""Aggregates over customers who inherit their point's interruptions, without a pair for each of them.

Most aggregates need no such pairs. A supply's sum is that of its own interruptions and its point's, and a sum of
`customers_hit * hours` is the same whether a point's customers are in one pair or in several.
"""

from collections.abc import Callable

import numpy as np

from gridaudit.law.compute import values
from gridaudit.law.compute.uncertainty import UncertaintyFlags
from gridaudit.law.compute.values import Value
from gridaudit.law.language.nodes import Aggregate, DefinitionUse, Node, Operation, Variable, walk
from gridaudit.law.language.vocabulary import WEIGHTS
from gridaudit.ledger.arrays import Ints, mask_of
from gridaudit.ledger.ledger import Ledger

Reduction = Callable[[Value, Ints, int], Value]
"""From terms and the group of each to a value for each of so many groups."""


def reads_weights(node: Node) -> bool:
    """Whether any part of a formula reads `customers_hit` or the like."""
    return any(isinstance(part, Variable) and part.name in WEIGHTS for part in walk(node))


def combines_by_parts(node: Aggregate) -> bool:
    """Whether an aggregate of some interruptions follows from the same aggregate of each part of them."""
    reads_order = any(isinstance(part, Variable) and part.name == "ordinal" for part in walk(node))
    return node.over == "interruption" and node.function in ("sum", "largest") and not (node.once_per or reads_order)


def adds_by_weight(node: Aggregate) -> bool:
    """Whether it is a sum of terms that are in proportion to a weight, which nothing else in it reads."""
    term, *others = node.parts
    is_sum = node.function == "sum" and combines_by_parts(node)
    return is_sum and _is_proportional(term) and not any(map(reads_weights, others))


def with_inherited(ledger: Ledger, reduce: Reduction, term: Value, supply: Ints) -> Value:
    """For each supply, the reduction of its own terms and of those that it inherits."""
    size, (inheriting, point) = len(ledger.point_of_supply), ledger.inheritance
    has_terms = mask_of(supply, size)
    own, inherits_terms = np.flatnonzero(has_terms), has_terms[point]
    parts = reduce(term, supply, size).take(np.concatenate([own, point[inherits_terms]]))
    return reduce(parts, np.concatenate([own, inheriting[inherits_terms]]), size)


def with_inherited_flags(ledger: Ledger, flags: UncertaintyFlags | None) -> UncertaintyFlags | None:
    if flags is None or len(flags) == 1:
        return flags
    (inheriting, point), flags = ledger.inheritance, flags.copy()
    flags[inheriting] |= flags[point]
    return flags


def pooled_weights(ledger: Ledger, weight: Value) -> Value:
    """The weight that an interruption of each supply hits: its own, and that of the supplies that inherit from it."""
    supplies, (inheriting, point) = np.arange(len(ledger.point_of_supply)), ledger.inheritance
    hit = weight.take(np.concatenate([supplies, inheriting]))
    return values.sum_by(hit, np.concatenate([supplies, point]), len(supplies))


def _is_proportional(term: Node) -> bool:
    match term:
        case DefinitionUse():
            return _is_proportional(term.formula.root)
        case Operation(operator="*" | "/", operands=(first, second)) if not reads_weights(second):
            return _is_proportional(first)
        case Operation(operator="*", operands=(first, second)) if not reads_weights(first):
            return _is_proportional(second)
    return isinstance(term, Variable) and term.name in WEIGHTS
