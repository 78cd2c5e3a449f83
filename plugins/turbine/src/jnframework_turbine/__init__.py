"""Turbine noise by the Dunn-Peart and GE methods."""

from jnframework import Source, hookimpl
from jnframework_turbine._dunn_peart import dunn_peart_noise
from jnframework_turbine._ge import ge_noise
from jnframework_turbine._source import Turbine

__all__ = ["Turbine", "dunn_peart_noise", "ge_noise"]

JN_API_VERSION = 3


@hookimpl
def jn_sources() -> dict[str, type[Source]]:
    return {"turbine": Turbine}
