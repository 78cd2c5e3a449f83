"""Ready-made nozzles, described by proportions so that the streams' areas set their size."""

from functools import lru_cache
from typing import Literal

import attrs
import numpy as np

from jnframework import Array, InputError, Parameters, parameter
from jnframework_suppressor_mgb._outline import Circle, Outline, Polygon

_DUAL = ("stagger_ratio", "inner_radius_ratio")
# For each shape, the keys that it needs and those that it may also take.
_KEYS = {
    "conical": ((), ()),
    "plug": (("radius_ratio",), ()),
    "coannular": ((), ("radius_ratio", *_DUAL)),
    "lobes": (("elements", "area_ratio"), ("radius_ratio", *_DUAL)),
    "chutes": (("elements", "area_ratio"), ("radius_ratio", *_DUAL)),
    "tubes": (("area_ratio",), ("elements", "rings", "ring_radii", "radius_ratio", *_DUAL)),
    "outline": ((), ("circles", "polygons")),
}
_MOST_ELEMENTS = 1000
_ARC_STEP = np.radians(6)  # a chord of this angle strays from its arc by 0.14 % of the radius
_ROUNDING = 1e-9


@attrs.frozen(kw_only=True)
class Nozzle(Parameters):
    """The shape of the exit. It is scaled to the flow area of the streams."""

    shape: Literal["conical", "plug", "coannular", "lobes", "chutes", "tubes", "outline"] = (
        parameter("", "A ready-made nozzle, or an outline of circles and polygons.", "conical")
    )
    elements: int | None = parameter(
        "", "Number of lobes, chutes or tubes.", None, ge=2, le=_MOST_ELEMENTS
    )
    area_ratio: float | None = parameter(
        "",
        "Area of the disc or annulus that holds the elements, over theirs.",
        None,
        ge=1.02,
        le=30,
    )
    radius_ratio: float | None = parameter(
        "",
        "Radius of the plug or hub over the outer radius. If left out there is none, or with "
        "two streams the primary nozzle is the hub.",
        None,
        ge=0,
        le=0.98,
    )
    rings: tuple[int, ...] = parameter(
        "", "Tubes in each ring, from the centre out; else spread evenly.", (), ge=1, le=500
    )
    ring_radii: tuple[float, ...] = parameter(
        "",
        "Radius of each ring over that of a ring whose tubes touch the rim; else evenly spaced.",
        (),
        ge=0,
        le=10,
    )
    stagger_ratio: float | None = parameter(
        "",
        "How far the inner exit lies behind the outer, over the equivalent diameter of both.",
        None,
        ge=-5,
        le=5,
    )
    inner_radius_ratio: float | None = parameter(
        "", "Radius of the inner nozzle's plug over its outer radius.", None, ge=0, le=0.98
    )
    circles: tuple[Circle, ...] = parameter("", "The circles of an outline.", ())
    polygons: tuple[Polygon, ...] = parameter("", "The polygons of an outline.", ())

    def check(self) -> None:
        needed, optional = _KEYS[self.shape]
        for key in attrs.fields_dict(Nozzle):
            given = getattr(self, key) not in (None, ())
            if key in needed and not given:
                raise InputError(f"missing. The shape {self.shape!r} needs it.", key)
            if given and key not in ("shape", *needed, *optional):
                shapes = ", ".join(name for name, keys in _KEYS.items() if key in sum(keys, ()))
                raise InputError(
                    f"it does not apply to the shape {self.shape!r}. "
                    f"Remove it, or set shape to one of: {shapes}.",
                    key,
                )
        if self.shape == "tubes":
            self._check_rings()
        drawn = len(self.circles) + len(self.polygons)
        if self.shape == "outline" and not 0 < drawn <= _MOST_ELEMENTS:
            raise InputError(f"give from 1 to {_MOST_ELEMENTS} circles and polygons, not {drawn}.")

    def _check_rings(self) -> None:
        total = sum(self.rings)
        if not self.rings and self.elements is None:
            raise InputError("missing. Give the number of tubes, or rings.", "elements")
        if self.rings and self.elements not in (None, total):
            message = f"they hold {total} tubes, but elements is {self.elements}. Correct one."
            raise InputError(message, "rings")
        if self.rings and not 2 <= total <= _MOST_ELEMENTS:
            raise InputError(f"give from 2 to {_MOST_ELEMENTS} tubes, not {total}.", "rings")
        if self.ring_radii and len(self.ring_radii) != len(self.rings):
            raise InputError(
                f"{len(self.ring_radii)} radii for {len(self.rings)} rings. Give one for each.",
                "ring_radii",
            )

    def check_streams(self, dual: bool) -> None:
        """Refuse a nozzle that does not suit one stream, or two."""
        two = self.shape == "coannular" or any(getattr(self, key) is not None for key in _DUAL)
        if two and not dual:
            raise InputError("this nozzle has two streams. Give primary and secondary, not jet.")
        if dual and self.shape in ("conical", "plug"):
            raise InputError(
                f'{self.shape!r} has one stream. Give jet, or use shape = "coannular".', "shape"
            )
        drawn = sorted({shape.stream for shape in (*self.circles, *self.polygons)})
        given = ["primary", "secondary"] if dual else ["jet"]
        if drawn and drawn != given:
            raise InputError(
                f"the shapes carry {' and '.join(drawn)}, but the gas is given as "
                f"{' and '.join(given)}. Set each shape's stream to match."
            )


