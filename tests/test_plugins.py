"""Faulty plugins are contained and named; plugins can build on and replace others."""

import attrs
import numpy as np
import pytest

import jnframework as jn
from jnframework.testing import run_jn, temporary_plugins
from throwaway import Flat, level_flight, on_arc

HEAD = "import attrs, jnframework as jn\nfrom throwaway import Flat\n"


def offering(name, emit=""):
    body = f"    def emit(self, at):\n        {emit}\n" if emit else "    pass\n"
    return (
        f"{HEAD}@attrs.frozen(kw_only=True)\nclass Mine(Flat):\n{body}"
        f"@jn.hookimpl\ndef jn_sources():\n    return {{{name!r}: Mine}}\n"
    )


@pytest.fixture
def run_method(tmp_path):
    def run(method, *flags, head=""):
        text = f'{head}\n[sources.a]\nmethod = "{method}"\n[arc]\nradius = 10\nangles = [30, 90]\n'
        (tmp_path / "case.toml").write_text(text)
        return run_jn("run", tmp_path / "case.toml", *flags)

    return run


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("import no_such_module", "no_such_module"),
        ("raise SystemExit(3)", "SystemExit"),
        (offering("mine").replace("jn_sources", "jn_source"), "Did you mean 'jn_sources'"),
        (offering("mine").replace("jn_sources()", "jn_sources(config)"), "take no arguments"),
        (offering("mine").replace("@jn.hookimpl\n", ""), "lacks the @hookimpl"),
        (offering("mine").replace(": Mine}", ": 1 / 0}"), "ZeroDivisionError"),
        (offering("mine").replace(": Mine}", ": Mine()}"), "must be a subclass"),
        (offering("mine").replace("@attrs.frozen(kw_only=True)\n", ""), "@attrs.frozen"),
        (offering("mine") + "JN_API_VERSION = 99", "needs plugin API version 99"),
    ],
    ids=lambda value: value[-24:],
)
def test_a_broken_plugin_is_listed_and_stops_only_the_cases_that_need_it(
    install, run_method, code, cause
):
    install("faulty", code)
    install("sound", offering("other"))
    (broken,) = run_jn("plugins", "--json").json()["broken"]
    assert (broken["distribution"], broken["version"]) == ("faulty", "1.2.3")
    assert cause in broken["error"]
    assert run_method("other").status == 0
    needed = run_method("mine")
    assert needed.status == 2
    assert "faulty 1.2.3" in needed.stderr
    assert cause in needed.stderr
    assert run_jn("check-plugin", "faulty").status == 1


def test_a_clash_names_both_and_spares_the_rest(install, run_method):
    for name, method in (("first", "same"), ("second", "same"), ("third", "other")):
        install(name, offering(method))
    assert "first 1.2.3 and second 1.2.3" in run_method("same").stderr
    assert "first 1.2.3 and second 1.2.3" in run_jn("plugins").stderr
    assert run_method("other").status == 0


@pytest.mark.parametrize(
    ("emit", "fault"),
    [
        ("raise KeyError('oops')", "raised KeyError"),
        ("return {'x': at.frequency * 0 / 0}", "NaN"),
        ("return {'x': 1 / (0 * at.frequency)}", "infinite"),
        ("return {'x': -at.frequency}", "negative"),
        ("return {'x': at.frequency[:5]}", "wrong shape"),
        ("return {'x': 1j}", "not real"),
        ("return at.frequency", "named components"),
    ],
)
def test_a_misbehaving_source_is_named_with_its_distribution(install, run_method, emit, fault):
    install("faulty", offering("mine", emit))
    outcome = run_method("mine")
    assert outcome.status == 1
    for word in ("sources.a", "'mine' of faulty 1.2.3", fault):
        assert word in outcome.stderr


def test_a_plugin_that_prints_or_has_a_bad_command_spoils_nothing(install, run_method):
    command = "def bad(x: int | bytes | Flat): ...\n"
    command += "@jn.hookimpl\ndef jn_commands():\n    return {'bad': bad}\n"
    install("noisy", offering("mine") + command + "print('hello')")
    assert run_method("mine", "--json").json()["observers"]
    listing = run_jn("--help")
    assert (listing.status, "check-plugin" in listing.stdout, "'bad'" in listing.stderr) == (
        0,
        True,
        True,
    )


def test_results_do_not_depend_on_the_order_of_registration():
    @attrs.frozen(kw_only=True)
    class Tilt(jn.Step):
        def transmission(self, rays):
            return 1 / rays.bands.centres

    @attrs.frozen(kw_only=True)
    class Third(jn.Step):
        def transmission(self, rays):
            return 1 / 3

    spectra = []
    for order in (1, -1):
        with temporary_plugins():
            for name, step in [("tilt", Tilt), ("third", Third)][::order]:
                jn.register(name, step)
            case = on_arc(Flat(), propagation={"steps": ["tilt", "third"]})
            spectra.append(jn.run(case).observers[0].spl)
    assert np.array_equal(*spectra)
    assert spectra[0][13] == pytest.approx(120 - 30 - 10 * np.log10(3))


def test_a_local_file_runs_only_when_allowed(plugins, run_method, tmp_path):
    marker = tmp_path / "ran"
    (tmp_path / "local.py").write_text(offering("mine") + f"open({str(marker)!r}, 'w').close()")
    refused = run_method("mine", head='plugins = ["local.py"]')
    assert (refused.status, marker.exists()) == (2, False)
    assert "local.py" in refused.stderr
    assert "--allow-local-plugins" in refused.stderr
    assert run_method("mine", "--allow-local-plugins", head='plugins = ["local.py"]').status == 0

    (tmp_path / "local.py").write_text(offering("renamed"))
    jn.load_plugin_file(tmp_path / "local.py")
    assert {"mine", "renamed"} & set(plugins.names("sources")) == {"renamed"}


def test_registering_again_replaces_but_never_shadows_a_plugin(plugins):
    @attrs.frozen(kw_only=True)
    class Edited(Flat):
        pass

    jn.register("mine", Flat)
    jn.register("mine", Edited)
    assert jn.find_source("mine") is Edited
    with pytest.raises(jn.InputError, match="already offers"):
        jn.register("tabulated", Flat)


def test_a_source_can_wrap_another_whose_parameters_vary(plugins):
    @attrs.frozen(kw_only=True)
    class Quieter(jn.Source):
        base: jn.Source = jn.parameter("", "The source to quieten.")

        def emit(self, at):
            return {name: energy / 10 for name, energy in jn.radiate(self.base, at).items()}

    jn.register("flat", Flat)
    base = {"method": "flat", "level": [110, 130], "count": 2}
    heard = jn.run(level_flight(sources={"a": base, "b": Quieter(base=base)}))["below"]
    assert heard.sources["b"].spl == pytest.approx(heard.sources["a"].spl - 10)


def test_a_replaced_metric_feeds_those_built_on_it():
    @attrs.frozen(kw_only=True)
    class PlusTwo(jn.SpectrumMetric):
        def rate(self, spectra):
            return spectra.rated("la") * 0 + 2 + spectra.rated("pnl")

    heard = jn.run(level_flight(metrics={"pnlt": {"method": PlusTwo}, "names": ["pnltm", "pnl"]}))[
        "below"
    ]
    assert heard.metrics["pnltm"] == pytest.approx(heard.metrics["pnl"] + 2)


def test_a_missing_method_names_its_plugin_folder():
    with pytest.raises(jn.InputError, match=r"Did you mean 'arp876-shock'.*\./plugins/jet-shock"):
        jn.Registry().find("sources", "arp876-shok")
