"""The ``ge-ms`` source."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, Self

import attrs
import numpy as np

from jnframework import (
    Accuracy,
    Air,
    Array,
    Caution,
    Emission,
    InputError,
    Range,
    Stream,
    Value,
    located,
    parameter,
)
from jnframework_jet_mixing import StaticJetSource, outrun_notes
from jnframework_suppressor_ms._ejector import Ejector
from jnframework_suppressor_ms._flow import Flow, flow_conditions, suppressed_flow
from jnframework_suppressor_ms._gas import Ambient, expand, flow_area, fully_mixed
from jnframework_suppressor_ms._liner import Liner
from jnframework_suppressor_ms._noise import Noise, with_nominal_centres
from jnframework_suppressor_ms._nozzle import Chutes, Envelope, Layout, Tubes
from jnframework_suppressor_ms._ranges import tested_ranges
from jnframework_suppressor_ms._units import FOOT

REPORT = "FAA-RD-76-79 III-I (General Electric, 1978)"


@attrs.frozen(kw_only=True)
class GeMs(StaticJetSource):
    """Jet noise of a conical, multitube, chute or spoke nozzle, with or without an ejector.

    Give ``jet``, or for dual flow ``primary`` (inner) and ``secondary`` (outer, suppressed). Add
    ``tubes`` or ``chutes`` for a suppressor, whose components are ``merged``, ``premerged``,
    ``element_shock`` and, with dual flow, ``inner_shock``. With neither, the nozzle is conical and
    has ``mixing`` and ``shock``. The method is static: see ``flight_correction``.
    ``jn suppression`` compares a nozzle with the equivalent conical one.
    """

    reference = f"Motsinger and Sieckman's M*S correlation, {REPORT}, section 3 and appendix A"
    status = "verified"
    accuracy = Accuracy(
        above=3.7,
        below=3.7,
        confidence=0.95,
        statement="Over 43 nozzles at rest, GE found peak PNL within 2.4 dB and EPNL within "
        "2.1 dB at 80 % confidence, and within 3.7 and 3.3 dB at 95 %.",
    )
    depends_on_azimuth = False
    depends_on_distance = False

    jet: Stream | None = parameter("", "The stream of a single-flow nozzle.", None)
    primary: Stream | None = parameter("", "The inner stream of a dual-flow nozzle.", None)
    secondary: Stream | None = parameter("", "Its outer stream, through the suppressor.", None)
    tubes: Tubes | None = parameter("", "A multitube suppressor.", None)
    chutes: Chutes | None = parameter("", "A suppressor of chutes, spokes or lobes.", None)
    plug_diameter: Value = parameter("m", "Of a suppressor's centre body.", 0.0, ge=0, le=20)
    outer_diameter: Value | None = parameter(
        "m",
        "Of a dual-flow nozzle; if left out, the suppressor adjoins the inner stream.",
        None,
        gt=0,
        le=50,
    )
    ejector: Ejector | None = parameter("", "A shroud round the suppressor.", None)
    base_jet: Literal["1975", "arp876d"] = parameter(
        "",
        "Mixing noise of a round jet: GE's fit to the 1975 draft of ARP876, or ARP876D. "
        "GE's extra 1 dB is added to either.",
        "1975",
    )
    gas: Literal["ge", "stream"] = parameter(
        "", "Ratio of specific heats: GE's function of temperature, or each stream's gamma.", "ge"
    )
    flight_correction: Literal["none", "arp876"] = parameter(
        "",
        "The method is static, and none keeps its static levels in flight. arp876 applies the "
        "relative-velocity correction of SAE ARP876D and amplifies shock noise, which is our "
        "extension.",
        "none",
    )
    as_conical: bool = parameter(
        "", "Predict the conical nozzle of the same mass flow and ideal thrust instead.", False
    )

    @classmethod
    def samples(cls) -> Sequence[Self]:
        jet = Stream(pressure_ratio=3.0, total_temperature=900, area=0.22)
        core = Stream(velocity=600, total_temperature=800, area=0.1)
        tubes = Tubes(number=37, area_ratio=3.3, rows=3, pitch_ratio=1.8)
        chutes = Chutes(number=36, area_ratio=2)
        liner = Liner(
            sheet_thickness=1e-3, hole_diameter=1.5e-3, cavity_depth=0.025, open_area_ratio=0.22
        )
        ejector = Ejector(area_ratio=1.1, length_ratio=1.9, liner=liner)
        return [
            cls(jet=jet),
            cls(jet=jet, tubes=tubes, ejector=ejector),
            cls(jet=jet, chutes=chutes, plug_diameter=0.76, base_jet="arp876d"),
            cls(primary=core, secondary=jet, chutes=chutes, plug_diameter=0.6, gas="stream"),
            cls(jet=jet, tubes=tubes, flight_correction="arp876"),
        ]

    def check(self) -> None:
        if self.tubes and self.chutes:
            raise InputError("tubes are given too. A nozzle has one or the other.", "chutes")
        self._check_streams()
        if self.outer_diameter is not None and self.jet:
            raise InputError(
                "this is for dual flow; with one stream it follows from the suppressor. Remove it.",
                "outer_diameter",
            )
        if layout := self._layout():
            if self.ejector:
                self.ejector.around(layout)
        elif self.ejector or np.any(self.plug_diameter):
            raise InputError(
                "the method covers this only with a suppressor. Add tubes or chutes, or remove it.",
                "ejector" if self.ejector else "plug_diameter",
            )

    def emit(self, at: Emission) -> Mapping[str, Array]:
        return Noise(
            flow=self._flow(at.air),
            at=with_nominal_centres(at),
            arp876d=self.base_jet == "arp876d",
            flying=self.flight_correction != "none" and bool(at.airspeed.any()),
        ).components()

    def ranges(self, at: Emission) -> Iterable[Range]:
        return tested_ranges(self._flow(at.air), self.tubes or self.chutes, at)

    def notes(self, at: Emission) -> Iterable[str]:
        yield from super().notes(at)
        if self.flight_correction != "none":
            flow = self._flow(at.air)
            yield from outrun_notes(flow.jet.velocity * FOOT, at)
            if flow.suppressed:
                yield from outrun_notes(flow.suppressed.mixed.velocity * FOOT, at, "merged jet")
        elif at.airspeed.any():
            yield Caution(
                "the method is static, so these are the levels of a nozzle at rest. Flight lowers "
                "mixing noise, and GE measured up to 3 dB less suppression. Set "
                'flight_correction = "arp876" for an estimate of the flight effect.',
                code="no-flight-effect",
                brief="these are the levels of a nozzle at rest",
            )
        streams = filter(None, (self.jet, self.primary, self.secondary))
        if self.gas == "ge" and any(np.any(stream.gamma != 1.4) for stream in streams):
            yield Caution(
                "a stream's gamma is not used, since GE finds it from the temperature. "
                'Set gas = "stream" to use it.',
                code="unused-key",
                subject="gamma",
                importance="input",
                brief="a stream's gamma is not used",
            )

    def conditions(self, at: Emission) -> Mapping[str, float]:
        found = flow_conditions(self._flow(at.air))
        return {name: float(np.ravel(value)[0]) for name, value in found.items()}

    def equivalent_conical(self) -> Self:
        """Return this source with a conical nozzle, less adjustments to single components."""
        if not (self.tubes or self.chutes):
            return self
        kept = tuple(adjustment for adjustment in self.adjust if not adjustment.components)
        return attrs.evolve(self, as_conical=True, adjust=kept)

    def _check_streams(self) -> None:
        choices = "Give jet alone, or both primary and secondary."
        if self.jet and (self.primary or self.secondary):
            raise InputError(f"there are too many streams. {choices}", "jet")
        if not self.jet and not (self.primary and self.secondary):
            key = "secondary" if self.primary else "primary" if self.secondary else "jet"
            raise InputError(f"missing. {choices}", key)
        if self.secondary and not (self.tubes or self.chutes):
            raise InputError(
                "the method covers dual flow only with a suppressor on the outer stream. Add "
                "tubes or chutes, or use a coaxial jet method.",
                "secondary",
            )

    @property
    def _outer(self) -> Stream:
        stream = self.jet or self.secondary
        assert stream is not None  # by check()
        return stream

    @property
    def _outer_key(self) -> str:
        return "jet" if self.jet else "secondary"

    def _layout(self) -> Layout | None:
        elements = self.tubes or self.chutes
        if elements is None:
            return None
        envelope = Envelope(
            area=flow_area(self._outer),
            plug_radius=np.asarray(self.plug_diameter / (2 * FOOT)),
            inner_area=flow_area(self.primary) if self.primary else None,
            outer_radius=None if self.outer_diameter is None else self.outer_diameter / (2 * FOOT),
        )
        return elements.layout(envelope)

    def _flow(self, air: Air) -> Flow:
        ambient, own_gamma = Ambient.of(air), self.gas == "stream"
        with located(self._outer_key):
            jet = expand(self._outer, ambient, own_gamma=own_gamma)
        with located("primary"):
            inner = expand(self.primary, ambient, own_gamma=own_gamma) if self.primary else None
        if self.as_conical or (layout := self._layout()) is None:
            single = fully_mixed(inner, jet, ambient, own_gamma=own_gamma) if inner else jet
            return Flow(ambient, single)
        shroud = self.ejector.around(layout) if self.ejector else None
        return suppressed_flow(ambient, jet, inner, layout, shroud)
