import pytest

import jnframework as jn


@pytest.fixture
def aircraft():
    return _aircraft


def _aircraft(**changes):
    """A flat spectrum of 130 dB a band at 1 m, and 10 dB more at full thrust."""
    table = {"angle": [0, 180]} | {f"{band:g}": [130, 130] for band in jn.Bands(10, 46).labels}
    gains = [{"method": "gain", "level": level} for level in ({"deck": "gain"}, {"column": "flap"})]
    source = {
        "method": "tabulated",
        "table": table,
        "distance": 1,
        "convection_exponent": 0,
        "adjust": gains,
    }
    keys = {
        "engine": {"deck": {"thrust": [0, 1], "gain": [0, 10], "net_thrust [lbf]": [0, 20000]}},
        "sources": {"a": source},
        "npd": {
            "identifier": "=X",
            "departure": {"thrust": [1, 0.5], "columns": {"flap": 0}},
            "approach": {"thrust": [0.1, 0.5], "columns": {"flap": 2}},
        },
    }
    return jn.Case.from_dict(keys).updated(changes)
