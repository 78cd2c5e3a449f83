"""Geometry, timing, sums and warnings, against closed forms."""

import pickle

import attrs
import numpy as np
import pytest

import jnframework as jn
from jnframework.builtin.adjustments import AttenuationTable, Gain, Liner
from throwaway import Flat, level_flight, on_arc

STILL = {"atmosphere": {"lapse_rate": 0}, "propagation": {"steps": ["doppler", "spreading"]}}
SOUND_SPEED = np.sqrt(1.4 * 287.053 * 298.15)


def directions(observer, time=50.0, **flight):
    flight = {"straight": {"start": [-4000, 0, 300], "speed": 80, "duration": 100}} | flight
    at, _ = jn.Chain(level_flight(flight=flight)).geometry(time, observer)
    return [float(a) for a in (at.angle, at.azimuth, at.flight_angle)]


def test_sound_is_taken_at_emission_and_heard_on_the_half_second():
    heard = jn.run(level_flight(**STILL))["below"]
    distance = np.hypot(80 * heard.emission_time - 4000, 298.8)
    assert heard.time % 0.5 == pytest.approx(0)
    assert np.diff(heard.time) == pytest.approx(0.5)
    assert heard.time == pytest.approx(heard.emission_time + distance / SOUND_SPEED, abs=1e-6)
    assert heard.spl[:, 0] == pytest.approx(120 - 20 * np.log10(distance))


def test_a_tone_is_shifted_once_and_stays_whole():
    heard = jn.run(level_flight(sources={"a": Flat(tone=1000)}, **STILL))["below"]
    tone = heard.sources["a"].components["tone"].mean_square
    shifted = 1000 / (1 - 80 / SOUND_SPEED * np.cos(np.radians(heard.angle)))
    assert (np.count_nonzero(tone, axis=1) == 1).all()
    assert (tone.argmax(axis=1) + 17 == np.round(10 * np.log10(shifted))).all()
    assert jn.to_level(tone.sum(axis=1)) == pytest.approx(150 - 20 * np.log10(heard.distance))


def test_no_shift_for_a_source_that_holds_it_or_in_a_wind_tunnel():
    @attrs.frozen(kw_only=True)
    class AsHeard(Flat):
        received_frequencies = True

    flying = jn.run(level_flight(sources={"a": AsHeard(tone=1000)}, **STILL))["below"]
    tunnel = jn.run(on_arc(Flat(tone=1000), arc={"radius": 5, "angles": [20], "airspeed": 100}))
    assert set(flying.spl.argmax(axis=1)) == {13} == {tunnel.observers[0].spl.argmax()}


@pytest.mark.parametrize(
    ("observer", "flight", "expected"),
    [
        ((300, 0, 0), {}, (45, 0, 45)),
        ((0, 300, 0), {}, (90, 45, 90)),
        ((0, -300, 0), {}, (90, -45, 90)),
        ((300, 0, 0), {"angle_of_attack": 10}, (55, 0, 45)),
        ((300, 0, 0), {"angle_of_attack": 10, "doppler_axis": "body"}, (55, 0, 55)),
        ((0, 300, 0), {"bank": 45}, (90, 0, 90)),
        ((0, 300, 0), {"bank": 45, "angle_of_attack": 10}, (100, 0, 90)),
        ((0, 300, 0), {"fixed_azimuth": 0}, (90, 0, 90)),
        ((0, 300, 0), {"source_height": 300 * (3**0.5 - 1)}, (90, 30, 90)),
    ],
)
def test_attitude_turns_the_angles(observer, flight, expected):
    assert directions(observer, **flight) == pytest.approx(expected, abs=1e-9)


def test_heading_and_climb_come_from_the_path():
    north = {"start": [0, 0, 300], "speed": 80, "duration": 9, "heading": 90, "climb_angle": 15}
    assert directions((0, 300, 0), 0.0, straight=north) == pytest.approx([60, 0, 60])


def test_a_corner_between_distant_rows_is_not_smeared_and_rest_keeps_the_heading():
    path = jn.Flight(time=[0, 5, 35, 95], x=[0, 0, -1500, -6000], z=[0, 0, 0, 4500]).path
    state = path.at(np.array([2.0, 34, 36]))
    assert state.climb_angle == pytest.approx([0, 0, 45])
    assert np.abs(state.heading) == pytest.approx(180)
    assert state.airspeed == pytest.approx([0, 50, 75 * 2**0.5])


def test_observers_do_not_affect_each_other_and_mirrored_ones_agree():
    places = {"left": [0, 450, 1.2], "right": [0, -450, 1.2], "far": [3500, 9000, 4]}
    places |= {f"extra {i}": [100 * i, 0, 1.2] for i in range(20)}  # more than one block
    together = jn.run(level_flight(observers={n: {"position": p} for n, p in places.items()}))
    assert together["left"].spl == pytest.approx(together["right"].spl)
    for name in ("far", "extra 19"):
        alone = jn.run(level_flight(observers={name: {"position": places[name]}}))[name]
        assert together[name].metrics == pytest.approx(alone.metrics)
        assert together[name].cut_short == alone.cut_short


