import zipfile

import pytest

import gridaudit
from tests.support.audits import outage

OTHERS = {"neighbour-a": 7771.25, "neighbour-b": 8883.5}
SHED = {
    "timezone": "UTC",
    "period": "2024-H1",
    "quiet": "2024-01-02..2024-06-30",
    "regulations": ["pe-ntcse"],
    "points": [{"id": point, "feeder": "F", "pe_sector": 1} for point in ("T", "other-point")],
    "customers": [
        {"id": "own", "point": "T", "voltage": "lv", "energy_kwh": 1000},
        *({"id": id, "point": "other-point", "voltage": "lv", "energy_kwh": kwh} for id, kwh in OTHERS.items()),
    ],
    "interruptions": [outage(1, 2, "load_shedding", feeder="F", event="E1")],
}


@pytest.mark.parametrize("subject", [{"customer": "own"}, {"point": "T"}, {"feeder": "F"}])
def test_no_output_tells_of_another_customer(subject, tmp_path):
    result = gridaudit.explain(SHED, **subject)
    texts = [result.describe(), result.describe("es")]
    for path in result.write(tmp_path, "csv,html,xlsx"):
        if path.suffix == ".xlsx":
            with zipfile.ZipFile(path) as book:
                texts += [book.read(name).decode() for name in book.namelist()]
        else:
            texts.append(path.read_text(encoding="utf-8"))
    for secret in ("neighbour", "other-point", "771.25", "771,25", "883.5", "883,5"):
        assert not any(secret in text for text in texts), secret


def test_a_sum_over_others_shows_their_count(tmp_path):
    levels = "customer: {quantities: {n: count()}}, feeder: {quantities: {kwh: 'sum(energy_kwh, over=customer)'}}"
    (law := tmp_path / "law.yaml").write_text(f"period: half-year\nlevels: {{{levels}}}")
    assert "17654.75 [3 customers]" in gridaudit.explain(SHED, law, feeder="F").describe()
    assert "17654.75 [2 terms]" in gridaudit.explain(SHED, feeder="F").describe()
    assert "sum(kw_hit * hours) = 8.08367674~ [2 terms]" in gridaudit.explain(SHED, customer="own").describe()
