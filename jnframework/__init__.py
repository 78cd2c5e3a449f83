"""Aircraft noise prediction, from engine state to EPNL, with each published method a plugin.

Only the names in ``__all__`` here and in `cli`, `testing` and the modules of `builtin` are public.
"""

from jnframework._case.case import Case
from jnframework._case.describing import describe_parameters
from jnframework._case.engine import Engine
from jnframework._case.files import load_case, save_case
from jnframework._case.flight import Flight, Straight
from jnframework._case.keys import dotted_keys
from jnframework._case.motion import smoothed
from jnframework._case.observers import Arc, Observer
from jnframework._case.path import FlightPath, FlightState
from jnframework._case.propagation import Propagation
from jnframework._chain.cautions import Cautions
from jnframework._chain.chain import Chain
from jnframework._chain.rating import rate, rate_with_gains, slow_weighted
from jnframework._chain.run import run
from jnframework._contract.atmosphere import Atmosphere
from jnframework._contract.emission import Emission
from jnframework._contract.engine_model import EngineModel
from jnframework._contract.filling import FillingSection, Flown
from jnframework._contract.metric import (
    RECORD_INTERVAL,
    Event,
    EventMetric,
    Metric,
    Metrics,
    Spectra,
    SpectrumMetric,
)
from jnframework._contract.recording import Recording, half_second_averages
from jnframework._contract.source import Accuracy, Adjustment, Range, Source, Tone, radiate
from jnframework._contract.step import Rays, Step
from jnframework._contract.stream import Jet, Stream
from jnframework._errors import InputError, PluginError, located, require
from jnframework._files.cells import frequency_in
from jnframework._files.namelist import read_namelist
from jnframework._files.outputs import (
    atomic_write,
    check_output,
    protected,
    write_files,
    write_text,
)
from jnframework._files.pictures import PALETTE, check_picture_name, plot_text, save_figure
from jnframework._files.reading import Rows, read_rows, read_table
from jnframework._files.table import Table
from jnframework._files.text import read_text
from jnframework._files.writing import to_json, write_table
from jnframework._parameters.fields import Parameters, parameter
from jnframework._parameters.varying import Column, Deck, Switch, Value
from jnframework._physics.air import GAS_CONSTANT, GRAVITY, Air
from jnframework._physics.arrays import Array, bracket, interpolate, interpolate_grid
from jnframework._physics.bands import Bands, band_number
from jnframework._physics.levels import (
    REFERENCE_PRESSURE,
    decibels,
    power_ratio,
    to_level,
    to_mean_square,
)
from jnframework._physics.units import convert_units
from jnframework._plugins.hooks import API_VERSION, Imported, hookimpl
from jnframework._plugins.registry import (
    Plugin,
    Registry,
    find_source,
    installed,
    load_plugin_file,
    register,
)
from jnframework._results.provenance import MethodUsed
from jnframework._results.result import Result, load_result
from jnframework._results.sound import ObserverSound, Rating, Sound, SourceSound
from jnframework._results.tabular import Gridded, Grids, Overview, Tabular
from jnframework._warnings import Caution, merge_warnings, warning_keys

__all__ = [
    "API_VERSION",
    "GAS_CONSTANT",
    "GRAVITY",
    "PALETTE",
    "RECORD_INTERVAL",
    "REFERENCE_PRESSURE",
    "Accuracy",
    "Adjustment",
    "Air",
    "Arc",
    "Array",
    "Atmosphere",
    "Bands",
    "Case",
    "Caution",
    "Cautions",
    "Chain",
    "Column",
    "Deck",
    "Emission",
    "Engine",
    "EngineModel",
    "Event",
    "EventMetric",
    "FillingSection",
    "Flight",
    "FlightPath",
    "FlightState",
    "Flown",
    "Gridded",
    "Grids",
    "Imported",
    "InputError",
    "Jet",
    "MethodUsed",
    "Metric",
    "Metrics",
    "Observer",
    "ObserverSound",
    "Overview",
    "Parameters",
    "Plugin",
    "PluginError",
    "Propagation",
    "Range",
    "Rating",
    "Rays",
    "Recording",
    "Registry",
    "Result",
    "Rows",
    "Sound",
    "Source",
    "SourceSound",
    "Spectra",
    "SpectrumMetric",
    "Step",
    "Straight",
    "Stream",
    "Switch",
    "Table",
    "Tabular",
    "Tone",
    "Value",
    "atomic_write",
    "band_number",
    "bracket",
    "check_output",
    "check_picture_name",
    "convert_units",
    "decibels",
    "describe_parameters",
    "dotted_keys",
    "find_source",
    "frequency_in",
    "half_second_averages",
    "hookimpl",
    "installed",
    "interpolate",
    "interpolate_grid",
    "load_case",
    "load_plugin_file",
    "load_result",
    "located",
    "merge_warnings",
    "parameter",
    "plot_text",
    "power_ratio",
    "protected",
    "radiate",
    "rate",
    "rate_with_gains",
    "read_namelist",
    "read_rows",
    "read_table",
    "read_text",
    "register",
    "require",
    "run",
    "save_case",
    "save_figure",
    "slow_weighted",
    "smoothed",
    "to_json",
    "to_level",
    "to_mean_square",
    "warning_keys",
    "write_files",
    "write_table",
    "write_text",
]
