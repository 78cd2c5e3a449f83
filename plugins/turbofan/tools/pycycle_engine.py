"""A two-spool turbofan in NASA's pyCycle, for the validation to compare with.

Run it with a Python that has om-pycycle. It reads the design and the operating points as JSON on
standard input, and prints each point's state under the names of the deck's columns. Gas tables,
component maps and matching are pyCycle's; the design point's efficiencies and losses are ours.
"""

import json
import sys
from contextlib import redirect_stdout
from itertools import pairwise
from typing import Any

import openmdao.api as om
import pycycle.api as pyc

POLYTROPIC = {"fan": 0.91, "booster": 0.90, "compressor": 0.90, "hpt": 0.87, "lpt": 0.87}
SHAFTS = {"low": ("fan", "booster", "lpt"), "high": ("compressor", "hpt")}
CORE = ("booster", "compressor", "burner", "hpt", "lpt", "core")
COLUMNS = {
    "net_thrust": ("performance.Fn", "N"),
    "fan_speed": ("low_speed", "rpm"),
    "fan_flow": ("inlet.Fl_O:stat:W", "kg/s"),
    "fan_exit": ("fan.Fl_O:tot:T", "degK"),
    "fan_inlet": ("inlet.Fl_O:tot:T", "degK"),
    "core_flow": ("compressor.Fl_O:stat:W", "kg/s"),
    "combustor_pressure": ("compressor.Fl_O:tot:P", "Pa"),
    "combustor_inlet_temperature": ("compressor.Fl_O:tot:T", "degK"),
    "combustor_exit_temperature": ("burner.Fl_O:tot:T", "degK"),
    "core_temperature": ("lpt.Fl_O:tot:T", "degK"),
    "fuel_flow": ("burner.Wfuel", "kg/s"),
    "core_thrust": ("core.Fg", "N"),
    "bypass_thrust": ("bypass.Fg", "N"),
}


class Engine(pyc.Cycle):
    def setup(self) -> None:
        self.options["thermo_method"] = "TABULAR"
        self.options["thermo_data"] = pyc.AIR_JETA_TAB_SPEC
        self._add_elements()
        self._add_balances()
        self.nonlinear_solver = om.NewtonSolver(
            solve_subsystems=True, maxiter=40, atol=1e-6, rtol=1e-12, iprint=-1,
            err_on_non_converge=True, reraise_child_analysiserror=False, max_sub_solves=100,
        )  # fmt: skip
        self.nonlinear_solver.linesearch = om.BoundsEnforceLS(bound_enforcement="scalar")
        self.linear_solver = om.DirectSolver()
        super().setup()

    def _add_elements(self) -> None:
        elements = {
            "air": pyc.FlightConditions(),
            "inlet": pyc.Inlet(),
            "fan": pyc.Compressor(map_data=pyc.FanMap, map_extrap=True),
            "splitter": pyc.Splitter(),
            "booster": pyc.Compressor(map_data=pyc.LPCMap, map_extrap=True),
            "compressor": pyc.Compressor(map_data=pyc.HPCMap, map_extrap=True),
            "burner": pyc.Combustor(fuel_type="FAR"),
            "hpt": pyc.Turbine(map_data=pyc.HPTMap, map_extrap=True),
            "lpt": pyc.Turbine(map_data=pyc.LPTMap, map_extrap=True),
            "core": pyc.Nozzle(nozzType="CV", lossCoef="Cv"),
            "duct": pyc.Duct(expMN=2.0),
            "bypass": pyc.Nozzle(nozzType="CV", lossCoef="Cv"),
        }
        for name, element in elements.items():
            speeds = [("Nmech", f"{shaft}_speed") for shaft, on in SHAFTS.items() if name in on]
            self.add_subsystem(name, element, promotes_inputs=speeds)
        for shaft, machines in SHAFTS.items():
            speeds = [("Nmech", f"{shaft}_speed")]
            self.add_subsystem(shaft, pyc.Shaft(num_ports=len(machines)), promotes_inputs=speeds)
            for port, machine in enumerate(machines):
                self.connect(f"{machine}.trq", f"{shaft}.trq_{port}")
        for line in (("air", "inlet", "fan", "splitter"), CORE, ("duct", "bypass")):
            for before, after in pairwise(line):
                self.pyc_connect_flow(f"{before}.Fl_O", f"{after}.Fl_I")
        self.pyc_connect_flow("splitter.Fl_O1", "booster.Fl_I")
        self.pyc_connect_flow("splitter.Fl_O2", "duct.Fl_I")
        self.add_subsystem("performance", pyc.Performance(num_nozzles=2, num_burners=1))
        self.connect("inlet.Fl_O:tot:P", "performance.Pt2")
        self.connect("compressor.Fl_O:tot:P", "performance.Pt3")
        self.connect("burner.Wfuel", "performance.Wfuel_0")
        self.connect("inlet.F_ram", "performance.ram_drag")
        for port, nozzle in enumerate(("core", "bypass")):
            self.connect(f"{nozzle}.Fg", f"performance.Fg_{port}")
            self.connect("air.Fl_O:stat:P", f"{nozzle}.Ps_exhaust")

    def _add_balances(self) -> None:
        balance = self.add_subsystem("balance", om.BalanceComp())

        def vary(name: str, sets: str, until: str, **options: Any) -> None:
            balance.add_balance(name, **options)
            self.connect(f"balance.{name}", sets)
            self.connect(until, f"balance.lhs:{name}")

        vary("fuel", "burner.Fl_I:FAR", "performance.Fn", val=0.02, lower=1e-3, eq_units="N")
        for shaft, machines in SHAFTS.items():
            if self.options["design"]:
                sets, options = f"{machines[-1]}.PR", {"val": 4.0, "lower": 1.01, "upper": 12}
            else:
                sets, options = f"{shaft}_speed", {"val": 1e4, "lower": 500, "units": "rpm"}
            power = {"eq_units": "hp", "use_mult": True, "mult_val": -1}
            vary(shaft, sets, f"{shaft}.pwr_in_real", **options, **power)
            self.connect(f"{shaft}.pwr_out_real", f"balance.rhs:{shaft}")
        if self.options["design"]:
            for name, target in POLYTROPIC.items():
                vary(name, f"{name}.eff", f"{name}.eff_poly", val=target, rhs_val=target)
        else:
            area = {"eq_units": "inch**2", "lower": 1.0}
            vary("airflow", "air.W", "core.Throat:stat:area", units="kg/s", **area)
            vary("split", "splitter.BPR", "bypass.Throat:stat:area", val=6.0, **area)


