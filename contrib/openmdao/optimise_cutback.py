"""Find the cutback height at which the example airliner is quietest at the flyover point."""

import openmdao.api as om
from noise_component import NoiseComponent

import jnframework as jn
from jnframework_certification import certify

KEY = "certification.takeoff.cutback_height"


def best_cutback(case: jn.Case) -> float:
    problem = om.Problem(reports=False)
    noise = NoiseComponent(case=case, keys={"height": KEY})
    problem.model.add_subsystem("noise", noise, promotes=["*"])
    problem.model.add_design_var("height", lower=300, upper=900, ref=100)  # 300 m is a twin's least
    problem.model.add_objective("flyover_epnl")
    problem.driver = om.ScipyOptimizeDriver(optimizer="SLSQP", tol=1e-4, disp=False)
    problem.setup()
    if not problem.run_driver().success:
        raise RuntimeError("the optimiser did not converge")
    return problem.get_val("height").item()


if __name__ == "__main__":
    airliner = jn.load_case("example:airliner")
    earliest = airliner.updated({KEY: 300})
    for name, height in (("earliest allowed", 300.0), ("optimised", best_cutback(earliest))):
        # The optimiser follows the smooth EPNL; the answer is judged by the regulation's.
        flyover = certify(airliner.updated({KEY: height})).points["flyover"]
        print(f"{name}: cutback at {height:.0f} m gives {flyover.epnl:.2f} EPNdB at flyover")
