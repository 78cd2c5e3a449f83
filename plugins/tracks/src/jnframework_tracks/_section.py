"""The ``[track]`` section, and the keys that it fills in."""

from collections.abc import Iterator, Mapping
from typing import Any

import attrs

from jnframework import (
    Case,
    Caution,
    Column,
    FillingSection,
    InputError,
    Parameters,
    Table,
    installed,
    located,
    parameter,
)
from jnframework_tracks._earth import Origin, Site

_OWN_PATH = {"tables", "straight", "procedure", "time", "x", "z"}
_PLACING = ("latitude", "longitude", "heading")
_ESTIMATED = ("thrust", "flap", "gear", "slat")


@attrs.frozen(kw_only=True)
class Wind(Parameters):
    """A steady wind, the same at every height."""

    speed: float = parameter("m/s", "Its speed.", ge=0, le=25)
    direction: float = parameter(
        "deg", "That it blows from, clockwise from true north.", ge=0, le=360
    )


@attrs.frozen(kw_only=True)
class Track(FillingSection):
    """A flight recorded as latitude, longitude, altitude and clock time.

    It gives the case its flight, places observers that have a latitude and a longitude, and puts
    footprints on the map. Flightradar24 and OpenSky tables need only file and origin.
    """

    fills_first = True

    file: Table | None = parameter("", "The track; none, to place only the observers.", None)
    origin: Origin = parameter(
        "", "Where x and y are 0, as in origin = { latitude = 50.03, longitude = 8.53 }."
    )
    radius: float = parameter(
        "m", "The track is flown within this distance of the origin.", 30e3, ge=500, le=300e3
    )
    callsign: str | None = parameter("", "Picks one of several flights.", None)
    icao24: str | None = parameter("", "Picks one by its transponder's address.", None)
    start: str | float | None = parameter(
        "s", 'Rows before this time are left out, as in "09:41:30" (UTC).', None
    )
    end: str | float | None = parameter("s", "Rows after this time are left out.", None)
    wind: Wind | None = parameter("", "Turns ground speed into airspeed; calm if left out.", None)
    ground_altitude: float | None = parameter(
        "m", "What the altitude would read on the ground; found if left out.", None, ge=-1e3, le=7e3
    )
    barometric: bool | None = parameter(
        "", "Whether it is pressure altitude; judged by the layout if left out.", None
    )
    estimate: bool = parameter("", "Estimate thrust, flaps and gear, if the case allows.", True)
    gear_down_height: float = parameter(
        "m", "Where an arrival is taken to lower its gear.", 609.6, ge=100, le=5000
    )
    time: Column | None = parameter("", "Its column, if not found by name.", None)
    latitude: Column | None = parameter("", "Likewise.", None)
    longitude: Column | None = parameter("", "Likewise.", None)
    altitude: Column | None = parameter("", "Likewise, or to give its unit.", None)
    ground_speed: Column | None = parameter("", "Likewise, or to give its unit.", None)
    airspeed: Column | None = parameter("", "A column of true airspeed, in place of wind.", None)
    columns: tuple[str, ...] = parameter("", "More of its columns, for sources to follow.", ())

    def check(self) -> None:
        if self.wind and self.airspeed:
            raise InputError("the column of airspeed leaves no use for it. Remove one.", "wind")

    def fill(self, written: Mapping[str, Any]) -> Mapping[str, Any]:
        keys = dict(written)
        flight = keys.get("flight", {})
        is_free = isinstance(flight, Mapping) and not _OWN_PATH & flight.keys()
        if self.file is not None and is_free and "arc" not in keys:
            self._refuse_constants(keys, flight.get("columns"))
            keys["flight"] = {"procedure": "track", **flight}
        if isinstance(observers := keys.get("observers"), Mapping):
            keys["observers"] = {name: self._placed(name, own) for name, own in observers.items()}
        air = keys.get("atmosphere", {})
        if self.origin.elevation is not None and isinstance(air, Mapping) and "pressure" not in air:
            keys["atmosphere"] = {"elevation": self.origin.elevation, **air}
        footprint = keys.get("footprint", {})
        if isinstance(footprint, Mapping) and "footprint" in installed().names("sections"):
            runway = {name: getattr(self.origin, name) for name in _PLACING}
            keys["footprint"] = {"runway": runway, **footprint}
        return keys

    def notes(self, case: Case) -> Iterator[Caution]:
        flight = case.flight
        if self.file is not None and flight and any(table.path for table in flight.tables):
            yield Caution(
                "it is not flown, since [flight] has tables of its own. Remove one of the two.",
                code="track-not-flown",
                where="track.file",
                importance="input",
            )
        runway = getattr(case.sections.get("footprint"), "runway", None)
        if runway and any(getattr(runway, n) != getattr(self.origin, n) for n in _PLACING):
            yield Caution(
                "it differs from track.origin, so contours will not lie under the track on a map. "
                "Remove it.",
                code="track-two-origins",
                where="footprint.runway",
                importance="input",
            )

    def _placed(self, name: str, observer: Any) -> Any:
        if not (isinstance(observer, Mapping) and {"latitude", "longitude"} & observer.keys()):
            return observer
        with located(f"observers.{name}"):
            if "position" in observer:
                raise InputError("give position, or latitude and longitude, not both.")
            site = Site.from_dict(observer)
        x, y = self.origin.project(site.latitude, site.longitude)
        return {"position": [float(x[0]), float(y[0]), site.height]}

    def _refuse_constants(self, keys: Mapping[str, Any], constants: Any) -> None:
        if self.estimate and {"aircraft", "certification"} & keys.keys():
            for name in constants if isinstance(constants, Mapping) else ():
                if name in _ESTIMATED:
                    raise InputError(
                        "this is estimated from the track. Remove it, or set track.estimate = "
                        "false and give thrust, flap, gear and slat yourself.",
                        f"flight.columns.{name}",
                    )
