"""A plugin's metric of a whole event, about which a footprint knows nothing."""

import attrs

import jnframework as jn


@attrs.frozen(kw_only=True)
class TimeAbove(jn.EventMetric):
    """How long the A-weighted level is above 65 dB."""

    unit = "s"

    def rate(self, spectra: jn.Spectra) -> jn.Array:
        return jn.RECORD_INTERVAL * (spectra.rated("la") > 65).sum(axis=-1)


@jn.hookimpl
def jn_metrics() -> dict[str, type]:
    return {"time-above": TimeAbove}
