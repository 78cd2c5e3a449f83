"""The case's axes on the Earth, and what is placed in them by latitude and longitude."""

import attrs
import numpy as np
from numpy.typing import ArrayLike

from jnframework import Array, Parameters, parameter


@attrs.frozen(kw_only=True)
class Origin(Parameters):
    """The point x = 0, y = 0 on the ground (WGS 84), such as the start of a runway."""

    latitude: float = parameter("deg", "North is positive.", ge=-89, le=89)
    longitude: float = parameter("deg", "East is positive.", ge=-180, le=180)
    heading: float = parameter(
        "deg", "Of the x axis, clockwise from true north; east if left out.", 90.0, ge=0, le=360
    )
    elevation: float | None = parameter(
        "m", "Of the ground above sea level; else atmosphere.elevation.", None, ge=-500, le=6000
    )

    def project(self, latitude: ArrayLike, longitude: ArrayLike) -> tuple[Array, Array]:
        """Return x and y [m], which keep each point's distance and bearing from the origin."""
        from pyproj import Geod

        north, east = np.broadcast_arrays(np.atleast_1d(latitude), np.atleast_1d(longitude))
        # As lists, since pyproj takes an array of one element for a number.
        bearing, _, distance = Geod(ellps="WGS84").inv(
            [self.longitude] * east.size, [self.latitude] * east.size, east.tolist(), north.tolist()
        )
        to_the_left = np.radians(self.heading - np.array(bearing))
        return distance * np.cos(to_the_left), distance * np.sin(to_the_left)


@attrs.frozen(kw_only=True)
class Site(Parameters):
    """An observer on the map."""

    latitude: float = parameter("deg", "North is positive.", ge=-90, le=90)
    longitude: float = parameter("deg", "East is positive.", ge=-180, le=180)
    height: float = parameter("m", "Of the microphone above the ground.", 1.2, ge=0, le=20000)
