"""A mistake in a regulation is caught at load, with its file and line."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gridaudit import InputError
from gridaudit.law.language.compiler import load_regulation
from tests.law.test_language import SCENARIO
from tests.support.audits import audited, regulation

ENGLISH_WORDS = re.compile(r"\b(the|is|this|there|Write|Add|Did you|line|limit of)\b")
GOOD = """period: year
parameters:
  most:
    value: {lv: 6, mv: 4, hv: 2}
    unit: h
    ref: Art. 1
    status: primary
levels:
  customer:
    quantities:
      a: sum(hours)
      b:
        formula: a
        limit: most[voltage]
  feeder:
    quantities: {c: count()}
"""


def refusal(text):
    with pytest.raises(InputError) as caught:
        regulation(text)
    return caught.value


@pytest.mark.parametrize(
    ("old", "new", "line", "says"),
    [
        ("sum(hours)", "sum(huors)", 11, "Did you mean hours?"),
        ("sum(hours)", "summ(hours)", 11, "Did you mean sum?"),
        ("sum(hours)", "b + 1", 13, "cycle: a -> b -> a"),
        ("sum(hours)", "hours", 11, "belongs to one interruption"),
        ("sum(hours)", "sum(sum(hours))", 11, "single interruption"),
        ("sum(hours)", "max(hours)", 11, "largest(x)"),
        ("sum(hours)", "sum(cause)", 11, "a text, where a number is needed"),
        ("sum(hours)", "count(where=cause == 'falt')", 11, "Did you mean fault?"),
        ("sum(hours)", "count(where=cause in [falt])", 11, "Did you mean fault?"),
        ("sum(hours)", "count(were=true)", 11, "Did you mean where?"),
        ("sum(hours)", "sum(minutes)", 14, "mixes h with min"),
        ("sum(hours)", "voltage.__class__", 11, "no table and no level"),
        ("sum(hours)", "__import__('os').system('true')", 11, "no function"),
        ("sum(hours)", "import os", 11, "import is a reserved word"),
        ("sum(hours)", "most.class", 11, "class is a reserved word"),
        ("sum(hours)", "count(where=hours > 1 AND hours < 2)", 11, "AND must be in lower case"),
        ("sum(hours)", "IF(kva > 1, 1, 0)", 11, "x if condition else y"),
        ("sum(hours)", "SUM(hours)", 11, "Did you mean sum?"),
        ("sum(hours)", "sum(hours if hours > 1)", 11, "lacks its `else`"),
        ("sum(hours)", "count(where=cause == fault)", 11, 'Write "fault"'),
        ("sum(hours)", "most[lv]", 11, 'Write "lv"'),
        ("sum(hours)", "saidi", 11, "imports: [customer-indices]"),
        ("sum(hours)", "count(where=planned)", 11, "imports: [causes]"),
        ("sum(hours)", "percentile(hours, 99,5)", 11, "decimals with a point"),
        ("sum(hours)", "start_month", 11, "belongs to one interruption"),
        ("sum(hours)", "sum(start_moth)", 11, "Did you mean start_month?"),
        ("sum(hours)", "hours_between(18, 23)", 11, "sum(hours_between(18, 23))"),
        ("sum(hours)", "sum(hours_between(1800, 2300))", 11, "from 0 to 24"),
        ("sum(hours)", "count(where=start_date > 2024-01-31)", 11, "date in quotes"),
        ("sum(hours)", "count(where=start_date > 2024-11-30)", 11, "date in quotes"),
        ("sum(hours)", "count(where=start_date > '31/01/2024')", 11, "as in 2024-01-31"),
        ("sum(hours)", "sum(start_date * 2)", 11, "cannot be done with a date"),
        ("sum(hours)", "count(where=end_date - start_date > hours)", 11, "mixes days with h"),
        ("sum(hours)", "share(100, 1, rule=largest_share)", 11, "a higher level"),
        ("sum(hours)", "share(feeder.c, 1)", 11, "rule=largest_remainder"),
        ("most[voltage]", "a <= 4", 14, "only the bound"),
        ("most[voltage]", "<= 4", 14, "only the bound"),
        ("period: year", "period: year\nin_force: {since: 01/07/2024}", 2, "as in 2024-07-01"),
        ("value: {lv: 6, mv: 4, hv: 2}", "values: {31-01-2024: {value: 1}}", 4, "as in 2024-01-31"),
        ("period: year", "period: year\nrejoin: {gap_counts: true}", 2, "either `under_minutes`"),
        ("period: year", "period: year\nleft_out: {x: {when: month == 7}}", 2, "write start_month"),
        ("period: year", "period: year\nleft_out: {x: {when: ordinal == 1}}", 2, "which interruptions count"),
        ("sum(hours)", "(x for x in most)", 11, "not allowed"),
        ("sum(hours)", "9 ** 9 ** 9", 11, "not allowed"),
        ("sum(hours)", "1,5", 11, "decimals with a point"),
        ("sum(hours)", "1e999", 11, "no plain number"),
        ("sum(hours)", "'1 # + 2'", 11, "comment"),
        ("sum(hours)", "sum(c, over=feeder)", 11, "holds no feeder"),
        ("sum(hours)", "feeder.d", 11, "has no d"),
        pytest.param("sum(hours)", "-" * 60 + "1", 11, "50 nested steps", id="deep"),
        pytest.param("sum(hours)", "(" * 900 + "1" + ")" * 900, 11, "not a formula", id="brackets"),
        pytest.param("sum(hours)", "1 + " * 600 + "1", 11, "2,000 characters", id="long"),
        (", hv: 2", "", 4, "no entry for hv"),
        ("mv: 4, hv: 2", "nv: 4, others: 2", 4, "nothing can look up"),
        ("lv: 6", "lv: '6,5'", 4, "decimal point"),
        ("lv: 6", "lv: six", 3, "six is not a number"),
        ("most[voltage]", "most", 14, "needs a further key"),
        ("    status: primary\n", "", 3, "lacks its reference or its status"),
        ("    unit: h\n", "    unit: h\n    unit: min\n", 6, "given twice"),
        ("limit:", "limt:", 14, "limit"),
        ("limit: most[voltage]", "payment: true", 12, "no currency"),
        ("limit: most[voltage]", "where: hours > 1", 12, "this one has none"),
        ("limit: most[voltage]", "including: [short]", 14, "no entry short"),
        ("  feeder:", "  ../up:", 15, "../up"),
        ("  feeder:", "  violations:", 15, "cannot be called"),
        ("  feeder:", "  comuna:", 15, "no attribute comuna"),
        ("period: year", "id: ../up\nperiod: year", 1, "id"),
        ("period: year", "period: year\nwindow: a year", 2, "no window"),
        ("period: year", "period: year\nimports: [cuases]", 2, "Did you mean causes?"),
        ("period: year", "period: year\nextends: law.yaml", 2, "cycle"),
    ],
)
def test_a_mistake_is_named_with_its_line(old, new, line, says):
    error = refusal(GOOD.replace(old, new))
    assert (error.problems[0].file, error.problems[0].line) == ("law.yaml", line)
    assert says in str(error)
    assert error.problems[0].code
    assert not ENGLISH_WORDS.search(error.describe("es").replace(new, ""))


@pytest.mark.parametrize("key", ["above 2", "from 2,5", "> 2", "from 2 h", "2-4", "desde 2", "others"])
def test_a_bad_band_is_named(key):
    text = GOOD.replace("{lv: 6, mv: 4, hv: 2}", f"{{from 0: 1, '{key}': 2}}").replace("[voltage]", "[kva]")
    (problem,) = refusal(text).problems
    assert (problem.code, problem.line, problem.parameters["key"]) == ("invalid_band", 4, key)


def test_a_month_may_have_a_capital_and_a_unit_may_be_spelled_out():
    text = GOOD.replace("unit: h", "unit: minutes").replace("sum(hours)", "sum(minutes)") + "year_starts: April\n"
    assert regulation(text).levels["customer"].calendar.first_month == 4
    assert "mixes h with minutes" in str(refusal(GOOD.replace("unit: h", "unit: minutes")))


def test_a_mistake_has_a_code_and_parameters_and_is_said_in_spanish():
    error = refusal(GOOD.replace("sum(hours)", "sum(huors)"))
    assert (error.problems[0].code, error.problems[0].parameters) == ("unknown_name", {"name": "huors"})
    assert "law.yaml, línea 11: nombre desconocido: huors\n  sum(huors)\n      ^^^^^" in error.describe("es")


def test_a_title_for_a_key_that_does_not_exist_is_refused():
    error = refusal(GOOD.replace("    unit: h\n", "    titles: {lw: Low}\n"))
    assert (error.problems[0].code, error.problems[0].line) == ("unused_title", 5)


def test_every_mistake_is_named_at_once_and_underlined():
    error = refusal(GOOD.replace("sum(hours)", "2 * sum(huors)").replace("count()", "cuont()"))
    assert [problem.line for problem in error.problems] == [11, 16]
    assert error.problems[0].details == ("2 * sum(huors)", "        ^^^^^")


def test_definitions_that_double_each_other_are_refused():
    definitions = "".join(f"  d{i}: d{i + 1} + d{i + 1}\n" for i in range(40))
    assert "limit of 50,000 parts" in str(
        refusal(GOOD.replace("sum(hours)", "d0") + f"definitions:\n{definitions}  d40: 1\n")
    )


@pytest.mark.parametrize("order", [1, -1])
def test_an_endless_chain_of_quantities_is_refused(order):
    chain = [*(f"      q{i}: q{i + 1} + 1\n" for i in range(400)), "      q400: 1\n"][::order]
    error = refusal("period: year\nlevels:\n  system:\n    quantities:\n" + "".join(chain))
    assert "nested steps" in str(error) or "too deeply" in str(error)


def test_numbers_that_square_themselves_leave_the_range_instead_of_the_memory():
    chain = "".join(f"      q{i + 1}: q{i} * q{i}\n" for i in range(40))
    text = f"period: year\nlevels:\n  system:\n    quantities:\n      q0: 7.1\n{chain}"
    assert "a number within range" in audited(SCENARIO, regulation(text)).regulations[0].levels[0].table["needs"][0]


def test_an_exact_value_cannot_grow_without_end():
    chain = "".join(f"      q{i + 1}: q{i} * q{i}\n" for i in range(40))
    with pytest.raises(InputError, match="30,000 digits"):
        audited(
            SCENARIO, regulation(f"period: year\nlevels:\n  system:\n    quantities:\n      q0: 1.00000000001\n{chain}")
        )


def test_an_unknown_regulation_offers_the_nearest():
    with pytest.raises(InputError, match="Did you mean pe-ntcse"):
        load_regulation("pe-ntsce")


WORDS = "1 0 2.5 a most voltage hours cause kva true 'lv' [lv] + - * / ( ) ( ) [ ] . , < == in not and if else"
WORDS += " sum( count( max( round( mean( given( earlier( unknown( where= over= day feeder c"


@settings(max_examples=150)
@given(st.one_of(st.text(max_size=30), st.lists(st.sampled_from(WORDS.split()), max_size=7).map(" ".join)))
def test_random_text_is_refused_cleanly_or_evaluates(formula):
    quoted = '"' + "".join(f"\\U{ord(character):08x}" for character in formula) + '"'
    try:
        loaded = regulation(GOOD.replace("{c: count()}", f"{{c: count(), x: {quoted}}}"))
    except InputError as error:
        assert error.problems[0].file == "law.yaml"
    else:
        assert audited(SCENARIO, loaded).regulations[0].levels[1].table.height == 2
