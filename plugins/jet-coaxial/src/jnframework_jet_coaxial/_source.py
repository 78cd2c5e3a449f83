"""The ``arp876-coaxial`` source."""

from collections.abc import Iterator, Sequence
from typing import Literal, Self

import attrs
import numpy as np
from numpy.typing import NDArray

from jnframework import (
    REFERENCE_PRESSURE,
    Array,
    Caution,
    Emission,
    InputError,
    Jet,
    Range,
    Source,
    Stream,
    Value,
    parameter,
    power_ratio,
    require,
)
from jnframework_jet_coaxial import _effects, _location, _spectra
from jnframework_jet_coaxial._effects import Excitation, Wing
from jnframework_jet_coaxial._flow import Flow
from jnframework_jet_coaxial._limits import flow_ranges
from jnframework_jet_coaxial._spectra import ANGLE_LIMITS

_STANDARD_PRESSURE = 101325.0
# Below this the excitation terms, which go as 1/V, make a slower jet louder.
_SLOWEST_JET = 20.0
_FLYING = 50.0  # m/s
_LIMITS_IN_RADIANS = np.radians(ANGLE_LIMITS)


@attrs.frozen(kw_only=True)
class CoaxialJet(Source):
    """Mixing noise of a turbofan's separate, subsonic core and bypass jets, static or in flight.

    The components are the primary (inner shear layer), secondary (outer shear layer) and mixed
    jet. They replace `arp876-mixing`; do not add the two. Levels depend on the true distance:
    turn off both `source_location` and `near_field` for a compact source.
    """

    reference = "SAE ARP876D (1994), section 7"
    status = "provisional"
    depends_on_azimuth = False

    primary: Stream = parameter("", "The core stream.")
    secondary: Stream = parameter("", "The bypass stream.")
    fan_speed: Value = parameter(
        "rev/s", "Fan shaft speed; 0 for a jet that no fan excites.", 0.0, ge=0, le=2000
    )
    fan_duct_length_ratio: Value = parameter(
        "", "Length from fan face to fan exit, over the fan diameter.", 1.0, ge=0, le=100
    )
    plug_diameter: Value = parameter(
        "m", "Diameter of the core nozzle's external plug.", 0.0, ge=0, le=12
    )
    wing: Wing | None = parameter("", "The wing above the engine, for installation noise.", None)
    ground_proximity: bool = parameter(
        "", "Allow for the floor under a static test stand; needs the source's height.", False
    )
    angle_of_attack_effect: bool = parameter(
        "", "Raise the mixed component with the angle of attack.", True
    )
    source_location: bool = parameter(
        "", "Place each band's source downstream of the nozzle, not at it.", True
    )
    near_field: bool = parameter("", "Apply the acoustic and geometric near-field terms.", True)
    arc_coordinates: Literal["emission", "geometric"] = parameter(
        "",
        "What an arc's angles and radius mean in a moving stream: emission coordinates, as for "
        "other sources, or the microphones' geometric places inside a wind tunnel's flow.",
        "emission",
    )

    @classmethod
    def samples(cls) -> Sequence[Self]:
        take_off = {
            "primary": {"velocity": 420, "total_temperature": 800, "area": 0.35},
            "secondary": {"velocity": 300, "total_temperature": 340, "area": 1.0},
        }
        approach = {
            "primary": {"velocity": 140, "total_temperature": 680, "area": 0.35},
            "secondary": {"velocity": 160, "total_temperature": 305, "area": 1.0},
        }
        installed = {
            "fan_speed": 80,
            "plug_diameter": 0.4,
            "wing": {"chord": 5, "fan_exit": 0.5, "gap": 0.6},
            "arc_coordinates": "geometric",
        }
        compact = {"source_location": False, "near_field": False}
        variants = (take_off, approach, take_off | installed, take_off | compact)
        return [cls.from_dict(keys) for keys in variants]

    @property
    def depends_on_distance(self) -> bool:
        return self.source_location or self.near_field

    def emit(self, at: Emission) -> dict[str, Array]:
        flow, sounding = self._flow(at)
        excitation = Excitation.by_fan(flow, self.fan_speed, self.fan_duct_length_ratio)
        predict = {"primary": self._primary, "secondary": self._secondary, "mixed": self._mixed}
        components = {}
        for name, heard in sounding.items():
            energy = predict[name](at, flow.at_rest_unless(heard), excitation)
            components[name] = energy if heard.all() else np.where(heard, energy, 0.0)
        return components

    def ranges(self, at: Emission) -> Iterator[Range]:
        flow, sounding = self._flow(at)
        yield from flow_ranges(flow, np.atleast_1d(at.frequency)[..., :1], sounding)
        held = "The spectrum at the nearer limit is used."
        yield Range("angle", at.angle, *ANGLE_LIMITS, "deg", beyond=held, geometric=True)
        if self.source_location:
            ahead, aside = _microphone(at)
            diameter = flow.mixed.diameter
            yield Range(
                "distance from the jet's axis in mixed-jet diameters",
                aside / diameter,
                low=1,
                where=(-20 * diameter < ahead) & (ahead < diameter),
                beyond="The microphone is in the jet; no source is taken as nearer than that.",
                geometric=True,
            )
        if self.ground_proximity:
            static = "The correction is for static test stands, and is applied all the same."
            yield Range("airspeed with ground_proximity", at.airspeed, 0, 0, "m/s", beyond=static)

    def notes(self, at: Emission) -> Iterator[str]:
        for name, heard in self._flow(at)[1].items():
            if not heard.all():
                # A jet that drives the aircraft at other times has only been throttled back.
                idling = np.any(heard & (at.airspeed > _FLYING))
                yield Caution(
                    f"where the {name} jet is no faster than the aircraft, as at idle, it is "
                    "taken as silent. If that is not meant, check both speeds and their units.",
                    code="slow-jet",
                    subject=f"{name} jet",
                    importance="minor" if idling else "major",
                    brief="a jet no faster than the aircraft is silent",
                )

    def conditions(self, at: Emission) -> dict[str, float]:
        flow, _ = self._flow(at)
        shown = {
            "mixed velocity [m/s]": flow.mixed.velocity,
            "mixed total temperature [K]": flow.mixed.total_temperature,
            "mixed diameter [m]": flow.mixed.diameter,
            "bypass ratio": flow.bypass_ratio,
        }
        return {name: float(np.mean(value)) for name, value in shown.items()}

    def _flow(self, at: Emission) -> tuple[Flow, dict[str, NDArray[np.bool_]]]:
        """Return the flow, and for each component where its jet is faster than the aircraft."""
        jets, sounding = [], {}
        for name, stream in (("primary", self.primary), ("secondary", self.secondary)):
            jet = stream.expand(at.air)
            sounding[name] = np.asarray(jet.velocity > at.airspeed)
            if jet.velocity.min() < _SLOWEST_JET:
                jet = _held_up(name, jet, outrun=(at.airspeed > 0) & ~sounding[name])
            jets.append(jet)
        flow = Flow(jets[0], jets[1], at.air, at.airspeed)
        either = sounding["primary"] | sounding["secondary"]
        return flow, sounding | {"mixed": either & (flow.mixed.velocity > at.airspeed)}

    def _primary(self, at: Emission, flow: Flow, excitation: Excitation) -> Array:
        jet, diameter = flow.primary, flow.primary.diameter
        angle, path = self._ray(at, flow, _location.primary_position(flow, excitation.shortening))
        lg_strouhal = np.log10(at.frequency * (diameter / flow.primary_shear))
        gain = excitation.primary_gain + self._plug(flow.acoustic_mach(jet), diameter, 100, angle)
        level = _spectra.primary_spectrum(flow, angle).level(lg_strouhal) + gain
        return self._at_one_metre(at, level, jet.density + flow.secondary.density, diameter, path)

    def _secondary(self, at: Emission, flow: Flow, excitation: Excitation) -> Array:
        jet, diameter = flow.secondary, flow.mixed.diameter
        strouhal = flow.strouhal(jet, at.frequency)
        position = _location.secondary_position(flow, excitation.shortening, strouhal)
        angle, path = self._ray(at, flow, position)
        gain = excitation.secondary_gain + self._plug(flow.acoustic_mach(jet), diameter, 60, angle)
        if self.wing is not None:
            gain = gain + _effects.installation_gain(flow, angle, self.wing)
        level = _spectra.secondary_spectrum(flow, angle).level(np.log10(strouhal)) + gain
        return self._at_one_metre(at, level, jet.density + at.air.density, diameter, path)

    def _mixed(self, at: Emission, flow: Flow, excitation: Excitation) -> Array:
        jet, diameter = flow.mixed, flow.mixed.diameter
        strouhal = flow.strouhal(jet, at.frequency)
        lg_strouhal = np.log10(strouhal)
        position = _location.mixed_position(flow, excitation.shortening, strouhal)
        angle, path = self._ray(at, flow, position)
        mach = flow.acoustic_mach(flow.primary) * flow.acoustic_mach(jet)
        gain = excitation.mixed_gain(angle, lg_strouhal) + self._plug(mach, diameter, 90, angle)
        if self.angle_of_attack_effect and at.angle_of_attack.any():
            gain = gain + _effects.incidence_gain(flow, angle, at.angle_of_attack)
        if self.ground_proximity:
            if at.height is None:
                raise InputError("needs the source's height. Give arc.height.", "ground_proximity")
            wavelength = at.air.sound_speed / at.frequency
            gain = gain - _effects.ground_proximity_loss(flow, angle, at.height, wavelength)
        level = _spectra.mixed_spectrum(flow, angle, strouhal).level(lg_strouhal) + gain
        return self._at_one_metre(at, level, jet.density + at.air.density, diameter, path)

    def _plug(self, mach: Array, diameter: Array, neutral: float, angle: Array) -> Array | float:
        if not np.count_nonzero(self.plug_diameter):
            return 0.0
        return _effects.plug_gain(mach, self.plug_diameter / diameter, neutral, angle)

    def _ray(self, at: Emission, flow: Flow, position: _location.Position) -> tuple[Array, Array]:
        """Return a component's angle [rad], held within the method's limits, and path [m]."""
        mach = at.mach if at.wind_tunnel and self.arc_coordinates == "geometric" else None
        if mach is not None:
            require(mach < 1, "arc_coordinates", "the tunnel must be subsonic. Lower the airspeed.")
        if self.source_location:
            angle, path = _location.locate(position, *_microphone(at), mach)
            path = np.maximum(path, flow.mixed.diameter)
        elif mach is not None:
            angle, path = _location.locate(_location.AT_NOZZLE, *_microphone(at), mach)
        else:
            angle, path = np.radians(at.angle), at.distance
        return angle.clip(*_LIMITS_IN_RADIANS), path

    def _at_one_metre(
        self, at: Emission, level: Array, densities: Array, diameter: Array, path: Array
    ) -> Array:
        """Apply Table 7.2. ``densities`` is the sum of those on both sides of the shear layer."""
        scale = at.air.pressure / _STANDARD_PRESSURE * densities / (2 * at.air.density) * diameter
        # The chain spreads the sound over the distance from the nozzle, so that much is undone.
        energy = power_ratio(level) * (REFERENCE_PRESSURE * scale * at.distance / path) ** 2
        if self.near_field:
            wavelength = at.air.sound_speed / at.frequency
            return energy * _effects.near_field_factor(diameter, path, wavelength)
        return energy


def _held_up(name: str, jet: Jet, outrun: NDArray[np.bool_]) -> Jet:
    """Hold a silent stream at the slowest speed, since it still feeds the mixed jet."""
    require(
        outrun | (jet.velocity >= _SLOWEST_JET),
        f"{name}.velocity",
        "{jet:.3g} m/s is too slow for this method, which breaks down below {least:g} m/s. "
        "Check the unit; for a single stream use arp876-mixing.",
        jet=jet.velocity,
        least=_SLOWEST_JET,
    )
    return attrs.evolve(jet, velocity=np.maximum(jet.velocity, _SLOWEST_JET))


def _microphone(at: Emission) -> tuple[Array, Array]:
    """Return how far the microphone is ahead of the nozzle, and aside of the axis."""
    angle = np.radians(at.angle)
    return at.distance * np.cos(angle), at.distance * np.sin(angle)
