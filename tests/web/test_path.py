"""The steps of the application that the test in a browser does not take."""

import io
import re
import shutil
import zipfile
from datetime import date, timedelta

import pytest

import gridaudit
from gridaudit.api.review import audited_examples
from tests.support.served import CASE, CAUSES, expected_amounts, stored_amounts

NORTH = "scenario/north/scenario.yaml/"


def owed(folder):
    """What the command line makes of the folder."""
    return gridaudit.audit(folder).summary["regulations"]["pe-ntcse"]["owed"]


def text_of(folder):
    return (folder / "scenario.yaml").read_text(encoding="utf-8")


def test_a_form_that_is_saved_untouched_changes_nothing(client, north):
    before = text_of(north)
    assert "Saved." in client.answer(client.get(NORTH + "confirm"), action="save").text
    assert text_of(north) == before


def test_changes_keep_the_comments_and_keys_of_a_scenario_written_by_hand(client, north):
    before = text_of(north)
    settings = {"name": "North: 2", "interruptions.values.cause.007": "maintenance", "customers.columns.voltage": ""}
    page = client.answer(client.get(NORTH + "confirm"), settings | {"inputs.load_factor": "0.5"}, "save")
    expected = (
        before.replace("North  #", "'North: 2'  #")
        .replace("fault}", "maintenance}")
        .replace("customers.csv", "{file: customers.csv, columns: {voltage: []}}")
    )
    assert text_of(north) == expected + "inputs: {load_factor: 0.5}\n"
    client.answer(page, {"inputs.load_factor": ""}, "save")
    assert text_of(north) == expected + "inputs: {}\n"


def test_a_wrong_answer_or_an_outdated_page_is_not_saved(client, north):
    before, form = text_of(north), client.get(NORTH + "confirm")
    page = client.answer(form, {"period": "soon"})
    assert (page.status, page.parsed().fields["setting:period"], text_of(north)) == (422, "soon", before)
    (north / "scenario.yaml").write_text(before + "# added meanwhile\n", encoding="utf-8")
    assert client.answer(form, {"period": "2024"}).status == 409
    assert text_of(north) == before + "# added meanwhile\n"


def test_a_draft_of_the_command_line_is_carried_on_and_only_confirmed_guesses_go(client, north):
    folder = north.parent / "drafted"
    folder.mkdir()
    for path in CASE.glob("*.xlsx"):
        (folder / path.name).write_bytes(path.read_bytes())
    gridaudit.init(folder, from_log=folder, regulations="pe-ntcse", lang="es")
    form = client.get("scenario/drafted/scenario.yaml/open")
    assert form.text.index("days of joining, leaving and moving") < form.text.index('id="table-interruptions"')
    codes = {f"interruptions.values.cause.{code}": cause for code, cause in CAUSES.items()}
    form = client.answer(form, codes, confirmed=["timezone"])
    assert "1 doubt to settle" in form.text and not (folder / "results").exists()
    client.answer(form, confirmed=["customers.columns"])
    assert stored_amounts(folder / "results" / "audit") == expected_amounts()
    assert not re.search("REVISAR|to_confirm|suposiciones", text_of(folder))


def test_a_bad_row_is_shown_and_can_be_skipped_or_corrected(client, north):
    log = (north / "log.csv").read_bytes()
    (north / "log.csv").write_bytes(log + b"E4,B,2024-04-02 10:00,2024-04-01 10:00,007\n")
    page = client.post(NORTH + "run")
    assert "<tr><th>5</th><td>E4</td><td>B</td>" in page.text.partition("<h2>Scenario")[0]
    assert "«Run without the bad rows»" in page.text and "skip_bad_rows" not in page.text
    client.answer(page, action="skip")
    assert "1 bad row was skipped" in client.get(NORTH + "report.html").text
    client.answer(client.post(NORTH + "files", files={"log.csv": log}))
    assert "skipped" not in client.get(NORTH + "report.html").text
    assert owed(north) == "59.16"


def test_a_further_file_joins_its_table_and_its_new_code_is_a_doubt(client, north):
    april = b"event,point,start,end,cause\nE4,A,2024-04-02 10:00,2024-04-02 11:00,X9\n"
    page = client.post(NORTH + "files", files={"april.csv": april})
    assert "2 doubts to settle" in page.text
    page = client.answer(page, confirmed=["interruptions.file"])
    assert "Choose what each code stands for" in page.text and "values: {" not in page.text
    client.answer(page, {"interruptions.values.cause.X9": "fault"})
    assert owed(north) == "68.63"  # 0.35 * 1.4 * 43560 * 14 / 4354


