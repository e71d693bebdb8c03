"""An amendment changes what it names, and nothing else."""

from datetime import date

import pytest

from gridaudit import InputError
from gridaudit.law.language.compiler import load_regulation
from tests.support.audits import YEAR, audited, outage, table

BASE = """period: year
money: {currency: AUD}
rejoin: {under_minutes: 60, ref: Art. 9, status: primary}
parameters:
  tier:
    value: {from 0: 0, over 18: 130, over 30: 190}
    ref: Art. 1
    status: primary
    statuses: {over 18: secondary}
  by_voltage:
    value: {lv: {from 0: 0, over 18: 10}, others: {from 0: 0, over 9: 20}}
    ref: Art. 2
    status: primary
    statuses: {lv.over 18: secondary}
  rate:
    ref: Art. 3
    status: primary
    values: {2010-01-01: {value: {a: 1, b: 10}}, 2022-01-01: {value: {a: 2, b: 20}}}
left_out:
  storms: {when: cause == "force_majeure"}
levels:
  customer:
    quantities:
      all_hours: {formula: sum(hours), including: [storms]}
      compensation: {formula: "tier[sum(hours)]", payment: true}
      other: by_voltage[voltage][sum(hours)] + rate.a + rate.b
"""
SCENARIO = YEAR | {
    "points": [{"id": "A"}],
    "customers": [{"id": "a", "point": "A", "voltage": "lv"}],
    "interruptions": [outage(0, 20, point="A"), outage(100, 15, "force_majeure", point="A")],
}


@pytest.fixture
def amended(tmp_path):
    def load(text):
        (tmp_path / "base.yaml").write_text(BASE, encoding="utf-8")
        (tmp_path / "draft.yaml").write_text(f"extends: base.yaml\n{text}\n", encoding="utf-8")
        return load_regulation(tmp_path / "draft.yaml")

    return load


def cells(regulation, name, day=date.max):
    version = regulation.parameters[name].on(day)
    return {".".join(path): (cell, version.status(path)) for path, cell in version.cells.items()}


@pytest.mark.parametrize(
    ("bands", "expected"),
    [
        ("{from 0: 0, over 24: 130}", {"from 0": 0, "over 24": 130}),
        ("{from 0: 0, from 18: 130}", {"from 0": 0, "from 18": 130}),
        ("{over 24: 150}", {"from 0": 0, "over 18": 130, "over 24": 150, "over 30": 190}),
        ("{from 0: 5, over 18: 140}", {"from 0": 5, "over 18": 140, "over 30": 190}),
        ("{over 18.0: 140}", {"from 0": 0, "over 18.0": 140, "over 30": 190}),
    ],
)
def test_bands_that_restate_the_lowest_and_bring_a_new_one_replace_all_and_others_merge(amended, bands, expected):
    found = cells(amended(f"parameters: {{tier: {{value: {bands}}}}}"), "tier")
    assert {key: cell for key, (cell, _) in found.items()} == expected
    assert {key for key, (_, status) in found.items() if status == "unverified"} == {k for k in found if k in bands}


def test_the_bands_of_one_row_are_replaced_and_the_other_rows_stay(amended):
    draft = amended("parameters: {by_voltage: {value: {lv: {from 0: 0, over 24: 10}}}}")
    assert cells(draft, "by_voltage") == {
        "lv.from 0": (0, "unverified"),
        "lv.over 24": (10, "unverified"),
        "others.from 0": (0, "primary"),
        "others.over 9": (20, "primary"),
    }


def test_values_hold_from_their_day_on_over_later_dates_of_the_base(amended):
    draft = amended("parameters: {rate: {values: {2015-01-01: {value: {a: 5}}, 2030-01-01: {value: {a: 6}}}}}")
    assert [cells(draft, "rate", date(year, 6, 1)) for year in (2012, 2016, 2024, 2031)] == [
        {"a": (1, "primary"), "b": (10, "primary")},
        {"a": (5, "unverified"), "b": (10, "primary")},
        {"a": (5, "unverified"), "b": (20, "primary")},
        {"a": (6, "unverified"), "b": (20, "primary")},
    ]


def test_an_exclusion_is_dropped_even_if_a_quantity_included_it(amended):
    row = table(audited(SCENARIO, amended("left_out: {storms: null}")).regulations[0], "customer")["a", "2024"]
    assert (row["all_hours"], row["compensation"]) == (35, 190)
    with pytest.raises(InputError, match="Did you mean storms"):
        amended("left_out: {storm: null}")


def test_rejoining_is_changed_key_by_key_or_dropped(amended):
    rejoin = amended("rejoin: {up_to_minutes: 3}").file.rejoin
    assert (rejoin.under_minutes, rejoin.up_to_minutes, rejoin.status) == (None, 3, "unverified")
    assert amended("rejoin: {gap_counts: false}").file.rejoin.under_minutes == 60
    assert amended("rejoin: null").file.rejoin is None


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("levels: {customer: {quantities: {compensacion: {formula: 5, payment: true}}}}", "a further payment"),
        ("levels: {customer: {quantities: {all_huors: count()}}}", "all_hours stays as it was"),
        ("left_out: {storm: {when: hours > 99}}", "storms stays as it was"),
        ("levels: {customer: {quantities: {compensation_for_notice: {formula: 5, payment: true}}}}", None),
        ("levels: {customer: {quantities: {compensation: {formula: 5}}}}", None),
        ("levels: {customer: {quantities: {all_hour: count(), other: all_hour + rate.a}}}", None),
    ],
)
def test_a_new_name_that_is_nearly_an_old_one_is_warned_of(amended, text, says):
    warnings = amended(text).warnings
    assert [each.code for each in warnings] == (["misspelt_amendment"] if says else [])
    assert all(says in each.text and "draft.yaml, line 2" in each.text for each in warnings)
