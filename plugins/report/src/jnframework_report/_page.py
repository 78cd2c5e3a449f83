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
from jnframework_report._reading import loudest
from jnframework_report._study import Flown, Study, study
from jnframework_report._style import Colours, any_script, source_colours

if TYPE_CHECKING:
    from matplotlib.axes import Axes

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
    case: jn.Case, path: str | os.PathLike[str], *, other: jn.Case | None = None
) -> tuple[str, ...]:
    """Write the page on ``case``, or on how ``other`` differs from it. Return the warnings."""
    import jinja2

    studies = [study(one) for one in (case, other) if one is not None]
    cases = [*(one.case for one in studies), *(run.case for one in studies for run in one.runs)]
    colours = source_colours(label for one in cases for label in one.sources)
    if other is None:
        title, parts = studies[0].title, {"": list(_sections(studies[0], colours))}
    else:
        title, parts = "Two cases side by side", {"": [_differences(*studies)]}
        parts |= {
            f"{letter}: {one.title}": list(_sections(one, colours))
            for letter, one in zip("AB", studies, strict=True)
        }
    template = (resources.files(__package__) / "page.html.jinja").read_text("utf-8")
    engine = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    jn.write_text(path, engine.from_string(template).render(title=title, parts=parts))
    return tuple(dict.fromkeys(warning for one in studies for warning in one.warnings))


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
                " ".join(verdicts),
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
                [tables.accuracies(spread), tables.variance(one, runs)],
                points=spread.assumptions,
            )
    if one.footprint:
        from jnframework_studies import plot_footprint

        maps = [
            _picture(plot_footprint(one.footprint, metric=metric))
            for metric in one.footprint.levels
        ]
        yield Section("Footprint", pictures=maps, wide=True)
    yield Section("Warnings", [] if one.warnings else ["There are none."], points=one.warnings)
    yield Section("Methods and versions", grids=[tables.methods(one), tables.versions(one)])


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
    drawn = [plot_shares([observer for _, observer in heard], colours=colours)]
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
    text += ["The metrics are smoothed for optimisers, not the regulation's."] * first.case[
        "metrics"
    ]["smooth"]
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
    text = [f"A is {first.title}.", f"B is {second.title}."]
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
