"""Finding the bands, times and levels in a file as a meter saved it."""
