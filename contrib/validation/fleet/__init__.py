"""The fleet of certified aircraft, and the fit of the aircraft plugin's offsets to it."""
