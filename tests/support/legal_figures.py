"""Every figure of the shipped regulations, written a second time as the laws print their tables.

A figure that is changed in one place and not in the other fails the tests. `-` is a cell that the law leaves empty.
"""


def rows(text, columns=""):
    """Cells by path. Rows are parted by `;`, and each has its keys, a colon and a value for each column."""
    cells = {}
    for row in text.split(";"):
        keys, values = row.split(":")
        path, values = tuple(key.strip() for key in keys.split("/")), values.split()
        if values == ["-"] or not columns:
            (cells[path],) = values
        else:
            cells |= {(*path, column): value for column, value in zip(columns.split(), values, strict=True)}
    return cells


def by_dic(text):
    """Brazil's rows of DIC / FIC / DMIC, each under its own DIC."""
    return rows(";".join(f"from {row.split('/')[0]}: {row.replace('/', ' ')}" for row in text.split()), "dic fic dmic")


def spain(text, columns):
    zones = ("urban", "semi_urban", "rural_concentrated", "rural_dispersed")
    return rows(";".join(map(":".join, zip(zones, text.split(";"), strict=True))), columns)


DENSITIES = "high medium low very_low extremely_low"
_LONG_OUTAGE, _SHEDDING = rows("over: 34; counted: 24"), rows("events: 2; events_step: 4; hours: 0.15")
_CREG070 = {
    "shortest_minutes": {"2001-01-01": "3", "2002-01-01": "1"},
    "group_by_population": rows("from 0: 3; from 50000: 2; from 100000: 1"),
    "maximum": {
        "2001-01-01": rows("1: 19 38; 2: 29 58; 3: 39 68; 4: 61 84", "des fes"),
        "2002-01-01": rows("1: 11 26; 2: 19 44; 3: 29 51; 4: 39 58", "des fes"),
    },
}

