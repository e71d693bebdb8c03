"""What keeps customers' data in its folder, and whole."""

import hashlib
import re
import subprocess
import sys
import threading
from urllib.request import ProxyHandler, build_opener

import pytest

import gridaudit
from gridaudit.api import open_audit
from gridaudit.web.app import create_app
from gridaudit.web.server import LocalServer
from tests.support.served import Client, serving

NORTH = "scenario/north/scenario.yaml/"
SECRET = "id,point,voltage\nnot-to-be-seen,A,lv\n"


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def edit(path, old, new):
    assert old in path.read_text(encoding="utf-8")
    path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")


def test_it_listens_on_loopback_with_a_new_token_each_time(client, north):
    assert client.server.listener.getsockname()[0] == "127.0.0.1"
    with serving(north) as other:
        tokens = {Client(each).address.path.strip("/") for each in (client.server, other)}
    assert len(tokens) == 2 and min(map(len, tokens)) >= 32


def test_the_command_prints_an_address_that_answers(north):
    command = [sys.executable, "-m", "gridaudit", "serve", north.parent, "--no-browser", "--lang", "es"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            address = process.stdout.readline().strip()
            assert re.fullmatch(r"http://127\.0\.0\.1:\d+/[\w-]+/", address)
            assert "Empezar una auditoría" in build_opener(ProxyHandler({})).open(address).read().decode()
        finally:
            process.terminate()


def test_a_port_in_use_or_a_missing_folder_is_explained(client, north):
    for arguments, code in (((north, client.address.port), "port_in_use"), ((north / "none",), "no_such_folder")):
        with pytest.raises(gridaudit.InputError) as refusal:
            LocalServer(*arguments)
        assert refusal.value.problems[0].code == code


def test_every_page_needs_the_token(client):
    values = {"scenario": "north/scenario.yaml", "filename": "app.css", "kind": "customer", "command": "audit"}
    rules = list(create_app(client.server.workspace).url_map.iter_rules())
    assert len(rules) > 20
    token = client.address.path.rstrip("/")
    for rule in rules:
        path, method = rule.build(values, False)[1], "POST" if "POST" in rule.methods else "GET"
        for prefix in ("", token[:-1], token + "x"):
            page = client.send(method, prefix + path)
            assert (page.status, token in page.text) == (403, False), path
    assert client.get("static/app.css").status == 200


def test_other_host_names_are_refused(client):
    port = client.address.port
    hosts = {f"localhost:{port}": 200, f"example.test:{port}": 403, f"localhost.example.test:{port}": 403, "": 403}
    assert {host: client.send("GET", "", headers={"Host": host}).status for host in hosts} == hosts


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://example.test"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_a_post_from_another_site_does_nothing(client, north, headers):
    assert client.post("example", {"example": "peru"}, headers=headers).status == 403
    assert [path.name for path in north.parent.iterdir()] == ["north"]
    ours = {"Origin": f"http://{client.address.netloc}", "Sec-Fetch-Site": "same-origin"}
    assert client.post("example", {"example": "peru"}, headers=ours).status == 200


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("customers.csv", "../../private.csv"),
        ("customers.csv", "{outside}/private.csv"),
        ("customers.csv", "../../priv*.csv"),
        ("customers.csv", "../../none*.csv"),
        ("customers.csv", "link.csv"),
        ("file: log.csv", "file: log.csv\n  join: {{file: ../../private.csv, by: point}}"),
        ("period:", "extends: ../../private.yaml\nperiod:"),
        ("period:", "paid: ../../private.csv\nperiod:"),
        ("period:", "paid: ../../private.zip\nperiod:"),
        ("[pe-ntcse]", "[../../private.yaml]"),
    ],
)
def test_a_scenario_cannot_read_outside_the_folder(client, north, tmp_path, old, new):
    for name in ("private.csv", "private.zip", "unnamed.csv"):
        (tmp_path / name).write_text(SECRET)
    (tmp_path / "private.yaml").write_text("description: not-to-be-seen\n")
    if new == "link.csv":
        (north / new).symlink_to(tmp_path / "private.csv")
    edit(north / "scenario.yaml", old, new.format(outside=tmp_path.as_posix()))
    form, run = client.get(NORTH + "confirm"), client.post(NORTH + "run")
    assert "outside the folder" in run.text
    assert not re.search("not-to-be-seen|unnamed", form.text + run.text)
    assert not (north / "results").exists()


def test_addresses_and_links_do_not_lead_out_of_the_folder(client, north, tmp_path):
    (tmp_path / "other").mkdir()
    (tmp_path / "other" / "scenario.yaml").write_text("name: not-to-be-seen\n")
    (north.parent / "linked").symlink_to(tmp_path / "other")
    assert "linked" not in client.get("").text
    for name in ("../other", "%2e%2e/other", "linked"):
        assert client.get(f"scenario/{name}/scenario.yaml/confirm").status == 404
    client.post(NORTH + "run")
    for file in ("../../../../other/scenario.yaml", str(tmp_path / "other" / "scenario.yaml"), "..\\..\\log.csv"):
        assert client.get(NORTH + "download/audit", file=file).status == 404
    (north / "sealed").symlink_to(tmp_path / "other")
    assert "outside the folder" in client.post(NORTH + "seal").text
    assert list(contents(tmp_path / "other")) == ["scenario.yaml"]


