"""The source that reads a table of spectra, and the export that writes one."""

from jnframework.builtin.tabulated.export import Export, export_source
from jnframework.builtin.tabulated.source import Tabulated

__all__ = ["Export", "Tabulated", "export_source"]
