"""The ranges over which GE compared the method with measurements (section 3.2.1)."""

from collections.abc import Iterator

import numpy as np

from jnframework import Emission, Range
from jnframework_suppressor_ms._ejector import Shroud
from jnframework_suppressor_ms._flow import Flow, Suppressed
from jnframework_suppressor_ms._gas import Exhaust, RoundJet
from jnframework_suppressor_ms._nozzle import Chutes, Layout, Tubes
from jnframework_suppressor_ms._round_jet import ANGLES, FASTEST, SLOWEST
from jnframework_suppressor_ms._units import FOOT, RANKINE

# Area ratio, number, radius ratio and cant, by kind of element and whether the flow is dual.
_ELEMENT_LIMITS = {
    ("tubes", False): ((2, 8), (7, 253), (0, 0.75), (0, 5)),
    ("tubes", True): ((2, 8), (7, 253), (0.653, 0.783), (0, 0)),
    ("chutes", False): ((1.5, 2.5), (24, 64), (0, 0.783), (-10, 15)),
    ("chutes", True): ((1.5, 3), (20, 40), (0.653, 0.783), (0, 0)),
}


def tested_ranges(flow: Flow, elements: Tubes | Chutes | None, at: Emission) -> Iterator[Range]:
    jet, behind = flow.jet, flow.suppressed
    yield Range(
        "angle from the inlet",
        at.angle,
        ANGLES[0],
        ANGLES[-1],
        "deg",
        beyond="Mixing noise is held at the last angle.",
        geometric=True,
    )
    yield Range("equivalent diameter", jet.diameter * FOOT, 0.8 * FOOT, unit="m")
    yield from _of_stream("secondary" if behind and behind.inner else "jet", jet)
    if behind is None or elements is None:
        return
    yield _of_velocity("merged jet", behind.mixed)
    yield Range(
        "merged velocity over that of the elements",
        behind.merged.velocity / jet.velocity,
        high=1,
        beyond="Merging cannot speed a jet up, so the merged noise is unsound.",
        where=jet.running,
    )
    yield from _of_elements(elements, behind.layout)
    if behind.inner:
        yield from _of_inner_stream(behind, behind.inner)
    if behind.shroud:
        yield from _of_ejector(behind.shroud, behind.layout, at)


def _of_velocity(name: str, jet: RoundJet) -> Range:
    return Range(
        f"{name} velocity",
        jet.velocity * FOOT,
        SLOWEST * FOOT,
        FASTEST * FOOT,
        "m/s",
        beyond="Mixing noise is continued by a power law.",
        where=jet.running,
    )


def _of_stream(name: str, jet: Exhaust) -> Iterator[Range]:
    yield _of_velocity(name, jet)
    # GE's lowest, 519 °R, is the standard day's 288.15 K rounded up.
    temperature = jet.total_temperature * RANKINE
    yield Range(f"{name} total temperature", temperature, 288.15, 2100 * RANKINE, "K")
    high = "The level may be several decibels too high, as it is for measured cold jets."
    yield Range(f"{name} pressure ratio", jet.pressure_ratio, 1, 4, beyond=high)


def _of_elements(elements: Tubes | Chutes, layout: Layout) -> Iterator[Range]:
    kind = "tubes" if isinstance(elements, Tubes) else "chutes"
    area, number, radius, cant = _ELEMENT_LIMITS[kind, layout.envelope.inner_area is not None]
    yield Range(f"area ratio of the {kind}", elements.area_ratio, *area)
    yield Range(f"number of {kind}", elements.number, *number)
    yield Range("radius ratio", np.round(layout.radius_ratio, 3), *radius)
    yield Range(f"cant of the {kind}", elements.cant, *cant, "deg")
    yield Range(
        f"flow area from the dimensions of the {kind}, over the stream's,",
        layout.area_agreement,
        0.95,
        1.05,
        beyond="Both are used as given; check that they describe one nozzle.",
    )


def _of_inner_stream(behind: Suppressed, inner: Exhaust) -> Iterator[Range]:
    merged = behind.merged
    faster = inner.velocity >= merged.velocity
    yield from _of_stream("primary", inner)
    yield Range("merged area over the primary's", merged.area / inner.area, 0.65, 8, where=faster)
    yield Range("merged velocity over the primary's", merged.velocity / inner.velocity, 0.2)


def _of_ejector(shroud: Shroud, layout: Layout, at: Emission) -> Iterator[Range]:
    yield Range("ejector area ratio", shroud.area_ratio, 1, 1.97)
    yield Range("ejector diameter over the nozzle's", shroud.radius / layout.radius, 1, 1.28)
    wall, longest = ("lined", 2) if shroud.liner else ("hard-wall", 4)
    yield Range(f"length ratio of the {wall} ejector", shroud.length_ratio, 0, longest)
    if shroud.liner and shroud.liner.tabulated is not None:
        low, high = shroud.liner.tabulated[0, [0, -1]]
        yield Range(
            "frequency, for the liner's impedance table,",
            at.received_frequency,
            low,
            high,
            "Hz",
            beyond="The table's end values are held.",
        )
