"""Tubes and chutes as the user states them, and the layout [ft] that the equations need."""

import attrs
import numpy as np

from jnframework import Array, InputError, Parameters, Value, parameter, require
from jnframework_suppressor_ms._units import FOOT

_DENSEST_PACKING = np.pi / np.sqrt(12)
_ROW_SPACING = np.sqrt(3) / 2  # diameters between staggered rows of touching tubes
_CHUTES_PER_ELEMENT_HEARD = 3  # as in the report's text; its listing may read 5
_ROUNDING = 1.001  # dimensions come to three or four digits
_AREA_RATIO = "Area of the disc or annulus that the suppressor fills, over its flow area."


@attrs.frozen(kw_only=True, eq=False)
class Envelope:
    """What is known of a nozzle before its elements are."""

    area: Array
    """Of the suppressed stream."""
    plug_radius: Array
    inner_area: Array | None = None
    """None for single flow."""
    outer_radius: Array | None = None

    @property
    def inner_radius(self) -> Array:
        """Of all that lies within the suppressor."""
        stream = 0 if self.inner_area is None else self.inner_area / np.pi
        return np.sqrt(self.plug_radius**2 + stream)

    def radius_for(self, filled: Array) -> Array:
        """Return the outer radius of a suppressor that fills this area."""
        least = np.sqrt(self.inner_radius**2 + filled / np.pi)
        if self.outer_radius is None:
            return least
        require(
            self.outer_radius * _ROUNDING >= least,
            "outer_diameter",
            "the suppressor does not fit within {given:.4g} m: with the inner stream and the plug "
            "it needs {least:.4g} m. Enlarge this, or reduce area_ratio or plug_diameter.",
            given=2 * FOOT * self.outer_radius,
            least=2 * FOOT * least,
        )
        return self.outer_radius


@attrs.frozen(kw_only=True, eq=False)
class Layout:
    envelope: Envelope
    number: int
    area_ratio: Array
    radius: Array
    element_radius: Array
    """Of a circle with one element's flow area."""
    width: Array
    """A tube's diameter, or a passage's width at its tip."""
    pitch_ratio: Array
    shock_size: Array
    heard: Array
    """How many elements are heard when the outer ones hide the rest."""
    row_cant: Array
    """Of the outer row of tubes [rad]."""
    exit_cant: Array
    """The cant [rad] that narrows the merged jet."""
    area_agreement: Array
    """The flow area that the elements' dimensions give, over the stream's."""

    @property
    def filled_area(self) -> Array:
        return self.area_ratio * self.envelope.area

    @property
    def radius_ratio(self) -> Array:
        return np.sqrt(np.maximum(1 - self.filled_area / (np.pi * self.radius**2), 0))

    @property
    def duct_height(self) -> Array:
        return self.radius * (1 - self.radius_ratio)

    @property
    def equivalent_diameter(self) -> Array:
        return np.sqrt(4 / np.pi * self.envelope.area)


@attrs.frozen(kw_only=True)
class Tubes(Parameters):
    """A bundle of equal round tubes that end in one plane."""

    number: int = parameter("", "How many tubes.", ge=2, le=10000)
    area_ratio: Value = parameter("", _AREA_RATIO, gt=0, le=50)
    rows: int = parameter("", "Rings of tubes, not counting a tube on the axis.", ge=1, le=100)
    pitch_ratio: Value | None = parameter(
        "",
        "Distance between centres in the outer row, over the diameter; hexagonal if left out.",
        None,
        gt=0,
        le=50,
    )
    diameter: Value | None = parameter(
        "m", "Of one tube; from the stream's area if left out.", None, ge=1e-5, le=10
    )
    cant: Value = parameter("deg", "Outward tilt of the outer row.", 0.0, ge=-30, le=30)

    def check(self) -> None:
        require(
            self.area_ratio * _DENSEST_PACKING >= 1,
            "area_ratio",
            "the tubes do not fit at {ratio:.4g}: even touching, they fill 1.103 times their flow "
            "area. Give the area filled over the flow area.",
            ratio=self.area_ratio,
        )
        if self.pitch_ratio is not None:
            require(
                self.pitch_ratio >= 1,
                "pitch_ratio",
                "the tubes overlap, with centres {pitch:.4g} diameters apart. Give 1 or more.",
                pitch=self.pitch_ratio,
            )
        if self.rows >= self.number:
            raise InputError(
                f"{self.number} tubes cannot fill {self.rows} rows. Use fewer.", "rows"
            )

    def layout(self, envelope: Envelope) -> Layout:
        implied = np.sqrt(4 / np.pi * envelope.area / self.number)
        diameter = implied if self.diameter is None else np.asarray(self.diameter / FOOT)
        agreement = _agreeing((diameter / implied) ** 2, "tubes.diameter")
        radius = envelope.radius_for(self.area_ratio * envelope.area)
        pitch = self.pitch_ratio
        if pitch is None:
            pitch = np.sqrt(_DENSEST_PACKING * self.area_ratio)
        self._require_room(radius, radius - envelope.inner_radius, diameter, pitch)
        row = np.arange(self.rows + 1)
        weights = 2 * (self.rows - row) + 1
        cant = np.radians(self.cant)
        return Layout(
            envelope=envelope,
            number=self.number,
            area_ratio=self.area_ratio,
            radius=radius,
            element_radius=diameter / 2,
            width=diameter,
            pitch_ratio=pitch,
            shock_size=diameter,
            heard=np.sqrt(np.polyval(weights[::-1], 1 - 1 / pitch)),
            row_cant=cant,
            exit_cant=0 * cant if envelope.inner_area is None else cant,
            area_agreement=agreement,
        )

    def _require_room(self, radius: Array, height: Array, diameter: Array, pitch: Array) -> None:
        """Refuse only what no arrangement could achieve, since GE's own bundles were irregular."""
        needed = diameter * (1 + _ROW_SPACING * (self.rows - 1))
        require(
            needed <= height * _ROUNDING,
            "tubes.rows",
            "the tubes do not fit: {rows} row(s) of diameter {diameter:.4g} m need a depth of "
            "{needed:.4g} m, and the nozzle has {height:.4g} m. Use fewer rows, a larger "
            "area_ratio or a smaller plug_diameter.",
            rows=self.rows,
            diameter=diameter * FOOT,
            needed=needed * FOOT,
            height=height * FOOT,
        )
        outer_row = self.number / (self.rows + 1)
        widest = np.pi * (2 * radius - diameter) / (outer_row * diameter)
        require(
            pitch <= widest * _ROUNDING,
            "tubes.pitch_ratio",
            "the tubes do not fit: the outer row holds at least {tubes:.0f}, which leaves room "
            "for a pitch ratio of {widest:.3g}, not {pitch:.4g}. Reduce it, or raise rows or "
            "area_ratio.",
            tubes=np.ceil(outer_row),
            widest=widest,
            pitch=pitch,
        )


