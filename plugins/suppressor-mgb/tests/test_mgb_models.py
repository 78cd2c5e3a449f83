"""The revised model against its equation, and the anchored one against its definition."""

import numpy as np
import pytest

import jnframework as jn
from jnframework_jet_mixing import Arp876Mixing
from jnframework_suppressor_mgb import MgbJet

PLUG = {"shape": "plug", "radius_ratio": 0.7}
COANNULAR = {"shape": "coannular"}


def warnings_of(source, **arc):
    case = {"sources": {"jet": source}, "arc": {"radius": 100, "angles": [90, 150], **arc}}
    return jn.run(jn.Case.from_dict(case)).warnings


def flown(source, **columns):
    path = {"time": [0, 40], "x": [0, 3200], "z": [300, 300], **columns}
    keys = {"flight": {"tables": [path]}, "observers": {"under": {"position": [1600, 0, 1.2]}}}
    return jn.run(jn.Case.from_dict({"sources": {"jet": source}, **keys})).observers[0]


def test_the_revised_model_is_the_readme_s_equation(make, levels):
    """Summed again in SI units from the public flow, with gradients by differences."""
    source, air = make(model="revised", resolution=1), jn.Air()
    plume, c0, cosine = source.plume(), air.sound_speed, np.cos(np.radians(40))
    frequency, total = np.array([[100.0], [1000], [5000]]), 0
    omega = 2 * np.pi * frequency
    for x, length in zip(plume.stations, plume.station_lengths, strict=True):
        r, step = np.linspace(max(0.25 - 0.25 * x, 1e-4), 0.25 + 0.25 * x, 400, retstep=True)
        flow = plume.flow(x, r)
        u, eddy, heat = flow.velocity, flow.turbulence + 1e-9, air.density / flow.density
        rate = np.maximum(0.96 * np.abs(np.gradient(u, r)), eddy / (1.15 * 0.075 * x))
        doppler = np.hypot(1 - (0.5 * u + 0.22 * u.max()) / c0 * cosine, 0.5 * eddy / c0)
        trapping = (1 - u / c0 * cosine) ** 2 / heat - cosine**2
        own = np.sqrt(np.maximum(-trapping, 0)) * step
        depth, weight = np.cumsum(own[::-1])[::-1] - own / 2, cosine**2 + np.abs(trapping)
        spectrum = [np.exp(-((omega * doppler / rate / w) ** 2) / 8) for w in (1, 0.5, 0.17)]
        dipole = 420 * (np.gradient(np.log(flow.density), r) * c0 / omega) ** 2
        terms = weight * spectrum[0] + dipole * spectrum[1] + 4900 * cosine**2 * spectrum[2]
        strength = air.density**2 * eddy**7 * (omega / rate) ** 4 * heat * weight / doppler**2
        heard = strength * terms * np.exp(-2 * 3.2 * omega * depth / c0)
        total += (
            0.0068 * 0.2316 * frequency[:, 0] / c0**4 * (heard @ (2 * np.pi * r)) * step * length
        )
    found = levels(source, [140], frequency=frequency[:, 0])[0]
    assert found == pytest.approx(jn.to_level(total), abs=0.2)  # the two radial grids differ


@pytest.mark.parametrize("airspeed", [0, 90])
def test_by_default_a_round_jet_is_arp876(make, levels, airspeed):
    jet = make().jet
    expected = levels(Arp876Mixing(jet=jet), airspeed=airspeed)
    assert levels(MgbJet(jet=jet), airspeed=airspeed) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("dual", [False, True])
def test_the_anchor_adds_the_revised_difference_to_arp876(make, levels, streams, dual):
    nozzle, keys = (COANNULAR, streams) if dual else (PLUG, {})
    jets = [stream.expand(jn.Air()) for stream in map(jn.Stream.from_dict, streams.values())]
    flows, stream = [jet.mass_flow for jet in jets], make().jet
    if dual:
        gas = {
            key: np.average([getattr(jet, key) for jet in jets], weights=flows)
            for key in ("velocity", "total_temperature")
        }
        stream = jn.Stream(
            area=sum(flows) / jn.Stream(area=1, **gas).expand(jn.Air()).mass_flow, **gas
        )
    # The round jet keeps its shielding, whatever the nozzle's switch says.
    anchored, revised = (
        make(nozzle, model=m, shielding=False, **keys) for m in ("anchored", "revised")
    )
    found, shaped, conical, standard = (
        levels(source, airspeed=60)
        for source in (
            anchored,
            revised,
            MgbJet(jet=stream, model="revised"),
            Arp876Mixing(jet=stream),
        )
    )
    assert found == pytest.approx(standard + shaped - conical, abs=1e-3)


