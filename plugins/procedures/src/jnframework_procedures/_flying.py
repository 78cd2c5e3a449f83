"""Flying a plan from its first step to its last, as far as the deck reaches."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

import attrs
import numpy as np

from jnframework import GRAVITY, Array, Caution, InputError, Table
from jnframework_procedures._aircraft import KNOT, V2_OVER_STALL
from jnframework_procedures._flaps import UP
from jnframework_procedures._legs import Legs, Start, ground_length
from jnframework_procedures._plan import THRESHOLD_HEIGHT, Plan, Planned
from jnframework_procedures._refusals import check_lift, check_path, check_powered
from jnframework_procedures._rows import Rows, backwards, joined, until

_KEPT = ("time", "x", "z", "airspeed", "speed", "share", "turning", "sine", "flaps", "gear")
_TAXI_SPEED = 30 * KNOT
_BRAKING = 2.0  # m/s², where a land step gives no distance
_IDLE_IMBALANCE = 0.02  # of the weight
_INSIDE_DECK = 1 - 2e-3  # the chain takes Mach number at the source's height, and between rows
_REACHED = 0.01  # m, or m/s
_BRIEFS = {
    "step-skipped": "is left out",
    "reverse-thrust": "is heard as forward thrust",
    "idle-imbalance": "does not balance at idle",
}


def fly(legs: Legs, plan: Plan) -> tuple[Table, list[Caution]]:
    """Return the flight's table and its warnings."""
    flight = _Flight(legs, plan)
    if plan.steps[0].type == "takeoff":
        flight.depart()
    else:
        flight.arrive()
    return flight.table(), flight.warnings


