"""Step 1: new exports, a scenario of the folder, or an example. And the overview of all the folder's results."""

from datetime import date
from pathlib import Path

from flask import Blueprint, Response, redirect, render_template, request, url_for
from werkzeug.exceptions import BadRequest
from werkzeug.wrappers import Response as Redirect

import gridaudit
from gridaudit.api.init import draft, examples, write_draft
from gridaudit.api.review import audited_examples, regulation_choices
from gridaudit.api.revise import next_period
from gridaudit.model.running_language import language_named
from gridaudit.web.request_context import reader, report_response, workspace
from gridaudit.web.workspace import SCENARIO, checked_uploads, store_uploads

pages = Blueprint("start", __name__)


@pages.get("/")
def home() -> str:
    return render_template(
        "start.html",
        regulations=regulation_choices(),
        scenarios=workspace().scenarios(),
        examples={name: text for name, text in examples().items() if name in audited_examples()},
        earlier=request.args.get("earlier", ""),
    )


@pages.post("/new")
def new() -> Redirect:
    """A draft for the files. With an `earlier` scenario, they take its mapping instead."""
    uploads = checked_uploads(request.files.getlist("files"))
    regulations = [name for name in request.form.getlist("regulation") if name in regulation_choices()]
    earlier = workspace().scenario(request.form["earlier"]) if request.form.get("earlier") else None
    title = " ".join(request.form.get("name", "").split()) or reader()("Audit of {day}", day=str(date.today()))
    folder = workspace().new_folder(title)
    files = store_uploads(uploads, folder)
    if earlier:
        next_period(earlier.path, folder / SCENARIO, files, title)
    else:
        drafted = draft(files, folder, regulations=regulations)
        drafted.put(("name",), title)
        write_draft(drafted, folder)
    return _to_form(folder)


@pages.post("/example")
def example() -> Redirect:
    if (name := request.form["example"]) not in audited_examples():
        raise BadRequest
    folder = workspace().new_folder(name)
    gridaudit.init(folder, name)
    return _to_form(folder)


@pages.post("/language")
def language() -> Redirect:
    workspace().language = language_named(request.form["language"]).code
    return redirect(f"{request.script_root}/{request.form.get('page', '').lstrip('/')}", 303)


@pages.get("/overview")
def overview() -> str:
    return render_template("overview_page.html", has_results=bool(workspace().audits()))


@pages.get("/overview.html")
def overview_report() -> Response:
    return report_response(gridaudit.overview(workspace().audits()).html(reader().code))


def _to_form(folder: Path) -> Redirect:
    return redirect(url_for("confirm.form", scenario=workspace().name_of(folder / SCENARIO)), 303)
