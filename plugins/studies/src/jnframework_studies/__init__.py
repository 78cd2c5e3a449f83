"""Footprints, sweeps and uncertainty."""

from collections.abc import Callable
from pathlib import Path

from jnframework import Parameters, hookimpl
from jnframework_studies._footprint.contours import Contour
from jnframework_studies._footprint.plot import plot_difference, plot_footprint
from jnframework_studies._footprint.result import Footprint
from jnframework_studies._footprint.section import FootprintSection
from jnframework_studies._footprint.study import footprint
from jnframework_studies._sweep.points import Sweep
from jnframework_studies._sweep.running import sweep
from jnframework_studies._sweep.table import SweepTable
from jnframework_studies._uncertainty.distributions import Uncertainty
from jnframework_studies._uncertainty.monte_carlo import uncertainty
from jnframework_studies._uncertainty.result import Interval, Spread

__all__ = [
    "Contour",
    "Footprint",
    "Interval",
    "Spread",
    "Sweep",
    "SweepTable",
    "Uncertainty",
    "footprint",
    "plot_difference",
    "plot_footprint",
    "sweep",
    "uncertainty",
]

JN_API_VERSION = 2


@hookimpl
def jn_sections() -> dict[str, type[Parameters]]:
    return {"footprint": FootprintSection, "sweep": Sweep, "uncertainty": Uncertainty}


@hookimpl
def jn_examples() -> dict[str, Path]:
    return {"airport": Path(__file__).parent / "cases/airport/case.toml"}


@hookimpl
def jn_commands() -> dict[str, Callable[..., None]]:
    from jnframework_studies._footprint.command import footprint_command
    from jnframework_studies._sweep.command import sweep_command
    from jnframework_studies._uncertainty.command import uncertainty_command

    return {
        "footprint": footprint_command,
        "sweep": sweep_command,
        "uncertainty": uncertainty_command,
    }