@lru_cache(maxsize=32)
def outline_of(nozzle: Nozzle, inner_share: float) -> Outline:
    """Return the outline when the inner stream has this share of the flow area."""
    if nozzle.shape == "outline":
        drawn: dict[str, Circle | Polygon] = {
            f"{key}[{index}]": shape
            for key in ("circles", "polygons")
            for index, shape in enumerate(getattr(nozzle, key))
        }
        return Outline.of(drawn)
    return Outline.of({f"shape {i}": s for i, s in enumerate(_shapes(nozzle, inner_share))})


def _shapes(nozzle: Nozzle, inner_share: float) -> list[Circle | Polygon]:
    """Draw a ready-made nozzle with an equivalent diameter of 1."""
    plug_ratio = nozzle.inner_radius_ratio or 0.0
    core = np.sqrt(inner_share / (1 - plug_ratio**2)) / 2
    envelope = (nozzle.area_ratio or 1) * (1 - inner_share) / 4  # rim squared less hub squared
    ratio = nozzle.radius_ratio
    hub = core if ratio is None else ratio * np.sqrt(envelope / (1 - ratio**2))
    rim = np.sqrt(envelope + hub**2)
    if hub < core * (1 - _ROUNDING):
        raise InputError(
            "the inner nozzle does not fit inside the hub. Raise it to "
            f"{np.ceil(1e3 * core / np.sqrt(envelope + core**2)) / 1e3:g} or leave it out.",
            "radius_ratio",
        )
    if nozzle.shape == "tubes":
        outer = _tubes(nozzle, hub, rim)
    elif nozzle.shape in ("lobes", "chutes"):
        outer = _sectors(nozzle.elements or 1, nozzle.area_ratio or 1, hub, rim)
    else:
        outer = _annulus(hub, rim, "jet", 0.0)
    inner = _annulus(plug_ratio * core, core, "primary", nozzle.stagger_ratio or 0.0)
    return outer + inner


def _annulus(
    hub: float, rim: float, stream: Literal["jet", "primary"], x: float
) -> list[Circle | Polygon]:
    return [
        Circle(diameter=2 * radius, hole=hole, stream=stream, x=x)
        for radius, hole in ((rim, False), (hub, True))
        if radius > 1e-5
    ]


