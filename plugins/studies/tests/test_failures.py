"""A full disk, a signal, a rival sweep, and lost workers: one line, and no lost work.

Every process here is started by the test, and every cluster listens on loopback only.
"""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest

from jnframework.testing import run_jn

resource = pytest.importorskip("resource")
pytestmark = pytest.mark.usefixtures("own_plugins")

# The point at 4 dB waits while the file "hold" exists, and says which process it is in.
PLUGIN = """\
import os, pathlib, time, attrs, jnframework as jn
@attrs.frozen(kw_only=True)
class Held(jn.Adjustment):
    level: float = jn.parameter("dB", "Gain.")
    def gain(self, at):
        folder = pathlib.Path(__file__).parent
        if self.level == 4 and (folder / "fatal").exists():
            os._exit(1)
        if self.level == 4 and (folder / "hold").exists():
            (folder / f"{os.getpid()}.held").touch()
        while self.level == 4 and (folder / "hold").exists():
            time.sleep(0.02)
        return jn.power_ratio(self.level)
@jn.hookimpl
def jn_adjustments():
    return {"held": Held}
"""
CASE = """\
plugins = ["held.py"]
bands = [1000, 1000]
arc = { radius = 10, angles = [90] }
sweep.grid = { "sources.a.adjust[0].level" = { low = 0, high = 44, count = 45 } }
[sources.a]
method = "tabulated"
distance = 1
table = { angle = [0, 180], 1000 = [100, 100] }
adjust = [{ method = "held", level = 0 }]
"""
LEVELS = pytest.approx([80 + gain for gain in range(45)])  # 100 dB at 1 m, heard at 10 m


@pytest.fixture
def command(tmp_path):
    (tmp_path / "held.py").write_text(PLUGIN)
    (tmp_path / "case.toml").write_text(CASE)
    return "sweep", tmp_path / "case.toml", "-o", tmp_path / "t.csv", "--allow-local-plugins"


@pytest.fixture
def start():
    """Return a function that starts a Python module, which is ended with the test."""
    with ExitStack() as stack:

        def started(module, *words, file_size=None, quiet=False):
            def limit():
                resource.setrlimit(resource.RLIMIT_FSIZE, (file_size, file_size))

            stream = subprocess.DEVNULL if quiet else subprocess.PIPE
            process = subprocess.Popen(
                [sys.executable, "-m", module, *map(str, words)],
                stdout=stream,
                stderr=stream,
                text=True,
                env={name: value for name, value in os.environ.items() if name != "COLUMNS"},
                preexec_fn=limit if file_size else None,
            )
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        yield started


