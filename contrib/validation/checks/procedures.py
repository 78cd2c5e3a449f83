"""Flight procedures against closed forms and ANP's A320.

The closed forms check the coding. They use a twin whose thrust does not change with speed or
height, in air of one temperature.

The A320 is the example `a320`, given the rated thrust and masses of the A320-211 in EASA and
EUROCONTROL's ANP database. Its drag, lift and thrust lapse are our estimates. ANP's figures are
worked out from its coefficients with the equations of ECAC Doc 29, which are recalled, for its
standard day: 15 °C at sea level, with a headwind of 8 kt. Doc 29's take-off distance ends where the
steady climb, drawn back, meets the runway, so ours is given both ways. These differences are
reported, not judged.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from jnframework import GAS_CONSTANT, GRAVITY, Array, Case, load_case, read_text
from jnframework_procedures import flight_history
from validation import Comparison, against_measurement, reference_data, worst

_FOOT, _POUND = 0.3048, 0.45359237
_MASS, _AREA, _THRUST, _V2, _CD0, _K = 78000.0, 125.0, 240e3, 80.0, 0.04, 0.045
_WEIGHT, _TEMPERATURE = _MASS * GRAVITY, 298.15
_SCALE_HEIGHT = GAS_CONSTANT * _TEMPERATURE / GRAVITY
_DENSITY = 101325 / (GAS_CONSTANT * _TEMPERATURE)


def comparisons() -> Iterator[Comparison]:
    yield from _closed_forms()
    yield from _against_anp()


def _twin(**options: Any) -> dict[str, Array]:
    polar = {"zero_lift_drag": _CD0, "induced_drag": _K}
    jet = {"velocity": 300, "total_temperature": 500, "area": 1}
    case = Case.from_dict(
        {
            "atmosphere": {"temperature": _TEMPERATURE, "lapse_rate": 0},
            "engine": {"deck": {"thrust": [0, 1], "net_thrust": [0, _THRUST]}},
            "sources": {"jet": {"method": "arp876-mixing", "jet": jet}},
            "certification": {
                "takeoff_mass": _MASS,
                "wing_area": _AREA,
                "takeoff": polar | {"v2": _V2},
                "approach": polar | {"vref": 68},
            },
            "flight": {"procedure": "steps"},
            "procedure": options,
        }
    )
    return dict(flight_history(case).columns)


def _closed_forms() -> Iterator[Comparison]:
    def off(subject: str, ours: Any, exact: Any, basis: str) -> Comparison:
        basis += " The limit allows for integrating in rows a second apart."
        return Comparison(subject, 100 * worst(ours / exact - 1), 0.05, "%", basis=basis)

    steps = [{"type": "takeoff"}, {"type": "climb", "height": 900}]
    flight = _twin(steps=[*steps, {"type": "accelerate", "speed": 120}])
    x, z, speed = flight["x"], flight["z"], flight["airspeed"]
    scale = 0.5 * _DENSITY * np.exp(-z / _SCALE_HEIGHT) * speed**2 * _AREA

    a = _THRUST / _MASS - 0.02 * GRAVITY
    b = 0.5 * _DENSITY * _AREA * (_CD0 + 0.015 + _K * 0.5**2 - 0.02 * 0.5) / _MASS
    exact = -np.log(1 - b * _V2**2 / a) / (2 * b)
    yield off("Ground roll", x[z == 0][-1], exact, "The integral of an acceleration a - b V².")

    # Thrust = drag + W sin(angle) (1 + V²/2gH) at constant calibrated speed: a quadratic.
    row = int(np.searchsorted(z, 500))
    induced = _K * _WEIGHT**2 / scale[row]
    inertia = _WEIGHT * (1 + speed[row] ** 2 / (2 * GRAVITY * _SCALE_HEIGHT))
    sine = np.roots([induced, -inertia, _THRUST - scale[row] * _CD0 - induced]).min()
    ours = (z[row + 1] - z[row - 1]) / (x[row + 1] - x[row - 1])
    yield off("Gradient of a steady climb", ours, np.tan(np.arcsin(sine)), "The balance of forces.")

    late = z >= 900
    path, run = np.hypot(np.diff(x[late]), np.diff(z[late])), np.diff(x[late])
    middle = (scale[late][1:] + scale[late][:-1]) / 2
    drag = middle * _CD0 + _K * (_WEIGHT * run / path) ** 2 / middle
    gained = _WEIGHT * np.ptp(z[late]) + _MASS * np.ptp(speed[late] ** 2) / 2
    work = (_THRUST - drag) @ path
    yield off("Energy gained in an acceleration", gained, work, "The work of thrust less drag.")

    level = [*steps, {"type": "level", "distance": 9000}]
    flight = _twin(steps=level, track=[{"straight": 8000}, {"turn": -90, "radius": 2000}])
    inside = (flight["y"] < -500) & (flight["y"] > -1500)
    exact = np.degrees(np.arctan(flight["airspeed"][inside] ** 2 / (GRAVITY * 2000)))
    yield off("Bank in a level turn", flight["bank"][inside], exact, "Its tangent is V²/gR.")


def _anp(table: str, column: str, entry: str, *names: str) -> list[float]:
    file = reference_data("airliner", "anp", "A320-211", f"{table}.csv")
    header, *lines = (line.split(";") for line in read_text(file).splitlines())
    row = next(dict(zip(header, c, strict=True)) for c in lines if c[header.index(column)] == entry)
    return [float(row[name]) for name in names]


@against_measurement
def _against_anp() -> Iterator[Comparison]:
    b, c, r = _anp("Aerodynamic_coefficients", "Flap_ID", "1+F", "B", "C", "R")
    e, f, ga, gb = _anp(
        "Jet_engine_coefficients", "Thrust Rating", "MaxTakeoff", "E", "F", "Ga", "Gb"
    )
    rated, heaviest = _anp(
        "Aircraft", "ACFT_ID", "A320-211",
        "Max Sea Level Static Thrust (lb)", "Max Gross Takeoff Weight (lb)",
    )  # fmt: skip
    changes = {
        "aircraft.engine.thrust": f"{rated} lbf",
        "aircraft.takeoff_mass": heaviest * _POUND,
        "atmosphere.temperature": 288.15,
        "flight.procedure": "nadp1",
        "procedure.headwind": "8 kt",
    }
    case = load_case("example:a320").updated(changes)
    for stage in "15":
        (pounds,) = _anp("Default_weights", "Stage Length", stage, "Weight (lb)")
        knots, feet = c * np.sqrt(pounds), 500
        distance = b * pounds**2 / (2 * (e + f * knots)) * _FOOT
        delta = case.atmosphere.at(feet * _FOOT).pressure / 101325
        thrust = 2 * (e + f * knots + ga * feet + gb * feet**2)
        gradient = np.tan(np.arcsin(1.01 * (thrust * delta / pounds - r)))

        flight = flight_history(case.updated({"procedure.mass": pounds * _POUND})).columns
        x, z = flight["x"], flight["z"]
        low, high = np.interp([100, 200], z[z > 0], x[z > 0])
        for subject, ours, theirs, form in (
            ("Ground roll", x[z == 0][-1], distance, "{:.0f} m"),
            ("Take-off distance", 2 * low - high, distance, "{:.0f} m"),
            ("Climb gradient", 100 / (high - low), gradient, "{:.3f}"),
        ):
            yield Comparison(
                f"A320 at {pounds * _POUND / 1000:.0f} t: {subject.lower()}, {form.format(ours)} "
                f"against {form.format(theirs)}",
                100 * (ours / theirs - 1),
                None,
                "%",
                basis="ANP's coefficients for flaps 1+F and maximum take-off thrust.",
            )
