"""The pages put together, with what holds for all of them."""

import io
import mimetypes
from contextlib import ExitStack
from pathlib import Path
from typing import IO, Any

from flask import Flask, Request, Response, g, render_template
from jinja2 import FileSystemLoader, StrictUndefined
from werkzeug.exceptions import HTTPException, InternalServerError, RequestEntityTooLarge

from gridaudit.model.errors import InputError, Problem, file_and_sheet, row_ranges
from gridaudit.model.messages import msg
from gridaudit.model.running_language import choosing_language
from gridaudit.model.system_errors import system_error
from gridaudit.model.version import VERSION
from gridaudit.read.confinement import confined_to
from gridaudit.read.draft.exports import EXPORT_ENDINGS
from gridaudit.read.size_limits import MIB
from gridaudit.web import confirm_pages, deliver_pages, result_pages, run_pages, start_pages
from gridaudit.web.guards import HEADERS, PAGE_POLICY
from gridaudit.web.jobs import DEFECT
from gridaudit.web.request_context import reader, state, workspace
from gridaudit.web.workspace import Workspace

_TEMPLATES = [Path(__file__).with_name("templates"), Path(__file__).parents[1] / "report" / "templates"]
_TOO_LARGE = msg("the files are larger than the limit of {n} MiB for one upload")
_IN_PARTS = msg("Add them a few at a time, or copy them into the scenario's folder.")
_MOST_FIELDS = 100_000


class _RequestInMemory(Request):
    """An upload is written nowhere but in the served folder."""

    def _get_file_stream(self, *arguments: Any, **keywords: Any) -> IO[bytes]:
        return io.BytesIO()


def create_app(served: Workspace) -> Flask:
    mimetypes.add_type("text/javascript", ".js")  # the registry of Windows may call it plain text
    mimetypes.add_type("text/css", ".css")
    app = Flask(__name__)
    app.request_class = _RequestInMemory
    app.config.update(
        WORKSPACE=served,
        MAX_CONTENT_LENGTH=served.upload_bytes,
        MAX_FORM_MEMORY_SIZE=8 * MIB,
        MAX_FORM_PARTS=_MOST_FIELDS,
    )
    app.jinja_options = {
        "loader": FileSystemLoader(_TEMPLATES),
        "autoescape": True,
        "undefined": StrictUndefined,
        "trim_blocks": True,
        "lstrip_blocks": True,
    }
    app.context_processor(_for_every_template)
    app.before_request(_enter_folder)
    app.after_request(_with_headers)
    app.teardown_request(lambda _: g.pop("span", ExitStack()).close())
    for kind in (InputError, HTTPException, OSError):
        app.register_error_handler(kind, _error_page)
    for module in (start_pages, confirm_pages, run_pages, result_pages, deliver_pages):
        app.register_blueprint(module.pages)
    return app


def _enter_folder() -> None:
    """For the span of the request, and of any job that it starts."""
    g.span = ExitStack()
    g.span.enter_context(confined_to(workspace().folder))
    g.span.enter_context(choosing_language()).asked = reader().code


def _with_headers(response: Response) -> Response:
    response.headers.update(HEADERS)
    response.headers.setdefault("Content-Security-Policy", PAGE_POLICY)
    return response


def _for_every_template() -> dict[str, object]:
    most = workspace().upload_bytes
    return {
        "t": reader(),
        "version": VERSION,
        "workspace": workspace(),
        "state": state() if g.get("is_scenario_found") else None,
        "upload": {"bytes": most, "mib": most // MIB, "endings": ",".join(EXPORT_ENDINGS), "refusal": _too_large()},
        "file_and_sheet": file_and_sheet,
        "row_ranges": row_ranges,
    }


def _too_large() -> Problem:
    return Problem("", _TOO_LARGE.given(n=workspace().upload_bytes // MIB), _IN_PARTS, code="upload_too_large")


def _error_page(error: Exception) -> tuple[str, int]:
    problems: tuple[Problem, ...]
    if isinstance(error, InputError):
        problems, status = error.problems, 422
    elif isinstance(error, OSError):
        message = msg("the folder cannot be written: {reason}", reason=system_error(error))
        problems, status = (Problem("", message, code="folder_not_writable"),), 422
    elif isinstance(error, RequestEntityTooLarge):
        problems, status = (_too_large(),), 413
    elif isinstance(error, InternalServerError):
        problems, status = (DEFECT,), 500
    else:
        problems, status = (
            (Problem("", msg("there is no such page"), code="no_such_page"),),
            getattr(error, "code", 404),
        )
    return render_template("problem.html", problems=problems), status
