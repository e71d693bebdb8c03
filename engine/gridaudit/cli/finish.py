"""The one way in which a command that has a result ends."""

import re
from pathlib import Path
from typing import TYPE_CHECKING

from gridaudit.cli.console import progress_bar, say
from gridaudit.model.messages import msg
from gridaudit.model.running_language import running_language

if TYPE_CHECKING:
    from gridaudit.report.result import Result


def finish(result: "Result", source: str | Path, out: Path | None, formats: str) -> None:
    """Write the result and print its summary. `source` is the command's argument, which names the default folder."""
    t = running_language()
    folder = out or _default_folder(result.summary["command"], Path(source))
    with progress_bar(msg("Writing the results")) as progress:
        written = result.write(folder, formats, progress=progress)
    say(result.describe())
    say("\n" + t("Results in {folder}", folder=folder))
    if written.replaced:
        say(t(written.replaced))
    if (page := folder / "report.html") in written:
        say(t("Open {file}", file=page))


def _default_folder(command: str, source: Path) -> Path:
    path = source.resolve()
    stem = path.parent.name if path.name == "scenario.yaml" else path.stem if path.is_file() else path.name
    return Path("results", re.sub(r"\W+", "-", f"{command} {stem}").strip("-"))
