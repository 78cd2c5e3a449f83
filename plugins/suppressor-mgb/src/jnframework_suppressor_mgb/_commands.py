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
    suppression: Annotated[
        bool,
        typer.Option("--suppression", help="Split the gain over the conical nozzle instead."),
    ] = False,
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
        results = _run_modes(loaded, label, chosen)
        complete = results["shock"]
        offered = list(complete.observers[0].metrics)
        shown = _metric(metric, offered)
        kept = [metric] if metric else offered
        warnings |= dict.fromkeys(complete.warnings)
        if chosen.model != "plain":
            warnings[_sizes_caution(label)] = None
        conical = _run_modes(loaded, label, chosen.equivalent_conical()) if suppression else None
        if conical:
            others = (jn.Caution.of(w) for w in conical["shock"].warnings if w not in warnings)
            warnings |= dict.fromkeys([other.replaced(places=["as conical"]) for other in others])
        report[label] = [
            _observer_shares(results, conical, each.name, kept) for each in complete.observers
        ]
    if as_json:
        cli.print_json(
            {"bands": loaded.bands.labels, "suppression": suppression, "sources": report}
            | jn.warning_keys(warnings)
        )
    else:
        for label, observers in report.items():
            _print_shares(label, observers, shown, cli.metric_heading(shown, loaded), suppression)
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


def _run_modes(case: jn.Case, label: str, source: MgbJet) -> dict[str, jn.Result]:
    modes = modes_of(source).items()
    return {name: jn.run(attrs.evolve(case, sources={label: mode})) for name, mode in modes}


def _observer_shares(
    results: dict[str, jn.Result],
    conical: dict[str, jn.Result] | None,
    name: str,
    metrics: list[str],
) -> dict[str, Any]:
    """Return the shares of one observer's levels, or of their gain over ``conical``."""

    def level(result: jn.Result, metric: str | None) -> jn.Array:
        value = result[name].metrics[metric] if metric else result[name].spl
        return np.array(-np.inf if value is None else value)

    def split(metric: str | None) -> dict[str, jn.Array]:
        levels = {mode: level(result, metric) for mode, result in results.items()}
        if not conical:
            return shares_of(levels)
        with np.errstate(invalid="ignore"):
            gains = shares_of({m: level(conical[m], metric) - own for m, own in levels.items()})
        # Silence has no suppression, and is null in JSON.
        return {key: np.where(np.isfinite(gain), gain, -np.inf) for key, gain in gains.items()}

    found = {"name": name, "metrics": {metric: split(metric) for metric in metrics}}
    if results["shock"][name].time is None:
        found["spl"] = split(None)
    return found


def _print_shares(
    label: str, observers: list[dict[str, Any]], metric: str, heading: str, suppression: bool
) -> None:
    levels = () if suppression else ("turbulence", "total")

    def cell(name: str, value: float) -> str:
        if not np.isfinite(value):
            return "silent" if name in levels else "-"
        return format(round(value, 1) + 0.0, ".1f" if name in levels else "+.1f")

    rows = {each["name"]: each["metrics"][metric] for each in observers}
    cli.print_text(
        f"{label}: suppression of {heading} by mechanism; + is quieter than conical"
        if suppression
        else f"{label}: {heading}, and what each mechanism adds"
    )
    cli.print_table(
        ["Observer", *(name.capitalize() for name in next(iter(rows.values())))],
        ([name, *(cell(*share) for share in row.items())] for name, row in rows.items()),
    )
