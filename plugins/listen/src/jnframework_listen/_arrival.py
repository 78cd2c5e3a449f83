"""What reaches the microphone, as bands of noise and as tones, short of the ground's comb."""

from collections.abc import Callable, Iterator
from functools import partial

import attrs
import numpy as np

from jnframework import (
    Array,
    Case,
    Caution,
    Chain,
    Emission,
    Rays,
    Step,
    located,
)
from jnframework.builtin.propagation import Ground
from jnframework_listen._named_tones import named_tones

_STEP = 0.1  # s of the flight
_CROSS_FADE = 0.5  # bands, about an edge, over which a tone passes to the next band's losses
_NOTICEABLE = 0.01  # of the energy


@attrs.frozen(kw_only=True, eq=False)
class HeardTone:
    """One tone as it is heard, at each of `Arrival.time`."""

    source: str
    frequency: Array
    mean_square: Array


@attrs.frozen(kw_only=True, eq=False)
class Arrival:
    """Histories at the microphone, on the clock of reception."""

    case: Case
    time: Array
    emitted: Array
    noise: Array
    """Mean square by time and band, with the tones taken out."""
    tones: tuple[HeardTone, ...]
    ground: Ground | None
    warnings: tuple[Caution, ...]

    def comb(self, time: Array) -> Callable[[Array], Array]:
        """Return the ground's factor as a function of frequency, with a row for each ``time``."""
        if self.ground is None:
            return np.ones_like
        rays = _geometry(self.case, np.interp(time, self.time, self.emitted))[1]
        return partial(self.ground.tone_transmission, rays)


def arrival(case: Case) -> Arrival:
    """Follow the chain of a case with one observer, more often than its records do."""
    assert case.flight is not None
    first, last = case.flight.path.times[[0, -1]]
    emitted = np.linspace(first, last, int((last - first) / _STEP) + 2)
    chain, (at, rays) = Chain(case), _geometry(case, emitted)
    grounds = [step for step in case.steps.values() if _has_comb(step)]
    others = {name: step for name, step in case.steps.items() if not _has_comb(step)}
    transmission = np.broadcast_to(chain.transmission(rays, others), at.shape)

    noise, tones, unnamed = np.zeros(at.shape), [], {}
    for label, source in case.sources_at(at.time).items():
        radiated = chain.radiate(at, {label: source})[label]
        with located(f"sources.{label}", file=case.file, time=at.time):
            rest, named = named_tones(label, source, at, radiated)
        for frequency, mean_square in named:
            heard = mean_square * _at_tone(transmission, case, frequency)
            tones.append(HeardTone(source=label, frequency=frequency, mean_square=heard))
        for component, values in rest.items():
            noise += (arriving := values * transmission)
            if "tone" in component.lower():
                unnamed[label, component] = float(arriving.sum())

    total = noise.sum() + sum(tone.mean_square.sum() for tone in tones)
    noticeable = [key for key, energy in unnamed.items() if energy > _NOTICEABLE * total]
    return Arrival(
        case=case,
        time=chain.arrival_time(emitted, rays.observer),
        emitted=emitted,
        noise=noise,
        tones=tuple(tones),
        ground=next((step for step in grounds if isinstance(step, Ground)), None),
        warnings=tuple(_cautions(noticeable, others)),
    )


def _geometry(case: Case, emitted: Array) -> tuple[Emission, Rays]:
    (observer,) = case.observers.values()
    return Chain(case).geometry(emitted[:, None], observer.position)


def _has_comb(step: Step) -> bool:
    return type(step).transmission is Ground.transmission


def _at_tone(transmission: Array, case: Case, frequency: Array) -> Array:
    """Return the factor of the tone's own band, as in a run, but with no jump at an edge."""
    top, rows = len(case.bands) - 1, np.arange(len(frequency))
    place = np.clip(10 * np.log10(np.maximum(frequency, 1e-9)) - case.bands.first, 0, top)
    below = place.astype(np.intp)
    onward = np.clip((place - below - 0.5) / _CROSS_FADE + 0.5, 0, 1)
    above = np.minimum(below + 1, top)
    return transmission[rows, below] ** (1 - onward) * transmission[rows, above] ** onward


def _cautions(unnamed: list[tuple[str, str]], steps: dict[str, Step]) -> Iterator[Caution]:
    for label, component in unnamed:
        yield Caution(
            f"its component {component!r} is known only by band, so it has the right level but "
            "hisses. Do not judge its character from this sound; a plugin can name its tones "
            "with emit_tones.",
            code="tones-as-noise",
            where=f"sources.{label}",
            subject=component,
            brief=f"{component} is heard as noise",
        )
    for name, step in steps.items():
        if "ground reflection" in step.effects:
            yield Caution(
                "this reflection is known only by band, so the sound lacks the ground's comb. "
                "Use the step ground to hear it.",
                code="no-comb",
                where=f"propagation.{name}",
                brief="the sound lacks the ground's comb",
            )
