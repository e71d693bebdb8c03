"""Step 3: run, watch and cancel; confirm a silence or decide a claim, and run again."""

from flask import redirect, render_template, request, url_for
from werkzeug.exceptions import BadRequest
from werkzeug.wrappers import Response as Redirect

from gridaudit.api import revise
from gridaudit.model.messages import msg
from gridaudit.model.progress import Progress
from gridaudit.web.request_context import reader, scenario_pages, state, workspace

pages = scenario_pages("run")
_PATIENCE_S = 0.5  # short work ends before its progress would be shown


def start_audit(*, skip_bad_rows: bool) -> Redirect:
    scenario, t, served = state(), reader(), workspace()

    def work(progress: Progress) -> None:
        scenario.run(t, skip_bad_rows, progress)
        served.forget_older_audits()

    scenario.start(msg("Running the audit"), work, "results.report", "confirm.form")
    return redirect(url_for("run.progress"), 303)


@pages.get("/open")
def resume() -> Redirect:
    """To the step that the scenario has reached."""
    scenario = state()
    has_report = (scenario.results("audit") / "report.html").is_file()
    page = "run.progress" if scenario.is_busy else "results.report" if has_report else "confirm.form"
    return redirect(url_for(page), 303)


@pages.get("/run")
def ready() -> str | Redirect:
    if state().is_busy:
        return redirect(url_for("run.progress"), 303)
    return render_template("progress.html", job=None, is_running=False)


@pages.post("/run")
def run() -> Redirect:
    if revise.is_unconfirmed(state().path):
        return redirect(url_for("confirm.form", saved="run"), 303)
    return _run_again()


@pages.get("/progress")
def progress() -> str | Redirect:
    job = state().job
    is_running = bool(job and not job.has_ended_within(_PATIENCE_S))
    if job and not is_running and not job.was_cancelled:
        return redirect(url_for(job.page_on_failure if job.problems else job.page_after), 303)
    return render_template("progress.html", job=job, is_running=is_running)


@pages.post("/cancel")
def cancel() -> Redirect:
    if job := state().job:
        job.is_cancelling = True
    return redirect(url_for("run.progress"), 303)


@pages.post("/quiet")
def confirm_silence() -> Redirect:
    """Only days that the audit has asked about."""
    scenario = state()
    silences = {days.label: days for days in scenario.audit.log_coverage.silences} if scenario.audit else {}
    if request.form["days"] not in silences:
        raise BadRequest
    with scenario.lock:
        scenario.refuse_if_busy()
        revise.confirm_quiet(scenario.path, silences[request.form["days"]])
        return _run_again()


@pages.post("/claim")
def decide_claim() -> Redirect:
    scenario, event = state(), request.form["event"]
    if not scenario.audit or scenario.audit.event_rows(event).is_empty():
        raise BadRequest
    with scenario.lock:
        scenario.refuse_if_busy()
        revise.set_claim_status(scenario.path, event, request.form["status"])
        return _run_again()


def _run_again() -> Redirect:
    audit = state().audit
    return start_audit(skip_bad_rows=bool(audit and audit.skip_bad_rows))
