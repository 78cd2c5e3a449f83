"""Units, bands, levels and air: the quantities that every method shares."""
