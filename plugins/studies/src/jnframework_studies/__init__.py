"""Footprints, sweeps and uncertainty."""
