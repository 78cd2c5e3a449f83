"""Checks that a plugin keeps the contract, and aids for its tests."""

from jnframework.testing.running import Outcome, run_jn, temporary_plugins

__all__ = ["Outcome", "run_jn", "temporary_plugins"]
