"""Opening and unpacking files, within limits."""

import io
import zlib
from pathlib import Path

from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.read import size_limits


def read_bytes(path: Path, file: str, most: int = -1) -> bytes:
    """The file's content, or its first `most` bytes."""
    try:
        if path.exists() and not path.is_file():
            raise InputError(Problem(file, f"this is a {'folder' if path.is_dir() else 'device'}, not a file"))
        with path.open("rb") as stream:
            return stream.read(most)
    except FileNotFoundError:
        beside = [other.name for other in path.parent.glob("*.*")]
        raise InputError(Problem(file, "there is no such file", did_you_mean(path.name, beside))) from None
    except PermissionError:
        raise InputError(Problem(file, "the file cannot be opened", "If it is open in Excel, close it.")) from None
    except (OSError, ValueError) as error:
        raise InputError(Problem(file, f"the file cannot be read: {error}")) from None


def check_unpacked(size: int, packed: int, most: int, file: str) -> None:
    """Refuse a file that unpacks to more than `most` bytes, or far beyond what any table packs to."""
    if size > most:
        excess = f"{most // size_limits.MIB:,} MiB"
    elif size > max(size_limits.PACKING_FREE_BYTES, packed * size_limits.PACKING_RATIO):
        excess = f"{size_limits.PACKING_RATIO} times its size"
    else:
        return
    raise InputError(Problem(file, f"unpacked, the file passes the limit of {excess}", "Save the table as plain CSV."))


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
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(Problem(file, f"the gzip file is damaged or cut short: {error}", "Copy it again.")) from None
