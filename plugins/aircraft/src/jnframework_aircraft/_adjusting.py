"""The adjustments on each source: the user's own, then the installation and the calibration."""

from collections.abc import Mapping
from typing import Any

from jnframework import Adjustment, installed
from jnframework_aircraft._calibration import LABEL, gain_of, offsets_in_force
from jnframework_aircraft._description import Description
from jnframework_aircraft._installation import liner, wing_shielding
from jnframework_aircraft._merging import Estimate, method_of, unmarked


def adjustments(
    aircraft: Description, fan_diameter: float, label: str, written: Mapping[str, Any]
) -> Any:
    """Return a source's list, given the keys that the user wrote for it. An empty list stays so."""
    own = written.get("adjust")
    if own is not None and not (isinstance(own, list | tuple) and own):
        return own
    calibrated = aircraft.calibration == "fleet"
    listed = [entry for entry in own or () if calibrated or not offset_in(entry)]
    present, added = {offset_in(entry) for entry in listed}, []
    if label == "fan":
        if not _has(listed, "liner", "attenuation"):
            added.append(liner(fan_diameter))
        if aircraft.particulars.mounting == "fuselage" and not _has(listed, "shielding"):
            added.append(wing_shielding(aircraft, fan_diameter))
    added += [
        gain_of(offset, aircraft)
        for offset in offsets_in_force(aircraft)
        if label in offset.sources and offset.name not in present
    ]
    return listed + [entry for entry in added if _reaches(entry, written.get("part", "both"))]


def offset_in(entry: Any) -> str:
    """Return the name of the calibration's offset that an adjustment is, or nothing."""
    label = key_of(entry, "label")
    return label.removeprefix(LABEL) if isinstance(label, str) and label.startswith(LABEL) else ""


def key_of(entry: Any, key: str) -> Any:
    entry = unmarked(entry)
    return entry.get(key) if isinstance(entry, Mapping) else getattr(entry, key, None)


def _has(listed: list[Any], *words: str) -> bool:
    """Say whether any entry's method has one of the words in its name."""
    methods = (method_of("adjustments", entry) for entry in listed)
    names = [installed().origin(m)[0].lower() for m in methods if m and issubclass(m, Adjustment)]
    return any(word in name for word in words for name in names)


def _reaches(entry: Estimate, part: Any) -> bool:
    """Say whether an adjustment has anything to act on, when only one end of the fan is heard."""
    patterns = key_of(entry, "components")
    return part == "both" or not patterns or any(p.startswith(str(part)) for p in patterns)
