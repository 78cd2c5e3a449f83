"""The chain's stages on arrays, in the order that sound flows."""

from collections.abc import Mapping
from functools import cache
from typing import Any

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray

from jnframework._case.case import Case
from jnframework._case.path import FlightPath, FlightState
from jnframework._chain import geometry
from jnframework._contract.emission import Emission
from jnframework._contract.method import checked_energy, contained
from jnframework._contract.source import Source, radiate
from jnframework._contract.step import Rays, Step
from jnframework._errors import InputError, PluginError, located
from jnframework._physics.arrays import Array, as_array

_SMOOTH_TONE_BLUR = 0.15  # bands


@cache
def _keep_freed_memory() -> None:
    """Once it has freed a large array, glibc reuses memory for smaller ones and stops remapping."""
    np.empty(4_000_000)


@attrs.frozen
class Chain:
    """The stages of `run`, for studies that arrange the work in their own way.

    Every array ends in an axis of length 1, which stands for the bands, and all broadcast.
    """

    case: Case

    def __attrs_post_init__(self) -> None:
        _keep_freed_memory()

    def reception(self, positions: ArrayLike) -> tuple[Array, Array, NDArray[np.intp]]:
        """Return reception times, their emission times and the count of records.

        ``positions`` and the results have a row an observer, and no axis for the bands. Shorter
        rows are padded: reception times run on, and the last emission time is repeated.
        """
        return geometry.reception(self._path, self.case.atmosphere, as_array(positions))

    def arrival_time(self, time: Array, observer: Any) -> Array:
        """Return when sound emitted at ``time`` reaches observers ``(x, y, z)``."""
        return geometry.arrival_time(self._path, self.case.atmosphere, time, observer)

    def geometry(self, time: ArrayLike, observer: Any) -> tuple[Emission, Rays]:
        """Return what sources and steps need, for emission ``time`` and observers ``(x, y, z)``."""
        state = self._path.at(as_array(time))
        rays = self._rays(
            state.position,
            observer,
            heading=state.heading,
            bank=state.bank,
            roll_start=self._path.roll_start,
        )
        angle, azimuth = state.direction(rays.observer)
        return self._emission(time, angle, azimuth, rays.distance, state), rays

    def arc_geometry(self) -> tuple[Emission, Rays]:
        """Return what sources and steps need, with a row for each microphone of the arc."""
        if (arc := self.case.arc) is None:
            raise InputError("missing. Add [arc].", "arc")
        angle, distance = as_array(arc.angles)[:, None], arc.distances[:, None]
        height = arc.height or 0.0
        microphone = height if arc.microphone_height is None else arc.microphone_height
        level = np.sqrt(distance**2 - (height - microphone) ** 2)
        ahead = np.clip(distance * np.cos(np.radians(angle)), -level, level)
        rays = self._rays((0, 0, height), (ahead, np.sqrt(level**2 - ahead**2), microphone))
        azimuth = 180 - (180 - as_array(arc.azimuth).reshape(-1, 1)) % 360
        return self.emission(0.0, angle, azimuth, distance), rays

    def emission(
        self, time: ArrayLike, angle: ArrayLike, azimuth: ArrayLike, distance: ArrayLike
    ) -> Emission:
        """Return what sources are told at these times and directions, Doppler shift undone."""
        state = self.case.flight.path.at(as_array(time)) if self.case.flight else None
        return self._emission(time, angle, azimuth, distance, state)

    def radiate(
        self, at: Emission, sources: Mapping[str, Source] | None = None
    ) -> dict[str, dict[str, Array]]:
        """Return mean-square pressure at 1 m by source and component, counted and adjusted.

        ``sources`` are some or all of ``case.sources_at(at.time)``; all by default.
        """
        radiated = {}
        with located(file=self.case.file, time=at.time if self.case.flight else None):
            for label, source in (
                self.case.sources_at(at.time) if sources is None else sources
            ).items():
                try:
                    with located(f"sources.{label}"):
                        radiated[label] = radiate(source, at)
                except PluginError as error:
                    raise PluginError(f"sources.{label}: {error}") from error
        return radiated

    def transmission(self, rays: Rays, steps: Mapping[str, Step] | None = None) -> Array:
        """Return the factor from 1 m to the observer, for some of ``case.steps`` or all."""
        factor = as_array(1.0)
        for name, step in (self.case.steps if steps is None else steps).items():
            with located(f"propagation.{name}", file=self.case.file), contained(type(step)):
                own = step.transmission(rays)
                factor = factor * checked_energy(own, rays.shape, type(step), "its transmission")
        return factor

    @property
    def _path(self) -> FlightPath:
        if self.case.flight is None:
            raise InputError("missing. Add [flight].", "flight")
        return self.case.flight.path

    def _rays(self, source: Any, observer: Any, **attitude: Any) -> Rays:
        case = self.case
        return Rays(
            source=source,
            observer=observer,
            bands=case.bands,
            atmosphere=case.atmosphere,
            **attitude,
        )

    def _emission(
        self,
        time: ArrayLike,
        angle: ArrayLike,
        azimuth: ArrayLike,
        distance: ArrayLike,
        state: FlightState | None,
    ) -> Emission:
        centres = self.case.bands.centres
        at = Emission(
            frequency=centres,
            angle=as_array(angle),
            distance=as_array(distance),
            time=as_array(time),
            tone_blur=_SMOOTH_TONE_BLUR if self.case.metrics.smooth else 0.0,
            **self._aircraft(state, as_array(angle), as_array(azimuth)),
        )
        ratio = as_array(1.0)
        for step in self.case.steps.values():
            if type(step).frequency_ratio is not Step.frequency_ratio:
                with contained(type(step)):
                    shift = step.frequency_ratio(at)
                    ratio = ratio * checked_energy(shift, at.shape, type(step), "frequency_ratio")
        return at._at_frequency(centres * ratio) if ratio.ndim or ratio != 1 else at

    def _aircraft(self, state: FlightState | None, angle: Array, azimuth: Array) -> dict[str, Any]:
        case, flight = self.case, self.case.flight
        if case.arc:
            shifted = any("Doppler shift" in step.effects for step in case.steps.values())
            return {
                "azimuth": azimuth,
                "air": case.atmosphere.at(case.arc.height or 0.0),
                "airspeed": case.arc.airspeed,
                "angle_of_attack": case.arc.angle_of_attack,
                "height": case.arc.height,
                "wind_tunnel": not shifted,
            }
        if flight is None or state is None:
            raise InputError("missing. Add [flight] and [observers], or [arc].", "flight")
        if flight.fixed_azimuth is not None:
            azimuth = as_array(flight.fixed_azimuth)
        about_the_body = {"flight_angle": angle, "flight_azimuth": azimuth}
        return {
            "azimuth": azimuth,
            "air": case.atmosphere.at(state.position[2]),
            "airspeed": state.airspeed,
            "angle_of_attack": state.angle_of_attack,
            "height": state.position[2],
            **(about_the_body if flight.doppler_axis == "body" else {}),
        }
