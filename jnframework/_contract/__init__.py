"""The base classes that plugins implement, and the arguments they are given."""
