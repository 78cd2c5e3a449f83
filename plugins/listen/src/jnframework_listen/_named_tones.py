"""A source's bands, parted into the tones that it names and the rest."""

from collections.abc import Mapping

import attrs
import numpy as np

from jnframework import Array, Emission, InputError, PluginError, Source, Tone, installed

_EXCESS = 1.02  # of a band's energy, which its tones may hold through rounding
_NEGLIGIBLE = 1e-9  # of a component's loudest band


def named_tones(
    label: str, source: Source, at: Emission, radiated: Mapping[str, Array]
) -> tuple[dict[str, Array], list[tuple[Array, Array]]]:
    """Return the components without their tones, and each tone's heard frequency and mean square.

    A tone takes its share of the ``radiated`` band, and so the source's count and adjustments.
    """
    if type(source).emit_tones is Source.emit_tones:
        return dict(radiated), []
    if source.received_frequencies:
        at = attrs.evolve(at, frequency=at.received_frequency)
    try:
        with np.errstate(all="ignore"):
            bare = source.emit(at)
            tones = [_checked(tone, at, bare) for tone in source.emit_tones(at)]
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise _fault(label, source, f"{type(error).__name__}: {error}") from error

    shift = at.received_frequency[..., 0] / at.frequency[..., 0]
    taken, heard = {name: np.zeros(at.shape) for name in radiated}, []
    for tone in tones:
        whole = np.asarray(bare[tone.component], dtype=float)
        own = tone.mean_square * at.band_share(tone.frequency)
        share = np.divide(own, whole, out=np.zeros(at.shape), where=whole > 0)
        taken[tone.component] += own
        mean_square = (np.minimum(share, 1) * radiated[tone.component]).sum(axis=-1)
        heard.append((tone.frequency[:, 0] * shift, mean_square))

    rest = {}
    for name, own in taken.items():
        whole = np.asarray(bare[name], dtype=float)
        if np.any(own > _EXCESS * whole + _NEGLIGIBLE * whole.max()):
            raise _fault(label, source, f"they hold more energy than its component {name!r}")
        share = np.divide(own, whole, out=np.zeros(at.shape), where=whole > 0)
        rest[name] = radiated[name] * np.maximum(1 - share, 0)
    return rest, heard


def _checked(tone: Tone, at: Emission, components: Mapping[str, object]) -> Tone:
    if tone.component not in components:
        raise ValueError(f"{tone.name!r} is of {tone.component!r}, which is no component")
    values = np.stack(
        [np.broadcast_to(v, (*at.shape[:-1], 1)) for v in (tone.frequency, tone.mean_square)]
    ).astype(float)
    if not (np.isfinite(values) & (values >= 0)).all():
        raise ValueError(f"{tone.name!r} is negative or not finite")
    return attrs.evolve(tone, frequency=values[0], mean_square=values[1])


def _fault(label: str, source: Source, what: str) -> PluginError:
    name, plugin = installed().origin(type(source))
    return PluginError(
        f"sources.{label}: the source {name!r} of {plugin} failed to name its tones ({what}). "
        "Report it to the plugin's authors; `jn check-plugin` helps to find such faults."
    )
