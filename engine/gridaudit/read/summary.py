"""The `summary.json` of a result folder, which lists its files and the hashes of its inputs."""

import hashlib
import json
import re
from pathlib import Path
from typing import Any

SUMMARY = "summary.json"
TABLES_ARCHIVE = "tables.zip"  # beside a workbook, where no other file holds the tables for programs
WORKBOOK = "report.xlsx"
WORKBOOK_CHECKSUM = "report.xlsx.sha256"  # within that archive, since a workbook changes with the language
_FORBIDDEN = re.compile(r'[<>:"\\|?*\x00-\x1f]|^[. ]|[. ]$|^$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)', re.IGNORECASE)


def is_safe(name: object) -> bool:
    """Whether a name stays inside its folder, and is one that every system can write."""
    return isinstance(name, str) and not any(_FORBIDDEN.search(part) or len(part) > 200 for part in name.split("/"))


def read_summary(folder: Path) -> dict[str, Any] | None:
    """The summary of the results in a folder, or None if it has none of ours."""
    try:
        return parse_summary((folder / SUMMARY).read_bytes())
    except (FileNotFoundError, NotADirectoryError, IsADirectoryError, ValueError):
        return None


def parse_summary(content: bytes) -> dict[str, Any] | None:
    try:
        summary = json.loads(content)
    except (ValueError, RecursionError):
        return None
    shape = {"version": str, "command": str, "inputs": dict, "currencies": dict, "files": list, "editable": dict}
    if isinstance(summary, dict) and all(isinstance(summary.get(key), kind) for key, kind in shape.items()):
        return summary if all(map(is_safe, summary["files"])) else None
    return None


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
