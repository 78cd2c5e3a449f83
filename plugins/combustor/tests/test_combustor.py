"""Expected values are closed forms of ARP876D's equations 37 to 40, and cells of its tables."""

import numpy as np
import pytest

import jnframework as jn

ENGINE = {
    "method": "arp876-combustor",
    "mass_flow": 40,
    "inlet_pressure": 3880e3,
    "inlet_temperature": 916,
    "exit_temperature": 1790,
    "design_turbine_temperature_drop": 1000,
}


def on_arc(arc=(), top=(), **changes):
    keys = {
        "sources": {"core": ENGINE | changes},
        "arc": {"radius": 1, "angles": [120], **dict(arc)},
    }
    return jn.run(jn.Case.from_dict(keys | dict(top)))


def spl(*arguments, **changes):
    return on_arc(*arguments, **changes).observers[0].spl


@pytest.mark.parametrize(
    ("change", "factor"),
    [
        ({"mass_flow": 80}, 2),
        ({"inlet_pressure": "7760 kPa"}, 4),
        ({"exit_temperature": 916 + 2 * 874}, 4),
        ({"design_turbine_temperature_drop": "900 degF"}, 16),
        ({"top": {"atmosphere": {"pressure": 101325 / 2}}}, 2),
        ({"top": {"atmosphere": {"temperature": 1.1 * 298.15}}}, 1.1**4.5),
    ],
)
def test_each_input_enters_with_its_power(change, factor):
    assert spl(**change) - spl() == pytest.approx(10 * np.log10(factor))


def test_the_peak_moves_by_whole_bands_with_its_shape_unchanged():
    assert spl(peak_frequency=315)[:-1] == pytest.approx(spl()[1:])
    assert spl(peak_frequency=500)[1:] == pytest.approx(spl()[:-1])


def test_both_tables_are_continued_linearly():
    ahead, astern = on_arc({"angles": [0, 180]}).observers
    assert ahead.spl - spl() == pytest.approx(-8.5 - 5)
    assert astern.spl - spl() == pytest.approx(-11.5 - 5)
    steps = np.diff(spl(top={"bands": [20, 16000]}))
    assert steps[[0, -1]] == pytest.approx([38.7 - 34.7, 47.2 - 52.2])


def test_flight_amplifies_by_the_fourth_power_and_shifts_once():
    # At 60 degrees from the flight path the Doppler factor is one band, and its fourth power 4 dB.
    speed = 2 * (1 - 10**-0.1) * float(jn.Air().sound_speed)
    arc = {"angles": [70], "airspeed": speed, "angle_of_attack": 10}
    static = spl({"angles": [70]})
    assert spl(arc) == pytest.approx(static + 4)
    shifted = spl(arc, {"propagation": {"steps": ["doppler", "spreading"]}})
    assert shifted[1:] == pytest.approx(static[:-1] + 4)


@pytest.mark.parametrize("change", [{"mass_flow": 0}, {"exit_temperature": 916}])
def test_no_flow_or_no_flame_is_silent(change):
    result = on_arc(**change)
    assert result.observers[0].metrics["oaspl"] is None
    assert not result.warnings


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"exit_temperature": 900}, r"core\.exit_temperature.*swapped"),
        ({"inlet_pressure": 3880}, r'core\.inlet_pressure.*"3880 kPa"'),
    ],
)
def test_likely_slips_are_named(change, message):
    with pytest.raises(jn.InputError, match=message):
        on_arc(**change)


@pytest.mark.parametrize(
    ("change", "warning"),
    [
        ({"mass_flow": 1}, "sound power level"),
        ({"peak_frequency": 630}, "peak_frequency"),
        ({"arc": {"angles": [5, 170]}}, "angle from the inlet"),
        ({"top": {"bands": [20, 10000]}}, "frequency reaches"),
    ],
)
def test_leaving_a_range_warns_once(change, warning):
    (message,) = on_arc(**change).warnings
    assert warning in message


def test_an_ordinary_doppler_shift_gives_no_warning():
    top = {"propagation": {"steps": ["doppler", "spreading"]}, "bands": [31.5, 10000]}
    assert not on_arc({"angles": [10, 160], "airspeed": 100}, top, peak_frequency=315).warnings
