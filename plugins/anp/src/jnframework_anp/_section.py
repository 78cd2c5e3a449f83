"""The ``[npd]`` section of a case."""

from collections.abc import Mapping
from typing import Any, Literal

import attrs

from jnframework import Flight, InputError, Parameters, Straight, parameter
from jnframework_anp._layout import REFERENCE_SPEED


@attrs.frozen(kw_only=True)
class Operation(Parameters):
    """The power settings and configuration of the approach or the departure tables."""

    thrust: tuple[float, ...] = parameter("SI", "Two or more thrust settings of the deck.")
    columns: Mapping[str, Any] = parameter(
        "", "A value for each flight column that a source reads, such as flap.", attrs.Factory(dict)
    )
    angle_of_attack: float = parameter("deg", "In the level flight.", 0.0, ge=-30, le=30)
    changes: Mapping[str, Any] = parameter(
        "", "Dotted keys of the case to change for this mode only.", attrs.Factory(dict)
    )
    speed: float = parameter(
        "m/s",
        "True airspeed; EPNL and SEL are corrected to 160 kt.",
        REFERENCE_SPEED,
        ge=25,
        le=130,
    )

    def check(self) -> None:
        if not 2 <= len(set(self.thrust)) == len(self.thrust) <= 50:
            raise InputError("give 2 to 50 different settings, to interpolate between.", "thrust")
        if not all(isinstance(value, int | float) for value in self.columns.values()):
            # A flight reads the values, each in the unit of the key that it serves.
            Flight(straight=Straight(start=(0, 0, 0), speed=1, duration=1), columns=self.columns)


@attrs.frozen(kw_only=True)
class Npd(Parameters):
    """Noise-power-distance tables, for ``jn npd``."""

    identifier: str = parameter("", "The NPD_ID of the rows.", "JN")
    departure: Operation | None = parameter("", "Rows of mode D.", None)
    approach: Operation | None = parameter("", "Rows of mode A.", None)
    net_thrust: str = parameter("", "The deck's column of net thrust an engine.", "net_thrust")
    absorption: Literal["air1845", "case"] = parameter(
        "", "The database's own average rates, or the case's step in the case's air.", "air1845"
    )
    first_spectral_class: int = parameter(
        "", "Number of the first class written; any second one follows it.", 901, ge=1, le=99999
    )
    changes: Mapping[str, Any] = parameter(
        "", "Dotted keys of the case to change for all the tables.", attrs.Factory(dict)
    )
