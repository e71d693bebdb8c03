from decimal import Decimal

from tests.support.audits import YEAR, audited, outage, regulation

LAW = """
format: 1
id: law
money: {currency: USD, decimals: 2}
period: year
attributes: {price: {of: customer, type: number}}
levels:
  customer:
    quantities:
      total: {formula: sum(hours), limit: 1}
      owed: {formula: total * price, payment: true}
"""


def audit_with_prices(*prices):
    customers = [{"id": f"c{i}", "point": "A", "voltage": "lv", "price": price} for i, price in enumerate(prices)]
    tables = {"points": [{"id": "A"}], "customers": customers, "interruptions": [outage(0, 2, point="A")]}
    return audited(YEAR | tables, regulation(LAW)).regulations[0]


def test_only_settled_amounts_are_added():
    found = audit_with_prices("1.005", None, "0", "2")
    assert (found.owed, found.unsettled, found.payments[0].amounts) == (Decimal("6.01"), 1, 2)
    assert [(each.affects, each.count) for each in found.unevaluated] == [("payment", 1)]


def test_nothing_settled_is_not_nothing_owed():
    found = audit_with_prices(None, "0")
    assert (found.owed, found.may_owe_more) == (None, True)


def test_a_total_beyond_the_whole_numbers_of_floats_keeps_its_cents():
    found = audit_with_prices(*["400000000000.005"] * 201)
    assert found.owed == Decimal("800000000000.01") * 201
