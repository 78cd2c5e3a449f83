"""Declared parameters: checks, reading from plain data, and variation in time."""
