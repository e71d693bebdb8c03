"""A server on loopback for one test, and a client that fills in its forms as a browser would."""

import csv
import http.client
import io
import threading
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import urlencode, urljoin, urlsplit

from waitress import wasyncore
from werkzeug.datastructures import FileStorage, MultiDict
from werkzeug.test import encode_multipart

from gridaudit.web.server import LocalServer

CASE = Path(__file__).parents[1] / "cases" / "export-monthly-workbooks"
CAUSES = {
    **dict.fromkeys(("F01", "F02", "F07"), "fault"),
    "T01": "third_party",
    "P01": "maintenance",
    "P02": "expansion",
    "E01": "transmission",
}


def expected_amounts():
    with (CASE / "expected.csv").open(encoding="utf-8") as file:
        return {row["id"]: Decimal(row["value"]) for row in csv.DictReader(file) if row["column"] == "compensation"}


def stored_amounts(results):
    with (results / "pe-ntcse" / "customer.csv").open(encoding="utf-8-sig") as file:
        return {row["id"]: Decimal(row["compensation"]) for row in csv.DictReader(file)}


@contextmanager
def serving(folder, **options):
    server = LocalServer(folder, **options)
    thread = threading.Thread(target=server.run, daemon=True)
    thread.start()
    try:
        yield server
    finally:
        inner = server._server
        inner.task_dispatcher.shutdown()
        inner.trigger.pull_trigger(lambda: wasyncore.close_all(inner._map))
        thread.join(5)


class _FormReader(HTMLParser):
    """The names of all tags, and what the fields of the first form with the action would send untouched."""

    def __init__(self, action):
        super().__init__()
        self.action, self.fields, self.tags, self.is_in_form, self.select = action, MultiDict(), set(), False, None

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        self.tags.add(tag)
        if tag == "form":
            self.is_in_form = not self.fields and given.get("action", "").endswith(self.action)
        elif self.is_in_form and tag == "select":
            self.select = given["name"]
        elif self.is_in_form and tag == "option" and "selected" in given:
            self.fields.add(self.select, given["value"])
        elif self.is_in_form and tag == "input" and (given.get("type") != "checkbox" or "checked" in given):
            self.fields.add(given["name"], given.get("value", ""))


@dataclass
class Page:
    status: int
    path: str
    headers: http.client.HTTPMessage
    content: bytes

    @property
    def text(self):
        return self.content.decode()

    def parsed(self, action="/confirm"):
        reader = _FormReader(action)
        reader.feed(self.text)
        return reader


class Client:
    """Paths that do not start with a slash are taken from the start-up address."""

    def __init__(self, server):
        self.server, self.address = server, urlsplit(server.address)

    def send(self, method, path, body=None, headers={}):  # noqa: B006
        path = path if path.startswith("/") else self.address.path + path
        connection = http.client.HTTPConnection(self.address.hostname, self.address.port)
        connection.request(method, path, body, headers)
        answer = connection.getresponse()
        page = Page(answer.status, path, answer.headers, answer.read())
        connection.close()
        return page

    def get(self, path, wait=True, **query):
        return self._follow(self.send("GET", path + (f"?{urlencode(query)}" if query else "")), wait)

    def post(self, path, fields=(), files={}, headers={}, wait=True):  # noqa: B006
        values = MultiDict(fields)
        for name, content in files.items():
            values.add("files", FileStorage(io.BytesIO(content), name))
        boundary, body = encode_multipart(values)
        headers = {"Content-Type": f"multipart/form-data; boundary={boundary}", **headers}
        return self._follow(self.send("POST", path, body, headers), wait)

    def answer(self, page, settings={}, action="run", confirmed=()):  # noqa: B006
        """Send the scenario's form as the page has it, but for these settings."""
        fields = page.parsed().fields
        for name, value in settings.items():
            assert name in fields.getlist("shown"), name
            fields.setlist(f"setting:{name}", [value] if isinstance(value, str) else value)
        fields.setlist("confirmed", confirmed)
        fields["action"] = action
        return self.post(page.path.partition("?")[0], fields)

    def _follow(self, page, wait):
        while page.status == 303 or (wait and b'id="progress"' in page.content):
            page = self.send("GET", urljoin(page.path, page.headers.get("Location", "")))
        return page