def _sectors(count: int, area_ratio: float, hub: float, rim: float) -> list[Circle | Polygon]:
    opening = 2 * np.pi / count / area_ratio
    chords = int(np.ceil(opening / _ARC_STEP))
    step = opening / chords
    # Stretched so that the chords enclose the area of the arc.
    arc = np.exp(1j * step * (np.arange(chords + 1) - chords / 2)) * np.sqrt(step / np.sin(step))
    # At the hub they touch the circle instead, to stay clear of an inner nozzle.
    root = hub / np.cos(step / 2) / np.abs(arc[0])
    tip = np.sqrt(rim**2 - hub**2 + root**2)
    corners = np.concatenate([tip * arc, root * arc[::-1]])
    turns = np.exp(2j * np.pi * np.arange(count) / count)
    return [Polygon(vertices=tuple((c.real, c.imag) for c in corners * turn)) for turn in turns]


def _tubes(nozzle: Nozzle, hub: float, rim: float) -> list[Circle | Polygon]:
    total = nozzle.elements or sum(nozzle.rings)
    radius = np.sqrt((rim**2 - hub**2) / (nozzle.area_ratio or 1) / total)
    first, last = (hub + radius if hub else 0.0), rim - radius
    if first > last * (1 + _ROUNDING):
        raise InputError(
            f"the tubes do not fit: the annulus is {(rim - hub) / (2 * radius):.3g} tube diameters "
            "high. Raise area_ratio or the number of tubes, or make the hub smaller.",
            "radius_ratio" if nozzle.radius_ratio else "area_ratio",
        )
    rings = nozzle.rings or _even_rings(total, first, last)
    radii = last * np.array(nozzle.ring_radii) if nozzle.ring_radii else _spaced(rings, first, last)
    if radii.max() > last * (1 + _ROUNDING) or radii.min() < first * (1 - _ROUNDING):
        raise InputError(
            "the tubes do not fit between the hub and the rim. "
            f"Keep each radius from {np.ceil(1e3 * first / last) / 1e3:g} to 1.",
            "ring_radii",
        )
    ring = np.repeat(np.arange(len(rings)), rings)
    centres = radii[ring] * _turns(rings)
    pitch = np.abs(centres - centres[:, None]) / (2 * radius) + np.diag(np.full(total, np.inf))
    if pitch.min() < 1 - _ROUNDING:
        one, other = sorted(ring[list(np.unravel_index(pitch.argmin(), pitch.shape))] + 1)
        where = f"ring {one}" if one == other else f"rings {one} and {other}"
        raise InputError(
            f"tubes overlap in {where} of {list(rings)}: their centres are {pitch.min():.3g} "
            "diameters apart. Raise area_ratio, or change rings or ring_radii.",
            "ring_radii" if nozzle.ring_radii else "area_ratio",
        )
    return [Circle(diameter=2 * radius, centre=(c.real, c.imag)) for c in centres]


def _turns(rings: tuple[int, ...]) -> Array:
    return np.exp(2j * np.pi * np.concatenate([np.arange(count) / count for count in rings]))


def _spaced(rings: tuple[int, ...], first: float, last: float) -> Array:
    """Return even radii, the innermost giving its tubes the pitch of the outermost."""
    innermost = 0.0 if rings[0] == 1 else last * min(rings[0] / rings[-1], 1.0)
    if rings[0] >= rings[-1]:
        innermost = last / len(rings)
    return np.linspace(last, max(innermost, first), len(rings))[::-1]


def _even_rings(total: int, first: float, last: float) -> tuple[int, ...]:
    """Return the rings, with tubes in proportion to radius, that keep the tubes furthest apart."""

    def layout(count: int) -> tuple[int, ...]:
        radii = np.linspace(last, first, count)[::-1]
        centre = int(radii[0] == 0)
        reached = np.round((total - centre) * np.cumsum(radii) / radii.sum()) + centre
        return tuple(int(tubes) for tubes in np.diff(reached, prepend=0) if tubes)

    def pitch(rings: tuple[int, ...]) -> float:
        radii = _spaced(rings, first, last)
        chords = [2 * r * np.sin(np.pi / n) for r, n in zip(radii, rings, strict=True) if n > 1]
        return min([*chords, *np.diff(radii)])

    return max((layout(count) for count in range(1, int(np.sqrt(total)) + 2)), key=pitch)
