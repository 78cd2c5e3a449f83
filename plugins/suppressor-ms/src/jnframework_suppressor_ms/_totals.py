"""The totals on GE's printed pages: sound power, and the EPNL of a static sideline flown past."""

from collections.abc import Mapping

import attrs
import numpy as np

from jnframework import (
    RECORD_INTERVAL,
    Arc,
    Array,
    Bands,
    Case,
    Caution,
    InputError,
    ObserverSound,
    Parameters,
    Propagation,
    Sound,
    Spectra,
    decibels,
    interpolate,
    located,
    parameter,
    power_ratio,
    run,
    to_level,
)
from jnframework_suppressor_ms._units import FOOT

_POWER_CONSTANT = -0.501  # dB, from pressure over square feet to power re 1e-13 W in GE's air
_LONGEST_EVENT = 36000.0  # s


@attrs.frozen(kw_only=True)
class StaticFlyover(Parameters):
    """The level flight that turns a static sideline into an EPNL, for ``jn ge-totals``."""

    speed: float | None = parameter(
        "m/s", "Flight speed. It sets the time scale and changes no level.", None, ge=1, le=330
    )


@attrs.frozen(kw_only=True, eq=False)
class Totals:
    """Of one source or component. Power is in GE's dB re 1e-13 W: subtract 10 for dB re 1 pW."""

    power: Array
    """In each band; silence is minus infinity."""
    overall_power: float | None
    epnl: float | None
    """None if silent, if the case has no flyover speed, or if the level never falls by 10 dB."""


@attrs.frozen(kw_only=True, eq=False)
class GeTotals:
    bands: Bands
    sources: Mapping[str, Mapping[str, Totals]]
    """By source, then by component or ``total``."""
    warnings: tuple[str, ...]


def ge_totals(case: Case) -> GeTotals:
    """Return sound power and static EPNL as GE's program does, for a case with an arc.

    EPNL needs the arc to be a sideline, and a speed in the section ``[static_flyover]``.
    """
    speed = case.section("static_flyover").speed
    with located(file=case.file):
        arc = _checked_arc(case, speed)
    result = run(case)
    lossless = run(attrs.evolve(case, propagation=Propagation(steps=("spreading",))))
    warnings = list(result.warnings)
    if speed is None and arc.sideline is not None:
        warnings.append(
            Caution(
                "missing, so there is no EPNL. Give static_flyover.speed.",
                code="no-epnl",
                where="static_flyover.speed",
                brief="missing, so there is no EPNL",
            )
        )
    if min(arc.angles) > 20 or max(arc.angles) < 160:
        warnings.append(
            # Manual: The arc spans less than GE's 20° to 160°, so totals are partial. Widen
            # arc.angles.
            Caution(
                "they span less than GE's 20° to 160°, so totals are partial.",
                code="partial-arc",
                where="arc.angles",
                brief="under 20° to 160°, so totals are partial",
            )
        )
    order = np.argsort(arc.angles)
    angles = np.array(arc.angles)[order]

    def totals(label: str, name: str) -> Totals:
        heard, free = (
            np.array([_parts(one.observers[i], label)[name].mean_square for i in order])
            for one in (result, lossless)
        )
        power = sound_power(angles, free * arc.distances[order, None] ** 2)
        overall = float(decibels(power_ratio(power).sum()))
        epnl = None
        if speed is not None and arc.sideline is not None and overall > -np.inf:
            with located("metrics", file=case.file):
                spectra = Spectra(mean_square=heard, bands=case.bands, options=case.metrics)
                pnlt = spectra.rated("pnlt")
            sound_speed = float(case.atmosphere.at(0).sound_speed)
            try:
                epnl = static_epnl(angles, pnlt, arc.sideline, speed, sound_speed)
            except InputError as error:
                warnings.append(
                    # Manual: A component has no static EPNL, for the reason given. Check the
                    # arc's angles, or use its sound power.
                    Caution(
                        f"for {name}, {error}",
                        code="no-epnl",
                        where=f"sources.{label}",
                        subject=name,
                        brief=f"{name} has no EPNL",
                    )
                )
        return Totals(power=power, overall_power=overall if overall > -np.inf else None, epnl=epnl)

    sources = {
        label: {name: totals(label, name) for name in _parts(result.observers[0], label)}
        for label in case.sources
    }
    return GeTotals(bands=case.bands, sources=sources, warnings=tuple(warnings))


def sound_power(angles: Array, mean_square: Array) -> Array:
    """Return band power [dB re 1e-13 W] from lossless spectra at 1 m, one for each rising angle."""
    half = np.diff(angles) / 2
    edges = np.concatenate([angles[:1] - half[:1], angles[:-1] + half, angles[-1:] + half[-1:]])
    solid_angles = -2 * np.pi * np.diff(np.cos(np.radians(np.clip(edges, 0, 180))))
    return to_level(solid_angles @ mean_square / FOOT**2) + _POWER_CONSTANT


def static_epnl(
    angles: Array, pnlt: Array, distance: float, speed: float, sound_speed: float
) -> float:
    """Return the EPNL of static PNLT at rising angles, flown past at ``distance`` [m]."""
    theta, levels = np.radians(angles), np.maximum(pnlt, 0)
    times = distance * (1 / (sound_speed * np.sin(theta)) - 1 / (speed * np.tan(theta)))
    peak, threshold = times[levels.argmax()], levels.max() - 10

    def reach(end: int, neighbour: int) -> float:
        """Return the time by which this end, continued straight, is 10 dB down."""
        above, fall = max(levels[end] - threshold, 0), levels[neighbour] - levels[end]
        if above == 0:
            return times[end]
        step = times[end] - times[neighbour]
        if above * abs(step) > fall * _LONGEST_EVENT:
            raise InputError(
                f"there is no EPNL, since PNLT at {angles[end]:g}° is within 10 dB of its peak "
                "and is not falling. Add angles nearer the axis."
            )
        return times[end] + above / fall * step

    start, stop = np.clip(
        np.array([reach(0, 1), reach(-1, -2)]) - peak, -_LONGEST_EVENT, _LONGEST_EVENT
    )
    grid = np.arange(np.ceil(start / RECORD_INTERVAL), np.floor(stop / RECORD_INTERVAL) + 1)
    history = interpolate(peak + RECORD_INTERVAL * grid, times, levels, extend=True)
    return float(decibels(power_ratio(history[history >= threshold]).sum()) - 13)


def _parts(observer: ObserverSound, label: str) -> dict[str, Sound]:
    source = observer.sources[label]
    return {**source.components, "total": source}


def _checked_arc(case: Case, speed: float | None) -> Arc:
    if (arc := case.arc) is None:
        raise InputError("missing. GE's totals need a test stand; rate a flight by jn run.", "arc")
    if not 3 <= len(set(arc.angles)) == len(arc.angles):
        raise InputError("give three angles or more, each once.", "arc.angles")
    if speed is not None and arc.sideline is None:
        raise InputError("a flyover needs arc.sideline in place of arc.radius.", "static_flyover")
    if speed is not None and speed >= case.atmosphere.at(0).sound_speed:
        raise InputError("only subsonic flight is covered. Check the unit.", "static_flyover.speed")
    return arc
