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
