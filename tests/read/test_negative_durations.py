import pytest
import xlsxwriter

import gridaudit


@pytest.mark.parametrize("days", [-0.5, -1 / 24, -1e-5, -1.25])
@pytest.mark.parametrize("shown_as", ["h:mm", "[h]:mm"])
def test_a_negative_duration_is_never_read_as_a_positive_one(tmp_path, days, shown_as):
    with xlsxwriter.Workbook(tmp_path / "log.xlsx") as book:
        sheet, clock = book.add_worksheet(), book.add_format({"num_format": shown_as})
        sheet.write_row(0, 0, ["point", "start", "cause", "duration_min"])
        for row, duration in enumerate([0.25, days], 1):
            sheet.write_row(row, 0, ["P", f"2024-03-1{row} 10:00", "fault"])
            sheet.write_number(row, 3, duration, clock)
    scenario = {"timezone": "America/Lima", "period": "2024-03", "interruptions": tmp_path / "log.xlsx"}
    with pytest.raises(gridaudit.InputError) as raised:
        gridaudit.audit(scenario | {"points": [{"id": "P", "customers": 1}]}, ["ieee-1366"])
    assert [problem.rows for problem in raised.value.problems] == [(3,)]
