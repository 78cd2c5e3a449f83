import attrs
import openmdao.api as om
import pytest
from noise_component import NoiseComponent
from optimise_cutback import KEY, best_cutback

import jnframework as jn
from jnframework_certification import certify


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_slopes_are_the_inverse_square_law_and_bad_points_are_analysis_errors():
    table = {"angle": [0, 180], "1000": [100, 100]}
    source = {"method": "tabulated", "table": table, "distance": 1}
    case = jn.Case(bands=[1000, 1000], sources={"a": source}, arc={"radius": 10, "angles": [90]})
    problem = om.Problem(reports=False)
    problem.model.add_subsystem(
        "noise", NoiseComponent(case=case, keys={"r": "arc.radius"}), promotes=["*"]
    )
    problem.setup()
    problem.run_model()
    assert problem.get_val("at_90_deg_oaspl") == pytest.approx(80)
    slope = problem.compute_totals("at_90_deg_oaspl", "r", return_format="array")
    assert slope == pytest.approx(-8.68589 / 10, rel=1e-3)
    problem.set_val("r", -1)
    with pytest.raises(om.AnalysisError, match=r"arc\.radius"):
        problem.run_model()


def test_the_optimised_cutback_is_as_quiet_as_any_on_a_grid():
    airliner = jn.load_case("example:airliner")

    def strict(height):
        return certify(airliner.updated({KEY: height})).points["flyover"].epnl

    on_grid = [strict(height) for height in range(300, 901, 150)]
    best = strict(best_cutback(airliner.updated({KEY: 300})))
    assert best < min(on_grid) + 0.15  # the strict level jumps by about that much
    assert best < on_grid[0] - 0.3


FAN = jn.find_source("heidmann-fan").samples()[0]


def connected(case, key, value, units):
    """Return a problem that has run with an output in ``units`` connected to ``key``."""
    problem = om.Problem(reports=False)
    problem.model.add_subsystem("cycle", om.IndepVarComp("x", value, units=units), promotes=["*"])
    problem.model.add_subsystem("noise", NoiseComponent(case=case, keys={"x": key}), promotes=["*"])
    problem.setup()
    problem.run_model()
    return problem


@pytest.mark.parametrize(
    ("key", "value", "units", "meant"),
    [
        ("atmosphere.temperature", 540, "degR", 300),
        ("atmosphere.relative_humidity", 0.3, "unitless", 30),
        ("sources.fan.speed", 4200, "rpm", 70),
        ("sources.fan.temperature_rise", 72, "degR", 40),
        ("sources.fan.area", 20, "ft**2", 20 * 0.3048**2),
        ("sources.fan.design_tip_mach", 130, "percent", 1.3),
    ],
)
def test_an_output_in_another_unit_is_converted(key, value, units, meant):
    case = jn.Case(sources={"fan": FAN}, arc={"radius": 50, "angles": [90]})
    problem = connected(case, key, value, units)
    assert problem.get_val("noise.x") == pytest.approx(meant)
    expected = jn.run(case.updated({key: meant, "metrics.smooth": True})).observers[0]
    assert problem.get_val("at_90_deg_oaspl") == pytest.approx(expected.metrics["oaspl"])


def test_a_thrust_setting_takes_its_kind_from_the_deck():
    deck = {"thrust [kN]": [50, 150], "flow": [200, 400]}
    case = jn.Case(
        sources={"fan": attrs.evolve(FAN, mass_flow={"deck": "flow"})},
        engine={"deck": deck},
        arc={"radius": 50, "angles": [90], "thrust": "100 kN"},
    )
    problem = connected(case, "arc.thrust", 20_000, "lbf")
    assert problem.get_val("noise.x") == pytest.approx(20_000 * 4.448222)
