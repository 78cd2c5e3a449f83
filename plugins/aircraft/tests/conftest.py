import pytest

from jnframework import Case
from jnframework_certification import certify

# An invented twin, by the required keys alone.
_TWIN = {
    "takeoff_mass": 78000,
    "wing_area": 123,
    "wing_span": 35,
    "engines": 2,
    "engine": {"thrust": 120e3, "bypass_ratio": 5.5, "pressure_ratio": 28},
}


@pytest.fixture(scope="session")
def twin():
    return Case.from_dict({"aircraft": _TWIN})


@pytest.fixture(scope="session")
def assessed(twin):
    return certify(twin)


@pytest.fixture(scope="session")
def levels():
    return lambda assessment: [point.epnl for point in assessment.points.values()]
