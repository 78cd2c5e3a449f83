"""A turbofan cycle from thrust, bypass ratio and pressure ratio."""

from collections.abc import Callable

from jnframework import EngineModel, hookimpl
from jnframework_turbofan._design import Design
from jnframework_turbofan._model import Turbofan

__all__ = ["Design", "Turbofan"]

JN_API_VERSION = 2


@hookimpl
def jn_engines() -> dict[str, type[EngineModel]]:
    return {"turbofan": Turbofan}


@hookimpl
def jn_commands() -> dict[str, Callable[..., None]]:
    from jnframework_turbofan._command import turbofan

    return {"turbofan": turbofan}
