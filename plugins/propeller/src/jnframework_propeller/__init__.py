"""Propeller tones and broadband noise, by Hanson's theory."""
