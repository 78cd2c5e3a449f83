"""The cost of `jn footprint`, start-up included, for each observer and half second of flight.

Costs are in the yardstick's unit. The exit status is 1 if a target is missed. Run it on a quiet
machine with two cores or more; it uses two.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import yardstick

import jnframework as jn

CASE = Path(__file__).parent / "cases" / "takeoff.toml"
HALF_SECONDS = 260
REPEATS = 3
COAXIAL_JET = {
    "method": "arp876-coaxial",
    "count": 2,
    "primary": {
        "velocity": {"column": "core_velocity"},
        "total_temperature": {"column": "core_temperature"},
        "area": 0.3,
    },
    "secondary": {"velocity": {"column": "bypass_velocity"}, "total_temperature": 345, "area": 1},
}
# The changes to the case, and the most units that each may cost. A grid that is the same on both
# sides of a straight track is half the work, so one job has no two points alike.
JOBS: dict[str, tuple[dict[str, Any], float]] = {
    "100 x 100": ({}, 0.35),
    "100 x 100, to one side": ({"footprint.y": [0, 2000]}, 1.0),
    "100 x 100, coaxial jet": ({"sources.jet": COAXIAL_JET}, 1.5),
    "316 x 316": ({"footprint.shape": [316, 316]}, 1.0),
}
# Jobs that need more of each history, and the most that each may cost against the first above.
SLOWER: dict[str, dict[str, Any]] = {
    "SLOW weighting": {"metrics.slow": True},
    "A plugin's metric of a spectrum": {"footprint.metrics": ["pnlt-1969"]},
    "A plugin's metric of an event": {
        "plugins": [CASE.with_name("time_above.py")],
        "footprint.metrics": ["time-above"],
    },
}
MOST_SLOWER = 2
MOST_GROWTH = 11  # in time, for ten times the observers
MOST_MEGABYTES = 500
MOST_RMS, MOST_ERROR = 0.1, 0.5  # EPNdB from single runs
COMPARED = 200  # points
HEAVY = ("scipy", "pint", "matplotlib", "xarray", "dask", "distributed")


@dataclass
class Measured:
    seconds: float
    processor_seconds: float
    megabytes: float
    grid: dict[str, Any]


def measure(case: Path, *options: str) -> Measured:
    command = [sys.executable, "-m", "jnframework", "footprint", str(case), "--json", "--workers=2"]
    command += options
    output = case.with_suffix(".json")
    with output.open("w") as file:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=file, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise SystemExit(f"{' '.join(command)} failed")
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    grid = json.loads(output.read_text())
    return Measured(seconds, usage.ru_utime + usage.ru_stime, megabytes, grid)


def errors(case: jn.Case, grid: dict[str, Any]) -> jn.Array:
    """Return differences from single runs, at points anywhere and at points beside the runway."""
    x, y, epnl = map(np.array, (grid["x"], grid["y"], grid["levels"]["epnl"]))
    beside = (np.abs(y[:, None]) < 300) & (x < 3000)
    choose = np.random.default_rng(0).choice
    points = [choose(n, COMPARED // 2, replace=False) for n in (epnl.size, np.flatnonzero(beside))]
    rows, columns = np.unravel_index(np.concatenate(points), epnl.shape)
    observers = {
        str(index): {"position": [x[column], y[row], 1.2]}
        for index, (row, column) in enumerate(zip(rows, columns, strict=True))
    }
    result = jn.run(case.updated({"observers": observers, "metrics.names": ["epnl"]}))
    return epnl[rows, columns] - [observer.metrics["epnl"] for observer in result.observers]


def heavy_imports(*words: str) -> set[str]:
    command = [sys.executable, "-X", "importtime", "-m", "jnframework", *words]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stderr.splitlines()
    return {line.rpartition("|")[2].strip() for line in lines}.intersection(HEAVY)


def report(what: str, value: float, limit: float) -> bool:
    print(f"  {what}: {value:.3g} (at most {limit:g}){'' if value <= limit else '  MISSED'}")
    return value <= limit


def main() -> int:
    met, seconds, compared = [], {}, []
    with tempfile.TemporaryDirectory() as folder:
        for name, (changes, limit) in JOBS.items():
            case = jn.load_case(CASE).updated(changes)
            jn.save_case(case, Path(folder, "case.toml"))
            unit = yardstick.unit()
            runs = [measure(Path(folder, "case.toml")) for _ in range(REPEATS)]
            best = min(runs, key=lambda run: run.seconds)
            seconds[name] = best.seconds
            print(
                f"{name}: {best.seconds:.2f} s, {best.processor_seconds:.2f} s of processor time; "
                f"the unit is {unit * 1e6:.2f} µs"
            )
            spectra = np.size(best.grid["levels"]["epnl"]) * HALF_SECONDS
            met.append(report("units", best.seconds / spectra / unit, limit))
            met.append(report("peak memory [MB]", max(r.megabytes for r in runs), MOST_MEGABYTES))
            compared.append((case, best.grid))
        plain, other = Path(folder, "plain.toml"), Path(folder, "other.toml")
        jn.save_case(jn.load_case(CASE), plain)
        jn.load_plugin_file(CASE.with_name("time_above.py"))
        for name, changes in SLOWER.items():
            jn.save_case(jn.load_case(CASE).updated(changes), other)
            pairs = [
                (measure(other, "--allow-local-plugins"), measure(plain)) for _ in range(REPEATS)
            ]
            own, base = (min(run.seconds for run in runs) for runs in zip(*pairs, strict=True))
            print(f"{name}: {own:.2f} s")
            met.append(report("times plain EPNL", own / base, MOST_SLOWER))
    print("Ten times the observers:")
    met.append(report("times the time", seconds["316 x 316"] / seconds["100 x 100"], MOST_GROWTH))
    # Last, since a child's peak memory counts that of the process which started it.
    print(f"Against single runs at {COMPARED} points of each grid:")
    found = np.concatenate([errors(case, grid) for case, grid in compared])
    met.append(report("rms [EPNdB]", np.sqrt(np.mean(found**2)), MOST_RMS))
    met.append(report("worst [EPNdB]", np.abs(found).max(), MOST_ERROR))
    print(f"Imports of {', '.join(HEAVY)}:")
    met += [report(f"jn {word}", len(heavy_imports(word)), 0) for word in ("--help", "plugins")]
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
