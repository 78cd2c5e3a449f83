"""Whole commands, each timed against the least that it could cost, turn about.

The exit status is 1 if a target is missed.
"""

import shlex
import statistics
import subprocess
import sys
import tempfile
import time

REPEATS = 21
# Arguments of Python: the job, what it is measured against, and the largest ratio wanted.
JOBS = [
    ("-m jnframework --help", "-c 'import numpy'", 2.5),
    ("-m jnframework certify example:airliner", "-c 'import numpy, scipy.special'", 2.2),
    ("-m jnframework run example:bizjet --out result", "-m jnframework run example:bizjet", 2.0),
]


def seconds(arguments: str, folder: str) -> float:
    start = time.perf_counter()
    command = [sys.executable, *shlex.split(arguments)]
    subprocess.run(command, check=True, capture_output=True, cwd=folder)
    return time.perf_counter() - start


def main() -> int:
    missed = False
    for job, reference, limit in JOBS:
        with tempfile.TemporaryDirectory() as folder:
            pairs = [(seconds(job, folder), seconds(reference, folder)) for _ in range(REPEATS)]
        ratio = statistics.median(own / other for own, other in pairs)
        print(f"python {job}: {statistics.median(own for own, _ in pairs):.2f} s")
        print(f"  {ratio:.2f} times python {reference} (at most {limit})")
        missed |= ratio > limit
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
