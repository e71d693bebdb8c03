"""The comments, names and descriptions of the shipped examples, in the reader's language.

The examples are written in English, and their texts are in the message catalogue like any other.
"""

import json
import re
import textwrap
from collections.abc import Callable

import yaml

from gridaudit.read.scenario_documents import shipped_scenarios

_WIDTH = 120
# A paragraph of comment lines ends at a bare `#`, and where an item of a list starts.
_TEXTS = re.compile(
    r"^(?P<paragraph># .+(?:\n# (?!- ).+)*)|(?<=  # )(?P<remark>.+)|^(?P<key>name|description): (?P<value>.+)",
    re.MULTILINE,
)


def translated_example(text: str, translate: Callable[[str], str]) -> str:
    """An example's YAML with its texts translated. One that has no translation keeps its layout.

    >>> print(translated_example("# Made\\n# up.\\nname: A line\\nperiod: 2024  # a year", str.upper))
    # MADE UP.
    name: "A LINE"
    period: 2024  # A YEAR
    """

    def translated(found: re.Match[str]) -> str:
        english = _english(found)
        words = translate(english)
        if words == english:
            return found[0]
        if found["paragraph"]:
            indent = "#   " if words.startswith("- ") else "# "
            return textwrap.fill(words, _WIDTH, initial_indent="# ", subsequent_indent=indent, break_on_hyphens=False)
        if found["key"]:
            return f"{found['key']}: {json.dumps(words, ensure_ascii=False)}"
        return words

    return _TEXTS.sub(translated, text.replace("\r\n", "\n"))


def example_texts() -> list[str]:
    """Every text of every example, for the message catalogue."""
    files = [path.read_text(encoding="utf-8") for path in shipped_scenarios().values()]
    return [_english(found) for text in files for found in _TEXTS.finditer(text)]


def _english(found: re.Match[str]) -> str:
    if found["paragraph"]:
        return " ".join(line.removeprefix("#").strip() for line in found["paragraph"].splitlines())
    return str(yaml.safe_load(found["value"])) if found["key"] else found["remark"]
