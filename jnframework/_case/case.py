"""A case: everything that one prediction needs."""

from collections.abc import Callable, Collection, Mapping
from functools import cache, cached_property
from pathlib import Path
from typing import Any, Self

import attrs
import numpy as np

from jnframework import _limits
from jnframework._case import deriving
from jnframework._case.engine import Engine
from jnframework._case.flight import Flight
from jnframework._case.keys import get_key, to_keys
from jnframework._case.observers import Arc, Observer
from jnframework._case.propagation import ARC_STEPS, FLIGHT_STEPS, Propagation
from jnframework._case.quantities import declared_unit
from jnframework._contract.atmosphere import Atmosphere
from jnframework._contract.method import contained
from jnframework._contract.metric import Metrics
from jnframework._contract.source import Source
from jnframework._contract.step import Step
from jnframework._errors import InputError, Problems, located, require
from jnframework._files.table import Table
from jnframework._parameters.binding import bind
from jnframework._parameters.conversion import paths_relative_to
from jnframework._parameters.fields import (
    Field,
    Parameters,
    fields_of,
    parameter,
    parts_of,
    varying_values,
)
from jnframework._parameters.numbers import Declaration, read_number
from jnframework._parameters.varying import Deck
from jnframework._physics.arrays import Array, as_array
from jnframework._physics.bands import Bands
from jnframework._physics.units import TEMPERATURE_DIFFERENCE
from jnframework._plugins.catalogue import known_folders
from jnframework._plugins.registry import installed

CASE_FORMAT = 1


