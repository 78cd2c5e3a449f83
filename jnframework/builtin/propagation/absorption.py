"""Absorption by the air, averaged over the layers that a ray crosses."""

import math
from collections.abc import Iterator
from functools import cached_property, lru_cache
from typing import Self

import attrs
import numpy as np
from numpy.typing import ArrayLike

from jnframework import (
    Air,
    Array,
    Atmosphere,
    Bands,
    Caution,
    InputError,
    Rays,
    Step,
    Table,
    interpolate_grid,
    parameter,
    power_ratio,
)

_LAYER = 30.0  # m
_DELTA = np.array([
    0, 0.25, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.2, 1.3, 1.5, 1.7, 2, 2.3,
    2.5, 2.8, 3, 3.3, 3.6, 4.15, 4.45, 4.8, 5.25, 5.7, 6.05, 6.5, 7, 10,
])  # fmt: skip
_ETA = np.array([
    0, 0.315, 0.7, 0.84, 0.93, 0.975, 0.996, 1, 0.97, 0.9, 0.84, 0.75, 0.67, 0.57, 0.495,
    0.45, 0.4, 0.37, 0.33, 0.3, 0.26, 0.245, 0.23, 0.22, 0.21, 0.205, 0.2, 0.2, 0.2,
])  # fmt: skip
_LOWER_EDGES = np.array([4500.0, 5600.0, 7100.0, 9000.0])  # stand for the bands of 5 to 10 kHz
# The length behind each unit that a band's heading may carry.
_METRES = {"": 1, "hz": 1, "khz": 1, "db/m": 1, "db/100m": 100, "db/km": 1000, "db/1000ft": 304.8}


def arp866_absorption(air: Air, bands: Bands) -> Array:
    """Return absorption [dB/m] in each band by SAE ARP866A, as in 14 CFR 36, A36.7."""
    number, labels = bands.numbers, bands.labels
    frequency = np.where(number < 37, labels, _LOWER_EDGES[np.clip(number - 37, 0, 3)])
    frequency = np.where(number > 40, 0.89 * labels, frequency)
    t = air.temperature - 273.15
    vapour = air.relative_humidity * 10 ** np.polyval(
        [1.7496e-6, -2.173716e-4, 3.179768e-2, -1.328924], t
    )
    eta = _relaxation(np.sqrt(1010 / frequency) * vapour)
    classical = (frequency / 1000) ** 2.05 * 10 ** (1.1394e-3 * t - 1.916984)
    return (classical + eta * frequency * 10 ** (8.42994e-3 * t - 2.755624)) / 100


def _relaxation(delta: Array) -> Array:
    # The parabola through the entry at or below delta and its two neighbours: of the readings of
    # "quadratic interpolation", the one that gives every value printed in ISO 3891 at 80 %.
    j = np.clip(np.searchsorted(_DELTA, delta, side="right") - 1, 1, len(_DELTA) - 2)
    slopes = np.diff(_ETA) / np.diff(_DELTA)
    bends = np.diff(slopes) / (_DELTA[2:] - _DELTA[:-2])
    slope = slopes[j - 1] + bends[j - 1] * (delta - _DELTA[j])
    return np.where(delta >= 6.5, 0.2, _ETA[j - 1] + slope * (delta - _DELTA[j - 1]))


def iso9613_absorption(air: Air, frequency: ArrayLike) -> Array:
    """Return pure-tone absorption [dB/m] at ``frequency`` [Hz] by ISO 9613-1."""
    return _pure_tone(air, frequency, -6.8346 * (273.16 / air.temperature) ** 1.261 + 4.6151)


def arp5534_absorption(air: Air, frequency: ArrayLike) -> Array:
    """Return pure-tone absorption [dB/m]: ISO 9613-1 with the vapour pressure of SAE ARP5534."""
    u = 273.16 / air.temperature
    log_saturation = (
        10.79586 * (1 - u)
        + 5.02808 * np.log10(u)
        + 1.50474e-4 * (1 - 10 ** (-8.29692 * (1 / u - 1)))
        + 0.42873e-3 * (10 ** (4.76955 * (1 - u)) - 1)
        - 2.2195983
    )
    return _pure_tone(air, frequency, log_saturation)


