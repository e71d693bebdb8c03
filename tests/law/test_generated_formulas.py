"""Random formulas, each generated together with a plain function that works it out in fractions."""

import math
import operator
from collections import namedtuple
from datetime import date
from fractions import Fraction

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from tests.support import fractions_law
from tests.support.audits import YEAR, audited, regulation, table
from tests.support.undated_scenarios import undated_scenarios

Formula = namedtuple("Formula", "text value")
"""`value` takes an interruption or a customer. It gives None where the formula has no value."""
Interruption = namedtuple("Interruption", "cut ordinal customer")
Customer = namedtuple("Customer", "row cuts")

HEAD = """period: year
imports: [causes]
attributes: {billed_kw: {of: customer}, price_per_kwh: {of: customer}}
parameters:
  bands: {value: {lv: {from 0: 0.5, over 1: 2}, others: {from 0: 3, from 2: 0.1, over 34: 7}}, ref: r, status: primary}
levels:
  customer:
    quantities:
"""
COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "==": operator.eq}


def round_half_away(x, decimals):
    return fractions_law.rounded(abs(x), decimals) * (-1 if x < 0 else 1)


def applied(template, function, *parts):
    def value(row):
        values = [part.value(row) for part in parts]
        return None if None in values else function(*values)

    return Formula(template.format(*(part.text for part in parts)), value)


def product(a, b):
    """Zero times anything is zero, even times what has no value."""
    whole = applied("({} * {})", operator.mul, a, b)
    return Formula(whole.text, lambda row: 0 if 0 in (a.value(row), b.value(row)) else whole.value(row))


def choice(a, test, b):
    def value(row):
        holds = test.value(row)
        return None if holds is None else (a if holds else b).value(row)

    return Formula(f"({a.text} if {test.text} else {b.text})", value)


def connective(word, a, b):
    deciding = word == "or"

    def value(row):
        values = a.value(row), b.value(row)
        return deciding if deciding in values else None if None in values else not deciding

    return Formula(f"({a.text} {word} {b.text})", value)


def conditions(numbers):
    compared = st.builds(
        lambda sign, a, b: applied(f"({{}} {sign} {{}})", COMPARISONS[sign], a, b),
        st.sampled_from(list(COMPARISONS)),
        numbers,
        numbers,
    )
    return st.one_of(
        compared,
        st.builds(connective, st.sampled_from(["and", "or"]), compared, compared),
        compared.map(lambda a: applied("(not {})", operator.not_, a)),
        numbers.map(lambda a: Formula(f"given({a.text})", lambda row: a.value(row) is not None)),
    )


def arithmetic(leaves, most_leaves):
    def extend(inner):
        def of(template, function):
            return st.tuples(*[inner] * template.count("{}")).map(lambda parts: applied(template, function, *parts))

        return st.one_of(
            of("({} + {})", operator.add),
            of("({} - {})", operator.sub),
            st.builds(product, inner, inner),
            of("({} / {})", lambda a, b: Fraction(a) / b if b else None),
            of("max({}, {})", max),
            of("min({}, {})", min),
            of("clamp({}, {}, {})", lambda x, low, high: min(max(x, low), high)),
            of("abs({})", abs),
            of("floor({})", math.floor),
            of("ceil({})", math.ceil),
            of("round({}, 2)", lambda x: round_half_away(x, 2)),
            st.builds(choice, inner, conditions(inner), inner),
        )

    return st.recursive(leaves, extend, max_leaves=most_leaves)


def band(each):
    hours = each.cut.hours
    if each.customer["voltage"] == "lv":
        return 2 if hours > 1 else Fraction("0.5")
    return 7 if hours > 34 else Fraction("0.1") if hours >= 2 else 3


CONSTANTS = st.sampled_from(["0", "1", "2", "3", "0.1", "0.05", "0.5", "1.1", "34"]).map(
    lambda text: Formula(text, lambda _: Fraction(text))
)
# Times 1 drops the unit, so that hours can be set beside minutes.
OF_INTERRUPTION = st.sampled_from(
    [
        Formula("(1 * hours)", lambda each: each.cut.hours),
        Formula("(1 * minutes)", lambda each: each.cut.hours * 60),
        Formula("(1 * overrun_hours)", lambda each: each.cut.overrun),
        Formula("start_month", lambda each: each.cut.start.month),
        Formula("start_weekday", lambda each: each.cut.start.isoweekday()),
        Formula("start_hour", lambda each: each.cut.start.hour),
        Formula("ordinal", lambda each: each.ordinal),
        Formula("(1 if planned else 0)", lambda each: int(each.cut.cause in fractions_law.PLANNED)),
        Formula("bands[voltage][hours]", band),
        Formula("billed_kw", lambda each: Fraction(each.customer["billed_kw"])),
    ]
)
TERMS = arithmetic(OF_INTERRUPTION | CONSTANTS, 3)
KEYS = {"event": lambda cut: cut.event, "cause": lambda cut: cut.cause, "day": lambda cut: cut.start.date()}
AGGREGATES = {
    "sum({})": sum,
    "largest({})": lambda xs: max(xs, default=0),
    "smallest({})": lambda xs: min(xs, default=None),
    "mean({})": lambda xs: Fraction(sum(xs)) / len(xs) if xs else None,
    "percentile({}, 80)": lambda xs: sorted(xs)[math.ceil(Fraction(4, 5) * len(xs)) - 1] if xs else None,
}


