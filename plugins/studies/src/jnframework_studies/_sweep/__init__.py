"""Varying a case over a grid, a table or a Latin hypercube."""
