"""Every installed jet method flies an idle descent, in which the aircraft outruns its jets.

No levels are published for this. What is expected follows from the physics: mixing noise comes
from shear, so it cannot grow as the shear vanishes.
"""

import attrs
import numpy as np
import pytest

import jnframework as jn

AIRSPEED = 80.0
APPROACH = 160.0
TEMPERATURES = {"jet": 650, "primary": 650, "secondary": 300}
METHODS = [
    "air1905-boeing",
    "air1905-nasa",
    "air1905-rolls-royce",
    "arp876-coaxial",
    "arp876-mixing",
    "coaxial-database",
    "four-source",
    "ge-mgb",
    "ge-ms",
    "stone",
]
AT = jn.Emission(angle=np.array([[20.0], [90], [130], [160]]), airspeed=AIRSPEED)


def streams(source):
    return [key for key in TEMPERATURES if getattr(source, key, None)]


def flying(method, velocity, slow=TEMPERATURES):
    """Return the method's sample with most streams, those in ``slow`` at ``velocity``."""
    try:
        source = max(jn.find_source(method).samples(), key=lambda one: len(streams(one)))
    except jn.InputError:
        pytest.skip(f"{method} is not installed")
    changes = {
        key: attrs.evolve(
            getattr(source, key),
            velocity=velocity if key in slow else APPROACH,
            pressure_ratio=None,
            total_temperature=TEMPERATURES[key],
        )
        for key in streams(source)
    }
    if hasattr(source, "flight_correction"):
        changes["flight_correction"] = "arp876"
    return attrs.evolve(source, **changes)


def loudest(source):
    return jn.to_level(sum(jn.radiate(source, AT).values()).sum(axis=-1).max())


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("slow", ["primary", "secondary"])
@pytest.mark.parametrize("velocity", [AIRSPEED, 60])
def test_one_slow_stream_leaves_the_other_heard(method, slow, velocity):
    # 4 dB: a slower stream adds shear against the other, and Boeing's sample charts are no jet.
    assert 0 < loudest(flying(method, velocity, [slow])) < loudest(flying(method, APPROACH)) + 4


@pytest.mark.parametrize("method", [name for name in METHODS if name != "air1905-boeing"])
def test_the_level_fades_as_the_shear_vanishes(method):
    # Boeing's sample charts are flat in velocity and frequency, so they cannot fade.
    start = loudest(flying(method, APPROACH))
    near, nearer = (loudest(flying(method, AIRSPEED + shear)) for shear in (2, 0.01))
    assert near < start - 10
    assert nearer < near + 1  # 1 dB: a hot jet's wake leaves ge-mgb on a floor


@pytest.mark.parametrize("method", METHODS)
def test_jets_slower_than_the_aircraft_are_silent_and_say_so(method):
    source = flying(method, 45)
    assert not any(np.any(energy) for energy in jn.radiate(source, AT).values())
    assert "slow-jet" in {note.code for note in source.notes(AT)}
    assert "slow-jet" not in {note.code for note in flying(method, APPROACH).notes(AT)}


@pytest.mark.parametrize("method", [name for name in METHODS if name != "ge-mgb"])
def test_a_throttle_cut_to_idle_runs_to_the_end(method):
    # ge-mgb takes seconds over a changing plume; the tests above cover it.
    path = {"time": [0, 20, 30], "x": [0, 1600, 2400], "y": [0] * 3, "z": [200, 116, 74]}
    case = jn.Case.from_dict(
        {
            "sources": {"jet": flying(method, {"column": "speed"})},
            "flight": {"tables": [path | {"speed": [260, 200, 45]}]},
            "observers": {"below": {"position": [1200, 0, 1.2]}},
        }
    )
    result = jn.run(case)
    assert np.isfinite(result.observers[0].metrics["lamax"])
    assert "slow-jet" in {warning.code for warning in result.warnings}
