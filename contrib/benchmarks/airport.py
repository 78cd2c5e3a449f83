"""The cost of an airport's day: Lden of turning departures, each with its own case and table.

Costs are in the yardstick's unit, for each point and half second of flight, start-up included.
With --large it flies 200 departures over 300 x 300 points, here and on a local Dask cluster.
The exit status is 1 if a target is missed. Run it on a quiet machine; it uses two cores.
"""

import argparse
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import yardstick
from footprint import measure, report

import jnframework as jn
from jnframework_procedures import flight_history

MOST_UNITS = 0.10
MOST_ERROR = 0.3  # dB from single runs
MOST_MEGABYTES = 1000
COMPARED = 150  # points
DAY, EVENING, NIGHT = 20, 5, 1


def write_day(folder: Path, flights: int, side: int) -> list[Path]:
    """Write day.toml, and return the cases of its flights, of which no two are alike."""
    airliner, files = jn.load_case("example:airliner"), []
    for index, share in enumerate(np.linspace(0, 1, flights)):
        turn = {"turn": (-1) ** index * (40 + 100 * share), "radius": 2500 + 1000 * share}
        options = {
            "track": [{"straight": 3000 + 2000 * (7 * share % 1)}, turn],
            "mass": 64000 + 11000 * share,
            "end_height": 1500,
        }
        procedure = "nadp1" if index % 4 < 2 else "nadp2"
        history = flight_history(
            airliner.updated({"flight.procedure": procedure, "procedure": options})
        )
        history.save(table := folder / f"{index}.csv")
        files.append(table.with_suffix(".toml"))
        flight = {"tables": [table], "source_height": 2}
        jn.save_case(airliner.updated({"flight": flight}), files[-1])
    counts = {"day": DAY, "evening": EVENING, "night": NIGHT}
    grid = {"x": [-2000, 12000], "y": [-7000, 7000], "shape": [side, side], "metrics": ["lden"]}
    traffic = [{"case": file, **counts} for file in files]
    jn.save_case(airliner.updated({"footprint": grid | {"flights": traffic}}), folder / "day.toml")
    return files


def errors(cases: list[jn.Case], grid: dict[str, Any]) -> jn.Array:
    """Return differences from single runs, at points anywhere and among the loudest tenth."""
    x, y, lden = map(np.array, (grid["x"], grid["y"], grid["levels"]["lden"]))
    loudest = np.argsort(lden, axis=None)[-lden.size // 10 :]
    choose = np.random.default_rng(0).choice
    points = [choose(n, COMPARED // 2, replace=False) for n in (lden.size, loudest)]
    rows, columns = np.unravel_index(np.concatenate(points), lden.shape)
    observers = {
        str(index): {"position": [x[column], y[row], 1.2]}
        for index, (row, column) in enumerate(zip(rows, columns, strict=True))
    }
    runs = (jn.run(c.updated({"observers": observers, "metrics.names": ["sel"]})) for c in cases)
    sel = np.array([[one.metrics["sel"] for one in result.observers] for result in runs])
    weight = (DAY + 10**0.5 * EVENING + 10 * NIGHT) / 86_400
    return lden[rows, columns] - jn.decibels(weight * jn.power_ratio(sel).sum(axis=0))


def on_a_cluster(day: Path) -> dict[str, Any]:
    from distributed import LocalCluster

    with LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        silence_logs=50,
    ) as cluster:
        run = measure(day, f"--scheduler={cluster.scheduler_address}")
    print(f"On a local Dask cluster: {run.seconds:.1f} s")
    return run.grid


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--large", action="store_true")
    large = parser.parse_args().large
    flights, side = (200, 300) if large else (12, 150)
    with tempfile.TemporaryDirectory() as folder:
        files, day = write_day(Path(folder), flights, side), Path(folder, "day.toml")
        before = yardstick.unit()
        run = measure(day)
        unit = (before + yardstick.unit()) / 2
        print(
            f"{flights} departures on {side} x {side}: {run.seconds:.1f} s, "
            f"{run.processor_seconds:.1f} s of processor time; the unit is {unit * 1e6:.2f} µs"
        )
        cases = list(map(jn.load_case, files))
        seconds = np.sum([np.ptp(case.flight.times) for case in cases if case.flight])
        records = seconds / jn.RECORD_INTERVAL
        met = [
            report("units", run.seconds / (records * side**2) / unit, MOST_UNITS),
            report("peak memory [MB]", run.megabytes, MOST_MEGABYTES),
        ]
        if large:
            apart = np.subtract(on_a_cluster(day)["levels"]["lden"], run.grid["levels"]["lden"])
            met.append(report("largest difference [dB]", np.abs(apart).max(), 0))
        else:
            print(f"Against single runs at {COMPARED} points:")
            met.append(report("worst [dB]", np.abs(errors(cases, run.grid)).max(), MOST_ERROR))
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
