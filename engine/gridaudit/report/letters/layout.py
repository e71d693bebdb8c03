"""Paragraphs and tables broken into lines and pages. Lengths are in points, measured down from the top."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from reportlab.lib.pagesizes import A4
from reportlab.pdfbase.pdfmetrics import stringWidth

PAGE_WIDTH, PAGE_HEIGHT = A4
MARGIN = 50
WIDTH, HEIGHT = PAGE_WIDTH - 2 * MARGIN, PAGE_HEIGHT - 2 * MARGIN
_LEADING, _GUTTER = 1.28, 9

Style = Literal["title", "amount", "heading", "strong", "plain", "note"]
SCALES: dict[Style, float] = {"title": 1.6, "amount": 1.35, "heading": 1.1, "strong": 1, "plain": 1, "note": 0.88}
_BOLD = ("title", "amount", "heading", "strong")


@dataclass(frozen=True)
class LetterParagraph:
    """`gap` is the space above it, in lines."""

    text: str
    style: Style = "plain"
    gap: float = 0.3


@dataclass(frozen=True)
class LetterTable:
    """`right` are the columns of figures, and `strong` the row and column of each cell in bold."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    right: frozenset[int]
    strong: frozenset[tuple[int, int]] = frozenset()


Block = LetterParagraph | LetterTable


@dataclass(frozen=True)
class Typeface:
    regular: str
    bold: str
    size: float

    def of(self, style: Style) -> tuple[str, float]:
        return self.bold if style in _BOLD else self.regular, self.size * SCALES[style]


@dataclass(frozen=True)
class PageStrip:
    """What is never parted between pages: texts at their `x` and baseline. A table's row knows its `headings`."""

    height: float
    texts: list[tuple[float, float, str, Style]]
    is_ruled: bool = False
    keeps_with_next: bool = False
    headings: "PageStrip | None" = None


def paginate(blocks: Sequence[Block], face: Typeface) -> list[list[PageStrip]]:
    pages: list[list[PageStrip]] = [[]]
    used = 0.0
    for block in blocks:
        for strip in _paragraph(block, face) if isinstance(block, LetterParagraph) else _table(block, face):
            if used + strip.height > HEIGHT and not all(each.keeps_with_next for each in pages[-1]):
                carried: list[PageStrip] = []
                while pages[-1][-1].keeps_with_next:
                    carried.insert(0, pages[-1].pop())
                pages.append(carried or ([strip.headings] if strip.headings else []))
                used = sum(each.height for each in pages[-1])
            pages[-1].append(strip)
            used += strip.height
    return pages


def _paragraph(paragraph: LetterParagraph, face: Typeface) -> Iterator[PageStrip]:
    font, size = face.of(paragraph.style)
    gap = paragraph.gap * face.size * _LEADING
    for line in _wrapped(paragraph.text, font, size, WIDTH):
        texts = [(0.0, gap + size, line, paragraph.style)]
        yield PageStrip(gap + size * _LEADING, texts, keeps_with_next=paragraph.style == "heading")
        gap = 0


def _table(table: LetterTable, face: Typeface) -> Iterator[PageStrip]:
    widths = _column_widths(table, face)

    def strip(cells: Sequence[str], styles: Sequence[Style], headings: PageStrip | None) -> PageStrip:
        texts, x, height, padding = [], 0.0, 0.0, face.size * 0.15
        for column, (cell, style, room) in enumerate(zip(cells, styles, widths, strict=True)):
            font, size = face.of(style)
            lines = _wrapped(cell, font, size, room)
            for number, line in enumerate(lines):
                indent = room - _width(line, font) * size if column in table.right else 0
                texts.append((x + indent, padding + size + number * size * _LEADING, line, style))
            x, height = x + room + _GUTTER, max(height, len(lines) * size * _LEADING)
        return PageStrip(height + 2 * padding, texts, True, headings is None, headings)

    headings = strip(table.headings, ["note"] * len(widths), None)
    yield headings
    for row, cells in enumerate(table.rows):
        yield strip(cells, ["strong" if (row, c) in table.strong else "plain" for c in range(len(cells))], headings)


def _column_widths(table: LetterTable, face: Typeface) -> list[float]:
    """Headings are wrapped first, and then the widest columns. Room that is left over is shared out."""
    small, room = face.of("note")[1], WIDTH - _GUTTER * (len(table.headings) - 1)
    needed, whole = [], []
    for column, heading in enumerate(table.headings):
        fonts = (face.bold if (row, column) in table.strong else face.regular for row in range(len(table.rows)))
        body = max((_width(cells[column], font) for cells, font in zip(table.rows, fonts, strict=True)), default=0)
        word = max((_width(each, face.regular) for each in heading.split()), default=0)
        needed.append(max(body * face.size, word * small, 1))
        whole.append(max(needed[-1], _width(heading, face.regular) * small))
    if sum(whole) <= room:
        return [each + (room - sum(whole)) / len(whole) for each in whole]
    if sum(needed) <= room:
        part = (room - sum(needed)) / (sum(whole) - sum(needed))
        return [least + (most - least) * part for least, most in zip(needed, whole, strict=True)]
    for place, column in enumerate(sorted(range(len(needed)), key=needed.__getitem__)):
        needed[column] = min(needed[column], room / (len(needed) - place))
        room -= needed[column]
    return needed


@lru_cache(maxsize=20_000)
def _width(text: str, font: str) -> float:
    """At a size of one point."""
    return float(stringWidth(text, font, 1))


@lru_cache(maxsize=20_000)
def _wrapped(text: str, font: str, size: float, room: float) -> tuple[str, ...]:
    """A word that is longer than a line is broken, so nothing is ever cut off."""
    most, space = room / size + 1e-6, _width(" ", font)
    lines, used = [""], 0.0
    for word in text.split(" "):
        pieces = [word] if _width(word, font) <= most else list(word)
        for number, piece in enumerate(pieces):
            before = " " if lines[-1] and not number else ""
            used += space * len(before) + _width(piece, font)
            if used > most and lines[-1]:
                lines.append(piece)
                used = _width(piece, font)
            else:
                lines[-1] += before + piece
    return tuple(lines)
