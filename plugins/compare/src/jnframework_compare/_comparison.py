"""The outcome of a comparison."""

import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np

from jnframework import (
    Array,
    Caution,
    Gridded,
    Grids,
    Overview,
    Result,
    check_picture_name,
    protected,
    save_figure,
    warning_keys,
)
from jnframework_compare._measured import Record

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_WIDTH, _GAP = 80, 3  # characters


@attrs.frozen(kw_only=True, eq=False)
class Prediction:
    """One method's answer."""

    result: Result
    status: str
    ignored: tuple[str, ...]
    """The source's keys that this method does not take."""
    warnings: tuple[str, ...]
    """Those that are this method's own."""

    @property
    def outside_range(self) -> bool:
        return any(Caution.of(warning).code == "range" for warning in self.warnings)


@attrs.frozen(kw_only=True, eq=False, repr=False)
class Comparison(Gridded):
    """One source by several methods. Differences are from the first, the `reference`."""

    source: str
    predictions: Mapping[str, Prediction]
    failures: Mapping[str, str]
    """Why each of the other methods could not run."""
    warnings: tuple[str, ...]
    """Those that concern the case or the measurements."""
    _measured: Mapping[str, Record]
    _files: tuple[Path, ...] = ()
    """Those that were read, which a plot must not replace."""

    @property
    def reference(self) -> str:
        return next(iter(self.predictions))

    def levels(self, method: str) -> dict[str, Mapping[str, float | None]]:
        """Return the metrics at each observer; None is silence."""
        return {sound.name: sound.metrics for sound in self.predictions[method].result.observers}

    def differences(self, method: str) -> dict[str, dict[str, float | None]]:
        """Return `levels` minus the reference's; None where either is silent."""
        reference = self.levels(self.reference)
        return {
            observer: {name: _minus(metrics[name], reference[observer][name]) for name in metrics}
            for observer, metrics in self.levels(method).items()
        }

    def errors(self, method: str) -> dict[str, dict[str, float | None]]:
        """Return the ``mean``, ``rms`` and ``count`` of predicted minus measured band levels.

        There is an entry for each observer that has measurements. A method that is silent where
        something was measured has None.
        """
        return {name: _summary(errors) for name, errors in self._errors(method).items()}

    def overall_error(self, method: str) -> dict[str, float | None] | None:
        """Return the same over all observers; None if nothing was measured."""
        errors = list(self._errors(method).values())
        return _summary(np.concatenate(errors)) if errors else None

    def overview(self) -> Overview:
        from jnframework.cli import metric_heading

        metric = main_metric(self)
        headings, *rows = by_method({m: self.levels(m) for m in self.predictions}, metric, ".1f")
        return Overview(
            title=f"{metric_heading(metric, self._first)} of {self.source}, by each method",
            headings=headings,
            rows=rows,
            notes=verdicts(self),
        )

    def to_columns(self) -> dict[str, Sequence[Any]]:
        """Return a row for each method and observer: metrics, differences and any errors."""
        rows = []
        for method, prediction in self.predictions.items():
            differences, errors = self.differences(method), self.errors(method)
            for observer, levels in self.levels(method).items():
                row: dict[str, Any] = {"method": method, "observer": observer, **levels}
                row |= {f"{name}_difference": gap for name, gap in differences[observer].items()}
                for name in ("mean", "rms") if errors else ():
                    row[f"{name}_error"] = errors.get(observer, {}).get(name)
                rows.append(row | {"outside_range": prediction.outside_range})
        return {name: [row[name] for row in rows] for name in rows[0]}

    def to_grids(self) -> Grids:
        """Return each metric by method and observer, and on an arc the band levels too."""
        # A dimension named method would clash with the argument of xarray's sel().
        first, places = self._first, ("prediction", "observer")
        heard = [prediction.result.observers for prediction in self.predictions.values()]
        variables: dict[str, Any] = {
            name: (
                places,
                np.array([[sound.metrics[name] for sound in row] for row in heard], dtype=float),
                {"units": first.metric(name).unit},
            )
            for name in first.observers[0].metrics
        }
        coordinates: dict[str, Any] = {
            "prediction": ("prediction", list(self.predictions)),
            "observer": ("observer", [sound.name for sound in first.observers]),
        }
        if first.observers[0].time is None:
            spectra = np.array([[sound.spl for sound in row] for row in heard])
            variables["spl"] = ((*places, "band"), spectra, {"units": "dB"})
            coordinates["band"] = ("band", first.bands.labels, {"units": "Hz"})
        attributes = {"source": self.source, "reference": self.reference}
        return Grids(variables=variables, coordinates=coordinates, attributes=attributes)

    def to_dict(self) -> dict[str, Any]:
        """Return what ``jn compare --json`` prints."""
        return {
            "source": self.source,
            "reference": self.reference,
            "bands": self._first.bands.labels.tolist(),
            "methods": {method: self._described(method) for method in self.predictions},
            "failures": dict(self.failures),
            **warning_keys(self.warnings),
        }

    def plot(self, file: str | os.PathLike[str] | None = None) -> "Figure":
        """Draw the spectra, and in flight the histories too. ``file`` is PNG, SVG or PDF."""
        from jnframework_compare._plot import draw

        if file is not None:
            check_picture_name(file)
        figure = draw({m: p.result for m, p in self.predictions.items()}, self._measured)
        if file is not None:
            with protected(*self._files):
                save_figure(figure, file)
        return figure

    @property
    def _first(self) -> Result:
        return self.predictions[self.reference].result

    def _errors(self, method: str) -> dict[str, Array]:
        result = self.predictions[method].result
        return {name: record.error_of(result[name]) for name, record in self._measured.items()}

    def _described(self, method: str) -> dict[str, Any]:
        prediction = self.predictions[method]
        differences, errors = self.differences(method), self.errors(method)
        observers = [
            {key: value for key, value in observer.items() if key != "sources"}
            | {"differences": differences[observer["name"]], "error": errors.get(observer["name"])}
            for observer in prediction.result.to_dict()["observers"]
        ]
        return {
            "status": prediction.status,
            "outside_range": prediction.outside_range,
            "ignored": list(prediction.ignored),
            **warning_keys(prediction.warnings),
            "observers": observers,
            "error": self.overall_error(method),
        }


