"""Fit the free constants of ge-mgb to round jets: ``python calibrate.py [plain|revised]``.

The plain model's target is GE's 1975 round-jet mixing noise, less the decibel that GE added to it,
at the four conditions at which section 3 of FAA-RD-76-79 III-I checks a conical nozzle. The revised
model's is ARP876D for nine jets, hot and cold. Bands within 20 dB of each peak count. No suppressor
and no measured spectrum enters a fit, which leaves those for validation.
"""

import argparse
from collections.abc import Iterable
from typing import Any

import attrs
import numpy as np

import jnframework as jn
from jnframework_jet_mixing import Arp876Mixing
from jnframework_suppressor_mgb import Constants, MgbJet
from jnframework_suppressor_ms import GeMs

CONDITIONS = (1184, 1109), (1602, 1203), (2001, 1320), (2397, 1488)  # ft/s and °R
AREA = "338 in^2"  # the engine size to which GE scaled its tests
ANGLES = np.arange(20.0, 161.0, 10.0)
GE_OFFSET, WINDOW = 1.0, 20.0  # dB
EDDY_FREQUENCIES = np.arange(8, 16) / 20
EXIT_CONVECTIONS = 0.1, 0.2, 0.3, 0.4

# For the revised model: velocity over ambient sound speed, and total temperature over ambient.
COLD_JETS = (0.5, 1), (0.9, 1), (1.25, 1)
HOT_JETS = (0.6, 2.5), (0.9, 2.7), (1.06, 2.14), (1.43, 2.32), (1.79, 2.54), (2.15, 2.87)
REVISED_ANGLES = np.array([40.0, 70, 90, 110, 120, 130, 140, 150, 160])
STROUHAL = 0.05 * 10 ** (0.2 * np.arange(12))


def errors(constants: Constants, angles: Iterable[float] = ANGLES) -> np.ma.MaskedArray:
    """Return model less target [dB] by condition, angle and band, masked outside the window."""
    at = jn.Emission(angle=np.array([*angles])[:, None], air=jn.Air(temperature=519 / 1.8))
    found = []
    for velocity, temperature in CONDITIONS:
        jet = jn.Stream(
            velocity=f"{velocity} ft/s", total_temperature=f"{temperature} degR", area=AREA
        )
        target = jn.to_level(GeMs(jet=jet).emit(at)["mixing"]) - GE_OFFSET
        found.append(_near_peak(MgbJet(jet=jet, model="plain", constants=constants), at, target))
    return np.ma.stack(found)


def revised_errors(constants: Constants, model: Any = "revised") -> np.ma.MaskedArray:
    """Return the same against the revised model's target."""
    air, found = jn.Air(temperature=288.15), []
    for speed, heat in (*COLD_JETS, *HOT_JETS):
        velocity = speed * air.sound_speed
        jet = jn.Stream(velocity=velocity, total_temperature=heat * air.temperature, diameter=1)
        at = jn.Emission(angle=REVISED_ANGLES[:, None], air=air, frequency=STROUHAL * velocity)
        target = jn.to_level(Arp876Mixing(jet=jet).emit(at)["mixing"])
        found.append(_near_peak(MgbJet(jet=jet, model=model, constants=constants), at, target))
    return np.ma.stack(found)


def _near_peak(source: MgbJet, at: jn.Emission, target: jn.Array) -> np.ma.MaskedArray:
    level = jn.to_level(attrs.evolve(source, shock=False).emit(at)["mixing"])
    quiet = target < target.max(axis=-1, keepdims=True) - WINDOW
    return np.ma.masked_where(quiet, level - target)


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


def calibrate_revised(constants: Constants) -> Constants:
    """Fit the seven constants of the revised model together, by least squares."""
    from scipy.optimize import least_squares

    start = attrs.asdict(constants.revised)

    def scaled(logarithms: jn.Array) -> Constants:
        values = np.exp(logarithms) * list(start.values())
        return attrs.evolve(constants, revised=dict(zip(start, values.tolist(), strict=True)))

    # The step is well above the rounding of the plume's single-precision sums.
    fit = least_squares(
        lambda x: revised_errors(scaled(x - 1)).compressed(),
        np.ones(len(start)),
        diff_step=0.01,
        ftol=1e-3,
    )
    return scaled(fit.x - 1)


def main() -> None:
    parser = argparse.ArgumentParser(description="Fit the constants of ge-mgb to round jets.")
    parser.add_argument("model", nargs="?", choices=["plain", "revised"], default="plain")
    shipped = Constants()
    if parser.parse_args().model == "plain":
        fitted, angles = calibrate(shipped), ANGLES
        found, before, misses = attrs.asdict(fitted), attrs.asdict(shipped), errors(fitted)
        names = ["eddy_frequency", "exit_convection", "strength"]
    else:
        fitted, angles = calibrate_revised(shipped), REVISED_ANGLES
        found, before = attrs.asdict(fitted.revised), attrs.asdict(shipped.revised)
        misses, names = revised_errors(fitted), list(found)
    for name in names:
        print(f"{name} = {float(f'{found[name]:.2g}'):g}  # shipped: {before[name]:g}")
    by_angle = np.sqrt((misses**2).mean(axis=(0, 2)))
    print(f"band error, dB rms: {np.sqrt((misses**2).mean()):.2f} in all")
    print(", ".join(map("{:g}° {:.1f}".format, angles, by_angle)))


if __name__ == "__main__":
    main()
