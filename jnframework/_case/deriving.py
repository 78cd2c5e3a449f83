"""The parts of a case that plugins make from its other keys: estimates, a deck and a flight."""

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import attrs

from jnframework._case.engine import Engine
from jnframework._case.flight import Flight
from jnframework._case.keys import key_steps, set_key, to_keys
from jnframework._contract.atmosphere import Atmosphere
from jnframework._contract.engine_model import EngineModel
from jnframework._contract.filling import FillingSection, Flown
from jnframework._contract.method import contained
from jnframework._errors import InputError, PluginError, located
from jnframework._files.table import Table
from jnframework._parameters.fields import Parameters, fields_of
from jnframework._plugins.registry import installed

Keys = dict[str, Any]

# Keys that a plugin's work stands in for. Setting one side drops the other.
_REPLACES = {
    "engine.model": ("engine.deck", "engine.temperature", "engine.pressure"),
    "flight.procedure": ("flight.tables", "flight.straight", "flight.time", "flight.x", "flight.z"),
}


_ALTERNATIVES = {
    "atmosphere.elevation": "atmosphere.pressure",
    "atmosphere.pressure": "atmosphere.elevation",
    "engine.deck": "engine.model",
    "flight.tables": "flight.procedure",
    "flight.straight": "flight.procedure",
}


def as_it_stands(part: Any) -> Any:
    """Return another case's engine or flight as a plain deck or table, not to be made again."""
    if isinstance(part, Engine) and part.model:
        return attrs.evolve(part, model=None)
    if isinstance(part, Flight) and part.procedure:
        return attrs.evolve(part, procedure=None)
    return part


def filling_sections(keys: Mapping[str, Any]) -> list[str]:
    registry = installed()
    names = [name for name in keys if registry._candidates("sections", str(name))]
    kinds = {name: registry.find("sections", name) for name in names}
    filling = [name for name in names if issubclass(kinds[name], FillingSection)]
    return sorted(filling, key=lambda name: not kinds[name].fills_first)


def deriving_keys(keys: Mapping[str, Any]) -> list[str]:
    """Return the keys from which others are made."""
    return filling_sections(keys) + [key for key in _REPLACES if _at(keys, key) is not None]


def with_estimates(keys: Keys) -> Keys:
    for name in filling_sections(keys):
        with located(name):
            section = installed().find("sections", name)._from_value(keys[name])
        with _blamed(f"the case section {name!r}"):
            keys = {**section.fill({k: v for k, v in keys.items() if k != name}), name: section}
    return {name: part for name, part in keys.items() if name != "flight" or part is not False}


def with_deck(keys: Keys) -> Keys:
    if (given := _at(keys, "engine.model")) is None:
        return keys
    _refuse_both(keys, "engine.model")
    with located("atmosphere"):
        air = Atmosphere._from_value(keys.get("atmosphere", {}))
    with located("engine.model"):
        model = EngineModel._from_value(given)
        with contained(type(model)):
            deck = model.deck(air)
    made = {"model": model, "deck": deck, "temperature": air.temperature, "pressure": air.pressure}
    return keys | {"engine": _as_table(keys["engine"]) | made}


def flown(keys: Keys, build: Callable[[Keys], Any]) -> tuple[Any, Keys, Flown] | None:
    """Return the case without its flight, the keys of that flight, and the procedure's answer."""
    if (name := _at(keys, "flight.procedure")) is None:
        return None
    _refuse_both(keys, "flight.procedure")
    with located("flight.procedure"):
        procedure = installed().find("procedures", str(name))
    grounded = build({key: value for key, value in keys.items() if key != "flight"})
    with _blamed(f"the procedure {name!r}"):
        answer = procedure(grounded)
        made = {"tables": (answer.table,), "source_height": answer.source_height}
    own = {k: v for k, v in _as_table(keys["flight"]).items() if k != "tables"}
    return grounded, made | own, answer


def opened(parts: Mapping[str, Any], changes: Collection[str]) -> Keys:
    """Return a copy in which the parts that these dotted keys reach are plain keys."""
    keys = dict(parts)
    for top, *inner in map(key_steps, changes):
        part = keys.get(top)
        if inner and isinstance(part, dict) and isinstance(part.get(inner[0]), Parameters):
            keys[top] = part | {inner[0]: to_keys(part[inner[0]], live=True)}
        elif top in keys:
            keys[top] = to_keys(part, live=True)
    return keys


