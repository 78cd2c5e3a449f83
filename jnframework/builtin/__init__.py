"""What the core offers, through the same hooks as any plugin."""

from jnframework import Adjustment, Metric, Source, Step, hookimpl
from jnframework.builtin import adjustments, metrics, propagation, tabulated

__all__ = ["adjustments", "metrics", "propagation", "tabulated"]


@hookimpl
def jn_sources() -> dict[str, type[Source]]:
    return {"tabulated": tabulated.Tabulated}


@hookimpl
def jn_adjustments() -> dict[str, type[Adjustment]]:
    return {
        "gain": adjustments.Gain,
        "attenuation-table": adjustments.AttenuationTable,
        "liner": adjustments.Liner,
    }


@hookimpl
def jn_propagation() -> dict[str, type[Step]]:
    return {
        "doppler": propagation.Doppler,
        "spreading": propagation.Spreading,
        "impedance": propagation.Impedance,
        "arp866": propagation.Arp866,
        "iso9613": propagation.Iso9613,
        "arp5534": propagation.Arp5534,
        "absorption-table": propagation.AbsorptionTable,
        "ground": propagation.Ground,
        "air5662": propagation.Air5662,
        "air1751": propagation.Air1751,
    }


@hookimpl
def jn_metrics() -> dict[str, type[Metric]]:
    return {
        "oaspl": metrics.Oaspl,
        "la": metrics.AWeighted,
        "pnl": metrics.Pnl,
        "pnlt": metrics.Pnlt,
        "lamax": metrics.LaMax,
        "sel": metrics.Sel,
        "pnltm": metrics.Pnltm,
        "epnl": metrics.Epnl,
    }
