"""The parts of an airframe, as a case describes them."""

from typing import Literal

import attrs
import numpy as np

from jnframework import Parameters, Switch, Value, parameter, require


@attrs.frozen(kw_only=True)
class Tail(Parameters):
    """A lifting surface."""

    area: Value = parameter("m^2", "Gross area.", ge=1e-4, le=1e4)
    span: Value = parameter("m", "Tip to tip; root to tip for a fin.", ge=1e-2, le=500)
    clean: Switch = parameter(
        "", "False adds 8 dB: a conventional slow aircraft, or many flap-track fairings.", True
    )
    trailing_edge_sweep: Value = parameter(
        "deg", "Lowers the noise by its cosine squared; leave 0 for a usual wing.", 0.0, ge=0, le=80
    )
    sawtooth_angle: Value = parameter(
        "deg", "Sweep of the flanks of teeth on the trailing edge; 0 for none.", 0.0, ge=0, le=80
    )


@attrs.frozen(kw_only=True)
class Wing(Tail):
    """The wing, with its leading-edge device."""

    delta: bool = parameter("", "Use the broader spectrum of a delta planform.", False)
    leading_edge: Literal["none", "flap", "slat"] = parameter(
        "", "The high-lift device on the leading edge.", "none"
    )
    leading_edge_deployed: Switch = parameter("", "Whether that device is out.", True)

    def check(self) -> None:
        require(
            self.leading_edge != "none" or bool(np.all(self.leading_edge_deployed)),
            "leading_edge_deployed",
            'the wing has no device to stow. Set leading_edge to "slat" or "flap", or drop this.',
        )


@attrs.frozen(kw_only=True)
class Flap(Parameters):
    """The trailing-edge flaps of both sides together."""

    area: Value = parameter("m^2", "Area of all the flaps.", ge=1e-5, le=1e4)
    span: Value = parameter("m", "Span of all the flaps: area over chord.", ge=1e-3, le=500)
    slots: int = parameter("", "Single, double or triple slotted.", ge=1, le=3)
    deflection: Value = parameter("deg", "Of the last segment; 0 is silent.", ge=0, le=90)
    porous_leading_edge: bool = parameter(
        "", "On every segment; it takes off 6 dB above about 1 kHz.", False
    )


@attrs.frozen(kw_only=True)
class Gear(Parameters):
    """A set of identical landing gear legs."""

    legs: int = parameter("", "Number of legs.", ge=1, le=50)
    wheels: int = parameter("", "Wheels on each leg; the method covers 1, 2 and 4.", ge=1, le=20)
    diameter: Value = parameter("m", "Tyre diameter.", ge=1e-3, le=10)
    strut_length: Value | None = parameter(
        "m", "Exposed length of the strut; 2.94 tyre diameters if left out.", None, ge=0, le=30
    )
    down: Switch = parameter("", "Whether the gear is extended.", True)
