"""The first screen: the answer, with the few figures behind it."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import jnframework as jn
from jnframework_report._differences import change, shared_observers
from jnframework_report._overview import draw_margins, plot_margins, plot_shares
from jnframework_report._parts import Grid, Picture, Summary
from jnframework_report._pictures import Gallery
from jnframework_report._plots import plot_directivity
from jnframework_report._reading import (
    Within,
    certified_margins,
    heading,
    interval_name,
    loudness,
    main_level,
    main_metric,
    margin_interval,
    shares,
)
from jnframework_report._study import Study
from jnframework_report._tables import level_text, signed, span

_MOST_ROWS = 7
_TERMS = (
    "Levels are effective perceived noise levels (EPNL), in EPNdB. A margin is the limit less the "
    "level, and the cumulative margin is the sum of the three. The chapters are those of ICAO "
    "Annex 16."
)
_SPELT_OUT = {
    "epnl": "EPNL is the effective perceived noise level: annoyance, with tones and duration.",
    "pnlt": "PNLT is the perceived noise level, with a penalty for tones.",
    "sel": "SEL is the sound exposure level: the A-weighted energy of the whole event.",
    "oaspl": "OASPL is the overall sound pressure level, with no weighting.",
}


def summary(studies: Sequence[Study], gallery: Gallery) -> Summary:
    if len(studies) > 1:
        both = all(one.assessment for one in studies)
        return (_two_aircraft if both else _two_cases)(studies, gallery)
    (one,) = studies
    return (_aircraft if one.assessment else _observers if one.runs else _footprint)(one, gallery)


def too_narrow(spread: Any) -> list[str]:
    missing = [label for label, claim in spread.accuracies.items() if not claim] if spread else []
    caveat = f"The intervals are too narrow: no accuracy is claimed for {', '.join(missing)}."
    return [caveat] if missing else []


def overview_picture(one: Study, gallery: Gallery, *, own: bool) -> list[Picture]:
    """Return the sources' shares at the points or the case's own observers, or directivity."""
    runs = [one.own] if own and one.own else one.points
    first, heard = runs[0].result, [o for run in runs for o in run.result.observers]
    if not first.track:
        return gallery.once(partial(plot_directivity, first, colours=gallery.colours), 0.3)
    if not main_level(heard[0], first) or len(heard[0].sources) == 1:
        return []
    draw = partial(plot_shares, heard, colours=gallery.colours, within=first)
    return gallery.once(draw, max(0.18 * min(len(heard), 20) - 1.2, 0))


def against_limits(one: Study) -> Grid:
    assessment, spread = one.assessment, one.spread
    points, names = assessment.points.values(), [*assessment.points, "cumulative"]
    each, in_all = assessment.chapters[assessment.chapter].needed
    known = certified_margins(assessment)
    lines = {
        "Predicted level": [f"{p.epnl:.1f}" for p in points],
        f"Level, {_level_interval_name(one)}": [
            _level_interval(one, name) for name in assessment.points
        ],
        "Certified level": ["" if p.certified is None else f"{p.certified:.1f}" for p in points],
        "Limit": [f"{p.limit:.1f}" for p in points],
        "Margin": [*(signed(p.margin) for p in points), signed(assessment.cumulative_margin)],
        f"Margin, {interval_name(spread)}": [
            span(ends) if (ends := margin_interval(assessment, spread, n)) else "" for n in names
        ],
        "Certified margin": [signed(known[name]) if name in known else "" for name in names],
        "Margin needed": [*[signed(each)] * len(points), signed(in_all)],
        "Loudest source": [p.dominant_source for p in points],
    }
    rows = [[name, *cells, ""][: len(names) + 1] for name, cells in lines.items() if any(cells)]
    return Grid(f"Levels and limits of Chapter {assessment.chapter} [EPNdB]", ["", *names], rows)


def _aircraft(one: Study, gallery: Gallery) -> Summary:
    assessment, spread = one.assessment, one.spread
    daily = one.footprint and one.case.section("footprint").flights
    verdicts = [
        [f"Chapter {chapter}", _met(one, chapter), _chance(one, chapter) or "unknown"]
        for chapter in assessment.chapters
    ]
    return Summary(
        f"{_verdict(one)} {_area(one)}" if daily else _verdict(one),
        [
            against_limits(one),
            Grid("Each chapter", ["", "As predicted", "Chance that it is met"], verdicts),
        ],
        gallery.once(partial(plot_margins, assessment, spread=spread)),
        [*_basis(one), _TERMS],
    )


def _verdict(one: Study) -> str:
    chapter = one.assessment.chapter
    verdict, chance = one.assessment.chapters[chapter], _chance(one, chapter)
    known = certified_margins(one.assessment).get("cumulative")
    others = [] if verdict.passes else [r for r in verdict.unmet if r != verdict.rules[-1]]
    return (
        f"As predicted, Chapter {chapter} is {_met(one, chapter)}: the cumulative margin is "
        f"{verdict.cumulative_margin:.1f} EPNdB, and {verdict.needed[1]:g} is needed."
        + f" It fails the rule of {' and of '.join(others)}." * bool(others)
        + f" Allowing for error, the chance that it is met is {chance}." * bool(chance)
        + _leaning(one)
        + ("" if known is None else f" The certified levels have a margin of {known:.1f}.")
    )


def _leaning(one: Study) -> str:
    """Explain a chance that seems to contradict the verdict, as errors need not centre on zero."""
    chapter = one.assessment.chapter
    if not _chance(one, chapter):
        return ""
    likely, mean = (
        one.spread.chances[chapter] > 0.5,
        one.spread.interval("cumulative", "margin").mean,
    )
    if likely == one.assessment.chapters[chapter].passes:
        return ""
    return f" With the errors, the margin averages {mean:.1f}."


def _met(one: Study, chapter: int) -> str:
    return "met" if one.assessment.chapters[chapter].passes else "not met"


def _chance(one: Study, chapter: int) -> str:
    """Round it to 5 %, which is about what 500 samples can tell."""
    if not (one.spread and one.spread.chances):
        return ""
    share = one.spread.chances[chapter]
    if not 0.05 <= share <= 0.95:
        return "over 95\u00a0%" if share > 0.5 else "under 5\u00a0%"
    return f"about {5 * round(20 * share)}\u00a0%"


def _basis(one: Study) -> list[str]:
    """Say what the intervals and chances rest on."""
    spread = one.spread
    if not (spread and spread.chances):
        return [
            "The chances are unknown. They need the studies plugin, through the three points, and "
            "an error for the methods: give uncertainty.accuracy."
        ]
    errors = (
        "the errors in a fleet, taken as independent between the points"
        if spread.from_fleet
        else "an error claimed or assumed for each source, and none for propagation"
    )
    return [f"Intervals and chances rest on {errors}.", *too_narrow(spread)]


def _level_interval_name(one: Study) -> str:
    own = any(point.interval for point in one.assessment.points.values())
    return interval_name(None if own else one.spread)


def _level_interval(one: Study, name: str) -> str:
    if ends := one.assessment.points[name].interval:
        return span(ends)
    found = one.spread and one.spread.chances and one.spread.interval(name)
    return span((found.low, found.high)) if found else ""


def _observers(one: Study, gallery: Gallery) -> Summary:
    result, heard = one.runs[0].result, [observer for _, observer in one.heard]
    metric = main_metric(heard[0], result)
    ranked = sorted(heard, key=lambda observer: -loudness(result, observer))
    shown = [observer for observer in heard if observer in ranked[:_MOST_ROWS]]
    found = [one.spread and one.spread.interval(o.name, metric) for o in shown]
    columns = {
        "Observer": [o.name for o in shown],
        heading(metric, result): [level_text(o, metric, result) for o in shown],
        interval_name(one.spread): [
            span((i.low, i.high)) if i and i.high > i.low else "" for i in found
        ],
        "Loudest source": [_loudest_source(o, result) for o in shown],
    }
    columns = {name: cells for name, cells in columns.items() if any(cells)}
    some = f"The {len(shown)} loudest of {len(heard)} observers"
    grid = Grid(
        some if len(shown) < len(heard) else "Each observer",
        list(columns),
        list(zip(*columns.values(), strict=True)),
    )
    top, source = ranked[0], _loudest_source(ranked[0], result)
    name, unit = _name_and_unit(metric, result)
    answer = (
        f"It is loudest at {top.name}, where {name} is {level_text(top, metric, result)}{unit}."
    )
    answer += f" The loudest source there is {source}." * bool(source)
    if not top.mean_square.any():
        answer = "Every source is silent."
    return Summary(
        answer,
        [grid],
        overview_picture(one, gallery, own=True),
        [*too_narrow(one.spread), _SPELT_OUT.get(metric, "")],
    )


def _loudest_source(observer: jn.ObserverSound, result: jn.Result) -> str:
    metric = main_level(observer, result)
    parts = shares(observer, metric) if metric else {}
    return max(parts, key=parts.__getitem__) if any(parts.values()) else ""


def _name_and_unit(metric: str, within: Within) -> tuple[str, str]:
    name, _, unit = heading(metric, within).removesuffix("]").partition(" [")
    return name, unit and f" {unit}"


def _footprint(one: Study, gallery: Gallery) -> Summary:
    return Summary(_area(one), pictures=gallery.maps(one.footprint, list(one.footprint.levels)[:1]))


def _area(one: Study) -> str:
    """Say how much ground lies within the lowest contour of the footprint's first metric."""
    contours = next(iter(one.footprint.contours.values()))
    if not (contours and contours[0].polygons):
        return "No contour of the footprint lies on its grid."
    lowest, title = contours[0], one.footprint.overview().headings[0]
    area = f"{'' if lowest.closed else 'at least '}{lowest.area:.3g} km²"
    return f"In the footprint, {title} reaches {lowest.level:g} on {area}."


