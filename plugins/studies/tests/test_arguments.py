"""A study's options, given in Python in place of its section."""

import numpy as np
import pytest

import jnframework as jn
from jnframework_studies import footprint, sweep, uncertainty

TABLE = {"angle": [0, 180], "1000": [130, 130]}
CASE = {
    "sources": {"a": {"method": "tabulated", "table": TABLE, "distance": 1}},
    "flight": {"time": [0, 20], "x": [-800, 800], "z": [100, 100]},
    "observers": {"home": {"position": [0, 0, 1.2]}},
    "sweep": {"grid": {"sources.a.count": [1, 2]}},
    "footprint": {"shape": [9, 9], "metrics": ["lamax"]},
}


def test_arguments_replace_their_own_keys_and_leave_the_rest():
    case = jn.Case.from_dict(CASE)
    mapped = footprint(case, x=(0, "1 km"), shape=np.array([3, 2]))
    assert (mapped.x.tolist(), list(mapped.levels)) == ([0, 500, 1000], ["lamax"])
    table = sweep(case, hypercube={"sources.a.distance": [1, 2]}, points=3)
    assert (table.keys, table.points) == (("sources.a.distance",), 3)
    assert [row["source"] for row in sweep(case, by_source=True)] == ["", "a", "", "a"]
    assert uncertainty(case, samples=30, accuracy={"a": 2}).samples == 30


@pytest.mark.parametrize("study", [footprint, sweep, uncertainty])
def test_an_unknown_argument_is_refused_by_name(study):
    with pytest.raises(jn.InputError, match="colour"):
        study(jn.Case.from_dict(CASE), colour="red")
