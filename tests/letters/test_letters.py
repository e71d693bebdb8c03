import pickle
import re
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from pathlib import Path

import polars as pl
import pytest
from pypdf import PdfReader
from typer.testing import CliRunner

import gridaudit
from gridaudit.cli.main import app
from tests.support.audits import outage, regulation

CASES = Path(__file__).parents[1] / "cases"
FLAT_RATE = """
period: year
money: {currency: EUR}
parameters: {rate: {title: Rate, value: 7, ref: art. 4, status: primary}}
left_out: {brief: {title: Brief, when: minutes < 5, ref: art. 2}}
levels:
  customer:
    quantities:
      hours: {title: Hours out, formula: sum(hours), limit: 2, ref: art. 3}
      beyond: {title: Hours beyond, formula: "max(0, hours - 2)"}
      payment: {title: Payment, formula: rate * beyond / 3, payment: true, ref: art. 4}
"""


def peru(*ids, rows=None, **settings):
    customers = [each if isinstance(each, dict) else {"id": each} for each in ids or ["c"]]
    return {
        "timezone": "UTC",
        "period": "2024-H1",
        "regulations": ["pe-ntcse"],
        "points": [{"id": "T", "feeder": "F", "pe_sector": 1}],
        "customers": [{"point": "T", "voltage": "lv", "energy_kwh": 4356} | each for each in customers],
        "interruptions": rows or [outage(1, 12, point="T", event="E1")],
        **settings,
    }


def texts(result, folder, **options):
    """By id, the text of each page."""
    result.write(folder, **options)
    return {
        id: [" ".join(page.extract_text().split()) for page in PdfReader(folder / file).pages]
        for id, file in result.tables["letters"].select("id", "file").rows()
    }


def redone(line):
    """What a reader with exact arithmetic makes of a printed line."""
    for word, function in {"greater of": "max", "lesser of": "min"}.items():
        line = line.replace(word, function)
    line = line.replace(",", "").replace(";", ",").replace("×", "*").replace("–", "-")
    functions = {"F": Fraction, "rounded": half_up}
    return eval(re.sub(r"[\d.]+", r"F('\g<0>')", line), functions)


def half_up(number, decimals):
    exact = Decimal(number.numerator) / number.denominator
    return Fraction(exact.quantize(Decimal(1).scaleb(-int(decimals)), ROUND_HALF_UP))


@pytest.mark.parametrize(
    ("case", "law"),
    [
        ("audit-peru", "pe-ntcse"),
        ("audit-spain", "es-rd1955"),
        ("audit-chile", "cl-ds327"),
        ("law-brazil", "br-prodist"),
        ("law-colombia-arrears-and-lv", "co-creg015"),
        ("law-peru-shedding-cents", "pe-ntcse"),
        ("period-move", "pe-ntcse"),
    ],
)
def test_those_owed_get_the_audited_amount_in_lines_that_can_be_redone(case, law, tmp_path):
    table = gridaudit.audit(CASES / case, [law]).tables[f"{law}/customer"]
    amount = pl.sum_horizontal(pl.col("^.*compensation$")).sum().alias("amount")
    owed = dict(table.group_by("id").agg(amount).filter(pl.col("amount") > 0).rows())
    result = gridaudit.letters(CASES / case, law)
    assert owed and dict(result.tables["letters"].select("id", "amount").rows()) == owed
    for id, pages in texts(result, tmp_path, lang="en").items():
        assert f"{owed[id]:,}" in pages[0]
        arithmetic = r"(?:[\d.,;()×–+/ ]|greater of|lesser of|rounded)+"
        lines = re.findall(rf"= ({arithmetic}) = ([\d,]*\d(?:\.(\d+))?)", " ".join(pages))
        assert lines
        for line, printed, decimals in lines:
            assert half_up(redone(line), len(decimals)) == Fraction(printed.replace(",", "")), line


def test_a_letter_says_why_each_interruption_counted_and_what_it_adds(tmp_path):
    rows = [outage(1, 12, point="T"), outage(30, 0.025, point="T"), outage(50, 4, "maintenance", point="T")]
    rows += [outage(2, 1, point="T"), outage(80, 5, "force_majeure", point="T")]
    (page,) = texts(gridaudit.letters(peru(rows=rows)), tmp_path)["c"]
    for said in (
        "01/01/2024 01:00 01/01/2024 13:00 12 12 Fault Counts",
        "Does not count: Under three minutes (NTCSE 6.1.2)",
        "03/01/2024 06:00 4 2 Maintenance Counts",
        "Does not count: Force majeure (NTCSE 6.1.2)",
        "2 (limit 6) 14 h (limit 10) Limit not met",
        "NTCSE 6.1.7 y 6.1.8, fórmula 14",
    ):
        assert said in page


