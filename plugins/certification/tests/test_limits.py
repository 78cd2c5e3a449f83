import pytest

from jnframework import InputError
from jnframework_certification import noise_limits
from jnframework_certification._limits import judge


@pytest.mark.parametrize(
    ("engines", "corner", "top"), [(2, 48.1, 101), (3, 28.6, 104), (4, 20.2, 106)]
)
def test_flyover_line_meets_its_published_corners(engines, corner, top):
    # The corner masses are printed to 0.1 t, which is worth 0.02 EPNdB.
    assert noise_limits(corner * 1000, engines)["flyover"] == pytest.approx(89, abs=0.03)
    assert noise_limits(corner * 1100, engines)["flyover"] > 89.5
    assert noise_limits(385e3, engines)["flyover"] == pytest.approx(top, abs=0.03)
    assert noise_limits(600e3, engines) == {"lateral": 103, "flyover": top, "approach": 105}


def test_only_chapter_14_falls_for_light_aircraft():
    floor = {"lateral": 94, "flyover": 89, "approach": 98}
    assert noise_limits(5000, 2, 3) == noise_limits(5000, 2, 4) == floor
    assert noise_limits(8617.9, 2, 14) == pytest.approx(floor, abs=1e-3)
    assert noise_limits(1000, 2, 14) == noise_limits(2000, 2, 14) != floor


@pytest.mark.parametrize(
    ("margins", "passed"),
    [
        ((-2, -1, 3), [3]),
        ((-2.1, 5, 5), []),
        ((-2, -1.5, 9), []),
        ((-1, 0, 0.5), []),
        ((-0.1, 9, 9), [3]),
        ((0, 1.5, 9), [3]),
        ((3, 3, 3.5), [3]),
        ((0, 2, 8), [3, 4]),
        ((0.5, 9, 9), [3, 4]),
        ((5, 5, 6.5), [3, 4]),
        ((1, 8, 8), [3, 4, 14]),
    ],
)
def test_each_margin_rule_decides_a_case(margins, passed):
    limits = noise_limits(10000, 2)
    levels = {name: limits[name] - m for name, m in zip(limits, margins, strict=True)}
    assert [c for c in (3, 4, 14) if judge(levels, 10000, 2, c).passes] == passed


@pytest.mark.parametrize("arguments", [(0, 2), (float("nan"), 2), (5e4, 0), (5e4, 2, 5)])
def test_limits_refuse_nonsense(arguments):
    with pytest.raises(InputError):
        noise_limits(*arguments)
