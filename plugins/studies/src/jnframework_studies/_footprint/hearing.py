"""What arrives at a microphone at one instant, from tables."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import attrs
import numpy as np

from jnframework import Array, Case, Chain, Flight, Rays, Step
from jnframework.builtin.propagation import Air1751, Air5662
from jnframework_studies._footprint.cells import Single
from jnframework_studies._footprint.emitting import ANGLE, AZIMUTH, TIME
from jnframework_studies._footprint.propagation_table import (
    PropagationTable,
    a_weightings,
    sorted_steps,
)
from jnframework_studies._footprint.source_table import SourceTable
from jnframework_studies._footprint.survey import survey

_PER_DEGREE = 0.2  # dB that a turn of the aircraft, or of the line of sight, may bring unseen


@attrs.frozen(eq=False)
class Hearing:
    chain: Chain
    flight: Flight
    sources: SourceTable
    tables: tuple[PropagationTable, ...]
    untabled: Mapping[str, Step]
    changes: Mapping[int, tuple[Array, Array]]
    """As the survey's, with what the motion of the aircraft adds."""

    @classmethod
    def build(
        cls, case: Case, flight: Flight, corners: Array, each: Callable[..., Any], broad: bool
    ) -> "Hearing":
        """``broad`` asks only that A-weighted levels be right, and not every band."""
        chain, path = Chain(case), flight.path
        plain, under_track, untabled = sorted_steps(case.steps)
        table = partial(PropagationTable.build, chain, path, corners, each, broad)
        tables = [table(plain), *([table(under_track, under_track=True)] if under_track else [])]
        weightings = a_weightings(chain, plain | under_track, corners[0, 2]) if broad else None
        found = survey(case, flight, weightings, each)

        times, in_time = found.changes[TIME]
        angles, in_angle = found.changes[ANGLE]
        state = path.at(times)
        turns = np.diff([state.heading, state.climb_angle, state.bank]) * _PER_DEGREE
        rises = np.diff(10 * np.log10(state.position[2] + 3))  # out of the ground's effect
        moved = np.concatenate([[0], np.cumsum(np.abs([*turns, rises]).sum(axis=0))])
        changes = found.changes | {
            TIME: (times, in_time + moved),
            ANGLE: (angles, in_angle + angles * _PER_DEGREE / 4),
        }
        return cls(chain, flight, SourceTable.build(found, each), tuple(tables), untabled, changes)

    @property
    def foreseeable(self) -> bool:
        """False if a step that was not surveyed might change the level at any instant."""
        return all(type(step) in (Air5662, Air1751) for step in self.untabled.values())

    @property
    def mirror(self) -> float | None:
        """The y of a vertical plane that has the same sound on both sides, if there is one."""
        path = self.flight.path
        level = not path.at(self.changes[TIME][0]).bank.any() and not np.ptp(path.position[1])
        symmetric = level and self.foreseeable and self.sources.survey.symmetric
        return float(path.position[1, 0]) if symmetric else None

    def __call__(self, emitted: Array, x: Array, y: Array, z: float) -> tuple[Single, Array]:
        """Return the spectra that arrive, and where each lies on the axes of `changes`."""
        state = self.flight.path.at(emitted[:, None])
        observer = x[:, None], y[:, None], z
        case = self.chain.case
        rays = Rays(
            source=state.position,
            observer=observer,
            heading=state.heading,
            bank=state.bank,
            roll_start=self.flight.path.roll_start,
            bands=case.bands,
            atmosphere=case.atmosphere,
        )
        survey = self.sources.survey
        angle, azimuth = (a[:, 0] for a in survey.emitters.direction(state, observer))
        energy = self.sources.energy(emitted, angle, azimuth, rays.distance[:, 0])
        for table in self.tables:
            energy *= table.transmission(rays)
        if self.untabled:
            energy *= self.chain.transmission(rays, self.untabled)
        point = {
            TIME: emitted,
            ANGLE: angle,
            AZIMUTH: abs(azimuth) if survey.symmetric else azimuth,
        }
        passed = [np.interp(point[a], *self.changes[a]) for a in point if a in self.changes]
        return energy, np.array(passed)
