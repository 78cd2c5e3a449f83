"""``jn certify``."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np
import typer

from jnframework import cli, load_case
from jnframework_certification._assessment import LATER_STANDARD, STATEMENT, Assessment, Point
from jnframework_certification._certify import certify


def certify_case(
    case: cli.CaseArgument,
    as_json: cli.JsonFlag = False,
    allow_local_plugins: cli.AllowLocalPlugins = False,
    baseline: Annotated[
        str | None,
        typer.Option(metavar="CASE", help="Add the predicted difference to its certified levels."),
    ] = None,
    details: Annotated[
        bool, typer.Option("--details", help="Also show each source, the places and the options.")
    ] = False,
) -> None:
    """Predict the three certification levels and margins."""
    loaded = load_case(case, allow_local_plugins=allow_local_plugins)
    known = (
        None if baseline is None else load_case(baseline, allow_local_plugins=allow_local_plugins)
    )
    assessment = certify(loaded, baseline=known)
    if as_json:
        cli.print_json(assessment.to_dict())
    else:
        _print_summary(assessment)
        if details:
            _print_details(assessment)
        else:
            cli.print_text(f"{STATEMENT} --details shows more.")
    cli.print_warnings(assessment.warnings)


def _print_summary(assessment: Assessment) -> None:
    overview = assessment.overview()
    if overview.title:
        cli.print_text(overview.title)
    cli.print_text(assessment._basis())
    cli.print_table(overview.headings, overview.rows, text_columns=overview.text_columns)
    for line in (*assessment._verdicts(), LATER_STANDARD, *_facts(assessment), *assessment.remarks):
        cli.print_text(line)


def _facts(assessment: Assessment) -> Iterator[str]:
    points = assessment.points
    if assessment.baseline:
        shifts = ", ".join(f"{point.correction:+.1f}" for point in points.values())
        yield f"Corrected by the baseline's certified less predicted: {shifts}."
    flown = []
    if settings := [f"{name} {_setting(p)}" for name, p in points.items() if p.thrust is not None]:
        flown.append(f"Thrust: {', '.join(settings)}{_unit(points['lateral'])}.")
    if assessment.cutback_height:
        flown.append(f"Cutback at {assessment.cutback_height:.0f} m.")
    if flown:
        yield " ".join(flown)
    for metric in dict.fromkeys(metric for point in points.values() for metric in point.metrics):
        asking = {name: point for name, point in points.items() if metric in point.metrics}
        values = ", ".join(f"{name} {_level(p.metrics[metric], 4)}" for name, p in asking.items())
        yield f"{cli.metric_heading(metric, next(iter(asking.values())).result)}: {values}."
    if (others := assessment.options["other_steps"]) != "none":
        yield f"Other propagation steps: {others}."


def _print_details(assessment: Assessment) -> None:
    points = assessment.points
    labels = dict.fromkeys(label for point in points.values() for label in point.sources)
    rows = [
        *(
            [f"{label}, EPNdB", *(_level(p.sources.get(label)) for p in points.values())]
            for label in labels
        ),
        ["Microphone x, m", *(f"{p.position[0]:.0f}" for p in points.values())],
        ["Microphone y, m", *(f"{p.position[1]:.0f}" for p in points.values())],
        ["Aircraft height, m", *(f"{p.height:.0f}" for p in points.values())],
    ]
    cli.print_text()
    cli.print_table(["", *points], rows)
    cli.print_text()
    for chapter, verdict in assessment.chapters.items():
        for rule in verdict.unmet:
            cli.print_text(f"Chapter {chapter} asks for {rule}.")
    cli.print_text(f"{STATEMENT} These options move them:")
    for name, words in assessment.options.items():
        cli.print_text(f"  {name.replace('_', ' ')}: {words}")


def _level(level: float | None, digits: int = 0) -> str:
    if level is None:
        return "silent"
    return f"{level:.{digits}g}" if digits and abs(level) < 10 else f"{level:.1f}"


def _setting(point: Point) -> str:
    """Return the setting as the deck writes it."""
    assert point.case.engine is not None
    assert point.thrust is not None
    deck, axis = point.case.engine.deck, point.case.engine.thrust
    in_si, written = deck.numbers(axis.column, "SI", given=axis.unit), deck.numbers(axis.column)
    ends = [in_si.argmin(), in_si.argmax()]
    value = np.interp(point.thrust, in_si[ends], written[ends])
    return f"{value:.3g}" if abs(value) < 999 else f"{value:.0f}"


def _unit(point: Point) -> str:
    engine = point.case.engine
    unit = engine and (engine.thrust.unit or engine.deck.unit(engine.thrust.column))
    return f" {unit}" if unit else ""
