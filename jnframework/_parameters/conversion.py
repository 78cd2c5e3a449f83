"""Turning what the user gave into what a field's annotation asks for."""

import numbers
import types
import typing
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any, Literal

import numpy as np

from jnframework._errors import InputError, Problems, did_you_mean
from jnframework._files.reading import read_table
from jnframework._files.table import Table
from jnframework._parameters.numbers import Declaration, check_bounds, described, read_number
from jnframework._parameters.varying import Column, Deck, Switch, Value
from jnframework._physics.bands import Bands

_folder: ContextVar[Path] = ContextVar("folder", default=Path())
Reader = Callable[[Any, Declaration], Any]
_known_readers: dict[int, tuple[Any, Reader]] = {}


@contextmanager
def paths_relative_to(folder: Path) -> Iterator[None]:
    token = _folder.set(folder)
    try:
        yield
    finally:
        _folder.reset(token)


def mentions(hint: Any, part: Any) -> bool:
    return hint == part or any(mentions(inner, part) for inner in typing.get_args(hint))


def is_simple(hint: Any) -> bool:
    """Say whether converting to ``hint`` can give only numbers, text and tuples of them."""
    if typing.get_origin(hint) is tuple or is_union(hint):
        return all(map(is_simple, typing.get_args(hint)))
    return hint in (float, int, bool, str, types.NoneType, Bands, ...) or (
        typing.get_origin(hint) is Literal
    )


def is_union(hint: Any) -> bool:
    return typing.get_origin(hint) in (typing.Union, types.UnionType)


def convert(value: Any, hint: Any, declared: Declaration) -> Any:
    """Return ``value`` as ``hint`` describes it. Converting twice changes nothing."""
    return _reader_of(hint)(value, declared)


def _reader_of(hint: Any) -> Reader:
    # By identity, since hashing a nested annotation costs more than most conversions.
    if id(hint) not in _known_readers:
        _known_readers[id(hint)] = hint, _READERS.get(hint) or _composed_reader(hint)
    return _known_readers[id(hint)][1]


def _composed_reader(hint: Any) -> Reader:
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if is_union(hint) and arguments[1:] == (types.NoneType,):
        read = _reader_of(arguments[0])
        return lambda value, declared: None if value is None else read(value, declared)
    if is_union(hint):
        return lambda value, declared: _either(value, arguments, declared)
    if origin is Literal:
        return lambda value, declared: _choice(value, arguments)
    if origin is tuple:
        return lambda value, declared: _sequence(value, arguments, declared)
    if origin in (Mapping, dict):
        return lambda value, declared: _mapping(value, arguments[1], declared)
    if hasattr(hint, "_from_value"):
        return lambda value, declared: hint._from_value(value)
    return lambda value, declared: value


def _varying_number(value: Any, declared: Declaration) -> Any:
    if isinstance(value, np.ndarray) and value.dtype.kind in "fiu":
        check_bounds(value, declared)
        return value.astype(float, copy=False) if value.ndim else float(value)
    if isinstance(value, Column | Deck | Mapping):
        return _reference(value)
    if isinstance(value, list | tuple):
        return np.array(_sequence(value, (float, ...), declared))
    return read_number(value, declared)


def _varying_switch(value: Any, declared: Declaration) -> Any:
    if isinstance(value, Column | Deck | Mapping):
        return _reference(value)
    if isinstance(value, list | tuple):
        return np.array(_sequence(value, (bool, ...), declared))
    if isinstance(value, np.ndarray) and value.dtype == bool:
        return value
    return _switch(value, declared)


def _reference(value: Any) -> Column | Deck:
    if isinstance(value, Column | Deck):
        return value
    for key in value:
        if key not in (known := ("column", "deck", "unit")):
            hint = did_you_mean(str(key), known)
            raise InputError(f"unknown key.{hint} The keys here are: column, deck, unit.", str(key))
    if ("column" in value) == ("deck" in value) or not all(
        isinstance(text, str) for text in value.values()
    ):
        raise InputError('write { column = "name" } or { deck = "name" }, with unit if needed.')
    return Column(**value) if "column" in value else Deck(**value)


def _column(value: Any, declared: Declaration) -> Column:
    named = {"column": value} if isinstance(value, str) else value
    if isinstance(named, Column | Mapping) and isinstance(column := _reference(named), Column):
        return column
    raise InputError('expected a column: write { column = "name" }.')


