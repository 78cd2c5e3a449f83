"""A base for jet methods that were published without flight terms."""

from collections.abc import Iterable
from typing import Literal

import attrs

from jnframework import Caution, Emission, Source, parameter, require


@attrs.frozen(kw_only=True)
class StaticJetSource(Source):
    """A static jet method that may borrow the flight correction of ARP876D section 5.

    In ``emit``, call `check_flight`, evaluate each jet at `flight_frequency` and multiply it by
    `flight_factor`. Both leave a jet at rest as it is. If you override `notes`, include these.
    """

    flight_correction: Literal["none", "arp876"] = parameter(
        "",
        "The method is static, and refuses flight unless this is arp876: the relative-velocity "
        "correction of SAE ARP876D, which is our extension.",
        "none",
    )

    @property
    def received_frequencies(self) -> bool:
        return self.flight_correction != "none"

    def check_flight(self, at: Emission) -> None:
        """Refuse any airspeed unless the user has asked for the correction."""
        if self.flight_correction == "none":
            require(
                at.airspeed == 0,
                "flight_correction",
                "this method is for a jet at rest, but the airspeed is {airspeed:.4g} m/s. Set "
                'flight_correction = "arp876" to apply the relative-velocity correction of SAE '
                "ARP876D (our extension), or choose a method with flight terms.",
                airspeed=at.airspeed,
            )

    def notes(self, at: Emission) -> Iterable[str]:
        if self.flight_correction != "none" and at.airspeed.any():
            # Manual: The method is static. Its flight effect is borrowed from SAE ARP876D section
            # 5, which is our extension. Check it with jn compare against a method that has flight
            # terms of its own.
            yield Caution(
                "the method is static. Its flight effect is the relative-velocity correction of "
                "SAE ARP876D section 5, which is our extension and no part of the published "
                "method.",
                code="borrowed-flight-effect",
                brief="the flight effect is borrowed from ARP876D",
            )
