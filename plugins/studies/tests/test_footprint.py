"""``jn footprint`` on a monopole in level flight, for which all has a closed form."""

import csv
import json
import math
import sys
import tracemalloc

import attrs
import numpy as np
import pytest

import jnframework as jn
from jnframework.testing import run_jn
from jnframework_studies import footprint, plot_difference, plot_footprint
from jnframework_studies._footprint import plot, saving

HEIGHT, SPEED, AT_ONE_METRE = 300, 50, 130  # m above the microphones, m/s, dBA
RUNWAY = {"latitude": 0, "longitude": 10, "heading": 90}


@attrs.frozen(kw_only=True)
class Monopole(jn.Source):
    """All its sound is at 1 kHz, where the A-weighting is nil."""

    depends_on_azimuth = False
    depends_on_distance = False

    level: float = jn.parameter("dB", "At 1 m.", AT_ONE_METRE)

    def emit(self, at):
        return {"tone": jn.to_mean_square(self.level) * at.band_share(1000)}

    def ranges(self, at):
        yield jn.Range("level", self.level, high=135)
        yield jn.Range("angle", at.angle, 5, 175, geometric=True)


@pytest.fixture
def write(tmp_path, own_plugins):
    """Return a function that writes the case with some keys changed."""
    jn.register("monopole", Monopole)
    keys = {
        "title": "Level flight at $5 a $mile",
        "sources": {"tone": {"method": "monopole"}},
        "flight": {
            "straight": {"start": [-4000, 0, HEIGHT + 1.2], "speed": SPEED, "duration": 160}
        },
        "propagation": {"steps": ["spreading"]},
        "footprint": {"x": [-500, 500], "y": [-200, 600], "shape": [3, 5], "metrics": ["lamax"]},
    }

    def write(name="case.toml", **grid):
        changes = grid.pop("changes", {}) | {f"footprint.{key}": v for key, v in grid.items()}
        jn.save_case(jn.Case.from_dict(keys).updated(changes), tmp_path / name)
        return tmp_path / name

    return write


def lamax(y):
    return AT_ONE_METRE - 10 * np.log10(HEIGHT**2 + np.square(y))


def test_json_has_a_row_for_each_y(write):
    printed = run_jn("footprint", write(), "--json").json()
    assert (printed["x"], printed["y"]) == ([-500, 0, 500], [-200, 0, 200, 400, 600])
    # The nearest record is emitted within 13 m of the closest point.
    expected = np.tile(lamax(printed["y"])[:, None], 3)
    assert printed["levels"]["lamax"] == pytest.approx(expected, abs=0.01)
    assert printed["warnings"] == []


def test_a_case_without_the_section_gets_epnl_around_its_track(write):
    case = jn.load_case(write(changes={"footprint": None, "flight.straight.duration": 4}))
    result = footprint(case)
    assert result.levels["epnl"].shape == (100, 100)
    assert (*result.x[[0, -1]], *result.y[[0, -1]]) == (-6000, -1800, -2000, 2000)


def test_a_contour_has_the_area_of_a_strip_with_round_ends(write):
    radius = 400
    flight = {"flight.straight.start": [0, 0, HEIGHT + 1.2], "flight.straight.duration": 20}
    contours = [lamax(radius), 40, 200]
    path = write(changes=flight, x=[-600, 1600], y=[-600, 600], shape=[89, 49], contours=contours)
    everywhere, strip, nowhere = run_jn("footprint", path, "--json").json()["contours"]["lamax"]
    # The first and last records lie up to 25 m inside the ends of the track.
    exact = (2 * radius * 20 * SPEED + math.pi * radius**2) / 1e6
    assert (strip["area_km2"], strip["closed"]) == (pytest.approx(exact, rel=0.02), True)
    assert (everywhere["area_km2"], everywhere["closed"]) == (pytest.approx(2.2 * 1.2), False)
    assert nowhere["area_km2"] == 0


def test_a_hole_in_a_contour_is_taken_from_its_area(write):
    result = footprint(jn.load_case(write(contours=[50], shape=[5, 5])))
    level = np.full((5, 5), 100.0)
    level[2, 2] = 0  # the hole is a rhombus whose diagonals are one cell long
    (contour,) = attrs.evolve(result, levels={"lamax": level}).contours["lamax"]
    assert contour.area == pytest.approx(0.8 - 0.25 * 0.2 / 2)


