"""The one frame of every HTML page."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from gridaudit.model.messages import Language
from gridaudit.model.version import VERSION

if TYPE_CHECKING:
    from jinja2 import Environment


def render(template: str, t: Language, *, name: str, inputs: Mapping[str, str], **context: object) -> str:
    """A template that extends `frame.html`, for the scenario called `name`. Every value put in is escaped."""
    return _environment(t).get_template(template).render(name=name, inputs=inputs, **context)


@cache
def _environment(t: Language) -> "Environment":
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    environment = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(t=t, version=VERSION)
    return environment
