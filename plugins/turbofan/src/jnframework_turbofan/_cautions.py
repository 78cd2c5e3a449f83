"""Warnings for an engine unlike those that the model was checked on."""

from collections.abc import Iterator

from jnframework import Caution, InputError
from jnframework_turbofan._sizing import usual_design

# What the 56 engines of the validation span, rounded outwards.
_CHECKED = {
    "thrust": (15_000, 350_000, "N"),
    "bypass_ratio": (1.7, 12.2, ""),
    "pressure_ratio": (13.9, 47.2, ""),
    "fan pressure ratio": (1.3, 2.0, ""),
}
# The factor from the usual size that suggests a slip; on those engines it is at most 1.15 and 1.2.
_SUSPECT = {"fan_diameter": (1.25, "m"), "airflow": (1.4, "kg/s")}
_USUAL_FAN = 1.15  # over three times the scatter of real fans about the sized one


def outside_checked_range(
    thrust: float, bypass_ratio: float, pressure_ratio: float, fan_pressure_ratio: float
) -> Iterator[Caution]:
    values = thrust, bypass_ratio, pressure_ratio, fan_pressure_ratio
    for (name, (low, high, unit)), value in zip(_CHECKED.items(), values, strict=True):
        if low <= value <= high:
            continue
        shown = f"{value:.0f} {unit}" if unit else f"{value:.4g}"
        allowed = f"{low:g} to {high:g} {unit}".rstrip()
        # Manual: The engine lies outside those that the model was checked on. Check its numbers, or
        # give a deck of your own.
        yield Caution(
            f"{name} is {shown}, outside the range of the engines that the model was checked on "
            f"({allowed}). The cycle is solved all the same, with their efficiencies.",
            code="range",
            subject=name,
            brief=f"out of range: {name} is {shown}",
            values={"quantity": name, "value": value, "low": low, "high": high, "unit": unit}
            | {"excess": max(low - value, value - high)},
        )


def unusual_size(
    key: str, given: float, thrust: float, bypass_ratio: float, pressure_ratio: float, mixed: bool
) -> Iterator[Caution]:
    try:
        usual = getattr(usual_design(thrust, bypass_ratio, pressure_ratio, mixed), key)
    except InputError:
        return  # no engine is usual at these ratios
    factor, unit = _SUSPECT[key]
    if not 1 / factor <= given / usual <= factor:
        # Manual: The fan's diameter or the airflow does not suit the thrust and the two ratios.
        # Check its unit, and that the thrust is one engine's and in newtons.
        yield Caution(
            f"{key} is {given:g} {unit}, but an engine of this thrust, bypass_ratio and "
            f"pressure_ratio has about {usual:.3g} {unit}. Check its unit, and that the thrust, "
            f"{thrust:g} N, is one engine's and in newtons.",
            code="engine-size",
            subject=key,
            importance="input",
            brief=f"{key} does not suit the thrust",
            values={"quantity": key, "value": given, "usual": usual, "unit": unit},
        )
    elif key == "fan_diameter" and not 1 / _USUAL_FAN <= given / usual <= _USUAL_FAN:
        yield Caution(
            f"fan_diameter is {given:g} m, where this thrust and bypass_ratio usually have "
            f"{usual:.3g} m. The diameter sets the airflow, and so the jet's speed. To study "
            "bypass ratio, leave fan_diameter out.",
            code="fan-held",
            brief="the fan is held at an unusual size",
            values={"value": given, "usual": usual},
        )
