"""Methods with closed-form answers, and small cases that use them."""

import os
import subprocess
import sys

import attrs
import numpy as np

import jnframework as jn


@attrs.frozen(kw_only=True)
class Flat(jn.Source):
    """The same level at 1 m in every band and direction, and perhaps a tone."""

    reference = "Closed form"
    depends_on_azimuth = False
    depends_on_distance = False

    level: jn.Value = jn.parameter("dB", "In each band.", 120.0, ge=-100, le=200)
    tone: jn.Value = jn.parameter("Hz", "Of a tone 30 dB higher; 0 for none.", 0.0, ge=0)
    on: jn.Switch = jn.parameter("", "Whether it sounds.", True)
    jet: jn.Stream | None = jn.parameter("", "Unused but for its units.", None)

    def emit(self, at):
        energy = jn.to_mean_square(self.level) * self.on
        return {"noise": energy, "tone": 1000 * energy * at.band_share(self.tone)}

    def ranges(self, at):
        yield jn.Range("level", self.level, high=150, unit="dB")
        yield jn.Range("angle", at.angle, 10, 170, "deg", geometric=True)


def level_flight(**changes):
    """80 m/s at 300 m over a microphone that it passes at 50 s."""
    keys = {
        "sources": {"a": Flat()},
        "flight": {"straight": {"start": [-4000, 0, 300], "speed": 80, "duration": 100}},
        "observers": {"below": {"position": [0, 0, 1.2]}},
    }
    return jn.Case.from_dict(keys | changes)


def on_arc(source, **changes):
    keys = {"sources": {"a": source}, "arc": {"radius": 10, "angles": [30, 90, 150]}}
    return jn.Case.from_dict(keys | changes)


def spectrum(base=70.0, **raised):
    """24 band levels; ``f1000=10`` raises that band."""
    levels = np.full(24, base)
    for name, excess in raised.items():
        levels[jn.band_number(float(name[1:])) - 17] += excess
    return levels


CASE = """\
[sources.a]
method = "flat"
level = { column = "level" }

[flight]
tables = ["path.csv"]

[observers.below]
position = [0, 0, 1.2]
"""
PATH = "time,x,z,level\n0,-4000,300,120\n50,0,300.5,121.25\n100,4000,300,120\n"


def jn_process(*arguments, limit=None, **options):
    """Run jn as a process of its own, perhaps under a shell's ``ulimit``."""
    command = [sys.executable, "-m", "jnframework", *map(str, arguments)]
    if limit:
        command = ["bash", "-c", f'ulimit {limit}; exec "$@"', "-", *command]
    # Each BLAS thread reserves address space that it never uses.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
    return subprocess.run(command, text=True, env=environment, timeout=600, **options)
