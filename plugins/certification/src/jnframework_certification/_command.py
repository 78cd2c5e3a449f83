"""``jn certify``."""

from jnframework import cli, load_case
from jnframework_certification._assessment import STATEMENT, Assessment, certify


def certify_case(
    case: cli.CaseArgument,
    as_json: cli.JsonFlag = False,
    allow_local_plugins: cli.AllowLocalPlugins = False,
) -> None:
    """Predict the three certification levels and their margins."""
    loaded = load_case(case, allow_local_plugins=allow_local_plugins)
    assessment = certify(loaded)
    if as_json:
        cli.print_json(assessment.to_dict())
    else:
        if loaded.title:
            cli.print_text(loaded.title)
        _print_assessment(assessment)
    cli.print_warnings(assessment.warnings)


def _print_assessment(assessment: Assessment) -> None:
    points = assessment.points
    cli.print_text(
        f"Take-off mass {assessment.takeoff_mass:.0f} kg, engines {assessment.engines}, "
        f"limits of Chapter {assessment.chapter}\n"
    )
    levels = [f"{heading} [EPNdB]" for heading in ("EPNL", "Limit", "Margin")]
    rows = [
        [
            name,
            point.dominant_source,
            *(f"{level:.1f}" for level in (point.epnl, point.limit, point.margin)),
            *(f"{length:.0f}" for length in (point.position[0], point.height)),
        ]
        for name, point in points.items()
    ]
    cli.print_table(
        ["Point", "Dominant source", *levels, "Microphone x [m]", "Aircraft height [m]"],
        [*rows, ["cumulative", "", "", "", f"{assessment.cumulative_margin:.1f}", "", ""]],
        text_columns=2,
    )
    cli.print_text()
    labels = dict.fromkeys(label for point in points.values() for label in point.sources)
    cli.print_table(
        ["Source", *(f"{name} [EPNdB]" for name in points)],
        [[label, *(_level(p.sources.get(label)) for p in points.values())] for label in labels],
    )
    cli.print_text()
    for chapter, verdict in assessment.chapters.items():
        outcome = "met" if verdict.passes else f"not met; it asks for {' and '.join(verdict.unmet)}"
        cli.print_text(f"Chapter {chapter}: {outcome}")
    cli.print_text(f"\n{STATEMENT} These options move them:")
    for name, words in assessment.options.items():
        cli.print_text(f"  {name.replace('_', ' ')}: {words}")


def _level(level: float | None) -> str:
    return "silent" if level is None else f"{level:.1f}"
