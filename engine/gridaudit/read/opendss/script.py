"""Give an OpenDSS script to the engine one command at a time, and only the commands that build the circuit.

Left to itself, the engine finds files only in their exact letter case, takes only UTF-8, reads standard input to show
a report, and keeps trace files open. Its `Solve` trips protection, after which the circuit is not in its normal state.
"""

import hashlib
import os
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import joined, msg
from gridaudit.read.encodings import to_utf8
from gridaudit.read.extends import relative_name
from gridaudit.read.files import read_bytes

# The other commands of OpenDSS solve, report, plot or save.
_BUILDING = {
    *("new", "edit", "more", "m", "~", "select", "batchedit", "set", "var", "clear", "clearall", "reset"),
    *("enable", "disable", "open", "close", "remove", "reduce", "reconductor", "rephase", "makeposseq"),
    *("calcvoltagebases", "setkvbase", "setloadandgenkv", "allocateloads", "makebuslist", "reprocessbuses"),
    *("setbusxy", "interpolate", "rotate", "obfuscate"),
}
_VALUE = r"""(?:"[^"]*"|'[^']*'|\([^)]*\)|\[[^]]*\]|\{[^}]*\}|[^\s,)\]}"']+)"""
_CODE = re.compile(r"""(?:"[^"]*"|'[^']*'|[^!/]|/(?!/))*""")
_COMMAND = re.compile(r"(~|[^\s,=]+)(\s*=)?[\s,]*(.*)")
_ARGUMENT = re.compile(rf"(?:\w+\s*=\s*)?({_VALUE})")
_DATA_FILE = re.compile(rf"(?i)\b((?:pq)?(?:csv|sng|dbl)?file\s*=\s*)({_VALUE})")
_DATA_PATH = re.compile(rf"(?i)\bdatap\w*\s*=\s*({_VALUE})")
_MODE = re.compile(rf"(?i)\bmode\s*=\s*{_VALUE}")
_LOGGING = re.compile(rf"(?i)(?<![\w.])(?:trace\w*|debugtrace|recorder|querylog|demand\w*)\s*=\s*{_VALUE}")
_REMEMBERED = re.compile(rf"(?i)\b(units|normal|like)\s*=\s*({_VALUE})")
_VARIABLE = re.compile(rf"(@\w+)\s*=\s*({_VALUE})")


@contextmanager
def dss_engine() -> Iterator[Any]:
    """An engine of our own that starts no other program. Its permissions are the process's, so they are put back."""
    try:
        import opendssdirect
    except ImportError:
        message = msg("importing from OpenDSS needs the package opendssdirect.py")
        remedy = msg("Install it with: pip install opendssdirect.py")
        raise InputError(Problem("", message, remedy, code="opendss_not_installed")) from None
    basic = opendssdirect.Basic
    allowed = {
        allow: allow() for allow in (basic.AllowChangeDir, basic.AllowDOScmd, basic.AllowEditor, basic.AllowForms)
    }
    for allow in allowed:
        allow(False)
    try:
        yield opendssdirect.NewContext()
    finally:
        for allow, before in allowed.items():
            allow(before)


def script_problem(file: str, error: Exception, line: int | None = None) -> Problem:
    said = tuple(joined([part.strip()]) for part in str(error.args[-1]).splitlines() if part.strip())
    message = msg("OpenDSS cannot run this script")
    remedy = msg("Correct the script, so that OpenDSS itself compiles it.")
    return Problem(file, message, remedy, line=line, details=said, code="opendss_script_failed")