def _pure_tone(air: Air, frequency: ArrayLike, log_saturation: Array) -> Array:
    f_sq, kelvin = np.square(frequency, dtype=float), air.temperature
    tau, pressure = kelvin / 293.15, air.pressure / 101325
    h = air.relative_humidity * 10**log_saturation / pressure
    oxygen = pressure * (24 + 4.04e4 * h * (0.02 + h) / (0.391 + h))
    nitrogen = pressure / np.sqrt(tau) * (9 + 280 * h * np.exp(-4.170 * (tau ** (-1 / 3) - 1)))
    relaxation = 0.01275 * np.exp(-2239.1 / kelvin) / (oxygen + f_sq / oxygen)
    relaxation = relaxation + 0.1068 * np.exp(-3352.0 / kelvin) / (nitrogen + f_sq / nitrogen)
    return 8.686 * f_sq * (1.84e-11 * np.sqrt(tau) / pressure + tau**-2.5 * relaxation)


def arp5534_band_loss(pure_tone_loss: ArrayLike) -> Array:
    """Return a band's loss [dB] from the loss at its exact centre over the whole path."""
    loss = np.asarray(pure_tone_loss, dtype=float)
    low = np.minimum(loss, 150)  # the base of the power turns negative far beyond
    curved = 0.867942 * low * (1 + 0.111761 * (0.95824 - 0.008191 * low)) ** 1.6
    return np.where(loss < 150, curved, 9.2 + 0.765 * loss)


@attrs.frozen(kw_only=True)
class Absorption(Step):
    """Base of absorption steps: implement `coefficient`, and the layers are handled for you."""

    effects = ("air absorption",)
    depends_on_direction = False

    layered: bool = parameter(
        "", "Follow the air with height; if not, use that at the ground.", True
    )

    def coefficient(self, air: Air, bands: Bands) -> Array:
        """Return absorption [dB/m], broadcasting the air against the bands."""
        raise NotImplementedError("an absorption step must define coefficient(self, air, bands)")

    def loss(self, rays: Rays) -> Array:
        """Return the loss [dB] along each ray."""
        if not self.layered:
            return self._at_ground(rays.atmosphere, rays.bands) * rays.distance
        low = np.atleast_1d(rays.observer_height)
        rise = rays.source_height - low
        rise = np.where(np.abs(rise) < 1e-3, 1e-3, rise)  # a level ray takes the local value
        top = max(low.max(), (low + rise).max())
        layers = 2 ** int(math.log2(top / _LAYER + 32) + 1)
        table = _layer_table(self, rays.atmosphere, rays.bands, layers)
        return (_integral(table, low + rise) - _integral(table, low)) * (rays.distance / rise)

    def transmission(self, rays: Rays) -> Array:
        return power_ratio(-self.loss(rays))

    def _at_ground(self, atmosphere: Atmosphere, bands: Bands) -> Array:
        if (found := self._latest.get((atmosphere, bands))) is None:
            self._latest.clear()
            found = self._latest[atmosphere, bands] = self.coefficient(atmosphere.at(0.0), bands)
        return found

    @cached_property
    def _latest(self) -> dict[tuple[Atmosphere, Bands], Array]:
        """Kept on the step, since one that is never layered need not be hashable."""
        return {}


@lru_cache(maxsize=32)
def _layer_table(
    step: Absorption, atmosphere: Atmosphere, bands: Bands, layers: int
) -> tuple[Array, Array, Array]:
    """At each layer's floor: the coefficient's integral so far, its value and half its slope."""
    air = atmosphere.at(_LAYER * np.arange(layers + 1.0)[:, None])
    alpha = np.broadcast_to(step.coefficient(air, bands), (layers + 1, len(bands)))
    within = (alpha[:-1] + alpha[1:]) * (_LAYER / 2)
    return np.cumsum(within, axis=0) - within, alpha[:-1], np.diff(alpha, axis=0) / (2 * _LAYER)


def _integral(table: tuple[Array, Array, Array], height: Array) -> Array:
    layer, above = np.divmod(height, _LAYER)
    row = layer[..., 0].astype(np.intp)
    below, alpha, half_slope = (values.take(row, axis=0) for values in table)
    return below + above * (alpha + above * half_slope)


