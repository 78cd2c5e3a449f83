"""Writing an aircraft out as an ordinary case, with the rule beside each estimate."""

import os
import shutil
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from jnframework import (
    Case,
    InputError,
    Table,
    located,
    protected,
    write_files,
    write_table,
    write_text,
)
from jnframework_aircraft._filling import filled
from jnframework_aircraft._merging import Estimate, Keys

_HEADER = """\
Written by jn expand. A value marked "estimate" was filled in by [aircraft], by the rule
that follows it; the others are yours. None of them follows the aircraft any longer."""
_ORDER = ("title", "atmosphere", "engine", "sources", "propagation", "metrics", "certification")
_ONE_VALUE = {"deck", "column", "unit"}


def expand(case: Case, folder: str | os.PathLike[str]) -> list[Path]:
    """Write ``case.toml`` and its tables, with every estimate in place of ``[aircraft]``.

    Return the files, the case first. It gives the same levels.
    """
    if "aircraft" not in case.sections:
        with located("aircraft", file=case.file):
            raise InputError("missing, so there is nothing to expand. jn new-case starts one.")
    folder = Path(folder)
    written = {key: part for key, part in case.written.items() if key != "aircraft"}
    if case.flight and case.flight.procedure:  # which another section may have named
        written["flight"] = {"procedure": case.flight.procedure, **written.get("flight", {})}
    keys = filled(case.section("aircraft"), written)
    files = _Files(case, folder)
    keys = files.gathered({key: keys[key] for key in (*_ORDER, *keys) if key in keys})
    if case.engine and case.engine.model and "model" not in written.get("engine", {}):
        deck = files.added("deck.csv", partial(_write_deck, case.engine.deck))
        keys["engine"] = _with_deck(keys["engine"], deck, case)
    write_case: Callable[[Path], object] = partial(write_text, text=_as_toml(keys))
    with protected(*case.files):
        return write_files({folder / "case.toml": write_case, **files.writers})


class _Files:
    """The files that the written case will read, under names of their own in its folder."""

    def __init__(self, case: Case, folder: Path) -> None:
        self.writers: dict[Path, Callable[[Path], object]] = {}
        self._folder, self._names = folder, dict[str, str]()
        self._read = {str(file) for file in case.files}

    def gathered(self, keys: Any) -> Any:
        """Return the keys with each of the user's files renamed to its copy."""
        if isinstance(keys, dict):
            return {key: self.gathered(part) for key, part in keys.items()}
        if isinstance(keys, list):
            return [self.gathered(part) for part in keys]
        if not (isinstance(keys, str) and keys in self._read):
            return keys
        if keys not in self._names:
            there = Path(keys).parent.resolve() == self._folder.resolve()
            copy = partial(shutil.copyfile, keys)
            self._names[keys] = Path(keys).name if there else self.added(Path(keys).name, copy)
        return self._names[keys]

    def added(self, name: str, write: Callable[[Path], object]) -> str:
        while self._folder / name in self.writers or name in self._names.values():
            name = f"other-{name}"
        self.writers[self._folder / name] = write
        return name


def _write_deck(deck: Table, path: Path) -> None:
    columns = deck.to_columns()
    write_table(path, list(columns), zip(*columns.values(), strict=True))


def _with_deck(engine: Keys, deck: str, case: Case) -> Keys:
    cycle = ", ".join(f"{k} {part.value}" for k, part in engine["model"].items() if k != "method")
    day = "the day that the deck is for"
    return {key: part for key, part in engine.items() if key != "model"} | {
        "deck": Estimate(deck, f"the turbofan model, with {cycle}"),
        "temperature": Estimate(case.atmosphere.temperature, day),
        "pressure": Estimate(case.atmosphere.pressure, day),
    }


def _as_toml(keys: Keys) -> str:
    import tomlkit

    def inline(value: Any) -> Any:
        if isinstance(value, Mapping):
            (table := tomlkit.inline_table()).update({k: inline(v) for k, v in value.items()})
            return table
        if isinstance(value, list | tuple):
            (array := tomlkit.array()).extend(map(inline, value))
            return array
        # Twelve digits drop the noise of binary fractions, and move no level.
        return tomlkit.item(float(f"{value:.12g}") if isinstance(value, float) else value)

    def item(value: Any) -> Any:
        if isinstance(value, Estimate):
            return inline(value.value).comment(f"estimate: {value.rule}")
        if isinstance(value, Mapping) and not (value and value.keys() <= _ONE_VALUE):
            (table := tomlkit.table()).update({key: item(part) for key, part in value.items()})
            return table
        if isinstance(value, list) and any(isinstance(entry, Estimate) for entry in value):
            array = tomlkit.array()
            for entry in value:
                marked = isinstance(entry, Estimate)
                array.add_line(
                    inline(entry.value if marked else entry),
                    comment=f"estimate: {entry.rule}" if marked else None,
                )
            array.add_line(indent="")
            return array
        return inline(value)

    document = tomlkit.document()
    document.update({key: item(part) for key, part in keys.items()})
    header = "".join(f"# {line}\n" for line in _HEADER.splitlines())
    return f"{header}\n{tomlkit.dumps(document)}"
