"""The sheet that a crew carries for one part: numbered steps, and the same tree drawn where it fits a page."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from gridaudit.model.messages import Language

# Sizes in the drawing, in pixels.
_ROW_HEIGHT, _LETTER_WIDTH, _PADDING, _GAP, _LABELLED_GAP, _WIDEST = 30, 7.6, 16, 22, 74, 1150
_MOST_ENDS, _MOST_NAMED = 28, 4


@dataclass(frozen=True)
class SheetBranch:
    """What follows a step: a further `step`, whose device is `text`, or the faulted sections that `text` lists.

    `answer` is whether the protection `holds` or `trips` in the test, or `then` where only one result is possible.
    """

    answer: str
    step: int | None
    text: str


@dataclass(frozen=True)
class SheetStep:
    number: int
    device: str
    node: str
    branches: Sequence[SheetBranch]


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

    steps = []
    for row in rows:
        branches = []
        for answer, side in (("holds", "below"), ("trips", "above")):
            next_step, zone = row[f"{side}_step"], row[f"{side}_zone"]
            if next_step:
                branches.append(SheetBranch(answer, next_step, rows[next_step - 1]["open"]))
            elif zone is not None:
                branches.append(SheetBranch(answer, None, section_list(t, zones[zone])))
        if len(branches) == 1:
            branches = [replace(branches[0], answer="then")]
        steps.append(SheetStep(row["step"], row["open"], row["node"], branches))
    return steps


def section_list(t: Language, sections: Sequence[str]) -> str:
    if len(sections) <= _MOST_NAMED:
        return ", ".join(sections)
    return t("{names} and {n} more", names=", ".join(sections[:2]), n=len(sections) - 2)


def draw_tree(steps: Sequence[SheetStep]) -> TreeDrawing | None:
    """From left to right, each end on a row of its own; None if that would be too small to read."""
    ends = sum(branch.step is None for step in steps for branch in step.branches)
    if not 1 < ends <= _MOST_ENDS:
        return None
    # Steps are numbered branch by branch, so each follows the one that leads to it.
    rows: dict[int | None, int] = {None: 1}
    for step in reversed(steps):
        rows[step.number] = sum(rows[branch.step] for branch in step.branches)

    def box(x: float, top: int, branch: SheetBranch, start: tuple[float, float]) -> TreeBox:
        letters = len(branch.text) + (len(str(branch.step)) + 1 if branch.step else 0)
        y = (top + rows[branch.step] / 2) * _ROW_HEIGHT
        return TreeBox(x, y, round(letters * _LETTER_WIDTH + _PADDING), branch.text, branch.step, branch.answer, start)

    boxes = [box(1, 0, SheetBranch("", 1, steps[0].device), (0, 0))]
    placed = {1: (boxes[0], 0)}
    for step in steps:
        parent, top = placed[step.number]
        right = parent.x + parent.width
        for branch in step.branches:
            gap = _GAP if branch.answer == "then" else _LABELLED_GAP
            boxes.append(box(right + gap, top, branch, (right, parent.y)))
            if branch.step:
                placed[branch.step] = boxes[-1], top
            top += rows[branch.step]
    width = max(each.x + each.width for each in boxes) + 1
    return TreeDrawing(width, ends * _ROW_HEIGHT, boxes) if width <= _WIDEST else None
