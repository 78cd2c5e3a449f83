"""Fit the aircraft plugin's offsets to the fleet, and print the figures that it ships.

Run it from ``contrib`` as ``python -m validation.fit_fleet``, with ``JN_REFERENCE_DATA`` set. Each
aircraft is flown with the methods as published. A trial of the offsets then rates those spectra
again, so the fit never sees the offsets that are shipped.
"""

from functools import cache
from typing import NamedTuple

from jnframework import Array
from jnframework_aircraft import OFFSETS
from validation.fleet.fitting import NO_OFFSETS, Calibration, Evidence, calibrate, gather
from validation.fleet.intervals import intervals
from validation.fleet.table import Fleet, descriptions, read_fleet


class Study(NamedTuple):
    fleet: Fleet
    evidence: Evidence
    found: Calibration
    errors: dict[tuple[str, str], Array]
    """Predicted less certified, by calibration and description, with each family left out."""


@cache
def study() -> Study:
    evidence = gather(fleet := read_fleet())
    found, errors = calibrate(fleet, evidence), {}
    for given in descriptions(fleet.aircraft[0]):
        flown = evidence if given == "every key" else gather(fleet, given)
        errors["fleet", given] = flown.at_points(found.left_out(fleet, flown) - flown.levels)
        errors["none", given] = flown.at_points(flown.heard.levels(NO_OFFSETS) - flown.levels)
    return Study(fleet, evidence, found, errors)


def main() -> None:
    fleet, _, found, errors = study()
    for offset, level, spread in zip(OFFSETS, found.offsets, found.standard_errors, strict=True):
        print(f"{offset.name}: {level:+.1f} dB, standard error {spread:.1f}")
    for (calibration, given), each in sorted(errors.items()):
        for key, ends in intervals(fleet, each).items():
            if key == "errors" or given == "every key":
                print(f"{key}, {calibration}, {given}:", ends.round(1).tolist())


if __name__ == "__main__":
    main()
