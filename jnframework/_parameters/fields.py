"""Declaring parameters, and building a class of them from a case file's keys."""

import typing
from collections.abc import Mapping
from contextvars import ContextVar
from functools import cache
from typing import Any, ClassVar, Self

import attrs
import numpy as np

from jnframework._errors import InputError, Problems, did_you_mean, located
from jnframework._parameters.conversion import convert, is_simple, mentions
from jnframework._parameters.numbers import Declaration, described
from jnframework._parameters.varying import REFERENCES, Switch, Value

PLAIN = frozenset({float, int, bool, str, type(None)})  # quicker to test than isinstance
_NO_PARTS = PLAIN | {*REFERENCES}
_DECLARATION = "jnframework"
_checked: ContextVar[tuple[Any, Mapping[str, Any]]] = ContextVar("checked", default=(None, {}))


def parameter(
    unit: str,
    description: str,
    default: Any = attrs.NOTHING,
    *,
    gt: float | None = None,
    ge: float | None = None,
    lt: float | None = None,
    le: float | None = None,
) -> Any:
    """Declare a field of a `Parameters` class; its annotation says what it accepts.

    ``unit`` is the unit of bare numbers and of what the method sees: SI, or ``"deg"``,
    ``"rev/s"``, ``"dB"``, ``"%"``, ``"delta_K"`` for a temperature difference, or ``""`` for
    none. The bounds refuse the impossible; what is merely untested belongs in ``ranges``.
    """
    bounds = {"gt": gt, "ge": ge, "lt": lt, "le": le}
    declaration = Declaration(
        unit=unit,
        description=description,
        bounds=tuple((name, bound) for name, bound in bounds.items() if bound is not None),
    )
    return attrs.field(
        default=default,
        kw_only=True,
        converter=attrs.Converter(_convert_field, takes_self=True, takes_field=True),  # type: ignore[call-overload,unused-ignore]
        metadata={_DECLARATION: declaration},
    )


def _convert_field(value: Any, instance: Any, attribute: Any) -> Any:
    owner, checked = _checked.get()
    if owner is type(instance) and checked.get(attribute.name, attrs.NOTHING) is value:
        return value
    if value is attribute.default and isinstance(value, float | bool | None):
        return value
    if (field := fields_of(type(instance)).get(attribute.name)) is None:
        return value
    try:
        return convert(value, field.hint, field.declared)
    except InputError:
        # Entered only now, since sources are rebuilt for every block of samples.
        with located("" if field.name == instance._open_field else field.name):
            raise


def built(cls: Any, checked: Mapping[str, Any], unchecked: Mapping[str, Any] = {}) -> Any:
    """Return an instance of ``cls``, without converting again the values that were checked."""
    token = _checked.set((cls, checked))
    try:
        return cls(**{**checked, **unchecked})
    finally:
        _checked.reset(token)


@attrs.frozen
class Field:
    name: str
    hint: Any
    declared: Declaration
    default: Any
    varies: bool
    is_switch: bool


def fields_of(cls: Any) -> dict[str, Field]:
    return _fields_of(cls)


@cache
def _fields_of(cls: Any) -> dict[str, Field]:
    hints = typing.get_type_hints(cls, include_extras=True)
    return {
        a.name: Field(
            a.name,
            hints.get(a.name, Any),
            a.metadata.get(_DECLARATION, Declaration()),
            a.default,
            mentions(hints.get(a.name), Value) or mentions(hints.get(a.name), Switch),
            mentions(hints.get(a.name), Switch),
        )
        for a in attrs.fields(cls)
        if a.init
        and not a.name.startswith("_")
        and not isinstance(vars(cls).get(a.name), _OwnMember)
    }


def compound_fields(holder: Any) -> tuple[Field, ...]:
    """Return the fields that may hold more than numbers and text, and so are worth a look."""
    return _compound_fields(holder.__class__)


@cache
def _compound_fields(cls: Any) -> tuple[Field, ...]:
    converted = {a.name for a in attrs.fields(cls) if _DECLARATION in a.metadata}
    fields = fields_of(cls).values()
    return tuple(f for f in fields if not (f.name in converted and is_simple(f.hint)))


def is_inherited(cls: Any, name: str, *, hidden_too: bool = False) -> bool:
    """Say whether a later field means here what it means in the class that declares it."""
    declaring = next(base for base in cls.__mro__ if name in vars(base).get("_later_fields", ()))
    ours, theirs = (getattr(attrs.fields(each), name) for each in (declaring, cls))
    same = ours.metadata[_DECLARATION] is theirs.metadata.get(_DECLARATION)
    return same and (hidden_too or name not in cls._own_members)


@attrs.frozen
class _OwnMember:
    """A subclass's method, property or constant, put back over the field of the same name."""

    member: Any

    def __get__(self, instance: object, owner: type) -> Any:
        bind = getattr(self.member, "__get__", None)
        return bind(instance, owner) if bind else self.member

    def __set__(self, instance: object, value: object) -> None:
        pass


