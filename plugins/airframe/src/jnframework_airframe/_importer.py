"""``jn import fink``: from the cards of Fink's program to cases."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from jnframework import GAS_CONSTANT, Air, Bands, Caution, Imported, InputError, located, read_text
from jnframework_airframe._deck import DEFAULTS, read_groups

_SLAT = 5
# What each value of IOPT computes, and the variables it reads that have no useful default.
_OPTIONS = {
    1: ("wing", ("AW", "BW")),
    2: ("horizontal_tail", ("AT", "BT")),
    3: ("vertical_tail", ("AV", "BV")),
    4: ("flap", ("AF", "CF", "DELF")),
    _SLAT: ("wing", ("AW", "BW")),
    6: ("main_gear", ("D1", "NS1", "N1")),
    7: ("nose_gear", ("D2", "NS2", "N2")),
}
_CONDITIONS = (
    *("CA", "RHOA", "NUA", "PREF", "FL", "FU", "H", "UNITS", "V"),
    *("THL", "THU", "DELTH", "PHIL", "PHIU", "DELPHI"),
)
_FOOT = 0.3048
_SLUG_PER_CUBIC_FOOT = 515.3788
_POUND_PER_SQUARE_FOOT = 47.88026
_MOST_STEPS = 1000


@attrs.frozen
class _Call:
    """A component to compute, with the variables that the deck had set by then."""

    option: int
    given: Mapping[str, float]

    def __getitem__(self, name: str) -> float:
        return self.given.get(name, DEFAULTS[name])

    def positive(self, name: str) -> float:
        if not self[name] > 0:
            raise InputError(f"{name} is {self[name]:g}. Give a value above zero.")
        return self[name]

    @property
    def metric(self) -> bool:
        """The program takes its units from its constants; no air carries sound at 600 ft/s."""
        return self["CA"] < 600

    def length(self, value: float, power: str = "") -> str:
        return f"{value:.10g} {'m' if self.metric else 'ft'}{power}"


def import_deck(path: Path) -> list[Imported]:
    """Return a case for each one in the deck. Variables keep their values until set again."""
    cases: list[Imported] = []
    given: dict[str, float] = {}
    inherited: set[str] = set()
    calls: list[_Call] = []
    title, first_line = "", 0

    def close(*notes: str) -> None:
        if carried := ", ".join(sorted(inherited)):
            notes += (
                # Manual: A variable keeps its value from the deck's case before. Set it again if
                # that is not meant.
                Caution(
                    f"{carried}: carried over from the case before, not reset to the default.",
                    code="carried-over",
                    importance="input",
                    brief="values are carried over from the case before",
                ),
            )
        if _was_guessed(title, path):
            notes += (
                Caution(
                    "the title's encoding was guessed. If it looks wrong, save the deck as UTF-8.",
                    code="encoding",
                    brief="the title's encoding was guessed",
                ),
            )
        with located(f"the case at line {first_line}"):
            cases.append(_case(_tidied(title), calls, notes))

    for group in read_groups(read_text(path)):
        if not first_line:
            title, first_line = " ".join(group.heading), group.line
        elif group.heading:
            raise InputError(
                f"{group.heading[0][:40]!r} stands outside a group. Move it inside one, or if it "
                "is a title, end the case before it with IEND=1.",
                f"before line {group.line}",
            )
        values = dict(group.values)
        option, end = values.pop("IOPT", 0), values.pop("IEND", 0)
        given = {**given, **values}
        inherited -= set(values)
        if option and option not in _OPTIONS:
            raise InputError(
                f"IOPT is {option:g}. Use 1 for the wing, 2 and 3 for the horizontal and vertical "
                "tails, 4 for flaps, 5 for slats, and 6 and 7 for the main and nose gear.",
                f"the group at line {group.line}",
            )
        if option:
            calls.append(_Call(int(option), given))
        if end:
            if calls or values or not cases:  # a bare IEND after the last case ends the deck
                close()
            calls, first_line, inherited = [], 0, set(given)
    if first_line:
        close(
            # Manual: A case has no IEND=1. Check that the whole deck was copied.
            Caution(
                "the case has no IEND=1, so the deck may have been cut short.",
                code="deck-cut-short",
                importance="input",
                brief="the deck may have been cut short",
            )
        )
    return cases


def _was_guessed(title: str, path: Path) -> bool:
    """True if the file does not hold the title's other letters in a form of Unicode."""
    if not (letters := re.findall(r"[^\x00-\x7f]+", title)):
        return False
    data = path.read_bytes()
    forms = ("utf-8", "utf-16-le", "utf-16-be")
    return not any(all(run.encode(form) in data for run in letters) for form in forms)


