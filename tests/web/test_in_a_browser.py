"""The whole path in Chromium, in Spanish. With GRIDAUDIT_PICTURES set to a folder, each screen is saved there."""

import base64
import os
import re
import shutil
import zipfile
from pathlib import Path

import pytest

import gridaudit
from tests.support.served import CASE, CAUSES, expected_amounts, serving, stored_amounts

playwright = pytest.importorskip("playwright.sync_api")
BROWSER = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
FLAGS = "disable-gpu disable-quic no-first-run disable-background-networking disable-component-update disable-sync"
DROP = """(zone, files) => {
  const dataTransfer = new DataTransfer();
  for (const [name, content] of files) {
    dataTransfer.items.add(new File([Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0))], name));
  }
  zone.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
}"""


@pytest.fixture
def page():
    if BROWSER is None:
        pytest.skip("there is no browser")
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=BROWSER, args=[f"--{flag}" for flag in FLAGS.split()])
        page = browser.new_page(locale="es-PE", viewport={"width": 1366, "height": 768})
        page.set_default_timeout(45_000)
        yield page
        browser.close()


def look(page, name):
    """No screen is wider than a laptop's."""
    page.wait_for_load_state()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), name
    if folder := os.environ.get("GRIDAUDIT_PICTURES"):
        page.screenshot(path=Path(folder, f"{name}.png"))
        page.screenshot(path=Path(folder, f"{name}-whole.png"), full_page=True)


def drop(page, paths):
    page.locator(".drop").evaluate(DROP, [(path.name, base64.b64encode(path.read_bytes()).decode()) for path in paths])


def downloaded(page, link):
    with page.expect_download() as download:
        link.click()
    return download.value.path()


def test_from_dropped_exports_to_the_amounts_and_the_seal(page, tmp_path):
    amounts, requested, errors = expected_amounts(), [], []
    page.on("request", lambda request: requested.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    with serving(tmp_path) as server:
        page.goto(server.address)
        page.get_by_label("Norma").select_option("pe-ntcse")
        exports = sorted(CASE.glob("*.xlsx"))
        drop(page, exports[:3])
        drop(page, exports[3:])
        page.get_by_label("Nombre").fill("Semestre 1")
        look(page, "1-start")
        page.keyboard.press("Enter")

        page.get_by_role("heading", name="3 dudas por resolver").wait_for()
        look(page, "2-confirm")
        for code, cause in CAUSES.items():
            page.locator(".doubt").get_by_label(code).select_option(cause)
        for box in page.get_by_label("Es correcto").all():
            box.press("Space")
        page.get_by_role("button", name="Guardar y ejecutar").press("Enter")

        report = page.frame_locator("iframe").locator("body")
        assert f"{sum(amounts.values()):,.2f}\N{NO-BREAK SPACE}USD" in report.filter(has_text="USD").inner_text()
        assert stored_amounts(tmp_path / "Semestre-1" / "results" / "audit") == amounts
        look(page, "4-report")

        largest = max(amounts, key=amounts.get)
        page.get_by_role("link", name="Tablas").click()
        page.get_by_role("link", name=re.compile("^Pagos")).click()
        page.get_by_role("link", name="Importe").click()
        page.locator("[aria-sort=descending]").wait_for()
        assert page.locator(".data tbody a").first.inner_text() == largest
        look(page, "4-tables")

        page.get_by_role("search").get_by_role("searchbox").fill(largest)
        page.keyboard.press("Enter")
        assert f"{amounts[largest]:,.2f}" in page.frame_locator("iframe").locator(".tile").inner_text()
        look(page, "4-customer")
        page.locator(".timeline a.counts").last.click()
        page.get_by_role("heading", name="Evento INT-").wait_for()
        look(page, "4-event")

        page.get_by_role("link", name="Entregar").click()
        page.locator("#audit button").click()
        workbook = downloaded(page, page.locator("#audit").get_by_role("link", name="report.xlsx"))
        assert "xl/workbook.xml" in zipfile.ZipFile(workbook).namelist()
        page.get_by_role("button", name="Sellar 2024-H1").click()
        record = downloaded(page, page.get_by_role("link", name="2024-H1.zip"))
        assert gridaudit.verify(shutil.copy(record, tmp_path / "copy.zip")).summary["verified"]
        look(page, "5-deliver")

        page.get_by_role("link", name="Todos los resultados").first.click()
        page.frame_locator("iframe").get_by_text("Semestre 1").first.wait_for()
        look(page, "5-overview")
        page.get_by_role("button", name="English").click()
        page.get_by_role("link", name="All results").wait_for()

    assert errors == []
    assert [url for url in requested if not url.startswith((server.address, "data:"))] == []
    assert gridaudit.audit(tmp_path / "Semestre-1").summary["regulations"]["pe-ntcse"]["owed"] == str(
        sum(amounts.values())
    )