class Engines(pyc.MPCycle):
    def setup(self) -> None:
        self.pyc_add_pnt("design", Engine())
        self.pyc_add_pnt("flight", Engine(design=False))
        self.pyc_add_cycle_param("inlet.ram_recovery", 1.0)
        self.pyc_add_cycle_param("burner.dPqP", 0.05)
        self.pyc_add_cycle_param("core.Cv", 0.985)
        self.pyc_add_cycle_param("bypass.Cv", 0.985)
        self.pyc_use_default_des_od_conns()
        self.pyc_connect_des_od("core.Throat:stat:area", "balance.rhs:airflow")
        self.pyc_connect_des_od("bypass.Throat:stat:area", "balance.rhs:split")
        self.set_input_defaults("design.low_speed", 4000, units="rpm")
        self.set_input_defaults("design.high_speed", 14000, units="rpm")
        super().setup()


def designed(design: dict[str, float]) -> om.Problem:
    problem = om.Problem(Engines(), reports=False)
    problem.setup()
    problem.set_solver_print(-1)
    booster = 1.7
    compressor = design["pressure_ratio"] / design["fan_pressure_ratio"] / booster
    for name, value in {
        "fan.PR": design["fan_pressure_ratio"], "booster.PR": booster, "compressor.PR": compressor,
        "splitter.BPR": design["bypass_ratio"], "duct.dPqP": 0.02,
        "inlet.MN": 0.6, "fan.MN": 0.45, "splitter.MN1": 0.3, "splitter.MN2": 0.45,
        "booster.MN": 0.3, "compressor.MN": 0.25, "burner.MN": 0.1, "hpt.MN": 0.35,
        "lpt.MN": 0.4, "duct.MN": 0.45,
    }.items():  # fmt: skip
        problem.set_val(f"design.{name}", value)
    problem.set_val("design.air.W", design["airflow"], "kg/s")
    problem.set_val("design.low_speed", 60 * design["fan_speed"], "rpm")
    problem.set_val("flight.balance.airflow", design["airflow"], "kg/s")
    problem.set_val("flight.balance.low", 60 * design["fan_speed"], "rpm")
    problem.set_val("flight.balance.high", 14000, "rpm")
    for turbine in ("hpt", "lpt"):
        problem.set_val(f"flight.{turbine}.PR", 4.0)
    for machine in ("fan", "booster", "compressor"):
        problem.set_val(f"flight.{machine}.map.RlineMap", 2.0)
    aim(problem, "design", design["thrust"], 0.0, 0.0)
    return problem


def aim(problem: om.Problem, point: str, thrust: float, mach: float, altitude: float) -> None:
    problem.set_val(f"{point}.balance.rhs:fuel", thrust, "N")
    problem.set_val(f"{point}.air.MN", max(mach, 1e-3))
    problem.set_val(f"{point}.air.alt", altitude, "m")


def state(problem: om.Problem) -> dict[str, float]:
    got = {
        name: problem.get_val(f"flight.{key}", unit).item() for name, (key, unit) in COLUMNS.items()
    }
    got["fan_speed"] /= 60
    got["fan_temperature_rise"] = got.pop("fan_exit") - got.pop("fan_inlet")
    got["core_velocity"] = got.pop("core_thrust") / (got["core_flow"] + got["fuel_flow"])
    got["bypass_velocity"] = got.pop("bypass_thrust") / (got["fan_flow"] - got["core_flow"])
    return got


def main() -> None:
    request, states = json.load(sys.stdin), []
    with redirect_stdout(sys.stderr):
        problem = designed(request["design"])
        for point in request["points"]:  # each starts from the one before, so keep them close
            aim(problem, "flight", *point)
            problem.run_model()
            states.append(state(problem))
    json.dump(states, sys.stdout)


if __name__ == "__main__":
    main()
