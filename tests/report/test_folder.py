import errno
import json
import os
import shutil
import stat
from pathlib import Path

import polars as pl
import pytest

from gridaudit.model.errors import InputError
from gridaudit.read.summary import sha256
from gridaudit.report import folder
from tests.support.results import contents, result_of

OLD = result_of({"system": pl.DataFrame({"x": [1]}), "old/customer": pl.DataFrame({"x": [2]})})
NEW = result_of({"system": pl.DataFrame({"x": [3]}), "new/customer": pl.DataFrame({"x": [4]})})


@pytest.fixture
def out(tmp_path):
    OLD.write(tmp_path / "out")
    (tmp_path / "out/notes.txt").write_text("mine")
    return tmp_path / "out"


def fail_rename(monkeypatch, at, error):
    """Make the rename numbered `at` fail."""
    rename, calls = Path.replace, iter(range(1000))

    def replace(self, target):
        if next(calls) == at:
            raise error(self) if callable(error) else error
        return rename(self, target)

    monkeypatch.setattr(Path, "replace", replace)


def hold(monkeypatch, name, times):
    """Refuse to rename the file or folder called `name` so many times, as Windows does while another program has it."""
    rename, refusals = Path.replace, iter(range(times))

    def replace(self, target):
        if self.name == name and next(refusals, None) is not None:
            raise PermissionError(errno.EACCES, "in use", str(self))
        return rename(self, target)

    monkeypatch.setattr(Path, "replace", replace)
    monkeypatch.setattr("time.sleep", lambda seconds: None)


@pytest.mark.parametrize(("target", "held"), [("out", "system.csv"), ("out", "summary.json"), ("fresh", "new")])
def test_a_file_that_an_antivirus_holds_for_a_moment_loses_no_run(out, monkeypatch, target, held):
    hold(monkeypatch, held, times=4)
    NEW.write(out.parent / target)
    assert (out.parent / target / "system.csv").read_text() == "x\n3\n"


def test_read_only_results_are_replaced_and_leave_nothing_behind(out, monkeypatch):
    unlink = os.unlink

    def unlink_as_windows_does(path, *, dir_fd=None):
        if not os.stat(path, dir_fd=dir_fd).st_mode & stat.S_IWRITE:
            raise PermissionError(errno.EACCES, "read-only", path)
        unlink(path, dir_fd=dir_fd)

    (out / "system.csv").chmod(stat.S_IREAD)
    monkeypatch.setattr(os, "unlink", unlink_as_windows_does)
    NEW.write(out)
    assert set(contents(out)) == {"summary.json", "system.csv", "new/customer.csv", "notes.txt"}


def test_every_file_is_on_the_disk_before_the_folder_appears(tmp_path, monkeypatch):
    flushed = {}
    monkeypatch.setattr(os, "fsync", lambda file: flushed.update({os.fstat(file).st_ino: (tmp_path / "out").exists()}))
    written = NEW.write(tmp_path / "out", "csv,xlsx")
    assert flushed == {path.stat().st_ino: False for path in written}


def test_a_run_replaces_earlier_results_and_nothing_else(out):
    NEW.write(out)
    assert set(contents(out)) == {"summary.json", "system.csv", "new/customer.csv", "notes.txt"}
    assert (out / "system.csv").read_text() == "x\n3\n"
    assert sorted(path.name for path in out.parent.rglob("*") if path.is_dir()) == ["new", "out"]


def test_a_users_file_keeps_a_stale_subfolder(out):
    (out / "old/letter.txt").write_text("mine")
    NEW.write(out)
    assert [path.name for path in (out / "old").iterdir()] == ["letter.txt"]


@pytest.mark.parametrize("name", ["system.csv", "summary.json", "new"])
def test_a_users_file_of_the_same_name_is_never_overwritten(tmp_path, name):
    (tmp_path / name).write_text('{"mine": 1}')
    with pytest.raises(InputError, match=f"would overwrite {name}"):
        NEW.write(tmp_path)
    assert contents(tmp_path) == {name: b'{"mine": 1}'}


