import pytest

from jnframework.testing import temporary_plugins


@pytest.fixture
def own_plugins():
    with temporary_plugins():
        yield


@pytest.fixture(scope="session")
def cluster():
    """A real Dask cluster on loopback: two worker processes, each restarted if it dies."""
    distributed = pytest.importorskip("distributed")
    # By default Dask tries a dead worker for half a minute before it gives up.
    impatient = {"distributed.comm.timeouts.connect": "5s"}
    with (
        pytest.importorskip("dask").config.set(impatient),
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
            silence_logs=50,
        ) as started,
    ):
        yield started
