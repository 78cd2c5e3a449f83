import pytest

from validation import Comparison
from validation.page import cells
from validation.summary import Headline


@pytest.mark.parametrize(
    ("subject", "difference", "limit", "measured", "shown"),
    [
        ("Bands", -4e-5, 0.001, False, ["0.0000 dB", "0.001"]),
        ("Bands", 0.0668, 0.1, False, ["+0.07 dB", "0.1"]),
        ("Bands, rms", 1.623, 1.7, True, ["1.6 dB", "1.7"]),
        ("Bands", -2.04, 2, True, ["-2.0 dB", "2 MISSED"]),
        ("Bands", float("nan"), None, True, ["+nan dB", "MISSED"]),
    ],
)
def test_figures_are_rounded_and_a_miss_is_marked(subject, difference, limit, measured, shown):
    assert cells(Comparison(subject, difference, limit, basis="", measured=measured))[1:] == shown


def test_a_headline_gives_the_range_of_its_rows_and_fails_if_they_are_gone():
    rows = [Comparison(name, value, None, basis="") for name, value in [("a1", 2), ("a2", -1)]]
    assert Headline("", "", "x", "{a.} dB; {a1}").error(rows) == "-1.0 to +2.0 dB; +2.0"
    with pytest.raises(LookupError, match="no measured row"):
        Headline("", "", "x", "{b}").error(rows)
