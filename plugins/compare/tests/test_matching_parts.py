"""Methods that size the same part, by nested keys or by flat ones."""

import attrs

import jnframework as jn
from jnframework_compare._matching import match


@attrs.frozen(kw_only=True)
class Plate(jn.Parameters):
    area: jn.Value = jn.parameter("m^2", "Its area.")
    span: jn.Value = jn.parameter("m", "Its span.")
    rough: bool = jn.parameter("", "Whether it is rough.", False)


@attrs.frozen(kw_only=True)
class Obstacle(jn.Parameters):
    gap: jn.Value = jn.parameter("m", "How far off it is.")


@attrs.frozen(kw_only=True)
class Nested(jn.Source):
    plate: Plate | None = jn.parameter("", "The plate.", None)


@attrs.frozen(kw_only=True)
class AreaOnly(jn.Source):
    plate_area: jn.Value = jn.parameter("m^2", "Its area.")


@attrs.frozen(kw_only=True)
class Spread(AreaOnly):
    plate_span: jn.Value = jn.parameter("m", "Its span.")
    mass: jn.Value = jn.parameter("kg", "Its mass.")


@attrs.frozen(kw_only=True)
class Namesake(jn.Source):
    plate: Obstacle | None = jn.parameter("", "Something in the way.", None)


NESTED = Nested(plate=Plate(area=2, span=3, rough=True))


def test_a_part_carries_over_both_ways_and_what_is_lost_is_listed():
    assert attrs.astuple(match(NESTED, Spread)) == (
        {"plate_area": 2, "plate_span": 3},
        ("plate.rough",),
        True,
    )
    back = match(Spread(plate_area=2, plate_span=3, mass=4), Nested)
    assert attrs.astuple(back) == ({"plate": {"area": 2, "span": 3}}, ("mass",), True)


def test_half_a_part_or_its_name_alone_is_no_match():
    assert not match(NESTED, AreaOnly).accepted
    assert not match(AreaOnly(plate_area=2), Nested).accepted
    assert not match(NESTED, Namesake).accepted
