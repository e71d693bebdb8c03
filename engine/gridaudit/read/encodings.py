"""Text in any encoding, as UTF-8."""

import codecs
import unicodedata

from gridaudit.model.errors import NO_TEXT, InputError, Problem
from gridaudit.model.messages import Message, joined, msg

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Accented letters of the DOS and Mac code pages. In Windows-1252 they are signs that never stand inside a word.
_FOREIGN_LETTERS = list(b"\x82\x84\x87\x8e\x9c\xa1\xa2\xa3\xa4\xa5")
_PIECE = 2**18
INVISIBLE = {"\ufeff": "", "\u200b": "", "\u00a0": " ", "\u202f": " "}


def to_utf8(content: bytes, file: str, encoding: str | None = None, remedy: Message = NO_TEXT) -> bytes:
    """Accents come out composed and spaces plain, so that ids that look the same are the same."""
    remedy = remedy or msg("Save it as UTF-8.")
    encoding = _evident_encoding(content) or encoding
    if encoding or not content.isascii():
        content = _transcoded(content, file, encoding, remedy)
        for invisible, plain in INVISIBLE.items():
            if invisible.encode()[:1] in content:  # a search for one byte is far quicker
                content = content.replace(invisible.encode(), plain.encode())
        if b"\xcc" in content or b"\xcd" in content:  # combining accents start with these
            content = unicodedata.normalize("NFC", content.decode()).encode()
    content = content.removesuffix(b"\x1a")  # the end-of-file sign of DOS
    if (at := content.find(b"\0")) >= 0:
        message = msg("the file holds NUL bytes: it is damaged, or it is not text")
        line = content.count(b"\n", 0, at) + 1
        raise InputError(Problem(file, message, msg("Export it again."), line, code="nul_bytes"))
    return content


def _evident_encoding(content: bytes) -> str | None:
    """The encoding that a byte-order mark gives away, or the zeros of UTF-16 without one."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[0:200:2], content[1:200:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and not letters.count(0):
            return encoding
    return None


def _transcoded(content: bytes, file: str, encoding: str | None, remedy: Message) -> bytes:
    try:
        if encoding and encoding != "utf-8":
            return content.decode(encoding).encode()
        for end in (_PIECE, len(content)):  # most files that are not UTF-8 show it early
            codecs.utf_8_decode(memoryview(content)[:end], "strict", end >= len(content))
        return content
    except LookupError:
        message, remedy = msg("{encoding} is no encoding", encoding=encoding), msg("Write one like utf-8 or cp850.")
        raise InputError(Problem(file, message, remedy, code="unknown_encoding")) from None
    except UnicodeError as error:
        at = getattr(error, "start", 0)
        message = msg("the file is cut short or is not valid {encoding} text", encoding=encoding)
    if not encoding:
        doubt = _why_not_windows_1252(content, at)
        if doubt is None:
            return content.decode("cp1252").encode()
        at, message = doubt
    line = content[max(content.rfind(b"\n", 0, at) + 1, at - 60) : at + 20].split(b"\n")[0]
    shown = line.replace(b"\0", b"").decode("utf-8", "replace").strip()
    number = content.count(b"\n", 0, at) + 1
    raise InputError(Problem(file, message, remedy, number, details=(joined([shown]),), code="wrong_encoding"))


def _why_not_windows_1252(content: bytes, not_utf8: int) -> tuple[int, Message] | None:
    """The first byte that shows the text not to be in the code page of Western Windows, and the reason."""
    import numpy as np

    codes = np.frombuffer(content, np.uint8)
    at = np.concatenate([np.flatnonzero(codes[i : i + _PIECE] >= 0x80) + i for i in range(0, len(codes), _PIECE)])
    here, before, after = (codes.take(at + step, mode="clip") for step in (0, -1, 1))
    if np.any(((here == 0xC2) | (here == 0xC3)) & (after >= 0x80) & (after < 0xC0)):
        return not_utf8, msg("the file mixes two encodings: most of it is UTF-8, and this line is not")
    in_word = ((before | 0x20) - 97 < 26) & ((after | 0x20) - 97 < 26)
    foreign = np.isin(here, list(b"\x81\x8d\x8f\x90\x9d")) | (np.isin(here, _FOREIGN_LETTERS) & in_word)
    foreign[:-3] |= (at[3:] - at[:-3] == 3) & (here[:-3] != after[:-3])  # four in a row: another alphabet
    if foreign.any():
        return int(at[foreign.argmax()]), msg("the file's encoding is neither UTF-8, UTF-16 nor Windows-1252")
    return None