def _tidied(title: str) -> str:
    plain = re.sub(r"\x1b\[[\d;]*m|[\x00-\x1f]", " ", title)
    return " ".join(unicodedata.normalize("NFC", plain).split())


def _case(title: str, calls: list[_Call], notes: tuple[str, ...]) -> Imported:
    if not calls:
        raise InputError("it computes no component. Add a group with IOPT, from 1 to 7.")
    first = calls[0]
    if changed := [name for name in _CONDITIONS if len({call[name] for call in calls}) > 1]:
        raise InputError(
            f"{', '.join(changed)} must be the same for all its components. "
            "Set each once, in the first group."
        )
    air = _air(first)
    keys = {
        "title": title,
        "bands": _bands(first),
        "atmosphere": {"temperature": air.temperature, "pressure": air.pressure},
        "sources": _sources(calls),
        "arc": _arc(first),
        "propagation": {"steps": ["doppler", "spreading"]},
    }
    return Imported(keys, [*notes, *dict.fromkeys(_cautions(calls, air))])


def _air(call: _Call) -> Air:
    sound_speed = call["CA"] * (1 if call.metric else _FOOT)
    density = call["RHOA"] * (1 if call.metric else _SLUG_PER_CUBIC_FOOT)
    if not (270 < sound_speed < 375 and 0.1 < density < 2):
        raise InputError(
            f"CA={call['CA']:g} and RHOA={call['RHOA']:g} do not describe air. Give both in "
            "English units (1116.44 ft/s and 0.002377 slug/ft3 at sea level) or both in metric "
            "ones (340.3 m/s and 1.225 kg/m3)."
        )
    temperature = sound_speed**2 / (1.4 * GAS_CONSTANT)
    pressure = density * GAS_CONSTANT * temperature
    return Air(temperature=round(temperature, 2), pressure=round(pressure))


def _bands(call: _Call) -> list[float]:
    if not 1 <= call["FL"] <= call["FU"] <= 2e5:
        raise InputError("FL and FU must rise within 1 Hz to 200 kHz. Correct them.")
    labels = Bands(*(round(10 * np.log10(call[name])) for name in ("FL", "FU"))).labels
    return [float(labels[0]), float(labels[-1])]


def _steps(call: _Call, names: tuple[str, str, str], within: tuple[int, int]) -> list[float]:
    low, high = call[names[0]], call[names[1]]
    if not within[0] < low <= high < within[1]:
        raise InputError(
            f"{names[0]} is {low:g} and {names[1]} is {high:g}. They must rise, and lie strictly "
            f"between {within[0]} and {within[1]} degrees, or the ray never meets the ground."
        )
    if low == high:
        return [low]
    step = call.positive(names[2])
    if high - low > _MOST_STEPS * step:
        raise InputError(f"{names[2]} gives more than {_MOST_STEPS} angles. Use a larger step.")
    return [round(low + n * step, 9) for n in range(int((high - low) / step + 1e-6) + 1)]


def _arc(call: _Call) -> dict[str, Any]:
    """Microphones on the ground, in a line along the track for each sideline angle."""
    polar = _steps(call, ("THL", "THU", "DELTH"), (0, 180))
    lines = _steps(call, ("PHIL", "PHIU", "DELPHI"), (-90, 90))
    height = call.positive("H") * (1 if call.metric else _FOOT)
    speed_unit = "kt" if call["UNITS"] == 1 else "m/s" if call.metric else "ft/s"
    arc: dict[str, Any] = {"airspeed": f"{call.positive('V'):.10g} {speed_unit}"}
    if len(lines) == 1:
        sideline = call.length(call["H"] / np.cos(np.radians(lines[0])))
        return {**arc, "angles": polar, "azimuth": lines[0], "sideline": sideline}
    angles, azimuths = (grid.ravel() for grid in np.meshgrid(polar, lines))
    radii = height / (np.sin(np.radians(angles)) * np.cos(np.radians(azimuths)))
    return {
        **arc,
        "angles": angles.tolist(),
        "azimuth": azimuths.tolist(),
        "radius": radii.round(6).tolist(),
    }


