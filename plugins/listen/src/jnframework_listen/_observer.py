"""Which microphone to listen at: one of the case's own, or a certification point."""

import attrs

from jnframework import Case, InputError, installed

_POINTS = ("flyover", "lateral", "approach")


def observers_of(case: Case) -> list[str]:
    """Return the names that can be heard, the default first."""
    own = list(case.observers) if case.flight else []
    points = _POINTS if "certification" in case.sections else ()
    return list(dict.fromkeys([*own, *points]))


def heard_at(case: Case, name: str | None) -> Case:
    """Return the case with the flight that this observer hears, and no other observer."""
    names = observers_of(case)
    if name is None or not names:
        _require_a_default(case, names)
    name = names[0] if name is None else name
    if name not in names:
        raise InputError(f"there is no {name!r}. Choose from: {', '.join(names)}.", "observer")
    if case.flight and name in case.observers:
        return attrs.evolve(case, observers={name: case.observers[name]})
    installed().find("commands", "certify")  # or say what to install
    from jnframework_certification import reference_cases

    return reference_cases(case)[name]


def _require_a_default(case: Case, points: list[str]) -> None:
    """Refuse half a flyover, which a certification point must not replace unasked."""
    instead = " Or name a certification point as the observer: flyover, lateral or approach."
    instead *= bool(points)
    if case.flight and not case.observers:
        raise InputError(
            "missing, so nobody hears the flight. Add a table such as [observers.home] with "
            f"position = [6500, 0, 1.2].{instead}",
            "observers",
        )
    if case.observers and not case.flight:
        raise InputError(
            f"missing, so the observers have nothing to hear. Add [flight].{instead}", "flight"
        )
    if not points:
        raise InputError(
            f"missing{', and an arc is no flyover' * bool(case.arc)}. To be heard, a case needs "
            "[flight] and [observers.NAME], or [certification].",
            "flight",
        )
