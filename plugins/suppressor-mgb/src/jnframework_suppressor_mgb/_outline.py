"""The exit plane as circles and polygons: what a user may draw, and what is measured from it."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, Literal

import attrs
import numpy as np

from jnframework import Array, InputError, Parameters, parameter
from jnframework_suppressor_mgb._spreading import Points

_FAR = 100.0  # m
_ARC_SEGMENTS = 64  # to a quarter circle, where circles are tested for overlap
_OVERLAP = 2e-4  # of the smaller area; less is taken for rounding in the user's coordinates
_MOST_EXITS = 8
_WIDEST = 500
_SAME = 1e-6  # of the outline's size


@attrs.frozen(kw_only=True)
class Shape(Parameters):
    hole: bool = parameter("", "True cuts it out of the shape around it, as for a plug.", False)
    stream: Literal["jet", "primary", "secondary"] = parameter("", "The stream through it.", "jet")
    x: float = parameter("m", "Position of its exit, downstream positive.", 0.0, ge=-_FAR, le=_FAR)

    def figure(self) -> Any:
        """Return it as a Shapely polygon."""
        raise NotImplementedError


@attrs.frozen(kw_only=True)
class Circle(Shape):
    """A round exit, or a round hole in one."""

    diameter: float = parameter("m", "Diameter.", ge=1e-5, le=_FAR)
    centre: tuple[float, float] = parameter("m", "y and z.", (0.0, 0.0), ge=-_FAR, le=_FAR)

    @property
    def area(self) -> float:
        return np.pi / 4 * self.diameter**2

    def figure(self) -> Any:
        import shapely

        return shapely.Point(self.centre).buffer(self.diameter / 2, quad_segs=_ARC_SEGMENTS)


@attrs.frozen(kw_only=True)
class Polygon(Shape):
    """A straight-sided exit, or such a hole in one."""

    vertices: tuple[tuple[float, float], ...] = parameter(
        "m", "y and z of each corner, in order, either way round.", ge=-_FAR, le=_FAR
    )

    def check(self) -> None:
        import shapely

        if not 3 <= len(set(self.vertices)) <= 2000:
            message = f"give from 3 to 2000 different corners, not {len(set(self.vertices))}."
            raise InputError(message, "vertices")
        figure = self.figure()
        if figure.convex_hull.area <= 1e-9 * figure.length**2:
            raise InputError("the corners lie on one line, so enclose no area.", "vertices")
        if not figure.is_valid:
            where = shapely.is_valid_reason(figure).partition("[")[2].rstrip("]").split()
            raise InputError(
                f"the outline crosses itself at ({', '.join(f'{float(v):.4g}' for v in where)}) m. "
                "List the corners in order round the edge.",
                "vertices",
            )

    @property
    def area(self) -> float:
        return self.figure().area

    def figure(self) -> Any:
        import shapely

        return shapely.Polygon(self.vertices)


@attrs.frozen(kw_only=True, eq=False)
class Exit:
    """The shapes of one stream that lie in one plane. A hole has the sign -1."""

    stream: int
    """1 for the primary of two, otherwise 0."""
    x: float
    centres: Points
    radii: Array
    circle_signs: Array
    polygons: tuple[tuple[Points, float], ...]
    """Anticlockwise corners, and the sign."""
    area: float
    perimeter: float
    """Wetted, so without the edges along which shapes join."""
    passage_widths: tuple[float, ...]
    """The hydraulic diameter of each separate passage."""

    @cached_property
    def bounds(self) -> tuple[Points, Array]:
        """Centre and radius of a circle round each polygon."""
        centres = np.array([loop.mean() for loop, _ in self.polygons], complex)
        radii = [np.abs(loop - loop.mean()).max() for loop, _ in self.polygons]
        return centres, np.array(radii)

    @property
    def edges(self) -> tuple[Points, Points]:
        """Start and end of each straight edge, with the flow on its left."""
        loops = [np.zeros(0, complex), *(loop[:: int(sign)] for loop, sign in self.polygons)]
        return np.concatenate(loops), np.concatenate([np.roll(loop, -1) for loop in loops])

    @cached_property
    def radial_spans(self) -> tuple[Array, Array]:
        """Least and greatest distance from the axis of each circle and edge."""
        start, end = self.edges
        nearest = start + np.clip((-start / (end - start)).real, 0, 1) * (end - start)
        centres = np.abs(self.centres)
        return (
            np.abs(np.concatenate([centres - self.radii, nearest])),
            np.concatenate([centres + self.radii, np.maximum(np.abs(start), np.abs(end))]),
        )


@attrs.frozen(kw_only=True, eq=False)
class Outline:
    """A nozzle in units of its equivalent diameter, about the centroid of its flow area."""

    exits: tuple[Exit, ...]
    drawn_area: float
    """The flow area before scaling."""
    symmetry: int
    """How many times it repeats round the axis; 0 if it is the same all round."""

    @classmethod
    def of(cls, shapes: Mapping[str, Circle | Polygon]) -> "Outline":
        """Check and measure shapes, which are keyed by the names that errors should use."""
        regions = _regions(shapes)
        signed = [(-shape.area if shape.hole else shape.area, shape) for shape in shapes.values()]
        area = sum(part for part, _ in signed)
        axis = sum(part * complex(*s.figure().centroid.coords[0]) for part, s in signed) / area
        planes = sorted({(shape.x, shape.stream) for shape in shapes.values()})
        unit = float(np.sqrt(4 / np.pi * area))
        if len(planes) > _MOST_EXITS:
            raise InputError(
                f"the shapes lie in {len(planes)} groups by x and stream. "
                f"Use {_MOST_EXITS} or fewer, since each needs stations of its own."
            )
        exits = []
        for x, stream in planes:
            own = {name: s for name, s in shapes.items() if (s.x, s.stream) == (x, stream)}
            passages = [regions[name] for name in own if name in regions]
            exits.append(_exit(list(own.values()), passages, axis, planes[0][0], unit))
        outline = cls(exits=tuple(exits), drawn_area=area, symmetry=_symmetry(exits))
        if (span := 2 * outline.radius / min(outline.passage_widths)) > _WIDEST:
            raise InputError(
                f"the nozzle is {span:.0f} times as wide as its narrowest passage, and the grid "
                f"resolves {_WIDEST}. Check the dimensions and their units."
            )
        return outline

    def area_share(self, stream: int) -> float:
        return sum(part.area for part in self.exits if part.stream == stream) / (np.pi / 4)

    def hydraulic_ratio(self, stream: int) -> float:
        """Return a stream's hydraulic diameter over its own equivalent diameter."""
        perimeter = sum(part.perimeter for part in self.exits if part.stream == stream)
        return float(np.pi * np.sqrt(self.area_share(stream)) / perimeter)

    @property
    def passage_widths(self) -> list[float]:
        return [width for part in self.exits for width in part.passage_widths]

    @property
    def radius(self) -> float:
        return float(max(part.radial_spans[1].max() for part in self.exits))


