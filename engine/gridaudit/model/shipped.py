"""Where the shipped rules, regulations and scenarios are."""

from pathlib import Path
from typing import Literal

from gridaudit.model.input_files import input_files

ShippedFolder = Literal["rules", "regulations", "scenarios", "scenarios/catalogues"]

_PACKAGE = Path(__file__).resolve().parents[1]


def shipped(folder: ShippedFolder) -> Path:
    """The folder inside an installed wheel, or at the top of a checkout."""
    packaged = _PACKAGE / "data" / folder
    return packaged if packaged.is_dir() else _PACKAGE.parents[1] / folder


def shipped_files(folder: ShippedFolder = "regulations") -> dict[str, Path]:
    """The YAML files there by name, which for a regulation is its id."""
    paths = input_files().shipped(folder, lambda: tuple(shipped(folder).glob("*.yaml")))
    return {path.stem: path for path in sorted(paths)}
