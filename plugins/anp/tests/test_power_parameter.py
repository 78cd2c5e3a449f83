"""A profile's power is not always a thrust. The database here is made up."""

from pathlib import Path

import pytest

from jnframework.testing import run_jn

PROFILES = Path(__file__).with_name("database") / "Default_fixed_point_profiles.csv"


@pytest.mark.parametrize(
    ("options", "message"),
    [(["LIGHT1"], "Aircraft.csv says"), (["TWIN1", "--percent"], "22,000 is no percentage")],
)
def test_power_of_another_kind_is_refused(tmp_path, options, message):
    outcome = run_jn("anp-profile", PROFILES, "-o", tmp_path / "a.csv", "--aircraft", *options)
    assert (outcome.status, message in outcome.stderr) == (2, True)
    assert not list(tmp_path.iterdir())
