"""A sweep's one table, and its making from points that finish in any order."""

import json
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import attrs

import jnframework as jn
from jnframework_studies._tally import Tally
from jnframework_studies._varied import no_effect

_MOST_TEXT = 28  # characters of a cell, in an overview
_JUDGED = ("epnl", "margin", "cumulative_margin")


@attrs.frozen(kw_only=True, eq=False, repr=False)
class SweepTable(jn.Tabular):
    """A row for each point and observer; a failed point has one row, with its ``error``."""

    keys: tuple[str, ...]
    """The case keys that were varied."""
    columns: tuple[str, ...]
    rows: tuple[Mapping[str, Any], ...]
    """Each has every column."""
    points: int
    failed: Mapping[int, str]
    """The reason, by point number."""
    resumed: int
    """How many points an earlier, interrupted run had finished."""
    warnings: tuple[str, ...] = ()
    """Each once, with the points where it arises."""

    def __iter__(self) -> Iterator[Mapping[str, Any]]:
        return iter(self.rows)

    def to_dict(self) -> dict[str, Any]:
        """Return what ``jn sweep --json`` prints."""
        counts = {"points": self.points, "failed": len(self.failed), "resumed": self.resumed}
        table = {"columns": self.columns, "rows": self.rows}
        return counts | table | jn.warning_keys(self.warnings)

    def to_columns(self) -> dict[str, Sequence[Any]]:
        """Return every column."""
        return {name: [row[name] for row in self.rows] for name in self.columns}

    def overview(self) -> jn.Overview:
        """Return the keys and the levels; through ``certify``, EPNL and the margins."""
        hidden = {"point", "observer", "source", "cut_short", "warnings", "error", *self.keys}
        values = [name for name in self.columns if name not in hidden]
        if "margin" in values:
            values = list(_JUDGED)
        places = [name for name in ("observer", "source") if name in self.columns]
        names = ["point", *self.keys, *places, *values]
        endings = [key.rpartition(".")[2] for key in self.keys]
        short = {k: e for k, e in zip(self.keys, endings, strict=True) if endings.count(e) == 1}
        short["cumulative_margin"] = "cumulative"
        cut = any(row.get("cut_short") for row in self.rows)
        return jn.Overview(
            title=f"Sweep: {self.points:,} points, {len(self.failed):,} failed",
            headings=[short.get(name, name) for name in names],
            rows=_Lines(self.rows, names, values, cut),
            text_columns=len(names) - len(values),
            notes=["* An event is cut short."] * cut,
        )


@attrs.frozen
class _Lines(Sequence[Any]):
    """Rows as text, made when they are asked for, since few of a million ever are."""

    rows: Sequence[Mapping[str, Any]]
    names: Sequence[str]
    values: Sequence[str]
    flagged: bool

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return attrs.evolve(self, rows=self.rows[index])
        row = self.rows[index]
        cells = [self._cell(row, name) for name in self.names]
        if self.flagged:
            cells[-1] += "*" if row["cut_short"] else " "
        return cells

    def _cell(self, row: Mapping[str, Any], name: str) -> str:
        if (value := row[name]) is None:
            return "failed" if row["error"] and name == "observer" else ""
        if isinstance(value, float):
            fixed = name in self.values and (abs(value) >= 0.1 or "margin" in name)
            return f"{value:.2f}" if fixed else f"{value:.{3 if name in self.values else 6}g}"
        text = str(value)
        return text if len(text) <= _MOST_TEXT else f"{text[: _MOST_TEXT - 3]}..."


@attrs.frozen
class Outcome:
    """What one point gives. Its rows are tuples, which take a third of the memory of dicts."""

    names: tuple[str, ...] = ()
    rows: tuple[tuple[Any, ...], ...] = ((),)
    warnings: str | None = None
    error: str | None = None

    @classmethod
    def of(cls, rows: Sequence[Mapping[str, Any]], warnings: Iterable[str]) -> "Outcome":
        names = tuple(dict.fromkeys(name for row in rows for name in row))
        return cls(names, tuple(tuple(map(row.get, names)) for row in rows), _in_a_cell(warnings))


