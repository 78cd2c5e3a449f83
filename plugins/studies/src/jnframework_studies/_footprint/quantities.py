"""What each name in ``footprint.metrics`` stands for: one event's metric, or a sum over a day."""

from collections.abc import Iterable, Mapping

import attrs

from jnframework import Case, InputError, installed, located
from jnframework_studies._footprint.section import DAY_LEVELS, FootprintSection, threshold_of

_DAY_CONTOURS = tuple(map(float, range(45, 80, 5)))
_LOUDEST = 300  # dB


@attrs.frozen(kw_only=True)
class Quantity:
    heading: str
    """Its label and unit, such as ``EPNL [EPNdB]``."""
    unit: str
    is_level: bool
    summed: str = ""
    """The metric of each flight from which a day's sum is made, if it is one."""
    above: float | None = None
    """The level [dB] that an event must reach, if events are counted."""
    contours: tuple[float, ...] | None = None
    """Round ones are chosen if there are none."""

    def shown(self, value: float) -> str:
        return f"{value:{'.1f' if self.is_level else '.4g'}}".replace("-inf", "silent")


def quantities(case: Case, names: Iterable[str]) -> dict[str, Quantity]:
    section: FootprintSection = case.section("footprint")
    with located("footprint.metrics"):
        found = {name: _quantity(case, section, name) for name in names}
    any_level = any(quantity.is_level for quantity in found.values())
    for name, quantity in found.items():
        wanted = section.contours
        if isinstance(wanted, Mapping):
            wanted = wanted.get(name)
        elif any_level and not quantity.is_level:
            wanted = None  # one list for all is in decibels
        if wanted is None:
            continue
        if quantity.is_level and max(wanted, default=0) > _LOUDEST:
            raise InputError(
                f"{max(wanted):g} dB is not allowed: it must be at most {_LOUDEST}. Check it.",
                "footprint.contours",
            )
        found[name] = attrs.evolve(quantity, contours=wanted)
    return found


def _quantity(case: Case, section: FootprintSection, name: str) -> Quantity:
    from jnframework.cli import metric_heading

    if name in DAY_LEVELS:
        heading = f"{DAY_LEVELS[name]} [dBA]"
        return Quantity(
            heading=heading, unit="dBA", is_level=True, summed="sel", contours=_DAY_CONTOURS
        )
    above = threshold_of(name)
    if above is not None and name not in (*case.metrics.options, *installed().names("metrics")):
        if not section.flights:
            raise InputError(f"{name} counts a day's flights. Add flights = [{{ day = 40 }}].")
        heading = f"N{above:g} [events]"
        return Quantity(heading=heading, unit="events", is_level=False, summed="lamax", above=above)
    metric = case.metrics.metric(name)
    return Quantity(heading=metric_heading(name, case), unit=metric.unit, is_level=metric.is_level)
