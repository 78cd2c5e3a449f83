"""Where the microphones stand: on the ground under a flight, or on an arc round a test stand."""

import attrs
import numpy as np

from jnframework import _limits
from jnframework._case.settings import Settings
from jnframework._errors import InputError, require
from jnframework._parameters.fields import Parameters, parameter
from jnframework._physics.arrays import Array, as_array
from jnframework._physics.units import ANY_UNIT

FAR = 1e7  # m; no coordinate lies beyond
# Keys that a [track] section turns into an observer's position, and their units.
ON_THE_MAP = {"latitude": "deg", "longitude": "deg", "height": "m"}


@attrs.frozen(kw_only=True)
class Observer(Parameters):
    """A microphone fixed to the ground."""

    position: tuple[float, float, float] = parameter(
        "m", "x along the runway, y to its left, z above the ground.", ge=-FAR, le=FAR
    )

    @classmethod
    def _open_key(cls, key: str, value: object) -> None:
        if key == "latitude":
            raise InputError(
                "this needs a [track] section with an origin (install the plugin folder tracks). "
                "Add one, or give position."
            )

    def check(self) -> None:
        if not 0 <= self.position[2] <= _limits.HEIGHT:
            raise InputError(
                f"z is {self.position[2]:g} m. Give a height from 0 (flush with the ground) to "
                f"{_limits.HEIGHT:g} m.",
                "position",
            )


@attrs.frozen(kw_only=True)
class Arc(Parameters):
    """Microphones that move with the source: a test stand or a wind tunnel."""

    angles: tuple[float, ...] = parameter("deg", "From the inlet axis.", ge=0, le=180)
    radius: float | tuple[float, ...] | None = parameter(
        "m", "Distance from the source: one for all, or one an angle.", None, ge=1e-3, le=1e6
    )
    sideline: float | None = parameter(
        "m", "In place of radius: distance of a line parallel to the axis.", None, ge=1e-3, le=1e6
    )
    azimuth: float | tuple[float, ...] = parameter(
        "deg", "0 below the aircraft, 90 at the left wing tip.", 0.0, ge=-360, le=360
    )
    airspeed: float = parameter("m/s", "Speed of the air past the source.", 0.0, ge=0)
    angle_of_attack: float = parameter("deg", "Of the inlet axis.", 0.0, ge=-90, le=90)
    height: float | None = parameter(
        "m",
        "Of the source above the ground; needed for ground effects.",
        None,
        ge=0,
        le=_limits.HEIGHT,
    )
    microphone_height: float | None = parameter(
        "m", "Above the ground; level with the source if left out.", None, ge=0, le=_limits.HEIGHT
    )
    thrust: float | None = parameter(ANY_UNIT, "Thrust setting, for the engine deck.", None)

    def check(self) -> None:
        if not self.angles:
            raise InputError("the list is empty. Give one angle or more.", "angles")
        _limits.refuse_beyond(len(self.angles), _limits.OBSERVERS, "angles", "Use fewer.", "angles")
        if (self.radius is None) == (self.sideline is None):
            raise InputError("give one of radius and sideline.")
        for key in ("radius", "azimuth"):
            if isinstance(values := getattr(self, key), tuple) and len(values) != len(self.angles):
                raise InputError(
                    f"{len(values)} values for {len(self.angles)} angles. Give one, or one each.",
                    key,
                )
        if self.sideline is not None and not 0.01 < min(self.angles) <= max(self.angles) < 179.99:
            raise InputError("a sideline never reaches 0 or 180 degrees. Drop those.", "angles")
        if self.microphone_height is not None:
            if self.height is None:
                raise InputError("missing. A microphone height needs the source's too.", "height")
            require(
                self.distances >= abs(self.height - self.microphone_height),
                "microphone_height",
                "the two heights differ by more than the distance. Check all three.",
            )

    @property
    def _settings(self) -> Settings | None:
        return None if self.thrust is None else Settings.given(self.thrust)

    @property
    def distances(self) -> Array:
        """From the source to each microphone [m]."""
        if self.sideline is not None:
            return self.sideline / np.sin(np.radians(self.angles))
        return as_array(self.radius or 0.0) * np.ones(len(self.angles))
