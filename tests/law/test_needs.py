"""What a value lacks is stored with the key to supply, and shown with titles."""

import pickle
from datetime import date

import pytest

from gridaudit.law.compute import needs
from gridaudit.model.messages import Language
from tests.support.audits import regulation

LAW = """
period: year
attributes:
  annual_bill: {of: customer, title: {en: Yearly bill, es: Factura anual}}
inputs:
  unit_price: {by: voltage, title: {en: Price, es: Precio}}
parameters:
  day_rate: {value: {from 2: 10}, title: {en: Rate, es: Tasa}, ref: r, status: primary}
levels:
  customer:
    quantities:
      amount: day_rate[annual_bill] * unit_price
"""


@pytest.fixture(scope="module")
def missing():
    return needs.MissingData(regulation(LAW).titles)


def test_a_need_is_stored_with_its_key_and_shown_with_its_title(missing):
    need = pickle.loads(pickle.dumps(missing.column("annual_bill")))
    assert str(need) == "the column annual_bill"
    assert Language("en")(need) == "the column “Yearly bill”"
    assert Language("es")(need) == "la columna «Factura anual»"


def test_the_keys_of_a_table_are_shown_as_titles_too(missing):
    price, rate = missing.user_input("unit_price", ("lv",)), missing.figure("day_rate", ("under 2",))
    assert str(price) == "the input unit_price.lv"
    assert Language("es")(price) == "el dato de entrada «Precio · Baja tensión»"
    assert Language("es")(rate) == "un valor de «Tasa · Menos de 2», que la norma no fija"


def test_the_start_of_the_log_is_shown_without_the_scenarios_key():
    need = needs.history(date(2024, 3, 1))
    assert str(need) == "the log before 2024-03-01 (history_from)"
    assert Language("en")(need) == "the log of interruptions before 1 March 2024"
