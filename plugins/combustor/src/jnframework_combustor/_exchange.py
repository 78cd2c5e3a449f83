"""Between ESDU common data files and our results, tables and cases."""

from pathlib import Path
from typing import Any

import numpy as np

from jnframework import (
    Air,
    Array,
    Atmosphere,
    Bands,
    Caution,
    Emission,
    Imported,
    InputError,
    Result,
    protected,
)
from jnframework_combustor._common_file import (
    BELOW_THE_PATH,
    CommonData,
    PressureUnit,
    read_common_data,
    write_common_data,
)


def export_result(result: Result, path: Path, pressure_unit: PressureUnit = "Pa") -> None:
    """Write the total spectrum at each microphone of an arc."""
    if not (arc := result.case.get("arc")):
        raise InputError(
            "an ESDU common data file holds spectra at one flight condition, not a flyover. "
            'Export a case with an [arc]; for flight, give it an airspeed and the step "doppler".',
            "--export",
        )
    angles, azimuths, distances = (
        np.ravel([getattr(observer, name) for observer in result.observers])
        for name in ("angle", "azimuth", "distance")
    )
    air = Atmosphere.from_dict(result.case["atmosphere"]).at(arc.get("height") or 0.0)
    at = Emission(angle=angles, azimuth=azimuths, angle_of_attack=arc["angle_of_attack"])
    off_axis = np.abs(at.flight_angle - 90) < 90 - 1e-9
    data = CommonData(
        pressure=float(air.pressure),
        temperature=float(air.temperature),
        mach=float(arc["airspeed"] / air.sound_speed),
        bands=result.bands,
        distances=distances,
        angles=at.flight_angle,
        azimuths=(BELOW_THE_PATH + at.flight_azimuth * off_axis) % 360,
        levels=np.array([observer.spl for observer in result.observers]),
    )
    with protected(*result.inputs):
        write_common_data(path, data, pressure_unit=pressure_unit)


def import_common_data(path: Path) -> list[Imported]:
    """Return a case that has the file's spectra as a source, heard at the file's locations."""
    data = read_common_data(path)
    bands, columns = table_columns(data)
    arc = {"angles": columns["angle"], "radius": columns["distance"]}
    keys = {
        "title": f"Spectra from {path.name}",
        "bands": bands.labels[[0, -1]].tolist(),
        "atmosphere": {"temperature": data.temperature, "pressure": data.pressure},
        "arc": arc
        | ({"azimuth": columns["azimuth"]} if "azimuth" in columns else {})
        | {"airspeed": airspeed(data.mach, data.temperature)},
        "sources": {"esdu": source_keys(data, columns)},
    }
    return [Imported(keys, table_notes(data))]


def airspeed(mach: float, temperature: float) -> float:
    return float(mach * Air(temperature=temperature).sound_speed)


def table_columns(data: CommonData) -> tuple[Bands, dict[str, list[float]]]:
    """Return the bands and the columns that the ``tabulated`` source reads."""
    moves = np.floor(data.shifts + 0.5).astype(int)  # a tone goes whole into its band
    bands = Bands(data.bands.first + int(moves.min()), data.bands.last + int(moves.max()))
    levels = np.full((len(data.angles), len(bands)), -np.inf)
    targets = (moves - moves.min())[:, None] + np.arange(len(data.bands))
    np.put_along_axis(levels, targets, data.levels, axis=1)
    columns: dict[str, Array] = {"angle": data.angles}
    if np.ptp(data.azimuths):
        columns["azimuth"] = 180 - (180 + BELOW_THE_PATH - data.azimuths) % 360
    columns["distance"] = data.distances
    columns |= {f"{label:g}": band for label, band in zip(bands.labels, levels.T, strict=True)}
    return bands, {name: values.tolist() for name, values in columns.items()}


def source_keys(data: CommonData, table: Any) -> dict[str, Any]:
    flight = {"frequencies": "received"} if data.mach else {}
    return {"method": "tabulated", "table": table, **flight}


def table_notes(data: CommonData) -> list[str]:
    notes: list[str] = []
    if data.mach:
        notes.append(
            Caution(
                f"the spectra are for Mach {data.mach:g}, and are taken to hold its Doppler shift "
                "and amplification already. Use them at that speed only.",
                code="fixed-speed",
                values={"mach": data.mach},
                brief=f"use these spectra at Mach {data.mach:g} only",
            )
        )
    if data.shifts.any():
        notes.append(
            # Manual: The file holds tones off the band centres. Each is put whole into its band, so
            # check any that lie near a band's edge.
            Caution(
                "the file holds tones off the band centres. Each is put whole into its band.",
                code="tones-off-centre",
                brief="tones are put whole into their bands",
            )
        )
    if len(set(zip(data.angles, data.azimuths, strict=True))) < len(data.angles):
        notes.append(
            Caution(
                "some locations lie in the same direction. A tabulated source takes one row for "
                "each direction, so delete the others.",
                code="repeated-direction",
                importance="input",
                brief="some locations lie in the same direction",
            )
        )
    return notes
