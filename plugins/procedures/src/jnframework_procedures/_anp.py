"""The ANP database's tables of procedural steps, read as plans."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from jnframework import InputError, located
from jnframework_procedures._aircraft import FOOT, KNOT
from jnframework_procedures._anp_tables import Row, chosen, distinct, in_order, plain, read_rows
from jnframework_procedures._flaps import LANDING, TAKEOFF, UP
from jnframework_procedures._legs import Legs
from jnframework_procedures._plan import Plan, Planned, enough_flaps
from jnframework_procedures._section import AnpSteps, Step

_KEY = "procedure.anp"
_POUND = 0.45359237  # kg
_RATINGS = {
    "maxtakeoff": "takeoff",
    "maxtkoffhitemp": "takeoff",
    "maxclimb": "climb",
    "maxclimbhitemp": "climb",
    "maxcontinuous": "climb",
    "minimumthrust": "cutback",
}


def departure(legs: Legs) -> Plan:
    source = _source(legs)
    with located(_KEY):
        rows = _profile(source, "departure")
        stage = source.stage_length or _nearest_stage(source, rows, legs.aircraft.mass)
        rows = in_order(chosen(rows, "stage_length", str(stage)))
        # The first flap setting is the take-off's, the last is up, and the rest lie evenly between.
        names = distinct(row.text("flap") for row in rows)
        guessed = {n: TAKEOFF * (1 - i / max(len(names) - 1, 1)) for i, n in enumerate(names)}
        positions = guessed | _own_flaps(legs, source, names)
        _check_names(source.ratings, distinct(r.text("thrust rating") for r in rows), "ratings")
        steps = [_departure_step(row, positions[row.text("flap")], source) for row in rows]
        if steps[0].type != "takeoff":
            raise rows[0].error("a departure starts with a Takeoff step. Add one.")
    return Plan(steps=steps, key=_KEY)


def _departure_step(row: Row, flaps: float, source: AnpSteps) -> Planned:
    rating = row.text("thrust rating")
    if (thrust := source.ratings.get(rating) or _RATINGS.get(plain(rating))) is None:
        raise row.error(
            f"the rating {rating!r} is not known. Give its share of full thrust, as in "
            f'ratings = {{ "{rating}" = 0.8 }}.'
        )
    keys: dict[str, Any] = {"type": row.kind, "thrust": thrust}
    if row.kind == "climb":
        keys["height"] = row.number("altitude", FOOT)
    elif row.kind.startswith("accel"):
        keys |= {"type": "accelerate", "speed": row.number("CAS", KNOT)}
        if share := row.optional("accel percentage", 0.01):
            keys["acceleration_share"] = share
        else:
            keys["climb_rate"] = row.number("rate of climb", FOOT / 60)
    elif row.kind != "takeoff":
        raise row.error("a departure's steps are Takeoff, Climb and Accelerate. Correct it.")
    return _planned(row, flaps, **keys)


def approach(legs: Legs) -> Plan:
    """ANP gives each step's start, so a step ends where the next one begins."""
    source = _source(legs)
    with located(_KEY):
        for name in ("stage_length", "ratings"):
            if getattr(source, name):
                raise InputError("an approach has none. Remove it.", name)
        rows = in_order(_profile(source, "approach"))
        kinds = [row.kind for row in rows]
        if "land" not in kinds[1:]:
            raise rows[-1].error("an approach descends, and then has a Land step. Add it.")
        down = kinds.index("land", 1)
        own = _own_flaps(legs, source, distinct(row.text("flap") for row in rows))
        steps, gear = [], False
        for row, after in pairwise(rows[: down + 1]):
            flap, keys = row.text("flap"), _airborne_keys(row, after)
            lands = flap == rows[down].text("flap")
            first = row.number("CAS", KNOT)
            speed = (first + (keys["speed"] or first)) / 2
            position = own.get(flap, LANDING if lands else enough_flaps(legs.flaps, speed))
            if flap not in own and plain(flap).startswith("zero"):
                position = UP
            gear = gear or lands or flap.upper().endswith("_D") or (not flap and position > TAKEOFF)
            if keys["type"] == "level" or keys["height"] < row.number("altitude", FOOT):
                steps.append(_planned(row, position, gear, **keys))
        landing = own.get(rows[down].text("flap"), LANDING)
        steps += _runway_steps(legs, rows[down:], landing)
        start_height, start_speed = rows[0].number("altitude", FOOT), rows[0].number("CAS", KNOT)
        _planned(rows[0], UP, type="descend", angle=3, height=start_height, speed=start_speed)
    return Plan(steps=steps, key=_KEY, start_height=start_height, start_speed=start_speed)


