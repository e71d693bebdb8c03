"""A column's grain only saves work: results are those of columns with a row for each customer."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from gridaudit.law.compute import values
from gridaudit.law.compute.grain import EACH, EVERYONE, Grain, RowKind
from gridaudit.law.compute.uncertainty import CERTAIN, MAY_FALL, MAY_RISE, UNKNOWN
from tests.support.audits import YEAR, audited, regulation, table

CLASS_OF = [2, 0, 1, 0, 2]
CLASSES = Grain(RowKind.CLASS, np.array(CLASS_OF), 3)
ROW_OF_CUSTOMER = {EVERYONE: [0] * 5, CLASSES: CLASS_OF, EACH: [0, 1, 2, 3, 4]}
OPERATIONS = [
    lambda a, b, c: values.add(values.multiply(a, b), c),
    lambda a, b, c: values.lesser(values.subtract(a, b), c),
    lambda a, b, c: values.choose(values.compare(">", a, b), b, c),
    lambda a, b, c: values.disjunction(values.conjunction(values.negation(a), values.negation(b)), values.negation(c)),
    lambda a, b, c: values.add(a.flagged(b.flags, b.grain), c),
    lambda a, b, c: values.sum_by(values.add(a, b), np.array([0, 0, 1, 3, 1]), 5),
    lambda a, b, c: values.add(a, b).take(np.array([4, 4, 1, 2, 0])),
]


@st.composite
def columns(draw):
    """A column at some grain, and the same column written out customer by customer."""
    grain = draw(st.sampled_from(list(ROW_OF_CUSTOMER)))
    row = ROW_OF_CUSTOMER[grain]
    digits = np.array([draw(st.integers(-2, 2)) for _ in set(row)])
    flags = np.array([draw(st.sampled_from([CERTAIN, CERTAIN, MAY_RISE, MAY_FALL, UNKNOWN])) for _ in set(row)])
    if not flags.any():
        return values.of_array(digits, grain), values.of_array(digits[row], EACH)
    return values.of_array(digits, grain, flags), values.of_array(digits[row], EACH, flags[row])


def by_customer(value):
    flags = np.array([CERTAIN]) if value.flags is None else value.flags
    return value.grain.expand(value.number.floats, 5).tolist(), value.grain.expand(flags, 5).tolist()


@given(columns(), columns(), columns())
def test_columns_of_any_grains_combine_as_if_written_out(a, b, c):
    short, written_out = zip(a, b, c, strict=True)
    for operation in OPERATIONS:
        assert by_customer(operation(*short)) == by_customer(operation(*written_out))


def test_an_only_customer_does_not_lend_its_attribute_to_other_points():
    law = regulation("""
period: year
attributes:
  size: {of: customer}
levels:
  point:
    quantities:
      doubled: 2 * size
""")
    scenario = YEAR | {
        "points": [{"id": "A"}, {"id": "empty"}],
        "customers": [{"id": "a", "point": "A", "size": 4}],
        "interruptions": [],
    }
    rows = table(audited(scenario, law).regulations[0], "point")
    assert rows["A", "2024"]["doubled"] == 8
    assert rows["empty", "2024"]["doubled"] is None
    assert rows["empty", "2024"]["needs"] == "one size for all its members"