@attrs.frozen(kw_only=True)
class Parameters:
    """Base of every frozen attrs class whose fields a case can set."""

    # The mapping field, if any, that takes the keys which are not fields themselves.
    _open_field: ClassVar[str] = ""
    # Fields that plugin API 1 lacked, whose names a subclass may already use for something else.
    _later_fields: ClassVar[tuple[str, ...]] = ()
    _own_members: ClassVar[dict[str, Any]] = {}

    def __init_subclass__(cls) -> None:
        # attrs then builds the class again, without them.
        if not {"__attrs_attrs__", "_later_fields"} & vars(cls).keys():
            own = {name: vars(cls)[name] for name in cls._later_fields if name in vars(cls)}
            cls._own_members = cls._own_members | own

    @classmethod
    def __attrs_init_subclass__(cls) -> None:
        for name, member in cls._own_members.items():
            if is_inherited(cls, name, hidden_too=True):
                setattr(cls, name, _OwnMember(member))

    def __attrs_post_init__(self) -> None:
        if all(isinstance(value, np.ndarray) for value in varying_values(self)):
            self.check()

    def check(self) -> None:
        """Refuse values that are impossible together. Runs once all of them are numbers."""

    @classmethod
    def from_dict(cls, keys: Mapping[str, Any]) -> Self:
        """Build from the keys of a case file, reporting every mistake in them at once."""
        fields = {name: f for name, f in fields_of(cls).items() if name != cls._open_field}
        problems = Problems()
        arguments: dict[str, Any] = {}
        for key, value in keys.items():
            with problems.at(str(key)):
                if key in fields:
                    arguments[key] = convert(value, fields[key].hint, fields[key].declared)
                elif (extra := cls._open_key(key, value)) is not None:
                    arguments.setdefault(cls._open_field, {})[key] = extra
                else:
                    raise InputError(
                        f"unknown key.{did_you_mean(str(key), cls._known_keys())} "
                        f"The keys here are: {', '.join(cls._known_keys()) or 'none'}."
                    )
        for name, field in fields.items():
            if field.default is attrs.NOTHING and name not in keys:
                problems.add(name, f"missing. Add it. {field.declared.description}".rstrip())
        problems.raise_any()
        try:
            return built(cls, arguments)
        except InputError:
            raise
        except (ValueError, TypeError) as error:  # from attrs' own validators
            raise InputError(str(error.args[0] if error.args else error)) from error

    @classmethod
    def _from_value(cls, value: Any) -> Self:
        if isinstance(value, cls):
            return value
        if isinstance(value, Mapping):
            return cls.from_dict(value)
        raise InputError(
            f"expected a table of keys, not {described(value)}. "
            f"The keys here are: {', '.join(cls._known_keys())}."
        )

    @property
    def _derived_fields(self) -> tuple[str, ...]:
        """Those that were made from the others, and so are not saved."""
        return ()

    @classmethod
    def _known_keys(cls) -> list[str]:
        return [name for name in fields_of(cls) if name != cls._open_field]

    @classmethod
    def _open_key(cls, key: str, value: Any) -> Any:
        """Return what a key that is no field stands for, or None if it is unknown."""
        return None


def varying_values(holder: Any) -> list[Any]:
    """Return each column, deck reference and array in ``holder``, at any depth."""
    found: list[Any] = []
    if isinstance(holder, Parameters):
        for field in compound_fields(holder):
            if type(value := getattr(holder, field.name)) in PLAIN:
                continue
            if field.varies and isinstance(value, np.ndarray):
                found.append(value)
            else:
                found += varying_values(value)
    elif isinstance(holder, REFERENCES):
        found.append(holder)
    elif isinstance(holder, tuple | dict):
        for item in holder.values() if isinstance(holder, dict) else holder:
            found += varying_values(item)
    return found


def parts_of(holder: Any, key: str = "") -> list[tuple[str, Any]]:
    """Return each `Parameters`, table, path and other object in ``holder``, with its dotted key."""
    found: list[Any] = []
    if isinstance(holder, Parameters):
        found.append((key, holder))
        for field in compound_fields(holder):
            if type(part := getattr(holder, field.name)) not in _NO_PARTS:
                inner = key if field.name == holder._open_field else f"{key}.{field.name}"
                found += parts_of(part, inner.lstrip("."))
    elif isinstance(holder, tuple | list):
        for index, part in enumerate(holder):
            found += parts_of(part, f"{key}[{index}]")
    elif isinstance(holder, dict | Mapping):
        for name, part in holder.items():
            found += parts_of(part, f"{key}.{name}".lstrip("."))
    elif type(holder) not in _NO_PARTS:
        found.append((key, holder))
    return found