def test_an_upload_stays_in_the_folder_and_replaces_nothing(client, north, tmp_path):
    before, log = contents(tmp_path), (north / "log.csv").read_bytes()
    client.post(NORTH + "files", files={"../../../log.csv": log})
    client.post(NORTH + "files", files={"log.csv": log.replace(b"E3", b"E4")})
    client.post("new", {"name": "../north", "regulation": "pe-ntcse"}, {"log.csv": log})
    assert client.post(NORTH + "files", files={"scenario.yaml": b"name: x"}).status == 422
    after = contents(tmp_path)
    assert [name for name in before if after[name] != before[name]] == ["served/north/scenario.yaml"]
    assert [name for name in sorted(after) if name.endswith("log.csv")] == [
        f"served/{folder}/log.csv" for folder in ("north-2/data", "north/data-2", "north/data", "north")
    ]
    assert after["served/north/data/log.csv"] == log


def test_a_sealed_record_is_not_overwritten(client, north):
    client.post(NORTH + "run")
    page = client.post(NORTH + "seal")
    first = (north / "sealed" / "2024-H1.zip").read_bytes()
    assert hashlib.sha256(first).hexdigest() in page.text
    assert [path.name for path in client.server.workspace.audits()] == ["2024-H1.zip"]
    client.post(NORTH + "claim", {"event": "E1", "status": "granted"})
    client.post(NORTH + "seal")
    records = contents(north / "sealed")
    assert records.pop("2024-H1.zip") == first and list(records) == ["2024-H1-2.zip"]


def test_an_upload_past_the_stated_limit_is_refused(client, north):
    assert "Up to 1 MiB" in client.get("").text
    before = contents(north.parent)
    page = client.post("new", {"regulation": "pe-ntcse"}, {"log.csv": b"x" * 2**20})
    assert page.status == 413 and "limit of 1 MiB" in page.text
    assert contents(north.parent) == before


def test_users_text_stays_text(client, north):
    mark = "<marquee>{{7*7}}\"'"
    cell = '"' + mark.replace('"', '""') + '"'
    edit(north / "customers.csv", "holder", cell)
    edit(north / "customers.csv", "c1,", f"{cell},")
    edit(north / "log.csv", "E1", cell)
    pages = [client.answer(client.get(NORTH + "confirm"), {"name": mark})]
    pages += [client.get(NORTH + path, id=mark) for path in ("customer", "customer.html", "event", "point")]
    pages += [client.get(NORTH + path, q="<marquee>") for path in ("search", "tables", "report.html", "confirm")]
    edit(north / "log.csv", "2024-02-07 18:00", cell)
    pages += [client.post(NORTH + "run"), client.get("overview.html")]
    for page in pages[1:]:
        assert "&lt;marquee&gt;{{7*7}}" in page.text and "marquee" not in page.parsed().tags, page.path
        assert "default-src 'none'" in page.headers["Content-Security-Policy"]
    assert gridaudit.load(north).settings.name == mark


@pytest.mark.parametrize("ending", ["bad row", "defect", "cancelled"])
def test_a_run_that_does_not_end_well_loses_nothing(client, north, monkeypatch, ending):
    client.post(NORTH + "run")
    edit(north / "log.csv", "2024-01-05 10:00", "2024-01-04 10:00" if ending == "bad row" else "2024-01-05 11:00")
    before, may_go_on, audit = contents(north), threading.Event(), open_audit.audit

    def held_audit(*arguments, **options):
        may_go_on.wait(60)
        return 1 / 0 if ending == "defect" else audit(*arguments, **options)

    monkeypatch.setattr(open_audit, "audit", held_audit)
    assert "Cancel" in client.post(NORTH + "run", wait=False).text
    assert "still running" in client.post(NORTH + "run").text
    if ending == "cancelled":
        client.send("POST", NORTH + "cancel")
    may_go_on.set()
    said = {"bad row": "an end before the start", "defect": "defect in gridaudit", "cancelled": "Cancelled."}
    assert said[ending] in client.get(NORTH + "progress").text
    assert contents(north) == before
    assert "59.16" in client.get(NORTH + "report.html").text
    assert "have changed since" in client.get(NORTH + "report").text
    assert "Run it again first" in client.post(NORTH + "seal").text


def test_a_closed_tab_or_server_loses_nothing(client, north):
    client.send("POST", NORTH + "run")
    assert client.server.workspace.scenario("north/scenario.yaml").job.has_ended_within(120)
    with serving(north.parent, language="en") as later:
        assert "stored report" in Client(later).get(NORTH + "open").text
        assert "59.16" in Client(later).get(NORTH + "report.html").text
