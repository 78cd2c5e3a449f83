"""Whole-airframe noise by a reconstruction of Hardin's method."""

from pathlib import Path

from jnframework import Source, hookimpl
from jnframework_hardin_airframe._source import HardinAirframe

__all__ = ["HardinAirframe"]

JN_API_VERSION = 2


@hookimpl
def jn_sources() -> dict[str, type[Source]]:
    return {"hardin-airframe": HardinAirframe}


@hookimpl
def jn_examples() -> dict[str, Path]:
    return {"hardin-flyover": Path(__file__).parent / "cases/hardin-flyover/case.toml"}
