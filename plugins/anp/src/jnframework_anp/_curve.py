"""Levels under a straight, level flight, at the ten standard distances."""

from collections.abc import Mapping
from functools import cached_property

import attrs
import numpy as np

import jnframework as jn
from jnframework_anp._layout import (
    DISTANCES_FT,
    FOOT,
    METRICS,
    POUND_FORCE,
    REFERENCE_SPEED,
    SEA_LEVEL_PRESSURE,
)

_REFERENCE = 1000 * FOOT  # where the engine runs, and the spectral class is taken
_EXPOSURES = ("EPNL", "SEL")
_MICROPHONE = 1.2
_HEIGHT = _REFERENCE + _MICROPHONE
_RECORDS = 161  # at 1000 ft, 40 s either side: 11 times the distance


@attrs.frozen(kw_only=True, eq=False)
class Curve:
    """One power setting of one mode."""

    mode: str
    """``A`` or ``D``."""
    thrust: float
    """The deck's setting."""
    power: float
    """Corrected net thrust an engine [lbf]."""
    levels: Mapping[str, jn.Array]
    """``EPNL``, ``LAmax``, ``PNLTM``, ``SEL`` and any other metric that the case asks for, at the
    ten distances. A cell too quiet to rate is minus infinity."""
    spectrum: jn.Array
    """At LAmax under the flight at 1000 ft, set to 70 dB at 1 kHz."""


