"""One list of options for several functions, each of which still shows them all in its own signature."""

from collections.abc import Callable, Collection
from functools import wraps
from inspect import Parameter, signature
from typing import Any, Concatenate, ParamSpec, TypeVar

Options = ParamSpec("Options")
Returned = TypeVar("Returned")


def takes_options_of(
    shared: Callable[Concatenate[Any, Options], Returned], *, without: Collection[str] = ()
) -> Callable[[Callable[..., Returned]], Callable[Options, Returned]]:
    """Give a function of `**options` the parameters of `shared`, less the first and those named in `without`.

    `help`, editors and the command line then see each option with its type and default, and any other is refused.

    >>> def _plan(subject, scenario, *, count=None, move_open_points=False): ...
    >>> @takes_options_of(_plan, without=["move_open_points"])
    ... def plan_devices(**options):
    ...     return _plan("devices", **options)
    >>> signature(plan_devices)
    <Signature (scenario, *, count=None)>
    """
    _, *parameters = signature(shared).parameters.values()
    public = signature(shared).replace(parameters=[each for each in parameters if each.name not in without])
    annotations = {name: parameter.annotation for name, parameter in public.parameters.items()}
    annotations["return"] = public.return_annotation

    def decorate(function: Callable[..., Returned]) -> Callable[Options, Returned]:
        @wraps(function)
        def with_options(*args: Options.args, **kwargs: Options.kwargs) -> Returned:
            try:
                options = public.bind(*args, **kwargs).arguments
            except TypeError as error:
                raise TypeError(f"{function.__name__}() {error}") from None
            return function(**options)

        with_options.__signature__ = public  # type: ignore[attr-defined]
        with_options.__annotations__ = {name: hint for name, hint in annotations.items() if hint is not Parameter.empty}
        return with_options

    return decorate
