"""From a case to its sound."""

import math
from collections.abc import Iterator
from numbers import Integral, Real

import numpy as np

from jnframework import Case, Caution, InputError, ObserverSound, located, run
from jnframework_listen._arrival import arrival
from jnframework_listen._audio import Audio
from jnframework_listen._observer import heard_at
from jnframework_listen._synthesis import AUDIBLE, SAMPLE_RATE, synthesise

_LONGEST = 1800.0  # s, which is 350 MB
_LARGEST_SCALE = 1e6  # Pa
_QUIETEST = 1e-12  # Pa


def listen(
    case: Case,
    observer: str | None = None,
    *,
    full_scale: float | None = None,
    within: float | None = None,
    seed: int = 0,
) -> Audio:
    """Synthesise what one microphone hears of a flyover.

    ``observer`` is one of the case's own, by default the first, or a certification point.
    ``full_scale`` is the pressure [Pa] of a sample of 1.0; by default a round number above the
    peak. ``within`` [dB] keeps only the stretch whose A-weighted level is that near its highest.
    """
    if not isinstance(case, Case):
        raise InputError("listen() takes a Case. For a file, use listen(load_case(path)).")
    _check_options(full_scale, within, seed)
    with located(file=case.file):
        flown = heard_at(case, observer)
        result = run(flown)
        (predicted,) = result.observers
        start, loudest, end = _stretch(predicted, within)
        heard = arrival(flown)
        pressure = synthesise(heard, start, end - start, int(seed))
        peak = float(max(pressure.max(), -pressure.min()))
        if peak < _QUIETEST:
            raise InputError(
                f"nothing is heard at {predicted.name!r} between 10 Hz and 20 kHz. "
                "Check the sources, the bands and the observer's position."
            )
    if full_scale is not None and full_scale < peak:
        raise InputError(
            f"the sound peaks at {peak:.3g} Pa, and would clip at {full_scale:g} Pa. "
            f"Give {_round_up(peak):g} or more, to every sound that you compare.",
            "full_scale",
        )
    return Audio(
        title=case.title,
        observer=predicted.name,
        pressure=pressure,
        sample_rate=SAMPLE_RATE,
        full_scale=float(full_scale or _round_up(peak)),
        peak=peak,
        start=start,
        loudest=loudest - start,
        seed=int(seed),
        tonal_sources=tuple(dict.fromkeys(t.source for t in heard.tones if t.mean_square.any())),
        metrics=predicted.metrics,
        warnings=(*_inaudible_bands(flown), *heard.warnings, *result.warnings),
        inputs=case.files,
    )


def _check_options(full_scale: object, within: object, seed: object) -> None:
    for key, value, most, example in (
        ("full_scale", full_scale, _LARGEST_SCALE, "pascals above 0, up to a million, such as 5"),
        ("within", within, math.inf, "decibels above 0, such as 20"),
    ):
        if value is not None and not (isinstance(value, Real) and 0 < float(value) <= most):
            raise InputError(f"{value!r} cannot be used. Give {example}.", key)
    if not isinstance(seed, Integral) or int(seed) < 0:
        raise InputError(f"{seed!r} cannot be used. Give a whole number, 0 or more.", "seed")


def _stretch(predicted: ObserverSound, within: float | None) -> tuple[float, float, float]:
    """Return the reception times [s] of the sound's start, loudest record and end."""
    time, level = predicted.time, predicted.histories["la"]
    assert time is not None
    if len(time) < 2:
        raise InputError("it is heard for less than a second. Lengthen it.", "flight")
    kept = np.flatnonzero(level >= level.max() - (within or np.inf))
    start, end = time[max(kept[0] - 1, 0)], time[min(kept[-1] + 1, len(time) - 1)]
    if end - start > _LONGEST:
        raise InputError(
            f"the sound would last {(end - start) / 60:.1f} minutes, and the most is "
            f"{_LONGEST / 60:.0f}. Shorten the flight, or keep its loudest part with --within 20."
        )
    return float(start), float(time[level.argmax()]), float(end)


def _round_up(pressure: float) -> float:
    """Return the next of 1, 2, 5, 10 and so on."""
    exponent = math.floor(math.log10(pressure))
    return next(s for m in (1, 2, 5, 10) if (s := float(f"{m}e{exponent}")) >= pressure)


def _inaudible_bands(case: Case) -> Iterator[Caution]:
    if not AUDIBLE.covers(case.bands):
        yield Caution(
            "the sound leaves out the bands under 10 Hz and over 20 kHz. Use jn run for those.",
            code="bands-not-heard",
            where="bands",
            brief="only 10 Hz to 20 kHz is in the sound",
        )