def test_the_next_period_takes_the_same_mapping(client, north):
    client.post(NORTH + "run")
    client.post(NORTH + "claim", {"event": "E1", "status": "granted"})
    log = (north / "log.csv").read_bytes().replace(b"-01-", b"-07-").replace(b"-02-", b"-09-").replace(b"-03-", b"-12-")
    page = client.post("new", {"earlier": "north/scenario.yaml", "name": "Second"}, {"later.csv": log})
    client.answer(page, confirmed=["period", "customers.file"])
    second = north.parent / "Second"
    assert "# Our dispatch centre's codes" in text_of(second) and "period: 2024-H2" in text_of(second)
    assert str(stored_amounts(second / "results" / "audit")["c1"]) == "58.52"  # 0.35 * 1.3 * 43560 * 13 / 4403
    assert "North" in client.get("overview.html").text and "Second" in client.get("overview.html").text


def test_a_silence_is_confirmed_and_the_audit_run_again(client, north):
    days = [day for n in range(182) if (day := date(2024, 1, 1) + timedelta(n)).month != 3]
    rows = [f"E{day}{hour},B,{day} {hour}:00,{day} {hour}:01,007" for day in days for hour in (10, 15)]
    (north / "log.csv").write_text("\n".join(["event,point,start,end,cause", *rows]))
    assert "no row from 1 March 2024 to 31 March 2024" in client.post(NORTH + "run").text
    assert 'role="alert"' in client.post(NORTH + "seal").text and not list(north.glob("sealed/*"))
    assert client.post(NORTH + "quiet", {"days": "2024-04"}).status == 400
    assert "no row from" not in client.post(NORTH + "quiet", {"days": "2024-03"}).text
    assert text_of(north).endswith("quiet: [2024-03]\n")


def test_a_claim_is_decided_and_the_audit_run_again(client, north):
    client.post(NORTH + "run")
    assert "Decide 1 pending claim" in client.post(NORTH + "claim", {"event": "E1", "status": "pending"}).text
    for status, amount in (("granted", 0), ("refused", 59.16)):
        client.post(NORTH + "claim", {"event": "E1", "status": status})
        assert float(stored_amounts(north / "results" / "audit")["c1"]) == float(owed(north)) == amount


def test_the_search_leads_to_the_working_that_explain_gives(client, north):
    client.post(NORTH + "run")
    found = {text: client.get(NORTH + "search", q=text).path.rpartition("/")[2] for text in ("c1", "ruiz", "F", "E2")}
    assert list(found.values()) == ["customer?id=c1", "customer?id=c1", "feeder?id=F", "event?id=E2"]
    assert "Nothing in this audit" in client.get(NORTH + "search", q="c(").text
    assert client.get(NORTH + "customer.html", id="c1").text == gridaudit.explain(north, customer="c1").html()
    # 100 hours and 6 hours, of the 4368 in the half-year
    assert "left:2.29%;width:0.137%" in client.get(NORTH + "customer", id="c1").text


def test_credits_letters_and_filings_are_downloaded(client, north):
    client.post(NORTH + "run")
    for command in ("credits", "letters", "filings"):
        assert f"download/{command}" in client.post(NORTH + f"deliver/{command}").text
    assert "c1,2024-H1,59.16" in client.get(NORTH + "download/credits", file="pe-ntcse/credits.csv").text
    letters = zipfile.ZipFile(io.BytesIO(client.get(NORTH + "download/letters", file="letters.zip").content))
    assert letters.read("letters/c1.pdf").startswith(b"%PDF")
    client.post(NORTH + "claim", {"event": "E1", "status": "granted"})
    assert "download/credits" not in client.get(NORTH + "deliver").text


def test_a_sealed_record_of_payments_is_not_taken_for_a_table(client, north):
    gridaudit.audit(north, seal=north / "closed.zip")
    (north / "scenario.yaml").write_text(text_of(north) + "paid: closed.zip\n", encoding="utf-8")
    form = client.get(NORTH + "confirm")
    assert 'role="alert"' not in form.text
    client.answer(form)
    client.post(NORTH + "deliver/credits")
    assert "c1,2024-H1,59.16,59.16,0" in client.get(NORTH + "download/credits", file="pe-ntcse/credits.csv").text


def test_monthly_workbooks_take_the_mapping_of_an_earlier_scenario(client, north):
    shutil.copytree(CASE, north.parent / "earlier")
    files = {f"new {path.name}": path.read_bytes() for path in CASE.glob("*.xlsx")}
    form = client.post("new", {"earlier": "earlier/scenario.yaml", "name": "later"}, files)
    client.answer(form, confirmed=["period"])
    assert stored_amounts(north.parent / "later" / "results" / "audit") == expected_amounts()
    assert "earlier" not in text_of(north.parent / "later")


@pytest.mark.parametrize("name", audited_examples())
def test_each_example_opens_unchanged(client, north, name):
    form = client.post("example", {"example": name})
    before = text_of(north.parent / name)
    assert 'role="alert"' not in form.text and "to settle" not in form.text
    client.answer(form, action="save")
    assert text_of(north.parent / name) == before
