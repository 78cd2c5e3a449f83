"""The case's engine: the turbofan of ``[aircraft.engine]``, unless the user brings another."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import attrs

from jnframework import Atmosphere, Engine, EngineModel, InputError, Parameters, located, parameter
from jnframework_aircraft._description import Description, given_or_rule
from jnframework_aircraft._merging import Estimate, Keys, merged, method_of, taken_by, unmarked
from jnframework_turbofan import Design, Turbofan


@attrs.frozen(kw_only=True)
class _Parts(Parameters):
    """Reads these keys as the case will."""

    atmosphere: Atmosphere = parameter("", "", Atmosphere())
    model: EngineModel | None = parameter("", "", None)


class Powerplant(NamedTuple):
    estimates: Keys
    """Those of ``[engine]``."""
    design: Design
    """What the fan and the turbine are sized from."""
    engine: Engine
    atmosphere: Atmosphere


def powerplant(aircraft: Description, written: Mapping[str, Any]) -> Powerplant:
    air = _Parts.from_dict(
        {key: written[key] for key in written.keys() & {"atmosphere"}}
    ).atmosphere
    model = {
        name: Estimate(value, f"aircraft.engine.{name}")
        for name in ("thrust", "bypass_ratio", "pressure_ratio", "fan_diameter")
        if (value := getattr(aircraft.engine, name))
    } | {"exhaust": given_or_rule(aircraft, "exhaust")}
    with located("aircraft.engine"):
        turbofan = Turbofan(**unmarked(model))
    estimates: Keys = {"count": Estimate(aircraft.engines, "aircraft.engines")}
    own = written.get("engine", {})
    if isinstance(own, Engine):
        return Powerplant(estimates, turbofan.design, own, air)
    if not isinstance(own, Mapping):
        raise InputError("expected a table of keys, such as a deck of your own.", "engine")

    own_model = own.get("model", {})
    if isinstance(own_model, Mapping) and "method" not in own_model:
        estimates["model"] = {"method": Estimate(Turbofan, "the cycle model"), **model}
    else:
        estimates["model"] = taken_by(method_of("engines", own_model), model)
    keys = unmarked(merged(estimates, own))
    if "deck" not in keys:
        with located("engine"):
            chosen = _Parts.from_dict({"model": keys["model"]}).model if own_model else turbofan
        assert chosen is not None
        with located("engine.model" if own_model else "aircraft.engine"):
            keys["deck"] = chosen.deck(air)
        turbofan = chosen if isinstance(chosen, Turbofan) else turbofan
    with located("engine"):
        engine = Engine.from_dict({key: part for key, part in keys.items() if key != "model"})
    return Powerplant(estimates, turbofan.design, engine, air)
