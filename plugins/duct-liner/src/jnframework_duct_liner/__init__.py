"""Attenuation by a lined inlet or bypass duct."""

from collections.abc import Callable

from jnframework import Adjustment, hookimpl
from jnframework_duct_liner._adjustment import DuctLiner
from jnframework_duct_liner._losses import LinerLosses, liner_losses
from jnframework_duct_liner._matching import DuctLoss, duct_loss
from jnframework_duct_liner._wall import Perforate

__all__ = ["DuctLiner", "DuctLoss", "LinerLosses", "Perforate", "duct_loss", "liner_losses"]

JN_API_VERSION = 2


@hookimpl
def jn_adjustments() -> dict[str, type[Adjustment]]:
    return {"duct-liner": DuctLiner}


@hookimpl
def jn_commands() -> dict[str, Callable[..., None]]:
    from jnframework_duct_liner._command import liner

    return {"liner": liner}
