"""Forms the entities of a level that is made `by` attributes, such as feeders or districts."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from gridaudit.law.compute import values
from gridaudit.law.compute.grain import EACH
from gridaudit.law.compute.uncertainty import (
    MISSING,
    UNKNOWN,
    UncertaintyFlags,
    combined,
    has_flag,
    may_rise_for_want_of,
    only_where,
)
from gridaudit.law.compute.values import Value
from gridaudit.ledger.arrays import NONE, Bools, Ints, common_value, number_groups

_NOT_STATED = "?"


@dataclass(frozen=True)
class _IdPart:
    """What one attribute adds to the id of each member's group: one of the `labels`, where it `is_shown`."""

    labels: tuple[str, ...]
    codes: Ints
    is_shown: Bools


@dataclass(frozen=True)
class AttributeGroups:
    """Points or customers, gathered by their attributes. `first` is the first member of each group.

    Members that lack an attribute make a group of their own, whose `flags` are MISSING. They might belong to any of the
    other groups, so the flags of those say that they may rise.
    """

    of_member: Ints
    first: Ints
    flags: UncertaintyFlags | None
    id_parts: list[_IdPart]

    def ids(self) -> pl.Series:
        """The groups' values of the attributes, joined by slashes."""
        shown = [
            pl.when(pl.Series(part.is_shown[self.first])).then(pl.Series(part.labels).gather(part.codes[self.first]))
            for part in self.id_parts
        ]
        return pl.select(pl.concat_str(shown, separator="/", ignore_nulls=True)).to_series()


def group_by_attributes(
    by: Sequence[Value], split_by: Sequence[Value], year: Ints, matters: Bools | None = None
) -> AttributeGroups:
    """`year` is the simulated year of each member: groups never span years. Unless a member `matters`, as one that left
    long ago does not, it neither divides a group nor puts it in doubt.

    A group whose members differ in an attribute of `split_by` is divided by it. If one of them does not state that
    attribute the parts are not known, and the group stays whole.
    """
    members = len(year)
    by = [key.at(EACH) for key in by]
    everyone = np.ones(members, dtype=bool)
    matters = everyone if matters is None else matters
    parts = [_IdPart((*key.labels, _NOT_STATED), _codes(key, members), everyone) for key in by]
    undivided, first = number_groups(year, *(part.codes for part in parts))
    for key in split_by:
        codes = _codes(key, members)
        is_mixed = common_value(undivided[matters], len(first), codes[matters]) == NONE
        is_incomplete = np.bincount(undivided, (codes == len(key.labels)) & matters, len(first)) > 0
        is_divided = (is_mixed & ~is_incomplete)[undivided]
        parts.append(_IdPart((*key.labels, _NOT_STATED), np.where(is_divided, codes, 0), is_divided))
    group, first = number_groups(year, *(part.codes for part in parts)) if split_by else (undivided, first)

    flags = values.flags_by(only_where(combined(*(key.flags for key in by)), matters), group, len(first))
    if flags is not None:
        flags = np.where(flags == 0, may_rise_for_want_of(flags), flags | UNKNOWN)
    return AttributeGroups(group, first, flags, parts)


def _codes(key: Value, members: int) -> Ints:
    """The position of each member's label, or the position after the last one if it has none."""
    return key.grain.expand(np.where(has_flag(key.flags, MISSING), len(key.labels), key.codes), members)
