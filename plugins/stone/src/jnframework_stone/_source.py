"""The ``stone`` source."""

from collections.abc import Iterator, Sequence
from typing import Self

import attrs
import numpy as np
from numpy.typing import NDArray

from jnframework import (
    Array,
    Caution,
    Emission,
    InputError,
    Range,
    Source,
    Stream,
    Value,
    parameter,
    require,
)
from jnframework_stone._regions import Nozzle, large_scale, small_scale, transitional
from jnframework_stone._spectra import mixing_spectrum, plug_spectrum

_REGIONS = (large_scale, small_scale, transitional)
_LEAST_SHEAR = 1e-3  # m/s; keeps the logarithms finite
_FAR_FIELD = 50.0  # diameters; there the large-scale source's position is worth about 1 dB
_ROUNDED = 0.99  # room for a diameter that was given to three figures


@attrs.frozen(kw_only=True)
class StoneJet(Source):
    """Mixing noise of a single or coaxial jet, static or in flight, by Stone's 2009 method.

    The components are `large_scale`, `small_scale` and `transitional` mixing, and
    `plug_separation` if the plug's tip radius is given. The equations and tables come from a
    transcription, not from the report. For a choked nozzle, add `arp876-shock` as a second source.
    """

    reference = "Stone, Krejsa, Clark and Berton, NASA/TM-2009-215524 (through a transcription)"
    status = "provisional"
    depends_on_azimuth = False

    primary: Stream = parameter("", "The inner stream, or the only one.")
    secondary: Stream | None = parameter("", "The outer stream, if there is one.", None)
    secondary_outer_diameter: Value | None = parameter(
        "m",
        "Outer diameter of the secondary throat; that of a thin-lipped nozzle if left out.",
        None,
        ge=1e-4,
        le=20,
    )
    plug_diameter: Value = parameter(
        "m", "Diameter of the plug at the primary throat.", 0.0, ge=0, le=12
    )
    plug_tip_radius: Value | None = parameter(
        "m", "Radius of the plug's tip; giving it adds plug noise.", None, ge=1e-5, le=6
    )
    source_location: bool = parameter(
        "", "Place each component downstream of the nozzle, not at it.", False
    )
    primary_extension: Value = parameter(
        "m", "From the secondary exit to the primary exit; for source_location.", 0.0, ge=-20, le=20
    )
    plug_length: Value = parameter(
        "m", "From the primary exit to the plug's tip; for source_location.", 0.0, ge=0, le=20
    )

    @classmethod
    def samples(cls) -> Sequence[Self]:
        single = {"primary": {"velocity": 420, "total_temperature": 800, "area": 0.35}}
        dual = single | {"secondary": {"velocity": 300, "total_temperature": 340, "area": 1.0}}
        plugged = dual | {
            "plug_diameter": 0.4,
            "plug_tip_radius": 0.03,
            "plug_length": 0.7,
            "primary_extension": 1.2,
            "secondary_outer_diameter": 1.7,
            "source_location": True,
        }
        return [cls.from_dict(keys) for keys in (dual, single, plugged)]

    @property
    def depends_on_distance(self) -> bool:
        return self.source_location

    def check(self) -> None:
        if self.secondary is None and self.secondary_outer_diameter is not None:
            raise InputError(
                "there is no secondary stream. Add one, or remove this.", "secondary_outer_diameter"
            )

    def emit(self, at: Emission) -> dict[str, Array]:
        nozzle = self._nozzle(at)
        components = {}
        for reduce in _REGIONS:
            name, region = reduce.__name__, reduce(nozzle, at.air)
            sounding = _is_sheared(region.velocity, at)
            airspeed = np.where(sounding, at.airspeed, 0.0)
            angle, spreading = self._ray(at, region.start, region.drift)
            spectrum = mixing_spectrum(name, region, at.frequency, angle, at.air, airspeed)
            components[name] = spectrum * (spreading * sounding)
        if (radius := self.plug_tip_radius) is not None:
            require(at.mach < 1, "plug_tip_radius", "plug noise needs subsonic flight. Remove it.")
            angle, spreading = self._ray(at, nozzle.extension + self.plug_length, 2 * radius / 45)
            spectrum = plug_spectrum(nozzle, radius, at.frequency, angle, at.air, at.airspeed)
            components["plug_separation"] = spectrum * spreading
        return components

    def ranges(self, at: Emission) -> Iterator[Range]:
        nozzle = self._nozzle(at)
        shocks = "Shock noise is not included; arp876-shock predicts it."
        yield Range("primary jet Mach number", nozzle.inner.mach, high=1, beyond=shocks)
        yield Range(
            "primary pressure ratio",
            nozzle.inner.pressure_ratio,
            high=4.7,
            beyond="The level may be several decibels too high, as it is for measured cold jets.",
        )
        if not nozzle.single:
            yield Range("secondary jet Mach number", nozzle.outer.mach, high=1, beyond=shocks)
            yield Range(
                "secondary over primary velocity",
                nozzle.velocity_ratio,
                high=1,
                beyond="The terms for a faster outer stream are applied, but are unchecked.",
            )
        if not self.source_location:
            yield Range(
                "distance in nozzle diameters",
                at.distance / nozzle.outer_diameter,
                low=_FAR_FIELD,
                beyond="The sources are taken to be at the nozzle; set source_location = true.",
                geometric=True,
            )

    def notes(self, at: Emission) -> Iterator[str]:
        nozzle = self._nozzle(at)
        for reduce in _REGIONS:
            if not _is_sheared(reduce(nozzle, at.air).velocity, at).all():
                yield Caution(
                    f"where its jet is no faster than the aircraft, as at idle, {reduce.__name__} "
                    "is taken as silent. If that is not meant, check both speeds and their units.",
                    code="slow-jet",
                    subject=reduce.__name__,
                    brief="a jet no faster than the aircraft is silent",
                )
        for name in ("primary_extension", "plug_length"):
            if np.any(getattr(self, name)) and not self.source_location:
                yield _unused(name, "source_location is true")
        if np.any(self.plug_length) and self.plug_tip_radius is None:
            yield _unused("plug_length", "plug_tip_radius is given")

    def _nozzle(self, at: Emission) -> Nozzle:
        inner = outer = self.primary.expand(at.air)
        inner_diameter = outer_diameter = np.hypot(inner.diameter, self.plug_diameter)
        if self.secondary is not None:
            outer = self.secondary.expand(at.air)
            outer_diameter = np.hypot(inner_diameter, outer.diameter)
        for key, jet in (("primary", inner), ("secondary", outer)):
            require(
                jet.velocity > _LEAST_SHEAR,
                key,
                "the stream is at rest. For one stream, give it as primary and omit secondary.",
            )
        if self.secondary_outer_diameter is not None:
            require(
                self.secondary_outer_diameter >= _ROUNDED * outer_diameter,
                "secondary_outer_diameter",
                "{given:.4g} m cannot hold the streams and any plug, which need {least:.4g} m. "
                "Check it, or leave it out.",
                given=self.secondary_outer_diameter,
                least=outer_diameter,
            )
            outer_diameter = self.secondary_outer_diameter
        return Nozzle(
            inner, outer, inner_diameter, outer_diameter, self.plug_diameter, self.primary_extension
        )

    def _ray(self, at: Emission, start: Array | float, drift: Array) -> tuple[Array, Array | float]:
        """Return the angle [deg] from a source, and its spreading relative to the nozzle's."""
        if not self.source_location:
            return at.angle, 1.0
        polar = np.radians(at.angle)
        ahead = at.distance * np.cos(polar) + start + drift * at.angle
        aside = at.distance * np.sin(polar)
        # A microphone in the jet may coincide with the source; keep it about a diameter away.
        path = np.maximum(np.hypot(ahead, aside), 45 * drift)
        return np.degrees(np.arctan2(aside, ahead)), (at.distance / path) ** 2


def _is_sheared(velocity: Array, at: Emission) -> NDArray[np.bool_]:
    return np.asarray(velocity > at.airspeed + _LEAST_SHEAR)


def _unused(key: str, needs: str) -> Caution:
    # Manual: A key belongs to another variant, or needs another key. Remove it, or set what it
    # needs.
    return Caution(
        f"{key} has no effect unless {needs}.",
        code="unused-key",
        subject=f"{key}, {needs}",
        importance="input",
        brief=f"{key} has no effect",
    )
