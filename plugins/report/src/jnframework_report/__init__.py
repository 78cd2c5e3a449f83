"""Plots of a result, and a one-page report."""

from collections.abc import Callable
from pathlib import Path

from jnframework import Result, hookimpl
from jnframework_report._flight_path import plot_flight_path
from jnframework_report._overview import plot_margins, plot_shares
from jnframework_report._page import report
from jnframework_report._plots import (
    plot_directivity,
    plot_history,
    plot_spectrogram,
    plot_spectrum,
    save_plot,
)
from jnframework_report._study import what_would_help
from jnframework_report._style import source_colours

__all__ = [
    "plot_directivity",
    "plot_flight_path",
    "plot_history",
    "plot_margins",
    "plot_shares",
    "plot_spectrogram",
    "plot_spectrum",
    "report",
    "save_plot",
    "source_colours",
    "what_would_help",
]

JN_API_VERSION = 2


@hookimpl
def jn_exporters() -> dict[str, Callable[[Result, Path], None]]:
    return {"plot": save_plot}


@hookimpl
def jn_commands() -> dict[str, Callable[..., None]]:
    from jnframework_report._command import report_command

    return {"report": report_command}