def _regions(shapes: Mapping[str, Circle | Polygon]) -> dict[str, Any]:
    """Return each shape that is no hole, with its holes cut out."""
    figures = {name: shape.figure() for name, shape in shapes.items()}
    regions = {name: figures[name] for name, shape in shapes.items() if not shape.hole}
    holes = [name for name in shapes if name not in regions]
    # Largest first, so that a hole in an island finds the sea already cut away.
    for name in sorted(holes, key=lambda name: -figures[name].area):
        hole, figure = shapes[name], figures[name]
        around = [
            other
            for other, region in regions.items()
            if (shapes[other].x, shapes[other].stream) == (hole.x, hole.stream)
            and figure.difference(region).area <= _OVERLAP * figure.area
            and region.area > (1 + 10 * _OVERLAP) * figure.area
        ]
        if not around:
            raise InputError(
                "a hole must lie inside one larger shape of the same stream and x, clear of "
                "other holes. Check its position and size.",
                name,
            )
        regions[around[0]] = regions[around[0]].difference(figure)
    _refuse_overlaps(regions)
    return regions


def _refuse_overlaps(regions: Mapping[str, Any]) -> None:
    import shapely

    names, figures = list(regions), list(regions.values())
    for one, other in shapely.STRtree(figures).query(figures, "intersects").T:
        if one > other:
            shared = figures[one].intersection(figures[other]).area
            if shared > _OVERLAP * min(figures[one].area, figures[other].area):
                raise InputError(
                    f"it overlaps {names[other]} by {shared:.3g} m². Move or shrink one of them, "
                    "or set hole = true to cut one out of the other.",
                    names[one],
                )


