"""From a case to a footprint: the grid, its flights and their sum over a day."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path

import attrs
import numpy as np

from jnframework import (
    RECORD_INTERVAL,
    Array,
    Case,
    Flight,
    InputError,
    decibels,
    load_case,
    located,
    power_ratio,
)
from jnframework_studies._footprint.result import Footprint
from jnframework_studies._footprint.section import CUMULATIVE, FootprintSection, Traffic

MOST_RECORDS = 5_000_000_000  # points times half seconds, over all flights
_MARGIN = 2000.0  # m
_DAY = 86_400  # s


@attrs.frozen(eq=False)
class _Job:
    case: Case
    flight: Flight
    label: str
    """Begins its warnings."""
    shown: tuple[str, ...]
    """The metrics of this flight alone that the footprint gives."""
    traffic: list[Traffic] = attrs.Factory(list)

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*self.shown, *(["sel"] if self.traffic else [])]))


def footprint(
    case: Case,
    *,
    scheduler: str | None = None,
    workers: int | None = None,
    progress: bool = False,
    allow_local_plugins: bool = False,
) -> Footprint:
    """Predict levels on the grid of the case's ``[footprint]`` section.

    Work runs on ``workers`` local threads, or on the Dask cluster at ``scheduler``. ``progress``
    shows a bar on a terminal. ``allow_local_plugins`` is for the case files of other flights.
    """
    # Imported here, so that other commands do not wait for it.
    from jnframework_studies._footprint.flight import Options, fly_over

    if not isinstance(case, Case):
        raise InputError("footprint() takes a Case. For a file, use footprint(load_case(path)).")
    section: FootprintSection = case.section("footprint")
    with located(file=case.file):
        jobs = _jobs(case, section, allow_local_plugins)
        tracks = tuple(job.flight.path.position[:2] for job in jobs)
        x, y = map(_axis, (section.x, section.y), np.hstack(tracks), section.shape)
        _require_few_enough(len(x) * len(y), jobs)
    grid = np.stack(np.broadcast_arrays(x, y[:, None], section.height), axis=-1)
    shape = grid.shape[:2]

    levels = {name: np.zeros(shape) for name in section.names}
    cut_short = {name: np.zeros(shape, bool) for name in section.names}
    cumulative = [name for name in section.names if name in CUMULATIVE]
    # By metric, the day's exposure from whole events and from those cut short.
    exposure = np.zeros((len(cumulative), 2, *shape))
    warnings, exact = [], True
    with _bar(len(x) * len(y) * len(jobs), progress) as advance:
        options = Options(
            exact=section.exact, scheduler=scheduler, workers=workers, advance=advance
        )
        for job in jobs:
            with located(file=job.case.file):
                flown = fly_over(job.case, job.flight, grid, job.names, options)
            exact &= flown.exact
            warnings += [job.label + warning for warning in flown.warnings]
            found, flags = (
                dict(zip(job.names, values.reshape(-1, *shape), strict=True))
                for values in (flown.rated.level, flown.rated.cut_short)
            )
            for name in job.shown:
                levels[name], cut_short[name] = found[name], flags[name]
            for name, total in zip(cumulative if job.traffic else (), exposure, strict=False):
                energy = power_ratio(found["sel"]) * sum(t.weight(name) for t in job.traffic)
                total += energy * [~flags["sel"], flags["sel"]]
    for name, (whole, cut) in zip(cumulative, exposure, strict=True):
        # A distant flight is always cut short, but that matters only where it is heard.
        levels[name], cut_short[name] = decibels((whole + cut) / _DAY), cut > (whole + cut) / 10
    warnings += [
        f"footprint: at {flags.sum():,} of {flags.size:,} points the event is cut short, where the "
        f"level is less than 10 dB below the peak, so {name} may be too low. They are flagged. "
        "Lengthen the flight, or narrow the grid."
        for name, flags in cut_short.items()
        if flags.any()
    ]
    return Footprint(
        case=case,
        x=x,
        y=y,
        levels=levels,
        cut_short=cut_short,
        tracks=tracks,
        exact=exact,
        warnings=tuple(warnings),
    )


def _jobs(case: Case, section: FootprintSection, allow_local_plugins: bool) -> list[_Job]:
    """Return each distinct flight once, however often the traffic names it."""
    jobs: dict[object, _Job] = {}
    shown = tuple(name for name in section.names if name not in CUMULATIVE)
    with located("footprint.metrics"):
        for name in shown:
            case.metrics.metric(name)
    if shown or any(traffic.case is None for traffic in section.flights):
        jobs[None] = _Job(case, _flight_of(case), "", shown)
    for index, traffic in enumerate(section.flights):
        given, place = traffic.case, f"footprint.flights[{index}]"
        key = id(given) if isinstance(given, Case) else given
        if given is not None and key not in jobs:
            other = given
            if isinstance(other, Path):
                if not other.is_file():
                    raise InputError(f"{other} does not exist. Check the name.", f"{place}.case")
                other = load_case(other, allow_local_plugins=allow_local_plugins)
            jobs[key] = _Job(other, _flight_of(other), f"{place}: ", ())
        jobs[key].traffic.append(traffic)
    return list(jobs.values())


def _flight_of(case: Case) -> Flight:
    if case.flight is None:
        with located(file=case.file):
            raise InputError("missing. A footprint needs [flight].", "flight")
    return case.flight


def _axis(span: tuple[float, float] | None, track: Array, count: int) -> Array:
    start, end = span or (track.min() - _MARGIN, track.max() + _MARGIN)
    return np.linspace(start, end, count)


def _require_few_enough(points: int, jobs: list[_Job]) -> None:
    seconds = sum(np.ptp(job.flight.times) for job in jobs)
    if (records := round(points * seconds / RECORD_INTERVAL)) > MOST_RECORDS:
        raise InputError(
            f"{records:,} records ({points:,} points times half seconds of flight) is past the "
            f"limit of {MOST_RECORDS:,}. Use a coarser grid or shorter flights.",
            "footprint.shape",
        )


def _bar(total: int, shown: bool) -> AbstractContextManager[Callable[[int], None]]:
    if not shown:
        return nullcontext(lambda finished: None)
    from jnframework import cli

    return cli.progress(total, "Footprint")