def test_events_cut_short_keep_their_level_and_are_flagged(write):
    outcome = run_jn("footprint", write(x=[0, 4000], shape=[2, 2], metrics=["sel"]), "--json")
    printed = outcome.json()
    assert printed["cut_short"]["sel"] == [[False, True], [False, True]]
    whole, half = printed["levels"]["sel"][0]
    assert 2.5 < whole - half < 4  # half the event, and heard while it is hurried by the approach
    assert "at 2 of 4 points the event is cut short" in outcome.stderr


@pytest.mark.parametrize(("speed", "importance"), [(0, "minor"), (20, "major")])
def test_a_take_off_from_rest_lacks_no_sound_at_its_start(write, speed, importance):
    time = np.arange(81.0)
    flight = {"time": time, "x": speed * time + time**2, "z": 3 + 9 * np.maximum(time - 30, 0)}
    grid = {"x": [-300, -200], "y": [100, 200], "shape": [2, 2], "metrics": ["sel", "lden"]}
    result = footprint(
        jn.load_case(write(changes={"flight": flight}, flights=[{"day": 1}], **grid))
    )
    assert result.cut_short["sel"].all()  # as in a single run
    assert result.cut_short["lden"].any() == (speed > 0)
    assert [w.importance for w in result.warnings if w.where == "footprint"] == [importance]


def test_a_range_warns_once_and_far_angles_do_not(write):
    (warning,) = footprint(jn.load_case(write(changes={"sources.tone.level": 140}))).warnings
    assert warning.startswith("sources.tone: level reaches 140")


def test_lden_and_dnl_sum_the_day_with_their_penalties(write):
    loud = write("loud.toml", changes={"sources.tone.level": AT_ONE_METRE + 10})
    flights = [
        {"day": 100, "evening": 20, "late_evening": 5, "night": 3},
        {"case": loud, "night": 1},
    ]
    path = write(flights=flights, metrics=["sel", "lden", "dnl"])
    levels = run_jn("footprint", path, "--json").json()["levels"]
    counts = {"lden": 100 + 20 * 10**0.5 + 30 + 100, "dnl": 100 + 15 + 50 + 30 + 100}
    for name, count in counts.items():
        assert levels[name] == pytest.approx(np.add(levels["sel"], 10 * np.log10(count / 86400)))
    # Under the track, the integral of 1 / r² over the flight.
    seconds = 2 * math.atan(4000 / HEIGHT) / (HEIGHT * SPEED)
    assert levels["sel"][1][1] == pytest.approx(AT_ONE_METRE + 10 * math.log10(seconds), abs=0.02)


def test_saved_files_hold_the_grid_and_place_it_on_the_earth(write, tmp_path):
    xarray = pytest.importorskip("xarray")
    path = write(runway=RUNWAY, contours=[lamax(400)])
    levels = run_jn("footprint", path, "--json", "--out", tmp_path / "out").json()["levels"][
        "lamax"
    ]

    with (tmp_path / "out/footprint.csv").open(newline="") as file:
        headings, *rows = csv.reader(file)
    assert headings == ["x [m]", "y [m]", "lamax [dBA]", "lamax_cut_short"]
    assert list(map(float, rows[-3])) == pytest.approx([-500, 600, levels[-1][0], 0], abs=1e-3)
    with xarray.open_dataset(tmp_path / "out/footprint.nc", engine="h5netcdf") as saved:
        assert saved.lamax.sel(x=500, y=400) == levels[3][2]
        assert (saved.lamax.units, saved.format) == ("dBA", 1)
    assert (tmp_path / "out/footprint.png").read_bytes().startswith(b"\x89PNG")

    (feature,) = json.loads((tmp_path / "out/footprint.geojson").read_text())["features"]
    east, north = np.array(feature["geometry"]["coordinates"][0][0]).T
    # Heading east, the left is north. On the equator a degree is 111,319 m east and 110,574 north.
    assert (east.min(), east.max()) == pytest.approx(10 + np.array([-500, 500]) / 111_319, abs=1e-6)
    assert (north.min(), north.max()) == pytest.approx(np.array([-200, 400]) / 110_574, abs=2e-5)
    assert (east[:-1] * north[1:] - east[1:] * north[:-1]).sum() > 0  # anticlockwise