def _exit(
    shapes: list[Circle | Polygon], regions: list[Any], axis: complex, front: float, unit: float
) -> Exit:
    import shapely

    # Grown a little, so that shapes which share an edge fuse in spite of rounding.
    grown = [region.buffer(_SAME * unit, join_style="mitre") for region in regions]
    passages = shapely.get_parts(shapely.union_all(grown))
    circles = [shape for shape in shapes if isinstance(shape, Circle)]
    return Exit(
        stream=int(shapes[0].stream == "primary"),
        x=round((shapes[0].x - front) / unit, 4),
        centres=(np.array([complex(*circle.centre) for circle in circles], complex) - axis) / unit,
        radii=np.array([circle.diameter / 2 for circle in circles]) / unit,
        circle_signs=np.array([-1.0 if circle.hole else 1.0 for circle in circles]),
        polygons=tuple(
            ((corners - axis) / unit, sign)
            for corners, sign in _loops([s for s in shapes if isinstance(s, Polygon)], unit)
        ),
        area=sum(-shape.area if shape.hole else shape.area for shape in shapes) / unit**2,
        perimeter=sum(passage.length for passage in passages) / unit,
        passage_widths=tuple(4 * passage.area / passage.length / unit for passage in passages),
    )


def _loops(polygons: list[Polygon], unit: float) -> Iterator[tuple[Points, float]]:
    """Yield corners and signs, joining polygons so that the grid ignores how they were split."""
    import shapely

    for hole in (False, True):
        figures = [polygon.figure() for polygon in polygons if polygon.hole == hole]
        joined = shapely.union_all(figures)
        # An island in a hole lies over the polygon round that hole, so cannot join it.
        if joined.area > (1 - _OVERLAP) * sum(figure.area for figure in figures):
            figures = list(shapely.get_parts(joined))
        for figure in figures:
            for index, ring in enumerate(shapely.get_rings(figure.simplify(1e-9 * unit))):
                corners = shapely.get_coordinates(ring)[:-1] @ [1, 1j]
                yield corners[:: 1 if ring.is_ccw else -1], -1.0 if hole != (index > 0) else 1.0


def _symmetry(exits: list[Exit]) -> int:
    from scipy.spatial import KDTree

    # A row for each circle and edge: two points that turn with the outline, and what does not.
    rows = []
    for index, part in enumerate(exits):
        circles = zip(part.centres, part.radii * part.circle_signs, strict=True)
        rows += [(c, c, complex(index, r)) for c, r in circles if abs(c) > _SAME]
        rows += [(start, end, complex(index)) for start, end in zip(*part.edges, strict=True)]
    if not rows:
        return 0
    features = np.array(rows)
    tree = KDTree(features.view(float))

    def repeats(times: int) -> bool:
        turn = np.exp(2j * np.pi / times)
        return tree.query((features * [turn, turn, 1]).view(float))[0].max() < 10 * _SAME

    return next(n for n in range(len(rows), 0, -1) if len(rows) % n == 0 and repeats(n))
