"""Commands that take their shared options in groups. Typer itself wants one parameter for each."""

import inspect
from collections.abc import Callable, Iterator
from dataclasses import is_dataclass
from functools import wraps
from typing import Any

from typer import Typer

Command = Callable[..., None]


def command(app: Typer, name: str | None = None) -> Callable[[Command], Command]:
    """Like `app.command`, but a parameter whose type is a dataclass stands for that class's fields."""

    def register(function: Command) -> Command:
        @wraps(function)
        def run(**arguments: Any) -> None:
            _called(function, arguments)

        parameters = list(_flattened(function))
        run.__dict__["__signature__"] = inspect.Signature(parameters)
        run.__annotations__ = {each.name: each.annotation for each in parameters}
        return app.command(name)(run)

    return register


def _flattened(taker: Any) -> Iterator[inspect.Parameter]:
    for each in inspect.signature(taker).parameters.values():
        if is_dataclass(each.annotation):
            yield from _flattened(each.annotation)
        else:
            yield each.replace(kind=each.KEYWORD_ONLY)


def _called(taker: Any, arguments: dict[str, Any]) -> Any:
    return taker(
        **{
            name: _called(each.annotation, arguments) if is_dataclass(each.annotation) else arguments[name]
            for name, each in inspect.signature(taker).parameters.items()
        }
    )