def _two_aircraft(studies: Sequence[Study], gallery: Gallery) -> Summary:
    first, second = studies
    names, assessments = [one.name for one in studies], [one.assessment for one in studies]
    rows = []
    for name in first.assessment.points:
        a, b = (assessment.points[name] for assessment in assessments)
        levels = [
            f"{point.epnl:.1f}" + (f" ({ends})" if (ends := _level_interval(one, name)) else "")
            for point, one in ((a, first), (b, second))
        ]
        limits = [f"{a.limit:.1f}", f"{b.limit:.1f}", signed(b.limit - a.limit)]
        rows.append([f"{name.capitalize()} level", *levels, signed(b.epnl - a.epnl)])
        rows.append([f"{name.capitalize()} limit", *limits])
    sums = [assessment.cumulative_margin for assessment in assessments]
    rows.append(["Cumulative margin", *map(signed, sums), signed(sums[1] - sums[0])])
    verdicts = [
        [f"Chapter {c}", *(_chance(one, c) or f"{_met(one, c)} as predicted" for one in studies)]
        for c in first.assessment.chapters
    ]
    sources = [
        dict.fromkeys(assessment.points[name].dominant_source for assessment in assessments)
        for name in first.assessment.points
    ]
    spans = " or ".join(dict.fromkeys(map(_level_interval_name, studies)))
    drawn = [{one.name: (one.assessment, one.spread) for one in studies}]
    if first.assessment.chapter != second.assessment.chapter:
        drawn = [{name: both} for name, both in drawn[0].items()]
    needs = " ".join(
        dict.fromkeys(
            f"Chapter {a.chapter} needs {a.chapters[a.chapter].needed[1]:g}." for a in assessments
        )
    )
    return Summary(
        f"The cumulative margin is {sums[0]:.1f} EPNdB for {names[0]} and {sums[1]:.1f} for "
        f"{names[1]}. {needs}",
        [
            Grid(f"Levels ({spans}) and limits [EPNdB]", ["", *names, "Change"], rows),
            Grid("Chance that each chapter is met", ["", *names], verdicts),
            Grid(
                "Loudest source",
                list(first.assessment.points),
                [[", then ".join(s) for s in sources]],
                3,
            ),
        ],
        [p for cases in drawn for p in gallery.once(partial(draw_margins, cases, None), 0.4)],
        [*_of_both(studies), _TERMS],
    )


