"""Fit the three free constants of ge-mgb to round jets: ``python calibrate.py``.

The target is GE's 1975 round-jet mixing noise, less the decibel that GE added to it, at the four
conditions at which section 3 of FAA-RD-76-79 III-I checks a conical nozzle. Bands within 20 dB of
each peak count. No suppressor enters the fit, which leaves their measurements for validation.
"""

from collections.abc import Iterable

import attrs
import numpy as np

import jnframework as jn
from jnframework_suppressor_mgb import Constants, MgbJet
from jnframework_suppressor_ms import GeMs

CONDITIONS = (1184, 1109), (1602, 1203), (2001, 1320), (2397, 1488)  # ft/s and °R
AREA = "338 in^2"  # the engine size to which GE scaled its tests
ANGLES = np.arange(20.0, 161.0, 10.0)
GE_OFFSET, WINDOW = 1.0, 20.0  # dB
EDDY_FREQUENCIES = np.arange(8, 16) / 20
EXIT_CONVECTIONS = 0.1, 0.2, 0.3, 0.4


def errors(constants: Constants, angles: Iterable[float] = ANGLES) -> np.ma.MaskedArray:
    """Return model less target [dB] by condition, angle and band, masked outside the window."""
    at = jn.Emission(angle=np.array([*angles])[:, None], air=jn.Air(temperature=519 / 1.8))
    found = []
    for velocity, temperature in CONDITIONS:
        jet = jn.Stream(
            velocity=f"{velocity} ft/s", total_temperature=f"{temperature} degR", area=AREA
        )
        target = jn.to_level(GeMs(jet=jet).emit(at)["mixing"]) - GE_OFFSET
        model = jn.to_level(MgbJet(jet=jet, constants=constants, shock=False).emit(at)["mixing"])
        quiet = target < target.max(axis=-1, keepdims=True) - WINDOW
        found.append(np.ma.masked_where(quiet, model - target))
    return np.ma.stack(found)


def scatter(
    constants: Constants, name: str, values: Iterable[float], angles: Iterable[float]
) -> dict[float, float]:
    """Return the error's standard deviation [dB], which K leaves alone, for each value."""
    return {
        float(value): errors(attrs.evolve(constants, **{name: value}), angles).std()
        for value in values
    }


def calibrate(constants: Constants) -> Constants:
    """Fit Cω to the spectrum at 90°, a2 to the directivity, and K to the mean level.

    The steps are coarse on purpose: round jets fix the first two no better than this.
    """
    for name, values, angles in (
        ("eddy_frequency", EDDY_FREQUENCIES, [90.0]),
        ("exit_convection", EXIT_CONVECTIONS, ANGLES),
    ):
        tried = scatter(constants, name, values, angles)
        print(
            f"{name}: " + ", ".join(f"{value:g} gives {rms:.2f} dB" for value, rms in tried.items())
        )
        constants = attrs.evolve(constants, **{name: min(tried, key=tried.__getitem__)})
    excess = jn.power_ratio(errors(constants).mean())
    return attrs.evolve(constants, strength=float(constants.strength / excess))


def main() -> None:
    shipped = Constants()
    fitted = calibrate(shipped)
    for name in ("eddy_frequency", "exit_convection", "strength"):
        print(f"{name} = {getattr(fitted, name):.2g}  # shipped: {getattr(shipped, name):g}")
    by_angle = np.sqrt((errors(fitted) ** 2).mean(axis=(0, 2)))
    print("band error, dB rms: " + ", ".join(map("{:g}° {:.1f}".format, ANGLES, by_angle)))


if __name__ == "__main__":
    main()
