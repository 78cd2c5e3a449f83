import attrs
import numpy as np
import pytest

import jnframework as jn
from jnframework.testing import run_jn
from jnframework_anp import npd

SPEED = 160 * 1852 / 3600
GAIN = "sources.a.adjust[1].level"


def levels(case, name="LAmax"):
    return np.array([curve.levels[name] for curve in npd(case).curves])


def test_slow_weighting_gives_what_a_run_at_200_ft_gives(aircraft):
    plain = aircraft(**{"propagation.steps": ["spreading"], "npd.absorption": "case"})
    slow = plain.updated({"metrics.slow": True})
    # Timed so that the aircraft is overhead for a record, as in the tables.
    start = -SPEED * (40 - 60.96 / float(plain.atmosphere.at(31).sound_speed))
    flight = {
        "straight": {"start": [start, 0, 62.16], "speed": SPEED, "duration": 80},
        "tables": [{"time": [0, 80], "flap": [0, 0]}],
        "thrust": 1,
    }
    flown = jn.run(slow.updated({"flight": flight, "observers.o.position": [0, 0, 1.2]}))
    assert levels(slow)[-1, 0] == pytest.approx(flown["o"].metrics["lamax"], abs=0.05)
    lost = (levels(plain) - levels(slow))[-1]
    assert lost[0] > 1
    assert lost[-1] < 0.01  # an event of minutes is too slow for the meter to lag


def test_power_is_corrected_for_the_decks_air_and_another_airfield_warns(aircraft):
    at_sea_level, high = npd(aircraft()), npd(aircraft(**{"atmosphere.pressure": 83000}))
    assert high.curves[-1].power == pytest.approx(at_sea_level.curves[-1].power)
    assert [warning.code for warning in high.warnings] == ["deck-day"]
    stated = npd(aircraft(**{"atmosphere.pressure": 83000, "engine.pressure": 83000}))
    assert stated.curves[-1].power == pytest.approx(high.curves[-1].power * 101325 / 83000)
    assert not stated.warnings


def test_a_cell_too_quiet_to_rate_is_explained(aircraft, tmp_path):
    tables = npd(aircraft(**{"npd.approach.columns.flap": -38}))
    idle = tables.to_dict()["curves"][0]
    assert idle["epnl"][-1] is None
    assert None not in idle["epnl"][:5] + idle["sel"]
    (warning,) = (w for w in tables.warnings if w.code == "too-quiet")
    cell = {"metric": "epnl", "mode": "A", "thrust": 0.1, "distance_ft": 25000}
    assert cell in warning.values["cells"]

    tables.save(tmp_path)
    rated = idle["epnl"].index(None) - 1
    expected = idle["epnl"][rated] + idle["sel"][-1] - idle["sel"][rated]
    written = jn.read_table(tmp_path / "NPD_data.csv").numbers("L_25000ft")
    assert written[0] == pytest.approx(expected, abs=0.05)
    assert warning in (tmp_path / "conditions.txt").read_text()


def test_silence_is_still_refused(aircraft):
    with pytest.raises(jn.InputError, match="too quiet even at 200 ft"):
        npd(aircraft(**{"npd.approach.columns.flap": -100}))


@pytest.mark.parametrize("flap", ["35 deg", f"{np.radians(35)} rad"])
def test_a_columns_unit_is_converted_for_the_key_that_reads_it(flap):
    pytest.importorskip("jnframework_airframe")
    wing = {"area": 125, "span": 35}
    flaps = {"area": 20, "span": 22, "slots": 1, "deflection": {"column": "flap"}}
    case = jn.Case.from_dict(
        {
            "engine": {"deck": {"thrust": [0, 1], "net_thrust": [0, 1e5]}},
            "sources": {"a": {"method": "fink-airframe", "wing": wing, "flap": flaps}},
            "npd": {"approach": {"thrust": [0.2, 0.3], "columns": {"flap": 35}}},
        }
    )
    assert levels(case.updated({"npd.approach.columns.flap": flap})) == pytest.approx(levels(case))
    with pytest.raises(jn.InputError, match=r"columns\.flap"):
        npd(case.updated({"npd.approach.columns.flap": "35 m"}))


