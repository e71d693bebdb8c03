from datetime import date
from decimal import Decimal

import pytest

from gridaudit.model.messages import Language
from gridaudit.report.charts import chart

EN, ES = Language("en"), Language("es")


@pytest.mark.parametrize(
    ("value", "decimals", "english", "spanish"),
    [
        (1234567.891, None, "1,234,567.89", "1.234.567,89"),
        (Decimal("1234.50"), None, "1,234.50", "1.234,50"),
        (1200.0, None, "1,200", "1.200"),
        (0.00012345, None, "0.000123", "0,000123"),
        (0.99987654, None, "0.999877", "0,999877"),
        (2.675, 2, "2.68", "2,68"),
        (-0.001, 2, "0.00", "0,00"),
        (None, 2, "—", "—"),
        (float("nan"), None, "—", "—"),
    ],
)
def test_numbers(value, decimals, english, spanish):
    assert (EN.number(value, decimals), ES.number(value, decimals)) == (english, spanish)


def test_a_share_is_never_rounded_to_none_or_all():
    assert [EN.percent(share) for share in (0, 1e-6, 0.25, 0.99999, 1)] == [
        "0.0%",
        "<0.1%",
        "25.0%",
        ">99.9%",
        "100.0%",
    ]


def test_plurals_and_dates():
    assert [ES("{n} customer", "{n} customers", n=n) for n in (1, 2000)] == ["1 cliente", "2.000 clientes"]
    assert ES.day(date(2024, 3, 5)) == "5 de marzo de 2024"


def test_a_chart_keeps_users_text_as_text_and_uses_the_languages_numbers():
    svg = chart(ES, "<b>", lambda axes: axes.bar(["<script>$x$"], [2500]))
    assert "&lt;script&gt;$x$" in svg
    assert "<b>" not in svg
    assert ">2.000<" in svg
