"""Amounts that are net of what earlier periods paid."""

from datetime import date

from gridaudit.law.days_read import days_read
from gridaudit.model.periods import Period
from tests.support.audits import YEAR, audited, outage, regulation, table

LAW = """period: month
window: 2 months
money: {currency: USD}
attributes: {price: {of: customer}}
levels:
  customer:
    quantities:
      pay: {formula: "max(0, price * sum(hours) - sum_earlier(pay))", payment: true}
"""
CUSTOMER = {"id": "c", "point": "A", "price": 10}
LOG = [outage(100, 3, point="A"), outage(900, 1, point="A")]  # three hours in January and one in February


def february(law=LAW, **changes):
    tables = {"points": [{"id": "A"}, {"id": "B"}], "customers": [CUSTOMER], "interruptions": LOG}
    scenario = YEAR | {"period": "2024-02", "history_from": "2024-01-01"} | tables | changes
    return table(audited(scenario, regulation(law)).regulations[0], "customer")["c", "2024-02"]["pay"]


def test_what_was_paid_is_deducted_but_nothing_was_paid_before_the_regulation_began():
    assert february() == 40 - 30
    assert february(LAW + "in_force: {since: 2024-02-01}") == 40


def test_a_payment_from_before_the_log_is_not_zero():
    assert february(LAW.replace("sum_earlier(pay)", "sum_earlier(pay, 2)")) is None


def test_an_earlier_payment_that_lacks_data_unsettles_the_next():
    rows = [CUSTOMER | {"until": "2024-01-31", "price": None}, CUSTOMER | {"since": "2024-02-01"}]
    assert february(customers=rows) is None


def test_what_was_paid_follows_a_customer_who_moves():
    moved = CUSTOMER | {"point": "B", "previous_point": "A", "moved_on": "2024-02-01"}
    assert february(customers=[moved], interruptions=[LOG[0], LOG[1] | {"point": "B"}]) == 40 - 30


def test_a_net_amount_rests_on_the_whole_log():
    """So silence in any month of it makes the amount a doubtful one."""
    law, june = regulation(LAW), Period(date(2024, 6, 1), date(2024, 7, 1))
    level = law.levels["customer"]
    assert days_read(law, level, level.formulas, june, date(2023, 1, 1)) == Period(date(2023, 1, 1), june.after)
