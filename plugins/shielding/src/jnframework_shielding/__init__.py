"""Shielding of a source by the wing."""

from jnframework import Adjustment, hookimpl
from jnframework_shielding._adjustment import WingShielding
from jnframework_shielding._screen import edge_loss

__all__ = ["WingShielding", "edge_loss"]

JN_API_VERSION = 2


@hookimpl
def jn_adjustments() -> dict[str, type[Adjustment]]:
    return {"wing-shielding": WingShielding}
