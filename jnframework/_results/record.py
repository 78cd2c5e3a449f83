"""What a run found, as data. `Result` adds the ways to show and save it."""

from collections.abc import Mapping
from typing import Any

import attrs

from jnframework._errors import InputError, did_you_mean
from jnframework._files.writing import plain
from jnframework._physics.arrays import Array
from jnframework._physics.bands import Bands
from jnframework._plugins.registry import installed
from jnframework._results.provenance import MethodUsed
from jnframework._results.sound import ObserverSound, Sound
from jnframework._warnings import warning_keys

RESULT_FORMAT = 1


@attrs.frozen(kw_only=True, eq=False, repr=False)
class Record:
    bands: Bands
    observers: tuple[ObserverSound, ...]
    warnings: tuple[str, ...]
    case: Mapping[str, Any]
    """The case's keys in SI units, with every default filled in."""
    methods: Mapping[str, MethodUsed]
    """Each source, adjustment and step, by its key in the case: ``sources.jet`` and so on."""
    versions: Mapping[str, str]
    """Of the core and each plugin used, by distribution."""
    inputs: Mapping[str, str]
    """The SHA-256 hash of each file that the case names, by path."""
    track: Mapping[str, Array]
    """A flight's ``time``, ``x``, ``y``, ``z``, ``airspeed`` and any ``thrust``."""

    def __getitem__(self, name: str) -> ObserverSound:
        """Return the observer of that name."""
        by_name = {observer.name: observer for observer in self.observers}
        if name not in by_name:
            raise InputError(
                f"there is no observer {name!r}.{did_you_mean(str(name), by_name)} "
                f"The observers are: {', '.join(list(by_name)[:40])}."
            )
        return by_name[name]

    def metric(self, name: str) -> Any:
        """Return the `Metric` class behind a name or an alias; None if it is not installed."""
        return find_metric(name, self.case["metrics"])

    def to_dict(self) -> dict[str, Any]:
        """Return what ``jn run --json`` prints."""
        return plain(
            {
                "bands": self.bands.labels,
                "lowest_tone_band": self.case["metrics"]["lowest_tone_band"],
                **warning_keys(self.warnings),
                "observers": [_observer_summary(observer) for observer in self.observers],
            }
        )


def find_metric(name: str, options: Mapping[str, Any]) -> Any:
    """``options`` are the keys of a case's ``[metrics]``, where a name may be an alias."""
    alias = options.get(name)
    offers = installed()._candidates(
        "metrics", alias["method"] if isinstance(alias, Mapping) else name
    )
    return offers[0][1] if len(offers) == 1 else None


def _observer_summary(observer: ObserverSound) -> dict[str, Any]:
    def levels(sound: Sound) -> dict[str, Any]:
        if observer.time is None:
            return {"metrics": sound.metrics, "spl": sound.spl}
        return {"metrics": sound.metrics, "windows": sound.windows, "cut_short": sound.cut_short}

    on_arc = {"angle": observer.angle, "azimuth": observer.azimuth, "distance": observer.distance}
    sources = {
        label: levels(source)
        | {"components": {name: levels(part) for name, part in source.components.items()}}
        | ({"conditions": source.conditions} if observer.time is None else {})
        for label, source in observer.sources.items()
    }
    place = on_arc if observer.time is None else {"position": observer.position}
    return {"name": observer.name, **place, **levels(observer), "sources": sources}
