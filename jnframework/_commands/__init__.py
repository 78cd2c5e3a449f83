"""The ``jn`` command line."""
