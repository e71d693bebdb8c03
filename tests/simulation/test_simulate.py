import gc
import pickle

import numpy as np
import polars as pl
import pytest
from scipy import stats
from typer.testing import CliRunner

from gridaudit.api.predict import predict
from gridaudit.api.simulate import simulate
from gridaudit.cli.main import app
from gridaudit.law.load import load_regulations
from gridaudit.ledger.ledger import Ledger
from gridaudit.model.errors import InputError
from gridaudit.network.compile import compile_network
from gridaudit.read.scenario import load_scenario
from gridaudit.simulation import batches, series
from gridaudit.simulation.series import YearlySeries
from gridaudit.simulation.variants import VariantSimulator
from tests.support.networks import line, write_scenario
from tests.support.simulations import one_customer, troubled_network


@pytest.fixture
def run(tmp_path):
    return lambda data, **options: simulate(write_scenario(data, tmp_path), **options)


def first(result, table):
    return result.tables[table].row(0, named=True)


def test_a_network_that_complies_on_average_pays_what_the_closed_form_says(run):
    result, n = run(one_customer(9, period="2024"), years=6000), np.arange(60)
    chance, discount = stats.poisson.pmf(n, 9), 100 * 0.1 * n * np.maximum(n - 10, 0) / 8 * 0.2
    customer, totals = first(result, "es-rd1955/customer"), first(result, "regulations")
    assert customer["n"] == pytest.approx(9, abs=0.13)
    assert customer["violation_probability"] == pytest.approx(chance[11:].sum(), abs=0.02)
    assert customer["n_violation_probability"] == customer["violation_probability"] == totals["payment_probability"]
    assert customer["hours_violation_probability"] == 0
    assert totals["compensation"] == pytest.approx(customer["compensation"])
    assert totals["compensation"] == pytest.approx(chance @ discount, abs=4 * totals["compensation_stderr"])
    assert totals["compensation_stderr"] == pytest.approx(
        ((chance @ discount**2 - (chance @ discount) ** 2) / 6000) ** 0.5, rel=0.08
    )
    assert totals["compensation_p95"] == discount[int(stats.poisson.ppf(0.95, 9))]
    assert result.tables["system"]["saifi"][2:].to_list() == stats.poisson.ppf([0.05, 0.5, 0.95], 9).tolist()


def test_every_index_meets_the_prediction_and_its_error_is_the_spread_between_seeds():
    wanted = first(predict("textbook-4"), "system")
    runs = [simulate("textbook-4", years=4000, seed=seed).summary["system"] for seed in range(10)]
    for index, stderr in runs[0]["stderr"].items():
        means = [each["mean"][index] for each in runs]
        if wanted[index] is None:
            assert means[0] is None
        else:
            assert np.mean(means) == pytest.approx(wanted[index], abs=1.3 * stderr)
            assert stderr / 2 <= np.std(means) <= 1.6 * stderr
            assert runs[0]["p05"][index] <= runs[0]["p50"][index] <= runs[0]["p95"][index]


@pytest.mark.parametrize("name", ["es-rd1955", None])
def test_a_seed_repeats_exactly_at_any_batch_size_and_number_of_threads(name, run, tmp_path, monkeypatch):
    data = troubled_network("es-rd1955") | ({} if name else {"regulations": [], "inputs": {}})

    def files(rows, threads, seed=7):
        monkeypatch.setattr(batches, "ROWS", rows)
        monkeypatch.setattr(batches, "THREADS", threads)
        written = run(data, years=4 if name else 2100, seed=seed).write(tmp_path / "out", "csv")
        return {path: path.read_bytes() for path in written}

    whole = files(10**7, 1)
    assert files(1 if name else 40_000, 3) == files(2000 if name else 200_000, 2) == whole
    assert name or files(10**7, 1, seed=8) != whole


def test_more_years_begin_with_the_same_years(run):
    few, many = (run(one_customer(9), years=years).tables["years"] for years in (20, 50))
    assert many.head(20).equals(few)


def test_percentiles_keep_a_bounded_number_of_years_and_the_mean_takes_all(monkeypatch):
    monkeypatch.setattr(series, "KEPT_YEARS", 100)
    found, values = YearlySeries(), 1e9 + np.arange(1.0, 5001)
    for batch in np.array_split(values, 71):
        found.add(batch)
    assert len(found.kept) == 100
    assert found.percentiles(0, 5, 50, 100) == [1e9 + 1, 1e9 + 5, 1e9 + 50, 1e9 + 100]
    assert (found.mean, found.stderr) == pytest.approx((values.mean(), stats.sem(values)), rel=1e-12)