def test_two_steps_of_one_incident_count_once(tmp_path):
    id = "0201"  # its point has both rows of the incident I03
    (page,) = texts(gridaudit.letters("spain", customers=id), tmp_path, lang="en")[id]
    assert page.count("Counts, as part of the same incident as another") == 1


def test_a_share_tells_nothing_of_the_others(tmp_path):
    others = [{"id": "neighbour", "energy_kwh": 7771, "Titular": "Other Person"}, {"id": "next", "energy_kwh": 1111}]
    scenario = peru("own", *others, rows=[outage(1, 2, "load_shedding", feeder="F")], billing={"columns": ["Titular"]})
    (page,) = texts(gridaudit.letters(scenario, customers="own"), tmp_path)["own"]
    assert "2.12 × 0.3291 = 0.70 USD" in page  # 0.35 * 13,238 / 4,368 * 2, and 4,356 / 13,238
    assert not re.search("neighbour|next|Other|7,?771|1,?111|13,?238", page)


def test_a_customer_who_was_shed_on_two_feeders_is_shown_both_shares(tmp_path):
    mover = {"id": "moves", "point": "B", "previous_point": "A", "moved_on": "2024-04-01"}
    rows = [{"point": point, "start": f"2024-{month}-01 06:00"} for point, month in (("A", "02"), ("B", "05"))]
    scenario = peru(mover, {"id": "stays", "point": "A"}) | {
        "points": [{"id": name, "feeder": name, "pe_sector": 1, "average_kw": 20} for name in "AB"],
        "interruptions": [row | {"duration_min": 60, "cause": "load_shedding"} for row in rows],
    }
    (page,) = texts(gridaudit.letters(scenario, customers="moves"), tmp_path)["moves"]
    assert "7 × 0.3333 + 7 × 1 = 9.33 USD" in page


def test_each_letter_has_its_language_its_name_and_the_currency_of_its_bill(tmp_path):
    customers = [
        {"id": "a", "idioma": "Español", "Titular": "João Muñoz Conceição"},
        {"id": "b", "idioma": None, "Titular": "Māori Łukasz"},
        {"id": "c", "idioma": "quechua", "Titular": "two\nlines"},
    ]
    billing = {"currency": "PEN", "exchange_rates": {"USD": 3.837}, "columns": ["Titular"]}
    result = pickle.loads(pickle.dumps(gridaudit.letters(peru(*customers, billing=billing))))
    pages = texts(result, tmp_path)
    assert "Titular: João Muñoz Conceição" in pages["a"][0]
    assert "Compensación a su favor: 5,04 USD (19,34 PEN)" in pages["a"][0]  # 0.35 * 1.2 * 12, and that * 3.837
    assert "Māori Łukasz" in pages["b"][0] and "5.04 USD × 3.837 = 19.34 PEN" in pages["b"][0]
    assert "two lines" in pages["c"][0] and "no texts in quechua, so 1 letter" in result.describe()


@pytest.mark.parametrize(
    ("customer", "options"), [({"id": "c", "energy_kwh": None}, {}), ({"id": "c"}, {"as_of": "2024-01-02"})]
)
def test_an_unsettled_or_provisional_amount_is_never_owed(customer, options, tmp_path):
    assert gridaudit.letters(peru(customer), **options).tables["letters"].is_empty()
    named = gridaudit.letters(peru(customer), customers=["c"], **options)
    (page,) = texts(named, tmp_path)["c"]
    assert "cannot yet be settled" in page and "USD" not in page and "credited" not in page
    assert named.tables["letters"].select("amount", "unsettled").row(0)[0] is None


def test_a_pending_claim_stands_beside_the_amount(tmp_path):
    rows = [outage(1, 12, point="T", event="E1"), outage(40, 9, point="T", event="E2")]
    scenario = peru(rows=rows, claims=[{"event": "E2", "status": "pending"}])
    assert "5.04 USD A claim of force majeure" in texts(gridaudit.letters(scenario), tmp_path)["c"][0]


