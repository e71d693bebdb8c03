"""No figure of a shipped regulation can change unnoticed, and each cell of a table binds whom it should."""

from datetime import date
from fractions import Fraction
from itertools import product

import pytest

from gridaudit.law.basis import figures_on
from gridaudit.model.shipped import shipped_files
from tests.support.audits import audited, shipped
from tests.support.fractions_law import rounded
from tests.support.legal_figures import DENSITIES, FIGURES, figure

VOLTAGES = ("hv", "mv", "lv")
ZONES = ("urban", "semi_urban", "rural_concentrated", "rural_dispersed")
CHILE_ZONES = ("urban", "rural_1", "rural_2")
SECTORS = (*"123456", "special")
RURAL_KINDS = {"pe_rural_class": ("concentrated", "dispersed"), "voltage": VOLTAGES}


def as_written(parameter):
    versions = {}
    for version in parameter.versions:
        cells = {path: text or "-" for path, text in version.written.items()}
        versions[version.since and version.since.isoformat()] = cells.get((), cells)
    return versions.get(None, versions)


@pytest.mark.parametrize("name", shipped_files())
def test_every_figure_is_that_of_the_second_transcription(name):
    assert {key: as_written(parameter) for key, parameter in shipped(name).parameters.items()} == FIGURES[name]


@pytest.mark.parametrize("name", shipped_files())
def test_no_figure_or_formula_has_a_file_for_its_reference(name):
    assert [each.name for each in figures_on(shipped(name), date.max) if ".yaml" in each.ref] == []


def results(law, period, level, kinds, hours=1, **settings):
    """The last row of a level for each kind of customer. Each has its own point, feeder and groups, and one fault."""
    year, names = period[:4], [f"k{number}" for number in range(len(kinds))]
    groups = ("feeder", "comuna", "province", "municipality", "pe_system", "pe_rural_system", "conjunto")
    start = f"{year}-{'08' if period.endswith('H2') else period[5:] if period[5:].isdigit() else '02'}-01 00:00"
    scenario = {
        "timezone": "UTC",
        "period": period,
        "history_from": f"{int(year) - 2}-01-01",
        "inputs": settings,
        "points": [
            {"id": name, "kva": 1, **dict.fromkeys(groups, name), **kind}
            for name, kind in zip(names, kinds, strict=True)
        ],
        "customers": [{"id": name, "point": name, "energy_kwh": 100_000} for name in names],
        "interruptions": [
            {"point": name, "start": start, "duration_min": hours * 60, "cause": "fault"} for name in names
        ],
    }
    table = next(each.table for each in audited(scenario, law).regulations[0].levels if each.name == level)
    last = {row["id"].split("/")[0]: row for row in table.iter_rows(named=True)}
    return [last[name] for name in names]


def limits(law, period, level, quantities, **choices):
    """For each combination of the attributes' choices, the limits that an audit applies."""
    combinations = list(product(*choices.values()))
    found = results(law, period, level, [dict(zip(choices, each, strict=True)) for each in combinations])
    return {
        each: [row[f"{name}_limit"] for name in quantities.split()]
        for each, row in zip(combinations, found, strict=True)
    }


def cells(law, name, keys, columns, since=None):
    return [figure(law, name, *keys, column, since=since) for column in columns.split()]


@pytest.mark.parametrize(
    ("period", "sector", "tolerances"),
    [
        ("2024-H1", 1, [[2, 4], [4, 7], [6, 10]]),
        ("1998-H2", 2, [[2, 4], [4, 7], [6, 10]]),
        ("2001-H2", 2, [[3, 6], [6, 10], [8, 13]]),
        ("2002-H1", 2, [[4, 7], [7, 12], [11, 17]]),
        ("2002-H2", 2, [[3, 6], [6, 11], [9, 15]]),
        ("2003-H1", 2, [[3, 6], [6, 11], [9, 15]]),
        ("2003-H2", 2, [[3, 6], [6, 10], [8, 13]]),
        ("2006-H1", 3, [[3, 6], [6, 10], [8, 13]]),
        ("2005-H2", 3, [[None, None]] * 3),
    ],
)
def test_peru_tolerances_by_voltage_sector_and_half_year(period, sector, tolerances):
    assert (
        list(limits("pe-ntcse", period, "customer", "n d", voltage=VOLTAGES, pe_sector=[sector]).values()) == tolerances
    )


@pytest.mark.parametrize(("period", "number"), [("2001-H1", 6), ("2001-H2", 9)])
def test_peru_tolerances_by_service(period, number):
    found = limits(
        "pe-ntcse", period, "customer", "n d", pe_service=["urban_rural", "rural"], voltage=["lv"], pe_sector=[1]
    )
    assert list(found.values()) == [[number, 20], [number, 35]]


@pytest.mark.parametrize(
    ("period", "hours", "lima", "elsewhere"),
    [("2002-H1", 4344, 50, 30), ("2002-H2", 4416, 50, 60), ("2003-H1", 4344, 100, 60), ("2003-H2", 4416, 100, 100)],
)
def test_peru_share_paid_in_lima_and_elsewhere(period, hours, lima, elsewhere):
    kinds = [{"voltage": "lv", "pe_sector": 1, "pe_lima": each} for each in (True, False)]
    whole = Fraction("0.35") * 2 * 100_000 / (hours - 20) * 20
    paid = [Fraction(str(row["compensation"])) for row in results("pe-ntcse", period, "customer", kinds, hours=20)]
    assert paid == [rounded(whole * percent / 100, 2) for percent in (lima, elsewhere)]