def main_metric(comparison: Comparison) -> str:
    rated = comparison._first.observers[0].metrics
    return next(name for name in ("epnl", "sel", "oaspl", *rated) if name in rated)


def by_method(
    values: Mapping[str, Mapping[str, Mapping[str, Any]]], key: str, form: str
) -> list[list[str]]:
    """Return a table with methods down and observers across, or the other way to fit a screen."""
    names = (re.sub(r"^([\d.]+) deg$", r"\1°", name) for name in next(iter(values.values())))
    grid = [["Method", *names]]
    for method, by_observer in values.items():
        cells = (entry[key] for entry in by_observer.values())
        grid.append([method, *("silent" if cell is None else format(cell, form) for cell in cells)])
    turned = [list(row) for row in zip(*grid, strict=True)]
    turned[0][0] = "Observer"
    return grid if _width(grid) <= max(_WIDTH, _width(turned)) else turned


def _width(grid: list[list[str]]) -> int:
    return sum(max(map(len, column)) + _GAP for column in zip(*grid, strict=True)) - _GAP


def verdicts(comparison: Comparison) -> list[str]:
    """Return a line for each way in which methods fall short, naming them."""
    ran = comparison.predictions.items()
    groups = {
        "Outside their range": [name for name, one in ran if one.outside_range],
        "Ran without some keys": [name for name, one in ran if one.ignored],
        "Could not run": list(comparison.failures),
    }
    return [f"{words}: {', '.join(names)}." for words, names in groups.items() if names]


def _minus(level: float | None, reference: float | None) -> float | None:
    return None if level is None or reference is None else level - reference


def _summary(errors: Array) -> dict[str, float | None]:
    if not np.isfinite(errors).all():
        return {"mean": None, "rms": None, "count": errors.size}
    rms = float(np.sqrt(np.mean(errors**2)))
    return {"mean": float(errors.mean()), "rms": rms, "count": errors.size}
