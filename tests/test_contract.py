"""What plugin APIs 2 and 3 add, and that plugins of API 1 do not notice it."""

import attrs
import numpy as np
import pytest

import jnframework as jn
from jnframework.testing import check_method, run_jn
from throwaway import Flat, level_flight, on_arc

HEAD = "import attrs, jnframework as jn\nfrom throwaway import Flat\n"
FILLER = f"""{HEAD}
@attrs.frozen(kw_only=True)
class Loudness(jn.FillingSection):
    level: float = jn.parameter("dB", "Of the source.")
    def fill(self, written):
        estimate = dict(method=Flat, level=self.level, adjust=[dict(method="gain", level=-1)])
        sources = dict(a=estimate, b=dict(method=Flat, level=0))
        for label, keys in written.get("sources", dict()).items():
            sources[label] = keys and sources.get(label, dict()) | keys
        return dict(written, sources=dict(item for item in sources.items() if item[1]))
    def notes(self, case):
        yield "it is estimated."

@attrs.frozen(kw_only=True)
class Pass(jn.Parameters):
    height: float = jn.parameter("m", "Of the flight.", 100.0)

def fly(case):
    z = case.section("pass").height
    table = jn.Table.from_columns(dict(time=[0, 100], x=[-4000, 4000], z=[z, z]))
    return jn.Flown(table=table, changes={{"sources.a.count": 10}}, warnings=["it is level."])

@jn.hookimpl
def jn_sections():
    return {{"loudness": Loudness, "pass": Pass}}
@jn.hookimpl
def jn_procedures():
    return dict(level=fly, broken=lambda case: 1 / 0)
"""


@attrs.frozen(kw_only=True)
class ByPlace(jn.Adjustment):
    """Passes 1 from the left, 0.1 from the centreline and 0.01 from the right."""

    def gain(self, at):
        return 10.0 ** (np.sign(at.position[1]) - 1)


@attrs.frozen(kw_only=True)
class Warm(jn.EngineModel):
    """Its level at full power is half the day's temperature."""

    reference = "Closed form"

    def deck(self, atmosphere):
        columns = {
            "thrust": [0, 1],
            "net_thrust": [0, 1e5],
            "level": [0, atmosphere.temperature / 2],
        }
        return jn.Table.from_columns(columns)


def band_level(case):
    """At 1 m, since the arc's radius is 10 m."""
    return jn.run(case).observers[0].sources["a"].spl[0] + 20


@pytest.mark.parametrize(
    ("count", "y", "factor"), [(1, 5, 1), (1, -5, 0.01), (2, -5, 1.01), (3, 5, 1.11), (2, 0, 0.2)]
)
def test_count_places_engines_in_mirrored_pairs(count, y, factor):
    source = Flat(count=count, position=(0, y, -1), adjust=(ByPlace(),))
    assert band_level(on_arc(source)) == pytest.approx(120 + 10 * np.log10(factor))


def test_a_source_may_already_use_the_name_position():
    @attrs.frozen(kw_only=True)
    class Keyed(Flat):
        position: float = jn.parameter("", "Of a valve.", 0.5)

    @attrs.frozen(kw_only=True)
    class WithMethod(Flat):
        def position(self):
            return "aft"

    @attrs.frozen(kw_only=True)
    class WithProperty(WithMethod):
        @property
        def position(self):
            return "fore"

    assert (Keyed().position, WithMethod().position(), WithProperty().position) == (
        0.5,
        "aft",
        "fore",
    )
    for kind in (Keyed, WithMethod, WithProperty):
        case = on_arc(kind(adjust=(ByPlace(),))).updated({"sources.a.level": 100})
        assert band_level(case) == pytest.approx(90)
        assert jn.run(level_flight(sources={"a": kind(level=[100, 100])})).observers


@pytest.mark.parametrize(("factor", "faults"), [(1000, False), (2000, True)])
def test_named_tones_are_checked_against_the_bands(factor, faults):
    @attrs.frozen(kw_only=True)
    class Named(Flat):
        """Names its tone."""

        def emit_tones(self, at):
            energy = factor * jn.to_mean_square(self.level)
            yield jn.Tone(name="1", component="tone", frequency=self.tone, mean_square=energy)

    assert {f.check: bool(f.fault) for f in check_method(Named(tone=1000))}["tones"] == faults


def test_an_engine_model_makes_a_deck_for_the_day_and_is_saved_in_its_place(plugins, tmp_path):
    jn.register("warm", Warm)
    jn.register("flat", Flat)
    keys = {"engine": {"model": "warm"}, "arc": {"radius": 10, "angles": [90], "thrust": 1}}
    case = on_arc(Flat(level=jn.Deck("level")), **keys).updated({"atmosphere.temperature": 240})
    assert band_level(case) == pytest.approx(120)
    assert not jn.run(case).warnings
    assert not [found for found in check_method("warm") if found.fault]
    jn.save_case(case, tmp_path / "a.toml")
    for copy in (jn.load_case(tmp_path / "a.toml"), jn.Case.from_dict(case.to_dict())):
        assert band_level(copy.updated({"atmosphere.temperature": 280})) == pytest.approx(140)
    own = {"thrust": [0, 1], "level": [0, 99]}
    assert band_level(case.updated({"engine.deck": own})) == pytest.approx(99)
    with pytest.raises(jn.InputError, match="Remove one"):
        on_arc(Flat(), engine={"model": "warm", "deck": own})


