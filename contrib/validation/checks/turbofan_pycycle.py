"""The turbofan cycle against NASA's pyCycle.

One engine of the CFM56-5B4 class is built in pyCycle 4.4 as a two-spool turbofan, with our thrust,
airflow, bypass ratio, pressure ratios, polytropic efficiencies and losses at the design point. The
gas tables, the five component maps and the matching are pyCycle's own. So this tests our gas model
and our rules for part power, but not the estimate of airflow or the efficiencies. The two are
compared at equal net thrust on a standard day, from rated thrust down to a fifth of it, up to
Mach 0.48 and 4000 m.

It takes about half a minute, and runs only if `JN_PYCYCLE` names a Python that has `om-pycycle`
and `numpy<2.4`.
"""

import json
import os
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import attrs
import numpy as np

from jnframework import Atmosphere
from jnframework_turbofan import Turbofan
from validation import Comparison, NoReferenceData, worst

_SCRIPT = Path(__file__).parents[3] / "plugins" / "turbofan" / "tools" / "pycycle_engine.py"
_ENGINE = {"thrust": 120110, "bypass_ratio": 5.9, "pressure_ratio": 27.69, "fan_diameter": 1.735}
# Net thrust [N], Mach number and height [m].
_POINTS = (
    (120110, 0, 0), (94000, 0.24, 0), (70000, 0.36, 1500), (50000, 0.48, 4000),
    (65000, 0.24, 500), (40000, 0.24, 500), (24000, 0.24, 0),
)  # fmt: skip
_LIMITS = {
    "fan_flow": 1.5, "fan_speed": 4, "fan_temperature_rise": 12, "bypass_velocity": 1.5,
    "core_velocity": 3.5, "core_temperature": 7, "core_flow": 2.5, "combustor_pressure": 4,
    "combustor_inlet_temperature": 2.5, "combustor_exit_temperature": 5, "fuel_flow": 19,
}  # fmt: skip


def comparisons() -> Iterator[Comparison]:
    if not (python := os.environ.get("JN_PYCYCLE")):
        raise NoReferenceData(
            "needs NASA's pyCycle; set JN_PYCYCLE to a Python that has om-pycycle"
        )
    engine = Turbofan.from_dict(_ENGINE)
    theirs = _by_pycycle(python, engine)
    thrust, mach, height = np.transpose(_POINTS)[..., None]
    air = Atmosphere(temperature=288.15).at(height)
    lines = engine.state(speed=np.linspace(0.5, 1.05, 111), mach=mach, air=air)
    for name, limit in _LIMITS.items():
        ours = np.ravel(list(map(np.interp, thrust, lines["net_thrust"], lines[name])))
        yield Comparison(
            name.replace("_", " ").capitalize(),
            100 * worst(ours / [state[name] for state in theirs] - 1),
            limit,
            "%",
            basis="pyCycle, run here. The limits were set after the comparison, to catch a slide.",
        )


def _by_pycycle(python: str, engine: Turbofan) -> list[dict[str, float]]:
    request = json.dumps({"design": _ENGINE | attrs.asdict(engine.design), "points": _POINTS})
    with tempfile.TemporaryDirectory() as scratch:  # OpenMDAO leaves folders where it runs
        run = subprocess.run(
            [os.path.abspath(python), _SCRIPT.resolve()],
            input=request,
            capture_output=True,
            text=True,
            cwd=scratch,
            check=False,
        )
    if run.returncode:
        raise RuntimeError(f"pyCycle failed:\n{run.stderr[-2000:]}")
    return json.loads(run.stdout)