@attrs.frozen(kw_only=True)
class Chutes(Parameters):
    """A ring of chutes, spokes or lobes, with the gas in the passages between them.

    Give all three widths, or none for passages whose sides are radial.
    """

    number: int = parameter("", "How many chutes or spokes.", ge=2, le=1000)
    area_ratio: Value = parameter("", _AREA_RATIO, gt=1, le=50)
    passage_tip_width: Value | None = parameter(
        "m", "Width of one flow passage at the outer radius.", None, ge=1e-5, le=10
    )
    passage_root_width: Value | None = parameter(
        "m", "Width of one flow passage at the inner radius.", None, ge=0, le=10
    )
    chute_tip_width: Value | None = parameter(
        "m", "Width of one chute or spoke at the outer radius.", None, ge=1e-5, le=10
    )
    cant: Value = parameter(
        "deg", "Of the exit plane; a positive one narrows the merged jet.", 0.0, ge=-30, le=30
    )

    def check(self) -> None:
        widths = ("passage_tip_width", "passage_root_width", "chute_tip_width")
        missing = [name for name in widths if getattr(self, name) is None]
        if 0 < len(missing) < len(widths):
            raise InputError("missing. Give all three widths, or none.", missing[0])

    def layout(self, envelope: Envelope) -> Layout:
        filled = self.area_ratio * envelope.area
        radius = envelope.radius_for(filled)
        root_radius = np.sqrt(np.maximum(radius**2 - filled / np.pi, 0))
        if self.passage_tip_width is None:
            arc = 2 * np.pi / (self.number * self.area_ratio)
            tip, root, chute = arc * radius, arc * root_radius, arc * radius * (self.area_ratio - 1)
        else:
            widths = self.passage_tip_width, self.passage_root_width, self.chute_tip_width
            tip, root, chute = (np.asarray(width) / FOOT for width in widths)
            radius, root_radius = self._radii(envelope, radius, root_radius, tip + chute)
        area = self.number * (tip + root) / 2 * (radius - root_radius)
        return Layout(
            envelope=envelope,
            number=self.number,
            area_ratio=self.area_ratio,
            radius=radius,
            element_radius=np.sqrt(envelope.area / (np.pi * self.number)),
            width=tip,
            pitch_ratio=1 + chute / tip,
            shock_size=tip + root,  # the listing and check case 3; the text asks for the mean
            heard=np.sqrt(np.asarray(1 + self.number / _CHUTES_PER_ELEMENT_HEARD)),
            row_cant=np.zeros(()),
            exit_cant=np.radians(self.cant),
            area_agreement=_agreeing(area / envelope.area, "chutes.passage_tip_width"),
        )

    def _radii(
        self, envelope: Envelope, radius: Array, root_radius: Array, pitch: Array
    ) -> tuple[Array, Array]:
        """With single flow the widths set the outer radius, and the passages end on the plug."""
        if envelope.inner_area is not None:
            return radius, root_radius
        radius = self.number * pitch / (2 * np.pi)
        require(
            radius > envelope.plug_radius,
            "plug_diameter",
            "the plug, {plug:.4g} m across, does not fit in the nozzle, whose tip widths make it "
            "{nozzle:.4g} m across. Check both and their units.",
            plug=2 * FOOT * envelope.plug_radius,
            nozzle=2 * FOOT * radius,
        )
        return radius, envelope.plug_radius


def _agreeing(ratio: Array, key: str) -> Array:
    require(
        (ratio > 0.5) & (ratio < 2),
        key,
        "the elements' dimensions give {ratio:.3g} times the stream's flow area. Check them and "
        "their units, or leave them out to have them follow from the area.",
        ratio=ratio,
    )
    return ratio
