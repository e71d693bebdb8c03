"""Opening and unpacking files, within limits."""

import io
import zlib
from pathlib import Path

from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.model.input_files import input_files
from gridaudit.model.messages import msg
from gridaudit.model.system_errors import system_error
from gridaudit.read import size_limits
from gridaudit.read.confinement import refuse_outside


def read_bytes(path: Path, file: str, most: int = -1) -> bytes:
    """The file's content, or its first `most` bytes."""
    return input_files().content(path, file, lambda: _read_from_disk(path, file, most))


def _read_from_disk(path: Path, file: str, most: int) -> bytes:
    refuse_outside(path, file)
    try:
        if path.is_dir():
            raise InputError(Problem(file, msg("this is a folder, not a file"), code="not_a_file"))
        if path.exists() and not path.is_file():
            raise InputError(Problem(file, msg("this is a device, not a file"), code="not_a_file"))
        with path.open("rb") as stream:
            return stream.read(most)
    except FileNotFoundError:
        remedy = did_you_mean(path.name, [other.name for other in path.parent.glob("*.*")])
        raise InputError(Problem(file, msg("there is no such file"), remedy, code="no_such_file")) from None
    except PermissionError:
        message, remedy = msg("the file cannot be opened"), msg("If it is open in Excel, close it.")
        raise InputError(Problem(file, message, remedy, code="file_locked")) from None
    except (OSError, ValueError) as error:
        reason = system_error(error) if isinstance(error, OSError) else msg("its name is not valid")
        message = msg("the file cannot be read: {reason}", reason=reason)
        raise InputError(Problem(file, message, code="unreadable_file")) from None


def check_unpacked(size: int, packed: int, most: int, file: str) -> None:
    """Refuse a file that unpacks to more than `most` bytes, or far beyond what any table packs to."""
    if size > most:
        message = msg("unpacked, the file exceeds the limit of {n} MiB", n=most // size_limits.MIB)
    elif size > max(size_limits.PACKING_FREE_BYTES, packed * size_limits.PACKING_RATIO):
        message = msg("unpacked, the file exceeds the limit of {n} times its size", n=size_limits.PACKING_RATIO)
    else:
        return
    raise InputError(Problem(file, message, msg("Save the table as plain CSV."), code="unpacks_too_large"))


def gunzip(content: bytes, file: str) -> bytes:
    """The content of a gzip file. It is measured first, so that a refusal takes no memory."""
    import gzip

    try:
        size = 0
        with gzip.GzipFile(fileobj=io.BytesIO(content)) as stream:
            while piece := stream.read(size_limits.MIB):
                size += len(piece)
                check_unpacked(size, len(content), size_limits.GZIP_BYTES, file)
            stream.seek(0)
            return stream.read(size)
    except (OSError, EOFError, zlib.error):
        message = msg("the gzip file is damaged or cut short")
        raise InputError(Problem(file, message, msg("Copy it again."), code="damaged_file")) from None
