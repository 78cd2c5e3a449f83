"""The components of a nozzle's noise, put together from round jets."""

import attrs
import numpy as np

from jnframework import Array, Bands, Emission, power_ratio
from jnframework_jet_mixing import flight_factor, flight_frequency, static_spectrum
from jnframework_suppressor_ms._ejector import ejector_gain
from jnframework_suppressor_ms._elements import (
    critical_angle,
    cutoff,
    elements_heard,
    peak_position,
)
from jnframework_suppressor_ms._flow import Flow, Suppressed
from jnframework_suppressor_ms._gas import Exhaust, RoundJet
from jnframework_suppressor_ms._round_jet import GE_OFFSET, mixing_noise, shock_noise
from jnframework_suppressor_ms._units import FOOT


def with_nominal_centres(at: Emission) -> Emission:
    """Move exact band centres to the nominal ones, at which GE evaluates everything."""
    position = 10 * np.log10(at.received_frequency)
    number = np.rint(position).astype(np.intp)
    labels = Bands(number.min(), number.max()).labels[number - number.min()]
    shift = np.where(np.abs(position - number) < 1e-6, labels / at.received_frequency, 1)
    return attrs.evolve(at, frequency=at.frequency * shift)


@attrs.frozen(kw_only=True, eq=False)
class Noise:
    """Mean-square pressure [Pa²] at 1 m."""

    flow: Flow
    at: Emission
    arp876d: bool
    """Take mixing noise from ARP876D, not from GE's fit to the 1975 draft."""
    flying: bool
    """Apply the flight correction; ``at`` then holds received frequencies."""

    def components(self) -> dict[str, Array]:
        jet, behind = self.flow.jet, self.flow.suppressed
        if behind is None:
            return {
                "mixing": self._mixing(jet, self.at.angle),
                "shock": self._shock(jet, jet.diameter),
            }
        premerged, element_shock = self._elements(behind)
        components = {
            "merged": self._mixing(behind.mixed, self.at.angle) * power_ratio(-behind.reduction),
            "premerged": premerged,
            "element_shock": element_shock,
        }
        if inner := behind.inner:
            plug = 2 * behind.layout.envelope.plug_radius
            shock = self._shock(inner, np.hypot(inner.diameter, plug) - plug)
            components["inner_shock"] = shock * power_ratio(np.where(plug > 0, -3.0, 0.0))
        return components

    def _elements(self, behind: Suppressed) -> tuple[Array, Array]:
        jet, ambient, layout = self.flow.jet, self.flow.ambient, behind.layout
        frequency, angle = self._emitted_frequency, self.at.angle
        heard = elements_heard(frequency, jet, layout, ambient)
        if behind.shroud:
            gain = ejector_gain(frequency, angle, behind.shroud, jet, layout, ambient)
            heard = heard * power_ratio(gain)
        held = np.minimum(angle, 10 * np.floor(critical_angle(jet, ambient) / 10))
        mixing = self._mixing(attrs.evolve(jet, area=jet.area / layout.number), held)
        shock = self._shock(jet, layout.shock_size) * power_ratio(-2 * jet.pressure_ratio)
        uncut = cutoff(peak_position(frequency, jet, layout), jet, layout)
        return mixing * heard * uncut, shock * heard

    def _mixing(self, jet: RoundJet, angle: Array) -> Array:
        at, ambient = self.at, self.flow.ambient
        frequency, factor = at.frequency, np.ones(())
        if self.flying:
            frequency = flight_frequency(jet.velocity * FOOT, at, refuse=False)
            factor = flight_factor(jet.velocity * FOOT, at, refuse=False)
        if self.arp876d:
            factor = factor * jet.running * power_ratio(GE_OFFSET)
            return static_spectrum(frequency, angle, jet.in_si(ambient), at.air) * factor
        return mixing_noise(frequency, angle, jet, ambient) * factor

    def _shock(self, jet: Exhaust, size: Array) -> Array:
        static = shock_noise(self._emitted_frequency, self.at.angle, jet, size, self.flow.ambient)
        return static / self.at.convection**4 if self.flying else static

    @property
    def _emitted_frequency(self) -> Array:
        shifted = self.flying and not self.at.wind_tunnel
        return self.at.frequency * self.at.convection if shifted else self.at.frequency
