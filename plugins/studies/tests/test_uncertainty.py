"""Against closed forms. Tolerances are about three standard errors of the sample's estimate."""

from statistics import NormalDist

import attrs
import pytest

import jnframework as jn
from jnframework.testing import run_jn
from jnframework_studies import uncertainty


@attrs.frozen(kw_only=True)
class Silent(jn.Source):
    """Claims nothing."""

    level: float = jn.parameter("dB", "In its one band.", 100.0, le=200)

    def emit(self, at):
        return {"x": jn.to_mean_square(self.level)}


@attrs.frozen(kw_only=True)
class Lopsided(Silent):
    accuracy = jn.Accuracy(above=5, below=3, confidence=0.9, statement="+5, -3 dB")


def spread(sources, **section):
    arc = jn.Arc(radius=1, angles=[90])
    keys = {"bands": [1000, 1000], "sources": sources, "arc": arc, "uncertainty": section}
    return uncertainty(jn.Case.from_dict(keys), workers=1)


def oaspl(result):
    return result.interval("90 deg", "oaspl")


def test_one_source_gives_back_its_claimed_bounds():
    found = oaspl(spread({"a": Lopsided()}, samples=2000))
    assert (found.low, found.nominal, found.high) == pytest.approx((97, 100, 105), abs=0.05)
    assert found.sources["a"] == pytest.approx(1, abs=0.01)


def test_small_errors_share_the_variance_by_the_square_of_the_energy_share():
    # Two thirds and one third of the energy: variances 4/9 and 1/9 of each error's own.
    sources = {"a": Silent(count=2), "b": Silent()}
    found = oaspl(spread(sources, samples=2000, accuracy={"a": 0.196, "b": 0.196}))
    assert found.sources == pytest.approx({"a": 0.8, "b": 0.2}, abs=0.01)
    assert found.deviation == pytest.approx(0.1 * 5**0.5 / 3, rel=0.03)


@pytest.mark.parametrize(
    ("distribution", "variance"),
    [
        ({"deviation": 2}, 4),
        ({"low": 97, "high": 103}, 3),
        ({"low": 94, "mode": 100, "high": 106}, 6),
    ],
)
def test_an_input_adds_its_variance_to_the_methods(distribution, variance):
    found = oaspl(
        spread(
            {"a": Silent()},
            samples=100,
            accuracy={"a": 1.96},
            inputs={"sources.a.level": distribution},
        )
    )
    assert found.mean == pytest.approx(100, abs=0.1)
    assert found.inputs["sources.a.level"] == pytest.approx(variance / (1 + variance), abs=0.03)


def test_a_method_that_claims_nothing_says_so_and_seeds_repeat():
    sources = {"a": Lopsided(), "b": Silent()}
    first, again, other = (spread(sources, samples=50, seed=seed) for seed in (1, 1, 2))
    assert first.to_dict() == again.to_dict() != other.to_dict() | {"seed": 1}
    assert first.accuracies["b"] is None
    assert "sources.b: its authors claim no accuracy" in first.warnings[0]


def test_samples_that_cannot_run_are_counted():
    result = spread(
        {"a": Silent()}, samples=20, inputs={"sources.a.level": {"low": 185, "high": 205}}
    )
    assert (result.samples, "5 of 20 samples" in result.warnings[0]) == (15, True)
    with pytest.raises(jn.InputError, match="Did you mean 'level'"):
        spread({"a": Silent()}, samples=20, inputs={"sources.a.levle": {"low": 1, "high": 2}})


def test_margins_mirror_levels_and_the_assumptions_are_printed():
    printed = run_jn("uncertainty", "example:airliner", "--samples", 60, "--json").json()
    found = {(i["observer"], i["quantity"]): i for i in printed["intervals"]}
    level, margin = found["flyover", "epnl"], found["flyover", "margin"]
    assert level["high"] + margin["low"] == pytest.approx(level["nominal"] + margin["nominal"])
    points = ("lateral", "flyover", "approach")
    assert found["cumulative", "margin"]["mean"] == pytest.approx(
        sum(found[p, "margin"]["mean"] for p in points)
    )
    assert "Assumptions" in run_jn("uncertainty", "example:test-stand").stdout