def _fixed_number(value: Any, declared: Declaration) -> float:
    if isinstance(value, Column | Deck) or (isinstance(value, Mapping) and "column" in value):
        raise InputError("this cannot vary in time. Give one number.")
    return read_number(value, declared)


def _whole_number(value: Any, declared: Declaration) -> int:
    number = _fixed_number(value, declared)
    if not number.is_integer():
        raise InputError(f"expected a whole number, not {number:g}.")
    return int(value) if isinstance(value, numbers.Integral) else int(number)


def _switch(value: Any, declared: Declaration) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"expected true or false, not {described(value)}.")
    return bool(value)


def _text(value: Any, declared: Declaration) -> str:
    if not isinstance(value, str):
        raise InputError(f"expected text in quotes, not {described(value)}.")
    return value


def _path(value: Any, declared: Declaration) -> Path:
    if not isinstance(value, str | Path) or "\0" in str(value):
        raise InputError(f"expected a file name in quotes, not {described(value)}.")
    # Backslashes, so that a case written on Windows opens anywhere.
    return (_folder.get() / str(value).replace("\\", "/")).absolute()


def _table(value: Any, declared: Declaration) -> Table:
    if isinstance(value, Table):
        return value
    if isinstance(value, Mapping) and set(value) == {"file", "sheet"}:
        return read_table(_path(value["file"], declared), sheet=_text(value["sheet"], declared))
    if hasattr(value, "keys"):
        return Table.from_columns(value)
    return read_table(_path(value, declared))


def _bands(value: Any, declared: Declaration) -> Bands:
    if isinstance(value, Bands):
        return value
    return Bands.between(*_sequence(value, (float, float), declared))


def _either(value: Any, hints: tuple[Any, ...], declared: Declaration) -> Any:
    if value is None and types.NoneType in hints:
        return None
    is_list = isinstance(value, list | tuple | np.ndarray)
    # The form that the value resembles goes first, and its error is the one reported.
    ranked = sorted(
        (hint for hint in hints if hint is not types.NoneType),
        key=lambda hint: (
            (getattr(hint, "__origin__", None) is tuple) != is_list,
            hasattr(hint, "_from_value") != isinstance(value, Mapping),
        ),
    )
    errors = []
    for hint in ranked:
        try:
            return convert(value, hint, declared)
        except InputError as error:
            errors.append(error)
    raise errors[0]


def _choice(value: Any, choices: tuple[Any, ...]) -> Any:
    if isinstance(value, str | numbers.Real) and value in choices:
        return choices[choices.index(value)]
    names = [str(choice) for choice in choices]
    raise InputError(
        f"{described(value)} is not a choice here.{did_you_mean(str(value), names)} "
        f"Use one of: {', '.join(names)}."
    )


def _sequence(value: Any, hints: tuple[Any, ...], declared: Declaration) -> tuple[Any, ...]:
    any_length = hints[-1] is ...
    wanted = "a list in [brackets]" if any_length else f"a list of {len(hints)} values"
    if not isinstance(value, list | tuple | range | np.ndarray):
        raise InputError(f"expected {wanted}, not {described(value)}.")
    if not any_length and len(value) != len(hints):
        raise InputError(f"expected {wanted}, not of {len(value)}.")
    problems, items = Problems(), []
    for index, item in enumerate(value):
        with problems.at(f"[{index}]"):
            items.append(convert(item, hints[0 if any_length else index], declared))
    problems.raise_any()
    return tuple(items)


def _mapping(value: Any, hint: Any, declared: Declaration) -> dict[str, Any]:
    if not isinstance(value, Mapping):
        raise InputError(f"expected a table of named entries, not {described(value)}.")
    problems, items = Problems(), {}
    for name, item in value.items():
        with problems.at(str(name)):
            items[str(name)] = convert(item, hint, declared)
    problems.raise_any()
    return items


_READERS: dict[Any, Any] = {
    Value: _varying_number,
    Switch: _varying_switch,
    Column: _column,
    float: _fixed_number,
    int: _whole_number,
    bool: _switch,
    str: _text,
    Path: _path,
    Table: _table,
    Bands: _bands,
}
