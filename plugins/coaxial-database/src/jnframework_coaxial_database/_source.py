"""The ``coaxial-database`` source."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Self

import attrs
import numpy as np

from jnframework import (
    Array,
    Caution,
    Emission,
    InputError,
    Jet,
    Range,
    Stream,
    Table,
    located,
    parameter,
    to_mean_square,
)
from jnframework_coaxial_database._database import Database
from jnframework_coaxial_database._model import SCATTER, Model, ThirdVariable
from jnframework_coaxial_database._normalising import level_scale, log_strouhal, variables
from jnframework_jet_mixing import StaticJetSource, flight_factor, flight_frequency, outrun_notes


@attrs.frozen(kw_only=True)
class CoaxialDatabase(StaticJetSource):
    """Coaxial jet noise at rest, by local regression over your own measurements.

    It follows the published outline of ESDU 01004, but is not ESDU's program or data. Make the
    ``database`` with ``jn build-coaxial-database``, or try the synthetic one of the example
    ``coaxial-synthetic``. Its one component is ``mixing``. The optional flight correction uses the
    two streams' mean velocity by mass.
    """

    reference = "After the outline of ESDU 01004 in ISVR report 326; not ESDU's program or data"
    status = "reconstruction"
    depends_on_azimuth = False
    depends_on_distance = False

    primary: Stream = parameter("", "The core stream.")
    secondary: Stream = parameter("", "The bypass stream.")
    database: Path | Database | None = parameter(
        "", "Needed: the folder that `jn build-coaxial-database` wrote.", None
    )
    third_variable: ThirdVariable = parameter(
        "",
        "What to regress on besides primary velocity and velocity ratio; auto takes the first of "
        "area_ratio, tp_over_t0 and ts_over_t0 that varies in the database.",
        "auto",
    )

    @classmethod
    def samples(cls) -> Sequence[Self]:
        core = Stream(velocity=360, total_temperature=800, area=0.3)
        bypass = Stream(velocity=260, total_temperature=330, area=1.2)
        static = cls(primary=core, secondary=bypass, database=_synthetic())
        return [static, attrs.evolve(static, third_variable="none", flight_correction="arp876")]

    def __attrs_post_init__(self) -> None:
        with located("database"):
            if self.database is None:
                raise InputError(
                    "missing. This method regresses over your own measurements, and ships none. "
                    "Run `jn build-coaxial-database MEASURED.csv -o FOLDER` (its --help lists the "
                    'columns), which writes points.csv and spectra.csv. Set database = "FOLDER". '
                    "To try it on a synthetic table, run `jn run example:coaxial-synthetic`."
                )
            if isinstance(self.database, Path):
                # The folder becomes tables here, so that a result records each file and its hash.
                object.__setattr__(self, "database", Database.load(self.database))
            _ = self._model, self._loaded._warnings
        super().__attrs_post_init__()

    def emit(self, at: Emission) -> Mapping[str, Array]:
        self.check_flight(at)
        primary, secondary = self.primary.expand(at.air), self.secondary.expand(at.air)
        velocity = _mean_velocity(primary, secondary)
        x = log_strouhal(flight_frequency(velocity, at, refuse=False), primary)
        point, last = variables(primary, secondary, at.air), self._model.covered(at.angle)[1]
        level = self._model.level(point, at.angle, x)
        if np.any(beyond := (x > last) & (at.airspeed > 0)):
            # Flight takes x to infinity as the shear vanishes, so a rising end slope is mirrored.
            end = self._model.level(point, at.angle, last)
            level = np.where(beyond, end - np.abs(level - end), level)
        scale = level_scale(primary, at.air) * flight_factor(velocity, at, refuse=False)
        return {"mixing": to_mean_square(level) * scale}

    def ranges(self, at: Emission) -> Iterable[Range]:
        primary, secondary = self.primary.expand(at.air), self.secondary.expand(at.air)
        model = self._model
        for name, value in variables(primary, secondary, at.air).items():
            low, high = model.points[name].min(), model.points[name].max()
            if name in model.used:
                beyond = "The regression is extrapolated by up to half the database's range."
                yield Range(name, value, low, high, beyond=beyond)
            else:
                beyond = "It is not a variable of the regression, so its effect is missed."
                yield Range(name, value, low / SCATTER, high * SCATTER, beyond=beyond)
        yield Range(
            "angle from the inlet",
            at.angle,
            model.angles[0],
            model.angles[-1],
            "deg",
            beyond="The database's last angle is held.",
            geometric=True,
        )
        frequency = flight_frequency(_mean_velocity(primary, secondary), at, refuse=False)
        yield Range(
            "log10_strouhal",
            log_strouhal(frequency, primary),
            *model.covered(at.angle),
            beyond="The spectrum is extrapolated along the line through its last two values.",
            where=primary.velocity > 0,
        )

    def notes(self, at: Emission) -> Iterable[str]:
        yield from self._loaded._warnings
        yield from super().notes(at)
        velocity = _mean_velocity(self.primary.expand(at.air), self.secondary.expand(at.air))
        yield from outrun_notes(velocity, at, "mixed jet")
        points = self._model.points
        for name in points if self.third_variable == "auto" else ():
            if name not in self._model.used and points[name].max() > 1.25 * points[name].min():
                yield Caution(
                    f"{name} varies widely in the database, but the regression has room only for "
                    f"{', '.join(self._model.used)}. Set third_variable to choose.",
                    code="unused-variable",
                    subject=name,
                    brief=f"the regression misses {name}",
                )

    def conditions(self, at: Emission) -> Mapping[str, float]:
        values = variables(self.primary.expand(at.air), self.secondary.expand(at.air), at.air)
        return {name: values[name].item() for name in self._model.used}

    @property
    def _loaded(self) -> Database:
        assert isinstance(self.database, Database)
        return self.database

    @property
    def _model(self) -> Model:
        return self._loaded._model(self.third_variable)


def _mean_velocity(primary: Jet, secondary: Jet) -> Array:
    thrust = primary.mass_flow * primary.velocity + secondary.mass_flow * secondary.velocity
    return thrust / np.maximum(primary.mass_flow + secondary.mass_flow, np.finfo(float).tiny)


def _synthetic() -> Database:
    """Return the corners of a cube with a plane for levels, to check the code. It is no jet."""
    speed, ratio, area = (x.ravel() for x in np.meshgrid([0.5, 2], [0, 1], [1, 10]))
    point, angle, x = (x.ravel() for x in np.meshgrid(range(8), [0, 90, 180], [-2, 2]))
    points = {"point": range(8), "vp_over_c0": speed, "velocity_ratio": ratio, "area_ratio": area}
    points |= {"tp_over_t0": [3] * 8, "ts_over_t0": [1] * 8, "synthetic": [1] * 8}
    spectra = {"point": point, "theta_deg": angle, "log10_strouhal": x}
    return Database(
        points=Table.from_columns(points),
        spectra=Table.from_columns(spectra | {"normalised_db": 100 + point + angle / 10 + x}),
    )
