"""Frozen dataclasses to JSON and back. A file may have been edited by hand, so each type is checked."""

from dataclasses import fields, is_dataclass
from functools import cache
from types import UnionType
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

Record = TypeVar("Record")
_hints = cache(get_type_hints)


def as_stored(value: Any) -> Any:
    """Fields left at None or empty are left out."""
    if is_dataclass(value):
        values = {field: getattr(value, field.name) for field in fields(value)}
        return {
            field.name: as_stored(each)
            for field, each in values.items()
            if each not in (None, "", ()) or each != field.default
        }
    return list(map(as_stored, value)) if isinstance(value, tuple) else value


def from_stored(kind: type[Record], stored: Any) -> Record:
    """Raises TypeError, with the name of the field at fault."""
    return _read(kind, stored, kind.__name__.lower())


def _read(kind: Any, stored: Any, name: str) -> Any:
    inner = get_args(kind)
    if isinstance(kind, UnionType):
        return None if stored is None else _read(inner[0], stored, name)
    if get_origin(kind) is tuple and isinstance(stored, list) and (... in inner or len(stored) == len(inner)):
        return tuple(_read(inner[0], each, name) for each in stored)
    if isinstance(kind, type) and is_dataclass(kind) and isinstance(stored, dict):
        if unknown := stored.keys() - {field.name for field in fields(kind)}:
            raise TypeError(min(unknown))
        values = {key: _read(_hints(kind)[key], each, key) for key, each in stored.items()}
        try:
            return kind(**values)
        except TypeError:
            raise TypeError(next(field.name for field in fields(kind) if field.name not in values)) from None
    if type(stored) is kind or (kind is float and type(stored) is int):
        return kind(stored)
    raise TypeError(name)