@attrs.frozen(kw_only=True, eq=False)
class Mode:
    """The aircraft as it flies for the approach or the departure tables."""

    letter: str
    case: jn.Case
    steps: Mapping[str, jn.Step]
    columns: Mapping[str, object]
    angle_of_attack: float
    speed: float
    net_thrust: str
    cautions: jn.Cautions

    def curve(self, thrust: float) -> Curve:
        flight = jn.Flight(
            straight=jn.Straight(start=(0, 0, _HEIGHT), speed=self.speed, duration=1),
            columns=self.columns,
            thrust=thrust,
            angle_of_attack=self.angle_of_attack,
        )
        flown = attrs.evolve(self.case, flight=flight)
        chain, sources = jn.Chain(flown), flown.sources_at()
        (time, rays), factor = self._records, self._transmission
        # The aircraft makes the same sound at every distance: that which it makes at 1000 ft.
        from_path = np.arctan2(rays.source_height - _MICROPHONE, -rays.source[0])
        angle = np.degrees(from_path) + self.angle_of_attack
        above = (angle < 0) | (angle > 180)
        at = chain.emission(0.0, 180 - np.abs(180 - np.abs(angle)), 180.0 * above, rays.distance)
        heard = {
            label: np.broadcast_to(sum(parts.values()) * factor, rays.shape)
            for label, parts in chain.radiate(at, sources).items()
        }
        spectra = _history(sum(heard.values()), time, flown.metrics)
        events = _events(spectra)
        self._check(events)

        index, epnl = np.arange(_RECORDS), events["EPNL"]
        in_window = (index >= epnl.first[:, None]) & (index <= epnl.last[:, None])
        in_window &= np.isfinite(epnl.level)[:, None]
        self.cautions.review(at, rays, in_window=in_window[..., None], sources=sources)
        self.cautions.weigh(_below_total(heard))

        row = DISTANCES_FT.index(1000)
        spectrum = np.maximum(spectra.level[row, spectra.rated("la")[row].argmax()], 0)
        duration = 10 * np.log10(self.speed / REFERENCE_SPEED)
        return Curve(
            mode=self.letter,
            thrust=thrust,
            power=corrected_thrust(flown, self.net_thrust, thrust, self._mach, _HEIGHT),
            levels={
                name: event.level + duration * (name in _EXPOSURES)
                for name, event in events.items()
            },
            spectrum=spectrum - spectrum[jn.band_number(1000) - jn.Bands().first] + 70,
        )

    @property
    def _mach(self) -> float:
        return float(self.speed / self.case.atmosphere.at(_HEIGHT).sound_speed)

    @cached_property
    def _records(self) -> tuple[jn.Array, jn.Rays]:
        """Reception times and their rays, with a row for each distance."""
        mach = self._mach
        distance = FOOT * np.array(DISTANCES_FT, dtype=float)[:, None]
        # A far event is slow, so its records are as much longer than 0.5 s as it is further.
        time = 0.5 * np.maximum(distance / _REFERENCE, 1) * (np.arange(_RECORDS) - _RECORDS // 2)
        past = self.speed * time + mach * distance  # where the aircraft is when the sound arrives
        x = (past - mach * np.sqrt(past**2 + (1 - mach**2) * distance**2)) / (1 - mach**2)
        rays = jn.Rays(
            source=(x[..., None], 0, distance[..., None] + _MICROPHONE),
            observer=(0, 0, _MICROPHONE),
            atmosphere=self.case.atmosphere,
        )
        return time, rays

    @cached_property
    def _transmission(self) -> jn.Array:
        chain, rays = jn.Chain(self.case), self._records[1]
        fixed = {name: step for name, step in self.steps.items() if "impedance" in step.effects}
        along = {name: step for name, step in self.steps.items() if name not in fixed}
        at_reference = attrs.evolve(rays, source=(0, 0, _HEIGHT))
        return chain.transmission(at_reference, fixed) * chain.transmission(rays, along)

    def _check(self, events: Mapping[str, jn.Event]) -> None:
        for name in METRICS:
            event = events[name]
            if not np.isfinite(event.level[0]):
                raise jn.InputError(
                    f"too quiet even at {DISTANCES_FT[0]} ft to have an {name}. "
                    "Raise the thrust, or add the aircraft's other sources."
                )
            if np.any(event.cut_at_start | event.cut_at_end):
                self.cautions.add(
                    # Manual: An NPD level is cut short at some distances. Take it as a lower bound
                    # there.
                    jn.Caution(
                        f"{name} is cut short at some distances, and may be too low.",
                        code="cut-short",
                        where="npd",
                        subject=name,
                        values={"metrics": [METRICS[name]]},
                        brief=f"{name} is cut short at some distances",
                    )
                )


def corrected_thrust(
    case: jn.Case, column: str, thrust: float, mach: float, height: float
) -> float:
    """Return one engine's net thrust [lbf] over the pressure ratio of the deck's own air."""
    assert case.engine is not None
    engine, air = case.engine, case.atmosphere
    decks_day = attrs.evolve(
        air,
        temperature=engine.temperature or air.temperature,
        pressure=engine.pressure or SEA_LEVEL_PRESSURE,
    )
    net_thrust = engine.at(thrust, mach, height)(jn.Deck(column), "N")
    return float(net_thrust * SEA_LEVEL_PRESSURE / decks_day.at(height).pressure / POUND_FORCE)


def _history(mean_square: jn.Array | int, time: jn.Array, options: jn.Metrics) -> jn.Spectra:
    spectra = jn.Spectra(mean_square=mean_square, time=time, options=options)
    if not options.slow:
        return spectra
    # Each distance has its own time step.
    rows = [
        jn.slow_weighted(jn.Spectra(mean_square=row, time=clock)).mean_square
        for row, clock in zip(spectra.mean_square, time, strict=True)
    ]
    return attrs.evolve(spectra, mean_square=np.array(rows))


def _events(spectra: jn.Spectra) -> dict[str, jn.Event]:
    options = spectra.options
    of_events = [name for name, m in options.options.items() if isinstance(m, jn.EventMetric)]
    others = {name: name for name in options.names or of_events if name not in METRICS.values()}
    with jn.located("metrics"):
        return {
            heading: spectra.event(name)
            if isinstance(options.metric(name), jn.EventMetric)
            else jn.Event(level=spectra.rated(name).max(axis=-1))
            for heading, name in (METRICS | others).items()
        }


def _below_total(heard: Mapping[str, jn.Array]) -> dict[str, float]:
    """Return how far each source's peak lies below the total's, where it comes nearest."""
    about_the_peak = slice(_RECORDS // 2 - 16, _RECORDS // 2 + 17, 2)
    each = np.array([values[::3, about_the_peak] for values in heard.values()])
    spectra = jn.Spectra(mean_square=np.concatenate([each.sum(axis=0, keepdims=True), each]))
    peaks = np.maximum([spectra.rated(name).max(axis=-1) for name in ("la", "pnl")], -1e3)
    gaps = np.where(peaks[:, :1] > 0, peaks[:, :1] - peaks[:, 1:], np.inf)
    return dict(zip(heard, gaps.min(axis=(0, 2)).tolist(), strict=True))
