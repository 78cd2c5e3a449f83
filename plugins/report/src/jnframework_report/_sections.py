"""The folded detail of one case."""

from collections.abc import Iterator, Sequence
from functools import partial

import attrs
import numpy as np

import jnframework as jn
from jnframework_report import _tables as tables
from jnframework_report._flight_path import plot_flight_path
from jnframework_report._parts import Grid, Section
from jnframework_report._pictures import Gallery, pictured
from jnframework_report._reading import main_level
from jnframework_report._sound import STATEMENT, Sounds
from jnframework_report._study import Flown, Study
from jnframework_report._summary import against_limits, overview_picture, too_narrow

_LATER_STANDARD = "ICAO's stricter standard for new types from 2029 is not assessed."


def sections(one: Study, gallery: Gallery, sounds: Sounds, *, alone: bool) -> Iterator[Section]:
    """Yield the sections. A case that is ``alone`` has its limits on the first screen."""
    if one.assessment:
        yield _rules(one, alone)
    for heading, runs in one.groups.items():
        yield _observers(one, heading, runs, gallery, sounds)
    if one.footprint:
        shown = one.footprint.overview()
        yield Section(
            "Footprint",
            "Contours on the ground, and their areas",
            shown.notes,
            [Grid("Area within each contour", shown.headings, shown.rows, 0)],
            gallery.maps(one.footprint, one.footprint.levels),
        )
    if one.spread:
        yield Section(
            "How sure this is",
            "What the intervals assume",
            [
                *too_narrow(one.spread),
                *_two_intervals(one),
                f"The intervals are from {one.spread.samples} samples, and assume:",
            ],
            [tables.accuracies(one.spread), *tables.variance(one, _studied(one))],
            points=one.spread.assumptions,
        )
    yield from _warnings(one.warnings)
    yield Section(
        "Methods and versions",
        "Each method's status and reference",
        grids=[tables.methods(one), tables.versions(one)],
    )


def _rules(one: Study, alone: bool) -> Section:
    assessment = one.assessment
    options = (f"{key.replace('_', ' ')}: {value}" for key, value in assessment.options.items())
    rules = [
        [str(chapter), rule, "not met" if rule in verdict.unmet else "met"]
        for chapter, verdict in assessment.chapters.items()
        for rule in verdict.rules
    ]
    return Section(
        "Rules and settings",
        "What each chapter asks, and how the points were flown",
        [
            " ".join(assessment.remarks),  # they come broken into lines for a terminal
            f"Choices that move these levels: {'; '.join(options)}.",
            _LATER_STANDARD,
        ],
        [
            Grid("Each rule", ["Chapter", "Asks for", "As predicted"], rules, 3),
            *([] if alone else [against_limits(one)]),
        ],
    )


def _observers(
    one: Study, heading: str, runs: Sequence[Flown], gallery: Gallery, sounds: Sounds
) -> Section:
    heard = [observer for run in runs for observer in run.result.observers]
    first, drawn, own = runs[0].result, pictured(runs), runs[0] is one.own
    rows = []
    for _, observer in drawn:
        row = gallery.row(observer)
        note = f"{row.note} {sounds.missing.get(observer, '')}".strip()
        rows.append(attrs.evolve(row, note=note, sound=sounds.files.get(observer, "")))
    lines = any(row.pictures for row in rows)
    pictures = overview_picture(one, gallery, own=own) if lines else []
    if first.track and not (own and any(_same_path(first, p.result) for p in one.points)):
        pictures += gallery.once(partial(plot_flight_path, {r.name: r.result for r in runs}))

    text, settings = [], first.case["metrics"]
    if own and (flight := runs[0].case.flight) and flight.procedure:
        text.append(f"The flight is the procedure {flight.procedure}.")
    text.append(f"Tones are counted from {settings['lowest_tone_band']:g} Hz.")
    if settings["smooth"]:
        text.append("The metrics are smoothed for optimisers, not the regulation's.")
    if not main_level(heard[0], first):
        text.append("No metric is a level in decibels, so the sources are given no shares.")
    if len(drawn) < len(heard):
        text.append(f"{len(drawn)} of the {len(heard)} observers have pictures of their own.")
    if first.track and lines:
        text.append("The grey band in a history is the time within 10 dB of the peak.")
    if sounding := any(row.sound for row in rows):
        text.append(STATEMENT)
    spread = one.spread if runs == _studied(one) else None
    return Section(
        heading,
        f"Levels by source, what would help most, spectra{', sound' * sounding}",
        [" ".join(text)],
        [tables.levels(runs, spread), *tables.by_source(runs)],
        pictures,
        rows=rows,
        key=gallery.key(label for o in heard for label in o.sources) if lines else {},
    )


def _same_path(one: jn.Result, other: jn.Result) -> bool:
    return all(np.array_equal(one.track[axis], other.track[axis]) for axis in "xyz")


def _studied(one: Study) -> tuple[Flown, ...]:
    """Return the runs that the uncertainty study follows."""
    if one.points and one.case.section("uncertainty").through != "run":
        return one.points
    return (one.own,) if one.own else ()


def _two_intervals(one: Study) -> list[str]:
    """Explain it if the sampled intervals are not those of the points."""
    for name, point in one.assessment.points.items() if one.assessment else ():
        found = one.spread.interval(name, "epnl")
        if point.interval and found and (found.low, found.high) != point.interval:
            return [
                "Beside the limits, the interval on each level is that of the prediction's error "
                "alone. The other intervals follow the case's [uncertainty] section."
            ]
    return []


def _warnings(warnings: Sequence[jn.Caution]) -> Iterator[Section]:
    pressing = [w for kind in ("input", "major") for w in warnings if w.importance == kind]
    minor = [w for w in warnings if w.importance == "minor"]
    if pressing:
        yield Section("Warnings", f"{len(pressing)} that may move the result", points=pressing)
    if minor:
        text = "These are unlikely to move the result; most concern a source far below the total."
        yield Section("Minor warnings", f"{len(minor)} unlikely to matter", [text], points=minor)
