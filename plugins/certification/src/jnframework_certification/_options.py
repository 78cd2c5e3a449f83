"""The choices of method that move the levels."""

from collections.abc import Iterator, Mapping

from jnframework import Case, installed
from jnframework.builtin.propagation import Absorption, Doppler, Ground, Impedance, Spreading


def options_of(cases: Mapping[str, Case]) -> dict[str, str]:
    """Return the choices in words, saying where the approach differs from the take-off."""
    departing, arriving = (dict(_options(cases[name])) for name in ("flyover", "approach"))
    return {
        name: words if words == arriving[name] else f"{words}; on approach, {arriving[name]}"
        for name, words in departing.items()
    }


def _options(case: Case) -> Iterator[tuple[str, str]]:
    found: dict[str, list[str]] = {
        name: [] for name in ("ground", "lateral_attenuation", "absorption", "other_steps")
    }
    for step in case.steps.values():
        method = installed().origin(type(step))[0]
        if isinstance(step, Ground):
            surface: str = step.surface or "grass"
            if step.flow_resistivity:
                surface = f"flow resistivity {step.flow_resistivity:g} Pa s/m^2"
            found["ground"].append(surface + (", as under the track" if step.under_track else ""))
        elif "ground reflection" in step.effects:
            found["ground"].append(method)
        elif {"lateral ground effect", "engine installation"} & set(step.effects):
            found["lateral_attenuation"].append(f"{method} ({' and '.join(step.effects)})")
        elif "air absorption" in step.effects:
            uniform = isinstance(step, Absorption) and not step.layered
            found["absorption"].append(method + (", the same at every height" if uniform else ""))
        elif type(step) not in (Doppler, Impedance, Spreading):
            found["other_steps"].append(method)
    yield "lowest_tone_band", f"{case.metrics.lowest_tone_band:g} Hz"
    yield from ((name, ", ".join(words) or "none") for name, words in found.items())
    yield (
        "metrics",
        ("smoothed, not to regulation" if case.metrics.smooth else "to regulation")
        + (", SLOW weighting" if case.metrics.slow else ", no SLOW weighting"),
    )
