"""Footprints, sweeps and uncertainty."""

from collections.abc import Callable

from jnframework import Parameters, hookimpl
from jnframework_studies._footprint.contours import Contour
from jnframework_studies._footprint.plot import plot_footprint
from jnframework_studies._footprint.result import Footprint
from jnframework_studies._footprint.section import FootprintSection
from jnframework_studies._footprint.study import footprint

__all__ = ["Contour", "Footprint", "footprint", "plot_footprint"]

JN_API_VERSION = 1


@hookimpl
def jn_sections() -> dict[str, type[Parameters]]:
    return {"footprint": FootprintSection}


@hookimpl
def jn_commands() -> dict[str, Callable[..., None]]:
    from jnframework_studies._footprint.command import footprint_command

    return {"footprint": footprint_command}
