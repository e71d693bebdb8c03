"""Long work in a thread of its own, so that it outlives the page that started it."""

import logging
import threading
from collections.abc import Callable
from contextvars import copy_context

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import Message, msg
from gridaudit.model.progress import Progress

DEFECT = Problem(
    "",
    msg("this is a defect in gridaudit"),
    msg("Your files are as they were. Please report it with the text in the window where gridaudit was started."),
    code="defect",
)
_NO_MEMORY = Problem("", msg("there is not enough memory for this run"), code="out_of_memory")


class _JobCancelled(BaseException):
    """Unwinds the work as Ctrl-C would, which removes whatever it had half written."""


class Job:
    """It starts at once, with the language and the confinement of the request. It stops at its next step if asked.

    `page_after` and `page_on_failure` are the endpoints to go to once it has ended.
    """

    def __init__(self, title: Message, work: Callable[[Progress], object], page_after: str, page_on_failure: str):
        self.title, self.page_after, self.page_on_failure = title, page_after, page_on_failure
        self.step: tuple[Message, int, int | None] = (title, 0, None)
        self.problems: tuple[Problem, ...] = ()
        self.is_cancelling = self.was_cancelled = False
        self._thread = threading.Thread(target=copy_context().run, args=(self._run, work), daemon=True)
        self._thread.start()

    @property
    def is_running(self) -> bool:
        return self._thread.is_alive()

    def has_ended_within(self, seconds: float) -> bool:
        self._thread.join(seconds)
        return not self.is_running

    def _progress(self, description: Message, done: int, total: int | None) -> None:
        if self.is_cancelling:
            raise _JobCancelled
        self.step = (description, done, total)

    def _run(self, work: Callable[[Progress], object]) -> None:
        try:
            work(self._progress)
        except _JobCancelled:
            self.was_cancelled = True
        except InputError as error:
            self.problems = error.problems
        except MemoryError:
            self.problems = (_NO_MEMORY,)
        except BaseException:  # a panic of polars is no Exception
            logging.getLogger(__name__).exception(self.title)
            self.problems = (DEFECT,)
