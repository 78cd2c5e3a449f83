"""The ``turbofan`` engine model."""

from collections.abc import Sequence
from typing import Literal, Self

import attrs

import jnframework
from jnframework import Atmosphere, Table, parameter, require
from jnframework_turbofan import _deck
from jnframework_turbofan._design import Design, Sized
from jnframework_turbofan._sizing import size

EngineModel = getattr(jnframework, "EngineModel", jnframework.Parameters)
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

    def deck(self, atmosphere: Atmosphere) -> Table:
        """Return one engine's state by thrust setting, Mach number and height above the ground."""
        return _deck.deck(self._sized, self.thrust, self.flat_rating, atmosphere)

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
