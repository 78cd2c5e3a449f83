"""The adjustment ``duct-liner``."""

from collections.abc import Iterator
from functools import cached_property
from typing import Literal, Self

import attrs
import numpy as np

from jnframework import (
    Adjustment,
    Array,
    Caution,
    Emission,
    InputError,
    Table,
    Value,
    located,
    parameter,
    power_ratio,
)
from jnframework_duct_liner._table import Duct
from jnframework_duct_liner._wall import (
    SOUND_SPEED,
    LinearSheet,
    Perforate,
    SingleLayer,
    TabulatedWall,
)

_TRUSTED_MACH = 0.5
_TRUSTED_LOSS = 25.0  # dB
_LARGEST_HUB = 0.98
_HEARD_NOTCH = 5000.0  # Hz; the air takes off most of what a higher notch lets through
_WALLS = (("depth", "resistance", "mass_length"), ("depth", "perforate"), ("impedance",))


@attrs.frozen(kw_only=True)
class DuctLiner(Adjustment):
    """A lined inlet or bypass duct, predicted from its geometry by mode matching.

    Give depth with resistance and mass_length, or depth with a perforate, or a table of impedance.
    """

    reference = (
        "Mode matching in a straight duct with the Ingard-Myers wall condition, and Guess's "
        "perforate (1975, attribution recalled); checked on closed forms, not on measurements"
    )
    status = "provisional"
    depends_on_azimuth = False
    depends_on_distance = False

    side: Literal["inlet", "discharge"] = parameter("", "Which end of the engine the duct is at.")
    outer_radius: float = parameter("m", "Of the duct.", ge=0.005, le=10)
    inner_radius: float = parameter("m", "Of an inner wall, which is lined too.", 0.0, ge=0, le=10)
    length: float = parameter("m", "Lined length, less splices and hard patches.", gt=0, le=50)
    mach: Value = parameter("", "Of the flow in the duct, not signed.", ge=0, le=0.8)
    depth: float | None = parameter("m", "Of the cells.", None, ge=1e-4, le=1)
    resistance: float | None = parameter(
        "", "Of the face sheet, over the impedance of air.", None, ge=0.01, le=1000
    )
    mass_length: float | None = parameter(
        "m", "The face sheet's reactance over the wavenumber.", None, ge=0, le=1
    )
    perforate: Perforate | None = parameter("", "A perforated face sheet.", None)
    impedance: Table | None = parameter(
        "", "Any other wall: columns frequency, resistance and reactance, over air's.", None
    )
    points_per_band: int = parameter(
        "", "Frequencies averaged in each band; 5 resolves a deep cell's notch.", 1, ge=1, le=15
    )

    @classmethod
    def samples(cls) -> list[Self]:
        sheet = Perforate(porosity=0.08, hole_diameter=0.001, thickness=0.001)
        duct = {"outer_radius": 0.3, "length": 0.3, "mach": 0.35, "depth": 0.03}
        return [
            cls.from_dict({"side": "inlet", "resistance": 1.5, "mass_length": 0.015, **duct}),
            cls.from_dict({"side": "discharge", "inner_radius": 0.2, "perforate": sheet, **duct}),
        ]

    def check(self) -> None:
        _ = self._duct

    def loss(self, at: Emission) -> Array:
        """Return the loss [dB] at each emitted frequency and angle."""
        mach, cosine = np.asarray(self.mach, dtype=float), np.cos(np.radians(at.angle))
        if self.side == "inlet":  # the transverse wavenumber is kept
            cosine = np.maximum(cosine, at.mach)
            transverse = np.sqrt(np.maximum(1 - cosine**2, 0)) / (1 - at.mach * cosine)
        else:  # the axial one is kept, across the shear layer
            axial = np.maximum(-cosine / (1 - at.mach * cosine), -mach / (1 - mach**2))
            transverse = np.sqrt(np.maximum((1 - mach * axial) ** 2 - axial**2, 0))
        return self._duct.radiated_loss(mach, _standard_frequency(at), transverse)

    def power_loss(self, at: Emission) -> Array:
        """Return the loss of sound power [dB] at each emitted frequency."""
        return self._duct.power_loss(np.asarray(self.mach, dtype=float), _standard_frequency(at))

    def gain(self, at: Emission) -> Array:
        return power_ratio(-self.loss(at))

    def notes(self, at: Emission) -> Iterator[str]:
        # Blocks of samples share one warning only if its sentence holds none of their values.
        # Manual: No measurement has checked the method. Use it to compare liners, and give a
        # measured loss with attenuation-table if you have one.
        yield Caution(
            f"the {self.side} liner is predicted by a method that no measurement has checked.",
            code="liner-provisional",
            subject=self.side,
            importance="minor",
        )
        if np.max(self.mach) > _TRUSTED_MACH:
            # Manual: The duct's flow is fast, and the method has no boundary layer, so it can give
            # far too much loss at low frequency. Check the loss with jn liner.
            yield Caution(
                f"the flow in the lined {self.side} passes Mach {_TRUSTED_MACH}. With no boundary "
                "layer, the method can then give far too much loss at low frequency.",
                code="liner-mach",
                subject=self.side,
                values={"high": _TRUSTED_MACH},
                brief=f"the lined {self.side} passes Mach {_TRUSTED_MACH}",
            )
        if self.loss(at).max() > _TRUSTED_LOSS:
            yield Caution(
                f"the {self.side} liner takes off more than {_TRUSTED_LOSS:g} dB in some bands and "
                "directions, which a real duct is unlikely to. jn liner shows where.",
                code="liner-loss",
                subject=self.side,
                values={"high": _TRUSTED_LOSS},
                brief=f"the {self.side} liner takes off over {_TRUSTED_LOSS:g} dB",
            )
        notch = SOUND_SPEED / (2 * self.depth) if self.depth else np.inf
        if notch < _HEARD_NOTCH and self.points_per_band == 1:
            yield Caution(
                f"the {self.side} liner absorbs nothing near {notch:.0f} Hz, a notch that band "
                "centres may hit or miss, moving levels by decibels. Set points_per_band = 5.",
                code="liner-notch",
                subject=self.side,
                values={"frequency": notch},
                brief="a liner's notch needs points_per_band = 5",
            )
        if isinstance(wall := self._duct.wall, TabulatedWall):
            low, high = wall.frequencies[0], wall.frequencies[-1]
            if at.frequency.min() < low / 1.02 or at.frequency.max() > high * 1.02:
                yield Caution(
                    f"the {self.side} liner's impedance is given from {low:g} to {high:g} Hz, "
                    "and its end values are held beyond. Extend the table.",
                    code="liner-impedance-held",
                    subject=self.side,
                    values={"low": low, "high": high},
                    brief="the liner's impedance is held beyond its table",
                )

    @cached_property
    def _duct(self) -> Duct:
        if self.inner_radius > _LARGEST_HUB * self.outer_radius:
            raise InputError(
                f"{self.inner_radius:g} m leaves no duct within the outer radius, "
                f"{self.outer_radius:g} m. Give at most {_LARGEST_HUB} of that.",
                "inner_radius",
            )
        sizes = self.outer_radius, self.inner_radius, self.length
        return Duct(self.side, *sizes, self._wall(), self.points_per_band)

    def _wall(self) -> SingleLayer | TabulatedWall:
        keys = dict.fromkeys(key for wall in _WALLS for key in wall)
        given = tuple(key for key in keys if getattr(self, key) is not None)
        if given not in _WALLS:
            raise InputError(
                f"the wall is given by {', '.join(given) or 'nothing'}. Give depth, resistance and "
                "mass_length; or depth and perforate = { porosity, hole_diameter, thickness }; "
                "or impedance alone."
            )
        if self.impedance is not None:
            with located("impedance"):
                return TabulatedWall.read(self.impedance)
        assert self.depth is not None
        sheet = self.perforate or LinearSheet(self.resistance or 0.0, self.mass_length or 0.0)
        return SingleLayer(sheet, self.depth)


def _standard_frequency(at: Emission) -> Array:
    return at.frequency * (SOUND_SPEED / at.air.sound_speed)
