"""Every kind of pool gives the numbers that a plain loop gives."""

import os
import signal
import socket
import sys
import time

import attrs
import pytest

import jnframework as jn
from jnframework_studies._workers import cluster as dask_pool
from jnframework_studies._workers.executors import open_pool

pytestmark = pytest.mark.usefixtures("own_plugins")

HUM = """
import attrs
import jnframework as jn

@attrs.frozen(kw_only=True)
class Hum(jn.Source):
    power: float = jn.parameter("Pa^2", "In each band.", 1.0)

    def emit(self, at):
        return {"hum": FACTOR * self.power}

@jn.hookimpl
def jn_sources():
    return {"hum": Hum}
"""
POWERS = [1.0, 2.0, 3.0, 4.0, 5.0, 6.0]


def hum_case(**keys):
    arc = {"radius": 10, "angles": [90]}
    return jn.Case.from_dict({"sources": {"a": {"method": "hum"}}, "arc": arc, **keys})


def local_case(folder, factor=1):
    (folder / "hum.py").write_text(HUM.replace("FACTOR", str(factor)))
    jn.load_plugin_file(folder / "hum.py")
    return hum_case()


def level_of(case):
    def level(power):
        return jn.run(case.updated({"sources.a.power": power})).observers[0].metrics["oaspl"]

    return level


def through(case, work=None, **where):
    with open_pool(work or level_of(case), cases=[case], **where) as pool:
        return dict(pool.finished(POWERS))


def in_a_loop(case):
    return {power: level_of(case)(power) for power in POWERS}


@pytest.mark.parametrize("processes", [False, True])
def test_local_pools_carry_a_plugin_file_and_a_registered_step(tmp_path, processes):
    @attrs.frozen(kw_only=True)
    class Halve(jn.Step):
        def transmission(self, rays):
            return 0.5

    jn.register("halve", Halve)
    case = local_case(tmp_path).updated({"propagation.steps": ["spreading", "halve"]})
    assert through(case, workers=2, processes=processes) == in_a_loop(case)


def test_a_cluster_is_sent_a_plugin_file_and_then_its_new_version(tmp_path, cluster):
    for factor in (1, 10):
        case = local_case(tmp_path, factor)
        opening = open_pool(level_of(case), cases=[case], scheduler=cluster.scheduler_address)
        (tmp_path / "hum.py").unlink()  # as if the workers had disks of their own
        with opening as pool:
            assert dict(pool.finished(POWERS)) == in_a_loop(case)


@pytest.mark.skipif(os.name != "posix", reason="needs SIGKILL")
def test_a_worker_killed_midway_loses_nothing(tmp_path, cluster):
    case, mark = local_case(tmp_path), tmp_path / "killed"
    level = level_of(case)

    def die_once(power):
        if power == 4 and not mark.exists():
            mark.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return level(power)

    assert through(case, die_once, scheduler=cluster.scheduler_address) == in_a_loop(case)
    assert mark.exists()
    cluster.wait_for_workers(2, timeout=60)


def test_a_worker_that_lacks_a_plugin_is_named(tmp_path, cluster, monkeypatch):
    (tmp_path / "only_here.py").write_text(HUM.replace("FACTOR", "1"))
    about = tmp_path / "only_here-1.5.dist-info"
    about.mkdir()
    (about / "METADATA").write_text("Metadata-Version: 2.1\nName: only-here\nVersion: 1.5\n")
    (about / "entry_points.txt").write_text("[jnframework]\nhum = only_here\n")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(jn.InputError, match=r"worker tcp://127\.0\.0\.1:\d+ lacks only-here 1\.5"):
        through(hum_case(), scheduler=cluster.scheduler_address)


def test_an_input_error_comes_back_as_itself(tmp_path, cluster):
    case = local_case(tmp_path)
    with pytest.raises(jn.InputError, match=r"sources\.a\.colour: unknown key"):
        through(
            case,
            lambda power: case.updated({"sources.a.colour": power}),
            scheduler=cluster.scheduler_address,
        )


def test_an_error_stops_the_tasks_that_have_not_begun():
    begun = []

    def fail(task):
        begun.append(task)
        time.sleep(0.01)
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError), open_pool(fail, cases=[], workers=2) as pool:
        list(pool.finished(range(1000)))
    assert len(begun) <= 4


def test_a_scheduler_that_does_not_answer_is_bad_input(tmp_path, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(dask_pool, "PATIENCE", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(jn.InputError, match="no Dask scheduler answers"):
            through(local_case(tmp_path), scheduler=f"tcp://127.0.0.1:{deaf.getsockname()[1]}")


def test_without_dask_the_extra_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(jn.InputError, match=r"studies\[dask\]"):
        through(local_case(tmp_path), scheduler="unused")


@pytest.mark.parametrize("workers", [0, -1, 100_000])
def test_an_absurd_number_of_workers_is_refused(workers):
    with pytest.raises(jn.InputError, match="workers"):
        open_pool(abs, cases=[], workers=workers)
