"""Running the points of a sweep into one table."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from functools import partial
from itertools import chain
from typing import Any

import jnframework as jn
from jnframework_studies._evaluation import (
    FEW_CASES,
    Heard,
    Through,
    chosen_route,
    evaluate,
    in_one_line,
    observer_count,
)
from jnframework_studies._sweep.journal import fingerprint, journal_of, open_journal
from jnframework_studies._sweep.points import Sweep
from jnframework_studies._sweep.table import Collector, Outcome, SweepTable
from jnframework_studies._varied import files_read, require_reach
from jnframework_studies._workers.executors import open_pool
from jnframework_studies._workers.pool import WorkLostError

MOST_ROWS = 1_000_000
MOST_CELLS = 15_000_000
_DESIGNS = ("grid", "table", "hypercube")
_OTHER_COLUMNS = 9  # than keys and metrics, at most


def sweep(
    case: jn.Case,
    output: str | os.PathLike[str] | Mapping[str, Any] | None = None,
    *,
    restart: bool = False,
    scheduler: str | None = None,
    workers: int | None = None,
    **keys: Any,
) -> SweepTable:
    """Run the case's ``[sweep]``. With ``output``, write it as CSV and resume if interrupted.

    ``keys`` replace the section's, as in ``hypercube={"key": [1, 2]}, points=30, through="run"``.
    ``sweep(case, {"key": [...]})`` is short for ``grid=``.
    """
    from jnframework.cli import progress

    if not isinstance(case, jn.Case):
        raise jn.InputError("sweep() takes a Case. For a file, pass load_case(path).")
    if isinstance(output, Mapping):
        keys, output = {"grid": output} | keys, None
    case = with_options(case, keys)
    section: Sweep = case.section("sweep")
    through = chosen_route(case, section.through)
    with jn.located(file=case.file):
        varied = section._keys
        require_reach(case, varied, through, "sweep")
        _require_few_enough(case, section, through)
        design = section._design(case)
    base, collector, journal = case.updated({"sweep": None}), Collector(varied, design), None

    def points() -> Iterator[tuple[int, dict[str, Any]]]:
        for index, values in enumerate(design):
            if index not in collector.done:
                yield index, dict(zip(varied, values, strict=True))

    with ExitStack() as stack:
        if output:
            files, path = files_read(base, (point for _, point in points())), journal_of(output)
            stack.enter_context(jn.protected(*case.files, *files))
            jn.check_output(output, path)
            if path:
                asked = chain([varied, through, section.by_source], design)
                opening = open_journal(path, fingerprint(base, files, asked), restart=restart)
                journal = stack.enter_context(opening)
                for entry in journal.earlier():
                    collector.restore(entry)
        resumed = len(collector.done)
        try:
            with (
                open_pool(
                    partial(_one_point, base, through, section.by_source),
                    cases=[base],
                    also_needs={through, *(v for row in design for v in row if isinstance(v, str))},
                    scheduler=scheduler,
                    workers=workers,
                    processes=len(design) - resumed > FEW_CASES,
                ) as pool,
                progress(len(design) - resumed, "Sweeping") as advance,
            ):
                for (index, _), found in pool.finished(points()):
                    entry = collector.add(index, *found)
                    if journal:
                        journal.record(entry)
                    advance(1)
        except WorkLostError as error:
            kept = f"{len(collector.done):,} of {len(design):,} points are kept"
            advice = "With an output file, a sweep can resume."
            advice = f"{kept}; run the same command to resume." if journal else advice
            raise WorkLostError(f"{str(error).rstrip('.')}. {advice}") from None
        table = collector.table(resumed, is_grid=bool(section.grid))
        if output:
            jn.write_table(output, table.columns, (list(row.values()) for row in table.rows))
        if journal:
            journal.finished = True
    return table


def with_options(case: jn.Case, keys: Mapping[str, Any]) -> jn.Case:
    """Return the case with these keys of ``[sweep]``. New points replace those of any kind."""
    cleared = dict.fromkeys(_DESIGNS if keys.keys() & _DESIGNS else ())
    changes = {f"sweep.{key}": value for key, value in {**cleared, **keys}.items()}
    return case.updated(changes) if changes else case


def _require_few_enough(case: jn.Case, section: Sweep, through: Through) -> None:
    each = max(observer_count(case, through), 1) * (1 + section.by_source * len(case.sources))
    metrics = len(case.metrics.names or ()) or 4 + len(case.metrics.options)
    columns = len(section._keys) + metrics + _OTHER_COLUMNS
    if section._size * each > (most := min(MOST_ROWS, MOST_CELLS // columns)):
        raise jn.InputError(
            f"{section._size:,} points of {each:,} rows each is past the limit of {most:,} rows "
            f"for a table of this width. Split it into sweeps of up to {most // each:,} points.",
            "sweep",
        )


def _one_point(
    case: jn.Case, through: Through, by_source: bool, task: tuple[int, Mapping[str, Any]]
) -> tuple[Outcome, tuple[str, ...]]:
    try:
        heard, warnings = evaluate(case.updated(task[1]), through)
    except (jn.InputError, jn.PluginError) as error:
        return Outcome(error=in_one_line(error)), ()
    return Outcome.of(list(_rows(heard, by_source)), warnings), warnings


def _rows(heard: Sequence[Heard], by_source: bool) -> Iterator[dict[str, Any]]:
    margins = {
        h.observer.name: h.limit - epnl
        for h in heard
        if h.limit is not None and (epnl := h.observer.metrics["epnl"]) is not None
    }
    for one in heard:
        name = one.observer.name
        judged = {
            "limit": one.limit,
            "margin": margins.get(name),
            "cumulative_margin": sum(margins.values()),
        }
        sounds: dict[str, jn.Sound] = dict(one.observer.sources) if by_source else {}
        for label, sound in [("", one.observer), *sounds.items()]:
            yield (
                {"observer": name}
                | ({"source": label} if by_source else {})
                | dict(sound.metrics)
                | (judged if margins and sound is one.observer else {})
                | {"cut_short": bool(sound.cut_short)}
            )
