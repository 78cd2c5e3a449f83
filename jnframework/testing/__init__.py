"""Checks that a plugin keeps the contract, and aids for its tests."""

from jnframework._conformance.checks import Finding, assert_conforms, check_method
from jnframework.testing.running import Outcome, run_jn, temporary_plugins

__all__ = ["Finding", "Outcome", "assert_conforms", "check_method", "run_jn", "temporary_plugins"]
