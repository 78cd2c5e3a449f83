"""A flyover as a calibrated sound file."""
