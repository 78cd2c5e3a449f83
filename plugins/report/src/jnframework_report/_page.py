"""The report: sections of tables and plots, in one HTML file that needs nothing else."""

import base64
import io
import os
from collections.abc import Iterator, Sequence
from importlib import resources
from typing import TYPE_CHECKING, Any

import attrs

import jnframework as jn
from jnframework_report import _plots as plots
from jnframework_report import _tables as tables
from jnframework_report._overview import plot_flight_path, plot_margins, plot_shares
from jnframework_report._reading import loudest, main_level
from jnframework_report._study import Flown, Study, study
from jnframework_report._style import Colours, any_script, source_colours

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LATER_STANDARD = "ICAO's stricter standard for new types from 2029 is not assessed."
_MOST_OBSERVERS = 6  # in a group, that get plots of their own


@attrs.frozen
class Picture:
    description: str
    data: str


@attrs.frozen
class Section:
    heading: str
    text: Sequence[str] = ()
    grids: Sequence[tables.Grid] = ()
    pictures: Sequence[Picture] = ()
    points: Sequence[str] = ()
    wide: bool = False


def report(
    case: jn.Case,
    path: str | os.PathLike[str],
    *,
    other: jn.Case | None = None,
    allow_local_plugins: bool = False,
) -> tuple[str, ...]:
    """Write the page on ``case``, or on how ``other`` differs from it. Return the warnings.

    ``allow_local_plugins`` is for the case files of a footprint's other flights.
    """
    given = [one for one in (case, other) if one is not None]
    with jn.protected(*(file for one in given for file in one.files)):
        jn.check_output(path)
        studies = [study(one, allow_local_plugins) for one in given]
        with jn.protected(*(f for one in studies if one.footprint for f in one.footprint.files)):
            jn.write_text(path, _page(studies))
    return jn.merge_warnings({name: one.warnings for name, one in zip("AB", studies, strict=False)})


def _page(studies: Sequence[Study]) -> str:
    import jinja2

    cases = [*(one.case for one in studies), *(run.case for one in studies for run in one.runs)]
    colours = source_colours(label for one in cases for label in one.sources)
    if len(studies) == 1:
        title, parts = studies[0].title, {"": list(_sections(studies[0], colours))}
    else:
        title, parts = "Two cases side by side", {"": [_differences(*studies)]}
        parts |= {
            f"{letter}: {one.title}": list(_sections(one, colours))
            for letter, one in zip("AB", studies, strict=True)
        }
    template = (resources.files(__package__) / "page.html.jinja").read_text("utf-8")
    engine = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    return engine.from_string(template).render(title=title, parts=parts)


def _sections(one: Study, colours: Colours) -> Iterator[Section]:
    if assessment := one.assessment:
        verdicts = [
            f"Chapter {chapter}: "
            + ("met." if verdict.passes else f"not met ({'; '.join(verdict.unmet)}).")
            for chapter, verdict in assessment.chapters.items()
        ]
        options = "; ".join(
            f"{key.replace('_', ' ')}: {value}" for key, value in assessment.options.items()
        )
        yield Section(
            "Margins",
            [
                " ".join([*verdicts, _LATER_STANDARD]),
                *_remarks(assessment.remarks),
                *_two_intervals(one),
                *_unclaimed(one.spread),
                f"Choices that move these levels: {options}.",
            ],
            [tables.margins(one)],
            [
                _picture(plot_margins(assessment, spread=one.spread)),
                _picture(_paths(one.points)),
            ],
        )
    for index, (heading, runs) in enumerate(one.groups.items()):
        # The uncertainty study follows the certification points if there are any.
        spread = one.spread if one.spread and _is_studied(one, index) else None
        yield _observers(heading, runs, spread, colours)
        if spread:
            yield Section(
                "How sure this is",
                [
                    *_unclaimed(spread),
                    f"The intervals are from {spread.samples} samples, and assume:",
                ],
                [tables.accuracies(spread), *tables.variance(one, runs)],
                points=spread.assumptions,
            )
    if one.footprint:
        from jnframework_studies import plot_footprint

        maps = [
            _picture(plot_footprint(one.footprint, metric=metric))
            for metric in one.footprint.levels
        ]
        yield Section("Footprint", pictures=maps, wide=True)
    yield from _warnings(one.warnings)
    yield Section("Methods and versions", grids=[tables.methods(one), tables.versions(one)])


def _remarks(lines: Sequence[str]) -> list[str]:
    """Join the remarks that were broken for a terminal, where an indented line runs on."""
    return "\n".join(lines).replace("\n  ", " ").splitlines()