FIGURES = {
    "br-prodist": {
        "shortest_minutes": "3",
        "month_hours": "730",
        "kei1": rows("lv: 34; mv: 40; hv: 108"),
        "kei2": rows("lv: 14; mv: 20; hv: -"),
        "bounds": rows("least: 0.01; times_vrc: 18"),
        "has_dise": {"2022-01-01": "false", "2025-01-01": "true"},
        "lv_urban_rows": by_dic("4/3/3 7/4/5 10/5/7 12/6/9 14/7/10 15/7/12 18/8/12 21/9/12"),
        "lv_rural_rows": by_dic("10/4/8 16/6/12 20/7/15 24/8/18 28/9/20 33/10/24 40/12/24"),
        "mv_urban_rows": by_dic("3/3/3 5/4/5 7/5/6 9/6/7 10/6/8 12/7/8"),
        "mv_rural_rows": by_dic("8/4/6 13/5/10 19/7/14 24/8/18 28/9/20 33/10/24 37/11/24"),
    },
    "cl-ds327": {
        "shortest_minutes": "3",
        "rural_1_below": rows("population: 70000; dwellings_per_km2: 350; customers: 10000; kw_per_km: 15"),
        "rural_2_feeder": rows("over_km: 75; under_kva_per_km: 50"),
        "feeder_limit": rows("urban: 3.5 5 13 22; rural_1: 5 7 18 28; rural_2: 8 11 27 42", "fmik fmit ttik ttit"),
        "urban_limit": rows("lv: 22 20; mv: 14 10; hv: -", "n hours"),
        "rural_limit": rows("lv: 42 30; mv: 26 15; hv: -", "n hours"),
        "planned_limit": rows("lv: 12 8; mv: 8 6; hv: -", "in_all at_a_stretch"),
        "times_energy": {"1998-09-10": "0", "1999-06-08": "2"},
    },
    "cl-ntcsd": {
        "shortest_minutes": "3",
        "comuna_limit": rows("high: 5 4.5; medium: 7 5.5; low: 9 7; very_low: 14 8; extremely_low: -", "saidi saifi"),
        "most_hours": {
            "2020-01-01": rows("lv: 9 10 14 18 -; mv: 5 6 8 14 -; hv: -", DENSITIES),
            "2024-04-01": rows("lv: 9 10 14 16 18; mv: 5 6 8 14 -; hv: -", DENSITIES),
        },
        "most_interruptions": rows("lv: 8 10 14 18 -; mv: 6 7 8 12 -; hv: -", DENSITIES),
        "times_energy": "2",
    },
    "co-creg015": {
        "governs": {"2018-01-29": "false", "2019-01-01": "true"},
        "shortest_minutes": "3",
        "excluded_causes": "force_majeure, generation, transmission, load_shedding, public_safety",
        "city_population": "100000",
        "group_by_risk": rows("from 0: 11 21 31; over 22: 12 22 32; over 45: 13 23 33", "city town rural"),
        "guarantee": rows("most: 360; years: 5; later_share: 0.8"),
        "percent_by_year": rows(
            "from 1: 8; from 2: 10; from 3: 12; from 4: 14; from 5: 16; from 6: 18; from 7: 20; from 8: -"
        ),
        "month_hours": "720",
        "mean_quality": rows("yearly_fall: 0.08; saidi_floor: 2; saifi_floor: 9; band: 0.005"),
    },
    "co-creg070": _CREG070,
    "co-vec": _CREG070 | {"cost_factor": rows("1: 10; 2: 8; 3: 8; 4: 7"), "hours_weight": "0.7"},
    "es-rd1955": {
        "shortest_minutes": "3",
        "zone_by_supplies": rows(
            "from 1: rural_dispersed; from 200: rural_concentrated; over 2000: semi_urban; over 20000: urban"
        ),
        "low_voltage": {
            "2002-04-14": spain("6 12; 10 15; 15 18; 20 24", "hours n"),
            "2007-01-01": spain("5 10; 9 13; 14 16; 19 22", "hours n"),
        },
        "medium_voltage": {
            "2002-04-14": spain("4 8; 8 12; 12 15; 16 20", "hours n"),
            "2007-01-01": spain("3.5 7; 7 11; 11 14; 15 19", "hours n"),
        },
        "zonal": {
            "2002-04-14": spain("2 3 4; 4 6 6; 8 12 10; 12 18 15", "tiepi p80 niepi"),
            "2007-01-01": spain("1.5 2.5 3; 3.5 5 5; 6 10 8; 9 15 12", "tiepi p80 niepi"),
        },
        "longest_gap": "10",
        "years_running": "2",
        "discount": rows("times_price: 5; number_divisor: 8; cap: 0.10"),
        "discounts_due": {
            "2002-04-14": rows("2004: false; 2003: false"),
            "2003-01-01": rows("2004: false; 2003: true"),
            "2004-01-01": rows("2004: true; 2003: true"),
        },
    },
    "ieee-1366": {"deviations": "2.5"},
    "nz-dpp2015": {"shortest_minutes": "1", "planned_weight": "0.5", "revenue_at_risk": "0.005"},
    "pe-lce168": {"lce168_hours": "4", "excuses_force_majeure": {"0001-01-01": "false", "2016-07-24": "true"}},
    "pe-ntcse": {
        "lce168_hours": "4",
        "shortest_minutes": "3",
        "weight": {
            "1997-10-12": rows("expansion: 1 0.5; maintenance: 1 0.5; others: 1 1", "n d"),
            "2000-07-27": rows("expansion: 0.5 0.25; maintenance: 1 0.5; others: 1 1", "n d"),
        },
        "n_is_rounded_up": {"1997-10-12": "false", "2000-07-27": "true", "2001-07-17": "false"},
        "wording_of_2001": {"1997-10-12": "false", "2001-07-17": "true"},
        "tolerance": rows("hv: 2 4; mv: 4 7; lv: 6 10", "n d"),
        "service_increase": {
            "1997-10-12": rows("urban: 0 0; urban_rural: 0 1; rural: 0 2.5", "n d"),
            "2001-07-17": rows("urban: 0 0; urban_rural: 0.5 1; rural: 0.5 2.5", "n d"),
        },
        "raised_sectors": {"1997-10-12": "-", "1999-04-11": "2", "2006-01-06": "2, 3"},
        "sector_increase": {"1999-04-11": "0.30", "2002-01-01": "0.70", "2002-07-01": "0.50", "2003-07-01": "0.30"},
        "share_paid": {
            "1997-10-12": rows("lima: 1; elsewhere: 1"),
            "2002-01-01": rows("lima: 0.5; elsewhere: 0.3"),
            "2002-07-01": rows("lima: 0.5; elsewhere: 0.6"),
            "2003-01-01": rows("lima: 1; elsewhere: 0.6"),
            "2003-07-01": rows("lima: 1; elsewhere: 1"),
        },
        "suspension": {"1997-10-12": "false", "1999-04-11": "true", "2013-07-01": "false"},
        "suspended_sectors": {"1999-04-11": "3, 4", "2006-01-06": "4, 5", "2012-07-01": "-"},
        "sectors_without_grace": {"1999-04-11": "-", "2012-07-01": "4, 5"},
        "small_place_sectors": {"1999-04-11": "2", "2006-01-06": "2, 3", "2013-07-01": "-"},
        "small_place_kw": {"1999-04-11": "1000", "2001-07-17": "500"},
        "generation_shedding_suspended": {"1997-10-12": "false", "2008-07-10": "true", "2010-01-01": "false"},
        "unit_compensation": {"1997-10-12": "0", "1999-04-12": "0.05", "2002-01-01": "0.35"},
        "long_outage_rule": {"1997-10-12": "false", "2006-04-21": "true"},
        "long_outage_hours": _LONG_OUTAGE,
        "shedding": _SHEDDING,
    },
    "pe-ntcser": {
        "shortest_minutes": "3",
        "weight": rows("expansion: 0.25; maintenance: 0.5; others: 1"),
        "tolerance": rows(
            "concentrated/mv: 7 17; concentrated/lv: 10 25; concentrated/hv: -;"
            "dispersed/mv: 7 28; dispersed/lv: 10 40; dispersed/hv: -",
            "nic dic",
        ),
        "unit_compensation": {"2008-07-01": "0", "2010-07-01": "0.35"},
        "share_paid": {"2008-07-01": "0", "2010-07-01": "0.5", "2011-07-01": "0.7", "2012-07-01": "1"},
        "ntcse_tolerance": rows("mv: 4 7; lv: 6 10", "n d"),
        "long_outage_hours": _LONG_OUTAGE,
        "shedding": _SHEDDING,
    },
    "pe-osinergmin074": {
        "shortest_minutes": "3",
        "tolerance": rows("1: 3 6.5; 2: 5 9; 3: 7 12; 4: 12 24; 5: 16 40; 6: -; special: 12 27", "saifi saidi"),
    },
    "us-ca-go166": {
        "large_utility": "150000",
        "major_share": rows("large: 0.10; small: 0.50"),
        "reasonable_caidi": "570",
    },
}


def figure(regulation, name, *path, since=None):
    """A cell as a number, or None where the law sets nothing."""
    cells = FIGURES[regulation][name][since] if since else FIGURES[regulation][name]
    written = next(cells[path[:length]] for length in range(len(path), 0, -1) if path[:length] in cells)
    return None if written == "-" else float(written)
