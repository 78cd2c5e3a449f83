"""Shielding of a source by the wing."""
