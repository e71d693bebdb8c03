"""What the application remembers of one scenario. All that matters is also on disk."""

import threading
import time
from collections.abc import Callable
from pathlib import Path

from gridaudit.api.open_audit import OpenAudit, open_audit
from gridaudit.api.review import file_states, review
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import Language, Message, msg
from gridaudit.model.progress import Progress
from gridaudit.read.confinement import is_inside
from gridaudit.read.review.form import ScenarioForm
from gridaudit.report.result import Result
from gridaudit.web.jobs import Job

SEALED = "sealed"


class ScenarioState:
    """`audit` is that of the last run that ended well, and `job` the last long work, which may still be running.

    `delivered` names the commands whose files were made from that audit.
    `lock` is held while the scenario's file is changed or a job is started.
    """

    def __init__(self, name: str, path: Path, root: Path) -> None:
        self.name, self.path, self._root = name, path, root
        self.title = path.parent.name if path.stem == "scenario" else name
        self.audit: OpenAudit | None = None
        self.audited_at = 0.0
        self.job: Job | None = None
        self.lock = threading.RLock()
        self.delivered: set[str] = set()
        self.explanation: tuple[object, Result] | None = None
        self._audited_files: object = None
        self._form: tuple[object, ScenarioForm] | None = None

    @property
    def is_busy(self) -> bool:
        return bool(self.job and self.job.is_running)

    @property
    def is_outdated(self) -> bool:
        """Whether some file has changed since the audit in memory."""
        return self.audit is not None and self._audited_files != file_states(self.path)

    def results(self, command: str) -> Path:
        variant = () if self.path.stem == "scenario" else (self.path.stem,)
        return self.own_path("results", *variant, command)

    def own_path(self, *steps: str) -> Path:
        """A place to write beside the scenario. A link there may not lead out of the served folder."""
        path = self.path.parent.joinpath(*steps)
        if not is_inside(path, self._root):
            message = msg("this is outside the folder {folder}", folder=str(self._root))
            raise InputError(Problem("/".join(steps), message, code="outside_folder"))
        return path

    def form(self) -> ScenarioForm:
        files = file_states(self.path)
        if self._form is None or self._form[0] != files:
            self._form = files, review(self.path)
        return self._form[1]

    def start(self, title: Message, work: Callable[[Progress], object], page_after: str, on_failure: str) -> None:
        with self.lock:
            self.refuse_if_busy()
            self.job = Job(title, work, page_after, on_failure)

    def refuse_if_busy(self) -> None:
        if self.is_busy:
            message, remedy = msg("this scenario is still running"), msg("Wait for it, or cancel it.")
            raise InputError(Problem("", message, remedy, code="scenario_busy"))

    def run(self, t: Language, skip_bad_rows: bool, progress: Progress) -> None:
        """The earlier audit stays, in memory and on disk, until this one is whole."""
        files = file_states(self.path)
        audit = open_audit(self.path, skip_bad_rows=skip_bad_rows, progress=progress)
        progress(msg("Preparing the tables"), 0, None)
        audit.tables(t)
        progress(msg("Writing the results"), 0, None)
        audit.result.write(self.results("audit"), lang=t.code, progress=progress)
        self.audit, self.audited_at, self._audited_files = audit, time.time(), files
        self.explanation, self.delivered = None, set()
