"""The tables as a result."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import attrs
import numpy as np

import jnframework as jn
from jnframework_anp import _export
from jnframework_anp._curve import Curve
from jnframework_anp._layout import DISTANCES_FT, METRICS

_UNITS = {"EPNL": "EPNdB", "LAmax": "dBA", "PNLTM": "TPNdB", "SEL": "dBA"}


@attrs.frozen(kw_only=True, eq=False, repr=False)
class NpdTables(jn.Gridded):
    """What `npd` gives."""

    identifier: str
    curves: tuple[Curve, ...]
    spectral_classes: Mapping[int, Curve]
    atmosphere: str
    """The air and absorption used, in a sentence."""
    warnings: tuple[str, ...]
    aircraft: Mapping[str, Any] = attrs.Factory(dict)
    """What the case tells of the cells of ``Aircraft.csv``, by heading."""
    inputs: tuple[Path, ...] = ()
    """The files that the case read, which `save` never replaces."""

    @property
    def metrics(self) -> tuple[str, ...]:
        """The names under which every curve has levels."""
        return tuple(n for n in self.curves[0].levels if all(n in c.levels for c in self.curves))

    def overview(self) -> jn.Overview:
        return jn.Overview(
            title=f"{self.identifier}: SEL [dBA] by mode and power [lbf], and by distance [ft]",
            headings=["", *map(str, DISTANCES_FT)],
            rows=[[f"{c.mode} {c.power:.0f}", *cells(c.levels["SEL"])] for c in self.curves],
            notes=[f"It holds {', '.join(self.metrics)}: see .to_pandas()"],
        )

    def to_columns(self) -> dict[str, Sequence[Any]]:
        """Return a row for each curve and distance. A cell too quiet to rate is None."""
        rows = [(curve, feet) for curve in self.curves for feet in DISTANCES_FT]
        return {
            "mode": [curve.mode for curve, _ in rows],
            "thrust": [curve.thrust for curve, _ in rows],
            "power_lbf": [curve.power for curve, _ in rows],
            "distance_ft": [feet for _, feet in rows],
            **{
                METRICS.get(name, name): [v for c in self.curves for v in _listed(c.levels[name])]
                for name in self.metrics
            },
        }

    def to_grids(self) -> jn.Grids:
        levels = {
            METRICS.get(name, name): (
                ("curve", "distance"),
                np.array([curve.levels[name] for curve in self.curves]),
                {"units": _UNITS[name]} if name in _UNITS else {},
            )
            for name in self.metrics
        }
        spectra = np.array([curve.spectrum for curve in self.curves])
        return jn.Grids(
            variables=levels | {"spectrum": (("curve", "frequency"), spectra, {"units": "dB"})},
            coordinates={
                "mode": ("curve", [curve.mode for curve in self.curves]),
                "thrust": ("curve", [curve.thrust for curve in self.curves]),
                "power": ("curve", [curve.power for curve in self.curves], {"units": "lbf"}),
                "distance": ("distance", list(DISTANCES_FT), {"units": "ft"}),
                "frequency": ("frequency", jn.Bands().labels, {"units": "Hz"}),
            },
            attributes={"identifier": self.identifier, "atmosphere": self.atmosphere},
        )

    def to_dict(self) -> dict[str, Any]:
        """Return what ``jn npd --json`` prints."""
        return {
            "identifier": self.identifier,
            "atmosphere": self.atmosphere,
            "distances_ft": list(DISTANCES_FT),
            "curves": [
                {METRICS.get(name, name): _listed(levels) for name, levels in c.levels.items()}
                | {"mode": c.mode, "thrust": c.thrust, "power_lbf": c.power}
                for c in self.curves
            ],
            "spectral_classes": [
                {"id": number, "mode": curve.mode, "spl": curve.spectrum.tolist()}
                for number, curve in self.spectral_classes.items()
            ],
            **jn.warning_keys(self.warnings),
        }

    def save(self, folder: str | os.PathLike[str]) -> list[Path]:
        """Write ``NPD_data.csv``, ``Spectral_classes.csv``, a note and ``Aircraft.csv``.

        Neither the case's own files nor a table that holds other aircraft is ever replaced.
        """
        with jn.protected(*self.inputs):
            return _export.write(
                Path(folder),
                self.identifier,
                self.curves,
                self.spectral_classes,
                self.aircraft,
                [self.atmosphere, *self.warnings],
            )


def cells(levels: jn.Array) -> list[str]:
    return ["-" if level is None else f"{level:.1f}" for level in _listed(levels)]


def _listed(levels: jn.Array) -> list[float | None]:
    return [level if level > -np.inf else None for level in levels.tolist()]
