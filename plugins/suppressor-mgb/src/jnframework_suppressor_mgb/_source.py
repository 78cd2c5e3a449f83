"""The ``ge-mgb`` source."""

from collections.abc import Iterator, Sequence
from typing import Any, Literal, Self

import attrs
import numpy as np

from jnframework import (
    Air,
    Array,
    Caution,
    Emission,
    InputError,
    Jet,
    Range,
    Source,
    Stream,
    located,
    parameter,
    require,
)
from jnframework_suppressor_mgb import _reuse
from jnframework_suppressor_mgb._anchor import Anchor
from jnframework_suppressor_mgb._constants import Constants
from jnframework_suppressor_mgb._jets import (
    area_ratio_of,
    diameter_of,
    fastest_of,
    fully_mixed,
    plume_noise,
    points_of,
)
from jnframework_suppressor_mgb._mixing import Model
from jnframework_suppressor_mgb._nozzle import Nozzle, outline_of
from jnframework_suppressor_mgb._outline import Outline
from jnframework_suppressor_mgb._plume import Plume
from jnframework_suppressor_mgb._ranges import tested_ranges
from jnframework_suppressor_ms import shock_spectrum

_CHOKED = 1.9  # the pressure ratio at which GE's shock noise starts
_AREA_TOLERANCE = 0.02
_AREA_RATIOS = 0.01, 100.0


