"""``jn mgb-plume`` and ``jn mgb-shares``."""

from pathlib import Path
from typing import Annotated, Any

import attrs
import numpy as np
import typer

import jnframework as jn
from jnframework import cli
from jnframework_suppressor_mgb._mechanisms import modes_of, shares_of
from jnframework_suppressor_mgb._plot import plot_plume
from jnframework_suppressor_mgb._source import MgbJet

SourceOption = Annotated[
    str | None,
    typer.Option("--source", metavar="LABEL", help="Which ge-mgb source, if there are several."),
]


def plume(
    case: cli.CaseArgument,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="A .png, .svg or .pdf file.")
    ],
    source: SourceOption = None,
    angle: Annotated[float, typer.Option(help="Listening angle from the inlet [deg].")] = 90.0,
    time: Annotated[
        float | None, typer.Option(help="The instant of a flight [s]; else its middle.")
    ] = None,
    allow_local_plugins: cli.AllowLocalPlugins = False,
) -> None:
    """Plot a ge-mgb nozzle, its plume and its sources."""
    jn.check_picture_name(output, "--output")
    jn.require(0 <= angle <= 180, "--angle", "give an angle from 0 to 180 degrees.")
    loaded = jn.load_case(case, allow_local_plugins=allow_local_plugins)
    jn.check_output(output)
    label, _ = next(iter(_sources(loaded, source, only_one=True).items()))
    at = jn.Chain(loaded).emission(_instant(loaded, time), angle, 0.0, 100.0)
    at = attrs.evolve(at, frequency=at.received_frequency)
    bound: Any = loaded.sources_at(at.time)[label]
    with jn.located(f"sources.{label}", file=loaded.file):
        figure = plot_plume(bound, at, title=label)
    jn.save_figure(figure, output)
    cautions = jn.Cautions(loaded)
    cautions.review(at, sources={label: bound})
    cli.print_text(f"Wrote {output}")
    cli.print_warnings(cautions.messages)


def shares(
    case: cli.CaseArgument,
    source: SourceOption = None,
    metric: Annotated[
        str | None,
        typer.Option(help="Give only this metric; else the table has PNL, or EPNL in flight."),
    ] = None,
    as_json: cli.JsonFlag = False,
    allow_local_plugins: cli.AllowLocalPlugins = False,
) -> None:
    """Split a ge-mgb source's noise by mechanism.

    It shows what convection, shielding and shocks each add to the turbulence's own noise.
    """
    loaded = jn.load_case(case, allow_local_plugins=allow_local_plugins)
    report = {}
    warnings: dict[str, None] = {}
    for label, chosen in _sources(loaded, source, only_one=False).items():
        results = {
            name: jn.run(attrs.evolve(loaded, sources={label: mode}))
            for name, mode in modes_of(chosen).items()
        }
        complete = results["shock"]
        offered = list(complete.observers[0].metrics)
        shown = _metric(metric, offered)
        kept = [metric] if metric else offered
        warnings |= dict.fromkeys(complete.warnings)
        if chosen.model != "plain":
            warnings[_sizes_caution(label)] = None
        report[label] = [_observer_shares(results, each.name, kept) for each in complete.observers]
    if as_json:
        cli.print_json(
            {"bands": loaded.bands.labels, "sources": report} | jn.warning_keys(warnings)
        )
    else:
        for label, observers in report.items():
            _print_shares(label, observers, shown, cli.metric_heading(shown, loaded))
    cli.print_warnings(warnings)


def _sizes_caution(label: str) -> jn.Caution:
    return jn.Caution(
        "the sizes of the mechanisms are not measurements, and this model's convection and "
        "shielding depart from those of GE's program. For sizes near GE's, set model = \"plain\".",
        code="mechanism-sizes",
        where=f"sources.{label}",
        brief="shares are unmeasured, and differ from GE's",
    )


def _sources(case: jn.Case, label: str | None, *, only_one: bool) -> dict[str, MgbJet]:
    found = {name: each for name, each in case.sources.items() if isinstance(each, MgbJet)}
    with jn.located(file=case.file):
        if not found:
            raise jn.InputError('none has method = "ge-mgb". Add one that does.', "sources")
        if label in found:
            return {label: found[label]}
        if label is not None or (only_one and len(found) > 1):
            raise jn.InputError(
                f"choose one of the ge-mgb sources: {', '.join(found)}.", "--source"
            )
    return found


def _instant(case: jn.Case, time: float | None) -> float:
    if case.flight is None:
        jn.require(time is None, "--time", "the case has no flight. Leave the option out.")
        return 0.0
    first, last = case.flight.path.times[[0, -1]]
    time = (first + last) / 2 if time is None else time
    jn.require(first <= time <= last, "--time", f"give a time from {first:g} to {last:g} s.")
    return time


def _metric(asked: str | None, offered: list[str]) -> str:
    if asked is None and offered:
        return next((name for name in ("epnl", "pnl") if name in offered), offered[0])
    if asked not in offered:
        raise jn.InputError(f"the case's metrics are: {', '.join(offered) or 'none'}.", "--metric")
    return str(asked)


def _observer_shares(
    results: dict[str, jn.Result], name: str, metrics: list[str]
) -> dict[str, Any]:
    heard = {mode: result[name] for mode, result in results.items()}
    complete = heard["shock"]

    def rated(metric: str) -> dict[str, Any]:
        levels = {mode: sound.metrics[metric] for mode, sound in heard.items()}
        return shares_of({m: np.array(-np.inf if v is None else v) for m, v in levels.items()})

    found = {"name": name, "metrics": {metric: rated(metric) for metric in metrics}}
    if complete.time is None:
        found["spl"] = shares_of({mode: sound.spl for mode, sound in heard.items()})
    return found


def _print_shares(label: str, observers: list[dict[str, Any]], metric: str, heading: str) -> None:
    def cell(name: str, value: float) -> str:
        if not np.isfinite(value):
            return "silent" if name in ("turbulence", "total") else "-"
        return format(round(value, 1) + 0.0, ".1f" if name in ("turbulence", "total") else "+.1f")

    rows = {each["name"]: each["metrics"][metric] for each in observers}
    cli.print_text(f"{label}: {heading}, and what each mechanism adds")
    cli.print_table(
        ["Observer", *(name.capitalize() for name in next(iter(rows.values())))],
        ([name, *(cell(*share) for share in row.items())] for name, row in rows.items()),
    )
