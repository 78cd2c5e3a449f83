"""Impossible nozzles are refused, naming the dimension."""

import re

import numpy as np
import pytest

import jnframework as jn

SQUARE = [[0, 0], [1, 0], [1, 1], [0, 1]]


def tubes(**keys):
    return {"shape": "tubes", "area_ratio": 3, **keys}


def drawn(circles=(), *loops):
    return {"shape": "outline", "circles": circles, "polygons": [{"vertices": v} for v in loops]}


def hole(diameter, *centre):
    return {"diameter": diameter, "centre": centre, "hole": True}


@pytest.mark.parametrize(
    ("nozzle", "message"),
    [
        (tubes(elements=37, area_ratio=1.1), "nozzle.area_ratio: tubes overlap"),
        (tubes(rings=[40]), "nozzle.area_ratio: tubes overlap in ring 1"),
        (tubes(rings=[6, 12], ring_radii=[0.9, 1]), "ring_radii: tubes overlap in rings 1 and 2"),
        (tubes(rings=[6, 12], ring_radii=[0.5, 1.1]), "ring_radii: the tubes do not fit"),
        (tubes(rings=[1, 12], ring_radii=[0, 1], radius_ratio=0.3), "ring_radii: the tubes do not"),
        (tubes(elements=7, radius_ratio=0.9), "nozzle.radius_ratio: the tubes do not fit"),
        (tubes(rings=[1, 6], elements=8), "nozzle.rings: they hold 7 tubes"),
        (tubes(rings=[1, 6], ring_radii=[1]), "nozzle.ring_radii: 1 radii for 2 rings"),
        (tubes(), "nozzle.elements: missing"),
        ({"shape": "chutes", "elements": 36}, "nozzle.area_ratio: missing"),
        ({"shape": "lobes", "elements": 8, "area_ratio": 0.5}, "nozzle.area_ratio: "),
        ({"elements": 8}, "nozzle.elements: it does not apply to the shape 'conical'"),
        ({"shape": "coannular"}, "Give primary and secondary"),
        (drawn(), "give from 1 to"),
        (
            drawn((), [[0, 0], [1, 1], [1, 0], [0, 1]]),
            "nozzle.polygons[0].vertices: the outline crosses itself at (0.5, 0.5) m",
        ),
        (drawn((), [[0, 0], [1, 1], [2, 2]]), "vertices: the corners lie on one line"),
        (drawn((), [[0, 0], [1, 1], [0, 0]]), "vertices: give from 3"),
        (drawn([{"diameter": 1}], SQUARE), "nozzle.polygons[0]: it overlaps circles[0]"),
        (drawn([{"diameter": 1}, {"diameter": 0.5}]), "circles[1]: it overlaps circles[0]"),
        (drawn([hole(0.5, 0, 0)], SQUARE), "nozzle.circles[0]: a hole must lie inside"),
        (drawn([hole(0.5, 0.4, 0.5), hole(0.4, 0.6, 0.5)], SQUARE), "circles[1]: a hole must"),
        (drawn([{"diameter": 1}, hole(1, 0, 0)]), "circles[1]: a hole must lie inside one larger"),
        (drawn([{"diameter": 1, "stream": "primary"}]), "the shapes carry primary"),
        (drawn((), [[0, 0], [50, 0], [50, 1e-3], [0, 1e-3]]), "narrowest passage"),
        (drawn([{"diameter": 0.01}, {"diameter": 0.01, "centre": [9, 0]}]), "narrowest passage"),
    ],
)
def test_impossible_nozzles(make, nozzle, message):
    with pytest.raises(jn.InputError, match=re.escape(message)):
        make(nozzle)


@pytest.mark.parametrize(
    ("nozzle", "message"),
    [
        ({}, "nozzle.shape: 'conical' has one stream"),
        (
            {"shape": "coannular", "radius_ratio": 0.3},
            "radius_ratio: the inner nozzle does not fit",
        ),
        (
            drawn(
                [
                    {"diameter": 2, "stream": "secondary"},
                    {"diameter": 1, "stream": "secondary", "hole": True},
                    {"diameter": 1, "stream": "primary"},
                ]
            ),
            "primary: it has 0.667 times the area of secondary. The outline gives it 0.333",
        ),
    ],
)
def test_impossible_dual_nozzles(make, streams, nozzle, message):
    with pytest.raises(jn.InputError, match=re.escape(message)):
        make(nozzle, **streams)


def test_streams_come_singly_or_as_a_pair(make, streams):
    with pytest.raises(jn.InputError, match="Given: primary"):
        make(primary=streams["primary"])


@pytest.mark.parametrize("count", [2, 19, 104])
@pytest.mark.parametrize("radius_ratio", [0, 0.3])
def test_tubes_lay_themselves_out_to_the_area_ratio(make, count, radius_ratio):
    source = make(tubes(elements=count, area_ratio=4, radius_ratio=radius_ratio))
    found = source.conditions(jn.Emission())
    assert found["outer diameter [m]"] == pytest.approx(0.5 * np.sqrt(4 / (1 - radius_ratio**2)))
    assert min(found.values()) == pytest.approx(0.5 / np.sqrt(count), rel=1e-3)


@pytest.mark.parametrize("shape", ["lobes", "chutes", "tubes"])
def test_a_suppressor_fits_round_an_inner_nozzle(make, streams, shape):
    source = make({"shape": shape, "elements": 20, "area_ratio": 2.5}, **streams)
    expected = np.sqrt(4 / np.pi * (0.08 + 2.5 * 0.12))
    assert source.conditions(jn.Emission())["outer diameter [m]"] == pytest.approx(expected, 2e-3)
