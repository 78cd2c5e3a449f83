"""The ``turbofan`` engine model."""

import os
from collections.abc import Iterator, Sequence
from typing import Literal, Self

import attrs
import numpy as np
from numpy.typing import ArrayLike

from jnframework import (
    Air,
    Array,
    Atmosphere,
    Caution,
    EngineModel,
    Table,
    parameter,
    require,
    write_table,
)
from jnframework_turbofan import _cautions, _deck
from jnframework_turbofan._design import Design, Sized
from jnframework_turbofan._matching import Running, runs
from jnframework_turbofan._sizing import size

_LEAST_THRUST = 1000.0


@attrs.frozen(kw_only=True)
class Turbofan(EngineModel):
    """A turbofan's cycle, from its thrust, bypass ratio and overall pressure ratio."""

    reference = "Textbook two-stream matching, with constants inferred from public engine data"
    status = "provisional"

    thrust: float = parameter(
        "N", "Rated thrust of one engine, static, at sea level.", gt=0, le=2e6
    )
    bypass_ratio: float = parameter("", "Bypass over core airflow at that thrust.", ge=0.2, le=30)
    pressure_ratio: float = parameter("", "Overall pressure ratio at that thrust.", ge=5, le=80)
    exhaust: Literal["separate", "mixed"] = parameter(
        "", "Whether core and bypass have a nozzle each, or share one.", "separate"
    )
    fan_diameter: float | None = parameter(
        "m", "At the rotor's tip; sized from the other keys if left out.", None, ge=0.1, le=6
    )
    airflow: float | None = parameter(
        "kg/s", "Total airflow at rated thrust; estimated if left out.", None, ge=1, le=5000
    )
    flat_rating: float = parameter(
        "delta_K", "Thrust falls in air warmer than standard by more than this.", 15.0, ge=0, le=100
    )

    @classmethod
    def samples(cls) -> Sequence[Self]:
        return [
            cls(thrust=120e3, bypass_ratio=5.5, pressure_ratio=28, fan_diameter=1.7),
            cls(thrust=65e3, bypass_ratio=4, pressure_ratio=25, exhaust="mixed"),
        ]

    def check(self) -> None:
        require(
            self.thrust >= _LEAST_THRUST,
            "thrust",
            "{thrust:g} N is far too little for a turbofan. A bare number is in newtons. "
            'Did you mean "{thrust:g} kN"?',
            thrust=self.thrust,
        )
        _ = self._sized

    @property
    def design(self) -> Design:
        """The engine at its rated thrust."""
        return self._sized.design

    def state(self, *, speed: ArrayLike, mach: ArrayLike, air: Air) -> dict[str, Array]:
        """Return the deck's quantities at any points, solved there; the arguments broadcast.

        ``speed`` is the corrected fan speed over that of the `design`. No flat rating applies.
        """
        speed, mach = np.asarray(speed, float), np.asarray(mach, float)
        require((speed > 0) & (speed < 1.5), "speed", "{n:g} is no share of rated speed.", n=speed)
        require((mach >= 0) & (mach < 1), "mach", "{m:g} is not from 0 to below 1.", m=mach)
        state = Running(self._sized, speed, mach, air).state()
        require(
            runs(state),
            "speed",
            "the cycle does not close at {n:g} and Mach {m:g}. Stay nearer to 1, or fly slower.",
            n=speed,
            m=mach,
        )
        return state

    def deck(self, atmosphere: Atmosphere) -> Table:
        """Return one engine's state by thrust setting, Mach number and height above the ground."""
        return _deck.deck(self._sized, self.thrust, self.flat_rating, atmosphere)

    def write_deck(self, path: str | os.PathLike[str], atmosphere: Atmosphere) -> None:
        """Write the `deck` as a CSV file that ``engine.deck`` reads."""
        columns = self.deck(atmosphere).to_columns()
        write_table(path, list(columns), zip(*columns.values(), strict=True))

    def notes(self) -> Iterator[Caution]:
        cycle = self.thrust, self.bypass_ratio, self.pressure_ratio
        yield from _cautions.outside_checked_range(*cycle, self.design.fan_pressure_ratio)
        for key in ("fan_diameter", "airflow"):
            if (given := getattr(self, key)) is not None:
                yield from _cautions.unusual_size(key, given, *cycle, self.exhaust == "mixed")

    @property
    def _sized(self) -> Sized:
        return size(
            self.thrust,
            self.bypass_ratio,
            self.pressure_ratio,
            self.exhaust == "mixed",
            self.fan_diameter,
            self.airflow,
        )