def _of_both(studies: Sequence[Study]) -> Iterator[str]:
    notes = [_basis(one) for one in studies]
    if notes[0] == notes[1]:
        yield from notes[0]
    else:
        yield from (f"{s.name}: {' '.join(own)}" for s, own in zip(studies, notes, strict=True))


def _two_cases(studies: Sequence[Study], gallery: Gallery) -> Summary:
    first, second = studies
    names, shared = [first.name, second.name], list(shared_observers(first, second))
    if not shared:
        maps = gallery.map_difference(first.footprint, second.footprint)
        mapped = f"The map is {second.name} less {first.name}: blue is quieter."
        return Summary(mapped if maps else "The two have no observer in common.", pictures=maps)
    shared.sort(key=lambda one: -loudness(one[2], one[2][one[1]]))
    _, top, *runs = shared[0]
    metric, rows = main_metric(runs[0][top], runs[0]), []
    for _, name, *results in shared[:_MOST_ROWS]:
        pair = [result[name] for result in results]
        levels = [level_text(heard, metric, runs[0]) for heard in pair]
        sources = dict.fromkeys(map(_loudest_source, pair, results))
        rows.append([name, *levels, change(pair, names, metric, runs[0]), ", then ".join(sources)])
    title = heading(metric, runs[0])
    some = f" at the {len(rows)} loudest of {len(shared)} observers" * (len(rows) < len(shared))
    name, unit = _name_and_unit(metric, runs[0])
    return Summary(
        f"At {top}, {name} is {rows[0][1]}{unit} for {names[0]} and {rows[0][2]} for {names[1]}.",
        [Grid(title + some, ["Observer", *names, "Change", "Loudest source"], rows)],
        notes=[_SPELT_OUT.get(metric, "")],
    )
