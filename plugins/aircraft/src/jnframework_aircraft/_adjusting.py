"""The list of adjustments on each source: the user's own, then a liner and the calibration."""

from collections.abc import Mapping
from typing import Any

from jnframework import Adjustment, installed
from jnframework_aircraft._calibration import LABEL, gain_of, offsets_in_force
from jnframework_aircraft._description import Description
from jnframework_aircraft._merging import method_of, unmarked
from jnframework_aircraft._sources import LINER

_LINER_WORDS = ("liner", "attenuation")


def adjustments(aircraft: Description, label: str, own: Any) -> Any:
    """Return a source's list, given what the user wrote, if anything. An empty list stays so."""
    if own is not None and not (isinstance(own, list | tuple) and own):
        return own
    calibrated = aircraft.calibration == "fleet"
    listed = [entry for entry in own or () if calibrated or not offset_in(entry)]
    present = {offset_in(entry) for entry in listed}
    if label == "fan" and not any(map(_is_liner, listed)):
        listed.append(LINER)
    return listed + [
        gain_of(offset, aircraft)
        for offset in offsets_in_force(aircraft)
        if label in offset.sources and offset.name not in present
    ]


def offset_in(entry: Any) -> str:
    """Return the name of the calibration's offset that an adjustment is, or nothing."""
    label = key_of(entry, "label")
    return label.removeprefix(LABEL) if isinstance(label, str) and label.startswith(LABEL) else ""


def key_of(entry: Any, key: str) -> Any:
    entry = unmarked(entry)
    return entry.get(key) if isinstance(entry, Mapping) else getattr(entry, key, None)


def _is_liner(entry: Any) -> bool:
    method = method_of("adjustments", entry)
    if method is None or not issubclass(method, Adjustment):
        return False
    return any(word in installed().origin(method)[0].lower() for word in _LINER_WORDS)