def test_the_current_folder_can_take_results(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("scenario.yaml").write_text("mine")
    OLD.write(".")
    NEW.write(".")
    assert set(contents(tmp_path)) == {"scenario.yaml", "summary.json", "system.csv", "new/customer.csv"}


def test_an_earlier_result_that_is_now_an_input_is_kept(out):
    reading = result_of(NEW.tables, inputs={"../out/old/customer.csv": sha256(out / "old/customer.csv")})
    reading.write(out)
    assert (out / "old/customer.csv").exists()


def test_a_written_scenario_is_the_users_once_changed(tmp_path):
    plan = result_of({}, files={"scenario/scenario.yaml": "a", "scenario/points.csv": pl.DataFrame({"id": ["1"]})})
    plan.write(tmp_path)
    plan.write(tmp_path)
    (tmp_path / "scenario/scenario.yaml").write_text("changed")
    with pytest.raises(InputError, match="would overwrite"):
        plan.write(tmp_path)
    NEW.write(tmp_path)
    assert contents(tmp_path / "scenario") == {"scenario.yaml": b"changed", "points.csv": b"id\n1\n"}


@pytest.mark.parametrize("name", ["../x", "/x", "a/../../x", "a\\..\\x", "C:x", "a//x", "nul", "a./x", "a\0", "System"])
def test_no_name_leaves_the_folder_or_fails_on_windows(tmp_path, name):
    with pytest.raises(InputError, match="cannot be called"):
        result_of({**NEW.tables, name: pl.DataFrame()}).write(tmp_path / "out")
    assert not list(tmp_path.iterdir())


def test_a_summary_that_lists_a_file_outside_deletes_nothing(out):
    (out.parent / "mine.csv").write_text("mine")
    summary = json.loads((out / "summary.json").read_text())
    (out / "summary.json").write_text(json.dumps({**summary, "files": [*summary["files"], "../mine.csv"]}))
    with pytest.raises(InputError):
        NEW.write(out)
    assert (out.parent / "mine.csv").exists()


def test_a_linked_subfolder_is_not_written_through(out):
    (out.parent / "elsewhere").mkdir()
    (out / "new").symlink_to(out.parent / "elsewhere")
    with pytest.raises(InputError, match="would overwrite"):
        NEW.write(out)
    assert not list((out.parent / "elsewhere").iterdir())


@pytest.mark.parametrize("exists", [True, False])
def test_a_full_disk_leaves_things_as_they_were(out, monkeypatch, exists):
    def full(self, file, **options):
        raise OSError("No space left on device (os error 28)")

    before = contents(out.parent)
    monkeypatch.setattr(pl.DataFrame, "write_csv", full)
    with pytest.raises(InputError, match="the disk is full"):
        NEW.write(out if exists else out.parent / "other")
    assert contents(out.parent) == before
    assert [path.name for path in out.parent.iterdir()] == ["out"]


@pytest.mark.parametrize("form", ["csv", "parquet", "xlsx"])
def test_a_write_that_the_system_refuses_is_no_crash(out, form):
    resource = pytest.importorskip("resource")
    large, before = result_of({"system": pl.select(x=pl.int_range(20_000).hash())}), contents(out)
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, limits[1]))
    try:
        with pytest.raises(InputError, match=r"were not written: .*File too large"):
            large.write(out, form)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert contents(out) == before


def test_a_file_open_in_excel_is_named(out, monkeypatch):
    before = contents(out)
    hold(monkeypatch, "system.csv", times=1000)
    with pytest.raises(InputError, match=r"system\.csv is open in another program"):
        NEW.write(out)
    assert contents(out) == before


@pytest.mark.parametrize("at", range(7))
def test_ctrl_c_at_any_rename_is_undone(out, monkeypatch, at):
    before = contents(out)
    fail_rename(monkeypatch, at, KeyboardInterrupt())
    with pytest.raises(KeyboardInterrupt):
        NEW.write(out)
    assert contents(out) == before


@pytest.mark.parametrize("at", range(7))
def test_a_kill_at_any_rename_is_undone_by_the_next_run(out, monkeypatch, at):
    killed, before = out.parent / "killed", contents(out)

    def as_a_kill_leaves_it(_):
        shutil.copytree(out, killed)
        return KeyboardInterrupt()

    fail_rename(monkeypatch, at, as_a_kill_leaves_it)
    with pytest.raises(KeyboardInterrupt):
        NEW.write(out)
    visible = {name: data for name, data in contents(killed).items() if not name.startswith(".")}
    assert visible == before or "summary.json" not in visible
    with pytest.raises(InputError, match="would overwrite"):
        result_of({}, files={"notes.txt": ""}).write(killed)
    assert contents(killed) == before


def test_two_runs_do_not_write_one_folder_at_once(out):
    def second_run(path):
        with pytest.raises(InputError, match="another run"):
            OLD.write(out)
        path.write_text("first")

    folder.publish(out, {"a.txt": second_run}, {}, NEW.summary)
    assert set(contents(out)) == {"a.txt", "notes.txt", "summary.json"}


def test_a_file_is_not_a_result_folder(out):
    with pytest.raises(InputError, match="not a folder"):
        NEW.write(out / "notes.txt")
