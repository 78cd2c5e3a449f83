"""The operating points for which section 7 was fitted."""

from collections.abc import Iterator, Mapping

import numpy as np
from numpy.typing import NDArray

from jnframework import Array, Range
from jnframework_jet_coaxial import _spectra
from jnframework_jet_coaxial._flow import Flow

_EXTRAPOLATED = "The formulae are extrapolated."
_SURVEYED_ANGLES = np.radians(np.linspace(*_spectra.ANGLE_LIMITS, 11))
# Short of zero, so that a change of sign between two surveyed angles is not missed.
_FLATTEST = -2.0


def flow_ranges(
    flow: Flow, lowest_frequency: Array, sounding: Mapping[str, NDArray[np.bool_]]
) -> Iterator[Range]:
    core, fan = flow.primary, flow.secondary
    heat_ratio = fan.total_temperature / core.total_temperature
    for quantity, value, low, high in (
        ("secondary over primary area", flow.area_ratio, 1.5, 3.5),
        ("bypass ratio", flow.bypass_ratio, 2, 6.5),
        ("secondary over primary total temperature", heat_ratio, 0.35, 0.5),
        ("secondary velocity over ambient sound speed", flow.acoustic_mach(fan), 0.4, 1),
        ("flight Mach number", flow.airspeed / flow.air.sound_speed, -np.inf, 0.3),
    ):
        yield Range(quantity, value, low, high, beyond=_EXTRAPOLATED)

    speed_ratio = fan.velocity / core.velocity
    inverted = " Above 1 the bypass jet is the faster one." if np.any(speed_ratio > 1) else ""
    yield Range(
        "secondary over primary velocity", speed_ratio, 0.6, 0.95, beyond=_EXTRAPOLATED + inverted
    )
    for name, jet in (("primary", core), ("secondary", fan)):
        shocks = "Shock noise is not included; arp876-shock predicts it."
        yield Range(f"{name} jet Mach number", jet.mach, high=1, beyond=shocks)

    # The angles take the place of the bands, on the last axis.
    angle = _SURVEYED_ANGLES
    flows = {name: flow.at_rest_unless(heard) for name, heard in sounding.items()}
    lowest_strouhal = flows["mixed"].strouhal(flow.mixed, lowest_frequency)
    for name, spectrum in (
        ("primary", _spectra.primary_spectrum(flows["primary"], angle)),
        ("secondary", _spectra.secondary_spectrum(flows["secondary"], angle)),
        ("mixed", _spectra.mixed_spectrum(flows["mixed"], angle, lowest_strouhal)),
    ):
        yield Range(
            f"curvature of the {name} spectrum",
            spectrum.curvature.max(axis=-1, keepdims=True),
            high=_FLATTEST,
            unit="dB/decade^2",
            where=sounding[name],
            beyond="At some angles this component loses its peak; "
            "where it would open upward it is held flat.",
        )