class DssScript:
    """`hashes` are those of the files read so far.

    `written` has, by element, the last `units`, `normal` and `like` that the script gave it. The engine overwrites the
    first two as a side effect of other properties.
    """

    def __init__(self, dss: Any, master: Path) -> None:
        self.hashes: dict[str, str] = {}
        self.written: dict[str, dict[str, str]] = defaultdict(dict)
        self._dss, self._home = dss, master.parent
        self._folder = master.parent.resolve()
        self._commands = [dss.Executive.Command(i + 1).lower() for i in range(dss.Executive.NumCommands())]
        self._variables: dict[str, str] = {}
        self._reading: list[Path] = []
        self._element = ""

    def run(self, path: Path) -> None:
        from opendssdirect import DSSException

        name = relative_name(path, self._home)
        if path.resolve() in self._reading:
            message = msg("the script includes itself")
            raise InputError(Problem(name, message, msg("Remove the `Redirect` that does."), code="opendss_circular"))
        text = self._read(path)
        self._reading.append(path.resolve())
        self._enter(path.parent)
        for number, line in _statements(text):
            try:
                self._execute(line)
            except DSSException as error:
                raise InputError(script_problem(name, error, number)) from None
        self._reading.pop()

    def load_coordinates(self, path: Path, command: str = "buscoords") -> None:
        with TemporaryDirectory() as folder:
            copy = Path(folder, "coordinates.txt")
            copy.write_text(self._read(path), encoding="utf-8", newline="")
            self._dss.Commands(["makebuslist", f'{command} "{copy}"'])

    def _execute(self, line: str) -> None:
        word, assigns, rest = parts.groups() if (parts := _COMMAND.match(line)) else ("", "=", "")
        command = "" if assigns else self._full_name(word.lower())
        argument = _unquoted(found[1]) if (found := _ARGUMENT.match(rest)) else ""
        if command in ("redirect", "compile"):
            before, path = self._folder, self._find(argument)
            with_suffix = self._find(f"{argument}.dss")
            self.run(with_suffix if with_suffix.is_file() and not path.is_file() else path)
            if command == "redirect":
                self._enter(before)
        elif command in ("buscoords", "latlongcoords"):
            self.load_coordinates(self._find(argument), command)
        elif command == "cd":
            self._enter(self._find(argument))
        elif command == "solve":  # it takes the options of Set, and later commands may count on its list of buses
            self._execute(f"set {rest}")
            self._dss.Text.Command("makebuslist")
        elif command in _BUILDING or command not in self._commands:
            self._build(command, argument, line)

    def _build(self, command: str, argument: str, line: str) -> None:
        if command == "var":
            self._variables |= {name.lower(): _unquoted(value) for name, value in _VARIABLE.findall(line)}
        elif command == "set":
            if found := _DATA_PATH.search(line):
                self._enter(self._find(_unquoted(found[1])))
            line = _MODE.sub("", _DATA_PATH.sub("", line))  # some modes can be entered only from a solution
        elif command == "allocateloads":  # it solves
            self._dss.Text.Command("set controlmode=off")
        elif command in ("clear", "clearall"):
            self.written.clear()
        line = _DATA_FILE.sub(self._data_file, _LOGGING.sub("", line))
        if command == "set" and len(line.split()) == 1:
            return
        self._dss.Text.Command(line)
        if command in ("new", "edit", "select"):
            self._element = argument.lower()
        elif not command and line.partition("=")[0].count(".") > 1:  # Line.a.units=km
            self._element = line.partition("=")[0].rpartition(".")[0].lower()
        if command in ("new", "edit", "more", "m", "~", "") and (remembered := _REMEMBERED.findall(line)):
            values = {name.lower(): _unquoted(value).lower() for name, value in remembered}
            self.written[self._element] |= values
            if "like" in values:  # the engine is left on the element that it copied, which a `~` would then edit
                self._dss.Text.Command(f'edit "{self._element}"')

    def _full_name(self, word: str) -> str:
        """OpenDSS takes the first command that starts with the word."""
        return word if word in self._commands else next((c for c in self._commands if c.startswith(word)), word)

    def _enter(self, folder: Path) -> None:
        """A folder that is not there, as one on the author's own machine, changes nothing."""
        if os.path.isdir(folder):  # noqa: PTH112 - Path.is_dir raises on a name that is too long
            self._folder = folder.resolve()
            self._dss.Text.Command(f'cd "{self._folder}"')

    def _data_file(self, found: re.Match[str]) -> str:
        path = self._find(_unquoted(found[2]))
        self._content(path)
        name = path.relative_to(self._folder) if path.is_relative_to(self._folder) else path
        return f"{found[1]}'{name}'" if found[2].startswith("'") else f'{found[1]}"{name}"'

    def _find(self, written: str) -> Path:
        """The path as Windows finds it: with either slash, and in any letter case."""
        written = re.sub(r"@\w+", lambda name: self._variables.get(name[0].lower(), name[0]), written)
        path = self._folder
        for part in Path(written.replace("\\", "/")).parts:
            if os.path.isdir(path) and not os.path.exists(path / part):  # noqa: PTH110, PTH112
                part = min((each.name for each in path.iterdir() if _folded(each.name) == _folded(part)), default=part)
            path /= part
        return path

    def _content(self, path: Path) -> bytes:
        name = relative_name(path, self._home)
        content = read_bytes(path, name)
        self.hashes[name] = hashlib.sha256(content).hexdigest()
        return content

    def _read(self, path: Path) -> str:
        content = self._content(path)
        try:
            text = to_utf8(content, path.name).decode()
        except InputError:  # an odd sign in a comment is no reason to refuse a script
            text = content.decode("cp1252", errors="replace")
        return text.strip("\ufeff\x1a")


def _statements(text: str) -> Iterator[tuple[int, str]]:
    """Each line that holds a command, with its number and without its comment."""
    in_comment = False
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1):
        if in_comment or line.lstrip().startswith("/*"):
            in_comment = "*/" not in line
        elif (code := _CODE.match(line)) and code[0].strip():
            yield number, code[0].strip()


def _unquoted(value: str) -> str:
    return value[1:-1].strip() if value[0] in "\"'([{" else value


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()
