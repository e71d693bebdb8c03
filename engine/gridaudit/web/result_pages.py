"""Step 4: the report, the search, one subject's working, one event, and the tables."""

from urllib.parse import urlencode

import polars as pl
from flask import Response, abort, redirect, render_template, request, url_for
from werkzeug.exceptions import NotFound
from werkzeug.wrappers import Response as Redirect

from gridaudit.api.open_audit import OpenAudit
from gridaudit.law.explain.statement import SubjectKind
from gridaudit.model.claim_table import CLAIM_STATUSES
from gridaudit.model.messages import msg
from gridaudit.model.titles import CAUSES, COLUMNS
from gridaudit.read.files import read_bytes
from gridaudit.report.result import Result
from gridaudit.report.table_pages import TableQuery, rows_about, table_page
from gridaudit.report.timeline import event_timeline, subject_timeline
from gridaudit.web.request_context import reader, report_response, scenario_pages, state

pages = scenario_pages("results")
_KINDS = {"customer": msg("Customer"), "point": msg("Point"), "feeder": msg("Feeder"), "event": msg("Event")}
_TITLES = {"kinds": _KINDS, "causes": CAUSES, "columns": COLUMNS, "statuses": CLAIM_STATUSES}


def current_audit() -> OpenAudit:
    """Without one in memory, the report's page says what to do."""
    return state().audit or abort(redirect(url_for("results.report"), 303))


@pages.get("/report")
def report() -> str:
    is_stored = (state().results("audit") / "report.html").is_file()
    return render_template("report.html", audit=state().audit, is_stored=is_stored, **_TITLES)


@pages.get("/report.html")
def printable_report() -> Response:
    if audit := state().audit:
        return report_response(audit.result.html(reader().code))
    return report_response(read_bytes(state().results("audit") / "report.html", "report.html"))


@pages.get("/search")
def search() -> str | Redirect:
    text = request.args.get("q", "").strip()
    hits = current_audit().search(text) if text else []
    exact = [each.kind for each in hits if each.rows[0][0] == text]
    if len(exact) == 1 or sum(each.total for each in hits) == 1:
        found = next(each for each in hits if not exact or each.kind in exact)
        return redirect(subject_address(found.kind, found.rows[0][0]), 303)
    return render_template("search.html", text=text, hits=hits, **_TITLES)


@pages.app_template_global()
def subject_address(kind: str, name: str) -> str:
    return url_for("results.event", id=name) if kind == "event" else url_for("results.subject", kind=kind, id=name)


@pages.get("/<any(customer, point, feeder):kind>")
def subject(kind: SubjectKind) -> str:
    audit, explanation = current_audit(), _explanation(kind)
    return render_template(
        "subject.html",
        kind=kind,
        id=request.args["id"],
        regulations=[law.regulation for law in audit.laws],
        chosen=explanation.summary["regulation"],
        details=audit.details(kind, request.args["id"]),
        timeline=subject_timeline(explanation.tables["rows"], audit.records.coverage.period),
        **_TITLES,
    )


@pages.get("/<any(customer, point, feeder):kind>.html")
def printable_working(kind: SubjectKind) -> Response:
    return report_response(_explanation(kind).html(reader().code))


@pages.get("/event")
def event() -> str:
    audit, name, t = current_audit(), request.args["id"], reader()
    if (rows := audit.event_rows(name)).is_empty():
        raise NotFound
    figures = {title: rows_about(table, t(_KINDS["event"]), name) for title, table in audit.tables(t).items()}
    return render_template(
        "event.html",
        id=name,
        rows=rows,
        timeline=event_timeline(rows),
        figures={title: table for title, table in figures.items() if table.height},
        **_TITLES,
    )


@pages.get("/tables")
def tables() -> str:
    """A table is asked for by its position, which is the same in every language."""
    audit, arguments = current_audit(), request.args
    titled = audit.tables(reader())
    chosen = min(max(arguments.get("table", 0, int), 0), len(titled) - 1)
    query = TableQuery(
        arguments.get("q", ""),
        arguments.get("column", type=int),
        arguments.get("sort", type=int),
        arguments.get("order") == "descending",
        arguments.get("page", 1, int),
    )
    page = table_page(list(titled.values())[chosen], query)

    def address(**changes: object) -> str:
        return f"{url_for('results.tables')}?{urlencode({**arguments.to_dict(), **changes})}"

    headings = {reader()(title) for title in (*_KINDS.values(), msg("Id"))}
    links = audit.kinds_of([cell for column in page.rows if column.name in headings for cell in column.cast(pl.String)])
    return render_template(
        "tables.html",
        tables=titled,
        chosen=chosen,
        query=query,
        page=page,
        address=address,
        headings=headings,
        links=links,
    )


def _explanation(kind: SubjectKind) -> Result:
    """The last one is kept, since the page and its frame both ask for it."""
    audit, scenario = current_audit(), state()
    ids = [law.regulation.id for law in audit.laws]
    if (regulation := request.args.get("regulation", ids[0])) not in ids:
        raise NotFound
    key, kept = (scenario.audited_at, regulation, kind, request.args["id"]), scenario.explanation
    if kept is None or kept[0] != key:
        kept = scenario.explanation = key, audit.explain(regulation, kind, request.args["id"])
    return kept[1]
