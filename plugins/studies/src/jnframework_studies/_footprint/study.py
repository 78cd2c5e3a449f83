"""From a case to a footprint: its flights over the grid, and their sum over a day."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, nullcontext
from typing import Any

import numpy as np

import jnframework as jn
from jnframework_studies._footprint.cells import Mask
from jnframework_studies._footprint.plan import Plan, plan
from jnframework_studies._footprint.result import Footprint

_DAY = 86_400  # s
_AT_REST = 5.0  # m/s over the ground, in a flight's first second


def footprint(
    case: jn.Case,
    *,
    scheduler: str | None = None,
    workers: int | None = None,
    progress: bool = False,
    allow_local_plugins: bool = False,
    **keys: Any,
) -> Footprint:
    """Predict levels on the grid of the case's ``[footprint]`` section.

    ``keys`` replace that section's, as in ``x=[0, 9000], shape=[90, 40], metrics=["sel"]``.
    Work runs on ``workers`` local threads, or on the Dask cluster at ``scheduler``. ``progress``
    shows a bar on a terminal. ``allow_local_plugins`` is for the case files of other flights.
    """
    if keys and isinstance(case, jn.Case):
        case = case.updated({f"footprint.{key}": value for key, value in keys.items()})
    planned = plan(case, allow_local_plugins)
    return carry_out(planned, scheduler=scheduler, workers=workers, progress=progress)


def carry_out(
    planned: Plan, *, scheduler: str | None, workers: int | None, progress: bool
) -> Footprint:
    # Imported here, so that other commands do not wait for it.
    from jnframework_studies._footprint.flight import Options
    from jnframework_studies._footprint.spreading import fly_all

    x, y, section, jobs = planned.x, planned.y, planned.section, planned.jobs
    grid = np.stack(np.broadcast_arrays(x, y[:, None], section.height), axis=-1)
    shape = grid.shape[:2]
    levels = {name: np.zeros(shape) for name in section.names}
    cut_short = {name: np.zeros(shape, bool) for name in section.names}
    # The same, less the events that only begin with the take-off's own sound.
    lacking = {name: np.zeros(shape, bool) for name in section.names}
    daily = {name: quantity for name, quantity in planned.quantities.items() if quantity.summed}
    # The part of each day's exposure that comes from events cut short.
    doubted = {name: np.zeros(shape) for name, quantity in daily.items() if quantity.is_level}
    warnings, exact = {}, True
    with _bar(len(x) * len(y) * len(jobs), progress) as advance:
        options = Options(
            exact=section.exact, scheduler=scheduler, workers=workers, advance=advance
        )
        for job, flown in fly_all(planned, grid, options):
            exact &= flown.exact
            warnings[job.place.removeprefix("footprint.")] = flown.warnings
            start, end = flown.rated.cut_at_start, flown.rated.cut_at_end
            partial = end if _begins_at_rest(job.flight) else start | end
            found, flags, lacks = (
                dict(zip(flown.names, values.reshape(-1, *shape), strict=True))
                for values in (flown.rated.level, start | end, partial)
            )
            for name in job.shown:
                levels[name], cut_short[name], lacking[name] = found[name], flags[name], lacks[name]
            for name, quantity in daily.items() if job.traffic else ():
                count, level = sum(t.weight(name) for t in job.traffic), found[quantity.summed]
                if quantity.above is not None:
                    levels[name] += count * (level >= quantity.above)
                else:
                    energy = count * jn.power_ratio(level)
                    levels[name] += energy
                    doubted[name] += energy * lacks[quantity.summed]
    for name, cut in doubted.items():
        # A distant flight is always cut short, but that matters only where it is heard.
        cut_short[name] = lacking[name] = cut > levels[name] / 10
        levels[name] = jn.decibels(levels[name] / _DAY)
    return Footprint(
        case=planned.case,
        x=x,
        y=y,
        levels=levels,
        cut_short=cut_short,
        tracks=tuple(job.flight.path.position[:2] for job in jobs),
        exact=exact,
        warnings=(*jn.merge_warnings(warnings), *_cut_short(cut_short, lacking)),
        files=planned.files,
    )


def _begins_at_rest(flight: jn.Flight) -> bool:
    path = flight.path
    moved = np.diff(path.position_at(path.times[0] + np.array([0.0, 1.0])))
    return path.roll_start is not None and float(np.linalg.norm(moved)) < _AT_REST


def _cut_short(flags: Mapping[str, Mask], lacking: Mapping[str, Mask]) -> Iterator[jn.Caution]:
    if counts := {name: int(marks.sum()) for name, marks in flags.items() if marks.any()}:
        anywhere = np.logical_or.reduce([flags[name] for name in counts])
        share = f"{anywhere.sum():,} of {anywhere.size:,} points"
        if not any(marks.any() for marks in lacking.values()):
            yield jn.Caution(
                f"at {share} the event is flagged as cut short, only because the take-off is "
                "within 10 dB of its peak at brake release. No sound is missing; use the levels.",
                code="cut-at-brake-release",
                where="footprint",
                values={"metrics": list(counts), "points": counts},
                importance="minor",
            )
            return
        yield jn.Caution(
            f"at {share} the event is cut short, where the level is less than 10 dB below the "
            f"peak, so {', '.join(counts)} may be too low. They are flagged. "
            "Lengthen the flight, or narrow the grid.",
            code="cut-short",
            where="footprint",
            values={"metrics": list(counts), "points": counts},
            brief=f"at {share} the event is cut short",
        )


def _bar(total: int, shown: bool) -> AbstractContextManager[Callable[[int], None]]:
    if not shown:
        return nullcontext(lambda finished: None)
    from jnframework import cli

    return cli.progress(total, "Footprint")
