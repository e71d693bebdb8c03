"""Whatever the doubtful operands turn out to be, the true result lies where the result's flags say that it may."""

import operator
from functools import partial
from itertools import product

import numpy as np
import pytest

from gridaudit.law.compute import values
from gridaudit.law.compute.grain import EACH
from gridaudit.law.compute.needs import MissingData
from gridaudit.law.compute.uncertainty import CERTAIN, EITHER_WAY, MAY_FALL, MAY_RISE, MISSING
from tests.support.audits import shipped

OPERANDS = list(product([-2, -1, 0, 1, 2], [CERTAIN, MAY_RISE, MAY_FALL, EITHER_WAY]))
PAIRS = list(product(OPERANDS, repeat=2))
SIGNS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "==": operator.eq, "!=": operator.ne}


def positive(a):
    return values.compare(">", a, values.ZERO)


OPERATIONS = {
    "a + b": (values.add, operator.add),
    "a - b": (values.subtract, operator.sub),
    "a * b": (values.multiply, operator.mul),
    "a / b": (lambda a, b: values.divide(a, b, MissingData(shipped("ieee-1366").titles)), lambda a, b: a / b),
    "max": (values.greater, max),
    "min": (values.lesser, min),
    "abs": (lambda a, b: values.absolute(a), lambda a, b: abs(a)),
    "and": (lambda a, b: values.conjunction(positive(a), positive(b)), lambda a, b: a > 0 and b > 0),
    "or": (lambda a, b: values.disjunction(positive(a), positive(b)), lambda a, b: a > 0 or b > 0),
    "not": (lambda a, b: values.negation(positive(a)), lambda a, b: not a > 0),
    "if": (lambda a, b: values.choose(positive(a), b, values.ONE), lambda a, b: b if a > 0 else 1),
    **{f"a {sign} b": (partial(values.compare, sign), plain) for sign, plain in SIGNS.items()},
}


def column(operands):
    numbers, flags = zip(*operands, strict=True)
    return values.of_array(np.array(numbers), EACH, np.array(flags))


def possible(number, flags):
    return [x for x in range(-3, 4) if x == number or flags & (MAY_RISE if x > number else MAY_FALL)]


@pytest.mark.parametrize("name", OPERATIONS)
def test_a_result_moves_only_in_the_directions_of_its_flags(name):
    ours, plain = OPERATIONS[name]
    result = ours(*map(column, zip(*PAIRS, strict=True)))
    for (a, b), number, flags in zip(PAIRS, result.number.floats, result.flags, strict=True):
        if name == "a / b" and b[0] == 0:
            assert flags & MISSING
            continue
        truths = [plain(x, y) for x in possible(*a) for y in possible(*b) if y or name != "a / b"]
        assert number == plain(a[0], b[0])
        assert flags & MAY_RISE or max(truths) == number, (a, b)
        assert flags & MAY_FALL or min(truths) == number, (a, b)
        if a[1] == b[1] == CERTAIN or name[2:-2] in SIGNS:  # these are in doubt only if they must be
            assert bool(flags) == (len(set(truths)) > 1), (a, b)
