import io
import os
import subprocess
import sys
import time
from unittest.mock import Mock

import pytest
from typer.testing import CliRunner

from gridaudit.cli import console, main
from gridaudit.model.messages import msg
from gridaudit.model.progress import silent
from gridaudit.model.version import VERSION
from tests.support.results import contents, small_utility


def run(*arguments):
    return CliRunner().invoke(main.app, [str(argument) for argument in arguments], catch_exceptions=False)


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "gridaudit", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "audit" in done.stdout
    assert "typer" in imported
    assert not imported & {"polars", "scipy", "matplotlib", "numpy", "pydantic", "jinja2"}


@pytest.mark.parametrize(("flags", "status"), [([], 0), (["--fail-on-violation"], 1)])
def test_a_closed_pipe_does_not_change_the_exit_status(tmp_path, flags, status):
    read_end, write_end = os.pipe()
    os.close(read_end)
    command = [sys.executable, "-m", "gridaudit", "audit", "peru", "--format", "csv", "--out", tmp_path / "out", *flags]
    done = subprocess.run(command, stdout=write_end, stderr=subprocess.PIPE, check=False)
    os.close(write_end)
    assert (done.returncode, done.stderr) == (status, b"")


@pytest.mark.parametrize("module", ["gridaudit.model.errors", "typer", "polars"])
def test_ctrl_c_during_start_up_prints_no_traceback(module):
    program = f"""
import runpy, sys
class Interrupt:
    def find_spec(self, name, *others):
        if name == {module!r}:
            raise KeyboardInterrupt
sys.meta_path.insert(0, Interrupt())
sys.argv = ["gridaudit", "check", "peru"]
runpy.run_module("gridaudit", run_name="__main__")
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, check=False)
    assert (done.returncode, done.stderr) == (130, b"")


def test_version():
    assert run("--version").stdout == f"gridaudit {VERSION}\n"


def test_results_go_under_results_by_default(tmp_path, monkeypatch):
    monkeypatch.chdir(small_utility(tmp_path / "Mi red"))
    done = run("audit", "scenario.yaml", "--lang", "es")
    assert done.exit_code == 0
    assert "5,05 USD" in done.stdout
    assert {"report.html", "pe-ntcse/customer.csv"} <= set(contents(tmp_path / "Mi red/results/audit-Mi-red"))


@pytest.mark.parametrize(
    ("hours", "flags", "status"), [(12, [], 0), (12, ["--fail-on-violation"], 1), (10, ["--fail-on-violation"], 0)]
)
def test_a_violation_fails_only_when_asked(tmp_path, hours, flags, status):
    done = run("audit", small_utility(tmp_path, hours=hours), "--out", tmp_path / "out", "--format", "csv", *flags)
    assert done.exit_code == status
    assert (tmp_path / "out/summary.json").exists()


@pytest.mark.parametrize(
    ("flags", "says"),
    [
        (["--format", "cvs"], "Did you mean csv?"),
        (["--lang", "fr"], "fr"),
        (["--set", "x"], "NAME=VALUE"),
        (["--set", "x=1", "--set", "x=2"], "both 1 and 2"),
        (["--period", "soon"], "soon"),
        (["-r", "pe-ntsce"], "pe-ntcse"),
    ],
)
def test_bad_input_exits_with_2_and_writes_nothing(tmp_path, flags, says):
    done = run("audit", small_utility(tmp_path), "--out", tmp_path / "out", *flags)
    assert (done.exit_code, done.stdout) == (2, "")
    assert says in done.stderr
    assert not (tmp_path / "out").exists()


def test_compare(tmp_path):
    for name, hours in (("a", 12), ("b", 1)):
        run("audit", small_utility(tmp_path, hours=hours), "--out", tmp_path / name, "--format", "csv")
    done = run("compare", tmp_path / "a", tmp_path / "b", "--out", tmp_path / "out")
    assert done.exit_code == 0
    assert "fell most for: c1 (-5.05 USD)" in done.stdout


@pytest.mark.skipif(sys.platform != "linux", reason="the cap and its remedy are Linux's")
@pytest.mark.parametrize(("cap", "holds_on"), [(2**30, False), (-1, True)])
def test_threads_share_one_heap_which_holds_on_to_memory_only_without_a_cap(monkeypatch, cap, holds_on):
    monkeypatch.setattr("resource.getrlimit", lambda _: (cap, cap))
    monkeypatch.setattr("ctypes.CDLL", library := Mock())
    monkeypatch.setattr("os.environ", {})
    main._tune_memory()
    settings = dict(call.args for call in library().mallopt.call_args_list)
    assert settings[main._ARENA_MAX] == 1
    assert (main._TRIM_THRESHOLD in settings) == holds_on


def test_a_cap_on_memory_is_named(monkeypatch):
    monkeypatch.setattr("gridaudit.api.rules.list_rules", Mock(side_effect=RuntimeError("can't start new thread")))
    done = run("rules", "list")
    assert (done.exit_code, done.stderr) == (70, "error: there is not enough memory for this run\n")


def test_a_crash_is_not_taken_for_a_violation(monkeypatch):
    monkeypatch.setattr("gridaudit.api.rules.list_rules", lambda: 1 / 0)
    done = run("rules", "list")
    assert done.exit_code == 70
    assert "ZeroDivisionError" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        ("audit", "falta ESCENARIO"),
        ("audti peru", "¿Quiso decir audit?"),
        ("plan tie x", "¿Quiso decir ties?"),
        ("audit peru --perod 2024", "¿Quiso decir --period?"),
        ("audit peru --period", "--period necesita un valor"),
        ("audit peru --skip-bad-rows=1", "--skip-bad-rows no admite un valor"),
        ("audit Mis datos", "entre comillas"),
        ("simulate correa --years mil", "--years no puede ser mil"),
        ("calibrate x --weight=area", "--weight no puede ser area"),
        ("audit peru --format cvs", "no existe el formato cvs"),
        ("plan", "Comandos:"),
    ],
)
def test_mistakes_in_the_arguments_are_told_in_spanish(arguments, says):
    done = run("--lang", "es", *arguments.split())
    assert (done.exit_code, done.stdout) == (2, "")
    assert says in done.stderr


@pytest.mark.parametrize("arguments", ["--lang es audit -h", "audit --help --lang=ES_pe", "audit --lang es x -h"])
def test_help_is_in_the_language_wherever_that_is_named(arguments):
    done = run(*arguments.split())
    assert done.exit_code == 0
    assert done.stdout.startswith("Uso: gridaudit audit [OPCIONES] ESCENARIO")


def test_the_flag_comes_before_the_environment(monkeypatch):
    monkeypatch.setenv("GRIDAUDIT_LANG", "es")
    assert run("-h").stdout.startswith("Uso:")
    assert run("-h", "--lang", "en").stdout.startswith("Usage:")


def test_any_text_can_be_said_on_an_old_windows_console(monkeypatch):
    written = io.BytesIO()
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(written, encoding="cp850", newline=""))
    console.say("[bold]año[/] 電 — \x1b[2J\nend")
    assert written.getvalue().decode("cp850") == "[bold]año[/] \\u96fb - \\x1b[2J\nend\n"


def test_progress_is_silent_off_a_terminal():
    with console.progress_bar(msg("Auditing")) as progress:
        assert progress is silent


def test_progress_shows_on_a_terminal(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    monkeypatch.setattr(console, "_PATIENCE_S", 0)
    with console.progress_bar(msg("Auditing")) as progress:
        progress("Years [/x]", 1, 4)
        for _ in range(500):
            if terminal.getvalue():
                break
            time.sleep(0.01)
    assert "Years [/x]" in terminal.getvalue()
    assert "25%" in terminal.getvalue()
