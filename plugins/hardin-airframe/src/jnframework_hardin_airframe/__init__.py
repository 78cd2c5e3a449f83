"""Whole-airframe noise by a reconstruction of Hardin's method."""
