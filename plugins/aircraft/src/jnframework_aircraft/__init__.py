"""An aircraft from its public numbers."""
