"""Intervals on levels and margins, by Monte Carlo."""