@attrs.define
class _Flight:
    legs: Legs
    plan: Plan
    flown: list[Rows] = attrs.Factory(list)
    warnings: list[Caution] = attrs.Factory(list)
    index: int = 0

    @property
    def now(self) -> Start:
        return _last(self.flown[-1])

    def depart(self) -> None:
        for index, step in enumerate(self.plan.steps):
            with self._naming(index):
                if not self._departure_step(step):
                    self._warn_of_deck("ends", self.now)
                    return
            if self.now["z"] >= self.plan.end_height - _REACHED:
                return

    def arrive(self) -> None:
        steps, height = list(self.plan.steps), self.plan.start_height
        down = [step.type for step in steps].index("land")
        length = 0.0
        for index, step in enumerate(steps[:down]):
            with self._naming(index):
                _check_descends(step, height)
            length, height = length + ground_length(step, height), step.height or height
        # The last descent goes on to the runway, and crosses the threshold at its set height.
        flare = attrs.evolve(
            steps[down - 1], height=0.0, speed=None, flaps=steps[down].flaps, gear=True
        )
        past = ground_length(flare, THRESHOLD_HEIGHT) - ground_length(flare, height)
        start: Start = {
            "time": 0.0,
            "x": past - length,
            "z": self.plan.start_height,
            "speed": self.plan.start_speed,
        }
        airborne = []
        for step in (*steps[:down], flare):
            airborne.append((step, start, rows := self.legs.on_path(step, start)))
            start = _last(rows)
        self._add_within_deck(airborne)
        for index in range(down, len(steps)):
            with self._naming(index):
                self._roll_out(steps[index])

    def table(self) -> Table:
        legs, rows = self.legs, joined(self.flown, (*_KEPT, "step"))
        cosine = np.sqrt(1 - rows["sine"] ** 2)
        level_radius = (rows["airspeed"] * cosine - legs.options.headwind) ** 2 / (GRAVITY * cosine)
        for row, error in legs.track.check(rows["x"], rows["z"], level_radius):
            text, key = error.args
            raise InputError(f"in {self.plan.name(int(rows['step'][row]))}, {text}", key)
        self.warnings += legs.track.cautions(rows["x"])
        x, y = legs.track.position(rows["x"])
        return legs.aircraft.table(
            rows
            | {
                "time": rows["time"] - rows["time"][0],
                "x": x,
                "y": y,
                "bank": -np.degrees(np.arctan2(rows["turning"], cosine)),
                "angle_of_attack": legs.flaps.angle_of_attack(
                    rows["flaps"], rows["speed"], rows["z"] > 0
                ),
                "flap": legs.flaps.at(rows["flaps"]).flap,
                "slat": 1.0 * (rows["flaps"] > UP),
            }
        )

    def _departure_step(self, step: Planned) -> bool:
        """Fly a step, and say whether the deck reached to its end."""
        if step.type == "takeoff":
            self._take_off(step)
            return True
        if step.type in ("level", "descend"):
            _check_descends(step, (start := self.now)["z"])
            rows = self.legs.on_path(step, start)
            self._check_path(step, start, inside := self._within_deck(rows))
            self._add(inside)
            return inside is rows
        if self._done(step):
            if self.plan.key != "flight.procedure":
                text = "is left out, as its end is already passed."
                # Manual: A step is left out, as its height or speed is already passed. Remove it,
                # or check the order of the steps.
                self._warn(text, code="step-skipped", importance="minor")
            return True
        if step.thrust == "takeoff" and self.plan.cutback_height < self.plan.end_height:
            if not self._powered(step, self.plan.cutback_height):
                return False
            step = attrs.evolve(step, thrust="climb")
        return self._powered(step, self.plan.end_height)

    def _take_off(self, step: Planned) -> None:
        legs, takeoff = self.legs, self.legs.takeoff
        assert takeoff is not None
        speed = V2_OVER_STALL * float(legs.flaps.stall_speed(step.flaps))
        thinness = float(legs.true_speed(1.0, 0.0))
        roll = legs.aircraft.ground_roll(
            takeoff,
            legs.flaps.at(step.flaps),
            speed * thinness,
            legs.share(step.thrust),
            legs.options.headwind,
        )
        zero = roll["z"]
        still = {"turning": zero, "sine": zero, "flaps": zero + step.flaps}
        self._add(roll | still | {"speed": roll["airspeed"] / thinness})
        climb = attrs.evolve(
            step, height=takeoff.gear_height, speed=speed + takeoff.speed_margin, gear=True
        )
        if not self._powered(climb, np.inf):
            raise InputError(f"{self._deck_reach}, which is short of the take-off. Extend it.")
        self.flown[-1]["gear"][-1] = 0.0

    def _done(self, step: Planned) -> bool:
        if step.height is not None:
            return self.now["z"] >= step.height - _REACHED
        return self.now["speed"] >= (step.speed or 0.0) - _REACHED

    def _powered(self, step: Planned, ceiling: float) -> bool:
        if step.height is not None:
            step = attrs.evolve(step, height=min(step.height, ceiling))
        if self._done(step) or self.now["z"] >= ceiling - _REACHED:
            return True
        rows = self.legs.powered(step, self.now)
        if step.height is None:
            rows = until(rows, rows["z"], ceiling)
        inside = self._within_deck(rows)
        check_lift(self.legs, inside)
        check_powered(self.legs, step, inside)
        self._add(inside)
        return inside is rows

    def _add_within_deck(self, airborne: list[tuple[Planned, Start, Rows]]) -> None:
        """Add an arrival's legs, from where the deck covers all that follows."""
        outside = [i for i, (*_, rows) in enumerate(airborne) if self._beyond_deck(rows).max() > 1]
        first = max(outside, default=0)
        if first == len(airborne) - 1:
            raise InputError(
                f"{self._deck_reach}, which is short of the final approach. Extend it.",
                "engine.deck",
            )
        for index, (step, start, rows) in list(enumerate(airborne))[first:]:
            with self._naming(index):
                inside = backwards(self._within_deck(backwards(rows)))
                if len(inside["z"]) > 1:
                    self._check_path(step, start, inside)
                    self._add(inside)
        if outside:
            self._warn_of_deck("starts", _last(backwards(self.flown[0])))

    def _roll_out(self, step: Planned) -> None:
        speed = self.now["airspeed"] - self.legs.options.headwind
        end = step.speed or min(_TAXI_SPEED, speed)
        if end > 1.001 * speed:
            raise InputError(
                f"it would speed up from {speed:.0f} to {end:.0f} m/s on the runway. Lower it."
            )
        length = step.distance or max((speed**2 - end**2) / (2 * _BRAKING), 1.0)
        self._add(self.legs.rollout(step, self.now, length, end))
        if step.thrust not in (None, "idle") and not any(
            warning.code == "reverse-thrust" for warning in self.warnings
        ):
            text = "has its reverse thrust heard as forward thrust; no reverser is modelled."
            # Manual: No reverser is modelled, so reverse thrust is heard as forward thrust. Do not
            # rely on levels beside the landing roll.
            self._warn(text, code="reverse-thrust", importance="minor")

    def _check_path(self, step: Planned, start: Start, rows: Rows) -> None:
        check_lift(self.legs, rows)
        if step.thrust != "idle":
            check_path(self.legs, step, start, rows)
            return
        lack = float(np.mean(rows["needed"] - rows["idle"])) / self.legs.aircraft.weight
        if abs(lack) > _IDLE_IMBALANCE:
            # Manual: A step is flown at idle as stated, but this aircraft would need more thrust or
            # more drag. Change the step's angle, speed or flaps, or leave its thrust out.
            self._warn(
                f"is flown at idle as stated, but this aircraft would need more "
                f"{'thrust' if lack > 0 else 'drag'} there, by {abs(lack):.0%} of its weight.",
                code="idle-imbalance",
                importance="major",
            )

    def _add(self, rows: Rows) -> None:
        self.flown.append(rows | {"step": np.full_like(rows["z"], self.index)})

    def _beyond_deck(self, rows: Rows) -> Array:
        """Return height or Mach number over the deck's highest, whichever is more."""
        aircraft = self.legs.aircraft
        mach = rows["airspeed"] / aircraft.atmosphere.at(rows["z"]).sound_speed
        top_mach, top = (max(aircraft.engines.top(name), 1e-9) for name in ("mach", "altitude"))
        return np.maximum(mach / (top_mach * _INSIDE_DECK), rows["z"] / top)

    def _within_deck(self, rows: Rows) -> Rows:
        return until(rows, self._beyond_deck(rows), 1.0)

    @property
    def _deck_reach(self) -> str:
        mach, altitude = (self.legs.aircraft.engines.top(name) for name in ("mach", "altitude"))
        tops = [f"Mach {mach:g}"] * (mach < np.inf) + [f"{altitude:g} m"] * (altitude < np.inf)
        return f"the deck reaches only to {' and '.join(tops)}"

    def _warn_of_deck(self, verb: str, at: Start) -> None:
        self.warnings.append(
            # Manual: The deck's Mach number or height ends a departure early, or starts an approach
            # late, so contours may not close. Extend the deck.
            Caution(
                f"{self._deck_reach}, so the flight {verb} at a height of {at['z']:.0f} m, "
                f"{abs(at['x']) / 1000:.1f} km out. Contours may not close. Extend the deck.",
                code="deck-ends-flight",
                where="engine.deck",
                values={"height": at["z"], "distance": abs(at["x"])},
                brief=f"too small, so the flight {verb} at {at['z']:.0f} m",
                subject=verb,
            )
        )

    def _warn(self, text: str, *, code: str, importance: Literal["major", "minor"]) -> None:
        self.warnings.append(
            Caution(
                f"{self.plan.name(self.index)} {text}",
                code=code,
                where=self.plan.key,
                values={"step": self.index + 1},
                importance=importance,
                brief=f"step {self.index + 1} {_BRIEFS[code]}",
                subject=str(self.index + 1),
            )
        )

    @contextmanager
    def _naming(self, index: int) -> Iterator[None]:
        self.index = index
        try:
            yield
        except InputError as error:
            raise InputError(f"{self.plan.name(index)}: {error}", self.plan.key) from None


def _check_descends(step: Planned, height: float) -> None:
    if step.height is not None and step.height > height - _REACHED:
        raise InputError(f"the aircraft is already down at {height:.0f} m. Give a lower height.")


def _last(rows: Rows) -> Start:
    return {name: float(column[-1]) for name, column in rows.items()}
