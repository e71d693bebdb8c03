"""Draws a letter with ReportLab. The same letter always gives the same bytes."""

import io
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from gridaudit.model.messages import Language
from gridaudit.model.printable import printable
from gridaudit.report.letters.layout import (
    MARGIN,
    PAGE_HEIGHT,
    PAGE_WIDTH,
    Block,
    LetterParagraph,
    PageStrip,
    Typeface,
    paginate,
)

_SIZES = (9.5, 8.5, 7.5)  # the largest that keeps the letter to one page
_INK, _GREY, _RULE = (0.09, 0.2, 0.31), (0.33, 0.36, 0.4), (0.8, 0.82, 0.85)
_COLOURS = {"title": _INK, "amount": _INK, "heading": _INK, "note": _GREY}


def draw_letter(blocks: Sequence[Block], title: str, t: Language) -> bytes:
    """`title` names the document, and stands at the foot of each page if there are several."""
    blocks, title = [_cleaned(block) for block in blocks], _clean(title)
    fonts = _fonts_for("".join([title, *(text for block in blocks for text in _texts(block))]))
    for size in (*_SIZES, _SIZES[1]):  # a letter that needs more pages anyway is set larger again
        face = Typeface(*fonts, size)
        if len(pages := paginate(blocks, face)) == 1:
            break
    drawn = io.BytesIO()
    # Compressing would save a few kilobytes, and take a fifth of the time.
    canvas = Canvas(drawn, (PAGE_WIDTH, PAGE_HEIGHT), invariant=True, pageCompression=0, lang=t.code)
    canvas.setTitle(title)
    canvas.setAuthor("")
    canvas.setSubject("")
    canvas.setCreator("gridaudit")
    for number, strips in enumerate(pages, 1):
        _draw_page(canvas, strips, face)
        if len(pages) > 1:
            canvas.setFont(*face.of("note"))
            canvas.setFillColorRGB(*_GREY)
            canvas.drawString(MARGIN, MARGIN / 2, f"{title} · {number}/{len(pages)}")
        canvas.showPage()
    canvas.save()
    return drawn.getvalue()


def _draw_page(canvas: Canvas, strips: Sequence[PageStrip], face: Typeface) -> None:
    text, top, rules, current = canvas.beginText(), PAGE_HEIGHT - MARGIN, [], None
    for strip in strips:
        for x, baseline, line, style in strip.texts:
            if style != current:
                text.setFont(*face.of(current := style))
                text.setFillColorRGB(*_COLOURS.get(style, (0, 0, 0)))
            text.setTextOrigin(round(MARGIN + x, 1), round(top - baseline, 1))
            text.textLine(line)
        top -= strip.height
        if strip.is_ruled:
            rules.append((MARGIN, top, PAGE_WIDTH - MARGIN, top))
    canvas.drawText(text)
    canvas.setStrokeColorRGB(*_RULE)
    canvas.setLineWidth(0.4)
    canvas.lines(rules)


def _clean(text: str) -> str:
    """A cell's line breaks become spaces, and an accent that was typed apart joins its letter."""
    return printable(unicodedata.normalize("NFC", text.replace("\r\n", " ").replace("\n", " ")))


def _cleaned(block: Block) -> Block:
    if isinstance(block, LetterParagraph):
        return replace(block, text=_clean(block.text))
    rows = [[_clean(cell) for cell in cells] for cells in block.rows]
    return replace(block, headings=[_clean(heading) for heading in block.headings], rows=rows)


def _texts(block: Block) -> Iterator[str]:
    if isinstance(block, LetterParagraph):
        yield block.text
    else:
        yield from ("".join(cells) for cells in (block.headings, *block.rows))


def _fonts_for(text: str) -> tuple[str, str]:
    """Helvetica has every letter of Spanish and Portuguese, and every viewer has it, which keeps the files small."""
    try:
        text.encode("cp1252")
    except UnicodeEncodeError:
        return _embedded_fonts()
    return "Helvetica", "Helvetica-Bold"


@cache
def _embedded_fonts() -> tuple[str, str]:
    """DejaVu Sans, which matplotlib installs, has the other Latin, Greek and Cyrillic letters."""
    package = find_spec("matplotlib")
    assert package and package.origin
    names = "DejaVuSans", "DejaVuSans-Bold"
    for name in names:
        pdfmetrics.registerFont(
            TTFont(name, Path(package.origin).parent / "mpl-data" / "fonts" / "ttf" / f"{name}.ttf")
        )
    return names
