"""Departures and approaches, flown by a point mass."""
