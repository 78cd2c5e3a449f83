"""Declared parameters: units, checks, reading from plain data, and variation in time."""
