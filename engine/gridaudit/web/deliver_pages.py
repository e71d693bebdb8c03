"""Step 5: the workbook, credits, letters and filings to download, and the seal."""

import io
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from flask import Response, redirect, render_template, request, send_file, url_for
from werkzeug.exceptions import NotFound
from werkzeug.wrappers import Response as Redirect

import gridaudit
from gridaudit.api.open_audit import OpenAudit
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import Message, msg
from gridaudit.model.progress import Progress
from gridaudit.read.confinement import is_inside
from gridaudit.read.summary import SUMMARY, is_safe, read_summary, sha256
from gridaudit.report.result import Result
from gridaudit.web.request_context import reader, scenario_pages, state, workspace
from gridaudit.web.result_pages import current_audit
from gridaudit.web.scenario_state import SEALED

pages = scenario_pages("deliver")


@dataclass(frozen=True)
class Deliverable:
    """`make` takes the audit, a regulation's id and the progress. Of its files, those with an `offered` ending show."""

    title: Message
    about: Message
    make: Callable[[OpenAudit, str, Progress], Result]
    offered: tuple[str, ...] = (".xlsx", ".csv", ".html")


_DELIVERABLES = {
    "audit": Deliverable(
        msg("Workbook"),
        msg("Every table of the audit, for Excel, with the report."),
        lambda audit, regulation, progress: audit.result,
        (".xlsx", ".html"),
    ),
    "credits": Deliverable(
        msg("Credits"),
        msg("What each customer is to be credited, for the billing system."),
        lambda audit, regulation, progress: gridaudit.credits(
            audit.scenario, skip_bad_rows=audit.skip_bad_rows, progress=progress
        ),
    ),
    "letters": Deliverable(
        msg("Letters"),
        msg("A PDF for each customer who is owed a settled amount."),
        lambda audit, regulation, progress: gridaudit.letters(
            audit.scenario, audit.source_of(regulation), skip_bad_rows=audit.skip_bad_rows, progress=progress
        ),
        (".csv",),
    ),
    "filings": Deliverable(
        msg("Filings"),
        msg("The tables that the regulator asks for."),
        lambda audit, regulation, progress: gridaudit.filings(
            audit.scenario, skip_bad_rows=audit.skip_bad_rows, progress=progress
        ),
    ),
}


@pages.get("/deliver")
def downloads() -> str:
    scenario, job = state(), state().job
    records = [path for path in sorted(scenario.own_path(SEALED).glob("*.zip")) if is_inside(path, workspace().folder)]
    return render_template(
        "deliver.html",
        audit=scenario.audit,
        deliverables=_DELIVERABLES,
        files={command: _offered_files(command) for command in _DELIVERABLES},
        records={path.name: sha256(path) for path in records},
        problems=job.problems if job and job.page_on_failure == "deliver.downloads" else (),
    )


@pages.post("/deliver/<any(audit, credits, letters, filings):command>")
def make(command: str) -> Redirect:
    audit, deliverable, out = _audit_to_deliver(), _DELIVERABLES[command], state().results(command)
    regulation = request.form.get("regulation", audit.laws[0].regulation.id)
    # A letter is read by the customer, and not by whoever has this page open.
    language = (audit.scenario.language if command == "letters" else None) or reader().code
    formats = ("csv",) if command == "letters" else ("csv", "html", "xlsx")
    delivered = state().delivered

    def work(progress: Progress) -> None:
        deliverable.make(audit, regulation, progress).write(out, formats, language, progress=progress)
        delivered.add(command)

    return _start(deliverable.title, work)


@pages.post("/seal")
def seal() -> Redirect:
    """A period that is sealed again, after a correction, gets a further record."""
    audit, scenario = _audit_to_deliver(), state()
    stem = "-".join(filter(None, (scenario.path.stem.removeprefix("scenario"), audit.result.summary["period"])))
    names = (f"{stem}.zip" if number == 1 else f"{stem}-{number}.zip" for number in range(1, 10_000))
    record = next(path for name in names if not (path := scenario.own_path(SEALED, name)).exists())

    def work(progress: Progress) -> None:
        gridaudit.audit(audit.scenario, skip_bad_rows=audit.skip_bad_rows, seal=record, progress=progress)

    return _start(msg("Sealing the period"), work)


@pages.get("/download/<any(audit, credits, letters, filings, sealed):command>")
def download(command: str) -> Response:
    scenario, name = state(), request.args["file"]
    folder = scenario.own_path(SEALED) if command == SEALED else scenario.results(command)
    if command == "letters" and name == "letters.zip":
        return send_file(_zipped(folder), "application/zip", as_attachment=True, download_name=name)
    if not (is_safe(name) and is_inside(folder / name, folder) and (folder / name).is_file()):
        raise NotFound
    shown = name if command == SEALED else f"{scenario.path.parent.name}-{command}-{name.replace('/', '-')}"
    return send_file(folder / name, "application/octet-stream", as_attachment=True, download_name=shown)


def _audit_to_deliver() -> OpenAudit:
    audit = current_audit()
    if state().is_outdated:
        message, remedy = msg("the scenario or its files have changed since the last run"), msg("Run it again first.")
        raise InputError(Problem("", message, remedy, code="audit_outdated"))
    return audit


def _start(title: Message, work: Callable[[Progress], None]) -> Redirect:
    state().start(title, work, "deliver.downloads", "deliver.downloads")
    return redirect(url_for("run.progress"), 303)


def _offered_files(command: str) -> list[str]:
    """Only files made since the audit that is shown, so that none holds other figures than the report."""
    folder = state().results(command)
    summary = read_summary(folder) if is_inside(folder / SUMMARY, folder) else None
    if not summary or (command != "audit" and command not in state().delivered):
        return []
    names = [name for name in summary["files"] if name.endswith(_DELIVERABLES[command].offered)]
    return (
        ["letters.zip", *names]
        if command == "letters"
        else sorted(names, key=lambda name: Path(name).suffix != ".xlsx")
    )


def _zipped(folder: Path) -> io.BytesIO:
    """The files are PDFs, which are packed already."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name in (read_summary(folder) or {}).get("files", ()):
            if is_inside(folder / name, folder):
                archive.write(folder / name, name)
    content.seek(0)
    return content