@attrs.frozen(kw_only=True)
class MgbJet(Source):
    """Jet noise of a nozzle of any shape, from a computed plume: a model of GE's M*G*B type.

    Each part of the plume radiates according to its turbulence, is amplified by its motion and is
    shielded by the flow around it. The components are mixing and shock. GE's constants are lost,
    so this is a reconstruction fitted to round jets. Use it to rank nozzles by PNL. Ejectors and
    base pressure are not modelled.

    By default the plume gives only the difference from a round jet, whose mixing noise is that of
    ARP876D itself. That anchor, and the terms that the revised model adds, are ours and not GE's.

    Give ``jet``, or for dual flow ``primary`` (inner) and ``secondary`` (outer, suppressed).
    ``jn mgb-plume`` draws the plume, and ``jn mgb-shares`` takes the noise apart by mechanism.
    """

    reference = "Mani, Gliebe and Balsa, as summarised in FAA-RD-76-79 III-I (1978), section 4.2"
    status = "reconstruction"
    depends_on_azimuth = False
    depends_on_distance = False
    # Eddies move relative to the still air, so their Doppler factor gives what the ground hears.
    received_frequencies = True

    jet: Stream | None = parameter("", "The one stream, through all elements together.", None)
    primary: Stream | None = parameter("", "The inner stream of a dual-flow nozzle.", None)
    secondary: Stream | None = parameter("", "Its outer stream, through the suppressor.", None)
    nozzle: Nozzle = parameter("", "The shape of the exit; conical if left out.", Nozzle())
    model: Literal["anchored", "revised", "plain"] = parameter(
        "",
        "For mixing noise. plain keeps to GE's equations; revised adds fitted terms of ours; "
        "anchored is ARP876D's round jet plus the revised model's difference from a round jet.",
        "anchored",
    )
    shock: bool | None = parameter(
        "",
        "Include shock noise. If left out: yes for one stream through lobes or a single passage, "
        "otherwise no, as GE chose.",
        None,
    )
    shielding: bool = parameter("", "Include shielding by the mean flow.", True)
    convection: bool = parameter("", "Include convective amplification of the eddies.", True)
    resolution: float = parameter(
        "",
        "Fineness of the grid: 2 halves every step, for about 8 times the cost.",
        1.0,
        ge=0.25,
        le=3,
    )
    constants: Constants = parameter("", "The constants of the closure.", Constants())
    as_conical: bool = parameter(
        "", "Predict the conical nozzle of the same mass flow and ideal thrust instead.", False
    )

    def check(self) -> None:
        given = [key for key in ("jet", "primary", "secondary") if getattr(self, key)]
        if given not in (["jet"], ["primary", "secondary"]):
            raise InputError(
                "give jet for one stream, or primary and secondary for two. "
                f"Given: {', '.join(given) or 'none'}."
            )
        with located("nozzle"):
            self.nozzle.check_streams(dual=self.jet is None)
        jets = self._jets(Air())
        if len(jets) == 1:
            self._outline(jets)
            return
        ratio, (low, high) = jets[1].area / jets[0].area, _AREA_RATIOS
        message = "it has {ratio:.3g} times the area of secondary. "
        allowed = f"Give from {low:g} to {high:g} times."
        require((ratio >= low) & (ratio <= high), "primary", message + allowed, ratio=ratio)
        outline = self._outline(jets)
        if self.nozzle.shape == "outline":
            drawn = outline.area_share(1) / outline.area_share(0)
            message += f"The outline gives it {drawn:.3g} times. Make the two agree."
            require(np.abs(ratio / drawn - 1) <= _AREA_TOLERANCE, "primary", message, ratio=ratio)

    @classmethod
    def samples(cls) -> Sequence[Self]:
        jet = {"velocity": 650, "total_temperature": 880, "area": 0.2}
        inner = {"velocity": 400, "total_temperature": 550, "area": 0.1}
        slot = {"vertices": [[-0.5, -0.1], [0.5, -0.1], [0.5, 0.1], [-0.5, 0.1]]}
        dual = {"jet": None, "primary": inner, "secondary": jet}
        variants: tuple[dict[str, Any], ...] = (
            {},
            {"model": "revised"},
            {"model": "plain"},
            {"nozzle": {"shape": "coannular", "stagger_ratio": 0.5}, **dual},
            {"nozzle": {"shape": "chutes", "elements": 24, "area_ratio": 2, "radius_ratio": 0.6}},
            {"nozzle": {"shape": "tubes", "elements": 19, "area_ratio": 3}},
            {"nozzle": {"shape": "outline", "polygons": [slot]}},
        )
        return [cls.from_dict({"jet": jet, "resolution": 0.25, **keys}) for keys in variants]

    def emit(self, at: Emission) -> dict[str, Array]:
        require(at.mach < 1, "", "the flight Mach number is {m:.2f}. Keep it below 1.", m=at.mach)
        jets = self._jets(at.air)
        mixing = self._mixing(jets, at) * (fastest_of(jets) > at.airspeed)
        return {"mixing": mixing, "shock": self._shock(jets, at)}

    def plume(self, at: Emission | None = None) -> Plume:
        """Return the plume in the air and airspeed of ``at``; at rest at 25 °C by default."""
        at = at or Emission()
        jets = self._jets(at.air)
        points = points_of(self._nozzle, jets, at)
        given = (points[..., 0], diameter_of(jets), at.air.temperature, at.air.pressure)
        if any(np.size(values) > 1 for values in given):
            raise InputError("a plume is for one instant. Give single values, not histories.")
        diameter, temperature, pressure = (np.asarray(values).item() for values in given[1:])
        air = Air(temperature=temperature, pressure=pressure)
        point = _reuse.operating_point(points.ravel())
        return Plume(self._model, point, air, diameter, self._anchor(jets, at))

    def equivalent_conical(self) -> Self:
        """Return the source with a conical nozzle, which ``jn suppression`` compares it with."""
        return attrs.evolve(self, as_conical=True)

    def ranges(self, at: Emission) -> Iterator[Range]:
        jets = self._jets(at.air)
        return tested_ranges(self._model, self._anchor(jets, at), jets, at)

    def notes(self, at: Emission) -> Iterator[str]:
        jets = self._jets(at.air)
        outline = self._outline(jets)
        choked = any(np.any(jet.pressure_ratio >= _CHOKED) for jet in jets)
        if choked and self.shock is None and not self._shocks_by_default(outline):
            yield Caution(
                "the jet is supersonic, but shock noise is left out for this kind of nozzle, as GE "
                "did. Set shock = true for an untested estimate.",
                code="shock-left-out",
                brief="the jet is supersonic; shock noise is left out",
            )
        if len(jets) > 1:
            yield Caution(
                "two streams are untested against measurement. Check with a coaxial jet method.",
                code="untested",
                subject="two streams",
                brief="two streams are untested",
            )
        if self.model != "plain" and self._nozzle != Nozzle():
            yield Caution(
                "the spectra of shaped nozzles have no measured check; only PNL has. Compare "
                "nozzles by PNL, not band by band.",
                code="untested",
                subject="spectra",
                importance="minor",
                brief="spectra of shaped nozzles are untested",
            )
        for key, models in self._unused_constants():
            yield Caution(
                f'constants.{key} has no effect with model = "{self.model}". Remove it, or set '
                f"model to {models}.",
                code="unused-key",
                subject=key,
                importance="input",
                brief=f"constants.{key} has no effect",
            )
        if np.any((at.airspeed > 0) & (fastest_of(jets) <= at.airspeed)):
            yield Caution(
                "where the jet is no faster than the aircraft, as at idle, its mixing noise is "
                "taken as silent. If that is not meant, check both speeds and their units.",
                code="slow-jet",
                subject="jet",
                brief="a jet no faster than the aircraft is silent",
            )
        area = np.pi / 4 * diameter_of(jets) ** 2
        if self._nozzle.shape == "outline" and np.any(
            np.abs(area / outline.drawn_area - 1) > _AREA_TOLERANCE
        ):
            # Manual: The outline's area is not the streams' flow area, and is scaled to it. Check
            # both, and that the outline is in metres.
            yield Caution(
                f"the outline encloses {outline.drawn_area:.4g} m², which is not the flow area "
                "given for the gas. It is scaled to that flow area.",
                code="outline-scaled",
                values={"drawn_area": float(outline.drawn_area)},
                brief="the outline is scaled to the gas's flow area",
            )

    def conditions(self, at: Emission) -> dict[str, float]:
        jets = self._jets(at.air)
        outline, diameter = self._outline(jets), float(np.ravel(diameter_of(jets))[0])
        found = {
            "equivalent diameter [m]": diameter,
            "outer diameter [m]": 2 * outline.radius * diameter,
            "hydraulic diameter of the narrowest passage [m]": min(outline.passage_widths)
            * diameter,
        }
        if self.as_conical:  # from these, jn suppression normalises PNL
            found["jet velocity [m/s]"] = jets[0].velocity.item()
            found["jet density [kg/m^3]"] = jets[0].density.item()
            found["jet mass flow [kg/s]"] = jets[0].mass_flow.item()
        return found

    @property
    def _nozzle(self) -> Nozzle:
        return Nozzle() if self.as_conical else self.nozzle

    @property
    def _model(self) -> Model:
        return Model(
            nozzle=self._nozzle,
            constants=self.constants,
            resolution=self.resolution,
            convection=self.convection,
            shielding=self.shielding,
            revised=self.model != "plain",
        )

    def _unused_constants(self) -> Iterator[tuple[str, str]]:
        """Yield each changed constant that this model does not read, with the models that do."""
        given, usual = self.constants, Constants()
        if self.model == "plain":
            if given.revised != usual.revised:
                yield "revised", '"revised" or "anchored"'
            return
        for key in ("exit_convection", "eddy_frequency", "strength"):
            if getattr(given, key) != getattr(usual, key):
                yield key, '"plain"'
        if self.model == "anchored" and given.revised.strength != usual.revised.strength:
            yield "revised.strength", '"revised"'

    def _jets(self, air: Air) -> list[Jet]:
        """Return the streams at the exit, the outer first."""
        jets = [stream.expand(air) for stream in (self.jet, self.secondary, self.primary) if stream]
        return [fully_mixed(jets, air)] if self.as_conical and len(jets) > 1 else jets

    def _anchor(self, jets: list[Jet], at: Emission) -> Anchor | None:
        return Anchor.of(self._model, jets, at) if self.model == "anchored" else None

    def _mixing(self, jets: list[Jet], at: Emission) -> Array:
        model, anchor = self._model, self._anchor(jets, at)
        if anchor and anchor.model == model:
            return anchor.mixing(at)
        frequency, factor = anchor.correction(at) if anchor else (at.frequency, 1.0)
        with located("nozzle"):
            return plume_noise(model, jets, at, frequency) * factor

    def _outline(self, jets: list[Jet]) -> Outline:
        """Return the outline at the first sample."""
        ratio = float(np.ravel(area_ratio_of(self._nozzle, jets))[0])
        with located("nozzle"):
            return outline_of(self._nozzle, _reuse.inner_share(ratio) if len(jets) > 1 else 0.0)

    def _shocks_by_default(self, outline: Outline) -> bool:
        simple = self.nozzle.shape == "lobes" or len(outline.passage_widths) == 1
        return self.as_conical or (simple and self.jet is not None)

    def _shock(self, jets: list[Jet], at: Emission) -> Array:
        outline, total = self._outline(jets), np.zeros(())
        if not (self._shocks_by_default(outline) if self.shock is None else self.shock):
            return total
        # Shock cells, unlike eddies, travel with the nozzle.
        emitted = at.frequency if at.wind_tunnel else at.frequency * at.convection
        for stream, jet in enumerate(jets):
            cells = jet.diameter * outline.hydraulic_ratio(stream)
            total = total + shock_spectrum(emitted, at.angle, jet, at.air, cells)
        return total / at.convection**4