def test_a_drawn_circle_flies_a_cutback_as_arp876_does(make):
    jet = {"velocity": {"column": "v"}, "total_temperature": 850, "area": np.pi / 16}
    circle = {"shape": "outline", "circles": [{"diameter": 0.5}]}
    drawn = flown(make(circle, jet, model="anchored", shock=False, resolution=1), v=[640, 600])
    standard = flown({"method": "arp876-mixing", "jet": jet}, v=[640, 600])
    assert drawn.spl == pytest.approx(standard.spl, abs=0.01)


def test_a_flight_of_an_anchored_nozzle_interpolates_closely(make):
    def emit(progress):
        source = make(PLUG, {"velocity": 700 - 40 * progress}, model="anchored")
        at = jn.Emission(angle=20 + 150 * progress, airspeed=80 + 10 * progress)
        return jn.to_level(source.emit(at)["mixing"])

    progress = np.linspace(0, 1, 100)[:, None]
    together = emit(progress)
    for row in (11, 62, 77, 94):
        assert together[row] == pytest.approx(emit(progress[row]), abs=0.5)  # far below its error


def test_the_difference_is_held_where_the_plumes_fall_silent(make, levels):
    source, bands = make(PLUG, model="anchored"), 700 / 0.5 * np.array([100, 300, 3000])
    gaps = levels(source, frequency=bands) - levels(Arp876Mixing(jet=source.jet), frequency=bands)
    assert np.ptp(gaps, axis=1) == pytest.approx(0, abs=1e-3)


def test_a_slow_outer_stream_does_not_silence_the_core(make, levels):
    core = {"velocity": 200, "total_temperature": 700, "area": 0.05}
    fan = {"velocity": 50, "total_temperature": 300, "area": 1}  # mixed, they move at 61 m/s
    source = make(COANNULAR, model="anchored", primary=core, secondary=fan)
    assert np.isfinite(levels(source, airspeed=80)).all()
    assert "far too loud" in " ".join(warnings_of(source, airspeed=80))


@pytest.mark.parametrize("model", ["anchored", "revised"])
@pytest.mark.parametrize(("velocity", "airspeed"), [(0, 0), (0, 80), (80, 80)])
def test_a_jet_no_faster_than_the_aircraft_is_silent(make, levels, model, velocity, airspeed):
    source = make(PLUG, {"velocity": velocity, "total_temperature": 298.15}, model=model)
    assert np.all(np.isneginf(levels(source, (0, 90, 180), airspeed=airspeed)))


@pytest.mark.parametrize("nozzle", [{}, PLUG])
def test_anchored_stations_add_up_to_the_source(make, levels, nozzle):
    source = make(nozzle, model="anchored")
    noise = source.plume(jn.Emission(airspeed=60)).noise_by_station(jn.Bands().centres, 140)
    assert jn.to_level(noise.sum(axis=0)) == pytest.approx(levels(source, [140], airspeed=60)[0])


@pytest.mark.parametrize(
    ("name", "value"),
    {
        "strength": 0.01,
        "eddy_frequency": 0.7,
        "peak_convection": 0.3,
        "dipole": 0,
        "shear": 0,
        "shear_width": 0.3,
        "shielding": 1,
    }.items(),
)
def test_each_revised_constant_counts(make, levels, name, value):
    changed = make(model="revised", constants={"revised": {name: value}})
    assert np.abs(levels(changed) - levels(make(model="revised"))).max() > 0.5
    assert not warnings_of(changed)


@pytest.mark.parametrize(
    ("model", "constants", "advice"),
    [
        ("anchored", {"strength": 0.05}, 'set model to "plain"'),
        ("anchored", {"revised": {"strength": 0.05}}, 'set model to "revised"'),
        ("plain", {"revised": {"shear": 0}}, 'set model to "revised" or "anchored"'),
    ],
)
def test_a_constant_of_another_model_is_warned_of(make, model, constants, advice):
    warnings = warnings_of(make(model=model, constants=constants))
    (found,) = (warning for warning in warnings if warning.code == "unused-key")
    assert advice in found


def test_the_anchor_passes_on_the_ranges_of_arp876(make):
    source = make(PLUG, {"velocity": 360, "total_temperature": 620}, model="anchored")
    assert [warning.subject for warning in warnings_of(source)] == ["spectra"]
    assert "for the flight effect aft" in " ".join(warnings_of(source, airspeed=90))