def _two_intervals(one: Study) -> list[str]:
    """Explain it if the sampled intervals are not those of the points."""
    for name, point in one.assessment.points.items():
        found = one.spread and one.spread.interval(name, "epnl")
        if point.interval and found and (found.low, found.high) != point.interval:
            return [
                "In this table the interval on EPNL is that of the prediction's error alone. "
                "The other intervals follow the case's [uncertainty] section."
            ]
    return []


def _warnings(warnings: Sequence[jn.Caution]) -> Iterator[Section]:
    pressing = [w for kind in ("input", "major") for w in warnings if w.importance == kind]
    minor = [w for w in warnings if w.importance == "minor"]
    none = "None is likely to matter." if minor else "There are none."
    yield Section("Warnings", [] if pressing else [none], points=pressing)
    if minor:
        text = "These are unlikely to move the result; most concern a source far below the total."
        yield Section("Minor warnings", [text], points=minor)


def _is_studied(one: Study, group: int) -> bool:
    through_run = one.points and one.case.section("uncertainty").through == "run"
    return group == (1 if through_run else 0)


def _unclaimed(spread: Any) -> list[str]:
    missing = [label for label, claim in spread.accuracies.items() if not claim] if spread else []
    caveat = f"The intervals are too narrow: no accuracy is claimed for {', '.join(missing)}."
    return [caveat] if missing else []


def _observers(heading: str, runs: Sequence[Flown], spread: Any, colours: Colours) -> Section:
    heard = [(run.result, observer) for run in runs for observer in run.result.observers]
    first = runs[0].result
    weighed = main_level(heard[0][1], first)
    drawn = [plot_shares([o for _, o in heard], colours=colours, within=first)] if weighed else []
    if not first.track:
        drawn.append(plots.plot_directivity(first, colours=colours))
        chosen = [*heard[:: -(-len(heard) // 3)], (first, loudest(first))]
        drawn += [
            plots.plot_spectrum(first, observer=name, colours=colours)
            for name in dict.fromkeys(o.name for _, o in chosen)
        ]
    elif len(runs) == 1:
        drawn.append(plot_flight_path(first))
    pictures = [_picture(axes) for axes in drawn]
    for result, observer in heard[:_MOST_OBSERVERS] if first.track else []:
        each = (plots.plot_history, plots.plot_spectrum, plots.plot_directivity)
        pictures += [
            _picture(plot(result, observer=observer.name, colours=colours)) for plot in each
        ]
        pictures.append(_picture(plots.plot_spectrogram(result, observer=observer.name)))
    text = [f"Tones are counted from {first.case['metrics']['lowest_tone_band']:g} Hz."]
    if len(runs) == 1 and (flight := runs[0].case.flight) and flight.procedure:
        text.insert(0, f"The flight is the procedure {flight.procedure}.")
    text += ["The metrics are smoothed for optimisers, not the regulation's."] * first.case[
        "metrics"
    ]["smooth"]
    if not weighed:
        text.append("No metric is a level in decibels, so the sources are given no shares.")
    if first.track and len(heard) > _MOST_OBSERVERS:
        text.append(f"Histories and spectra are drawn for the first {_MOST_OBSERVERS} observers.")
    return Section(
        heading, [" ".join(text)], [tables.levels(runs, spread), *tables.by_source(runs)], pictures
    )


def _paths(points: Sequence[Flown]) -> "Axes":
    return plot_flight_path({f"flight for {point.name}": point.result for point in points})


def _differences(first: Study, second: Study) -> Section:
    shared = list(tables.shared_observers(first, second))
    pictures = [
        _picture(plots.plot_difference(results, name, "AB", spectra=spectra))
        for group, name, *results in shared[:_MOST_OBSERVERS]
        if group == shared[0][0]
        for spectra in ((False, True) if results[0].track else (True,))
    ]
    text = [
        f"{letter} is {one.title}"
        + (f", from {one.case.file.name}." if one.case.file and one.case.title else ".")
        for letter, one in zip("AB", (first, second), strict=True)
    ]
    text += [] if shared else ["The two have no observer in common, so no levels are compared."]
    return Section("Differences", text, list(tables.differences(first, second)), pictures)


def _picture(axes: "Axes") -> Picture:
    import matplotlib

    drawing = io.BytesIO()
    # Text stays text, so the browser supplies its fonts; as an image, nothing in it can run.
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "jn"}), any_script():
        axes.figure.savefig(drawing, format="svg", dpi=130, metadata={"Date": None})  # type: ignore[union-attr]
    title = (axes.get_title("left") or axes.get_title()).replace(r"\$", "$")
    return Picture(title, base64.b64encode(drawing.getvalue()).decode())
