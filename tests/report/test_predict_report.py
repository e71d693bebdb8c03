import polars as pl
import pytest
from typer.testing import CliRunner

from gridaudit.api.predict import predict
from gridaudit.cli.main import app
from gridaudit.model.errors import InputError
from gridaudit.network.expected_interruptions import expected_interruptions
from gridaudit.network.prediction import predict_points
from tests.support.networks import line, network_of, random_network, write_scenario


def page(result, folder, lang="en"):
    result.write(folder / "out", "html", lang)
    return (folder / "out/report.html").read_text(encoding="utf-8")


def test_the_command_prints_the_indices_and_writes_the_tables(tmp_path):
    done = CliRunner().invoke(app, ["predict", "textbook-3", "--out", str(tmp_path), "--lang", "es"])
    assert done.exit_code == 0
    assert "SAIDI (h)   2,577" in done.output
    assert {"system.csv", "point.csv", "section.csv", "report.html"} <= {path.name for path in tmp_path.iterdir()}


@pytest.mark.parametrize(("lang", "said"), [("en", "What the generators save"), ("es", "Inspección de la línea")])
def test_stages_generators_and_warnings_are_shown(tmp_path, lang, said):
    data = line(3, crews={"patrol_kmh": 5}, generators=[{"id": name, "node": "N3"} for name in ("<G>", "H")])
    data["sections"][0]["length_km"] = 900
    text = page(predict(write_scenario(data, tmp_path)), tmp_path, lang)
    assert said in text
    assert {"en": "in metres?", "es": "en metros?"}[lang] in text
    assert "<td>&lt;G&gt;</td>" in text


def test_a_network_with_no_customers_or_no_faults_still_has_a_report(tmp_path):
    data = line(2, faulty=[], points=[{"id": "P", "node": "N2"}])
    result = predict(write_scenario(data, tmp_path))
    assert "FMIT" in result.describe()
    assert "for: Customers, Installed power (kVA), Mean load (kW)" in page(result, tmp_path)


@pytest.mark.parametrize("seed", range(8))
def test_the_kinds_of_interruption_add_up_to_the_prediction(seed):
    network = network_of(random_network(seed))
    rate, sustained = pl.col("rate"), pl.col("hours") > 0.05
    sums = (
        expected_interruptions(network)
        .group_by(id="point")
        .agg(
            failure_rate=(rate * sustained).sum(),
            momentary_rate=(rate * ~sustained).sum(),
            unavailability_h=(rate * pl.col("hours") * sustained).sum(),
        )
    )
    sums = network.points.select("id").join(sums, on="id", how="left", maintain_order="left").fill_null(0)
    for name, values in vars(predict_points(network)).items():
        assert sums[name].to_numpy() == pytest.approx(values)


def urban_line(folder, **changes):
    data = line(2, **changes)
    data["points"] = [point | {"es_zone": "urban", "kva": 100} for point in data["points"]]
    return write_scenario(data, folder)


def test_expected_values_stand_beside_the_limits_without_a_verdict_or_money(tmp_path):
    blinks = [{"section": "T1", "failure_rate": 40, "repair_h": 0.01}]
    result = predict(urban_line(tmp_path, failure_modes=blinks), "es-rd1955")
    rows = result.tables["es-rd1955/limits"].filter(level="point").select("id", "rule", "expected", "limit").rows()
    assert rows == [("P1", "n", 2, 10), ("P2", "n", 2, 10), ("P1", "hours", 6, 5), ("P2", "hours", 10, 5)]
    assert "the mean exceeds the limit for 2 of 2; worst P2: 10, limit 5" in result.describe()
    text = page(result, tmp_path)
    assert "expected values, not a verdict" in text
    assert not any(word in text.lower() for word in ("complian", "violation", " eur"))
    assert any("es-rd1955" in file for file in result.summary["inputs"])


def test_a_limit_that_lacks_data_is_not_evaluated(tmp_path):
    result = predict(urban_line(tmp_path, regulations=["pe-ntcse"]))
    assert result.tables["pe-ntcse/limits"]["limit"].null_count() == 4
    assert "exceeds the limit for" not in result.describe()
    assert "not evaluated: needs the column “" in page(result, tmp_path)


def test_a_setting_without_a_regulation_is_refused():
    with pytest.raises(InputError, match="names no regulation"):
        predict("huaraz", settings={"rationing_cost": 400})
