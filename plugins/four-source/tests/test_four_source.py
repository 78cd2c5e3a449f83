"""Behaviour of four-source, mostly on a flat single jet, so that only the model shows."""

import attrs
import numpy as np
import pytest
from scipy.special import gammaincc

import jnframework as jn
from jnframework.testing import temporary_plugins
from jnframework_four_source import FourSource

AIR = jn.Air(temperature=288.15)
CORE = {"velocity": 420, "total_temperature": 800, "area": 0.35}
FAN = {"velocity": 300, "total_temperature": 340, "area": 1.0}
STROUHAL = jn.Bands().centres * np.sqrt(4 * 1.35 / np.pi) / 300  # of the secondary jet


@attrs.frozen(kw_only=True)
class Flat(jn.Source):
    """The same mean-square pressure in every band, in two halves."""

    primary: jn.Stream = jn.parameter("", "The jet.")
    strength: jn.Value = jn.parameter("", "The total.", 1.0)

    def emit(self, at):
        return {"one": self.strength / 2, "other": self.strength / 2}


@pytest.fixture(scope="module", autouse=True)
def flat_single_jet():
    with temporary_plugins():
        jn.register("flat", Flat)
        yield


def energies(keys=(), **scene):
    keys = {"primary": CORE, "secondary": FAN, "single_jet": "flat"} | dict(keys)
    return jn.radiate(FourSource.from_dict(keys), jn.Emission(air=AIR, **scene))


def run(keys, **scene):
    source = {"method": "four-source", "primary": CORE, "secondary": FAN, **keys}
    return jn.run(jn.Case.from_dict({"sources": {"jet": source}, **scene}))


@pytest.mark.parametrize(("order", "cut"), [(1, 1), (4, 1), (7, 2.5)])
def test_the_cutoff_is_the_tail_of_a_gamma_distribution(order, cut):
    found = energies({"cutoff_order": order, "cutoff_strouhal": cut})["secondary"]
    assert found == pytest.approx(1 - gammaincc(order, order * STROUHAL / cut))


def test_a_table_replaces_the_cutoff():
    table = jn.Table.from_columns({"strouhal": [1, 10], "downstream_share": [1, 0]})
    found = energies({"cutoff_table": table})["secondary"]
    assert found == pytest.approx(np.clip(np.log10(STROUHAL), 0, 1))


def test_the_outer_diameter_sets_the_secondary_jets_size():
    found = energies({"secondary_outer_diameter": 2 * np.sqrt(4 * 1.35 / np.pi)})["secondary"]
    assert found == pytest.approx(1 - gammaincc(4, 8 * STROUHAL))


@pytest.mark.parametrize(
    ("keys", "gain"),
    [
        ({"primary": CORE | {"velocity": 320, "total_temperature": 300}}, -7.04),
        ({"dipole_ratio": 1e6}, -3.52),  # ISVR Technical Report 326, Eq. 4-17
        ({"dipole_ratio": 0, "turbulence_ratio": 0.1}, -40),
        ({"effective_jet_gain": -5}, -5),
        ({"effective_jet_gain": 0, "single_jet_options": {"strength": 10}}, 10),
    ],
)
def test_the_effective_jets_gain(keys, gain):
    assert jn.decibels(energies(keys)["effective"]) == pytest.approx(gain, abs=0.005)


def test_in_flight_each_jet_is_corrected_as_arp876_corrects_it():
    scene = {"angle": [[40], [90], [150]], "airspeed": 80}
    keys = {"single_jet": "arp876-mixing", "flight_correction": "arp876", "effective_jet_gain": 0}
    found = energies(keys, **scene)
    at = jn.Emission(air=AIR, **scene)

    def single(stream):
        return jn.radiate(jn.find_source("arp876-mixing")(jet=stream), at)["mixing"]

    assert found["effective"] == pytest.approx(single(CORE | {"area": 0.35 + (300 / 420) ** 2}))
    upstream = 1 - gammaincc(4, 4 * STROUHAL * 300 / 220)
    assert found["secondary"] == pytest.approx(single(FAN | {"area": 1.35}) * upstream)


def test_a_flyover_with_a_varying_core():
    table = {"time": [0, 20], "x": [-800, 800], "y": [0, 0], "z": [300, 300], "v": [420, 380]}
    scene = {
        "flight": {"tables": [jn.Table.from_columns(table)]},
        "observers": {"under": {"position": [0, 0, 1.2]}},
    }
    keys = {"primary": CORE | {"velocity": {"column": "v"}}}
    with pytest.raises(jn.InputError, match='flight_correction = "arp876"'):
        run(keys, **scene)
    assert "our extension" in " ".join(
        run(keys | {"flight_correction": "arp876"}, **scene).warnings
    )


def test_it_declares_what_its_single_jet_declares():
    assert not FourSource(primary=CORE, secondary=FAN).depends_on_distance
    assert FourSource(primary=CORE, secondary=FAN, single_jet="flat").depends_on_distance


def test_its_own_and_its_single_jets_ranges_are_reported():
    assert not run({}, arc={"radius": 50, "angles": [90]}).warnings
    slow = {"secondary": FAN | {"velocity": 100}}
    warnings = " ".join(run(slow, arc={"radius": 50, "angles": [170]}).warnings)
    assert "inner shear layer" in warnings
    assert "for the secondary jet, jet velocity" in warnings
    assert warnings.count("angle from the inlet") == 1


def cutoff(strouhal, share):
    table = jn.Table.from_columns({"strouhal": strouhal, "downstream_share": share})
    return {"cutoff_table": table}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"single_jet": "arp876-mixng"}, "single_jet: .*arp876-mixing"),
        ({"single_jet": "four-source"}, "no single-jet method"),
        ({"single_jet": "tabulated"}, "no single-jet method"),
        ({"single_jet_options": {"strenght": 2}}, "single_jet_options.strenght"),
        ({"single_jet_options": {"primary": CORE}}, "supplies the streams"),
        ({"single_jet_options": {"strength": {"column": "s"}}}, "cannot vary"),
        ({"effective_jet_gain": -5, "dipole_ratio": 1}, "Remove one"),
        ({"secondary": FAN | {"velocity": 0}}, "secondary: .*at rest"),
        ({"secondary_outer_diameter": 1}, "cannot hold"),
        (cutoff([1, 1], [1, 0]), "row 2"),
        (cutoff([0, 1], [1, 0]), "row 1"),
        (cutoff([1, 2], [0, -3]), "row 2.*not decibels"),
        (cutoff([1], [1]), "two rows"),
    ],
)
def test_bad_input(keys, message):
    with pytest.raises(jn.InputError, match=message):
        energies(keys)


def test_only_the_jet_that_is_no_faster_than_the_aircraft_is_silent():
    found = energies({"flight_correction": "arp876"}, airspeed=330)
    assert not found["secondary"].any()
    assert found["effective"].all()
