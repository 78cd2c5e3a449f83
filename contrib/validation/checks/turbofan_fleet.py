"""The turbofan cycle against real engines.

The engines are the 56 of the fleet table, of 16 to 349 kN and bypass ratio 1.7 to 12.2. Their
thrust, bypass ratio, pressure ratio and measured fuel flows are from the ICAO engine emissions
databank, edition 32 (ICAO and EASA). Fuel flow is not an input of the model, and nothing was fitted
to it. The fan diameters are public figures, 17 of them recalled. The rule that sizes a fan has two
constants fitted to these same engines.
"""

from collections.abc import Iterator

import numpy as np

from jnframework import Air, read_table
from jnframework_turbofan import Turbofan
from validation import Comparison, against_measurement, reference_data, rms, worst

# Share of rated thrust, and the limits [%] on mean error and scatter.
_MODES = {
    "takeoff": (1.0, 3, 7),
    "climb": (0.85, 3, 7),
    "approach": (0.3, 9, 7),
    "idle": (0.07, 10, 22),
}
_FUEL = (
    "ICAO's measurements; the limits guard against a slide. At idle one small engine, the TFE731, "
    "burns twice its measured flow."
)
_SIZE = "The real fans. The limits guard against a slide."


@against_measurement
def comparisons() -> Iterator[Comparison]:
    fleet = read_table(reference_data("fleet", "aircraft.csv"))
    rows = list({engine: row for row, engine in enumerate(fleet.texts("icao_uid"))}.values())
    diameters = fleet.numbers("fan_diameter_m")[rows]
    engines = [
        {
            "thrust": 1000 * fleet.numbers("thrust_kn")[row],
            "bypass_ratio": fleet.numbers("bypass_ratio")[row],
            "pressure_ratio": fleet.numbers("pressure_ratio")[row],
            "exhaust": fleet.texts("exhaust")[row],
        }
        for row in rows
    ]
    models = [Turbofan(**keys, fan_diameter=d) for keys, d in zip(engines, diameters, strict=True)]
    flows = np.transpose([_fuel_flows(model) for model in models])
    for ours, (mode, (share, bias, scatter)) in zip(flows, _MODES.items(), strict=True):
        errors = 100 * (ours / fleet.numbers(f"fuel_{mode}_kg_s")[rows] - 1)
        subject = f"Fuel flow at {100 * share:.0f} % thrust"
        yield Comparison(f"{subject}, mean", errors.mean(), bias, "%", basis=_FUEL)
        yield Comparison(f"{subject}, scatter", errors.std(), scatter, "%", basis=_FUEL)
    sized = np.array([Turbofan(**keys).design.fan_diameter for keys in engines])
    errors = 100 * (sized / diameters - 1)
    yield Comparison("Fan diameter when it is left out, rms", rms(errors), 5, "%", basis=_SIZE)
    yield Comparison("Fan diameter when it is left out, worst", worst(errors), 15, "%", basis=_SIZE)
    yield Comparison(
        "Engines that get a warning",
        sum(any(model.notes()) for model in models),
        0,
        "",
        basis="The range that the model warns of leaving is the range of these engines.",
    )


def _fuel_flows(model: Turbofan) -> list[float]:
    static = model.state(speed=np.linspace(0.1, 1.01, 92), mach=0, air=Air(temperature=288.15))
    shares = static["net_thrust"] / model.thrust
    # The TFE731 stops at 7.2 % of its thrust, and is taken there for idle.
    return [np.interp(share, shares, static["fuel_flow"]) for share, *_ in _MODES.values()]