def test_a_failure_while_saving_leaves_the_old_files(write, tmp_path, monkeypatch):
    def fail(result, path):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(saving, "save_plot", fail)
    (old := tmp_path / "out" / "footprint.csv").parent.mkdir()
    old.write_text("old")
    outcome = run_jn("footprint", write(), "--out", old.parent)
    assert (outcome.status, "No space" in outcome.stderr) == (2, True)
    assert (list(old.parent.iterdir()), old.read_text()) == ([old], "old")


def test_the_plot_goes_on_given_axes_with_the_track(write):
    from matplotlib.figure import Figure

    result, axes = footprint(jn.load_case(write())), Figure().add_subplot()
    assert plot_footprint(result, axes=axes) is axes
    assert axes.lines[0].get_xdata().tolist() == [-4, 4]
    with pytest.raises(jn.InputError, match="has lamax, not 'epnl'"):
        plot_footprint(result, "epnl")


def test_a_huge_grid_is_drawn_from_fewer_points_with_the_same_edges(write, monkeypatch):
    monkeypatch.setattr(plot, "_MOST_DRAWN", 400)
    axes = plot_footprint(footprint(jn.load_case(write(shape=[2, 401], contours=[75]))))
    (outline,) = axes.collections[0].get_paths()
    assert len(outline.vertices) < 401  # both sides of the strip, at every second row
    reach = math.sqrt(10 ** ((AT_ONE_METRE - 75) / 10) - HEIGHT**2) / 1000
    assert outline.get_extents().extents == pytest.approx([-0.5, -0.2, 0.5, reach], abs=1e-3)


def test_many_sources_are_not_all_held_at_once(write):
    sources = {
        "sources": {f"s{index}": {"method": "monopole"} for index in range(200)},
        "bands": [10, 20000],
    }
    sources["propagation.steps"] = ["doppler", "spreading"]  # so that every record differs
    case = jn.load_case(write(changes=sources, shape=[2, 6], exact=True, metrics=["sel"]))
    tracemalloc.start()
    try:
        footprint(case, workers=1)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    every_source = 200 * 6 * 320 * 34 * 8  # bytes: sources, a task's points, records and bands
    assert peak < every_source / 2


def test_there_is_no_ridge_behind_the_start_of_the_roll(write):
    time = np.arange(41.0)
    roll = {"flight": {"time": time, "x": time**2, "z": 1.2 + 0 * time}}
    steps = {"propagation": {"steps": ["spreading", "air5662"], "air5662": {"mounting": "wing"}}}
    grid = {"x": [-2000, -1000], "y": [0, 500], "shape": [20, 20]}
    result = footprint(jn.load_case(write(changes=roll | steps, **grid)))
    assert not result.exact
    # AIR5662 along the ground, past 914 m: 10.86 dB, and 1.49 dB for engines under the wing.
    spread = AT_ONE_METRE - 20 * np.log10(np.hypot(result.x, result.y[:, None]))
    assert result.levels["lamax"] == pytest.approx(spread - 10.86 - 1.49, abs=0.1)


def test_a_line_of_points_has_a_curve_and_no_contours(write):
    result = footprint(jn.load_case(write(x=[0, 0], shape=[1, 5])))
    assert result.contours == {"lamax": ()}
    assert plot_footprint(result).lines[0].get_ydata() == pytest.approx(lamax(result.y), abs=0.01)


def test_a_microphone_on_the_path_is_moved_aside(write):
    result = footprint(jn.load_case(write(height=HEIGHT + 1.2)))
    assert np.isfinite(result.levels["lamax"]).all()
    assert "passes through 3 of the microphones" in " ".join(result.warnings)