def test_the_report_need_not_certify_twice_and_a_fleets_errors_come_back(monkeypatch):
    import jnframework_certification

    bounds = {"lateral": [-2, 3], "flyover": [-4, 4], "approach": [1, 5]}
    case = jn.load_case("example:airliner").updated(
        {"certification.errors": bounds, "uncertainty": {"samples": 4000}}
    )
    assessment = jnframework_certification.certify(case)
    monkeypatch.delattr(jnframework_certification, "certify")
    result = uncertainty(case, assessment=assessment)
    for name, point in assessment.points.items():
        found = result.interval(name)
        assert (found.low, found.high) == pytest.approx(point.interval, abs=0.02)
    # Independent normal errors: their half widths add in quadrature.
    whole = result.interval("cumulative", "margin")
    assert (whole.high - whole.low) / 2 == pytest.approx((2.5**2 + 4**2 + 2**2) ** 0.5, rel=0.05)
    assert "certification.errors" in result.assumptions[0]
    assert "no-accuracy" not in {warning.code for warning in result.warnings}

    own = {"uncertainty": {"accuracy": {"fan": 3}, "samples": 20}}
    assert not uncertainty(case.updated(own), assessment=assessment).from_fleet


def test_a_metric_that_is_no_level_keeps_its_unit_and_its_digits():
    @attrs.frozen(kw_only=True)
    class Pressure(jn.SpectrumMetric):
        unit = "Pa"

        def rate(self, spectra):
            return spectra.mean_square.sum(axis=-1) ** 0.5

    case = jn.Case.from_dict(
        {
            "bands": [1000, 1000],
            "sources": {"a": Lopsided(level=60)},
            "arc": {"radius": 1, "angles": [90]},
            "metrics": {"p": Pressure()},
        }
    )
    # 60 dB is 0.02 Pa, and the bounds are 3 dB below and 5 dB above.
    result = uncertainty(case)
    found, row = result.interval("90 deg", "p"), result.overview().rows[-1]
    assert (found.low, found.high) == pytest.approx((0.01416, 0.03557), rel=0.01)
    assert (row[1], row[3]) == ("p [Pa]", "0.02")


def test_a_range_that_only_some_samples_leave_is_warned_of_once():
    @attrs.frozen(kw_only=True)
    class Bounded(Silent):
        def ranges(self, at):
            yield jn.Range("level", self.level, high=105)

    inputs = {"sources.a.level": {"low": 90, "high": 110}}
    (warning,) = spread({"a": Bounded()}, samples=20, inputs=inputs, accuracy={"a": 1}).warnings
    assert (warning.code, len(warning.places)) == ("range", 5)


def test_too_many_values_are_refused_before_the_work():
    section = {"samples": 100_000, "inputs": {"sources.a.level": {"deviation": 1}}}
    arc = {"radius": 1, "angles": range(1, 180)}
    case = jn.Case.from_dict({"sources": {"a": Silent()}, "arc": arc, "uncertainty": section})
    with pytest.raises(jn.InputError, match="past the limit"):
        uncertainty(case)


def test_the_chance_of_a_chapter_is_that_of_its_deciding_rule():
    from jnframework_certification import certify

    case = jn.load_case("example:airliner").updated({"uncertainty": None})
    assessment = certify(case)
    lateral, *_ = assessment.points.values()

    def chances(errors):
        points = {
            name: attrs.evolve(p, interval=tuple(p.epnl + 1.645 * e for e in errors[name]))
            for name, p in assessment.points.items()
        }
        return uncertainty(case, assessment=attrs.evolve(assessment, points=points), samples=4000)

    # Three errors of 1 dB leave each point's own rule 3 deviations away, so the sum decides.
    found = chances(dict.fromkeys(assessment.points, (-1, 1))).chances
    assert lateral.margin > 4
    assert found[14] == pytest.approx(
        NormalDist(17, 3**0.5).cdf(assessment.cumulative_margin), abs=0.01
    )
    assert found[3] == found[4] == 1
    # With a lateral error that centres on 1 dB of margin, and room elsewhere, that point decides.
    shift = (lateral.margin - 1) / 1.645
    roomy = {"lateral": (shift - 1, shift + 1), "flyover": (-6, -5), "approach": (-6, -5)}
    assert chances(roomy).chances[14] == pytest.approx(0.5, abs=0.01)
    assert not spread({"a": Lopsided()}).chances
