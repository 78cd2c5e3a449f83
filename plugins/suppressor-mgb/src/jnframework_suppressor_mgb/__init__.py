"""Jet noise of any nozzle shape by a reconstruction of GE's M*G*B theory."""

from collections.abc import Callable

from jnframework import Source, hookimpl
from jnframework_suppressor_mgb._constants import Constants
from jnframework_suppressor_mgb._mechanisms import mechanism_shares
from jnframework_suppressor_mgb._nozzle import Nozzle
from jnframework_suppressor_mgb._outline import Circle, Polygon
from jnframework_suppressor_mgb._plot import plot_plume
from jnframework_suppressor_mgb._plume import Plume
from jnframework_suppressor_mgb._source import MgbJet
from jnframework_suppressor_mgb._spreading import circle_spread, polygon_spread

__all__ = [
    "Circle",
    "Constants",
    "MgbJet",
    "Nozzle",
    "Plume",
    "Polygon",
    "circle_spread",
    "mechanism_shares",
    "plot_plume",
    "polygon_spread",
]

JN_API_VERSION = 2


@hookimpl
def jn_sources() -> dict[str, type[Source]]:
    return {"ge-mgb": MgbJet}


@hookimpl
def jn_commands() -> dict[str, Callable[..., None]]:
    from jnframework_suppressor_mgb import _commands

    return {"mgb-plume": _commands.plume, "mgb-shares": _commands.shares}