@pytest.mark.parametrize(
    ("period", "hours", "percent"),
    [("2010-H1", 4344, 0), ("2010-H2", 4416, 50), ("2011-H2", 4416, 70), ("2012-H1", 4368, 70), ("2012-H2", 4416, 100)],
)
def test_rural_peru_share_paid(period, hours, percent):
    (row,) = results("pe-ntcser", period, "rural_system", [{"voltage": "lv", "pe_rural_class": "concentrated"}], 50)
    whole = Fraction("0.35") * 2 * 100_000 / (hours - 50) * 50
    assert Fraction(str(row["compensation"])) == rounded(whole * percent / 100, 2)


@pytest.mark.parametrize(
    ("law", "period", "level", "name", "since", "quantities", "choices"),
    [
        ("pe-ntcser", "2024-H1", "rural_system", "tolerance", None, "nic dic", RURAL_KINDS),
        ("pe-osinergmin074", "2024", "electrical_system", "tolerance", None, "saifi saidi", {"pe_sector": SECTORS}),
        ("cl-ds327", "2024-11", "feeder", "feeder_limit", None, "fmik fmit ttik ttit", {"cl_zone": CHILE_ZONES}),
        ("cl-ntcsd", "2024-02", "comuna", "comuna_limit", None, "saidi saifi", {"cl_density": DENSITIES.split()}),
        ("co-creg070", "2001", "customer", "maximum", "2001-01-01", "des fes", {"co_group": "1234"}),
        ("co-creg070", "2002", "customer", "maximum", "2002-01-01", "des fes", {"co_group": "1234"}),
    ],
)
def test_each_row_of_a_table_binds_its_own_kind(law, period, level, name, since, quantities, choices):
    for keys, found in limits(law, period, level, quantities, **choices).items():
        assert found == cells(law, name, keys, quantities, since), keys


@pytest.mark.parametrize(("year", "since"), [("2006", "2002-04-14"), ("2007", "2007-01-01")])
def test_spain_limits_by_zone_and_voltage(year, since):
    for (zone, voltage), found in limits(
        "es-rd1955", year, "customer", "hours n", es_zone=ZONES, voltage=VOLTAGES
    ).items():
        table = "low_voltage" if voltage == "lv" else "medium_voltage"
        assert found == cells("es-rd1955", table, ["urban" if voltage == "hv" else zone], "hours n", since)
    for keys, found in limits("es-rd1955", year, "zone", "tiepi tiepi_p80 niepi", es_zone=ZONES).items():
        assert found == cells("es-rd1955", "zonal", keys, "tiepi p80 niepi", since)


def test_chile_limits_by_zone_and_voltage():
    quantities = "n hours planned_hours longest_planned_hours"
    applied = limits("cl-ds327", "2024-02", "customer", quantities, cl_zone=["urban", "rural_2"], voltage=VOLTAGES)
    for (zone, voltage), found in applied.items():
        expected = cells("cl-ds327", "urban_limit" if zone == "urban" else "rural_limit", [voltage], "n hours")
        assert found == expected + cells("cl-ds327", "planned_limit", [voltage], "in_all at_a_stretch")


@pytest.mark.parametrize(("month", "since"), [("2024-03", "2020-01-01"), ("2024-04", "2024-04-01")])
def test_chile_today_limits_by_density_and_voltage(month, since):
    applied = limits("cl-ntcsd", month, "customer", "hours n", voltage=VOLTAGES, cl_density=DENSITIES.split())
    for keys, found in applied.items():
        hours, number = (
            figure("cl-ntcsd", "most_hours", *keys, since=since),
            figure("cl-ntcsd", "most_interruptions", *keys),
        )
        assert found == [hours, number]


@pytest.mark.parametrize(("year", "percent"), [*zip(range(2019, 2026), range(8, 22, 2), strict=True), (2026, None)])
def test_colombia_percentage_by_tariff_year(year, percent):
    (row,) = results("co-creg015", f"{year}-03", "customer", [{}], 220, diug=10, fiug=10, distribution_charge=1)
    assert row["compensation"] == (percent and percent * 1440)  # 100,000 x 720 / 500 kWh, at 1 COP


def test_colombia_quality_groups():
    groups = [10 * first + second for first, second in product((1, 2, 3), repeat=2)]
    places = [(True, 100_000), (True, 99_999), (False, 100_000)]
    kinds = [
        {"urban_land": urban, "municipality_population": people, "risk_index": risk}
        for (urban, people), risk in product(places, (22, 45, 45.1))
    ]
    found = results("co-creg015", "2024-03", "customer", kinds, diug={group: group for group in groups})
    assert [row["diu_limit"] for row in found] == groups


def test_brazil_warns_only_of_limits_that_are_no_known_row():
    customers = [{"id": "odd", "voltage": "lv", "dic_limit": 7, "fic_limit": 4, "dmic_limit": 6}]
    for name in ("lv_urban_rows", "lv_rural_rows", "mv_urban_rows", "mv_rural_rows"):
        for band in {path[0] for path in FIGURES["br-prodist"][name]}:
            row = {f"{index}_limit": figure("br-prodist", name, band, index) for index in ("dic", "fic", "dmic")}
            customers.append({"id": f"{name} {band}", "voltage": name[:2], **row})
    scenario = {
        "timezone": "UTC",
        "period": "2025-01",
        "points": [{"id": "P", "conjunto": "K"}],
        "customers": [each | {"point": "P"} for each in customers],
        "interruptions": [{"point": "P", "start": "2025-01-05 00:00", "duration_min": 10, "cause": "fault"}],
    }
    (caveat,) = audited(scenario, "br-prodist").regulations[0].caveats
    assert (caveat.code, caveat.text.endswith("It concerns: odd.")) == ("unknown_row_of_limits", True)
