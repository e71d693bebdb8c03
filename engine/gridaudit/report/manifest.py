"""Which files in a result folder are ours: `summary.json` lists them."""

from collections import Counter
from collections.abc import Collection, Mapping
from datetime import datetime
from pathlib import Path

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import Message, Option, joined, msg
from gridaudit.read.summary import SUMMARY, is_safe, read_summary, sha256

OUT = Option("--out", "`out`")
_MOST_REMOVED = 5
CHOOSE_ANOTHER_FOLDER = msg("Choose another folder with {out}.", out=OUT)


def refuse_bad_names(names: Collection[str]) -> None:
    """Names come from regulation ids and levels, which users write. Windows takes `A` and `a` for one name."""
    folded = Counter(name.casefold() for name in names)
    if bad := [name for name in names if not is_safe(name) or folded[name.casefold()] > 1]:
        remedy = msg("Name regulations and levels with letters, digits, - and _, and let no two differ only in case.")
        raise InputError(
            Problem("", msg("a result cannot be called {names}", names=bad), remedy, code="bad_result_name")
        )


def replaceable(folder: Path, inputs: Mapping[str, str]) -> list[str]:
    """The earlier results that a run may replace, the summary first.

    A file that the run has read is the user's, whoever wrote it. So is a written scenario, all of it, once the user
    has changed or run any part.
    """
    if (earlier := read_summary(folder)) is None or sha256(folder / SUMMARY) in inputs.values():
        return []
    present = [name for name in earlier["files"] if (folder / name).is_file() and not behind_link(folder, name)]
    input_names = {Path(file).name for file in inputs}
    theirs = {name for name in present if Path(name).name in input_names and sha256(folder / name) in inputs.values()}
    editable = {name: digest for name, digest in earlier["editable"].items() if name in present}
    theirs -= {name for name in editable if name in theirs and _is_a_copy(folder / name, inputs)}
    if any(name in theirs or sha256(folder / name) != digest for name, digest in editable.items()):
        theirs |= set(editable)
    return [SUMMARY, *sorted(set(present) - theirs - {SUMMARY})]


def replaced_text(folder: Path, earlier: Collection[str], names: Collection[str]) -> Message | None:
    """Which results are about to be replaced by the files of `names`, and which of theirs go without a successor."""
    if not earlier or (summary := read_summary(folder)) is None:
        return None
    written = datetime.fromtimestamp((folder / SUMMARY).stat().st_mtime).astimezone()
    regulations = summary.get("regulations")
    subject = [summary.get("name"), summary.get("period"), *(regulations if isinstance(regulations, dict) else ())]
    text = msg(
        "They replace the earlier results of {command} ({subject}), written on {day} at {time}.",
        command=summary["command"],
        subject=[part for part in subject if part],
        day=written.date(),
        time=f"{written:%H:%M}",
    )
    if not (removed := sorted(set(earlier) - set(names))):
        return text
    shown = [*removed[:_MOST_REMOVED], "…"] if len(removed) > _MOST_REMOVED else removed
    gone = msg("{n} file of those is gone: {files}", "{n} files of those are gone: {files}")
    return joined([text, gone.given(n=len(removed), files=shown)])


def _is_a_copy(path: Path, inputs: Mapping[str, str]) -> bool:
    """Whether a file only equals an input. Inputs are named from their scenario's folder, and none can lead here."""
    if any(sha256(beside) in inputs.values() for beside in path.parent.glob("*.y*ml") if beside.is_file()):
        return False
    ways = (Path(file).parts for file in inputs if Path(file).name == path.name and len(Path(file).parts) > 1)
    steps = (tuple(part for part in way if part != "..") for way in ways)
    return not any(path.resolve().parts[-len(way) :] == way for way in steps)


def behind_link(folder: Path, name: str) -> bool:
    """Whether a link inside the folder would lead the name elsewhere."""
    return (folder / name).resolve() != folder.resolve() / name


def refuse_others_files(folder: Path, names: Collection[str], ours: Collection[str]) -> None:
    """Stop before anything is written if a new file would take the place of one that is not ours."""
    mine = {folder / name for name in ours}
    blocked = [
        name
        for name in names
        if behind_link(folder, name)
        or ((folder / name).exists() and folder / name not in mine)
        or any((folder / above).is_file() for above in Path(name).parents)
    ]
    if blocked:
        message = msg("the results would overwrite {files}", files=blocked)
        reason = msg(
            "Only earlier results are replaced: never an input, a scenario that was changed, or any other file."
        )
        raise InputError(
            Problem(str(folder), message, CHOOSE_ANOTHER_FOLDER, details=(reason,), code="would_overwrite")
        )
