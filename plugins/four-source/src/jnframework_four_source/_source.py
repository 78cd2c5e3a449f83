"""The ``four-source`` source."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, Self

import attrs
import numpy as np

from jnframework import (
    Accuracy,
    Array,
    Caution,
    Emission,
    InputError,
    Jet,
    Range,
    Source,
    Stream,
    Table,
    Value,
    decibels,
    located,
    parameter,
    power_ratio,
    radiate,
    require,
)
from jnframework_four_source import _flow, _weights
from jnframework_four_source._single_jet import as_stream, single_jet_source
from jnframework_jet_mixing import (
    StaticJetSource,
    flight_factor,
    flight_frequency,
    is_outrun,
    outrun_notes,
)

_SLOWEST = 1e-3  # m/s; keeps the ratios of the two streams finite
_ROUNDED = 0.99  # room for a diameter that was given to three figures
_TURBULENCE_RATIO = 0.10 / 0.15
_ORDER = 4


@attrs.frozen(eq=False)
class _Part:
    """A component's jet, the method that predicts it, and the static conditions to run it in."""

    jet: Jet
    source: Source
    at: Emission


@attrs.frozen(kw_only=True)
class FourSource(StaticJetSource):
    """Mixing noise of a coaxial jet, cold or with a hot core, as the sum of three single jets.

    The components are the `secondary` jet (high frequencies), the `mixed` jet (low frequencies)
    and the `effective` jet of the zone between them. The model neglects its fourth source, the
    inner shear layer. The cut-off functions and the dipole share are recalled, not confirmed, and
    each can be overridden.
    """

    reference = (
        "Fisher, Preston, Bryce and Mead (1998), as given by Almeida, "
        "ISVR Technical Report 326 (2008), section 4"
    )
    status = "provisional"
    accuracy = Accuracy(
        above=3,
        below=3,
        statement="For a coplanar model nozzle the report finds standard deviations under 0.7 dB "
        "unheated and under 3 dB heated, with its own cut-off functions and dipole spectra.",
    )

    primary: Stream = parameter("", "The core stream.")
    secondary: Stream = parameter("", "The bypass stream.")
    secondary_outer_diameter: Value | None = parameter(
        "m",
        "Outer diameter of the secondary nozzle; a thin-lipped coplanar one if left out.",
        None,
        ge=1e-4,
        le=11,
    )
    single_jet: str = parameter(
        "", "The installed method that predicts each single jet.", "arp876-mixing"
    )
    single_jet_options: dict[str, Any] = parameter(
        "", "That method's parameters, other than its stream.", attrs.Factory(dict)
    )
    cutoff_strouhal: float = parameter(
        "", "Strouhal number at which the mixed and secondary jets are cut.", 1.0, ge=0.01, le=100
    )
    cutoff_order: int | None = parameter(
        "", "Steepness of the cut-off functions; 4 if left out.", None, ge=1, le=12
    )
    cutoff_table: Table | None = parameter(
        "", "Your own cut-off function: columns strouhal and downstream_share (0 to 1).", None
    )
    turbulence_ratio: Value | None = parameter(
        "",
        "Effective jet's turbulence over a single jet's; 10/15 if left out.",
        None,
        ge=0.01,
        le=2,
    )
    dipole_ratio: Value | None = parameter(
        "",
        "Effective jet's dipole over quadrupole intensity; from its temperature if left out.",
        None,
        ge=0,
        le=1e6,
    )
    effective_jet_gain: Value | None = parameter(
        "dB", "Added to the effective jet, in place of those two ratios.", None, ge=-60, le=20
    )

    @classmethod
    def samples(cls) -> Sequence[Self]:
        streams = {
            "primary": {"velocity": 420, "total_temperature": 800, "area": 0.35},
            "secondary": {"velocity": 300, "total_temperature": 340, "area": 1.0},
        }
        overridden = {
            "secondary_outer_diameter": 1.5,
            "cutoff_table": Table.from_columns({"strouhal": [0.2, 5], "downstream_share": [1, 0]}),
            "effective_jet_gain": -5,
        }
        variants = (streams, streams | {"flight_correction": "arp876"}, streams | overridden)
        return [cls.from_dict(keys) for keys in variants]

    @property
    def depends_on_azimuth(self) -> bool:
        return self._stand_in.depends_on_azimuth

    @property
    def depends_on_distance(self) -> bool:
        return self._stand_in.depends_on_distance

    def check(self) -> None:
        for one, other in (
            ("cutoff_table", "cutoff_order"),
            ("effective_jet_gain", "turbulence_ratio"),
            ("effective_jet_gain", "dipole_ratio"),
        ):
            if getattr(self, one) is not None and getattr(self, other) is not None:
                raise InputError(f"{one} replaces this. Remove one of the two.", other)
        _ = self._stand_in, self._tabulated_cutoff

    def emit(self, at: Emission) -> dict[str, Array]:
        return {
            name: sum(radiate(part.source, part.at).values())
            * (self._weight(name, part) * flight_factor(part.jet.velocity, at, refuse=False))
            for name, part in self._parts(at).items()
        }

    def ranges(self, at: Emission) -> Iterator[Range]:
        primary, secondary = self._streams(at)
        yield Range(
            "secondary over primary velocity",
            secondary.velocity / primary.velocity,
            0.5,
            1,
            beyond="The model neglects the inner shear layer and takes the core to be the faster.",
        )
        for name, jet in (("primary", primary), ("secondary", secondary)):
            shocks = "Shock noise is not included; arp876-shock predicts it."
            yield Range(f"{name} jet Mach number", jet.mach, high=1, beyond=shocks)
        parts = self._parts(at)
        yield Range(
            "mixed jet velocity over the ambient speed of sound, for the flight effect aft,",
            parts["mixed"].jet.velocity / at.air.sound_speed,
            1.1,
            1.95,
            beyond="The exponent is held; for a slow jet the aft levels may be too low.",
            geometric=True,
            where=(at.airspeed > 0) & (at.angle > 130),
        )
        for name, part in parts.items():
            for limits in part.source.ranges(part.at):
                # The three jets share their angles, so one warning serves for all.
                whose = "" if limits.value is part.at.angle else f" for the {name} jet"
                yield attrs.evolve(
                    limits,
                    quantity=f"in {self.single_jet}{whose}, {limits.quantity}",
                    where=~is_outrun(part.jet.velocity, at) & limits.where,
                )

    def notes(self, at: Emission) -> Iterator[str]:
        yield from super().notes(at)
        for name, part in self._parts(at).items():
            yield from outrun_notes(part.jet.velocity, at, f"{name} jet")
            for note in map(Caution.of, part.source.notes(part.at)):
                yield note.replaced(text=f"in {self.single_jet}: {note.text}")

    def conditions(self, at: Emission) -> dict[str, float]:
        parts = self._parts(at)
        mixed, effective = parts["mixed"].jet, parts["effective"]
        shown = {
            "mixed velocity [m/s]": mixed.velocity,
            "mixed static temperature [K]": mixed.static_temperature,
            "mixed diameter [m]": mixed.diameter,
            "effective diameter [m]": effective.jet.diameter,
            "effective jet gain [dB]": decibels(self._weight("effective", effective)),
        }
        return {name: float(np.mean(value)) for name, value in shown.items()}

    @cached_property
    def _stand_in(self) -> Source:
        """The single-jet method on a plain stream, for the real ones may still be table columns."""
        stream = Stream(velocity=300, total_temperature=400, area=1)
        return single_jet_source(self.single_jet, self.single_jet_options, stream)

    @cached_property
    def _tabulated_cutoff(self) -> tuple[Array, Array] | None:
        with located("cutoff_table"):
            return None if self.cutoff_table is None else _weights.read_cutoff(self.cutoff_table)

    def _streams(self, at: Emission) -> tuple[Jet, Jet]:
        primary, secondary = self.primary.expand(at.air), self.secondary.expand(at.air)
        for key, jet in (("primary", primary), ("secondary", secondary)):
            message = "the stream is at rest. For a single jet, use a method such as arp876-mixing."
            require(jet.velocity > _SLOWEST, key, message)
        if self.secondary_outer_diameter is not None:
            least = np.hypot(primary.diameter, secondary.diameter)
            require(
                self.secondary_outer_diameter >= _ROUNDED * least,
                "secondary_outer_diameter",
                "{given:.4g} m cannot hold both streams, which need {least:.4g} m. "
                "Check it, or leave it out.",
                given=self.secondary_outer_diameter,
                least=least,
            )
        return primary, secondary

    def _parts(self, at: Emission) -> dict[str, _Part]:
        self.check_flight(at)
        primary, secondary = self._streams(at)
        outer = _flow.secondary_jet(primary, secondary, self.secondary_outer_diameter)
        parts = {}
        for name, jet in (
            ("secondary", outer),
            ("effective", _flow.effective_jet(primary, secondary)),
            ("mixed", _flow.mixed_jet(primary, secondary)),
        ):
            frequency = flight_frequency(jet.velocity, at, refuse=False)
            at_rest = attrs.evolve(
                at, airspeed=np.zeros(()), frequency=frequency, received_frequency=frequency
            )
            with located(f"(the {name} jet)"):
                # A very slow core makes the effective jet boundless; once silent, any size serves.
                area = np.where(is_outrun(jet.velocity, at), primary.area, jet.area)
                stream = as_stream(attrs.evolve(jet, area=area))
            source = single_jet_source(self.single_jet, self.single_jet_options, stream)
            parts[name] = _Part(jet, source, at_rest)
        return parts

    def _weight(self, name: str, part: _Part) -> Array:
        if name == "effective":
            return self._turbulence_factor(part)
        strouhal = part.at.frequency * (
            part.jet.diameter / part.jet.velocity / self.cutoff_strouhal
        )
        if self._tabulated_cutoff is None:
            downstream = _weights.downstream_share(strouhal, self.cutoff_order or _ORDER)
        else:
            downstream = np.interp(np.log(strouhal), *self._tabulated_cutoff)
        return downstream if name == "mixed" else 1 - downstream

    def _turbulence_factor(self, part: _Part) -> Array:
        if self.effective_jet_gain is not None:
            return power_ratio(self.effective_jet_gain)
        turbulence = _TURBULENCE_RATIO if self.turbulence_ratio is None else self.turbulence_ratio
        dipoles = self.dipole_ratio
        if dipoles is None:
            dipoles = _weights.dipole_ratio(part.jet, part.at.air)
        return _weights.turbulence_factor(np.asarray(turbulence), dipoles)
