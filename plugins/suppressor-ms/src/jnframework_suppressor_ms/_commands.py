"""``jn suppression`` and ``jn ge-totals``."""

from collections.abc import Mapping
from typing import Annotated, Any

import attrs
import numpy as np
import typer

from jnframework import InputError, cli, load_case, warning_keys
from jnframework_suppressor_ms._suppression import Reduction, Suppression, suppression
from jnframework_suppressor_ms._totals import ge_totals


def show_suppression(
    case: cli.CaseArgument,
    metric: Annotated[
        str | None, typer.Option(metavar="NAME", help="To rank and show; pnl, or epnl in flight.")
    ] = None,
    as_json: cli.JsonFlag = False,
    allow_local_plugins: cli.AllowLocalPlugins = False,
) -> None:
    """Rank suppressor nozzles against conical ones.

    Each is compared with the conical nozzle of the same mass flow and ideal thrust. On a test
    stand, peak PNL is also given normalised by thrust and density, as GE did.
    """
    loaded = load_case(case, allow_local_plugins=allow_local_plugins)
    found, on_arc = suppression(loaded), loaded.arc is not None
    metrics = list(found.peak())
    metric = metric or next((name for name in ("epnl", "pnl") if name in metrics), metrics[0])
    if metric not in metrics:
        raise InputError(
            f"the case gives no {metric!r}. Use one of {', '.join(metrics)}.", "--metric"
        )
    peaks = {label: found.peak(label)[metric] for label in found.nozzles}
    ranking = sorted(peaks, key=lambda label: peaks[label].level or -np.inf)
    if as_json:
        cli.print_json(
            {
                "bands": loaded.bands.labels,
                "metric": metric,
                "ranking": ranking,
                "sources": {label: _summary(found, label, on_arc) for label in found.nozzles},
                "total": _summary(found, None, on_arc),
                **warning_keys(found.warnings),
            }
        )
    else:
        heading = cli.metric_heading(metric, loaded)
        gain = "suppression [dB]" if found.result.metric(metric).is_level else "reduction"
        headings = ["nozzle", f"peak {heading}", f"conical {heading}", gain]
        levels = {
            label: [*attrs.astuple(peaks[label]), peaks[label].suppression] for label in ranking
        }
        if metric == "pnl" and found.normalisations:
            headings.append("normalised")
            for label, row in levels.items():
                row.append(_normalised(found, label, peaks[label]))
        cli.print_table(headings, ([label, *map(_cell, row)] for label, row in levels.items()))
        if "normalised" in headings:
            cli.print_text(
                "Normalised is peak PNL for 1 lbf of ideal thrust, at the air's density."
            )
        columns = {label: found.by_observer(label) for label in ranking}
        if len(loaded.sources) > len(ranking):
            columns["all sources together"] = found.by_observer()
        cli.print_text(f"\nSuppression of {heading} at each observer")
        cli.print_table(
            ["observer", *columns],
            (
                [name, *(_cell(rows[name][metric].suppression) for rows in columns.values())]
                for name in columns[ranking[0]]
            ),
        )
    cli.print_warnings(found.warnings)


def show_ge_totals(
    case: cli.CaseArgument,
    as_json: cli.JsonFlag = False,
    allow_local_plugins: cli.AllowLocalPlugins = False,
) -> None:
    """Give static EPNL and sound power, as GE did.

    The case is a test stand, and the totals are those that GE's M*S program printed.
    """
    found = ge_totals(load_case(case, allow_local_plugins=allow_local_plugins))
    if as_json:
        cli.print_json(
            attrs.asdict(found) | {"bands": found.bands.labels} | warning_keys(found.warnings)
        )
    else:
        cli.print_table(
            ["source", "component", "power [dB re 1e-13 W]", "static EPNL [EPNdB]"],
            (
                [label, name, _cell(totals.overall_power), _cell(totals.epnl)]
                for label, parts in found.sources.items()
                for name, totals in parts.items()
            ),
            text_columns=2,
        )
    cli.print_warnings(found.warnings)


def _cell(level: float | None) -> str:
    return "-" if level is None else f"{level:.1f}"


def _normalised(found: Suppression, label: str, pnl: Reduction | None) -> float | None:
    if pnl is None or pnl.level is None or label not in found.normalisations:
        return None
    return pnl.level - found.normalisations[label].offset


def _summary(found: Suppression, source: str | None, on_arc: bool) -> dict[str, Any]:
    def keys(metrics: Mapping[str, Reduction]) -> dict[str, Any]:
        return {n: attrs.asdict(r) | {"suppression": r.suppression} for n, r in metrics.items()}

    observers: list[dict[str, Any]] = [
        {"name": name, "metrics": keys(metrics)}
        for name, metrics in found.by_observer(source).items()
    ]
    if on_arc:
        for observer, bands in zip(observers, found.by_band(source).values(), strict=True):
            observer["band_suppression"] = [None if np.isnan(gap) else gap for gap in bands]
    summary: dict[str, Any] = {"peak": keys(found.peak(source)), "observers": observers}
    if source is not None and source in found.normalisations:
        summary["normalisation"] = attrs.asdict(found.normalisations[source])
        summary["normalised_pnl"] = _normalised(found, source, found.peak(source).get("pnl"))
        for observer, metrics in zip(observers, found.by_observer(source).values(), strict=True):
            observer["normalised_pnl"] = _normalised(found, source, metrics.get("pnl"))
    return summary