def _sources(calls: list[_Call]) -> dict[str, dict[str, Any]]:
    """One airframe, and further ones where the deck computes a kind of part more than once."""
    frames: list[dict[str, Any]] = []
    for call in sorted(calls, key=lambda call: call.option):
        name, part = _OPTIONS[call.option][0], _part(call)
        if call.option == _SLAT and (wing := _bare_wing(frames, part)):
            wing["leading_edge"] = "slat"
            continue
        if all(name in frame for frame in frames):
            frames.append({"method": "fink-airframe", "variant": "fink"})
        next(frame for frame in frames if name not in frame)[name] = part
    return {f"airframe-{n}" if n > 1 else "airframe": frame for n, frame in enumerate(frames, 1)}


def _bare_wing(frames: list[dict[str, Any]], slatted: dict[str, Any]) -> dict[str, Any] | None:
    for wing in (frame["wing"] for frame in frames if "wing" in frame):
        if "leading_edge" not in wing and all(wing[k] == slatted[k] for k in ("area", "span")):
            return wing
    return None


def _part(call: _Call) -> dict[str, Any]:
    name, variables = _OPTIONS[call.option]
    size = call.positive(variables[0])
    if name == "flap":
        return {
            "area": call.length(size, "^2"),
            "span": call.length(size / call.positive("CF")),
            "slots": _whole(call, "NF"),
            "deflection": call["DELF"],
        }
    if name.endswith("gear"):
        return {
            "legs": _whole(call, variables[1]),
            "wheels": _whole(call, variables[2]),
            "diameter": call.length(size),
            "strut_length": call.length(size * call["L1" if name == "main_gear" else "L2"]),
        }
    if call["ND"] not in (0, 1):
        raise InputError(f"ND is {call['ND']:g}. Use 0 for a very clean surface, and 1 otherwise.")
    return {
        "area": call.length(size, "^2"),
        "span": call.length(call.positive(variables[1])),
        "clean": call["ND"] == 0,
        **({"leading_edge": "slat"} if call.option == _SLAT else {}),
    }


def _whole(call: _Call, name: str) -> int:
    if call.positive(name) % 1:
        raise InputError(f"{name} is {call[name]:g}. Give a whole number.")
    return int(call[name])


def _cautions(calls: list[_Call], air: Air) -> Iterator[str]:
    yield Caution(
        "levels are free field and lossless. Fink's program gave them 3 dB higher, for a "
        "microphone on a post; to match, add a gain adjustment of 3 dB.",
        code="free-field",
        brief="Fink's program gave levels 3 dB higher",
    )
    for call in calls:
        for name in ("H", "V", "PHIL", *_OPTIONS[call.option][1]):
            if name not in call.given:
                # Manual: A variable is not in the deck, so it has its default. Check its value in
                # the case that was written.
                yield Caution(
                    f"{name} is not in the deck, so it has its default, {DEFAULTS[name]:g}.",
                    code="default-used",
                    subject=name,
                    importance="input",
                    brief=f"{name} has its default",
                )
        if call.option == _SLAT and (call["ND"] == 0 or all(c.option != 1 for c in calls)):
            # Manual: Slats bring the noise of their wing with them, at the level of ND=1. Check
            # that the wing is not counted twice.
            yield Caution(
                "slats bring the noise of their wing with them, at the level of ND=1.",
                code="slat-with-wing",
                brief="slats bring the noise of their wing",
            )
    call = calls[0]
    viscosity = call["NUA"] * (1 if call.metric else _FOOT**2)
    if abs(viscosity / air.kinematic_viscosity - 1) > 0.02:
        yield Caution(
            f"NUA is not used; this air's own viscosity is {air.kinematic_viscosity:.4g} m2/s. "
            "To change it, set the atmosphere.",
            code="unused-key",
            subject="NUA",
            brief="NUA is not used",
        )
    if abs(call["PREF"] * (1 if call.metric else _POUND_PER_SQUARE_FOOT) / 2e-5 - 1) > 0.01:
        yield Caution(
            "PREF is not used; levels are re 20 micropascals. Convert yours to compare.",
            code="unused-key",
            subject="PREF",
            brief="PREF is not used",
        )