def test_the_bar_shows_only_on_a_terminal(write, capsys, monkeypatch):
    case = jn.load_case(write())
    footprint(case, progress=True)
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    footprint(case, progress=True)
    assert "100%" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("shape = [100000, 100000]", "10,000,000,000 points is past the limit"),
        ("shape = [0, 5]", "footprint.shape[0]"),
        ("shape = [1, 5]", "give its place twice"),
        ("x = [5, -5]", "second the greater"),
        ("x = [0, nan]", "footprint.x[1]"),
        ("metrics = []", "the list is empty"),
        ('metrics = ["epln"]', "Did you mean 'epnl'?"),
        ('metrics = ["lden"]', "footprint.flights: missing"),
        ('metrics = ["sel"]\nflights = [{ day = 1 }]', "only lden and dnl"),
        ("flights = [{}]", "never comes"),
        ("flights = [{ evening = 1, late_evening = 2 }]", "part of the evening"),
        ('flights = [{ case = "absent.toml", day = 1 }]', "footprint.flights[0].case"),
        ('metrics = ["n65"]', "n65 counts a day's flights"),
        ("contours = [400]", "at most 300"),
        ('flights = [{ runway_end = "27", day = 1 }]', "footprint.runway_ends has no '27'"),
        ("flights = [{ track = [{ straight = 9 }], day = 1 }]", "only a procedure"),
        ('flights = [{ changes = { "sweep.seed" = 1 }, day = 1 }]', "cannot change"),
        ('flights = [{ procedure = "nadp1", day = 1 }]', "footprint.flights[0]"),
        ('shape = [2000, 2000]\nmetrics = ["epnl", "sel", "la", "pnl", "pnlt"]', "fewer metrics"),
        ("contours = { sel = [80] }", "'sel' is not among the metrics"),
        ("runway = { latitude = 51, longitude = 0 }", "footprint.runway.heading: missing"),
    ],
)
def test_bad_input_is_named(write, keys, message):
    path = write(changes={"footprint": None})
    path.write_text(f"{path.read_text()}\n[footprint]\n{keys}\n")
    outcome = run_jn("footprint", path)
    assert (outcome.status, outcome.stdout) == (2, "")
    assert message in " ".join(outcome.stderr.split())


def test_too_much_work_or_no_flight_is_refused(write):
    long = write(changes={"flight.straight.duration": 7000}, shape=[2000, 2000])
    assert "56,000,000,000 records" in run_jn("footprint", long).stderr
    stand = write(changes={"flight": None, "arc": {"radius": 10, "angles": [90]}})
    assert "A footprint needs [flight]" in run_jn("footprint", stand).stderr
    assert "must end in .png" in run_jn("footprint", write(), "--plot", "map.doc").stderr


def test_no_stale_file_of_ours_remains_but_a_users_own_does(write, tmp_path):
    out = tmp_path / "out"
    for keys, there in (({"runway": RUNWAY}, True), ({}, False)):
        assert run_jn("footprint", write(**keys), "--out", out).status == 0
        assert (out / "footprint.geojson").exists() == there
    (out / "footprint.geojson").write_text('{"type": "Point", "coordinates": [0, 0]}')
    footprint(jn.load_case(write())).save(out)
    assert (out / "footprint.geojson").exists()


def test_a_table_that_another_flight_reads_is_never_replaced(write, tmp_path, monkeypatch):
    (table := tmp_path / "footprint.csv").write_text("time,x,z\n0,0,300\n9,500,300\n")
    other = write("other.toml", changes={"flight": {"tables": [table]}})
    path = write(flights=[{"case": other, "day": 1}], metrics=["lden"])
    with pytest.raises(jn.InputError, match="is an input"):
        footprint(jn.load_case(path)).save(tmp_path)
    monkeypatch.setattr(Monopole, "emit", lambda *_: pytest.fail("the work began"))
    assert run_jn("footprint", path, "--out", tmp_path).status == 2
    assert table.read_text().startswith("time")


def test_a_metric_that_is_no_level_is_not_treated_as_decibels(write, tmp_path):
    @attrs.frozen(kw_only=True)
    class Pressure(jn.SpectrumMetric):
        unit = "kPa"

        def rate(self, spectra):
            return spectra.mean_square.sum(axis=-1) ** 0.5 / 1000

    jn.register("pressure", Pressure)
    alias = {"metrics.p": {"method": "pressure"}}
    path = write(changes=alias, metrics=["lamax", "p"], contours=[78], shape=[3, 41])
    printed = run_jn("footprint", path, "--json", "--out", tmp_path / "out").json()
    # 130 dB is 0.06325 kPa at 1 m. The grid is 1 km long, and begins 0.2 km right of the track.
    areas = {contour["level"]: contour["area_km2"] for contour in printed["contours"]["p"]}
    assert all(0.00009 < level < 0.00022 for level in areas)
    assert areas[0.00016] == pytest.approx(0.2 + ((0.06325 / 0.16) ** 2 - 0.09) ** 0.5, abs=0.002)
    headings, first, *_ = csv.reader((tmp_path / "out/footprint.csv").read_text().splitlines())
    assert headings[4] == "p [kPa]"
    assert float(first[4]) == pytest.approx(0.06325 / math.hypot(300, 200), rel=0.002)


