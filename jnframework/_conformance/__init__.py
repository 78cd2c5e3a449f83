"""The checks behind ``jn check-plugin``."""
