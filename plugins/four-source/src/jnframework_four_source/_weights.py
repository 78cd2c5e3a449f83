"""The share of each single jet's sound that the coaxial jet radiates."""

import numpy as np

from jnframework import Air, Array, InputError, Jet, Table


def downstream_share(strouhal: Array, order: int = 4) -> Array:
    """Return F_D, the share of a band that comes from beyond the cut; F_U is one less this.

    ``strouhal`` is 1 at the cut-off. The sources are spread as ``x^(order-1) exp(-order x/xc)``,
    with ``xc`` inversely proportional to frequency. This form is recalled, not confirmed.
    """
    reach = order * strouhal
    series = np.ones_like(reach)
    for power in range(order - 1, 0, -1):
        series = 1 + series * reach / power
    return np.minimum(np.exp(-reach) * series, 1)


def read_cutoff(table: Table) -> tuple[Array, Array]:
    """Return the logarithms of a table's Strouhal numbers, and its downstream shares."""
    strouhal, share = table.rising("strouhal"), table.numbers("downstream_share")
    if len(table) < 2:
        raise InputError(f"{table} needs two rows or more. Add some.")
    for column, wrong, rule in (
        ("strouhal", strouhal <= 0, "a number above 0"),
        ("downstream_share", (share < 0) | (share > 1), "a share from 0 to 1, not decibels"),
    ):
        if wrong.any():
            raise InputError(f"{table.where(int(wrong.argmax()), column)}: give {rule}.")
    return np.log(strouhal), share


def dipole_ratio(jet: Jet, air: Air) -> Array:
    """Return dipole over quadrupole intensity; 0 unless the jet is hot. Recalled, not confirmed."""
    heating = 0.65 * np.maximum(jet.static_temperature / air.temperature - 1, 0)
    return 7 * heating**2 / (1 + heating) * (air.sound_speed / jet.velocity) ** 2


def turbulence_factor(turbulence_ratio: Array, dipoles: Array) -> Array:
    """Return the factor on the effective jet, given its `dipole_ratio` (Eq. 4-18)."""
    return (turbulence_ratio**2 * dipoles + turbulence_ratio**4) / (1 + dipoles)
