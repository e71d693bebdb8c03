"""Step 2: confirm the draft, mend what a run has found, and add files."""

from flask import redirect, render_template, request, url_for
from werkzeug.wrappers import Response as Redirect

from gridaudit.api import revise
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import Message, msg
from gridaudit.web.request_context import SKIP_BAD_ROWS, scenario_pages, state
from gridaudit.web.run_pages import start_audit
from gridaudit.web.workspace import checked_uploads, store_uploads

pages = scenario_pages("confirm")
# By the code of a problem, the field that mends it, where its own remedy is a line of YAML.
_REMEDIES = {
    "unknown_code": msg("Choose what each code stands for, among the doubts below."),
    **dict.fromkeys(
        ("missing_column", "misspelt_column", "ambiguous_column", "dates_without_times"),
        msg("Choose the right header among the columns of its table, below."),
    ),
    **dict.fromkeys(
        ("ambiguous_sheet", "ambiguous_dates", "mixed_date_orders", "swapped_dates", "ambiguous_decimal_mark"),
        msg("Settle it under “Files and formats” of its table, below."),
    ),
}


@pages.app_template_filter()
def remedy_in_form(problem: Problem) -> Message:
    return _REMEDIES.get(problem.code, problem.remedy)


@pages.get("/confirm")
def form() -> str:
    job = state().job
    return _form_page(job.problems if job and job.page_on_failure == "confirm.form" else (), {})


@pages.post("/confirm")
def save() -> Redirect | tuple[str, int]:
    """Each field that was shown is named under `shown`, since a box that is not ticked sends nothing."""
    scenario = state()
    answers = {name: request.form.getlist(f"setting:{name}") for name in request.form.getlist("shown")}
    with scenario.lock:
        scenario.refuse_if_busy()
        if request.form["sha256"] != scenario.form().sha256:
            message = msg("the scenario was changed elsewhere while this page was open")
            problem = Problem(scenario.path.name, message, msg("Check it as it is now."), code="changed_elsewhere")
            return _form_page((problem,), {}), 409
        try:
            revise.answer(scenario.path, scenario.form(), answers, request.form.getlist("confirmed"))
        except InputError as error:
            return _form_page(error.problems, answers), 422
        scenario.job = None
        action = request.form.get("action")
        if action in ("run", "skip") and not revise.is_unconfirmed(scenario.path):
            return start_audit(skip_bad_rows=action == "skip")
    return redirect(url_for("confirm.form", saved=action), 303)


@pages.post("/files")
def add_files() -> Redirect:
    scenario, uploads = state(), checked_uploads(request.files.getlist("files"))
    with scenario.lock:
        scenario.refuse_if_busy()
        revise.add_files(scenario.path, store_uploads(uploads, scenario.path.parent))
        scenario.job = None
    return redirect(url_for("confirm.form", saved="files"), 303)


def _form_page(problems: tuple[Problem, ...], answers: dict[str, list[str]]) -> str:
    """`answers` that could not be saved stay in their fields."""
    return render_template(
        "confirm.html",
        form=state().form(),
        problems=problems,
        answers=answers,
        confirmed=request.form.getlist("confirmed"),
        skip=SKIP_BAD_ROWS,
        saved=request.args.get("saved"),
    )
