"""Bad input, described so that its author can mend it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches

from gridaudit.model.messages import ENGLISH, Language, Message, joined, msg

NO_TEXT = joined(())
_MOST_NAMES = 30


@dataclass(frozen=True)
class Problem:
    """One kind of mistake in one file: where it is, examples of it, and the remedy.

    `code` names the kind, and stays the same from release to release while the wording may change.
    """

    file: str
    message: Message
    remedy: Message = NO_TEXT
    line: int | None = None
    rows: tuple[int, ...] = ()
    details: tuple[Message, ...] = ()
    code: str = field(kw_only=True)
    sheet: str = field(default="", kw_only=True)

    @property
    def parameters(self) -> Mapping[str, object]:
        """The values that the message names."""
        return self.message.parameters

    def render(self, t: Language) -> str:
        place = t.cell(file_and_sheet(self.file, self.sheet))
        if self.line:
            place = t("{file}, line {line}", file=place, line=str(self.line))
        head = f"{place}: {t.cell(self.message)}" if place else t.cell(self.message)
        if self.rows:
            rows = t("row {rows}", "rows {rows}", n=len(self.rows), rows=row_ranges(self.rows))
            head += f" ({rows})"
        further = [t.cell(text) for text in (*self.details, self.remedy) if text]
        return "\n  ".join([t("error: {problem}", problem=head), *further])

    def __str__(self) -> str:
        return self.render(ENGLISH)


class InputError(Exception):
    """The input cannot be used. `problems` holds everything that was found wrong with it."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems
        self.language = ENGLISH

    def describe(self, lang: str | Language | None = None) -> str:
        """All the problems as text, by default in the language of the run that found them."""
        t = Language(lang) if isinstance(lang, str) else lang or self.language
        return "\n".join(problem.render(t) for problem in self.problems)

    def __str__(self) -> str:
        return self.describe()


def file_and_sheet(file: str, sheet: str) -> Message:
    """The name of a file, followed by that of the sheet if it is a workbook."""
    return msg("{file}, sheet {sheet}", file=file, sheet=sheet) if sheet else joined([file])


def row_ranges(rows: Iterable[int], most: int = 200) -> Message:
    """Row numbers in runs, cut after `most` of those.

    >>> row_ranges([3, 7, 8, 9])
    '3, 7-9'
    """
    runs: list[list[int]] = []
    for row in sorted(set(rows)):
        if runs and row == runs[-1][1] + 1:
            runs[-1][1] = row
        else:
            runs.append([row, row])
    shown = joined((str(first) if first == last else f"{first}-{last}" for first, last in runs[:most]), ", ")
    rest = sum(last - first + 1 for first, last in runs[most:])
    return msg("{shown} and {n} more", shown=shown, n=rest) if rest else shown


def did_you_mean(name: str, known: Iterable[str]) -> Message:
    """A sentence that offers the nearest known name, or lists the names when none is near."""
    names = sorted(set(known))
    if close := get_close_matches(name, names, n=1):
        return msg("Did you mean {name}?", name=close[0])
    if len(names) > _MOST_NAMES:
        names = [*names[:_MOST_NAMES], "..."]
    return msg("Known: {names}.", names=names) if names else NO_TEXT
