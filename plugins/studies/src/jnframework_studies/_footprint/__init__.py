"""Noise on a grid of microphones: the case section, the calculation and its outputs."""
