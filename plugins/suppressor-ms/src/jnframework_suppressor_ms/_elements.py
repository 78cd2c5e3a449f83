"""The element jets before they merge: where they make each band, and how much of it gets out."""

import numpy as np

from jnframework import Array, interpolate, power_ratio
from jnframework_suppressor_ms._gas import Ambient, Exhaust
from jnframework_suppressor_ms._nozzle import Layout

# Figure 3-7 is partly lost. This is the integral of figure 3-6, from which GE drew it.
_CUTOFF_POSITIONS = (0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.75, 1, 1.25, 1.5, 2, 2.5, 3)
_CUTOFFS = (24.5, 21.4, 16.9, 13.8, 11.4, 9.5, 8.0, 6.1, 3.9, 2.5, 1.5, 0.6, 0.2, 0)


def _element_size(jet: Exhaust, layout: Layout) -> Array:
    return np.where(jet.mach >= 1, 2 * layout.element_radius, layout.width)


def elements_heard(frequency: Array, jet: Exhaust, layout: Layout, ambient: Ambient) -> Array:
    """Return how many jets count: all for long waves, and only the outer ones for short."""
    helmholtz = frequency * (2 * _element_size(jet, layout) / ambient.sound_speed)
    hidden = np.clip(np.log(helmholtz) / np.log(4), 0, 1)
    return layout.number * np.exp(hidden * np.log(layout.heard / layout.number))


def peak_position(frequency: Array, jet: Exhaust, layout: Layout) -> Array:
    """Return the distance [ft] downstream at which a band is strongest: figures 3-2 to 3-4."""
    size = _element_size(jet, layout)
    start = 6 * np.maximum(jet.mach**2 - 1, 0) ** (0.778151 / 2)
    return size * (start + 0.8 * np.exp(-0.82 * np.log(frequency * (size / jet.velocity))))


def merging_distance(jet: Exhaust, layout: Layout) -> Array:
    """Return where neighbours meet [ft], by equation 3-6; infinity if they are canted apart."""
    spread = np.arctan(0.5 / (4 + 0.15 * jet.mach + 0.85 * jet.mach**2))
    closing = np.sin(2 * spread - layout.row_cant)
    gap = (layout.pitch_ratio - 1) * layout.width * np.cos(spread - layout.row_cant)
    return np.where(closing > 0, gap * np.cos(spread) / np.maximum(closing, 1e-12), np.inf)


def cutoff(peak: Array, jet: Exhaust, layout: Layout) -> Array:
    """Return the share of a band that is made before the jets merge. A large plug keeps it all."""
    loss = interpolate(merging_distance(jet, layout) / peak, _CUTOFF_POSITIONS, _CUTOFFS)
    return power_ratio(-loss * np.clip((0.65 - layout.radius_ratio) / 0.05, 0, 1))


def critical_angle(jet: Exhaust, ambient: Ambient) -> Array:
    """Return the angle [deg] aft of which refraction bends the elements' sound: equation 3-8."""
    mean_sound_speed = np.sqrt(2368.76 * (jet.temperature + ambient.temperature) / 2)
    ratio = ambient.sound_speed / (mean_sound_speed + 0.6 * jet.velocity)
    return 180 - np.degrees(np.arccos(np.minimum(ratio, 1)))