@attrs.frozen
class Reusable:
    """Those of a case's parts that were built from their own keys and no others."""

    parts: Keys = attrs.Factory(dict)
    replacements: int = 0

    @classmethod
    def among(cls, built: Keys, keys: Mapping[str, Any]) -> "Reusable":
        if filling_sections(keys):
            return cls()
        made = [maker.partition(".")[0] for maker in deriving_keys(keys)]
        parts = {name: part for name, part in built.items() if name in keys and name not in made}
        return cls(parts, installed()._replacements)

    def after(self, changes: Collection[str], keys: Keys) -> Keys:
        """Return the parts that still hold, now that ``changes`` have led to ``keys``."""
        if self.replacements != installed()._replacements:
            return {}  # a name may now stand for another class
        touched = {key_steps(key)[0] for key in changes}
        untouched = {name: part for name, part in self.parts.items() if name not in touched}
        return self.among(untouched, keys).parts


def change(keys: Keys, key: str, value: Any, whole: Callable[[], Keys]) -> None:
    """Set a key among those written, where ``whole`` gives the estimates as well."""
    dotted = ".".join(key_steps(key))
    rivals = _REPLACES.get(dotted) or ([_ALTERNATIVES[dotted]] if dotted in _ALTERNATIVES else [])
    for rival in rivals if value is not None else ():
        if _at(keys, rival) is not None:
            set_key(keys, rival, None)
    steps = key_steps(key)
    if dotted == "flight" and value is None and _section_gives_flight(keys, whole):
        keys["flight"] = False
        return
    if steps[0] == "flight" and keys.get("flight") is False:
        del keys["flight"]
    for depth, step in enumerate(steps[1:], 1):
        holder = _quoted(steps[:depth])
        unwritten = step.isdecimal() and _at(keys, _quoted(steps[: depth + 1])) is None
        if unwritten and isinstance(estimated := _at(whole(), holder), list):
            set_key(keys, holder, estimated)  # an entry means nothing without its list
    if value is None and _at(keys, key) is None:
        estimated = _at(whole(), key)
        if isinstance(estimated, Mapping) and estimated and filling_sections(keys):
            set_key(keys, key, False)
        return
    set_key(keys, key, as_it_stands(value))


def _section_gives_flight(keys: Keys, whole: Callable[[], Keys]) -> bool:
    """Say whether removing the flight's own keys would only bring a section's flight back."""
    if keys.get("flight") is False:
        return True
    return bool(filling_sections(keys) and _at(whole(), "flight.procedure")) and not _at(
        keys, "flight.procedure"
    )


def as_written(given: Any, built: Any) -> Any:
    """Return the keys given, holding the tables and paths that they led to in the built case."""
    if isinstance(built, Table | Path):
        return built
    if isinstance(given, Mapping):
        parts = built if isinstance(built, Mapping) else _as_table(built, defaults_too=True)
        return {key: as_written(value, parts.get(key)) for key, value in given.items()}
    if isinstance(given, list | tuple) and isinstance(built, tuple) and len(built) >= len(given):
        return list(map(as_written, given, built))
    return to_keys(given, live=True)


def _as_table(holder: Any, *, defaults_too: bool = False) -> Keys:
    if not isinstance(holder, Parameters):
        return dict(holder) if isinstance(holder, Mapping) else {}
    parts = {name: getattr(holder, name) for name in fields_of(type(holder))}
    parts |= parts.pop(holder._open_field, {})
    return (
        parts
        if defaults_too
        else {k: v for k, v in parts.items() if k not in holder._derived_fields}
    )


def _quoted(steps: list[str]) -> str:
    return ".".join(f'"{step}"' for step in steps)


def _at(keys: Mapping[str, Any], key: str) -> Any:
    part: Any = keys
    for depth, step in enumerate(key_steps(key)):
        if depth == 1 and isinstance(part, Parameters):
            part = _as_table(part)
        if isinstance(part, list):
            part = part[int(step)] if step.isdecimal() and int(step) < len(part) else None
        else:
            part = part.get(step) if isinstance(part, dict) or not depth else None
    return part


def _refuse_both(keys: Keys, maker: str) -> None:
    for other in _REPLACES[maker]:
        given = _at(keys, other)
        if given is not None and not (isinstance(given, list | tuple) and not given):
            raise InputError(f"{maker} already gives this. Remove one of the two.", other)


@contextmanager
def _blamed(what: str) -> Iterator[None]:
    try:
        yield
    except (InputError, PluginError, MemoryError):
        raise
    except Exception as error:
        raise PluginError(
            f"{what} raised {type(error).__name__}: {error}. Report it to the plugin's authors; "
            "set JN_DEBUG=1 to see the traceback."
        ) from error
