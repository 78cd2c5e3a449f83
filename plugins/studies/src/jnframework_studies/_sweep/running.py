"""Running the points of a sweep into one table."""

import json
import os
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from pathlib import Path
from typing import Any

import attrs

import jnframework as jn
from jnframework_studies._evaluation import FEW_CASES, Through, chosen_route, evaluate
from jnframework_studies._executors import open_pool
from jnframework_studies._sweep.journal import fingerprint, open_journal
from jnframework_studies._sweep.points import Sweep


@attrs.frozen(kw_only=True, eq=False)
class SweepTable:
    """A row for each point and observer; a failed point has one row, with its ``error``."""

    keys: tuple[str, ...]
    """The case keys that were varied."""
    columns: tuple[str, ...]
    rows: tuple[Mapping[str, Any], ...]
    """Each has every column, so ``pandas.DataFrame(table.rows)`` works."""
    points: int
    failed: Mapping[int, str]
    """The reason, by point number."""
    resumed: int
    """How many points an earlier, interrupted run had finished."""


def sweep(
    case: jn.Case,
    output: str | os.PathLike[str] | None = None,
    *,
    restart: bool = False,
    scheduler: str | None = None,
    workers: int | None = None,
) -> SweepTable:
    """Run the case's ``[sweep]``. With ``output``, write it as CSV and resume if interrupted."""
    from jnframework.cli import progress

    section: Sweep = case.section("sweep")
    with jn.located(file=case.file):
        keys, design = section._design()
    through = chosen_route(case, section.through)
    base = case.updated({"sweep": None})
    journal = Path(f"{os.fspath(output)}.journal") if output else None
    keeping: AbstractContextManager[Any] = nullcontext(({}, lambda index, outcome: None))
    if journal:
        identity = fingerprint(base, keys, design, through, section.by_source)
        keeping = open_journal(journal, identity, restart=restart)

    with keeping as (done, record):
        resumed = len(done)
        tasks = [
            (i, dict(zip(keys, v, strict=True))) for i, v in enumerate(design) if i not in done
        ]
        with (
            open_pool(
                partial(_one_point, base, through, section.by_source),
                cases=[base],
                also_needs={
                    through,
                    *(v for values in design for v in values if isinstance(v, str)),
                },
                scheduler=scheduler,
                workers=workers,
                processes=len(tasks) > FEW_CASES,
            ) as pool,
            progress(len(tasks), "Sweeping") as advance,
        ):
            for (index, _), outcome in pool.finished(tasks):
                record(index, outcome)
                done[index] = outcome
                advance(1)

    table = _tabulated(keys, design, done, resumed)
    if output and journal:
        jn.write_table(output, table.columns, (list(row.values()) for row in table.rows))
        journal.unlink()
    return table


def _one_point(
    case: jn.Case, through: Through, by_source: bool, task: tuple[int, Mapping[str, Any]]
) -> dict[str, Any]:
    try:
        heard, warnings = evaluate(case.updated(task[1]), through)
    except (jn.InputError, jn.PluginError) as error:
        return {"rows": [{}], "error": " ".join(str(error).split())}
    margins = {
        h.observer.name: h.limit - epnl
        for h in heard
        if h.limit is not None and (epnl := h.observer.metrics["epnl"]) is not None
    }
    rows: list[dict[str, Any]] = []
    for one in heard:
        name = one.observer.name
        judged = {
            "limit": one.limit,
            "margin": margins.get(name),
            "cumulative_margin": sum(margins.values()),
        }
        sounds: dict[str, jn.Sound] = dict(one.observer.sources) if by_source else {}
        for label, sound in [("", one.observer), *sounds.items()]:
            rows.append(
                {"observer": name}
                | ({"source": label} if by_source else {})
                | dict(sound.metrics)
                | (judged if margins and sound is one.observer else {})
                | {"cut_short": bool(sound.cut_short)}
            )
    return {"rows": rows, "warnings": " | ".join(warnings)}


def _tabulated(
    keys: list[str], design: list[tuple[Any, ...]], done: Mapping[int, Any], resumed: int
) -> SweepTable:
    results = dict.fromkeys(name for i in sorted(done) for row in done[i]["rows"] for name in row)
    columns = ("point", *keys, *results, "warnings", "error")

    def rows() -> Iterator[dict[str, Any]]:
        for index, values in enumerate(design):
            cells = [
                json.dumps(v, default=str) if isinstance(v, Mapping | list) else v for v in values
            ]
            point = {"point": index + 1, **dict(zip(keys, cells, strict=True)), **done[index]}
            for row in done[index]["rows"]:
                yield {name: row.get(name, point.get(name)) for name in columns}

    return SweepTable(
        keys=tuple(keys),
        columns=columns,
        rows=tuple(rows()),
        points=len(design),
        failed={i + 1: done[i]["error"] for i in sorted(done) if "error" in done[i]},
        resumed=resumed,
    )
