"""One plume in SI units, for looking into."""

import attrs
import numpy as np
from numpy.typing import ArrayLike

from jnframework import Air, Array, Emission
from jnframework_suppressor_mgb._anchor import Anchor
from jnframework_suppressor_mgb._flow import Flow, OperatingPoint, flow_of, spread_at, spreading_of
from jnframework_suppressor_mgb._jets import mixing_scale
from jnframework_suppressor_mgb._mixing import Model, spectra_by_station
from jnframework_suppressor_mgb._nozzle import outline_of
from jnframework_suppressor_mgb._outline import Outline
from jnframework_suppressor_mgb._reuse import cached_eddies


@attrs.frozen(eq=False)
class Plume:
    """The plume at one operating point, from `MgbJet.plume`.

    x runs downstream from the foremost exit; y and z start at the centroid of the flow area.
    """

    _model: Model
    _point: OperatingPoint
    _air: Air
    diameter: float
    """Of a circle with the flow area of all streams [m]."""
    _anchor: Anchor | None = None

    @property
    def _outline(self) -> Outline:
        return outline_of(self._model.nozzle, self._point.inner_share)

    @property
    def stations(self) -> Array:
        """The x [m] at which sources are summed."""
        return cached_eddies(self._model, self._point).x * self.diameter

    @property
    def station_lengths(self) -> Array:
        """The length [m] of plume that each station stands for."""
        return cached_eddies(self._model, self._point).length * self.diameter

    def flow(self, x: float, y: ArrayLike = 0.0, z: ArrayLike = 0.0) -> Flow:
        """Return velocity [m/s], density [kg/m³], turbulence [m/s] and shear [1/s] at x [m]."""
        points = (np.asarray(y) + 1j * np.asarray(z)) / self.diameter
        rates = spreading_of(self._model.constants)
        spread = spread_at(self._outline, x / self.diameter, points.ravel(), rates)
        flow, speed = flow_of(self._outline, spread, self._point), self._air.sound_speed
        return Flow(
            velocity=flow.velocity.reshape(points.shape) * speed,
            density=flow.density.reshape(points.shape) * self._air.density,
            turbulence=flow.turbulence.reshape(points.shape) * speed,
            shear=flow.shear.reshape(points.shape) * speed / self.diameter,
            density_gradient=flow.density_gradient.reshape(points.shape) / self.diameter,
        )

    def noise_by_station(self, frequency: ArrayLike, angle: float = 90.0) -> Array:
        """Return mixing noise [Pa² at 1 m], a row for each station and a column for each band.

        ``frequency`` holds band centres [Hz], and ``angle`` [deg] is from the inlet.
        """
        airspeed = self._point.flight * self._air.sound_speed
        at = Emission(frequency=np.ravel(frequency), angle=angle, air=self._air, airspeed=airspeed)
        taken, factor = self._anchor.correction(at) if self._anchor else (at.frequency, 1.0)
        helmholtz = np.ravel(taken) * self.diameter / self._air.sound_speed
        spectra = spectra_by_station(cached_eddies(self._model, self._point), angle, helmholtz)
        return spectra * mixing_scale(self._air, self.diameter, at.convection) * np.ravel(factor)
