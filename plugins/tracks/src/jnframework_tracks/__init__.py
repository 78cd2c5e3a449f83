"""Flights and observers from latitude, longitude and clock time."""
