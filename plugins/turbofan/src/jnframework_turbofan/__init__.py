"""A turbofan cycle from thrust, bypass ratio and pressure ratio."""

import jnframework
from jnframework import hookimpl
from jnframework_turbofan._design import Design
from jnframework_turbofan._model import Turbofan

__all__ = ["Design", "Turbofan"]

JN_API_VERSION = jnframework.API_VERSION

if hasattr(jnframework, "EngineModel"):

    @hookimpl
    def jn_engines() -> dict[str, type[Turbofan]]:
        return {"turbofan": Turbofan}
