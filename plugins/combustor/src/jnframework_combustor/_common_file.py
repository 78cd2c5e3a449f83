"""The common data file of ESDU's aircraft noise programs (ESDU 05001, appendix A)."""

import os
from collections.abc import Iterator
from typing import Literal

import attrs
import numpy as np
from numpy.typing import ArrayLike

from jnframework import Array, Bands, InputError, band_number, located, read_text, write_text
from jnframework_combustor._records import Line, check_location, check_mach, filled, numbered

PressureUnit = Literal["Pa", "kPa"]

BELOW_THE_PATH = 90.0
"""ESDU's azimuth for the vertical plane through the flight path, in which its programs work."""
_MOST_LOCATIONS = 100
_SILENCE = -99.0  # dB; the format has no mark for it
_LOUDEST = 250.0


def _array(values: ArrayLike) -> Array:
    return np.array(values, dtype=float)


@attrs.frozen(kw_only=True, eq=False)
class CommonData:
    """The contents of an ESDU common data file: one spectrum for each location.

    ``azimuths`` and ``shifts`` may be one number for all locations.
    """

    pressure: float
    """Ambient [Pa]."""
    temperature: float
    """Ambient [K]."""
    mach: float
    bands: Bands
    distances: Array = attrs.field(converter=_array)
    """ESDU's r [m]."""
    angles: Array = attrs.field(converter=_array)
    """ESDU's θ [deg], from the direction of flight."""
    levels: Array = attrs.field(converter=_array)
    """By location and band [dB re 20 µPa]; minus infinity is silence."""
    azimuths: Array = attrs.field(converter=_array, default=BELOW_THE_PATH)
    """ESDU's φ [deg], which its programs set at 90."""
    shifts: Array = attrs.field(converter=_array, default=0.0)
    """ESDU's Δf, in bands, of tones from the band centres; 0 for band spectra."""

    def __attrs_post_init__(self) -> None:
        places = self.angles.shape
        if (
            len(places) != 1
            or self.distances.shape != places
            or self.levels.shape != (*places, len(self.bands))
            or not {self.azimuths.shape, self.shifts.shape} <= {(), places}
        ):
            raise InputError(
                "give a list of angles, and for each a distance and a level in every band."
            )


def read_common_data(path: str | os.PathLike[str]) -> CommonData:
    """Read an ESDU common data file, whose pressure may be in Pa or kPa."""
    text = read_text(path)
    with located(file=path):
        lines = filled(numbered(text))
        if len(lines) < 2:
            raise InputError(
                "it holds no spectra. A common data file has a line of reference data, then "
                "a line for each location."
            )
        first = lines[0]
        pressure, temperature, mach, low, high = first.exactly(
            5, "five numbers: p0, T0, M, and 10 lg f of the first and last band"
        )
        pressure = _ambient_pressure(first, pressure)
        if not 180 <= temperature <= 350:
            raise first.error(f"T0 is {temperature:g}. Give the air temperature in kelvin.")
        check_mach(first, mach)
        bands = _bands(first, low, high)
        rows = np.array(list(_locations(lines[1:], 4 + len(bands))))
    levels = rows[:, 4:]
    return CommonData(
        pressure=pressure,
        temperature=temperature,
        mach=mach,
        bands=bands,
        distances=rows[:, 0],
        angles=rows[:, 1],
        azimuths=rows[:, 2],
        shifts=rows[:, 3],
        levels=np.where(levels > _SILENCE, levels, -np.inf),
    )


def write_common_data(
    path: str | os.PathLike[str], data: CommonData, *, pressure_unit: PressureUnit = "Pa"
) -> None:
    """Write an ESDU common data file, with levels to 0.01 dB and silence as -99 dB."""
    if not 1 <= len(data.angles) <= _MOST_LOCATIONS:
        raise InputError(
            f"an ESDU common data file holds 1 to {_MOST_LOCATIONS} locations, not "
            f"{len(data.angles)}. Split them between files."
        )
    if not np.all(data.levels <= _LOUDEST):
        raise InputError(f"a level is NaN or above {_LOUDEST:g}. Give decibels re 20 µPa.")
    pressure = data.pressure / {"Pa": 1, "kPa": 1000}[pressure_unit]
    places = np.broadcast_arrays(data.distances, data.angles, data.azimuths, data.shifts)
    reference = [pressure, data.temperature, data.mach]
    lines = [[*map(_real, reference), str(data.bands.first), str(data.bands.last)]]
    for *place, levels in zip(*places, np.maximum(data.levels, _SILENCE), strict=True):
        lines.append([*map(_real, place), *(f"{level:.2f}" for level in levels)])
    write_text(path, "".join(" ".join(line) + "\n" for line in lines))


def _real(value: float) -> str:
    return repr(round(float(value), 6) + 0.0)


def _ambient_pressure(line: Line, pressure: float) -> float:
    # The appendix gives no unit, but no air is both: 200 kPa is far below 5000 Pa as a number.
    for pascals in (pressure, 1000 * pressure):
        if 5e3 <= pascals <= 2e5:
            return pascals
    raise line.error(f"p0 is {pressure:g}. Give the ambient pressure in Pa or kPa.")


def _bands(line: Line, low: float, high: float) -> Bands:
    try:
        if low <= high:
            return Bands(band_number(10 ** (low / 10)), band_number(10 ** (high / 10)))
    except (InputError, OverflowError):
        pass
    raise line.error(
        f"{low:g} to {high:g} is no range of bands. Give 10 lg f of the first and the last, "
        "such as 17 and 40 for 50 Hz to 10 kHz."
    )


def _locations(lines: list[Line], length: int) -> Iterator[list[float]]:
    """Yield each location's numbers, which start on a new line and may run over several."""
    remaining = iter(lines)
    for first in remaining:
        values, last = first.numbers(), first
        while values and len(values) < length and (line := next(remaining, None)):
            if not (more := line.numbers()) or len(values) + len(more) > length:
                break
            values, last = values + more, line
        if len(values) != length:
            span = "" if last is first else f" up to line {last.number}"
            if stop := next(filter(None, last.words[len(last.numbers()) :]), ""):
                span += f" before {stop[:40]!r}"
            raise first.error(
                f"found {len(values)} numbers{span}, but a location has {length}: r, theta, phi, "
                f"the frequency shift and {length - 4} levels. "
                + first.advice("Check it against the bands on the first line.")
            )
        distance, angle, azimuth, shift, *levels = values
        check_location(first, distance, angle)
        if abs(azimuth) > 360 or abs(shift) > 10:
            raise first.error(
                f"phi is {azimuth:g} and the frequency shift {shift:g}. Give degrees within "
                "±360 (usually 90), and bands within ±10 (usually 0)."
            )
        if max(levels) > _LOUDEST:
            raise first.error(f"{max(levels):g} is no possible level. Give decibels re 20 µPa.")
        yield values
