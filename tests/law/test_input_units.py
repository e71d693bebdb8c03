from fractions import Fraction
from pathlib import Path

import pytest

import gridaudit
from gridaudit import InputError
from gridaudit.law.settings import read_settings
from tests.support.audits import regulation

LAW = regulation("""
period: year
inputs:
  time: {unit: h, default: 90 min}
  price: {unit: EUR/kWh}
  share: {unit: "%"}
  times: {}
levels: {system: {quantities: {x: time * price * share * times}}}
""")


@pytest.mark.parametrize(
    ("name", "written", "value"),
    [
        ("time", "100 min", Fraction(5, 3)),
        ("time", "100minutos", Fraction(5, 3)),
        ("time", "2.5 H", Fraction(5, 2)),
        ("time", "2 días", 48),
        ("time", "120", 120),
        ("price", "60 EUR/MWh", Fraction(6, 100)),
        ("price", "0.06 eur / kWh", Fraction(6, 100)),
        ("share", "16%", 16),
    ],
)
def test_an_input_is_converted_exactly_to_its_own_unit(name, written, value):
    assert read_settings([LAW], None, {name: written})[0][name] == {(): value}


def test_a_default_may_have_a_unit():
    assert read_settings([LAW], None)[0]["time"] == {(): Fraction(3, 2)}


@pytest.mark.parametrize(
    ("name", "written", "code"),
    [
        ("time", "120 kWh", "wrong_unit"),
        ("time", "120 m", "wrong_unit"),
        ("time", "1 h 30 min", "wrong_unit"),
        ("price", "60 USD/MWh", "wrong_unit"),
        ("price", "60 EUR", "wrong_unit"),
        ("times", "3 min", "invalid_setting"),
        ("time", "1,5 h", "invalid_setting"),
        ("time", "-5 min", "invalid_setting"),
    ],
)
def test_a_unit_of_another_measure_is_refused(name, written, code):
    with pytest.raises(InputError) as raised:
        read_settings([LAW], None, {name: written})
    assert [problem.code for problem in raised.value.problems] == [code]


def test_the_terminal_the_page_and_an_explanation_show_each_input_with_its_unit(tmp_path):
    scenario = Path(__file__).parents[1] / "cases/law-nz-figures-in-minutes"
    result = gridaudit.audit(scenario)
    assert "Revenue = 10,000,000 NZD" in " ".join(result.describe().split())
    result.write(tmp_path / "out", "html")
    assert "SAIDI target <small>(h)</small>" in (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert "SAIDI target = 2 h" in " ".join(gridaudit.explain(scenario, feeder="F").describe().split())


def test_a_target_typed_in_minutes_without_its_unit_is_warned_of():
    scenario = Path(__file__).parents[1] / "cases/law-nz-figures-in-minutes"
    for settings, codes in ({}, []), ({"saidi_target": 120, "saidi_cap": 140}, ["saidi_in_minutes"]):
        caveats = gridaudit.audit(scenario, settings=settings).summary["regulations"]["nz-dpp2015"]["caveats"]
        assert [caveat["code"] for caveat in caveats if caveat["code"] == "saidi_in_minutes"] == codes
