"""Makes an error in an argument name its call and its parameter."""
from __future__ import annotations

import functools
import inspect
from collections.abc import Callable
from typing import Any, TypeVar, cast

_Function = TypeVar("_Function", bound=Callable[..., Any])
_Class = TypeVar("_Class", bound=type)


def blame(error: Exception, value: object, annotation: str = "") -> Exception:
    """Ties an error to a value. A part of its parameter's annotation tells equal values apart."""
    vars(error)["_culprit"] = value, annotation
    return error


def _holds(argument: object, value: object, depth: int = 3) -> bool:
    return argument is value or (depth > 0 and isinstance(argument, (tuple, list))
                                 and any(_holds(item, value, depth - 1) for item in argument))


def named(function: _Function) -> _Function:
    @functools.wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        try:
            return function(*arguments, **keywords)
        except (TypeError, ValueError) as error:
            if "_culprit" in vars(error):
                value, annotation = vars(error).pop("_culprit")
                given = inspect.signature(function).bind(*arguments, **keywords).arguments
                hints = function.__annotations__
                names = [name for name in given if _holds(given[name], value)]
                names.sort(key=lambda name: annotation not in hints.get(name, ""))
                error.args = (": ".join([f"{function.__name__}()", *names[:1], str(error)]),)
            raise

    return cast(_Function, call)


def named_methods(cls: _Class) -> _Class:
    for name, method in list(vars(cls).items()):
        if name[0] != "_" and inspect.isfunction(method) and set(method.__annotations__) - {
                "return"}:
            setattr(cls, name, named(method))
    return cls