def test_no_batch_of_years_waits_for_the_garbage_collector(run, monkeypatch):
    monkeypatch.setattr(batches, "ROWS", 100)
    gc.collect()
    gc.disable()
    try:
        before = sum(type(each) is Ledger for each in gc.get_objects())
        run(one_customer(9), years=30)
        assert sum(type(each) is Ledger for each in gc.get_objects()) == before
    finally:
        gc.enable()


def test_until_error_stops_soon_after_the_error_is_reached_or_says_that_it_was_not(run):
    result = run(one_customer(9), until_error=0.04)
    totals = first(result, "regulations")
    assert 0.032 < totals["compensation_stderr"] / totals["compensation"] <= 0.04
    short = run(one_customer(9), until_error=0.001, years=1500)
    assert short.summary["years"] == 1500
    assert "not the 0.10% asked for" in short.describe()


def test_points_get_verdicts_without_a_customers_table_but_no_money(run):
    data = line(2, regulations=["pe-ntcse"])
    for point, section in zip(data["points"], data["sections"], strict=True):
        point["pe_sector"], section["failure_rate"] = 1, 3
    result = run(data, years=300)
    point, totals = first(result, "pe-ntcse/point"), first(result, "regulations")
    assert 0 < point["violation_probability"] < totals["violation_probability"]
    assert point["compensation"] is totals["compensation"] is totals["compensation_p95"] is None
    assert "customers table" in point["needs"]
    assert "Not evaluated" in result.describe()
    assert "assumed_voltage" in result.tables["data-quality"]["kind"]


def test_what_lacks_data_is_empty_or_a_lower_bound_and_never_zero(run):
    data = one_customer(9)
    data["customers"].append({"id": "unpriced", "point": "P", "voltage": "lv"})
    data["customers"].append({"id": "no voltage", "point": "P"})
    result = run(data, years=500)
    priced, unpriced, unknown = result.tables["es-rd1955/customer"].to_dicts()
    assert unpriced["violation_probability"] == priced["violation_probability"] > 0
    assert unpriced["compensation"] is unknown["violation_probability"] is None
    assert (priced["needs"], unknown["n"]) == (None, priced["n"])
    assert "billed_kw" in unpriced["needs"]
    totals = first(result, "regulations")
    assert totals["compensation"] is totals["violation_probability"] is None
    assert totals["compensation_at_least"] == pytest.approx(priced["compensation"])
    assert "es-rd1955/compensation-percentiles" not in result.tables
    assert "at least" in result.describe()


def test_a_half_year_is_evaluated_alone_while_the_indices_are_for_a_year(run):
    data = troubled_network("pe-ntcse") | {"period": "2024-H1"}
    half, whole = run(data, years=10), run(data, years=10, period="2024")
    assert half.tables["system"].equals(whole.tables["system"])
    assert half.tables["pe-ntcse/customer"].equals(whole.tables["pe-ntcse/customer"].filter(period="2024-H1"))
    assert "for 2024-H1 alone" in half.describe()


def test_a_yearly_limit_is_not_evaluated_in_a_half_year_and_a_long_period_is_cut(run):
    totals = first(run(one_customer(9, period="2023-H1"), years=5), "regulations")
    assert totals["violation_probability"] is totals["compensation"] is None
    assert totals["needs"] == "a control period that ends within 2023-H1"
    long = run(one_customer(9, period="2021-01-01..2023-12-31"), years=5)
    assert long.tables["es-rd1955/customer"]["period"].to_list() == ["2023"]
    assert "last twelve months" in long.describe()


def test_variants_are_simulated_over_the_same_whole_years_as_simulate(tmp_path):
    path = write_scenario(troubled_network("pe-ntcse") | {"period": "2024-H1"}, tmp_path)
    scenario, years = load_scenario(path), simulate(path, years=12, seed=4, period="2024").tables["years"]
    (totals,) = VariantSimulator(scenario, load_regulations(scenario)).simulate(compile_network(scenario), 12, 4)
    assert totals.owed.tolist() == years["pe-ntcse/compensation"].to_list()
    assert totals.violations.tolist() == years["pe-ntcse/violations"].to_list()


