"""The sum of a case's sources at 1 m, tabulated over time, direction and distance."""

from collections.abc import Callable
from functools import partial
from typing import Any

import attrs
import numpy as np

from jnframework import Array, Emission
from jnframework_studies._footprint import cells
from jnframework_studies._footprint.cells import Cells, Mask, Single
from jnframework_studies._footprint.emitting import ANGLE, AZIMUTH, NEARNESS, TIME
from jnframework_studies._footprint.survey import FAINT, Survey

_MISFIT = 0.08  # of a band's total energy, beyond which a source is left out of a cell
_BROAD_MISFIT = 0.14  # the same, of an A-weighted sum
_SLAB = 6_000  # cells
_SLAB_SOURCES = 20  # past which slabs are thinner, since each source's share is held apart


@attrs.frozen(eq=False)
class SourceTable:
    """Where a tone hops between bands within a cell, its source is computed afresh instead."""

    survey: Survey
    cells: Cells

    @classmethod
    def build(cls, survey: Survey, each: Callable[..., Any]) -> "SourceTable":
        nodes = list(survey.nodes.values())
        size = _SLAB * _SLAB_SOURCES // max(len(survey.by_azimuth), _SLAB_SOURCES)
        slabs = each(partial(_fitted, survey), cells.slabs(nodes, size))
        return cls(survey, Cells.joined(nodes, list(slabs)))

    def energy(self, time: Array, angle: Array, azimuth: Array, distance: Array) -> Single:
        survey, emitters = self.survey, self.survey.emitters
        point = [time, angle, np.abs(azimuth) if survey.symmetric else azimuth, 1 / distance]
        energy, rough = self.cells.look_up([point[axis] for axis in survey.nodes])
        np.maximum(energy, 0, out=energy)
        for source, marks in enumerate(rough):
            left_out = np.flatnonzero(marks)
            for part in cells.chunks(len(left_out)):
                rows = left_out[part]
                at = emitters.emission(*(values[rows, None] for values in point))
                energy[rows] += emitters.energy(source, at)
        return energy


def _fitted(survey: Survey, nodes: list[Array]) -> tuple[Single, Mask]:
    corners, centres = (_energies(survey, grid) for grid in cells.corners_and_centres(nodes))
    total = sum(centres[1:], centres[0])
    judged = total if (weightings := survey.weightings) is None else total @ weightings
    share = _MISFIT if weightings is None else _BROAD_MISFIT
    allowed = share * (judged + FAINT * judged.max(axis=-1, keepdims=True))
    shape = [len(axis) - 1 for axis in nodes]
    planes = np.zeros((1 + len(nodes), *shape, total.shape[-1]), np.float32)
    rough = np.zeros((len(centres), *shape), bool)
    for marks, at_corners, at_centres in zip(rough, corners, centres, strict=True):
        terms, misfit = cells.fit(at_corners, at_centres)
        if weightings is not None:
            misfit = cells.fit(at_corners @ weightings, at_centres @ weightings)[1]
        marks[...] = (misfit > allowed).any(axis=-1)
        for plane, term in zip(planes, terms, strict=True):
            np.add(plane, term, out=plane, where=~marks[..., None])
    return np.moveaxis(planes, 0, -2), rough


def _energies(survey: Survey, grid: list[Array]) -> list[Single]:
    """Evaluate each source along just the axes that it depends on."""
    point = dict(zip(survey.nodes, grid, strict=True))
    told: dict[tuple[bool, bool], Emission] = {}
    energies = []
    for source, needs in enumerate(zip(survey.by_azimuth, survey.by_distance, strict=True)):
        if needs not in told:
            azimuth = point[AZIMUTH] if needs[0] else 0.0
            nearness = point[NEARNESS] if needs[1] else None
            told[needs] = survey.emitters.emission(point[TIME], point[ANGLE], azimuth, nearness)
        energy = survey.emitters.energy(source, told[needs]).astype(np.float32)
        every_band = np.broadcast_shapes(energy.shape, (*[1] * len(grid), told[needs].shape[-1]))
        energies.append(np.broadcast_to(energy, every_band))
    return energies
