import os

# Parallel workers inherit a width, at which jn would wrap the phrases that tests look for.
os.environ.pop("COLUMNS", None)