def test_a_filling_section_estimates_again_and_written_keys_win(install):
    install("filler", FILLER)
    case = jn.Case.from_dict({"loudness": {"level": 100}, "arc": {"radius": 10, "angles": [90]}})
    assert band_level(case) == pytest.approx(99)
    assert jn.run(case).warnings == ("loudness: it is estimated.",)
    assert band_level(case.updated({"loudness.level": 110})) == pytest.approx(109)
    own = case.updated({"sources.a.level": 90, "sources.a.adjust[0].level": -5, "sources.b": None})
    assert (band_level(own.updated({"loudness.level": 110})), [*own.sources]) == (
        pytest.approx(85),
        ["a"],
    )
    assert band_level(own.updated({"sources.a.level": None})) == pytest.approx(95)
    assert "sources" not in case.written
    with pytest.raises(jn.InputError, match="no longer follows"):
        attrs.evolve(case).updated({"loudness.level": 110})


def test_a_procedure_is_flown_again_and_its_changes_go_with_it(install):
    install("filler", FILLER)
    case = level_flight().updated({"flight.procedure": "level"})
    assert (case.sources["a"].count, case.flight.path.position[2, 0]) == (10, 100)
    assert "flight.procedure: it is level." in jn.run(case).warnings
    assert case.updated({"pass.height": 250}).flight.path.position[2, 0] == 250
    own = case.updated({"flight.tables": [{"time": [0, 9], "x": [0, 9], "z": [7, 7]}]})
    assert (own.sources["a"].count, own.flight.path.position[2, 0]) == (None, 7)
    with pytest.raises(jn.PluginError, match="the procedure 'broken' raised ZeroDivisionError"):
        case.updated({"flight.procedure": "broken"})


def test_a_straight_flight_holds_constant_columns():
    source = Flat(level=jn.Column("level"), on=jn.Column("gear"), tone=jn.Column("pitch"))
    flight = level_flight().to_dict()["flight"]
    columns = {"level": 110, "gear": True, "pitch": "2 kHz"}
    case = level_flight(sources={"a": source}, flight=flight | {"columns": columns})
    plain = level_flight(sources={"a": Flat(level=110, tone=2000)})
    assert jn.run(case)["below"].metrics == pytest.approx(jn.run(plain)["below"].metrics)


def test_names_added_later_yield_to_an_outside_plugin(install):
    install(
        "theirs",
        f"{HEAD}def flight():\n    print('their flight')\n"
        "@attrs.frozen(kw_only=True)\nclass Aircraft(jn.Parameters):\n"
        "    tail: str = jn.parameter('', 'Its number.')\n"
        "@jn.hookimpl\ndef jn_commands():\n    return {'flight': flight}\n"
        "@jn.hookimpl\ndef jn_sections():\n    return {'aircraft': Aircraft}\n",
    )
    assert run_jn("flight").stdout == run_jn("theirs:flight").stdout == "their flight\n"
    assert "CASE" in run_jn("jnframework-procedures:flight", "--help").stdout
    assert on_arc(Flat(), aircraft={"tail": "N1"}).section("aircraft").tail == "N1"
    listed = run_jn("plugins", "--json").json()
    assert (len(listed["yielded"]), listed["clashes"]) == (2, [])
    assert "jnframework-procedures:flight" in run_jn("plugins").stdout


def test_a_qualified_name_settles_a_clash_and_is_saved(install):
    install(
        "theirs",
        f"{HEAD}@attrs.frozen(kw_only=True)\nclass Mine(Flat):\n    pass\n"
        "@jn.hookimpl\ndef jn_sources():\n    return {'stone': Mine}\n",
    )
    with pytest.raises(jn.InputError, match="jnframework-stone:stone"):
        on_arc({"method": "stone"})
    assert on_arc({"method": "theirs:stone"}).value("sources.a.method") == "theirs:stone"


def test_a_metric_says_whether_it_is_a_level_and_an_alias_keeps_its_unit(plugins):
    @attrs.frozen(kw_only=True)
    class Lasting(jn.EventMetric):
        unit = "s"

        def rate(self, spectra):
            return 0.5 * (spectra.rated("la") > 60).sum(-1)

    jn.register("lasting", Lasting)
    result = jn.run(level_flight(metrics={"above": {"method": "lasting"}}))
    assert (result.metric("above").is_level, result.metric("epnl").is_level) == (False, True)
    assert "above [s]" in repr(result)
    assert result.to_xarray()["above"].units == "s"


def test_a_case_knows_its_files(case_file, tmp_path):
    (tmp_path / "title.txt").touch()
    case = jn.load_case(case_file(new=f"title = '{tmp_path / 'title.txt'}'"))
    assert case.files == (tmp_path / "case.toml", tmp_path / "path.csv")
    jn.save_case(case, tmp_path / "sub/copy.toml")
    copy = jn.load_case(tmp_path / "sub/copy.toml")
    assert (copy.title, copy.files[1].resolve()) == (case.title, case.files[1])


@pytest.mark.parametrize("blur", [0, 0.15, 2.5])
@pytest.mark.parametrize("count", [0, 1, 40])
@pytest.mark.parametrize(("pitches", "energies"), [((5, 1), (3, 5, 1)), ((), ()), ((3, 1, 1), ())])
def test_a_sum_of_tones_is_that_of_their_shares(blur, count, pitches, energies):
    random = np.random.default_rng(1)
    shifted = jn.Bands().centres * random.uniform(0.7, 1.3, (5, 1))
    at = jn.Emission(frequency=shifted, tone_blur=blur)
    tones = 10 ** random.uniform(1, 4.5, (count, *pitches))  # some lie beyond either end
    mean_squares = random.random((count, *energies))
    expected = sum(m * at.band_share(t) for t, m in zip(tones, mean_squares, strict=True))
    np.testing.assert_allclose(at.band_sum(tones, mean_squares), expected, atol=1e-12)