@pytest.mark.parametrize(("rate", "years"), [(0, 50), (9, 1)])
def test_a_network_that_never_fails_and_a_single_year_have_a_report(rate, years, run, tmp_path):
    result = run(one_customer(rate), years=years)
    result.write(tmp_path / "out", "html")
    mean, stderr = result.summary["system"]["mean"], result.summary["system"]["stderr"]
    assert (mean["saifi"], mean["caidi"]) == (0, None) if not rate else stderr["saifi"] is None


def test_reclosers_cut_the_compensation_of_correas_circuits_and_the_report_shows_the_risk(tmp_path):
    fused, reclosed = (simulate(name, years=6) for name in ("correa", "correa-reclosers"))
    assert first(reclosed, "regulations")["compensation"] < first(fused, "regulations")["compensation"] / 2
    reclosed.write(tmp_path, "html", "es")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    for text in (
        "Límite: 39",
        "se supera cada importe",
        "la media al añadir años",
        "lugares con más riesgo",
        "y 173 más",
    ):
        assert text in page


def test_correas_catalogue_adds_up_to_his_table():
    """Table 11: the limits of the 17 rates add up to 0.35523 and 2.48676 a km, and 3 of the modes are temporary."""
    catalogue = load_scenario("correa").catalogue
    for group in range(1, 5):
        modes = catalogue.types[f"group-{group}"].failure_modes
        limits = np.sum([mode.failure_rate_per_km.parameters for mode in modes], axis=0)
        assert (len(modes), sum(mode.temporary for mode in modes)) == (17, 3)
        assert limits == pytest.approx([0.35523, 2.48676])


@pytest.mark.parametrize(
    ("options", "says"),
    [
        ("--years 0", "no number of years"),
        ("--seed -1", "no seed"),
        ("--until-error 1", "Write it like 1%"),
        ("--until-error nan", "Write it like 1%"),
        ("--until-error much", "not a share"),
        ("--years 5 --write-year 6", "from 1 to 5"),
        ("--period soon", "no period"),
    ],
)
def test_bad_options_are_refused(options, says, tmp_path):
    done = CliRunner().invoke(app, ["simulate", "textbook-1", *options.split(), "--out", str(tmp_path / "out")])
    assert (done.exit_code, (tmp_path / "out").exists()) == (2, False)
    assert says in done.output


def test_the_command_takes_a_percentage_with_a_decimal_comma(tmp_path):
    options = ["--until-error", "2,5 %", "--format", "csv", "--out", str(tmp_path)]
    assert CliRunner().invoke(app, ["simulate", "textbook-1", *options]).exit_code == 0
    assert '"until_error": 0.025' in (tmp_path / "summary.json").read_text(encoding="utf-8")


def test_progress_is_reported_and_an_interrupt_ends_the_work_at_once():
    calls = []

    def progress(description, done, total):
        calls.append((done, total))
        if len(calls) == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        simulate("textbook-1", years=10**11, progress=progress)
    assert 0 < calls[1][0] < calls[2][0] < calls[2][1] == 10**11


def test_a_result_can_be_pickled_and_still_draws_its_page(run):
    result = run(one_customer(9), years=20)
    assert pickle.loads(pickle.dumps(result)).html("es") == result.html("es")


def test_the_workbook_holds_numbers_and_the_readers_words(run, tmp_path):
    data = one_customer(9)
    data["customers"].append({"id": "unpriced", "point": "P", "voltage": "lv"})
    result = run(data, years=200)
    result.write(tmp_path / "out", "xlsx", "es")
    sheets = pl.read_excel(tmp_path / "out/report.xlsx", sheet_id=0, has_header=False, infer_schema_length=0)
    assert {"Índices de continuidad", "Años simulados", "Riesgo por límite"} <= sheets.keys()
    rows = [row for sheet in sheets.values() for row in sheet.iter_rows()]
    assert not [cell for row in rows for cell in row if cell and "_" in cell and not cell.endswith(".yaml")]
    amount = next(row[1] for row in rows if row[0] == "Compensación media, como mínimo")
    assert float(amount) == round(first(result, "regulations")["compensation_at_least"], 2)


def test_python_callers_are_told_the_name_of_the_argument():
    with pytest.raises(InputError, match="write_year: there is no year 6") as raised:
        simulate("textbook-1", years=5, write_year=6)
    assert [problem.code for problem in raised.value.problems] == ["year_not_simulated"]


def test_a_column_of_the_points_is_not_called_unused_if_the_regulation_reads_it(run):
    data = one_customer(1)
    data["points"][0]["district"] = "North"
    notes = run(data, years=2).tables["data-quality"]
    assert notes.filter(kind="unused_columns")["detail"].to_list() == ["district"]