@pytest.mark.parametrize(("column", "gains"), [("gear", [1, 1, 0, 0]), ("slat", [1, 1, 1, 1])])
def test_gear_and_slats_have_values_unless_given(aircraft, column, gains):
    bare = {"npd.approach.columns": {}, "npd.departure.columns": {}}
    gained = levels(aircraft(**bare, **{GAIN: {"column": column}})) - levels(
        aircraft(**bare, **{GAIN: 0})
    )
    assert gained[:, 0] == pytest.approx(gains)


def test_changes_reach_all_tables_or_one_mode(aircraft):
    both = {"npd.changes": {"sources.a.count": 20}}  # the deck makes it 1
    one = {"npd.approach.changes": {"sources": {"a": {"count": 200}}}}
    gained = levels(aircraft(**both, **one)) - levels(aircraft())
    assert gained[:, 0] == pytest.approx(10 * np.log10([200, 200, 20, 20]))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"npd.approach.columns.flaps": 3}, r"columns\.flaps: no source reads"),
        ({"npd.changes": {"flight.thrust": 1}}, r"npd\.changes: flight\.thrust would have no"),
        ({"npd.departure.changes": {"sources.a.cont": 1}}, r"npd\.departure\.changes.*unknown key"),
    ],
)
def test_what_cannot_reach_the_tables_is_refused(aircraft, changes, message):
    with pytest.raises(jn.InputError, match=message):
        npd(aircraft(**changes))


def test_a_flap_that_no_source_follows_is_warned_of(aircraft):
    assert {warning.code for warning in npd(aircraft(**{GAIN: 0})).warnings} == {"unread-column"}


def test_a_metric_that_the_case_names_is_given(aircraft):
    keys = {"propagation.steps": ["spreading"], "npd.absorption": "case"}
    curve = npd(aircraft(**keys, **{"metrics.names": ["oaspl"]})).to_dict()["curves"][-1]
    assert curve["oaspl"][0] == pytest.approx(140 + 10 * np.log10(24 / 60.96**2), abs=0.01)


def test_a_quiet_sources_warnings_are_minor_and_come_once(aircraft):
    @attrs.frozen(kw_only=True)
    class Faint(jn.Source):
        def emit(self, at):
            return {"all": np.full(at.shape, 1e-3)}

        def notes(self, at):
            yield "it is doubtful."

    (warning,) = npd(aircraft(**{"sources.b": Faint()})).warnings
    assert (warning, warning.importance) == ("sources.b: it is doubtful.", "minor")


def test_the_table_fits_a_terminal_and_goes_to_pandas_and_xarray(aircraft, tmp_path):
    jn.save_case(aircraft(), tmp_path / "case.toml")
    tables = npd(aircraft())
    for text in (run_jn("npd", tmp_path / "case.toml").stdout, repr(tables)):
        assert max(map(len, text.splitlines())) <= 80
        assert f"{tables.curves[-1].levels['SEL'][-1]:.1f}" in text
    wanted = tables.curves[-1].levels["PNLTM"][3]
    columns = tables.to_columns()
    assert (columns["distance_ft"][33], columns["pnltm"][33]) == (1000, wanted)
    pytest.importorskip("xarray")
    assert tables.to_xarray().pnltm.sel(distance=1000)[-1] == wanted


def test_another_speed_is_corrected_to_160_kt_for_duration(aircraft):
    usual, slow = (npd(aircraft(**{"npd.approach.speed": v})) for v in ("160 kt", "110 kt"))
    assert "approach at 110 kt" in slow.atmosphere
    assert "corrected" not in usual.atmosphere
    # This source is the same at any speed, so the 1.6 dB of its longer event must go again.
    for name in ("EPNL", "SEL", "LAmax"):
        assert slow.curves[0].levels[name][3] == pytest.approx(
            usual.curves[0].levels[name][3], abs=0.25
        )


def test_a_slower_flight_has_a_quieter_airframe(aircraft):
    wing = {"method": "fink-airframe", "wing": {"area": 120, "span": 35}}
    case = aircraft(**{"sources.a": wing, "npd.departure": None, "npd.approach.columns": {}})
    usual, slow = (npd(case.updated({"npd.approach.speed": v})).curves[0] for v in (80, 64))
    # The fifth power of speed gives 4.8 dB; the spectrum also falls, and is amplified less.
    assert 4.8 < usual.levels["LAmax"][0] - slow.levels["LAmax"][0] < 7.5
