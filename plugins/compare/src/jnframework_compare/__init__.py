"""One source through every method that accepts it."""

from collections.abc import Callable

from jnframework import Parameters, hookimpl
from jnframework_compare._comparing import compare
from jnframework_compare._comparison import Comparison, Prediction
from jnframework_compare._section import CompareSection

__all__ = ["Comparison", "Prediction", "compare"]

JN_API_VERSION = 2


@hookimpl
def jn_sections() -> dict[str, type[Parameters]]:
    return {"compare": CompareSection}


@hookimpl
def jn_commands() -> dict[str, Callable[..., None]]:
    from jnframework_compare._command import compare_case

    return {"compare": compare_case}
