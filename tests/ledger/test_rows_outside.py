import pytest

from gridaudit.api.records import load_records
from gridaudit.model.errors import InputError
from gridaudit.read.scenario import load_scenario

SCENARIO = """
timezone: America/Lima
period: 2024-H1
points: [{id: a, customers: 10.5}, {id: b, customers: 4}]
interruptions: log.csv
"""
SOUND = "E1,a,2024-02-01 08:00,2024-02-01 09:00,fault"


@pytest.fixture
def records(tmp_path):
    def of(*rows, more="", skip_bad_rows=False):
        (tmp_path / "scenario.yaml").write_text(SCENARIO + more, encoding="utf-8")
        (tmp_path / "log.csv").write_text("\n".join(["event,point,start,end,cause", *rows, ""]), encoding="utf-8")
        return load_records(load_scenario(tmp_path), [], skip_bad_rows=skip_bad_rows)

    return of


@pytest.mark.parametrize(
    "row",
    [
        "E2,a,2024-10-07 16:00,,fault",
        "E2,a,2024-07-01 00:00,open,fault",
        "E2,new,2024-10-07 16:00,2024-10-07 17:00,pending",
        "E2,a,2024-10-07 16:00,2024-10-07 00:00,",
        "E2,gone,2023-10-07 16:00,2023-10-07 17:00,fault",
    ],
)
def test_a_bad_row_that_cannot_touch_the_period_is_noted_and_no_more(records, row):
    found = records(SOUND, row)
    assert [note.rows.to_list() for note in found.notes if note.kind == "bad_outside_period"] == [[3]]
    assert (len(found.log.start), found.has_skipped_rows.any()) == (1, False)


@pytest.mark.parametrize(
    "row",
    [
        "E2,a,2024-06-30 23:59,,fault",
        "E2,a,2023-10-07 16:00,,fault",
        "E2,a,2042-03-07 16:00,2024-03-07 17:00,fault",
        "E2,a,,2024-10-07 17:00,fault",
        "E1,a,2024-10-07 16:00,,fault",
    ],
)
def test_one_that_might_stops_the_run(records, row):
    with pytest.raises(InputError, match="row 3"):
        records(SOUND, row)


def test_the_history_counts_as_the_period_does(records):
    with pytest.raises(InputError, match="row 3"):
        records(SOUND, "E2,gone,2023-10-07 16:00,2023-10-07 17:00,fault", more="history_from: 2023-01-01")


def test_a_row_may_prolong_an_interruption_that_began_in_the_period(records):
    chain = ["E2,a,2024-06-30 22:00,2024-07-01 06:00,fault", "E3,a,2024-07-01 06:00,2024-07-02 06:00,fault"]
    with pytest.raises(InputError, match="row 4"):
        records(*chain, "E4,a,2024-07-02 06:00,,fault")
    assert len(records(*chain, "E4,a,2024-07-02 09:00,,fault").log.start) == 2


def test_of_two_rows_with_one_fault_only_that_in_the_period_is_bad(records):
    rows = SOUND, "E2,a,2024-03-01 08:00,2024-03-01 09:00,why", "E3,b,2024-10-01 08:00,2024-10-01 09:00,why"
    with pytest.raises(InputError, match=r"1 row where cause is not known \(row 3\)"):
        records(*rows)
    assert records(*rows, skip_bad_rows=True).has_skipped_rows.tolist() == [True, False]


def test_a_log_in_which_nothing_lasts_is_refused(records):
    rows = [f"E{day},a,2024-02-0{day} 00:00,2024-02-0{day} 00:00,fault" for day in (1, 2)]
    with pytest.raises(InputError, match="all 2 rows end at the instant"):
        records(*rows)
    assert len(records(*rows, SOUND).log.start) == 3