def until(found):
    deadline = time.monotonic() + 90
    while not (result := found()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return result


def holder(folder):
    return int(until(lambda: next(folder.glob("*.held"), None)).stem)


def ending(process):
    """Return the exit status and the lines of standard error."""
    lines = process.communicate(timeout=90)[1].splitlines()
    print(*lines, sep="\n")  # shown if the test fails
    return process.returncode, lines


def resumes(command):
    printed = run_jn(*command, "--json", "--workers", 1).json()
    assert [row["oaspl"] for row in printed["rows"]] == LEVELS
    return printed["resumed"]


def test_a_second_sweep_on_one_output_is_refused(command, start, tmp_path):
    (tmp_path / "hold").touch()
    first = start("jnframework", *command, "--workers", 1, "--json")
    holder(tmp_path)
    for more in ((), ("--restart",)):
        second = run_jn(*command, "--vary", "arc.radius=1", *more)
        assert (second.status, "another sweep" in second.stderr) == (2, True)
    (tmp_path / "hold").unlink()
    assert [row["oaspl"] for row in json.loads(first.communicate(timeout=90)[0])["rows"]] == LEVELS


def test_a_full_disk_stops_a_sweep_with_one_line_and_it_resumes(command, start):
    status, (line,) = ending(start("jnframework", *command, "--workers", 1, file_size=2000))
    assert (status, "t.csv.journal cannot be written" in line) == (2, True)
    assert resumes(command) > 5


@pytest.mark.heavy
@pytest.mark.parametrize("file_size", [3072, 12_000])  # the netCDF file fails, or the picture
def test_a_full_disk_stops_a_footprint_with_one_line(start, tmp_path, file_size):
    import matplotlib.font_manager  # noqa: F401  (so that its cache is already on disk)

    (tmp_path / "case.toml").write_text(
        'sources.jet = { method = "arp876-mixing", jet = { velocity = 400, '
        "total_temperature = 600, area = 0.5 } }\n"
        "flight.straight = { start = [0, 0, 100], speed = 80, duration = 10 }\n"
        "footprint.shape = [4, 4]\n"
    )
    words = "footprint", tmp_path / "case.toml", "--out", tmp_path / "out"
    status, (line,) = ending(start("jnframework", *words, file_size=file_size))
    assert (status, "cannot be written" in line) == (2, True)
    assert not list((tmp_path / "out").iterdir())


@pytest.mark.heavy
def test_termination_ends_the_workers_and_leaves_only_the_journal(command, start, tmp_path):
    (tmp_path / "hold").touch()
    running = start("jnframework", *command, "--workers", 2)
    holder(tmp_path)
    running.terminate()
    assert ending(running) == (143, [])
    assert [file.name for file in tmp_path.glob("*t*.csv*")] == ["t.csv.journal"]
    (tmp_path / "hold").unlink()
    assert resumes(command)


@pytest.mark.heavy
def test_a_lost_local_worker_is_replaced(command, start, tmp_path):
    (tmp_path / "hold").touch()
    running = start("jnframework", *command, "--workers", 2, "--json")
    os.kill(holder(tmp_path), signal.SIGKILL)
    (tmp_path / "hold").unlink()
    printed, errors = running.communicate(timeout=90)
    assert (running.returncode, errors) == (0, "")
    assert [row["oaspl"] for row in json.loads(printed)["rows"]] == LEVELS


@pytest.mark.heavy
def test_a_point_that_always_kills_its_worker_ends_the_sweep(command, start, tmp_path):
    (tmp_path / "fatal").touch()
    status, (line,) = ending(start("jnframework", *command, "--workers", 2))
    assert (status, "worker died" in line, "resume" in line) == (1, True, True)
    (tmp_path / "fatal").unlink()
    assert resumes(command)


@pytest.mark.heavy
@pytest.mark.parametrize("lost", ["worker", "scheduler"])
def test_a_lost_cluster_ends_the_sweep_with_one_line(command, start, tmp_path, lost):
    pytest.importorskip("distributed")
    about = tmp_path / "scheduler.json"
    local = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
    words = *local, "--scheduler-file", about
    parts = {"scheduler": start("dask", "scheduler", *words, "--port", 0, quiet=True)}
    address = json.loads(until(lambda: about.exists() and about.read_text()))["address"]
    words = *words, "--no-nanny", "--nthreads", 1, "--local-directory", tmp_path
    parts["worker"] = start("dask", "worker", *words, quiet=True)

    (tmp_path / "hold").touch()
    running = start("jnframework", *command, "--scheduler", address)
    holder(tmp_path)
    parts[lost].kill()
    status, (line,) = ending(running)
    assert (status, f"{lost} " in line, "was lost" in line, "resume" in line) == (1, *[True] * 3)
    (tmp_path / "hold").unlink()
    assert resumes(command)


@pytest.mark.heavy
def test_a_worker_with_another_dask_is_named_before_the_work(command, cluster):
    def pretend(dask_worker):
        from distributed.versions import get_versions

        true = get_versions()
        older = true | {"packages": true["packages"] | {"distributed": "2024.8.0"}}
        dask_worker.handlers["versions"] = lambda **_: older

    def stop(dask_worker):
        dask_worker.handlers["versions"] = dask_worker.versions

    with cluster.get_client() as client:
        worker = min(client.nthreads())
        client.run(pretend, workers=[worker])
        try:
            outcome = run_jn(*command, "--scheduler", cluster.scheduler_address)
        finally:
            client.run(stop, workers=[worker])
    assert outcome.status == 2
    assert f"{worker} has distributed 2024.8.0" in " ".join(outcome.stderr.split())
