import numpy as np
import pytest

from jnframework import load_case, run
from jnframework.testing import run_jn


@pytest.fixture(autouse=True)
def _needs_the_sources():
    for plugin in ("propeller", "combustor", "airframe"):
        pytest.importorskip(f"jnframework_{plugin}")


def test_it_is_certified_under_the_path_with_every_source_heard():
    found = run_jn("certify", "example:turboprop", "--json").json()
    lateral = found["points"]["lateral"]
    assert (lateral["position"][1], lateral["height"]) == pytest.approx((0, 650))
    assert all(None not in point["sources"].values() for point in found["points"].values())
    assert "cut-short" not in {warning["code"] for warning in found["warning_details"]}
    flown = run(load_case("example:turboprop"))["flyover"].metrics["epnl"]
    assert flown == pytest.approx(found["points"]["flyover"]["epnl"], abs=1e-6)


@pytest.mark.heavy
def test_its_footprint_agrees_with_single_runs():
    pytest.importorskip("jnframework_studies")
    found = run_jn("footprint", "example:turboprop", "--json").json()
    assert not found["exact"]
    places = [(x, y, found["height"]) for y in found["y"][1::4] for x in found["x"][::6]]
    observers = {f"at{index}": {"position": place} for index, place in enumerate(places)}
    single = run(load_case("example:turboprop").updated({"observers": observers}))
    fast = np.ravel(np.array(found["levels"]["epnl"])[1::4, ::6])
    errors = fast - [single[name].metrics["epnl"] for name in observers]
    # What the fast path promises.
    assert np.sqrt(np.mean(errors**2)) < 0.1
    assert np.abs(errors).max() < 0.5