def aggregate(template, term, where, once_per):
    def value(customer):
        rows = [Interruption(cut, n, customer.row) for n, cut in enumerate(customer.cuts, 1)]
        tests = [where.value(each) if where else True for each in rows]
        rows = [each for each, holds in zip(rows, tests, strict=True) if holds]
        if once_per:
            rows = {KEYS[once_per](each.cut): each for each in reversed(rows)}.values()
        terms = [term.value(each) for each in rows]
        return None if None in tests or None in terms else AGGREGATES[template](terms)

    keywords = (f", where={where.text}" if where else "") + (f", once_per={once_per}" if once_per else "")
    return Formula(f"{template.format(term.text)[:-1]}{keywords})", value)


def over_slices(template, key, cap):
    def value(customer):
        hours = {}
        for cut in customer.cuts:
            hours[KEYS[key](cut)] = hours.get(KEYS[key](cut), 0) + cut.hours
        return AGGREGATES[template]([min(total, cap.value(None)) for total in hours.values()])

    return Formula(f"{template.format(f'min(sum(1 * hours), {cap.text})')[:-1]}, over={key})", value)


FUNCTIONS = st.sampled_from(list(AGGREGATES))
OF_CUSTOMER = st.one_of(
    st.builds(aggregate, FUNCTIONS, TERMS, st.none() | conditions(TERMS), st.sampled_from([None, None, *KEYS])),
    st.builds(aggregate, FUNCTIONS, OF_INTERRUPTION, st.none(), st.sampled_from([None, *KEYS])),
    st.builds(over_slices, FUNCTIONS, st.sampled_from(["day", "event"]), CONSTANTS),
    st.sampled_from(["energy_kwh", "price_per_kwh"]).map(lambda name: Formula(name, lambda c: Fraction(c.row[name]))),
    st.just(Formula("count()", lambda customer: len(customer.cuts))),
    CONSTANTS,
)
FORMULAS = st.lists(arithmetic(OF_CUSTOMER, 4), min_size=6, max_size=6)


# The order of rows of no length among the others of their instant would be arbitrary.
SCENARIOS = undated_scenarios(shortest_seconds=1)


def customers_of(scenario):
    return {
        row["id"]: Customer(row, [cut for cut in cuts if cut.start.year == 2024])
        for row, cuts in fractions_law.customers_of(scenario)
    }


def evaluated(scenario, formulas, limits):
    text = HEAD + "".join(
        f"      q{n}: {{formula: '{formula.text}', limit: {limit}}}\n"
        for n, (formula, limit) in enumerate(zip(formulas, limits, strict=True))
    )
    return audited(scenario, regulation(text)).regulations[0]


@settings(max_examples=30)
@given(SCENARIOS, FORMULAS, st.lists(CONSTANTS, min_size=6, max_size=6))
def test_every_value_and_every_violation_equals_the_reference(scenario, formulas, limits):
    result = evaluated(scenario, formulas, [limit.text for limit in limits])
    rows, violations = table(result, "customer"), set(result.violations.select("id", "rule").rows())
    for name, customer in customers_of(scenario).items():
        for n, (formula, limit) in enumerate(zip(formulas, limits, strict=True)):
            exact, found = formula.value(customer), rows[name, "2024"][f"q{n}"]
            assert found == (None if exact is None else pytest.approx(float(exact), rel=1e-9, abs=1e-9)), formula.text
            assert ((name, f"q{n}") in violations) == (exact is not None and exact > limit.value(None)), formula.text


@settings(max_examples=25)
@given(SCENARIOS, FORMULAS, st.lists(st.sampled_from("013"), min_size=6, max_size=6), st.booleans(), st.data())
def test_a_violation_in_part_of_the_log_is_never_undone_by_the_rest(scenario, formulas, limits, ends_early, data):
    customers, rows = customers_of(scenario), scenario["interruptions"]
    days = [date(2024, month, day) for month in range(2, 13) for day in (1, 15)]
    free = [day for day in days if not any(row["start"].date() <= day <= row["end"].date() for row in rows)]
    assume(free)
    day = data.draw(st.sampled_from(free))
    part = {"history_from": day, "interruptions": [row for row in rows if row["start"].date() >= day]}
    if ends_early or not part["interruptions"]:
        part = {"history_to": day}
    for name, rule in evaluated(scenario | part, formulas, limits).violations.select("id", "rule").rows():
        formula, limit = formulas[int(rule[1:])], int(limits[int(rule[1:])])
        exact = formula.value(customers[name])
        assert exact is None or exact > limit, formula.text


@pytest.mark.parametrize(
    ("formula", "is_violation"),
    [
        ("sum(hours, once_per=cause)", False),
        ("sum(hours, once_per=event)", False),
        ("count(over=event, where=sum(hours) < 99)", False),
        ("0 if given(mean(hours, where=hours > 99)) else 9", False),
        ("sum(hours, where=ordinal == 1)", False),
        ("sum(hours, once_per=day)", True),
        ("count(once_per=event)", True),
        ("sum(billed_kw, once_per=cause)", True),
        ("sum(min(sum(hours), 5), over=event)", True),
        ("sum(hours, where=ordinal > 1)", True),
        ("count() if given(billed_kw) else 0", True),
    ],
)
def test_a_partial_window_proves_only_what_earlier_rows_could_not_undo(formula, is_violation):
    customer = {"id": "c0", "point": "T0", "billed_kw": 3.3}
    scenario = YEAR | {"history_from": "2024-06-01", "points": [{"id": "T0", "feeder": "F0"}], "customers": [customer]}
    scenario["interruptions"] = [
        {"feeder": "F0", "start": f"2024-07-0{day} 01:00", "duration_min": 300, "cause": "fault"} for day in (1, 2)
    ]
    row = table(evaluated(scenario, [Formula(formula, None)], [0]), "customer")["c0", "2024"]
    assert row["verdict"] == ("violation" if is_violation else "not_evaluated")
