"""All that a command shows on the terminal."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Timer

from gridaudit.model.messages import Message
from gridaudit.model.printable import printable
from gridaudit.model.progress import Progress, silent
from gridaudit.model.running_language import running_choice

_PATIENCE_S = 1.0
_CLOSED_PIPE = (errno.EPIPE, errno.EINVAL)  # the second is how Windows reports it


def say(text: str, *, error: bool = False) -> None:
    """Print unwrapped and with no markup. A character that the console's code page lacks becomes its escape."""
    stream = sys.stderr if error else sys.stdout
    encoding = stream.encoding or "utf-8"
    shown = "\n".join(map(printable, text.replace("\N{NO-BREAK SPACE}", " ").split("\n")))
    if "—".encode(encoding, "ignore") == b"":
        shown = shown.replace("—", "-")
    try:
        print(shown.encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)
    except OSError as error:
        if error.errno not in _CLOSED_PIPE:
            raise
        # Nobody reads any more, as after `| head`. The run goes on, so that its exit status keeps its meaning.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


@contextmanager
def progress_bar(description: Message) -> Iterator[Progress]:
    """A callback for long work. A bar appears only on a terminal, and only once the work has lasted a second."""
    if not sys.stderr.isatty():
        yield silent
        return
    from rich import progress as rich
    from rich.console import Console

    columns = rich.TextColumn("{task.description}", markup=False), rich.BarColumn(), rich.TaskProgressColumn()
    bar = rich.Progress(*columns, rich.TimeElapsedColumn(), console=Console(stderr=True), transient=True)
    choice = running_choice()  # progress may be reported from other threads, which do not see the run's language
    task = bar.add_task(choice.language(description), total=None)

    def report(description: Message, done: int, total: int | None) -> None:
        bar.tasks[0].total = total  # `update` takes None to mean no change
        bar.tasks[0].finished_time = None
        bar.update(task, description=printable(choice.language.cell(description)), completed=done)

    timer = Timer(_PATIENCE_S, bar.start)
    timer.start()
    try:
        yield report
    finally:
        timer.cancel()
        timer.join()
        if bar.live.is_started:
            bar.stop()