@attrs.frozen(kw_only=True, repr=False)
class Case(Parameters):
    """Sources, and a flight with observers or an arc. The fields are the keys of a case file."""

    _open_field = "sections"

    format: int = parameter("", "Version of the case format.", CASE_FORMAT, ge=1)
    title: str = parameter("", "A line that says what the case is.", "")
    plugins: tuple[Path, ...] = parameter("", "Local Python files to run as plugins.", ())
    bands: Bands = parameter("Hz", "First and last one-third-octave band.", Bands())
    atmosphere: Atmosphere = parameter("", "The air.", Atmosphere())
    engine: Engine | None = parameter("", "The engine deck.", None)
    sources: Mapping[str, Source] = parameter("", "The noise sources, under any labels.")
    flight: Flight | None = parameter("", "The flight.", None)
    observers: Mapping[str, Observer] = parameter(
        "", "Microphones on the ground, under any names.", attrs.Factory(dict)
    )
    arc: Arc | None = parameter("", "In place of a flight and observers.", None)
    propagation: Propagation = parameter("", "The steps.", attrs.Factory(Propagation))
    metrics: Metrics = parameter("", "The metrics.", attrs.Factory(Metrics))
    sections: Mapping[str, Any] = parameter("", "Sections that plugins add.", attrs.Factory(dict))
    _file: Path | None = attrs.field(default=None, eq=False)
    _guessed_encoding: str = attrs.field(default="", eq=False)
    # Set only where keys were derived. `attrs.evolve` drops it, and so detaches its copy.
    _written: Mapping[str, Any] | None = attrs.field(default=None, eq=False, init=False)
    _reusable: deriving.Reusable = attrs.field(factory=deriving.Reusable, eq=False, init=False)

    def __attrs_post_init__(self) -> None:
        self.check()

    def __repr__(self) -> str:
        parts = [f"sources {', '.join(self.sources)}"]
        parts += [name for name in ("engine", "flight", "observers", "arc") if getattr(self, name)]
        return f"<Case {self.title!r}: {'; '.join([*parts, *self.sections])}>"

    @classmethod
    def from_dict(cls, keys: Mapping[str, Any]) -> Self:
        """Build from the keys of a case file, with any estimates, deck and flight made first."""
        return cls._derived({name: deriving.as_it_stands(part) for name, part in keys.items()}, {})

    @classmethod
    def _derived(cls, keys: Mapping[str, Any], ready: Mapping[str, Any]) -> Self:
        """``ready`` holds what some of the keys were built into before."""
        if not deriving.deriving_keys(keys):
            return cls._assembled({**keys, **ready})
        whole = deriving.with_deck(deriving.with_estimates({**keys, **ready}))
        if flown := deriving.flown(whole, cls._assembled):
            grounded, flight_keys, answer = flown
            with located("flight"):
                flight = Flight.from_dict(flight_keys)
            object.__setattr__(flight, "_warnings", tuple(answer.warnings))
            case = cls._assembled(grounded._changed(answer.changes) | {"flight": flight})
        else:
            grounded = case = cls._assembled(whole)
        fresh = {name: part for name, part in keys.items() if name not in ready}
        object.__setattr__(case, "_written", {**keys, **deriving.as_written(fresh, case)})
        object.__setattr__(case, "_reusable", deriving.Reusable.among(grounded._changed({}), keys))
        return case

    @classmethod
    def _assembled(cls, keys: Mapping[str, Any]) -> Self:
        return super().from_dict(keys)

    @classmethod
    def _known_keys(cls) -> list[str]:
        return super()._known_keys() + installed().names("sections")

    @classmethod
    def _open_key(cls, key: str, value: Any) -> Any:
        if installed()._candidates("sections", key):
            return installed().find("sections", key)._from_value(value)
        # A section of a plugin that is not installed is kept, and matters only to its command.
        return value if key in known_folders("sections") else None

    def check(self) -> None:
        problems = Problems()
        if not self.sources:
            problems.add("sources", "there is none. Add a table such as [sources.jet].")
        if self.arc and (self.flight or self.observers):
            problems.add(
                "arc", "an arc replaces [flight] and [observers]. Remove one or the other."
            )
        with problems.at():
            _limits.refuse_beyond(
                len(self.sources), _limits.SOURCES, "sources", "Use count.", "sources"
            )
            _limits.refuse_beyond(
                len(self.observers),
                _limits.OBSERVERS,
                "observers",
                "Use jn footprint.",
                "observers",
            )
        problems.raise_any()
        with problems.at():
            self._check_steps()
        with problems.at():
            self._check_operation()
        problems.raise_any()

    @property
    def file(self) -> Path | None:
        """The file that the case was read from, if any."""
        return self._file

    @property
    def files(self) -> tuple[Path, ...]:
        """Every file that the case reads: itself, its tables, its plugins and its folders' CSV."""
        found = [self.file] if self.file else []
        for path in self._paths:
            found += sorted(path.glob("*.csv")) if path.is_dir() else [path]
        return tuple(file for file in dict.fromkeys(found) if file.is_file())

    @property
    def written(self) -> dict[str, Any]:
        """The keys without those that a plugin estimated or made from them."""
        return self.to_dict() if self._written is None else to_keys(self._written)

    @cached_property
    def steps(self) -> Mapping[str, Step]:
        """The propagation steps in force, by name."""
        with located("propagation"):
            return self.propagation._chosen(ARC_STEPS if self.arc else FLIGHT_STEPS)

    def section(self, name: str) -> Any:
        """Return a plugin's section, with its defaults if the case has none."""
        with located(name, file=self.file):
            return installed().find("sections", name)._from_value(self.sections.get(name, {}))

    def value(self, key: str) -> Any:
        """Return the value of a dotted key, such as ``sources.jet.adjust[0].level``."""
        return get_key(self.to_dict(), key)

    def unit_of(self, key: str) -> str:
        """Return the unit of a dotted key's bare numbers; ``"SI"`` if it takes any kind."""
        return declared_unit(self, key)

    def quantity(self, key: str, value: Any, *, difference: bool = False) -> float:
        """Return a number, or a string such as ``"30 %"``, in the unit of a dotted key.

        A ``difference``, such as a deviation, takes no offset from degC or degF.
        """
        unit = self.unit_of(key)
        with located(key):
            if difference and unit == "K":
                unit = TEMPERATURE_DIFFERENCE
            return read_number(value, Declaration(unit=unit))

    def updated(self, changes: Mapping[str, Any]) -> "Case":
        """Return a checked copy with these dotted keys changed. None removes a key.

        Estimates, a model's deck and a procedure's flight are made again.
        """
        with located(file=self.file), paths_relative_to(self.file.parent if self.file else Path()):
            if self._written is not None:
                keys = deriving.opened(self._written, changes)
                whole = cache(lambda: to_keys(self, live=True))
                for key, value in changes.items():
                    deriving.change(keys, key, value, whole)
                ready = self._reusable.after(changes, keys)
                # Copies, since plugins are handed these keys.
                keys |= {name: to_keys(keys[name], live=True) for name in keys.keys() - ready}
                case = Case._derived(keys, ready)
            elif frozen := deriving.deriving_keys(self._changed({})):
                _refuse_changes_to(frozen, changes)
                case = Case._assembled(self._changed(changes))
            else:
                case = Case.from_dict(self._changed(changes))
            return case._read_from(self.file, self._guessed_encoding)

    def _changed(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        parts = {name: getattr(self, name) for name in fields_of(Case) if name != "sections"}
        given = {
            name: part for name, part in (parts | dict(self.sections)).items() if part is not None
        }
        keys = deriving.opened(given, changes)
        for key, value in changes.items():
            deriving.change(keys, key, value, dict)
        return keys

    def to_dict(self) -> dict[str, Any]:
        """Return the keys of a case file, in SI units and with every default filled in."""
        return to_keys(self)

    def sources_at(
        self, time: Array | float = 0.0, labels: Collection[str] | None = None
    ) -> dict[str, Source]:
        """Return the sources, or some, with each varying parameter shaped like ``time``."""
        times = as_array(time)
        wanted = {label: self.sources[label] for label in labels or self.sources}

        def look_up(given: Any, field: Field) -> Any:
            is_switch = field.is_switch
            if isinstance(given, Deck):
                values = deck(given, field.declared.unit)
            elif self.flight:
                values = self.flight.values(given, field.declared.unit, times, held=is_switch)
            else:
                raise InputError("without a flight nothing varies in time. Give one value.")
            if is_switch:
                message = "a switch is 0 or 1, not {value:g}. Correct the column."
                require((values == 0) | (values == 1), "", message, value=values)
            return values.astype(bool) if is_switch else values

        problems, bound = Problems(), {}
        with located(time=times if self.flight else None):
            if wanted.keys() & self._deck_users:
                # First, so that a point outside the deck is one mistake, not one a parameter.
                deck = self._deck_at(times)
            for label, source in wanted.items():
                with problems.at(f"sources.{label}"), contained(type(source)):
                    counted = source.count is None and label in self._deck_users
                    also = {"count": self.engine.count} if self.engine and counted else {}
                    bound[label] = bind(source, look_up, also=also)
            problems.raise_any()
        return bound

    def _read_from(self, file: Path | None, guessed_encoding: str) -> "Case":
        object.__setattr__(self, "_file", file)
        object.__setattr__(self, "_guessed_encoding", guessed_encoding)
        return self

    @cached_property
    def _paths(self) -> tuple[Path, ...]:
        """The files and folders that keys name."""
        named = (part.path if isinstance(part, Table) else part for _, part in parts_of(self))
        return tuple(dict.fromkeys(path for path in named if isinstance(path, Path)))

    @cached_property
    def _deck_users(self) -> list[str]:
        return [
            label
            for label, source in self.sources.items()
            if any(isinstance(value, Deck) for value in varying_values(source))
        ]

    def _deck_at(self, time: Array) -> Callable[[Deck, str], Array]:
        if self.engine is None:
            raise InputError(
                f"missing, but sources.{self._deck_users[0]} draws on the deck. "
                'Add [engine] with deck = "file.csv".',
                "engine",
            )
        thrust: Any = self.arc and self.arc.thrust
        airspeed, height = as_array(self.arc.airspeed if self.arc else 0.0), as_array(0.0)
        altitude = height
        if self.flight:
            thrust = self.flight._thrust_at(time)
            airspeed, height = self.flight.path._airspeed_and_height(time)
            altitude = np.maximum(height - self.flight.source_height, 0)
        if thrust is None:
            raise InputError(
                "missing. The engine deck needs a thrust setting: give a number or a column.",
                "arc.thrust" if self.arc else "flight.thrust",
            )
        thrust = self.engine._matched(thrust, self.flight or self.arc)
        return self.engine.at(thrust, airspeed / self.atmosphere._sound_speed_at(height), altitude)

    def _check_steps(self) -> None:
        for name, step in self.steps.items():
            if self.arc and self.arc.height is None and "ground" in " ".join(step.effects):
                raise InputError(
                    f"missing. The step {name!r} needs the source's height above the ground.",
                    "arc.height",
                )

    def _check_operation(self) -> None:
        """Check the whole flight now, whichever parts of it the observers will hear."""
        # Cases that differ only in their observers, steps or metrics share the answer.
        aircraft = [self.atmosphere, self.engine, *self.sources.values()]
        if self.flight:
            if list(map(id, aircraft)) == list(map(id, self.flight._checked_for)):
                return
            with located("flight.time"):
                times = self.flight._instants
            key = "flight.airspeed"
            airspeed, height = self.flight.path._airspeed_and_height(times)
        elif self.arc:
            times = height = as_array(0.0)
            key, airspeed = "arc.airspeed", as_array(self.arc.airspeed)
        else:
            return
        with located(time=times):
            require(
                airspeed < 0.99 * self.atmosphere._sound_speed_at(height),
                key,
                "the aircraft flies at {speed:.4g} m/s, but only subsonic flight is covered. "
                "Check the units of speed, position and time.",
                speed=airspeed,
            )
        self.sources_at(times)
        if self.flight:
            self.flight._checked_for[:] = aircraft


def _refuse_changes_to(frozen: list[str], changes: Mapping[str, Any]) -> None:
    for key, value in changes.items():
        if value is not None and any(f"{key}.".startswith(f"{name}.") for name in frozen):
            raise InputError(
                "this copy of the case no longer follows the key. Update the case as loaded.",
                key,
            )
