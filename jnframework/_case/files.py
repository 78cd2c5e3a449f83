"""Reading and writing case files."""

import os
import re
import tomllib
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import Any

from jnframework import _limits
from jnframework._case.case import CASE_FORMAT, Case
from jnframework._case.deriving import deriving_keys
from jnframework._errors import InputError, Problem, combined, located
from jnframework._files.outputs import note_input, write_text
from jnframework._files.text import decode, read_bytes
from jnframework._parameters.conversion import convert, paths_relative_to
from jnframework._parameters.fields import fields_of
from jnframework._plugins.registry import installed, load_plugin_file

EXAMPLE_PREFIX = "example:"


def load_case(path: str | os.PathLike[str], *, allow_local_plugins: bool = False) -> Case:
    """Read and check a case file, or ``"example:NAME"``.

    A case that names Python files under ``plugins`` is refused unless ``allow_local_plugins``.
    """
    name = os.fspath(path)
    file = Path(name)
    if name.startswith(EXAMPLE_PREFIX):
        file = Path(installed().find("examples", name.removeprefix(EXAMPLE_PREFIX)))
    keys, guessed_encoding = read_keys(file)
    with located(file=name), paths_relative_to(file.parent):
        _check_format(keys.get("format", CASE_FORMAT))
        with located("plugins"):
            _load_local_plugins(keys.get("plugins", ()), allow_local_plugins)
        try:
            case = Case.from_dict(keys)._read_from(file.absolute(), guessed_encoding)
        except InputError as error:
            raise combined(error._problems + _hidden_problems(keys, error._problems)) from None
    for named in case._paths:
        note_input(named)
    return case


def save_case(case: Case | Mapping[str, Any], path: str | os.PathLike[str]) -> None:
    """Write a case, or its keys, as TOML. Tables in files are named by relative path."""
    import tomli_w

    if isinstance(case, Case):
        keys, named = {"format": CASE_FORMAT, **case.written}, set(map(str, case._paths))
    else:
        # Bare keys say nothing of their kinds, so any absolute path of a file is taken for one.
        keys = {"format": CASE_FORMAT, **case}
        named = {text for text in _texts(keys) if os.path.isabs(text) and os.path.isfile(text)}
    write_text(path, tomli_w.dumps(with_relative_paths(keys, Path(path).absolute().parent, named)))


def with_relative_paths(keys: Any, folder: Path, named: Collection[str]) -> Any:
    """Return the keys with each of the ``named`` paths made relative to ``folder``."""
    if isinstance(keys, Mapping):
        return {key: with_relative_paths(value, folder, named) for key, value in keys.items()}
    if isinstance(keys, list | tuple):
        return [with_relative_paths(value, folder, named) for value in keys]
    if isinstance(keys, str) and keys in named and Path(keys).drive == folder.drive:
        return Path(os.path.relpath(keys, folder)).as_posix()
    return keys


def _texts(keys: Any) -> Iterator[str]:
    if isinstance(keys, str):
        yield keys
    elif isinstance(keys, Mapping | list | tuple):
        for value in keys.values() if isinstance(keys, Mapping) else keys:
            yield from _texts(value)


def read_keys(file: Path) -> tuple[dict[str, Any], str]:
    data = read_bytes(file, _limits.CASE_BYTES)
    with located(file=file):
        text, guessed_encoding = decode(data)
        too_deep = InputError(f"keys or lists nest more than {_limits.NESTING} deep. Flatten them.")
        # The parser is slow on long dotted keys, so these are refused before it sees them.
        if re.search(
            rf"""(?m)(?:^|[{{,])[ \t[]*+(?:[\w"' -]++\.){{{3 * _limits.NESTING}}}""", text
        ):
            raise too_deep
        try:
            keys = tomllib.loads(text)
        except RecursionError:
            raise too_deep from None
        except ValueError as error:
            raise InputError(_syntax_message(error, text)) from None
        if _depth(keys) > _limits.NESTING:
            raise too_deep
    return keys, guessed_encoding


def _depth(keys: Any) -> int:
    depth, level = 0, [keys]
    while level := [v for v in level if isinstance(v, dict | list)]:
        depth += 1
        level = [item for v in level for item in (v.values() if isinstance(v, dict) else v)]
    return depth


def _syntax_message(error: ValueError, text: str) -> str:
    place = re.search(r"line (\d+)", str(error))
    line = text.split("\n")[int(place[1]) - 1].strip()[:100] if place else ""
    hints = {
        "[\u201c\u201d\u2018\u2019]": 'Replace the curly quotes by straight ones (").',
        "\u00a0": "Replace the non-breaking spaces by ordinary ones.",
        r"\\": "Write paths with forward slashes, or in 'single quotes'.",
        r"= *-?\d+,\d+ *(#|$)": "Use a decimal point, not a comma.",
        r"= *[-\d.]+ *[A-Za-z°%]": 'Put a value with a unit in quotes, as "1400 ft/s".',
        r"= *(True|False|TRUE|FALSE)": "Write true and false in lower case.",
    }
    hint = next((h for pattern, h in hints.items() if re.search(pattern, line)), "Mend the syntax.")
    return (
        f"this is not valid TOML: {error}." + (f" The line reads: {line}\n" if line else " ") + hint
    )


def _check_format(version: Any) -> None:
    if isinstance(version, int) and version > CASE_FORMAT:
        raise InputError(
            f"this case has format {version}, and this jnframework reads up to {CASE_FORMAT}. "
            "Upgrade jnframework.",
            "format",
        )


def _load_local_plugins(names: Any, allowed: bool) -> None:
    field = fields_of(Case)["plugins"]
    files = convert(names, field.hint, field.declared)
    if files and not allowed:
        raise InputError(
            f"the case wants to run the Python code in {', '.join(map(str, files))}. If you trust "
            "it, add --allow-local-plugins (in Python, allow_local_plugins=True)."
        )
    for file in files:
        load_plugin_file(file)


def _hidden_problems(keys: dict[str, Any], known: list[Problem]) -> list[Problem]:
    """Check what is left without the faulty parts, for the mistakes that those hid."""

    def is_faulty(name: str) -> bool:
        return any(re.match(rf"{re.escape(name)}($|[.[])", problem.key) for problem in known)

    rest = {key: value for key, value in keys.items() if not is_faulty(key)}
    if isinstance(sources := keys.get("sources"), dict):
        rest["sources"] = {k: v for k, v in sources.items() if not is_faulty(f"sources.{k}")}
    if (
        not rest.get("sources")
        or deriving_keys(keys)
        or any(map(is_faulty, ("engine", "flight", "arc")))
    ):
        return []
    try:
        Case.from_dict(rest)
    except InputError as error:
        return [problem for problem in error._problems if problem.key != "engine"]
    return []
