import gridaudit


def test_a_column_that_another_table_reads_from_the_same_file_is_not_called_unused(tmp_path):
    (tmp_path / "register.csv").write_text("Suministro,Titular,SED,kWh Ene-24\n1,Nobody,A,100\n")
    scenario = {
        "timezone": "UTC",
        "period": "2024-01",
        "customers": tmp_path / "register.csv",
        "readings": {"file": tmp_path / "register.csv", "months": "kWh *"},
        "interruptions": [{"point": "A", "start": "2024-01-05 10:00", "duration_min": 60, "cause": "fault"}],
    }
    findings = gridaudit.audit(scenario, ["ieee-1366"]).tables["data-quality"]
    assert findings.filter(kind="unused_columns").select("count", "detail").rows() == [(1, "Titular")]
