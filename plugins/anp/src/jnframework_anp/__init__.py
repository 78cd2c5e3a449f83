"""Noise-power-distance tables and fixed-point profiles in the ANP database's layout."""

from collections.abc import Callable

from jnframework import Parameters, Step, hookimpl
from jnframework_anp._absorption import Air1845
from jnframework_anp._curve import Curve
from jnframework_anp._npd import npd
from jnframework_anp._profile import read_profile
from jnframework_anp._section import Npd, Operation
from jnframework_anp._tables import NpdTables

__all__ = ["Air1845", "Curve", "Npd", "NpdTables", "Operation", "npd", "read_profile"]

JN_API_VERSION = 2


@hookimpl
def jn_propagation() -> dict[str, type[Step]]:
    return {"air1845": Air1845}


@hookimpl
def jn_sections() -> dict[str, type[Parameters]]:
    return {"npd": Npd}


@hookimpl
def jn_commands() -> dict[str, Callable[..., None]]:
    from jnframework_anp import _commands

    return {"npd": _commands.npd_command, "anp-profile": _commands.profile_command}
