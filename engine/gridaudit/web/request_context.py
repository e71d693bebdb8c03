"""What every page needs: the workspace, the scenario in its address, and the reader's language."""

from typing import Any

from flask import Blueprint, Response, current_app, g, request

from gridaudit.model.messages import Language, Option, msg
from gridaudit.model.translations import language_codes
from gridaudit.web.guards import REPORT_POLICY
from gridaudit.web.scenario_state import ScenarioState
from gridaudit.web.workspace import Workspace

SKIP_BAD_ROWS = msg("Run without the bad rows")


class BrowserLanguage(Language):
    """Where a remedy names an option of the command line, it names the button instead."""

    def cell(self, value: object, decimals: int | None = None) -> str:
        if isinstance(value, Option) and Language("en", command_line=True)(value) == "--skip-bad-rows":
            return f"«{self(SKIP_BAD_ROWS)}»"
        return super().cell(value, decimals)


def workspace() -> Workspace:
    served: Workspace = current_app.config["WORKSPACE"]
    return served


def state() -> ScenarioState:
    return workspace().scenario(g.scenario_name)


def reader() -> Language:
    """The language that was chosen, else the browser's. The scenario's region, or the browser's, refines it."""
    code = workspace().language or _browser_language()
    audit = state().audit if g.get("is_scenario_found") else None
    regional = [audit.scenario.language if audit else None, _browser_language()]
    return BrowserLanguage(next((each for each in regional if each and each.startswith(f"{code}-")), code))


def scenario_pages(name: str) -> Blueprint:
    """Pages under a scenario's address. Links among them need not name the scenario."""
    pages = Blueprint(name, __name__, url_prefix="/scenario/<path:scenario>")

    @pages.url_value_preprocessor
    def take_scenario(endpoint: str | None, values: dict[str, Any] | None) -> None:
        g.scenario_name = (values or {}).pop("scenario")
        g.is_scenario_found = bool(state())

    @pages.url_defaults
    def keep_scenario(endpoint: str, values: dict[str, Any]) -> None:
        values.setdefault("scenario", g.get("scenario_name"))

    return pages


def report_response(html: str | bytes) -> Response:
    """A report as it is printed, which may run no script."""
    return Response(html, headers={"Content-Security-Policy": REPORT_POLICY}, mimetype="text/html")


def _browser_language() -> str:
    known = {code.casefold(): code for code in language_codes()}
    wanted = (each for code in request.accept_languages.values() for each in (code, code.partition("-")[0]))
    return next((known[code.casefold()] for code in wanted if code.casefold() in known), "en")
