"""Amendments written before the shipped regulation took one of their names."""

import pytest

import gridaudit

TWICE = "levels: {customer: {quantities: {twice: {formula: %s}}}}"
AMENDMENTS = [
    "inputs: {regulated: {default: 2}}\n" + TWICE % "n * regulated",
    "parameters: {exempt: {value: 2, ref: own, status: unverified}}\n" + TWICE % "n * exempt",
    "definitions: {pe_lima: 1 + 1}\n" + TWICE % "n * pe_lima",
    "attributes: {regulated: {of: customer, type: number, otherwise: 2}}\n" + TWICE % "n * regulated",
    "attributes: {exempt: {of: customer, type: boolean, otherwise: true}}\n" + TWICE % "n * (2 if exempt else 0)",
    "levels: {customer: {quantities: {regulated: n * 2, paid_share: regulated, twice: paid_share}}}",
]


def customers(tmp_path, amendment):
    (tmp_path / "mine.yaml").write_text(f"format: 1\nid: mine\nextends: pe-ntcse\n{amendment}\n", encoding="utf-8")
    return gridaudit.audit("peru", [tmp_path / "mine.yaml"]).tables["mine/customer"]


@pytest.fixture(scope="module")
def shipped():
    return gridaudit.audit("peru").tables["pe-ntcse/customer"]


@pytest.mark.parametrize("amendment", AMENDMENTS)
def test_the_users_name_wins_and_the_shipped_formulas_keep_their_meaning(tmp_path, shipped, amendment):
    table = customers(tmp_path, amendment)
    assert table["twice"].to_list() == (shipped["n"] * 2).to_list()
    assert table.select("verdict", "compensation").equals(shipped.select("verdict", "compensation"))


def test_an_entry_of_the_same_kind_amends_the_shipped_one(tmp_path, shipped):
    table = customers(tmp_path, "attributes: {exempt: {otherwise: true}}")
    assert shipped["compensation"].sum() > 0
    assert table["compensation"].sum() == 0
