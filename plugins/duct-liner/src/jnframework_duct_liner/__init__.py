"""Attenuation by a lined inlet or bypass duct."""
