"""The input file of ESDU's program A0501 (ESDU 05001, table 5.1)."""

from pathlib import Path
from typing import Any

import attrs
import numpy as np

from jnframework import Array, Bands, Caution, Imported, InputError, read_text
from jnframework_combustor._common_file import read_common_data
from jnframework_combustor._exchange import airspeed
from jnframework_combustor._records import Line, check_location, check_mach, filled, numbered

_TITLE_LINES, _FILE_NAMES = 3, 3
_ENGINE = (
    "the core mass flow [kg/s]",
    "the combustor inlet pressure [kPa]",
    "the combustor inlet temperature [K]",
    "the combustor exit temperature [K]",
    "the turbine temperature drop [K]",
    "the angle between flight path and engine axis [deg]",
    "the shift of the spectrum peak (-1, 0 or 1)",
)
_AMBIENT = ("the air temperature [K]", "the air pressure [kPa]", "the flight Mach number")
_PEAKS: dict[float, int] = {-1: 315, 0: 400, 1: 500}


@attrs.frozen(eq=False)
class _Setting:
    temperature: float
    pressure: float
    mach: float
    distances: Array
    angles: Array


def import_deck(path: Path) -> list[Imported]:
    """Return the case that an A0501 input file describes, with its locations in order."""
    title, lines = _split_title(numbered(read_text(path)))
    names, lines = lines[:_FILE_NAMES], lines[_FILE_NAMES:]
    flow, pressure, inlet, outlet, drop, tilt, shift = _one_a_line(lines, _ENGINE)
    if abs(tilt) > 90:
        raise lines[5].error(f"{_ENGINE[5]} is {tilt:g}. Give one from -90 to 90.")
    if shift not in _PEAKS:
        raise lines[6].error(
            f"the shift of the spectrum peak is {shift:g}. Give -1, 0 or 1, for 315, 400 or 500 Hz."
        )
    rest = lines[len(_ENGINE) :]
    notes: list[str] = []
    if common_input := _file_name(names[1]):
        common = read_common_data(_beside(path, common_input, names[1]))
        setting = _Setting(
            common.temperature, common.pressure, common.mach, common.distances, common.angles
        )
        notes.append(
            # Manual: The air, Mach number and locations come from the common data file that the
            # deck names. Its spectra are not added; jn import esdu-common makes them a source.
            Caution(
                f"the air, Mach number and locations come from {common_input}"
                + (f", so the deck is ignored from line {rest[0].number} on" if rest else "")
                + ". That file's spectra are not added; `jn import esdu-common` makes them a "
                "source.",
                code="common-input",
                importance="input",
                brief="the air and locations come from another file",
            )
        )
    else:
        setting = _read_setting(rest)
    if common_output := _file_name(names[2]):
        notes.append(
            Caution(
                f"to write the common data file, run with --export esdu-common={common_output}",
                code="common-output",
                brief=f"run with --export esdu-common={common_output}",
            )
        )
    if tilt:
        notes.append(
            # Manual: The case's angles run from the inlet axis, and the deck's from the flight
            # path. Allow for that when you compare the two.
            Caution(
                f"the case's angles run from the inlet axis: the deck's theta {tilt:+g} deg.",
                code="angles-shifted",
                brief=f"angles are the deck's theta {tilt:+g} deg",
            )
        )

    # ESDU moves its bands with the peak. The 10 kHz band stays, since PNL needs it.
    bands = Bands(15 + int(shift), 40 + max(int(shift), 0))
    keys = {
        "title": title,
        "bands": bands.labels[[0, -1]].tolist(),
        "atmosphere": {"temperature": setting.temperature, "pressure": setting.pressure},
        "sources": {
            "combustor": {
                "method": "arp876-combustor",
                "mass_flow": flow,
                "inlet_pressure": _pascals(pressure),
                "inlet_temperature": inlet,
                "exit_temperature": outlet,
                "design_turbine_temperature_drop": drop,
                "peak_frequency": _PEAKS[shift],
            }
        },
        "arc": _arc(setting, tilt),
        "propagation": {"steps": ["doppler", "spreading"] if setting.mach else ["spreading"]},
    }
    return [Imported(keys, notes)]


def _split_title(lines: list[Line]) -> tuple[str, list[Line]]:
    # Title lines may be blank, so blank lines are surplus only if the numbers come late.
    if not _opens_deck(lines[_TITLE_LINES:]) and _opens_deck(filled(lines)[_TITLE_LINES:]):
        lines = filled(lines)
    parts = (line.text.strip().partition("\t")[0].strip() for line in lines[:_TITLE_LINES])
    return "; ".join(filter(None, parts)), filled(lines[_TITLE_LINES:])


def _opens_deck(lines: list[Line]) -> bool:
    return any(line.starts_with_number for line in filled(lines)[_FILE_NAMES : _FILE_NAMES + 1])


def _one_a_line(lines: list[Line], meanings: tuple[str, ...]) -> list[float]:
    values = [line.exactly(1, what)[0] for line, what in zip(lines, meanings, strict=False)]
    if len(values) < len(meanings):
        raise InputError(
            f"the file ends before {meanings[len(values)]}. An ESDU 05001 input file has three "
            "title lines, three file names, then one value a line, as in its table 5.1."
        )
    return values


def _read_setting(lines: list[Line]) -> _Setting:
    temperature, pressure, mach = _one_a_line(lines, _AMBIENT)
    if not 180 <= temperature <= 350:
        raise lines[0].error(f"the air temperature is {temperature:g}. Give it in kelvin.")
    if not 5 <= pressure <= 200:
        raise lines[1].error(f"the air pressure is {pressure:g}. Give it in kPa, such as 101.325.")
    check_mach(lines[2], mach)
    locations = []
    for line in lines[len(_AMBIENT) :]:
        locations.append(line.exactly(2, "a location: r [m] and theta [deg]"))
        check_location(line, *locations[-1])
    if not locations:
        raise InputError("the file ends before the first location. Add lines of r and theta.")
    distances, angles = np.transpose(locations)
    return _Setting(temperature, _pascals(pressure), mach, distances, angles)


def _pascals(kilopascals: float) -> float:
    return round(1000 * kilopascals, 6)


def _file_name(line: Line) -> str:
    name = line.text.split()[0].strip("'\",;")
    return "" if name.upper() == "NONE" else name


def _beside(deck: Path, name: str, line: Line) -> Path:
    # The programs come from systems that ignore letter case.
    found = [file for file in deck.parent.iterdir() if file.name.lower() == name.lower()]
    if not found:
        raise line.error(
            f"the common data input file {name[:40]!r} is not in the deck's folder. Put it "
            "there, or write NONE and give the air, Mach number and locations in the deck."
        )
    return min(found, key=lambda file: (file.name != name, file.name))


def _arc(setting: _Setting, tilt: float) -> dict[str, Any]:
    from_inlet = setting.angles + tilt
    # Past either end of the engine axis, the observer is on the engine's upper side.
    above = (from_inlet < 0) | (from_inlet > 180)
    distances = setting.distances.tolist()
    arc = {
        "radius": distances if len(set(distances)) > 1 else distances[0],
        "angles": np.minimum(np.abs(from_inlet), 360 - from_inlet).round(9).tolist(),
    }
    if above.any():
        arc["azimuth"] = (180.0 * above).tolist()
    if setting.mach:
        arc["airspeed"] = airspeed(setting.mach, setting.temperature)
    if tilt:
        arc["angle_of_attack"] = tilt
    return arc
