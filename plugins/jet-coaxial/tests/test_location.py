"""The source-location solver against plain bisection of the standard's Eq. 27 to 29."""

import numpy as np
import pytest

from jnframework_jet_coaxial._location import Position, locate


@pytest.mark.parametrize("mach", [None, 0.3, 0.8])
@pytest.mark.parametrize(("rate", "phase"), [(18, 9), (4.5, 2.25), (18, 13)])
def test_the_root_is_the_one_that_bisection_finds(mach, rate, phase):
    random = np.random.default_rng(876)
    distance, polar = 10 ** random.uniform(-1, 3.5, 4000), random.uniform(0.001, 3.14, 4000)
    middle, swing = 10 ** random.uniform(-1, 2, (2, 4000))
    ahead, aside = distance * np.cos(polar), distance * np.sin(polar)

    def ray(angle):
        b = (ahead + middle + swing * np.arctan(rate * angle / np.pi - phase)) / aside
        m = mach or 0
        w = (np.sqrt(b**2 - m**2 + 1) - m * b) / (b**2 + 1)
        return np.arctan2(w, b * w + m), aside / w

    low, high = np.zeros(4000), np.full(4000, np.pi)
    for _ in range(50):
        root = (low + high) / 2
        beyond = root > ray(root)[0]
        low, high = np.where(beyond, low, root), np.where(beyond, root, high)

    angle, path = locate(Position(middle, swing, rate / np.pi, phase), ahead, aside, mach)
    assert np.abs(angle - root).max() < 1e-4  # the solver's own bound
    assert np.abs(path / ray(root)[1] - 1).max() < 5e-3  # 0.04 dB, even inside the jet
