"""The outcome of a comparison."""

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np

from jnframework import Array, Result, check_picture_name, save_figure
from jnframework_compare._measured import Record

if TYPE_CHECKING:
    from matplotlib.figure import Figure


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
        return any("outside the method's range" in warning for warning in self.warnings)


@attrs.frozen(kw_only=True, eq=False, repr=False)
class Comparison:
    """One source by several methods. Differences are from the first, the `reference`."""

    source: str
    predictions: Mapping[str, Prediction]
    failures: Mapping[str, str]
    """Why each of the other methods could not run."""
    warnings: tuple[str, ...]
    """Those that concern the case or the measurements."""
    _measured: Mapping[str, Record]

    def __repr__(self) -> str:
        return f"<Comparison of {self.source!r} by {', '.join(self.predictions)}>"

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

    def to_dict(self) -> dict[str, Any]:
        """Return what ``jn compare --json`` prints."""
        return {
            "source": self.source,
            "reference": self.reference,
            "bands": self.predictions[self.reference].result.bands.labels.tolist(),
            "methods": {method: self._described(method) for method in self.predictions},
            "failures": dict(self.failures),
            "warnings": list(self.warnings),
        }

    def plot(self, file: str | os.PathLike[str] | None = None) -> "Figure":
        """Draw the spectra, and in flight the histories too. ``file`` is PNG, SVG or PDF."""
        from jnframework_compare._plot import draw

        if file is not None:
            check_picture_name(file)
        figure = draw({m: p.result for m, p in self.predictions.items()}, self._measured)
        if file is not None:
            save_figure(figure, file)
        return figure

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
            "warnings": list(prediction.warnings),
            "observers": observers,
            "error": self.overall_error(method),
        }


def _minus(level: float | None, reference: float | None) -> float | None:
    return None if level is None or reference is None else level - reference


def _summary(errors: Array) -> dict[str, float | None]:
    if not np.isfinite(errors).all():
        return {"mean": None, "rms": None, "count": errors.size}
    rms = float(np.sqrt(np.mean(errors**2)))
    return {"mean": float(errors.mean()), "rms": rms, "count": errors.size}
