"""The `gridaudit` command. Exit status: 0 done, 1 violations, failed examples or an unverified record, 2 bad input."""

import gc
import os
import signal
import sys
import traceback
from collections.abc import Sequence
from typing import Annotated, Any, NoReturn

import typer
from typer.core import TyperGroup

from gridaudit.cli.audit import audit
from gridaudit.cli.calibrate import calibrate
from gridaudit.cli.check import check
from gridaudit.cli.compare import compare
from gridaudit.cli.console import say
from gridaudit.cli.credits_and_filings import credits, filings
from gridaudit.cli.explain import explain
from gridaudit.cli.help import help_text
from gridaudit.cli.importing import importing
from gridaudit.cli.init import init
from gridaudit.cli.letters import letters
from gridaudit.cli.overview import overview
from gridaudit.cli.plan import plan
from gridaudit.cli.predict import predict
from gridaudit.cli.rules import rules
from gridaudit.cli.serve import serve
from gridaudit.cli.simulate import simulate
from gridaudit.cli.sweep import sweep
from gridaudit.cli.usage import asks_for_help, command_called, split_language, usage_problem
from gridaudit.cli.verify import verify
from gridaudit.model.errors import InputError
from gridaudit.model.messages import Language
from gridaudit.model.running_language import choosing_language, language_named
from gridaudit.model.version import VERSION

BAD_INPUT = 2
OUR_FAULT = 70  # Python's own status for a crash is 1, which a script would take for violations
_SHORT_OF_MEMORY = ("can't start new thread", "failed to map segment")  # how a cap on memory shows itself
_TRIM_THRESHOLD, _MMAP_THRESHOLD, _ARENA_MAX = -1, -3, -8  # from malloc.h


class _Commands(TyperGroup):
    """Gives every command `--lang`, its help, and the same ending on bad input."""

    def main(self, args: Sequence[str] | None = None, *others: Any, **options: Any) -> NoReturn:
        with choosing_language(command_line=True) as choice:
            try:
                asked, arguments = split_language(sys.argv[1:] if args is None else args)
                choice.asked = None if asked is None else language_named(asked).code
                status = self._run(arguments, choice.language)
            except InputError as error:
                say(error.describe(choice.language), error=True)
                status = BAD_INPUT
            except Exception as error:
                if _follows_ctrl_c(error):
                    raise KeyboardInterrupt from None
                say(_crash_report(error, choice.language), error=True)
                status = OUR_FAULT
        sys.exit(status)

    def _run(self, arguments: list[str], t: Language) -> int:
        command, path = command_called(self, arguments)
        if hasattr(command, "commands") and arguments == path.split()[1:]:
            say(help_text(command, path, t), error=True)
            return BAD_INPUT
        try:
            # On Windows, expansion would rewrite an id like A* or %B%.
            return super().main(arguments, "gridaudit", standalone_mode=False, windows_expand_args=False) or 0
        except typer.TyperException as error:
            if not asks_for_help(error):
                raise InputError(usage_problem(error, command, path, arguments, t)) from None
            say(help_text(command, path, t))
            return 0


def _follows_ctrl_c(error: BaseException | None) -> bool:
    """A library that is interrupted while it is imported may report that as an error of its own."""
    while error is not None and not isinstance(error, KeyboardInterrupt):
        error = error.__cause__ or error.__context__
    return error is not None


def _crash_report(error: Exception, t: Language) -> str:
    if isinstance(error, MemoryError) or any(sign in str(error) for sign in _SHORT_OF_MEMORY):
        return t("error: there is not enough memory for this run")
    return traceback.format_exc() + t("This is a defect in gridaudit. Please report it with the text above.")


app = typer.Typer(
    cls=_Commands,
    name="gridaudit",
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": []},
)


def _show_version(asked: bool) -> None:
    if asked:
        say(f"gridaudit {VERSION}")
        raise typer.Exit


@app.callback()
def _gridaudit(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Continuity of electricity supply, checked against the law: indices, violations and the money owed."""


# The commands, in the order of the help.
app.command()(serve)
app.command()(init)
app.command()(audit)
app.command()(explain)
app.command()(credits)
app.command()(letters)
app.command()(filings)
app.command()(check)
app.command()(predict)
app.command()(calibrate)
app.command()(simulate)
app.add_typer(plan, name="plan")
app.command()(sweep)
app.command()(compare)
app.command()(overview)
app.command()(verify)
app.add_typer(rules, name="rules")
app.add_typer(importing, name="import")


def _tune_memory() -> None:
    """Have all threads reuse the memory of freed columns, since fresh pages are slow to touch.

    polars has an allocator of its own, which reads its settings when it is imported. One heap also spares the 64 MiB of
    addresses that glibc reserves for each thread, which `ulimit -v` counts. Under such a cap it holds on to nothing.
    """
    if sys.platform == "linux":
        import ctypes
        import resource

        os.environ.setdefault("_RJEM_MALLOC_CONF", "narenas:1,oversize_threshold:0")
        if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
            mallopt(_ARENA_MAX, 1)
            if resource.getrlimit(resource.RLIMIT_AS)[0] == resource.RLIM_INFINITY:
                mallopt(_MMAP_THRESHOLD, 32 * 2**20)
                mallopt(_TRIM_THRESHOLD, 128 * 2**20)


def main() -> None:
    """Run the command line."""
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))  # unwinding removes half-written files
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # no matrix here is large, and idle threads spin at start-up
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")  # looking for them opens every installed package
    gc.set_threshold(200_000)  # imports make many objects and next to no garbage
    _tune_memory()
    try:
        app()
    finally:
        gc.freeze()  # spares a last search through every module on the way out
