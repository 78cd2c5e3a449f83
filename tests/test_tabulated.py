import attrs
import numpy as np
import pytest

import jnframework as jn
from jnframework.builtin.tabulated import Tabulated, export_source
from jnframework.testing import run_jn
from throwaway import Flat, level_flight, on_arc

NARROW = {"bands": [1000, 1250]}


def table(**columns):
    return {"angle": [30, 150], "1000": [80, 100], "1250": [70, 70]} | columns


def heard(source, **arc):
    return jn.run(on_arc(source, **NARROW, arc={"radius": 10, "angles": [90]} | arc))


@attrs.frozen(kw_only=True)
class Lopsided(Flat):
    depends_on_azimuth = True

    def emit(self, at):
        lobes = 8 * np.sin(np.radians(3 * at.angle)) + 3 * np.sin(np.radians(at.azimuth))
        return {"x": jn.to_mean_square(self.level + lobes - np.log(at.frequency / 500) ** 2)}


def test_levels_are_interpolated_in_decibels_and_spread_from_their_distance():
    assert heard(Tabulated(table=table(), distance=100)).observers[0].spl == pytest.approx(
        [110, 90]
    )


def test_one_side_stands_for_both_and_an_operating_value_picks_the_row():
    columns = table(angle=[90] * 4, azimuth=[0, 90, 0, 90], n1=[50, 50, 100, 100])
    columns |= {"1000": [80, 86, 90, 96], "1250": [0] * 4}
    source = Tabulated(table=columns, distance=10, operating_column="n1", operating_value=75)
    assert heard(source, azimuth=-30).observers[0].spl[0] == pytest.approx(87)
    with pytest.raises(jn.InputError, match="101 lies outside"):
        heard(attrs.evolve(source, operating_value=101))


def test_leaving_the_table_warns():
    source = Tabulated(table=table(), distance=10)
    warnings = jn.run(on_arc(source, arc={"radius": 10, "angles": [170]})).warnings
    assert ["angle" in warnings[0], "frequency" in warnings[1]] == [True, True]


def test_a_doppler_shift_keeps_the_energy():
    peak = {f"{band:g}": [100.0 if band == 1000 else -200.0] for band in jn.Bands().labels}
    source = Tabulated(table={"angle": [90]} | peak, distance=1)
    at = jn.Emission(frequency=jn.Bands().centres * 10**-0.025)
    assert source.emit(at)["tabulated"][13:15] / jn.to_mean_square(100) == pytest.approx(
        [0.75, 0.25]
    )


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        (table(angle=[30, 30]), "row 2: an earlier row"),
        (table(azimuth=[0, 90]), "no row for angle 30, azimuth 90"),
        (table(angle=[30, 190]), "row 2, column 'angle'"),
    ],
)
def test_a_table_with_repeats_or_gaps_is_refused(columns, message):
    with pytest.raises(jn.InputError, match=message):
        Tabulated(table=columns, distance=1)


def test_an_export_reads_back_at_directions_and_settings_it_was_not_asked_for(tmp_path):
    case = on_arc(Lopsided(count=2))
    export = export_source(case, "a", tmp_path / "t.csv", over=("sources.a.level", [100, 130]))
    elsewhere = {"arc.angles": [1.3, 47.7, 101.1, 166.6], "arc.azimuth": [-131, -17, 48, 173]}
    original = jn.run(case.updated(elsewhere))
    copy = jn.run(case.updated(elsewhere | {"sources.a": export.keys | {"operating_value": 120}}))
    for one, other in zip(original.observers, copy.observers, strict=True):
        assert other.spl == pytest.approx(one.spl, abs=0.1)
    assert export.worst_error < 0.1


def test_a_flight_reads_back_tones_and_all(tmp_path):
    case = level_flight(sources={"a": Flat(level=[120, 126], tone=1500)})
    export = export_source(case, "a", tmp_path / "t.csv")
    copy = jn.run(case.updated({"sources.a": export.keys}))["below"]
    assert copy.metrics == pytest.approx(jn.run(case)["below"].metrics, abs=0.1)


def test_jn_tabulate_prints_the_keys_that_read_it_back(case_file, tmp_path):
    printed = run_jn("tabulate", case_file(), "-o", tmp_path / "t.csv").stdout
    assert 'method = "tabulated"' in printed
    assert "time" in jn.read_table(tmp_path / "t.csv")


def test_the_instant_at_which_a_source_falls_silent_is_found(tmp_path):
    flight = {"time": [0, 47, 100], "x": [-4000, -240, 4000], "z": 300}
    case = level_flight(sources={"a": Flat(on=[True, False, False])}, flight=flight)
    export = export_source(case, "a", tmp_path / "t.csv")
    copy = jn.run(case.updated({"sources.a": export.keys}))["below"]
    assert copy.metrics == pytest.approx(jn.run(case)["below"].metrics, abs=0.1)
