import importlib

import pytest

from validation import NoReferenceData, check_names, comparisons_of


def marked(name):
    heavy = getattr(importlib.import_module(f"validation.checks.{name}"), "HEAVY", False)
    return pytest.param(name, marks=[pytest.mark.heavy] * heavy)


@pytest.mark.parametrize("name", [marked(name) for name in check_names()])
def test_published_values_are_met(name):
    try:
        comparisons = comparisons_of(name)
    except NoReferenceData as reason:
        pytest.skip(str(reason))
    assert comparisons
    assert not [comparison for comparison in comparisons if comparison.missed]
