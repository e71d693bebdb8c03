"""A zip file that lists the SHA-256 of its own files: a sealed record, or the tables beside a workbook.

It may come from anyone. Nothing in it is written to the disk, and a file is unpacked only when it is asked for.
"""

import hashlib
import io
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator
from typing import Literal

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import Message, msg
from gridaudit.read import size_limits
from gridaudit.read.summary import is_safe

CHECKSUMS = "SHA256SUMS"
Alteration = Literal["changed", "missing", "added"]
ALTERATIONS: dict[Alteration, Message] = {
    "changed": msg("{file} was changed"),
    "missing": msg("{file} is missing"),
    "added": msg("{file} was added"),
}
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError, OverflowError)
_ASK_AGAIN = msg("Ask for another copy.")


class Archive:
    """`checksums` is what the file `SHA256SUMS` lists. Raises InputError if the zip is damaged or exceeds a limit."""

    def __init__(self, content: bytes, file: str) -> None:
        self.file = file
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(content))
        except _DAMAGE:
            raise self._refusal(msg("this is no zip file, or it is damaged or cut short"), "damaged_file") from None
        entries = [entry for entry in self._zip.infolist() if entry.file_size or not entry.filename.endswith("/")]
        self._check(entries, len(content))
        self._entries = {entry.filename: entry for entry in entries}
        self.checksums: dict[str, str] = {}
        if CHECKSUMS in self._entries:
            lines = self.read(CHECKSUMS, size_limits.INDEX_BYTES).decode(errors="replace").split("\n")
            self.checksums = {name: digest for digest, _, name in (line.partition("  ") for line in lines if line)}

    def __contains__(self, name: str) -> bool:
        return name in self._entries

    def read(self, name: str, most: int = size_limits.GZIP_BYTES) -> bytes:
        if name not in self._entries:
            raise self._refusal(ALTERATIONS["missing"].given(file=name), "damaged_file")
        self._check_size(self._entries[name], most)
        try:
            return b"".join(self._pieces(name))
        except _DAMAGE:
            raise self._refusal(msg("{file} is damaged", file=name), "damaged_file") from None

    def alterations(self) -> dict[str, Alteration]:
        """The files that are not as the list of checksums has them."""
        if CHECKSUMS not in self._entries:
            return {CHECKSUMS: "missing"}
        found: dict[str, Alteration] = {}
        for name in sorted({*self.checksums, *self._entries} - {CHECKSUMS}):
            if name not in self._entries:
                found[name] = "missing"
            elif name not in self.checksums:
                found[name] = "added"
            elif self._sha256(name) != self.checksums[name]:
                found[name] = "changed"
        return found

    def refuse_if_altered(self) -> None:
        if found := self.alterations():
            details = tuple(ALTERATIONS[how].given(file=name) for name, how in list(found.items())[:10])
            message = msg("this file was altered after it was written")
            raise InputError(Problem(self.file, message, _ASK_AGAIN, details=details, code="altered_archive"))

    def _sha256(self, name: str) -> str | None:
        digest = hashlib.sha256()
        try:
            for piece in self._pieces(name):
                digest.update(piece)
        except _DAMAGE:
            return None
        return digest.hexdigest()

    def _pieces(self, name: str) -> Iterator[bytes]:
        """zipfile stops at the size that the entry states, which has been checked."""
        with self._zip.open(self._entries[name]) as stream:
            while piece := stream.read(size_limits.MIB):
                yield piece

    def _check(self, entries: list[zipfile.ZipInfo], packed: int) -> None:
        if len(entries) > size_limits.ARCHIVE_FILES:
            message = msg("it holds more than the limit of {n} files", n=size_limits.ARCHIVE_FILES)
            raise self._refusal(message, "unpacks_too_large")
        size = sum(entry.file_size for entry in entries)
        if size > size_limits.ARCHIVE_BYTES:
            limit = size_limits.ARCHIVE_BYTES // size_limits.MIB
            raise self._refusal(msg("unpacked, the file exceeds the limit of {n} MiB", n=limit), "unpacks_too_large")
        if size > max(size_limits.PACKING_FREE_BYTES, packed * size_limits.PACKING_RATIO):
            message = msg("unpacked, the file exceeds the limit of {n} times its size", n=size_limits.PACKING_RATIO)
            raise self._refusal(message, "unpacks_too_large")
        counts = Counter(entry.filename.casefold() for entry in entries)
        for entry in entries:
            self._check_size(entry, size_limits.GZIP_BYTES)
            if not is_safe(entry.filename):
                message = msg("it holds a file with the unsafe name {file}", file=entry.filename)
            elif counts[entry.filename.casefold()] > 1:
                message = msg("it holds {file} more than once", file=entry.filename)
            elif entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # others unpack without bound
                message = msg("{file} is packed in a way that gridaudit never uses", file=entry.filename)
            else:
                continue
            raise self._refusal(message, "unsafe_archive")

    def _check_size(self, entry: zipfile.ZipInfo, most: int) -> None:
        if entry.file_size > most:
            message = msg("unpacked, {file} exceeds the limit of {n} MiB")
            raise self._refusal(message.given(file=entry.filename, n=most // size_limits.MIB), "unpacks_too_large")

    def _refusal(self, message: Message, code: str) -> InputError:
        return InputError(Problem(self.file, message, _ASK_AGAIN, code=code))
