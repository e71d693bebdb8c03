"""Sums and ranks of the rows of each group, as exact as the rest of `numbers`."""

from fractions import Fraction

import numpy as np

from gridaudit.law.compute.numbers import EPSILON, WHOLE, Fractions, Number
from gridaudit.ledger.arrays import Ints, sum_by_group


def sum_by(a: Number, group: Ints, size: int) -> Number:
    """The sum of each of `size` groups. `group` is the group of each row."""
    a = _broadcast(a, len(group))
    if a.error is None and (a.peak * len(group) < WHOLE or sum_by_group(group, np.abs(a.digits), size).max() < WHOLE):
        return Number(sum_by_group(group, a.digits, size), a.scale)
    values, errors = a.bounded()
    exact = a.exact

    def recompute(groups: Ints) -> Fractions:
        distinct, position = np.unique(groups, return_inverse=True)
        rows = np.flatnonzero(np.isin(group, distinct))
        sums = np.full(len(distinct), Fraction(0))
        np.add.at(sums, np.searchsorted(distinct, group[rows]), exact(rows))
        return sums[position]

    rounding = np.bincount(group, minlength=size) * EPSILON * sum_by_group(group, np.abs(values), size)
    return Number(sum_by_group(group, values, size), 1, sum_by_group(group, errors, size) + rounding, recompute)


def ranked_by(a: Number, group: Ints, rank: Ints) -> Number:
    """For each group, its value of the given rank, ascending from 1. A group of rank 0 has no members, and gives 0."""
    a, size = _broadcast(a, len(group)), len(rank)
    counts, digits = np.bincount(group, minlength=size), np.zeros(size)
    if a.error is None and np.array_equal(rank, counts):  # the largest needs no sorting
        digits[counts > 0] = -np.inf
        np.maximum.at(digits, group, a.digits)
        return Number(digits, a.scale)
    order, first = np.lexsort((a.digits, group)), np.cumsum(counts) - counts
    digits[rank > 0] = a.digits[order[(first + rank - 1)[rank > 0]]]
    if a.error is None:
        return Number(digits, a.scale)
    error, exact = np.zeros(size), a.exact
    np.maximum.at(error, group, a.error)

    def exact_of(one_group: int) -> Fraction:
        rows = order[first[one_group] : first[one_group] + counts[one_group]]
        return sorted(exact(rows))[rank[one_group] - 1] if rank[one_group] else Fraction(0)

    return Number(digits, 1, error, lambda groups: np.array([exact_of(each) for each in groups], dtype=object))


def _broadcast(a: Number, size: int) -> Number:
    """With `size` rows, even if a single one stood for them."""
    if len(a) == size:
        return a
    if a.error is None:
        return Number(np.broadcast_to(a.digits, size), a.scale)
    return Number(np.broadcast_to(a.digits, size), a.scale, np.broadcast_to(a.error, size), a.exact)