def test_azimuth_270_is_minus_90_and_a_sideline_is_a_line():
    arc = {"sideline": 10, "angles": [30, 90], "azimuth": 270}
    forward, abeam = jn.run(on_arc(Flat(), arc=arc)).observers
    assert (forward.azimuth, forward.distance, abeam.distance) == pytest.approx((-90, 20, 10))


def test_totals_are_energy_sums_of_counted_sources_and_components():
    heard = jn.run(level_flight(sources={"one": Flat(tone=500), "three": Flat(tone=500, count=3)}))[
        "below"
    ]
    one, three = heard.sources.values()
    assert three.spl == pytest.approx(one.spl + 10 * np.log10(3))
    assert heard.spl == pytest.approx(one.spl + 10 * np.log10(4))
    assert one.mean_square == pytest.approx(sum(c.mean_square for c in one.components.values()))
    assert one.components["noise"].histories["pnlt"].shape == heard.time.shape


def test_tables_are_joined_on_time_and_switches_hold():
    path = {"time": [0, 100], "x": [-4000, 4000], "z": [300, 300]}
    engine = {"time": [-5, 20, 40, 100], "level": [100, 100, 120, 120], "gear": [1, 1, 0, 0]}
    source = Flat(level=jn.Column("level"), on=jn.Column("gear"))
    case = level_flight(sources={"a": source}, flight={"tables": [path, engine]})
    bound = case.sources_at(np.array([10, 35, 40]))["a"]
    assert bound.level == pytest.approx([100, 115, 120])
    assert bound.on.tolist() == [True, True, False]


def test_leaving_a_range_warns_once_with_value_range_and_time():
    flight = {"time": [0, 50, 100], "x": [-4000, 0, 4000], "z": 300}
    observers = {name: {"position": [0, y, 1.2]} for name, y in (("a", 0), ("b", 100))}
    case = level_flight(
        sources={"a": Flat(level=[140, 160, 140])}, flight=flight, observers=observers
    )
    (warning,) = jn.run(case).warnings
    assert warning.startswith("sources.a: level reaches 1")
    assert "(up to 150 dB), between 25." in warning


def test_angles_near_the_axis_warn_only_inside_the_window():
    assert not jn.run(level_flight()).warnings
    early = jn.run(level_flight(observers={"ahead": {"position": [6000, 0, 1.2]}}))
    assert "angle reaches" in early.warnings[0]


def test_an_observer_on_the_path_is_refused():
    with pytest.raises(jn.InputError, match=r"observers\.hit\.position: at 50\.1 s"):
        jn.run(level_flight(observers={"hit": {"position": [8, 0, 300]}}))


def test_cases_and_results_pickle():
    case = pickle.loads(pickle.dumps(level_flight()))
    result = pickle.loads(pickle.dumps(jn.run(case)))
    assert result.to_dict() == jn.run(level_flight()).to_dict()


def adjusted(*adjust, **keys):
    """The change [dB] at 30, 90 and 150 degrees, by band."""
    plain, changed = (jn.run(on_arc(Flat(adjust=a, **keys))).observers for a in ((), adjust))
    return np.array([after.spl - before.spl for before, after in zip(plain, changed, strict=True)])


def test_gains_add_and_can_pick_components():
    assert adjusted(Gain(level=-2.3), Gain(level=1)) == pytest.approx(-1.3)
    only_tone = adjusted(Gain(level=-10, components=["tone"]), tone=1000)
    assert only_tone[0, 12:14] == pytest.approx([0, 10 * np.log10(101 / 1001)])
    with pytest.raises(jn.InputError, match=r"adjust\[0\]\.components.*Did you mean 'tone'"):
        adjusted(Gain(level=1, components=["tones"]))


def test_an_attenuation_table_interpolates_and_holds_its_ends():
    table = {"frequency": ["100", "10 kHz"], "120 deg": [4, 12], "60": [0, 4]}
    change = adjusted(AttenuationTable(table=table))
    assert change[:, [0, 13, 23]] == pytest.approx(-np.array([[0, 2, 4], [2, 5, 8], [4, 8, 12]]))


def test_a_liner_has_the_shape_it_is_given_and_says_it_is_an_input():
    liner = Liner(
        peak_attenuation=12,
        peak_frequency=1000,
        width=2 * np.log2(10),
        directivity=[(30, 1), (150, 0)],
    )
    assert adjusted(liner)[:, [3, 13]] == pytest.approx(-np.array([[6, 12], [3, 6], [0, 0]]))
    assert "not a prediction" in jn.run(on_arc(Flat(adjust=[liner]))).warnings[0]