@attrs.frozen(kw_only=True)
class Arp866(Absorption):
    """Band absorption by SAE ARP866A, the method of noise certification."""

    reference = "SAE ARP866A as given in 14 CFR 36, A36.7; checked on the tables of ISO 3891"
    status = "verified"

    def coefficient(self, air: Air, bands: Bands) -> Array:
        return arp866_absorption(air, bands)

    def notes(self, rays: Rays) -> Iterator[str]:
        if not Bands().covers(rays.bands):
            yield Caution(
                "ARP866A covers 50 Hz to 10 kHz, and is continued beyond. "
                "The step iso9613 has no such limit.",
                code="bands-beyond-method",
                brief="it is continued beyond 50 Hz to 10 kHz",
            )


@attrs.frozen(kw_only=True)
class Iso9613(Absorption):
    """Pure-tone absorption at each band's centre by ISO 9613-1."""

    reference = "ISO 9613-1:1993, from transcriptions; checked on its Table 1"
    status = "verified"

    def coefficient(self, air: Air, bands: Bands) -> Array:
        return iso9613_absorption(air, bands.centres)


@attrs.frozen(kw_only=True)
class Arp5534(Absorption):
    """Band absorption by SAE ARP5534, which allows for the slope across a band on long paths."""

    reference = "SAE ARP5534, from transcriptions; checked on ECAC Doc 29 vol. 2, Table D-3c"
    status = "verified"

    def coefficient(self, air: Air, bands: Bands) -> Array:
        return arp5534_absorption(air, bands.centres)

    def loss(self, rays: Rays) -> Array:
        return arp5534_band_loss(super().loss(rays))


@attrs.frozen(kw_only=True)
class AbsorptionTable(Step):
    """Absorption from your own table: the mean over the whole ray, by the height of the source.

    Heights are interpolated linearly, and the ends held. One row serves every height.
    """

    reference = "The user's own input, not a prediction"
    status = "verified"
    effects = ("air absorption",)
    depends_on_direction = False

    table: Table = parameter(
        "", "Source height [m] down the first column, and a column of dB/m for each band."
    )

    @classmethod
    def samples(cls) -> list[Self]:
        columns = {f"{label:g}": [5e-6 * label, 6e-6 * label] for label in Bands(0, 53).labels}
        return [cls(table=Table.from_columns({"height": [0, 10000], **columns}))]

    def check(self) -> None:
        _ = self._grid

    @cached_property
    def _grid(self) -> tuple[Array, dict[int, Array]]:
        table, columns = self.table, self.table.band_columns()
        if not columns or 0 in columns.values():
            raise InputError(
                f"{table}: give height in the first column, and head the others by band, "
                "such as 1000.",
                "table",
            )
        coefficients = {band: self._per_metre(band, column) for band, column in columns.items()}
        return table.rising(0, "m"), coefficients

    def _per_metre(self, band: int, column: int) -> Array:
        table = self.table
        if (metres := _METRES.get(table.unit(column).replace(" ", "").lower())) is None:
            raise InputError(
                f"{table.where(None, column)}: the unit is not one of absorption. "
                "Use dB/m, dB/100 m, dB/km or dB/1000 ft.",
                "table",
            )
        values = table.numbers(column) / metres
        most = 0.1 + 1e-4 * 10 ** (band / 10)  # beyond any air, and short of a slip of units
        if (wrong := np.flatnonzero((values < 0) | (values > most))).size:
            raise InputError(
                f"{table.where(wrong[0], column)}: air cannot absorb {values[wrong[0]]:g} dB/m in "
                "this band. Give dB/m, or a unit in the heading, such as 1000 [dB/km].",
                "table",
            )
        return values

    def transmission(self, rays: Rays) -> Array:
        (heights, coefficients), numbers = self._grid, rays.bands.numbers
        if lacking := [n for n in numbers.tolist() if n not in coefficients]:
            raise InputError(
                f"{self.table} has no column for {Bands(lacking[0], lacking[0]).labels[0]:g} Hz. "
                "Give one for each of the case's bands.",
                "table",
            )
        values = np.stack([coefficients[number] for number in numbers], axis=1)
        mean = interpolate_grid(values, (rays.source_height, heights), (numbers, numbers))
        return power_ratio(-mean * rays.distance)

    def notes(self, rays: Rays) -> Iterator[str]:
        low, high = self._grid[0][[0, -1]]
        if low < high and np.any((rays.source_height < low) | (rays.source_height > high)):
            yield Caution(
                f"the table covers heights of {low:g} to {high:g} m, and its end rows are held "
                "beyond. Extend it.",
                code="absorption-held",
                values={"low": float(low), "high": float(high)},
                brief="the source leaves the table's heights",
            )
