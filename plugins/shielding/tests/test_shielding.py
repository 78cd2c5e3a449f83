"""Expected losses were calculated from the method's equations by a separate program."""

import numpy as np
import pytest

from jnframework import Air, Emission, InputError, Source, decibels, radiate
from jnframework.testing import assert_conforms
from jnframework_shielding import WingShielding, edge_loss

CORNERS = np.array([(4, 0, -1.5), (-2, 10, -1.5), (-4, 10, -1.5), (-3, 0, -1.5)])
AROUND = {"angle": np.arange(5, 180, 10.0)[:, None, None], "azimuth": np.c_[-85:90:10.0]}
LAST_DIGIT = 0.01


class Unit(Source):
    def emit(self, at):
        return {"all": np.ones(at.shape)}


def wing(corners=CORNERS, **keys):
    return WingShielding(corners=np.asarray(corners).tolist(), **keys)


def loss(shield, **where):
    return -decibels(
        shield.gain(Emission(frequency=[100, 1000, 10000], air=Air(temperature=288.15), **where))
    )


def test_it_conforms():
    assert_conforms("wing-shielding")


def test_one_edge():
    expected = [0, 2.856, 5, 6.592, 13.097, 22.982, 24.5]
    assert edge_loss([-5, -0.1, 0, 0.1, 1, 10, 20]) == pytest.approx(expected, abs=0.001)


@pytest.mark.parametrize(
    ("angle", "azimuth", "smooth", "expected"),
    [
        (30, 0, False, [5.38, 10.04, 17.57]),
        (90, 0, False, [10.31, 19.20, 19.73]),
        (120, 40, False, [6.98, 15.96, 19.73]),
        (120, 40, True, [6.98, 15.96, 19.73]),
        (160, 0, True, [4.39, 1.79, 0]),
        (160, 0, False, [0, 0, 0]),
        (90, 180, True, [0, 0, 0]),
        (90, 90, True, [0, 0, 0]),
        (0, 0, True, [0, 0, 0]),
    ],
)
def test_three_edges(angle, azimuth, smooth, expected):
    found = loss(wing(smooth=smooth), angle=angle, azimuth=azimuth)
    assert found == pytest.approx(expected, abs=LAST_DIGIT)


def test_the_limit_can_be_lowered():
    assert loss(wing(max_edge_loss=15))[-1] == pytest.approx(15 - 10 * np.log10(3))


def test_the_smooth_form_has_no_step_at_the_shadows_edge():
    angle = np.arange(150, 160, 0.01)[:, None]
    steps = [
        np.abs(np.diff(loss(wing(smooth=s), angle=angle), axis=0)).max() for s in (True, False)
    ]
    assert steps[0] < 0.1 < 4 < steps[1]


@pytest.mark.parametrize("shift", [(-9, 2, 1), (3, -2, 0.5)])
def test_only_the_place_relative_to_the_wing_counts(shift):
    moved = loss(wing(CORNERS + shift), position=shift, **AROUND)
    np.testing.assert_allclose(moved, loss(wing(), **AROUND), atol=1e-9)


def test_a_pair_of_engines_is_the_sum_of_mirror_images_whichever_half_is_given():
    at, mirrored = Emission(**AROUND), Emission(**AROUND | {"azimuth": -AROUND["azimuth"]})
    left = Unit(position=(-1, 3, 0), adjust=(wing(),))
    expected = radiate(left, at)["all"] + radiate(left, mirrored)["all"]
    assert not np.allclose(expected, 2 * radiate(left, at)["all"])
    for corners in (CORNERS, CORNERS * [1, -1, 1]):
        pair = Unit(position=(-1, 3, 0), count=2, adjust=(wing(corners),))
        np.testing.assert_allclose(radiate(pair, at)["all"], expected)


def test_rays_across_the_centreline_warn_or_meet_the_far_wing():
    across = Emission(angle=90, azimuth=-70)
    assert [note.code for note in wing().notes(across)] == ["shielding-across-centreline"]
    assert not [*wing().notes(Emission(azimuth=70)), *wing(far_wing=True).notes(across)]
    np.testing.assert_allclose(loss(wing(far_wing=True), azimuth=-70), loss(wing(), azimuth=70))


def test_a_source_under_the_wing_is_not_shielded_and_one_in_it_is_queried():
    assert not loss(wing(smooth=True), position=(0, 3, -3), **AROUND).any()
    (note,) = wing().notes(Emission(position=(0, 3, -1.5)))
    assert note.code == "source-in-wing-plane"


def test_a_pointed_tip_is_the_limit_of_a_short_one():
    pointed, short = CORNERS.copy(), CORNERS.copy()
    pointed[1, 0], short[1, 0] = -4, -3.9999
    np.testing.assert_allclose(
        loss(wing(pointed), **AROUND), loss(wing(short), **AROUND), atol=0.01
    )


@pytest.mark.parametrize(
    ("corners", "message"),
    [
        (CORNERS[:3], "Give four"),
        (CORNERS[[0, 2, 1, 3]], "crosses itself"),
        (CORNERS[[3, 0, 1, 2]], "do not make a tip"),
        (CORNERS * [1, 0, 1], "no area"),
        (CORNERS + np.outer([1, 0, 0, 0], [0, 0, 8]), "off any one plane"),
    ],
)
def test_corners_that_are_no_half_wing_are_refused(corners, message):
    with pytest.raises(InputError, match=f"corners.*{message}"):
        wing(corners)
