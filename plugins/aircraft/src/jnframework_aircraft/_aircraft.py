"""The ``[aircraft]`` section."""

from collections.abc import Iterator, Mapping
from typing import Any

import attrs

from jnframework import Case, Caution
from jnframework_aircraft._cautions import (
    as_in_the_fleet,
    changed_from_the_fleet,
    outside_the_fleet,
)
from jnframework_aircraft._description import Description
from jnframework_aircraft._filling import filled
from jnframework_aircraft._merging import unmarked


@attrs.frozen(kw_only=True)
class Aircraft(Description):
    """A subsonic turbofan aircraft, by the numbers that a brochure gives.

    It estimates the case's engine, sources, propagation, ``[certification]`` and ``[npd]``. Any key
    that you write there wins, and ``jn expand`` shows every estimate.
    """

    def fill(self, written: Mapping[str, Any]) -> Mapping[str, Any]:
        return unmarked(filled(self, written))

    def notes(self, case: Case) -> Iterator[Caution]:
        yield from outside_the_fleet(self)
        yield from changed_from_the_fleet(self, case)

    def vouched_for(self, case: Case) -> list[str]:
        return as_in_the_fleet(self, case)
