"""Coaxial jet noise by regression over your own measurements."""

from collections.abc import Callable
from pathlib import Path

from jnframework import Source, hookimpl
from jnframework_coaxial_database._building import build_database
from jnframework_coaxial_database._database import Database, LeaveOneOut
from jnframework_coaxial_database._source import CoaxialDatabase

__all__ = ["CoaxialDatabase", "Database", "LeaveOneOut", "build_database"]

JN_API_VERSION = 2


@hookimpl
def jn_sources() -> dict[str, type[Source]]:
    return {"coaxial-database": CoaxialDatabase}


@hookimpl
def jn_examples() -> dict[str, Path]:
    return {"coaxial-synthetic": Path(__file__).parent / "cases/coaxial-synthetic/case.toml"}


@hookimpl
def jn_commands() -> dict[str, Callable[..., None]]:
    from jnframework_coaxial_database._command import build

    return {"build-coaxial-database": build}
