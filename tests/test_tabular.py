"""Every kind of result shows itself, and leaves for pandas and xarray, in the same way."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import jnframework as jn
from jnframework import cli
from jnframework_anp import npd
from jnframework_certification import certify
from jnframework_compare import compare
from jnframework_studies import footprint, sweep, uncertainty

STUDIES = Path(__file__).with_name("studies.toml")


@pytest.mark.parametrize(
    ("make", "case", "gridded"),
    [
        (jn.run, STUDIES, True),
        (certify, "example:airliner", False),
        (footprint, STUDIES, True),
        (sweep, STUDIES, False),
        (uncertainty, STUDIES, False),
        (compare, "example:isvr-heated", True),
        (npd, "example:airliner", True),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_one_way_to_be_a_result(make, case, gridded):
    result = make(jn.load_case(case).updated({"title": "<b>mine</b>"}))
    assert isinstance(result, jn.Gridded if gridded else jn.Tabular)
    assert 2 < len(repr(result).splitlines()) < 30
    assert ("<table>" in result._repr_html_(), "<b>" in result._repr_html_()) == (True, False)
    frame = result.to_pandas()
    assert (list(frame), len(frame) > 1) == (list(result.to_columns()), True)
    assert not gridded or result.to_xarray().data_vars


def test_pandas_stays_optional():
    code = (
        "import sys; sys.modules['pandas'] = None\n"
        "import jnframework as jn\n"
        "result = jn.run(jn.load_case('example:test-stand')); repr(result); result.to_pandas()"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.stderr.endswith("this needs pandas. Run: pip install pandas\n")


def test_long_data_is_printed_as_the_same_json(capsys):
    grid = np.append(-np.inf, np.arange(23_999) / 7).reshape(8, -1)
    data = {"a": {"grid": grid, "none": {}}, "rows": [{"n": 1}] * 10_001, "by": {4: np.array(2.0)}}
    cli.print_json(data)
    assert capsys.readouterr().out == jn.to_json(data) + "\n"
