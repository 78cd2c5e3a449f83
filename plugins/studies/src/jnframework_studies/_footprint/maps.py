"""What drawing and saving need of a footprint, which itself calls on them."""

from collections.abc import Mapping
from typing import Protocol, runtime_checkable

from jnframework import Array, Case
from jnframework_studies._footprint.cells import Mask
from jnframework_studies._footprint.contours import Contour
from jnframework_studies._footprint.quantities import Quantity
from jnframework_studies._footprint.section import FootprintSection


@runtime_checkable
class Maps(Protocol):
    """The members of `Footprint`, which describes them."""

    @property
    def case(self) -> Case: ...
    @property
    def x(self) -> Array: ...
    @property
    def y(self) -> Array: ...
    @property
    def levels(self) -> Mapping[str, Array]: ...
    @property
    def cut_short(self) -> Mapping[str, Mask]: ...
    @property
    def tracks(self) -> tuple[Array, ...]: ...
    @property
    def exact(self) -> bool: ...
    @property
    def warnings(self) -> tuple[str, ...]: ...
    @property
    def contours(self) -> Mapping[str, tuple[Contour, ...]]: ...
    @property
    def _quantities(self) -> Mapping[str, Quantity]: ...
    @property
    def _section(self) -> FootprintSection: ...