def test_events_above_a_level_are_counted_and_day_levels_get_the_usual_contours(write):
    louder = {"sources.tone.level": AT_ONE_METRE + 3}
    flights = [
        {"day": 10, "evening": 4, "late_evening": 1, "night": 6},
        {"changes": louder, "day": 5},
    ]
    result = footprint(
        jn.load_case(write(flights=flights, metrics=["lden", "n78", "N80.5"], shape=[2, 5]))
    )
    # LAmax along y is 78.9, 80.46, 78.9, 76.0 and 73.5 dBA, and 3 dB more for the second kind.
    assert result.levels["n78"][:, 0].tolist() == [25, 25, 25, 5, 0]
    assert result.levels["N80.5"][:, 0].tolist() == [5, 5, 5, 0, 0]
    assert [c.level for c in result.contours["lden"]] == [45, 50, 55, 60, 65, 70, 75]
    assert {c.level: c.area for c in result.contours["N80.5"]}[5] == pytest.approx(0.4)


@pytest.mark.parametrize("form", ["straight", "table"])
def test_a_runway_end_turns_and_moves_the_flight(write, form):
    flights = {
        "straight": {"straight": {"start": [0, 100, 301.2], "speed": 50, "duration": 40}},
        "table": {
            "tables": [{"time": [0, 9, 40], "z": [301.2] * 3}, {"time": [0, 40], "e": [0, 2000]}],
            "x": {"column": "e"},
            "y": 100,
        },
    }
    ends = {"north": {"position": [300, -1000], "heading": 90}}
    keys = {"runway_ends": ends, "flights": [{"runway_end": "north", "day": 1}]}
    result = footprint(
        jn.load_case(write(changes={"flight": flights[form]}, metrics=["lden"], **keys))
    )
    assert result.tracks[0].round(6).tolist() == [[200, 200], [-1000, 1000]]
    line = {"start": [200, -1000, 301.2], "speed": 50, "duration": 40, "heading": 90}
    by_hand = write(changes={"flight.straight": line}, metrics=["lden"], flights=[{"day": 1}])
    assert result.levels["lden"] == pytest.approx(footprint(jn.load_case(by_hand)).levels["lden"])


def test_an_entry_flies_another_aircraft_in_this_airports_air(write):
    turn = [{"straight": 4000}, {"turn": 90, "radius": 4000}]
    entry = {"case": "example:airliner", "procedure": "nadp1", "track": "left", "night": 2}
    entry |= {"runway_end": {"heading": 180}, "changes": {"procedure.end_height": 1000}}
    grid = {"x": [-7000, -6000], "y": [-1500, 1500], "shape": [2, 2], "metrics": ["dnl"]}
    air = {"atmosphere.relative_humidity": 30}
    path = write(changes=air, tracks={"left": turn}, flights=[entry], **grid)
    result = footprint(jn.load_case(path))

    alone = air | {"flight.procedure": "nadp1", "procedure": {"track": turn, "end_height": 1000}}
    observers = {f"{y}": {"position": [7000, y, 1.2]} for y in (1500, -1500)}
    heard = jn.run(jn.load_case("example:airliner").updated(alone | {"observers": observers}))
    expected = [one.metrics["sel"] + 10 * math.log10(20 / 86400) for one in heard.observers]
    assert result.levels["dnl"][:, 0] == pytest.approx(expected, abs=1e-3)
    assert expected[0] > expected[1] + 3


def test_one_warning_covers_all_flights_and_a_quiet_sources_is_minor(write):
    sources = {"sources.tone.level": 170, "sources.faint": {"method": "monopole", "level": 140}}
    flights = [{"day": 1, "changes": {"sources.tone.level": level}} for level in (170, 175)]
    result = footprint(jn.load_case(write(changes=sources, flights=flights, metrics=["lden"])))
    assert [(w.where, w.importance, w.values["value"]) for w in result.warnings] == [
        ("sources.tone", "major", 175),
        ("sources.faint", "minor", 140),
    ]


def test_a_difference_is_mapped_with_its_sign_and_needs_one_grid(write):
    loud, quiet, other = (
        footprint(jn.load_case(write(**keys)))
        for keys in ({}, {"changes": {"sources.tone.level": 127}}, {"shape": [2, 2]})
    )
    filled = plot_difference(quiet, loud).collections[0]
    assert (filled.zmin, filled.zmax) == pytest.approx((-3, -3))
    with pytest.raises(jn.InputError, match="one grid"):
        plot_difference(other, loud)
