"""Steps that follow from geometry and motion alone."""

import attrs

from jnframework import Array, Emission, Rays, Step


@attrs.frozen(kw_only=True)
class Doppler(Step):
    """Doppler shift for an observer at rest. It moves frequencies and leaves levels alone."""

    reference = "Emitted frequency = received frequency x (1 - M cos angle from the flight path)"
    status = "verified"
    effects = ("Doppler shift",)
    depends_on_direction = False

    def frequency_ratio(self, at: Emission) -> Array:
        return at.convection

    def transmission(self, rays: Rays) -> float:
        return 1.0


@attrs.frozen(kw_only=True)
class Spreading(Step):
    """Spherical spreading from 1 m."""

    reference = "The inverse square law"
    status = "verified"
    effects = ("spreading",)
    depends_on_direction = False

    def transmission(self, rays: Rays) -> Array:
        return 1 / rays.distance**2


@attrs.frozen(kw_only=True)
class Impedance(Step):
    """The change in characteristic impedance between the source's air and the observer's."""

    reference = "Conservation of intensity along a ray, as in NASA's ANOPP"
    status = "verified"
    effects = ("impedance",)
    depends_on_direction = False

    def transmission(self, rays: Rays) -> Array:
        air_at = rays.atmosphere.at
        return air_at(rays.observer_height).impedance / air_at(rays.source_height).impedance