def test_a_regulation_without_wording_gets_a_whole_letter(tmp_path):
    (law := tmp_path / "law.yaml").write_text(FLAT_RATE)
    scenario = peru(period="2024")
    (page,) = texts(gridaudit.letters(scenario, law), tmp_path / "out")["c"]
    for said in ("Amount owed to you: 23.33 EUR", "greater of(0; 12 – 2) = 10", "7 × 10 / 3 = 23.33 EUR", "art. 4"):
        assert said in page
    law.write_text(FLAT_RATE + "in_force: {never: true}")
    (page,) = texts(gridaudit.letters(scenario, law), tmp_path / "out")["c"]
    assert "owed to you" not in page and "nothing is owed" in page


def test_wording_that_names_nothing_is_a_mistake():
    with pytest.raises(gridaudit.InputError) as raised:
        regulation(FLAT_RATE + "letter: {steps: [beyound], reasons: {breif: x}}")
    assert [each.code for each in raised.value.problems] == ["unknown_name_in_letter"] * 2


def test_many_interruptions_go_on_over_pages_and_none_is_lost(tmp_path):
    pages = texts(gridaudit.letters(peru(rows=[outage(30 * n, 1, point="T") for n in range(140)])), tmp_path)["c"]
    assert len(pages) > 1 and "Compensation owed to you" in pages[0]
    assert sum(page.count("Fault Counts") for page in pages) == 140
    assert all("Does it count?" in page and f"/{len(pages)}" in page for page in pages)


def test_every_id_gets_a_safe_file_of_its_own(tmp_path):
    ids = ["0101", "ab", "AB", "../x", "a/b", "a_b", "CON", "nul.x", "x.", "a:b", "ñ", "y" * 300]
    result, seen = gridaudit.letters(peru(*ids)), []
    pages = texts(result, tmp_path, formats="html", progress=lambda _, done, total: seen.append((done, total)))
    files = dict(pl.read_csv(tmp_path / "letters.csv", infer_schema=False).select("id", "file").rows())
    assert [id for id in ids if files[id] == f"letters/{id}.pdf"] == ["0101", "a_b", "ñ"]
    assert len({path.name.lower() for path in (tmp_path / "letters").iterdir()}) == len(ids)
    assert all(id in pages[id][0].replace(" ", "") for id in ids)
    assert seen == [(done, len(ids)) for done in range(1, len(ids) + 1)]


@pytest.mark.parametrize(
    ("scenario", "options", "code"),
    [
        (CASES / "period-log-cut-short", {}, "letters_under_silence"),
        (peru(), {"customers": ["c", "d"]}, "unknown_subject"),
        (peru(), {"regulation": "ieee-1366"}, "no_customer_level"),
        (peru(), {"period": "2024-01"}, "no_period_for_letters"),
        (peru(regulations=["pe-ntcse", "pe-lce168"]), {}, "several_regulations"),
        (peru(billing={"currency": "PEN"}), {}, "no_exchange_rate"),
    ],
)
def test_refusals(scenario, options, code):
    with pytest.raises(gridaudit.InputError) as raised:
        gridaudit.letters(scenario, **options)
    assert [each.code for each in raised.value.problems] == [code]


def test_the_command_writes_the_same_bytes_again(tmp_path):
    written = []
    for _ in range(2):
        done = CliRunner().invoke(
            app, ["letters", "peru", "--customer", "0101", "--lang", "es", "--out", str(tmp_path)]
        )
        assert "1 carta, por 1,61" in done.output
        written.append((tmp_path / "letters" / "0101.pdf").read_bytes())
    assert written[0] == written[1]


def test_an_amount_that_is_a_sum_over_interruptions_shows_each_term(tmp_path):
    customer = {"id": "c", "contracted_kw": 2, "fixed_power_charge": 0}
    inputs = {"load_factor": 0.5, "pe_rationing_cost": 2.5, "energy_tariff": 0.7}
    rows = [outage(1, 5, point="T"), outage(30, 6.5, point="T")]
    scenario = peru(customer, rows=rows, period="2024-01", regulations=["pe-lce168"], inputs=inputs)
    (page,) = texts(gridaudit.letters(scenario), tmp_path)["c"]
    line = re.search(r"Compensation = (rounded\(2 × 0.5 × 5 .*rounded\(2 × 0.5 × 6.5 .*?) = 20.70 PEN", page)
    assert redone(line[1]) == Fraction("20.70")  # 11.5 h * 1 kW * 1.8