def _airborne_keys(row: Row, after: Row) -> dict[str, Any]:
    last = after.kind == "land"
    keys: dict[str, Any] = {
        "speed": None if last else after.optional("CAS", KNOT),
        "thrust": "idle" if row.kind.endswith("idle") else None,
    }
    if row.kind.startswith("level"):
        return keys | {"type": "level", "distance": row.number("distance", FOOT)}
    if not row.kind.startswith("descend"):
        raise row.error("before Land, an approach's steps are Descend and Level. Correct it.")
    # The land step flies the rest of the last descent.
    height = row.number("altitude", FOOT / 2) if last else after.number("altitude", FOOT)
    return keys | {"type": "descend", "height": height, "angle": abs(row.number("descent angle"))}


def _runway_steps(legs: Legs, rows: Sequence[Row], flaps: float) -> list[Planned]:
    steps: list[Planned] = []
    for row, after in zip(rows, [*rows[1:], None], strict=True):
        if row is not rows[0] and row.kind != "decelerate":
            raise row.error("after Land, an approach's steps are Decelerate. Correct it.")
        distance = row.optional("touchdown roll" if row is rows[0] else "distance", FOOT)
        if not distance and steps:
            continue
        keys: dict[str, Any] = {"type": "land", "distance": distance or None}
        keys["thrust"] = row.optional("start thrust", 0.01) or None
        if after is not None:
            true = float(legs.true_speed(after.number("CAS", KNOT), 0.0))
            keys["speed"] = max(true - legs.options.headwind, 2.0)
        steps.append(_planned(row, flaps, True, **keys))
    return steps


def _source(legs: Legs) -> AnpSteps:
    if legs.options.anp is None:
        raise InputError('missing. Say where the tables are: anp = { folder = "ANP" }.', _KEY)
    return legs.options.anp


def _profile(source: AnpSteps, operation: str) -> list[Row]:
    if not (rows := read_rows(source.folder, f"{operation}proceduralsteps")):
        raise InputError(
            f"{source.folder} has no Default_{operation}_procedural_steps.csv. "
            "Name the folder that holds the database's CSV files.",
            "folder",
        )
    return chosen(chosen(rows, "aircraft", source.aircraft), "profile", source.profile)


def _nearest_stage(source: AnpSteps, rows: Sequence[Row], mass: float) -> str:
    """Return the stage length nearest in weight, or the last if there is no table of weights."""
    stages, aircraft = distinct(row.text("stage_length") for row in rows), rows[0].text("aircraft")
    gaps = {
        row.text("stage_length"): abs(row.number("weight", _POUND) - mass)
        for row in read_rows(source.folder, "weights")
        if row.text("aircraft") == aircraft and row.text("stage_length") in stages
    }
    return min(gaps, key=gaps.__getitem__, default=stages[-1])


def _own_flaps(legs: Legs, source: AnpSteps, names: Sequence[str]) -> dict[str, float]:
    _check_names(source.flaps, names, "flaps")
    with located("flaps"):
        return {name: legs.flaps.position(flap) for name, flap in source.flaps.items()}


def _check_names(given: Mapping[str, Any], names: Sequence[str], key: str) -> None:
    for name in given.keys() - set(names):
        listed = ", ".join(filter(None, names))
        raise InputError(f"the profile has no {name!r}. Use one of: {listed}.", key)


def _planned(row: Row, flaps: float, gear: bool = False, **keys: Any) -> Planned:
    """Return a row's step, held to the same bounds as a user's own."""
    try:
        step = Step.from_dict(keys)
    except InputError as error:
        raise row.error(error) from None
    return Planned(flaps=flaps, gear=gear, **{name: getattr(step, name) for name in keys})
