import math
import operator
from fractions import Fraction

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from gridaudit.law.compute import grouped_numbers, numbers

DECIMALS = st.one_of(
    st.sampled_from(["0", "0.1", "0.2", "0.3", "0.005", "1.005", "3", "7", "-2.5", "-0.015"]),
    st.decimals(-(10**6), 10**6, places=2).map(str),
    st.decimals(-10, 10, places=14).map(str),
)
COLUMNS = st.lists(DECIMALS, min_size=6, max_size=6)


def column(texts):
    return numbers.of_decimals(np.array(list(map(float, texts)))), list(map(Fraction, texts))


def half_away(value, decimals):
    return (-1 if value < 0 else 1) * math.floor(abs(value) * 10**decimals + Fraction(1, 2))


def assert_exact(number, fractions):
    assert list(np.sign(numbers.sign(number))) == [(x > 0) - (x < 0) for x in fractions]
    assert list(number.exact(np.arange(len(fractions)))) == fractions
    if max(map(abs, fractions)) < 10**12:
        assert list(numbers.rounded_down(number, 2, to_nearest=True).digits) == [half_away(x, 2) for x in fractions]
        assert list(numbers.rounded_down(number).digits) == list(map(math.floor, fractions))


@settings(max_examples=150)
@given(COLUMNS, st.lists(st.tuples(st.sampled_from("+-*/"), COLUMNS), max_size=4))
def test_signs_and_roundings_equal_those_of_fractions(first, steps):
    start, exact = number, fractions = column(first)
    undo = []
    for sign, texts in steps:
        other, others = column([text if Fraction(text) else "3" for text in texts])
        apply = {
            "+": numbers.add,
            "-": numbers.subtract,
            "*": numbers.multiply,
            "/": lambda a, b: numbers.divide(a, b)[0],
        }
        operation = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}[sign]
        number, fractions = apply[sign](number, other), list(map(operation, fractions, others))
        assert_exact(number, fractions)
        undo.append((apply[{"+": "-", "-": "+", "*": "/", "/": "*"}[sign]], other))
    for step, other in reversed(undo):  # floats do not find their way back to the half cent that they left
        number = step(number, other)
    assert_exact(number, exact)
    assert_exact(numbers.subtract(number, start), [Fraction(0)] * 6)


@given(COLUMNS, st.lists(st.integers(0, 2), min_size=6, max_size=6))
def test_sums_and_ranks_of_inexact_columns_are_exact(texts, groups):
    (number, fractions), group = column(texts), np.array(groups)
    thirds = numbers.divide(number, numbers.of_decimals(np.full(6, 3.0)))[0]
    members = [sorted(x / 3 for x, g in zip(fractions, groups, strict=True) if g == each) for each in range(3)]
    assert_exact(grouped_numbers.sum_by(thirds, group, 3), [sum(each, Fraction(0)) for each in members])
    middle = np.array([(len(each) + 1) // 2 for each in members])
    assert_exact(
        grouped_numbers.ranked_by(thirds, group, middle),
        [[Fraction(0), *m][r] for m, r in zip(members, middle, strict=True)],
    )


def test_an_amount_a_hair_under_a_half_cent_rounds_down():
    hair = numbers.divide(numbers.constant(1), column(["1e15", "-1e15"])[0])[0]
    amount = numbers.subtract(column(["1234.565", "1234.565"])[0], hair)
    assert list(numbers.rounded_down(amount, 2, to_nearest=True).digits) == [123456, 123457]


def test_a_long_column_gives_what_its_short_one_does():
    texts = ["0.005", "-0.015", "1.005", "0.1", "7", "-2.5", "1234.565"]

    def cents(number):
        third = numbers.divide(number, numbers.of_decimals(np.full(len(number), 3.0)))[0]
        back = numbers.add(numbers.multiply(numbers.constant(2), third), third).memoized()
        return [numbers.rounded_down(each, 2, to_nearest=True).digits.tolist() for each in (number, back)]

    long = numbers.of_decimals(np.tile(list(map(float, texts)), 2500))
    assert cents(long) == [[half_away(Fraction(text), 2) for text in texts] * 2500] * 2


def test_a_divisor_that_only_floats_tell_from_zero_is_zero():
    one, other = column(["1", "1"])[0], column(["49", "49"])[0]
    nearly_one = numbers.multiply(numbers.divide(one, other)[0], other)
    assert nearly_one.digits[0] != 1
    assert numbers.divide(one, numbers.subtract(nearly_one, one))[1].all()


def test_a_sum_beyond_the_whole_numbers_of_floats_loses_no_unit():
    large = numbers.constant(2**53 - 1)
    assert_exact(numbers.subtract(numbers.add(large, numbers.constant(2)), large), [Fraction(2)])
