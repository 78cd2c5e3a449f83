from itertools import product

import numpy as np
import pytest

import jnframework as jn
from throwaway import Flat, level_flight, on_arc


def exact(thrust, mach, altitude):
    # Linear in each quantity, so interpolation must give it exactly.
    return 100 + 20 * thrust + 10 * mach * thrust - altitude / 500


def deck(points):
    thrust, mach, altitude = np.array(points, dtype=float).T
    return {
        "thrust": thrust,
        "mach": mach,
        "altitude": altitude,
        "level": exact(thrust, mach, altitude),
    }


POINTS = list(product([1, 0.3, 0.7], [0, 0.4], [0, 1000, 3000]))
FLIGHT = {"time": [0, 100], "x": [-4000, 4000], "z": [300, 300], "thrust": [1, 0.5]}
DRAWING = Flat(level=jn.Deck("level"))


def test_look_up_is_linear_even_where_thrust_settings_differ_by_node():
    ragged = [(thrust * (1 + mach), mach, altitude) for thrust, mach, altitude in POINTS]
    point = np.array([0.5, 1.0]), np.array([0.1, 0.4]), np.array([2500, 0])
    assert jn.Engine(deck=deck(ragged)).at(*point)(jn.Deck("level"), "dB") == pytest.approx(
        exact(*point)
    )


@pytest.mark.parametrize("axes", [("mach", "altitude"), ("mach",), ()])
def test_look_up_is_linear_and_broadcasts_where_every_node_has_the_same_settings(axes):
    kept = np.array([True, "mach" in axes, "altitude" in axes])
    columns = deck(np.unique(POINTS * kept, axis=0))
    engine = jn.Engine(deck={name: columns[name] for name in ("thrust", "level", *axes)})
    point = np.ix_([0.3, 0.45, 0.7, 1], [0, 0.1, 0.4], [0, 2500])
    expected = exact(*(values * used for values, used in zip(point, kept, strict=True)))
    assert engine.at(*point)(jn.Deck("level"), "dB") == pytest.approx(expected)
    with pytest.raises(jn.InputError, match=r"thrust is 1\.01, outside"):
        engine.at(1.01)


def test_a_flight_needs_only_thrust_and_the_engine_sets_the_count():
    sources = {"engine": DRAWING, "one": Flat(level=jn.Deck("level"), count=1), "other": Flat()}
    case = level_flight(sources=sources, flight=FLIGHT, engine={"deck": deck(POINTS), "count": 2})
    bound = case.sources_at(50.0)
    mach = 80 / np.sqrt(1.4 * 287.053 * (298.15 - 0.0065 * 300))
    assert bound["engine"].level == pytest.approx(exact(0.75, mach, 300))
    assert [source.count for source in bound.values()] == [2, 1, None]


def test_a_deck_of_thrust_alone_serves_a_test_stand():
    engine = {"deck": {"thrust [lbf]": [0, 1000], "level": [100, 120]}}
    case = on_arc(
        DRAWING, engine=engine, arc={"radius": 1, "angles": [90], "thrust": "2.224111 kN"}
    )
    assert jn.run(case).observers[0].spl == pytest.approx(110)


@pytest.mark.parametrize(
    ("flight", "points", "message"),
    [
        ({"thrust": [1, 0.2]}, POINTS, "at 100 s, thrust is 0.2, outside"),
        ({"z": [300, 3500]}, POINTS, "at 100 s, altitude is 3500, outside"),
        ({"airspeed": [150, 80]}, POINTS, "at 0 s, mach is 0.43"),
        ({"thrust": None}, POINTS, "flight.thrust: missing"),
        (
            {"z": [300, 1500]},
            [p for p in POINTS if p[1:] != (0.4, 3000)],
            "at 100 s, mach 0.23. at altitude 1500 m lies outside the envelope",
        ),
    ],
)
def test_mistakes_name_the_quantity_and_the_time(flight, points, message):
    with pytest.raises(jn.InputError, match=message):
        level_flight(sources={"a": DRAWING}, flight=FLIGHT | flight, engine={"deck": deck(points)})


def test_a_repeated_operating_point_must_agree():
    rows = deck([*POINTS, POINTS[0]])
    level_flight(sources={"a": DRAWING}, flight=FLIGHT, engine={"deck": rows})
    rows["level"][-1] += 1
    with pytest.raises(jn.InputError, match=r"row 19.*this operating point is there twice"):
        level_flight(sources={"a": DRAWING}, flight=FLIGHT, engine={"deck": rows})
