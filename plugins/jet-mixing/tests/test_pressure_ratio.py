"""Each method that measured jets show to be high at great pressure ratios says so."""

import pytest

import jnframework as jn


@pytest.mark.parametrize(
    ("method", "stream", "keys"),
    [
        ("arp876-mixing", "jet", {}),
        ("stone", "primary", {}),
        ("air1905-nasa", "primary", {}),
        ("ge-ms", "jet", {}),
        ("ge-mgb", "jet", {}),
        ("ge-mgb", "jet", {"model": "revised", "resolution": 0.25}),
    ],
)
@pytest.mark.parametrize(("ratio", "warned"), [(3.2, False), (11, True)])
def test_a_great_pressure_ratio_warns(method, stream, keys, ratio, warned):
    if method not in jn.installed().names("sources"):
        pytest.skip(f"{method} is not installed")
    jet = {"pressure_ratio": ratio, "total_temperature": 300, "diameter": 0.3}
    sources = {"jet": {"method": method, stream: jet, **keys}}
    case = jn.Case.from_dict({"sources": sources, "arc": {"radius": 100, "angles": [150]}})
    assert any("too high" in warning for warning in jn.run(case).warnings) == warned
