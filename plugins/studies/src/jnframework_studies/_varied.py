"""The keys that a study varies: whether they can reach its result, and the files they name."""

import os
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import attrs

import jnframework as jn
from jnframework_studies._evaluation import Through

_OWN_FLIGHT = ("flight", "observers", "arc", "procedure")
_NEVER_HEARD = (
    "format", "plugins", "aircraft.certified", "certification.certified", "certification.errors",
    "certification.derivative_errors", "certification.remarks",
)  # fmt: skip


def require_reach(case: jn.Case, keys: Collection[str], through: Through, study: str) -> None:
    """Refuse a key that the route never reads. ``study`` is the section that chose the route."""
    paths = {key: ".".join(re.findall(r'[^.["\]]+', key)) for key in keys}
    by_procedure = bool(case.flight and case.flight.procedure) or any(
        path in ("flight", "flight.procedure") for path in paths.values()
    )
    for key, path in paths.items():
        if reason := _obstacle(case, path, through, study, by_procedure):
            raise jn.InputError(f"{key} cannot change the result: {reason}", study)


def _obstacle(case: jn.Case, path: str, through: Through, study: str, by_procedure: bool) -> str:
    def within(*tables: str) -> bool:
        return any(f"{path}.".startswith(f"{table}.") for table in tables)

    top, registry = path.partition(".")[0], jn.installed()
    if within(*_NEVER_HEARD):
        return "no level is computed from it. Remove it."
    if through == "certify" and within(*_OWN_FLIGHT):
        return (
            "certify flies its own reference flights, past its own microphones. Vary a key of "
            f'[certification], or set {study}.through = "run" (--through run).'
        )
    if top == "certification":
        if through == "run" and within("certification.chapter"):
            return "run judges no limits. Remove it."
        if through == "certify" or by_procedure:
            return ""
        other = f', or {study}.through = "certify"' * (study in registry.names("sections"))
        return f"run reads [certification] only to fly a procedure. Set flight.procedure{other}."
    if top not in registry.names("sections") or _fills(top):
        return ""
    if top in registry.names("commands"):
        return f"[{top}] is read by jn {top}, not by {through}. Remove it."
    if through == "run" and by_procedure:
        return ""
    if top == "procedure":
        return "the flight is not a procedure. Set flight.procedure."
    return "" if any(map(_fills, case.sections)) else f"{through} does not read [{top}]. Remove it."


def _fills(section: str) -> bool:
    registry = jn.installed()
    return section in registry.names("sections") and issubclass(
        registry.find("sections", section), jn.FillingSection
    )


def no_effect(key: str) -> jn.Caution:
    """For a key that may reach a result, but in this case did not."""
    return jn.Caution(
        "varying it changed no result. Check that the case uses it.",
        code="no-effect",
        where=key,
        importance="input",
    )


def files_read(case: jn.Case, points: Iterable[Mapping[str, Any]] = ()) -> list[Path]:
    """Return every file that the case reads, as it stands or with any of these changes.

    Building each point would take as long as running it, and a point that fails has no
    `Case.files`, so a value counts as soon as it names a file.
    """
    folder = case.file.parent if case.file else Path()
    found, seen = dict.fromkeys(case.files), set()

    def add(changes: Mapping[str, Any]) -> None:
        for name in _names({key: value for key, value in changes.items() if key != "title"}):
            if name not in seen:
                seen.add(name)
                path = (folder / name.replace("\\", "/")).absolute()
                if os.path.isfile(path):
                    found[path] = None
                elif os.path.isdir(path):
                    with suppress(jn.InputError, jn.PluginError):
                        found.update(dict.fromkeys(case.updated(changes).files))

    for phase in ("takeoff", "approach"):
        add(getattr(case.sections.get("certification"), f"{phase}_changes", {}))
    for point in points:
        add(point)
    return list(found)


def _names(value: Any) -> Iterator[str]:
    if isinstance(value, float | int):
        return
    if isinstance(value, str | Path):
        yield str(value)
    elif isinstance(value, jn.Table):
        yield from _names(value.path)
    elif isinstance(value, jn.Parameters):
        yield from _names(attrs.astuple(value, recurse=False))
    elif isinstance(value, Mapping | list | tuple):
        for part in value.values() if isinstance(value, Mapping) else value:
            yield from _names(part)
