"""Settings changed in a YAML text."""

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from gridaudit.model.errors import InputError
from gridaudit.read.review.yaml_edits import with_settings, without_setting

TEXT = """\
# one
name: "a # b"  # two
about: >
  folded
  text
log:
  file:  # three
    - a.csv  # four
    # five
    - b.csv
  # six
  values: {cause: {007: fault,  # seven
    NO: ~}}
  dates:
  join:
  - {sheet: s}  # eight
empty: {}
last: é  # nine"""
COMMENTS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
KEYS = [
    ("name",),
    ("about",),
    ("log", "file"),
    ("log", "dates"),
    ("log", "dates", "x"),
    ("log", "values"),
    ("new", "x"),
]
KEYS += [("log", "values", "cause", code) for code in ("007", "NO", "*", "", "a: b")]
KEYS += [("log", "join", 0, "by"), ("log", "sheet"), ("empty", "x"), ("last",)]
TEXTS = st.text(st.characters(max_codepoint=0xD7FF), max_size=12) | st.sampled_from(
    ["null", "007", "- a", "#", "[", "a, b", "x" * 200]
)


@settings(max_examples=15)
@given(TEXTS | st.lists(TEXTS, max_size=3))
def test_one_setting_changes_and_every_comment_stays(value):
    for keys in KEYS:
        edited, expected = with_settings(TEXT, {keys: value}, "s.yaml"), yaml.load(TEXT, yaml.BaseLoader)
        parent = expected
        for key in keys[:-1]:
            if isinstance(key, str) and not parent.get(key):
                parent[key] = {}
            parent = parent[key]
        parent[keys[-1]] = value
        assert yaml.load(edited, yaml.BaseLoader) == expected
        assert [comment for comment in COMMENTS if f"# {comment}" not in edited] == []


def test_a_setting_is_taken_out():
    assert without_setting("a: 1\nb:\n  - x\n  - y\n# of c\nc: 2\n", "b") == "a: 1\n# of c\nc: 2\n"


def test_a_change_that_would_reach_another_setting_is_refused():
    with pytest.raises(InputError, match="cannot be changed from here"):
        with_settings("a: &shared {x: 1}\nb: *shared\n", {("b", "x"): "2"}, "s.yaml")
