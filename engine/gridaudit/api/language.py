"""Gives an API function's result and errors the language of its scenario."""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from gridaudit.model.errors import InputError
from gridaudit.model.running_language import choosing_language

_Arguments = ParamSpec("_Arguments")
_Returned = TypeVar("_Returned")


def in_scenario_language(function: Callable[_Arguments, _Returned]) -> Callable[_Arguments, _Returned]:
    """A `Result` that is made during the call takes the language by itself."""

    @wraps(function)
    def call(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Returned:
        with choosing_language() as choice:
            try:
                return function(*arguments, **keywords)
            except InputError as error:
                error.language = choice.language
                raise

    return call
