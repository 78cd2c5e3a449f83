import pytest

from validation import NoReferenceData, check_names, comparisons_of


@pytest.mark.parametrize("name", check_names())
def test_published_values_are_met(name):
    try:
        comparisons = comparisons_of(name)
    except NoReferenceData as reason:
        pytest.skip(str(reason))
    assert comparisons
    assert not [comparison for comparison in comparisons if comparison.missed]
