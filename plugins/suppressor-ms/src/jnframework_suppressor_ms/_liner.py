"""An ejector's lining: its impedance, and the sound power that gets past it."""

from functools import cached_property

import attrs
import numpy as np

from jnframework import (
    Array,
    InputError,
    Parameters,
    Table,
    Value,
    interpolate,
    located,
    parameter,
    power_ratio,
)
from jnframework_suppressor_ms._units import FOOT

BAND_POINTS = (0.89, 1.0, 1.12)
"""The lower edge, centre and upper edge of a band, at which GE takes the impedance."""

_GRAZING_MACH = (0, 0.08929, 0.22321, 0.26786, 0.32143)
_END_CORRECTION = (0.83, 0.606, 0.138, 0.049, 0)
# Figures 3-5 and 3-6: source strength [dB] against distance over that of the peak.
_STRENGTH = (-0.23576954, 2.4045214, -10.115712, 23.970385, -37.633732, 32.76997, -11.19136)
_SOURCES, _SOURCE_STEP = 25, 0.1
_RAYS = range(10, 71, 10)  # degrees from the wall's normal
_WHOLE_FAN = 1.0520  # includes the normal ray, which never leaves the duct
_PERFORATE = ("sheet_thickness", "hole_diameter", "cavity_depth", "open_area_ratio")


@attrs.frozen(kw_only=True)
class Liner(Parameters):
    """A perforated sheet over a cavity, by its four dimensions; or any lining, by its impedance."""

    sheet_thickness: Value | None = parameter("m", "Of the face sheet.", None, gt=0, le=0.1)
    hole_diameter: Value | None = parameter("m", "Of its holes.", None, gt=0, le=0.1)
    cavity_depth: Value | None = parameter("m", "Behind the sheet.", None, ge=1e-5, le=1)
    open_area_ratio: Value | None = parameter(
        "", "Area of the holes over that of the sheet.", None, ge=1e-3, lt=1
    )
    impedance: Table | None = parameter(
        "",
        "In place of the dimensions: columns frequency, resistance and reactance, the last two "
        "over the air's characteristic impedance.",
        None,
    )

    def check(self) -> None:
        for name in _PERFORATE:
            if (getattr(self, name) is None) == (self.impedance is None):
                state = "missing" if self.impedance is None else "impedance is given too"
                raise InputError(
                    f"{state}. Give either {', '.join(_PERFORATE)}, or impedance.", name
                )
        with located("impedance"):
            _ = self.tabulated

    @cached_property
    def tabulated(self) -> Array | None:
        """Rows of frequency, resistance and reactance, by rising frequency."""
        if (table := self.impedance) is None:
            return None
        frequency = table.frequencies("frequency")
        resistance, reactance = (table.numbers(name, "") for name in ("resistance", "reactance"))
        order = np.argsort(frequency)
        faults = {
            "this frequency is there twice. Keep one.": order[1:][np.diff(frequency[order]) == 0],
            "resistance must lie from 0 to 100. Give it over the air's characteristic impedance, "
            "not in rayls.": np.flatnonzero((resistance < 0) | (resistance > 100)),
        }
        if len(table) < 2:
            raise InputError(f"{table} has one row. Give two frequencies or more.")
        for fault, rows in faults.items():
            if rows.size:
                raise InputError(f"{table.where(int(rows[0]))}: {fault}")
        return np.array([frequency, resistance, reactance])[:, order]

    def impedance_at(
        self, frequency: Array, mach: Array, sound_speed: Array
    ) -> tuple[Array, Array]:
        """Return resistance and reactance beside jets of this Mach number, in air [ft/s]."""
        if self.tabulated is not None:
            nodes, resistance, reactance = self.tabulated
            return np.interp(frequency, nodes, resistance), np.interp(frequency, nodes, reactance)
        thickness, hole, depth, open_area = (np.asarray(getattr(self, name)) for name in _PERFORATE)
        grazing = np.minimum(mach / 5, 0.228)
        neck = thickness + 0.85 * hole * interpolate(grazing, _GRAZING_MACH, _END_CORRECTION)
        wavenumber = frequency * (2 * np.pi / (sound_speed * FOOT))
        reactance = wavenumber * (neck / open_area) - 1 / np.tan(wavenumber * depth)
        return 0.3 * grazing / open_area, reactance


def transmitted_power(
    impedances: list[tuple[Array, Array]], peak: Array, gap: Array, radius: Array, length: Array
) -> Array:
    """Return the share of a band's power that leaves a lined duct: figures 3-58 and 3-59.

    Sources lie along the nozzle's rim, ``gap`` from the wall and strongest at ``peak``. The result
    is the mean over ``impedances``, which are pairs of resistance and reactance.
    """
    strengths = power_ratio(np.polyval(_STRENGTH, _SOURCE_STEP * np.arange(1, _SOURCES + 1)) - 11.6)
    upstream = np.concatenate([[0], np.cumsum(strengths)])
    per_foot, total = 1 / (_SOURCE_STEP * peak), np.zeros(())
    for ray in np.radians(_RAYS):
        cosine, tangent = np.cos(ray), np.tan(ray)
        # The power of the sources whose ray strikes the lining once or more, twice or more, ...
        reach, striking = length - gap * tangent, []
        while np.any(reach > 0):
            striking.append(upstream[np.clip(reach * per_foot, 0, _SOURCES).astype(np.intp)])
            reach = reach - 2 * radius * tangent
        solid_angle = 2 * cosine * np.sin(np.radians(5))
        for resistance, reactance in impedances:
            facing = resistance * cosine
            absorbed = 4 * facing / ((1 + facing) ** 2 + (reactance * cosine) ** 2)
            reflected, incident = 1 - absorbed, np.zeros(())
            for power in reversed(striking):
                incident = power + reflected * incident
            total = total + solid_angle * (upstream[-1] - absorbed * incident)
    return np.maximum(total, 0) / (_WHOLE_FAN * len(impedances))
