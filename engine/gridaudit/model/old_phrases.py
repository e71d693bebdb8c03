"""Phrases that are still asked for by key, until each has moved into the catalogue."""

import re
from functools import cache
from pathlib import Path
from typing import Any


@cache
def phrases(topic: str) -> Any:
    import yaml

    path = Path(__file__).parents[1] / "report" / "translations" / f"{topic}.yaml"
    return yaml.load(path.read_text(encoding="utf-8"), yaml.CBaseLoader) if path.exists() else {}


def old_phrase(key: str, language: str) -> Any:
    if match := re.fullmatch(r"([a-z]+)\.([\w.]+)", key):
        return phrases(match[1]).get(match[2], {}).get(language)
    return None
