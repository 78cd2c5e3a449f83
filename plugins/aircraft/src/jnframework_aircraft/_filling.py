"""All of a case's other keys, from the aircraft and what the user wrote."""

from collections.abc import Mapping
from typing import Any

from jnframework import InputError, dotted_keys, installed
from jnframework_aircraft import _flying
from jnframework_aircraft._adjusting import adjustments
from jnframework_aircraft._calibration import POINTS, error_estimates
from jnframework_aircraft._description import Description, given_or_rule
from jnframework_aircraft._engine import Powerplant, powerplant
from jnframework_aircraft._merging import (
    Estimate,
    Keys,
    merged,
    method_of,
    only_those_in,
    table_at,
    taken_by,
    unmarked,
)
from jnframework_aircraft._remarks import OPENING, remarks_on
from jnframework_aircraft._sources import METHODS, single_jet, source_estimates
from jnframework_certification import Approach, Takeoff

_STEPS = ["doppler", "spreading", "impedance", "arp866", "ground", "air5662"]
_CLEANUP = "sources.fan.flight_cleanup"
_NOT_PERFORMANCE = {"flap", "angle_of_attack", "cutback_height"}


def filled(aircraft: Description, written: Mapping[str, Any]) -> Keys:
    """Return the case's other keys, with each estimate as an `Estimate`."""
    plant = powerplant(aircraft, written)
    slats_move = "procedure" in table_at(written, "flight")
    sources, written = _sources(aircraft, plant, written, slats_move)
    estimates = {
        "engine": plant.estimates,
        "sources": sources,
        "metrics": {
            "lowest_tone_band": Estimate(
                800, "below this, the ground's ripple would pass for tones"
            )
        },
        "certification": _flying.certification_estimates(aircraft) | error_estimates(aircraft),
    }
    if "arc" not in written:
        estimates["propagation"] = _propagation(aircraft, table_at(written, "propagation"))
    if aircraft.certified:
        levels = {name: getattr(aircraft.certified, name) for name in POINTS}
        estimates["certification"]["certified"] = Estimate(levels, "aircraft.certified")
    _check_flights(aircraft, plant, estimates["certification"], written)

    keys = _merged(estimates, written)
    _check_arc(keys)
    return _merged(_following(aircraft, plant, keys), keys, was_filled=_was_filled(written))


def _was_filled(written: Mapping[str, Any]) -> bool:
    """Say whether these are a filled case's keys, in which whatever is absent was left out."""
    remarks = table_at(written, "certification").get("remarks")
    return isinstance(remarks, list | tuple) and any(str(r).startswith(OPENING) for r in remarks)


def _merged(estimates: Keys, written: Mapping[str, Any], was_filled: bool | None = None) -> Keys:
    if _was_filled(written) if was_filled is None else was_filled:
        estimates = only_those_in(written, estimates)
    return merged(estimates, written)


def _sources(
    aircraft: Description, plant: Powerplant, written: Mapping[str, Any], slats_move: bool
) -> tuple[Keys, Mapping[str, Any]]:
    """Return the estimates that suit each method, and the user's keys with lists added to."""
    estimates = source_estimates(aircraft, plant, slats_move=slats_move)
    own_sources = dict(table_at(written, "sources"))
    for label, name in METHODS.items():
        own = table_at(own_sources, label)
        method = method_of("sources", own)
        if "method" in own and method is not installed().find("sources", name):
            inputs = taken_by(method, estimates[label])
            if label == "jet" and "primary" not in inputs and "mixed_velocity" in plant.engine.deck:
                inputs = taken_by(method, single_jet())
            estimates[label] = inputs
            continue
        estimates[label] = {"method": Estimate(name, "the usual method")} | estimates[label]
        listed = adjustments(aircraft, plant.design.fan_diameter, label, own)
        if "adjust" in own:
            own_sources[label] = {**own, "adjust": listed}
        elif listed:
            estimates[label]["adjust"] = listed
    return estimates, {**written, "sources": own_sources} if own_sources else written


def _propagation(aircraft: Description, own: Mapping[str, Any]) -> Keys:
    options = {
        "arp866": {"layered": Estimate(False, "the reference day absorbs alike at every height")},
        "ground": {"under_track": Estimate(True, "air5662 gives what changes to the side")},
        "air5662": {"mounting": given_or_rule(aircraft, "mounting")},
    }
    steps = own.get("steps", _STEPS)
    if not isinstance(steps, list | tuple):
        return {}
    if "air5662" not in steps:
        del options["ground"]
    return {"steps": Estimate(_STEPS, "grass, and SAE AIR5662 to the side")} | {
        name: keys
        for name, keys in options.items()
        if name in steps and table_at(own, name).get("method", name) == name
    }


def _check_flights(
    aircraft: Description, plant: Powerplant, estimates: Keys, written: Mapping[str, Any]
) -> None:
    """Check the flights that rest on ``[aircraft]`` alone; a fault in others has its own key."""
    own = written.get("certification", {})
    if "engine" in written or not isinstance(own, Mapping):
        return
    changed = set(own) - {"takeoff", "approach"}
    changed |= {p for p in ("takeoff", "approach") if set(table_at(own, p)) - _NOT_PERFORMANCE}
    if changed & {"wing_area", "full_thrust", "takeoff_mass", "landing_mass"}:
        return
    if not changed & {"takeoff", "takeoff_flight"}:
        _flying.check_takeoff(aircraft, plant, Takeoff(**unmarked(estimates["takeoff"])))
    if not changed & {"approach", "approach_flight"}:
        _flying.check_approach(aircraft, plant, Approach(**unmarked(estimates["approach"])))


def _check_arc(keys: Keys) -> None:
    flap = table_at(keys, "sources", "airframe", "flap").get("deflection")
    if "arc" in keys and isinstance(flap, Estimate):
        raise InputError(
            "the airframe's flaps and gear follow a flight, which an arc does not have. "
            "To hear the engines alone, write airframe = false under [sources].",
            "arc",
        )


def _following(aircraft: Description, plant: Powerplant, keys: Keys) -> Keys:
    """Return the estimates that depend on which others are in force."""
    sources, own = table_at(keys, "sources"), table_at(keys, "certification")
    on_approach = {}
    if isinstance(table_at(sources, "fan").get("flight_cleanup"), Estimate):
        on_approach[_CLEANUP] = Estimate("approach", "the fan's clean-up for that phase")
    estimates: Keys = {}
    if own:
        remarks = remarks_on(aircraft, sources)
        estimates["certification"] = {"remarks": remarks}
        if on_approach and _CLEANUP not in dict(dotted_keys(table_at(own, "approach_changes"))):
            estimates["certification"]["approach_changes"] = on_approach
        if isinstance(listed := own.get("remarks"), list | tuple) and not _was_filled(keys):
            keys["certification"]["remarks"] = [*listed, *remarks]

    npd: Keys = {}
    estimates["npd"] = npd
    if "net_thrust" in plant.engine.deck:
        phases = {"departure": ("takeoff", 10), "approach": ("approach", 35)}
        flaps = {m: unmarked(table_at(own, p).get("flap", f)) for m, (p, f) in phases.items()}
        npd |= _flying.npd_estimates(plant, flaps, _flying.approach_speed(plant, own))
    if on_approach and "approach" in npd:
        npd["approach"]["changes"] = on_approach
    return estimates
