"""The ``ge-mgb`` source."""

from collections.abc import Iterator, Sequence
from typing import Any, Self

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
from jnframework_suppressor_mgb._constants import Constants
from jnframework_suppressor_mgb._mixing import Model
from jnframework_suppressor_mgb._nozzle import Nozzle, outline_of
from jnframework_suppressor_mgb._outline import Outline
from jnframework_suppressor_mgb._plume import Plume, mixing_scale
from jnframework_suppressor_ms import shock_spectrum

_SLOWEST = 0.01  # of the sound speed; a stream at rest would have no density in the plume
_CHOKED = 1.9  # the pressure ratio at which GE's shock noise starts
_AREA_TOLERANCE = 0.02
_AREA_RATIOS = 0.01, 100.0
_AFT = 110.0
_HIGHEST_STROUHAL = 100.0


@attrs.frozen(kw_only=True)
class MgbJet(Source):
    """Jet noise of a nozzle of any shape, from a computed plume: a model of GE's M*G*B type.

    Each part of the plume radiates according to its turbulence, is amplified by its motion and is
    shielded by the flow around it. The components are mixing and shock. GE's constants are lost,
    so this is a reconstruction fitted to round jets. Use it to rank nozzles by PNL; its spectra
    aft of 110 degrees are weak. Ejectors and base pressure are not modelled.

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
            {"nozzle": {"shape": "coannular", "stagger_ratio": 0.5}, **dual},
            {"nozzle": {"shape": "chutes", "elements": 24, "area_ratio": 2, "radius_ratio": 0.6}},
            {"nozzle": {"shape": "tubes", "elements": 19, "area_ratio": 3}},
            {"nozzle": {"shape": "outline", "polygons": [slot]}},
        )
        return [cls.from_dict({"jet": jet, "resolution": 0.25, **keys}) for keys in variants]

    def emit(self, at: Emission) -> dict[str, Array]:
        require(at.mach < 1, "", "the flight Mach number is {m:.2f}. Keep it below 1.", m=at.mach)
        jets = self._jets(at.air)
        diameter = _diameter(jets)
        helmholtz = np.atleast_1d(at.frequency) * (diameter / at.air.sound_speed)
        with located("nozzle"):
            spectra = _reuse.mixing_noise(self._model, self._points(jets, at), at.angle, helmholtz)
        scale = mixing_scale(at.air, diameter, at.convection) * (_fastest(jets) > at.airspeed)
        return {"mixing": spectra * scale, "shock": self._shock(jets, at)}

    def plume(self, at: Emission | None = None) -> Plume:
        """Return the plume in the air and airspeed of ``at``; at rest at 25 °C by default."""
        at = at or Emission()
        jets = self._jets(at.air)
        points = self._points(jets, at)
        given = (points[..., 0], _diameter(jets), at.air.temperature, at.air.pressure)
        if any(np.size(values) > 1 for values in given):
            raise InputError("a plume is for one instant. Give single values, not histories.")
        diameter, temperature, pressure = (np.asarray(values).item() for values in given[1:])
        air = Air(temperature=temperature, pressure=pressure)
        return Plume(self._model, _reuse.operating_point(points.ravel()), air, diameter)

    def equivalent_conical(self) -> Self:
        """Return the source with a conical nozzle, which ``jn suppression`` compares it with."""
        return attrs.evolve(self, as_conical=True)

    def ranges(self, at: Emission) -> Iterator[Range]:
        jets = self._jets(at.air)
        fastest = _fastest(jets)
        yield Range(
            "jet velocity over ambient sound speed",
            fastest / at.air.sound_speed,
            1.0,
            2.3,
            beyond="The constants are fitted to jets of 360 to 730 m/s, and checked to 760 m/s.",
        )
        hottest = np.maximum(jets[0].total_temperature, jets[-1].total_temperature)
        yield Range(
            "jet total temperature over ambient",
            hottest / at.air.temperature,
            1.8,
            3.6,
            beyond="The constants are fitted to hot jets; unheated ones come out up to 8 dB high.",
        )
        yield Range("flight Mach number", at.mach, high=0.35)
        yield Range(
            "airspeed over jet velocity",
            at.airspeed / np.maximum(fastest, 1),
            high=0.5,
            beyond="From 1 up, mixing noise is taken as silent.",
        )
        yield Range(
            "angle from the inlet",
            at.angle,
            high=_AFT,
            unit="deg",
            geometric=True,
            beyond="Aft spectra are weak: from 120 deg, bands miss those of round jets by 6 to "
            "9 dB rms and PNL by up to 5 dB. Compare nozzles by PNL, not band by band.",
        )
        yield Range(
            "Strouhal number",
            np.max(np.atleast_1d(at.frequency), axis=-1, keepdims=True)
            * (_diameter(jets) / np.maximum(fastest, 1)),
            high=_HIGHEST_STROUHAL,
            beyond="Higher bands come out low, since the plume starts a little behind the lip.",
        )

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
                "two streams are untested: eddies take their mass-averaged exit velocity.",
                code="untested",
                subject="two streams",
                brief="two streams are untested",
            )
        if np.any((at.airspeed > 0) & (_fastest(jets) <= at.airspeed)):
            yield Caution(
                "where the jet is no faster than the aircraft, as at idle, its mixing noise is "
                "taken as silent. If that is not meant, check both speeds and their units.",
                code="slow-jet",
                subject="jet",
                brief="a jet no faster than the aircraft is silent",
            )
        area = np.pi / 4 * _diameter(jets) ** 2
        if self._nozzle.shape == "outline" and np.any(
            np.abs(area / outline.drawn_area - 1) > _AREA_TOLERANCE
        ):
            yield Caution(
                f"the outline encloses {outline.drawn_area:.4g} m², which is not the flow area "
                "given for the gas. It is scaled to that flow area.",
                code="outline-scaled",
                values={"drawn_area": float(outline.drawn_area)},
                brief="the outline is scaled to the gas's flow area",
            )

    def conditions(self, at: Emission) -> dict[str, float]:
        jets = self._jets(at.air)
        outline, diameter = self._outline(jets), float(np.ravel(_diameter(jets))[0])
        return {
            "equivalent diameter [m]": diameter,
            "outer diameter [m]": 2 * outline.radius * diameter,
            "hydraulic diameter of the narrowest passage [m]": min(outline.passage_widths)
            * diameter,
        }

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
        )

    def _jets(self, air: Air) -> list[Jet]:
        """Return the streams at the exit, the outer first."""
        jets = [stream.expand(air) for stream in (self.jet, self.secondary, self.primary) if stream]
        return [_fully_mixed(jets, air)] if self.as_conical and len(jets) > 1 else jets

    def _area_ratio(self, jets: list[Jet]) -> Array:
        # An outline fixes the ratio itself.
        fixed = len(jets) == 1 or self.nozzle.shape == "outline"
        return np.ones(()) if fixed else jets[1].area / jets[0].area

    def _outline(self, jets: list[Jet]) -> Outline:
        """Return the outline at the first sample."""
        ratio = float(np.ravel(self._area_ratio(jets))[0])
        with located("nozzle"):
            return outline_of(self._nozzle, _reuse.inner_share(ratio) if len(jets) > 1 else 0.0)

    def _points(self, jets: list[Jet], at: Emission) -> Array:
        return _reuse.coordinates(
            at.mach,
            [np.maximum(jet.velocity / at.air.sound_speed, _SLOWEST) for jet in jets],
            [jet.density / at.air.density for jet in jets],
            self._area_ratio(jets),
        )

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


def _fully_mixed(jets: list[Jet], air: Air) -> Jet:
    """Return the one stream that has the mass flow, ideal thrust and heat of several."""
    flows = [jet.density * jet.area * np.maximum(jet.velocity, 1e-6) for jet in jets]
    mean = {
        key: sum(flow * getattr(jet, key) for flow, jet in zip(flows, jets, strict=True))
        / sum(flows)
        for key in ("velocity", "total_temperature", "gamma")
    }
    # Rounded, so that a mean of values at a parameter's bound does not pass it.
    mixed = Stream(area=1.0, **{key: np.round(value, 9) for key, value in mean.items()}).expand(air)
    return attrs.evolve(mixed, area=sum(flows) / (mixed.density * np.maximum(mixed.velocity, 1e-6)))


def _diameter(jets: list[Jet]) -> Array:
    return np.sqrt(4 / np.pi * sum(jet.area for jet in jets))


def _fastest(jets: list[Jet]) -> Array:
    return np.maximum(jets[0].velocity, jets[-1].velocity)
