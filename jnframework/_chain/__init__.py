"""From a case to a result: geometry, sources, propagation, metrics."""
