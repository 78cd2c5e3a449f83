"""Our own plugins pass ``jn check-plugin``, and each of its checks can fail."""

import itertools
import runpy
from importlib import metadata

import attrs
import numpy as np
import pytest

import jnframework as jn
from jnframework.testing import assert_conforms, check_method, run_jn
from throwaway import Flat

faulty = attrs.frozen(kw_only=True)
calls = itertools.count(1)


@faulty
class NoDescription(Flat):
    """Faulty."""

    power: float = 1.0


@faulty
class UnitNotSi(Flat):
    """Faulty."""

    length: float = jn.parameter("ft", "Bare numbers would not be SI.", 1.0)


@faulty
class Always24Bands(Flat):
    """Faulty."""

    def emit(self, at):
        return {"x": np.ones(24)}


@faulty
class BranchesOnAnArray(Flat):
    """Faulty."""

    def emit(self, at):
        return {"x": 1.0 if self.level > 100 else 0.0}


@faulty
class MixesSamples(Flat):
    """Faulty."""

    def emit(self, at):
        return {"x": (1 + at.angle) / (1 + at.angle.max())}


@faulty
class InfiniteAhead(Flat):
    """Faulty."""

    def emit(self, at):
        return {"x": 1 / np.sin(np.radians(at.angle))}


@faulty
class NanAtRest(Flat):
    """Faulty."""

    def emit(self, at):
        return {"x": at.mach / at.mach}


@faulty
class ChangesItsInput(Flat):
    """Faulty."""

    def emit(self, at):
        return {"x": np.radians(at.angle, out=at.angle)}


@faulty
class Drifts(Flat):
    """Faulty."""

    def emit(self, at):
        return {"x": 1 + 1e-9 * next(calls)}


@faulty
class HoldsALambda(Flat):
    """Faulty."""

    shape: object = jn.parameter("", "A function.", lambda angle: angle)


@faulty
class ReadsAzimuth(Flat):
    """Faulty."""

    def emit(self, at):
        return {"x": np.cos(np.radians(at.azimuth)) ** 2}


@faulty
class ReadsDistance(Flat):
    """Faulty."""

    def emit(self, at):
        return {"x": 1 + 1 / at.distance}


@faulty
class NoRanges(Flat):
    """Faulty."""

    def ranges(self, at):
        return []


@faulty
class NeedsAnArgument(Flat):
    """Faulty."""

    power: float = jn.parameter("W", "It has no default and no sample.")


@faulty
class StepReadsTheSideline(jn.Step):
    """Faulty."""

    reference = "None"
    depends_on_direction = False

    def transmission(self, rays):
        return 1 / (1 + np.abs(rays.sideline))


@faulty
class MetricIsNanInSilence(jn.SpectrumMetric):
    """Faulty."""

    reference = "None"

    def rate(self, spectra):
        return spectra.level[..., 0] - spectra.level[..., 1]


@pytest.mark.parametrize(
    ("method", "check"),
    [
        (NoDescription, "declared"),
        (UnitNotSi, "declared"),
        (Always24Bands, "shapes"),
        (MixesSamples, "array and single"),
        (InfiniteAhead, "finite"),
        (NanAtRest, "finite"),
        (ChangesItsInput, "inputs untouched"),
        (Drifts, "repeatable"),
        (HoldsALambda, "picklable"),
        (ReadsAzimuth, "declarations true"),
        (ReadsDistance, "declarations true"),
        (NoRanges, "ranges"),
        (NeedsAnArgument, "samples"),
        (StepReadsTheSideline, "declarations true"),
        (MetricIsNanInSilence, "finite"),
    ],
)
def test_each_fault_fails_its_own_check(method, check):
    failed = {finding.check for finding in check_method(method) if finding.fault}
    assert failed == {check}


def test_assert_conforms_passes_the_sound_and_fails_the_faulty():
    assert_conforms(Flat)
    with pytest.raises(AssertionError, match=r"shapes: .*ambiguous"):
        assert_conforms(BranchesOnAnArray)


@pytest.mark.parametrize(
    "name", ["builtin", *sorted(metadata.entry_points(group="jnframework").names)]
)
def test_installed_plugins_pass(name):
    outcome = run_jn("check-plugin", name)
    assert outcome.status == 0, outcome.stdout + outcome.stderr


@pytest.mark.parametrize("kind", ["source", "propagation", "adjustment", "metric"])
def test_a_new_plugin_passes_its_checks_its_tests_and_its_case(
    kind, plugins, tmp_path, monkeypatch
):
    folder = tmp_path / f"My_{kind}"
    assert run_jn("new-plugin", folder, "--kind", kind).status == 0
    assert run_jn("check-plugin", next(folder.glob("src/*/__init__.py"))).status == 0
    assert run_jn("check-plugin", f"my_{kind}").status == 0
    assert run_jn("run", folder / "case.toml", "--json").json()["warnings"] == []
    monkeypatch.syspath_prepend(folder / "src")
    module = runpy.run_path(str(folder / f"tests/test_my_{kind}.py"))
    tests = [test for name, test in module.items() if name.startswith("test_")]
    assert len(tests) == 2
    for test in tests:
        test()


def test_new_plugin_never_overwrites(tmp_path):
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine/README.md").write_text("Mine")
    assert run_jn("new-plugin", tmp_path / "mine").status == 2
    assert [file.read_text() for file in (tmp_path / "mine").iterdir()] == ["Mine"]


def test_a_failed_check_exits_1(plugins):
    jn.register("faulty", ReadsAzimuth)
    outcome = run_jn("check-plugin", "faulty")
    assert outcome.status == 1
    assert "depends_on_azimuth is False" in outcome.stdout
