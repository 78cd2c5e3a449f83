"""The inputs on which each kind of method is tried."""

from collections.abc import Callable, Mapping
from typing import Any

import attrs
import numpy as np

from jnframework._case.engine import Engine
from jnframework._contract.atmosphere import Atmosphere
from jnframework._contract.emission import Emission
from jnframework._contract.engine_model import EngineModel
from jnframework._contract.method import Method, checked_energy, contained
from jnframework._contract.metric import EventMetric, Metrics, Spectra
from jnframework._contract.source import Adjustment, Source, radiate
from jnframework._contract.step import Rays, Step
from jnframework._physics.air import Air
from jnframework._physics.arrays import Array
from jnframework._physics.bands import Bands
from jnframework._physics.levels import power_ratio, to_mean_square

Scene = Mapping[str, Any]
TABLE_SHAPE = (2, 3, 2)
_FLIGHT_SPEED = 70.0


@attrs.frozen(kw_only=True)
class Trial:
    """How to call one kind of method. Outputs are energies, broadcast to their full shape."""

    output: Callable[[Any, Scene], dict[str, Array]]
    table: Scene
    """Inputs that broadcast over `TABLE_SHAPE`."""
    in_flight: Scene = attrs.Factory(dict)
    """Changes that set the table in flight, unless the method refuses flight."""
    variations: Mapping[str, Scene]
    """Changes to the table that any method must cope with."""
    edges: Mapping[str, Scene]
    """Changes that tend to give NaN."""
    claims: Mapping[str, Scene] = attrs.Factory(dict)
    """For each declaration, a change that must make no difference if it is False."""


def along(axis: int, *values: float) -> Array:
    shape = [1, 1, 1, 1]
    shape[axis] = len(values)
    return np.reshape(np.array(values, dtype=float), shape)


def emission_of(scene: Scene) -> Emission:
    keys = dict(scene)
    return Emission(air=Air(temperature=keys.pop("temperature")), **keys)


def _radiated(source: Source, scene: Scene) -> dict[str, Array]:
    at = emission_of(scene)
    return {name: np.broadcast_to(v, at.shape) for name, v in radiate(source, at).items()}


def _gain(adjustment: Adjustment, scene: Scene) -> dict[str, Array]:
    at, kind = emission_of(scene), type(adjustment)
    with contained(kind):
        gain = checked_energy(adjustment.gain(at), at.shape, kind, "its gain")
    return {"gain": np.broadcast_to(gain, at.shape)}


def _transmitted(step: Step, scene: Scene) -> dict[str, Array]:
    rays = Rays(
        source=(0.0, 0.0, scene["height"]),
        observer=(scene["x"], scene["y"], scene["microphone"]),
        bank=scene["bank"],
        bands=scene["bands"],
    )
    with contained(type(step)):
        factor = checked_energy(step.transmission(rays), rays.shape, type(step), "its transmission")
    return {"transmission": np.broadcast_to(factor, rays.shape)}


def _rated(metric: Any, scene: Scene) -> dict[str, Array]:
    spectra = Spectra(options=Metrics(options={"tried": metric}), **scene)
    level = spectra.event("tried").level if "time" in scene else spectra.rated("tried")
    return {"level": power_ratio(np.minimum(level, 2000))[..., None]}


def _deck_columns(model: EngineModel, scene: Scene) -> dict[str, Array]:
    with contained(type(model)):
        deck = Engine(deck=model.deck(Atmosphere(**scene))).deck
    return {name: np.abs(deck.numbers(name)) for name in (*deck.names, "net_thrust")}


def trial_for(method: Method) -> Trial:
    if isinstance(method, EngineModel):
        days = {"a hot and high airfield": {"temperature": 308.0, "pressure": 84e3}}
        return Trial(output=_deck_columns, table={}, variations=days, edges={})
    if isinstance(method, Source | Adjustment):
        return _emission_trial(_radiated if isinstance(method, Source) else _gain)
    return _ray_trial() if isinstance(method, Step) else _metric_trial(method)


def _emission_trial(output: Callable[[Any, Scene], dict[str, Array]]) -> Trial:
    axis = along(1, 0, 90, 180)
    shifted = Bands().centres * along(1, 0.85, 1, 1.2)
    return Trial(
        output=output,
        table={
            "time": along(0, 0, 1),
            "temperature": along(0, 288.15, 288.15),
            "airspeed": along(0, 0, 0),
            "height": along(0, 300, 300),
            "angle": along(1, 50, 95, 140),
            "azimuth": along(2, 10, -60),
            "distance": along(2, 400, 400),
            "frequency": Bands().centres,
        },
        in_flight={"airspeed": along(0, _FLIGHT_SPEED, _FLIGHT_SPEED)},
        variations={
            "other bands": {"frequency": Bands(14, 43).centres},
            "one band": {"frequency": np.array([1000.0])},
            "Doppler-shifted frequencies": {"frequency": shifted},
        },
        edges={
            "0° and 180° at rest": {"angle": axis, "airspeed": 0.0},
            "0° and 180° in flight": {"angle": axis, "airspeed": _FLIGHT_SPEED},
            "above and beside the aircraft": {"azimuth": along(2, 180, 90)},
        },
        claims={
            "depends_on_azimuth": {"azimuth": along(2, 77, 155)},
            "depends_on_distance": {"distance": along(2, 15, 3000)},
        },
    )


def _ray_trial() -> Trial:
    return Trial(
        output=_transmitted,
        table={
            "height": along(0, 4, 300),
            "x": along(1, -900, 100, 2000),
            "y": along(2, 50, 450),
            "microphone": 1.2,
            "bank": 0.0,
            "bands": Bands(),
        },
        variations={"other bands": {"bands": Bands(14, 43)}, "one band": {"bands": Bands(30, 30)}},
        edges={
            "overhead": {"x": 0.0, "y": 0.0},
            "level with the source": {"height": 1.2},
            "a flush microphone": {"microphone": 0.0},
            "20 km away": {"x": 2e4},
        },
        claims={
            "depends_on_direction": {
                "x": along(2, 50, 450),
                "y": along(1, -900, 100, 2000),
                "bank": 20.0,
            }
        },
    )


def _metric_trial(metric: Method) -> Trial:
    levels = np.random.default_rng(0).uniform(60, 80, (*TABLE_SHAPE, 24))
    table: dict[str, Any] = {}
    if isinstance(metric, EventMetric):
        table["time"] = 0.5 * np.arange(41)
        levels = levels[..., None, :] - 2 * np.abs(table["time"] - 10)[:, None]
    energy = table["mean_square"] = to_mean_square(levels)
    wider = np.pad(energy, [(0, 0)] * (energy.ndim - 1) + [(3, 3)], mode="edge")
    return Trial(
        output=_rated,
        table=table,
        variations={"other bands": {"mean_square": wider, "bands": Bands(14, 43)}},
        edges={
            "silence": {"mean_square": 0 * energy},
            "one sounding band": {"mean_square": energy * (np.arange(24) == 13)},
        },
    )
