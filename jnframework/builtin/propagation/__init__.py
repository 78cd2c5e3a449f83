"""The built-in propagation steps, and the array functions under them."""

from jnframework.builtin.propagation.absorption import (
    Absorption,
    AbsorptionTable,
    Arp866,
    Arp5534,
    Iso9613,
    arp866_absorption,
    arp5534_absorption,
    arp5534_band_loss,
    iso9613_absorption,
)
from jnframework.builtin.propagation.geometric import Doppler, Impedance, Spreading
from jnframework.builtin.propagation.ground import Ground, ground_reflection
from jnframework.builtin.propagation.lateral import (
    Air1751,
    Air5662,
    air1751_attenuation,
    air5662_ground,
    air5662_installation,
)

__all__ = [
    "Absorption",
    "AbsorptionTable",
    "Air1751",
    "Air5662",
    "Arp866",
    "Arp5534",
    "Doppler",
    "Ground",
    "Impedance",
    "Iso9613",
    "Spreading",
    "air1751_attenuation",
    "air5662_ground",
    "air5662_installation",
    "arp866_absorption",
    "arp5534_absorption",
    "arp5534_band_loss",
    "ground_reflection",
    "iso9613_absorption",
]
