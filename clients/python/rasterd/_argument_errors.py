"""Makes an error in an argument name its call and its parameter."""
from __future__ import annotations

import functools
import inspect
from collections.abc import Callable
from typing import Any, TypeVar, cast

_Function = TypeVar("_Function", bound=Callable[..., Any])
_Class = TypeVar("_Class", bound=type)


def blame(error: Exception, value: object, annotation: str = "") -> Exception:
    """Records which value an error is about, so that `name_bad_arguments` can find its parameter.
    If several arguments have that value, the one whose type hint contains `annotation` wins."""
    vars(error)["_bad_argument"] = value, annotation
    return error


def _contains(argument: object, value: object, depth: int = 3) -> bool:
    return argument is value or (depth > 0 and isinstance(argument, (tuple, list))
                                 and any(_contains(item, value, depth - 1) for item in argument))


def name_bad_arguments(function: _Function) -> _Function:
    """A decorator that puts the call and the parameter in front of a `blame` error."""
    @functools.wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        try:
            return function(*arguments, **keywords)
        except (TypeError, ValueError) as error:
            if "_bad_argument" in vars(error):
                value, annotation = vars(error).pop("_bad_argument")
                given = inspect.signature(function).bind(*arguments, **keywords).arguments
                hints = function.__annotations__
                names = [name for name in given if _contains(given[name], value)]
                names.sort(key=lambda name: annotation not in hints.get(name, ""))
                error.args = (": ".join([f"{function.__name__}()", *names[:1], str(error)]),)
            raise

    return cast(_Function, call)


def name_bad_arguments_of_methods(cls: _Class) -> _Class:
    """Applies `name_bad_arguments` to each public method that takes arguments."""
    for name, method in list(vars(cls).items()):
        if name[0] != "_" and inspect.isfunction(method) and set(method.__annotations__) - {
                "return"}:
            setattr(cls, name, name_bad_arguments(method))
    return cls
