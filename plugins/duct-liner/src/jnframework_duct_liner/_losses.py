"""The losses of a case's liners, by band and angle."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np

from jnframework import (
    Array,
    Bands,
    Case,
    Caution,
    Column,
    Deck,
    Emission,
    InputError,
    Overview,
    Tabular,
    located,
    warning_keys,
)
from jnframework_duct_liner._adjustment import DuctLiner

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ANGLES = np.arange(0, 181, 5.0)
_SHOWN = {"inlet": (30, 50, 70), "discharge": (110, 130, 150)}


@attrs.frozen(kw_only=True, eq=False)
class OneLiner:
    """``power`` has a loss [dB] for each band, and ``loss`` a row of them for each angle."""

    key: str
    side: str
    mach: float
    power: Array
    loss: Array


@attrs.frozen(kw_only=True, eq=False, repr=False)
class LinerLosses(Tabular):
    """What each duct liner of a case takes off, by emitted band and angle from the inlet."""

    bands: Bands
    angles: Array
    flight_mach: float
    liners: tuple[OneLiner, ...]
    warnings: tuple[Caution, ...]

    def overview(self) -> Overview:
        """Return up to eight bands, at three angles on each liner's own side."""
        rows = []
        for liner in self.liners:
            shown = {f"{a} deg": liner.loss[self.angles == a][0] for a in _SHOWN[liner.side]}
            for name, losses in {"power": liner.power, **shown}.items():
                label = f"{liner.side} power" if name == "power" else f"  at {name}"
                rows.append([label, *(f"{loss:z.1f}" for loss in losses[self._octaves])])
        return Overview(
            title=f"Loss [dB] by emitted band [Hz], at flight Mach {self.flight_mach:g}",
            headings=["", *(f"{label:g}" for label in self.bands.labels[self._octaves])],
            rows=rows,
            notes=[f"{one.key}: {one.side} at Mach {one.mach:.3g}" for one in self.liners],
        )

    def to_columns(self) -> dict[str, Any]:
        angles, labels = np.meshgrid(self.angles, self.bands.labels, indexing="ij")
        return {
            "liner": [liner.key for liner in self.liners for _ in range(angles.size)],
            "angle": np.tile(angles.ravel(), len(self.liners)),
            "frequency": np.tile(labels.ravel(), len(self.liners)),
            "loss": np.concatenate([liner.loss.ravel() for liner in self.liners]),
        }

    def to_dict(self) -> dict[str, Any]:
        return {
            "frequencies": self.bands.labels,
            "angles": self.angles,
            "flight_mach": self.flight_mach,
            "liners": [attrs.asdict(liner) for liner in self.liners],
            **warning_keys(self.warnings),
        }

    def plot(self) -> "Figure":
        """Return a figure with a map of the loss and some spectra for each liner."""
        from jnframework_duct_liner._plot import plot_losses

        return plot_losses(self.bands, self.angles, self._panels())

    @property
    def _octaves(self) -> slice:
        """At most eight bands, evenly spaced."""
        return slice(min(1, len(self.bands) - 1), None, -(-len(self.bands) // 8))

    def _panels(self) -> Iterator[tuple[str, Array, Array, tuple[int, ...]]]:
        for one in self.liners:
            title = (
                f"{one.key}: {one.side} at Mach {one.mach:.3g}, flight Mach {self.flight_mach:g}"
            )
            yield title, one.power, one.loss, _SHOWN[one.side]


def liner_losses(case: Case, *, mach: float | None = None, flight_mach: float = 0.0) -> LinerLosses:
    """Return the losses of every ``duct-liner`` in a case, in the air at the ground.

    ``mach`` replaces each duct's own; without it, one that varies is taken at its highest.
    """
    if not 0 <= flight_mach < 1:
        raise InputError(f"{flight_mach:g} is not subsonic. Give 0 to below 1.", "flight_mach")
    air = case.atmosphere.at(0.0)
    at = Emission(
        frequency=case.bands.centres,
        angle=_ANGLES[:, None],
        air=air,
        airspeed=flight_mach * air.sound_speed,
    )
    liners, warnings = [], []
    for label, source in case.sources.items():
        for index, given in enumerate(source.adjust):
            if isinstance(given, DuctLiner):
                key = f"sources.{label}.adjust[{index}]"
                with located(key, file=case.file):
                    steady = _highest_mach(case, label, index) if mach is None else mach
                liner = attrs.evolve(given, mach=steady)
                losses = {"power": liner.power_loss(at), "loss": liner.loss(at)}
                liners.append(OneLiner(key=key, side=liner.side, mach=steady, **losses))
                warnings += [Caution.of(note).replaced(where=key) for note in liner.notes(at)]
    if not liners:
        with located("sources", file=case.file):
            raise InputError(
                'none has an adjustment with method = "duct-liner". '
                "Add one: jn describe duct-liner lists its keys."
            )
    return LinerLosses(
        bands=case.bands,
        angles=_ANGLES.copy(),
        flight_mach=flight_mach,
        liners=tuple(liners),
        warnings=tuple(warnings),
    )


def _highest_mach(case: Case, label: str, index: int) -> float:
    liner: Any = case.sources[label].adjust[index]
    if isinstance(liner.mach, Column | Deck | np.ndarray):
        if case.flight is None:
            raise InputError("it varies, and the case has no flight. Give --mach.", "mach")
        liner = case.sources_at(case.flight.path.times[:, None], [label])[label].adjust[index]
    return float(np.max(liner.mach))
