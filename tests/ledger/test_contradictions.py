"""Where the log, the readings and the inventory contradict each other, the audit says so beside the verdict."""

import pytest

import gridaudit

JOINER = {"id": "joins", "point": "A", "voltage": "lv", "energy_kwh": 300, "since": "2024-04-01"}
MAY = {"point": "A", "start": "2024-05-10 06:00", "duration_min": 840, "cause": "fault"}


def scenario(**tables):
    return {
        "timezone": "America/Lima",
        "period": "2024-H1",
        "regulations": ["pe-ntcse"],
        "points": [{"id": "A", "feeder": "F", "pe_sector": 1}, {"id": "B", "feeder": "G", "pe_sector": 1}],
        "customers": [JOINER],
        "interruptions": [MAY],
    } | tables


def caveats(**tables):
    return {each["code"]: each["text"] for each in gridaudit.audit(scenario(**tables)).summary["caveats"]}


@pytest.mark.parametrize(
    ("month", "kwh", "warns"), [("2024-03", 50, True), ("2024-03", 0, False), ("2023-03", 50, False)]
)
def test_energy_read_in_a_month_of_the_period_before_joining_is_pointed_out(month, kwh, warns):
    read = {"2024-04": 100, "2024-05": 100, "2024-06": 100, month: kwh}
    readings = [{"customer": "joins", "month": month, "energy_kwh": kwh} for month, kwh in read.items()]
    assert list(caveats(readings=readings)) == (["reading_not_connected"] if warns else [])


@pytest.mark.parametrize(("day", "warns"), [("2024-03-31", True), ("2024-04-01", False), ("2023-03-31", False)])
def test_a_row_for_a_customer_who_was_not_connected_is_pointed_out(day, warns):
    named = {"customer": "joins", "start": f"{day} 06:00", "duration_min": 60, "cause": "fault"}
    assert list(caveats(interruptions=[MAY, named])) == (["row_not_connected"] if warns else [])


@pytest.mark.parametrize(("wanted", "warns"), [(["North"], True), (["North", ""], False), ({"not": ["South"]}, False)])
def test_a_row_that_a_filter_drops_for_an_empty_cell_is_pointed_out(tmp_path, wanted, warns):
    log = tmp_path / "log.csv"
    log.write_text(
        "point,start,duration_min,cause,Company\nA,2024-05-01 06:00,60,fault,North\n"
        "A,2024-05-02 06:00,60,fault,South\nA,2024-05-03 06:00,840,fault,\n"
    )
    found = caveats(interruptions={"file": str(log), "where": {"Company": wanted}})
    assert list(found) == (["filtered_empty"] if warns else [])
    assert all("(row 4)" in text for text in found.values())


def test_a_warning_on_the_page_shows_what_is_to_be_typed_as_code():
    page = gridaudit.audit(scenario(customers=[JOINER | {"Fecha de baja": "2024-05-20"}])).html()
    assert "write <code>until: []</code> in place" in page


def test_an_explanation_lists_only_the_counted_rows_of_where_the_customer_was():
    mover = JOINER | {"point": "B", "since": "2024-02-01", "previous_point": "A", "moved_on": "2024-04-01"}
    others = [{"id": f"{point}{n}", "point": point, "voltage": "lv"} for point in "AB" for n in (1, 2)]
    log = [
        MAY | {"event": f"{point}{month}", "point": point, "start": f"2024-0{month}-10 06:00", "customers": 1}
        for month in (1, 3, 5)
        for point in "AB"
    ]
    explained = gridaudit.explain(scenario(customers=[mover, *others], interruptions=log), customer="joins")
    assert explained.tables["rows"]["event"].to_list() == ["A3", "B5"]


def test_the_ledger_keeps_a_mean_number_of_customers():
    given = scenario(regulations=["ieee-1366"], points=[{"id": "A", "customers": 10.5}])
    del given["customers"]
    assert gridaudit.audit(given, ledger=True).tables["ledger"]["customers"].to_list() == [10.5]


def test_nobody_is_told_to_empty_a_count_that_cannot_be_read():
    with pytest.raises(gridaudit.InputError, match="NA if it is not known"):
        gridaudit.audit(scenario(interruptions=[MAY | {"customers": "?"}]))


def test_a_mistyped_key_of_a_single_join_gets_a_suggestion():
    with pytest.raises(gridaudit.InputError, match="Did you mean sheet"):
        gridaudit.audit(scenario(interruptions={"file": "log.xlsx", "join": {"shet": "Events", "by": "event"}}))
