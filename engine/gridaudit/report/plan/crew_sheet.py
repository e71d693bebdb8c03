"""The sheet that a crew carries for one part: numbered steps, and the same tree drawn where it fits a page."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from gridaudit.model.messages import Language

_ROW, _LETTER, _PADDING, _GAP, _LABELLED_GAP = 30, 7.6, 16, 22, 74
_WIDEST, _MOST_ENDS, _MOST_NAMED = 1150, 28, 4


@dataclass(frozen=True)
class SheetBranch:
    """An answer that can come: `holds`, `trips`, or `then` if it is the only one. It leads to a step or to sections."""

    answer: str
    step: int | None
    text: str


@dataclass(frozen=True)
class SheetStep:
    number: int
    device: str
    node: str
    outcomes: Sequence[SheetBranch]


@dataclass(frozen=True)
class TreeBox:
    """A step, or an end if it has no `number`. `start` is where the line to it leaves the step before."""

    x: float
    y: float
    width: float
    text: str
    number: int | None
    answer: str
    start: tuple[float, float]


@dataclass(frozen=True)
class TreeDrawing:
    width: float
    height: float
    boxes: Sequence[TreeBox]


def sheet_steps(t: Language, rows: Sequence[Mapping[str, Any]], zones: Mapping[str, Sequence[str]]) -> list[SheetStep]:
    """From one part's rows of the table `plan`. `zones` lists each zone's sections."""

    def outcomes(row: Mapping[str, Any]) -> list[SheetBranch]:
        found = [
            (answer, step, rows[step - 1]["open"] if step else section_list(t, zones[zone]))
            for answer, side in (("holds", "below"), ("trips", "above"))
            for step, zone in [(row[f"{side}_step"], row[f"{side}_zone"])]
            if step or zone is not None
        ]
        return [SheetBranch(answer if len(found) > 1 else "then", step, text) for answer, step, text in found]

    return [SheetStep(row["step"], row["open"], row["node"], outcomes(row)) for row in rows]


def section_list(t: Language, sections: Sequence[str]) -> str:
    if len(sections) <= _MOST_NAMED:
        return ", ".join(sections)
    return t("{names} and {n} more", names=", ".join(sections[:2]), n=len(sections) - 2)


def draw_tree(steps: Sequence[SheetStep]) -> TreeDrawing | None:
    """From left to right, each end on a row of its own; None if that would be too small to read."""
    ends = sum(outcome.step is None for step in steps for outcome in step.outcomes)
    if not 1 < ends <= _MOST_ENDS:
        return None
    # Steps are numbered branch by branch, so each follows the one that leads to it.
    rows: dict[int | None, int] = {None: 1}
    for step in reversed(steps):
        rows[step.number] = sum(rows[outcome.step] for outcome in step.outcomes)

    def box(x: float, top: int, outcome: SheetBranch, start: tuple[float, float]) -> TreeBox:
        letters = len(outcome.text) + (len(str(outcome.step)) + 1 if outcome.step else 0)
        y = (top + rows[outcome.step] / 2) * _ROW
        return TreeBox(x, y, round(letters * _LETTER + _PADDING), outcome.text, outcome.step, outcome.answer, start)

    boxes = [box(1, 0, SheetBranch("", 1, steps[0].device), (0, 0))]
    placed = {1: (boxes[0], 0)}
    for step in steps:
        parent, top = placed[step.number]
        right = parent.x + parent.width
        for outcome in step.outcomes:
            gap = _GAP if outcome.answer == "then" else _LABELLED_GAP
            boxes.append(box(right + gap, top, outcome, (right, parent.y)))
            if outcome.step:
                placed[outcome.step] = boxes[-1], top
            top += rows[outcome.step]
    width = max(each.x + each.width for each in boxes) + 1
    return TreeDrawing(width, ends * _ROW, boxes) if width <= _WIDEST else None