def _in_a_cell(warnings: Iterable[str]) -> str:
    """Return each code with the keys where it arises, and a count of the minor ones."""
    found = [jn.Caution.of(warning) for warning in warnings]
    places: dict[str, dict[str, None]] = {}
    for warning in found:
        if warning.importance != "minor":
            places.setdefault(warning.code, {})[warning.where] = None
    parts = [f"{code}: {', '.join(filter(None, at))}".rstrip(": ") for code, at in places.items()]
    minor = sum(warning.importance == "minor" for warning in found)
    return " | ".join([*parts, *[f"{minor} minor"] * bool(minor)])


class Collector:
    """Takes points as they finish, or from a journal."""

    def __init__(self, keys: Sequence[str], design: Sequence[tuple[Any, ...]]) -> None:
        self._keys, self._design, self._tally = keys, design, Tally()
        self.done: dict[int, Outcome] = {}

    def add(self, index: int, outcome: Outcome, warnings: Iterable[str]) -> list[Any]:
        """Return the point as plain data, for `restore`."""
        self._keep(index, *attrs.astuple(outcome, recurse=False))
        entries = self._tally.add(index, warnings)
        listed = [entry.to_dict() if isinstance(entry, jn.Caution) else entry for entry in entries]
        return [index, attrs.astuple(outcome, recurse=False), listed]

    def restore(self, entry: Sequence[Any]) -> None:
        index, outcome, listed = entry
        self._keep(index, *outcome)
        self._tally.restore(
            index, (jn.Caution.from_dict(e) if isinstance(e, dict) else tuple(e) for e in listed)
        )

    def table(self, resumed: int, *, is_grid: bool) -> SweepTable:
        """Return the table, and forget the points as it grows."""
        order = sorted(self.done)
        results = dict.fromkeys(name for index in order for name in self.done[index].names)
        columns = ("point", *self._keys, *results, "warnings", "error")
        failed = {index + 1: error for index in order if (error := self.done[index].error)}
        warnings = (
            *_failures(failed),
            *map(no_effect, self._idle_keys(is_grid)),
            *self._tally.merged(len(order), "point"),
        )
        return SweepTable(
            keys=tuple(self._keys),
            columns=columns,
            rows=tuple(row for index in order for row in self._rows(index, columns)),
            points=len(order),
            failed=failed,
            resumed=resumed,
            warnings=warnings,
        )

    def _keep(self, index: int, names: Any, rows: Any, warnings: Any, error: Any) -> None:
        def shared(value: Any) -> Any:
            return sys.intern(value) if type(value) is str else value

        rows = tuple(tuple(map(shared, row)) for row in rows)
        self.done[index] = Outcome(tuple(map(shared, names)), rows, shared(warnings), shared(error))

    def _rows(self, index: int, columns: Sequence[str]) -> Iterator[dict[str, Any]]:
        outcome, point = self.done.pop(index), dict.fromkeys(columns)
        point.update(point=index + 1, warnings=outcome.warnings, error=outcome.error)
        for key, value in zip(self._keys, self._design[index], strict=True):
            nested = isinstance(value, Mapping | list)
            point[key] = json.dumps(value, default=str) if nested else value
        for row in outcome.rows:
            yield point | dict(zip(outcome.names, row, strict=True))

    def _idle_keys(self, is_grid: bool) -> Iterator[str]:
        """Yield each key that changed nothing. Only a grid has points that differ in one key."""
        ran = {index: hash(o.rows) for index, o in self.done.items() if not o.error}
        alike = len(set(ran.values())) == 1
        for place, key in enumerate(self._keys if alike or is_grid else ()):
            first: dict[int, int] = {}
            tried = False
            for index, result in ran.items():
                values = self._design[index]
                others = 0 if alike else hash(repr((values[:place], values[place + 1 :])))
                if ran[twin := first.setdefault(others, index)] != result:
                    break
                tried = tried or repr(values[place]) != repr(self._design[twin][place])
            else:
                if tried and key != "title":
                    yield key


def _failures(failed: Mapping[int, str]) -> Iterator[jn.Caution]:
    if failed:
        first, reason = next(iter(failed.items()))
        others = f" So did {len(failed) - 1:,} more: see the column error." * (len(failed) > 1)
        yield jn.Caution(
            f"point {first} failed: {reason}{others}",
            code="failed-points",
            values={"points": list(failed)},
            importance="input",
        )
