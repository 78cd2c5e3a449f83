"""Bands, levels, air and gas streams: the quantities every method shares."""
