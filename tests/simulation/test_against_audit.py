"""A simulated year, written out as a log, gets from `audit` exactly the results that the simulation gave it."""

import polars as pl
import pytest
import yaml

from gridaudit.api.audit import audit
from gridaudit.api.simulate import simulate
from gridaudit.model.shipped import shipped_files
from tests.support.networks import write_scenario
from tests.support.simulations import one_customer, troubled_network

IN_DETAIL = ("es-rd1955", "pe-ntcse")


def audited_year(scenario, folder, year, **options):
    result = simulate(scenario, years=2, write_year=year, **options)
    result.write(folder, "csv")
    return result, audit(folder / "scenario", period=options.get("period"))


def owed(found, name):
    amount = found.summary["regulations"][name]["owed"]
    return None if amount is None else float(amount)


def audited_alike(name, folder, year):
    result, found = audited_year(write_scenario(troubled_network(name), folder), folder / str(year), year)
    row = result.tables["years"].row(year - 1, named=True)
    assert result.summary["regulations"][name]["needs"] is None
    assert row.get(f"{name}/violations", 0) == found.summary["regulations"][name]["violations"]
    assert row.get(f"{name}/compensation") == owed(found, name)
    return result, found


@pytest.mark.parametrize("name", sorted(set(shipped_files()) - set(IN_DETAIL)))
def test_the_same_violations_and_cents(name, tmp_path):
    audited_alike(name, tmp_path, 2)


@pytest.mark.parametrize("name", IN_DETAIL)
def test_every_cell_is_the_mean_of_the_audits(name, tmp_path):
    (result, first), (_, second) = (audited_alike(name, tmp_path, year) for year in (1, 2))
    compared = 0
    for table in result.tables.keys() & first.tables.keys() & second.tables.keys() - {"data-quality"}:
        means = result.tables[table]
        figures = [column for column in means.select(pl.col(pl.Float64)).columns if column in first.tables[table]]
        verdict = pl.col("verdict").cast(pl.String).replace_strict({"violation": 1, "compliant": 0}, default=None)
        chosen = "id", "period", pl.col(figures).cast(pl.Float64), verdict.alias("violation_probability")
        both = pl.concat([found.tables[table].select(chosen) for found in (first, second)])
        wanted = both.group_by("id", "period").agg(pl.when(pl.all().count() == 2).then(pl.all().mean()))
        wanted = means.select("id", "period").join(wanted, on=["id", "period"], how="left", maintain_order="left")
        for column in (*figures, "violation_probability"):
            known = wanted[column].is_not_null() & means[column].is_not_null()
            assert means[column].filter(known).to_list() == pytest.approx(
                wanted[column].filter(known).to_list(), abs=1e-6
            )
            compared += known.sum()
        assert means["violation_probability"].is_null().equals(wanted["violation_probability"].is_null())
    assert compared


def test_the_written_year_keeps_what_the_run_was_given(tmp_path):
    data = troubled_network("co-creg070")
    scenario = write_scenario(
        {k: v for k, v in data.items() if k not in ("period", "timezone", "regulations")}, tmp_path
    )
    own = tmp_path / "own.yaml"
    own.write_text("format: 1\nid: own\nextends: co-creg070\n", encoding="utf-8")
    settings = {"interruption_cost": 999, "both_breached": "larger"}
    result, found = audited_year(scenario, tmp_path / "out", 2, regulations=own, settings=settings)
    assert result.tables["years"]["own/compensation"][1] == owed(found, "own") > 0


@pytest.mark.parametrize("rate", [0, 3])
def test_the_written_year_confirms_its_empty_months_and_so_can_comply(rate, tmp_path):
    """The scenario's own `history_to` and `quiet` are about its real log, and say nothing of a simulated one."""
    data = one_customer(rate, history_to="2023-02-28", quiet=["2023"])
    _, found = audited_year(write_scenario(data, tmp_path), tmp_path / "out", 1)
    written = tmp_path / "out/scenario"
    with_rows = {start[:7] for start in pl.read_csv(written / "interruptions.csv")["start"]}
    quiet = yaml.safe_load((written / "scenario.yaml").read_text(encoding="utf-8"))["quiet"]
    months = {f"{year}-{month:02}" for year in (2021, 2022, 2023) for month in range(1, 13)}
    assert [str(days["from"])[:7] for days in quiet] == sorted(months - with_rows)
    assert (bool(with_rows), found.summary["provisional"], found.summary["caveats"]) == (rate > 0, False, [])
    assert found.tables["es-rd1955/customer"]["verdict"].to_list() == ["compliant"]


def test_the_system_indices_are_those_of_an_audit_that_counts_everything(tmp_path):
    data = troubled_network("ieee-1366") | {"inputs": {"sustained_minutes": 3}}
    result, found = audited_year(write_scenario(data, tmp_path), tmp_path / "out", 1)
    ours, theirs = result.tables["years"].row(0, named=True), found.tables["ieee-1366/system"].row(0, named=True)
    for index in ("saifi", "saidi", "maifi"):
        assert ours[index] == pytest.approx(theirs[index])


def test_the_warm_up_reaches_as_far_back_as_earlier_values_do(tmp_path):
    """The third year running over the limit is a violation, so its chance is the cube of one year's."""
    result = simulate(write_scenario(one_customer(0.7, repair_h=3), tmp_path), years=5000)
    assert result.summary["history_from"] == "2021-01-01"
    chance = result.tables["es-rd1955/municipality"]["years_over_p80_violation_probability"][0]
    assert chance == pytest.approx((1 - 2.718281828**-0.7) ** 3, abs=0.015)
