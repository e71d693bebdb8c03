from decimal import Decimal
from pathlib import Path

import pytest

from tests.support import validation as v
from tests.support.outside import needs_outside

PAGE = set((Path(__file__).parents[1] / "docs/validation.md").read_text(encoding="utf-8").splitlines())
RBTS = [f"predict-rbts{case}" for case in ("2-a", "2-e", "2-f", "4-a")]


@pytest.mark.parametrize(
    ("compute", "published"),
    [
        (v.textbook, v.TEXTBOOK),
        pytest.param(v.rbts, v.RBTS, marks=needs_outside(*RBTS)),
        pytest.param(v.relrad, v.RELRAD, marks=needs_outside("predict-rbts6", "predict-cineldi")),
    ],
)
def test_our_figures_round_to_the_published_ones_and_are_on_the_page(compute, published):
    ours = compute()
    for name, values in ours.items():
        for value, printed in zip(values, published[name], strict=True):
            assert not printed or v.rounded_like(value, printed) == Decimal(printed), name
    assert set(v.rows(ours, published)) <= PAGE


def test_huaraz_is_as_near_to_the_thesis_as_the_page_says():
    ours = v.huaraz()
    for name, (saifi, saidi, mwh) in ours.items():
        theirs = list(map(float, v.HUARAZ[name]))
        assert [saifi, saidi] == pytest.approx(theirs[:2], abs=0.001)
        assert mwh / theirs[2] == pytest.approx(1.001, abs=0.0005)
    assert set(v.rows(ours, v.HUARAZ)) <= PAGE


def test_the_microgrid_row_is_current():
    assert v.microgrid_row() in PAGE


def test_the_opendss_rows_are_current():
    pytest.importorskip("opendssdirect")
    assert set(v.opendss_rows()) <= PAGE


@needs_outside("audit-real-log")
def test_the_rows_of_energisa_acre_are_current():
    assert set(v.acre_rows()) <= PAGE
