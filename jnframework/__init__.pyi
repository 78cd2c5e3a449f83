"""The public names. `lazy_loader` reads this file to import each when it is first used."""

from ._case.case import Case
from ._case.describing import describe_parameters
from ._case.engine import Engine
from ._case.files import load_case, save_case
from ._case.flight import Flight, Straight
from ._case.keys import dotted_keys
from ._case.motion import smoothed
from ._case.observers import Arc, Observer
from ._case.path import FlightPath, FlightState
from ._case.propagation import Propagation
from ._chain.cautions import Cautions
from ._chain.chain import Chain
from ._chain.rating import rate, rate_with_gains, slow_weighted
from ._chain.run import run
from ._contract.atmosphere import Atmosphere
from ._contract.emission import Emission
from ._contract.engine_model import EngineModel
from ._contract.filling import FillingSection, Flown
from ._contract.metric import (
    RECORD_INTERVAL,
    Event,
    EventMetric,
    Metric,
    Metrics,
    Spectra,
    SpectrumMetric,
)
from ._contract.recording import Recording, half_second_averages
from ._contract.source import Accuracy, Adjustment, Range, Source, Tone, radiate
from ._contract.step import Rays, Step
from ._contract.stream import Jet, Stream
from ._errors import InputError, PluginError, located, require
from ._files.cells import frequency_in
from ._files.namelist import read_namelist
from ._files.outputs import (
    atomic_write,
    check_output,
    protected,
    write_files,
    write_text,
)
from ._files.pictures import PALETTE, check_picture_name, new_figure, plot_text, save_figure
from ._files.reading import Rows, read_rows, read_table
from ._files.table import Table
from ._files.text import read_text
from ._files.writing import to_json, write_table
from ._parameters.fields import Parameters, parameter
from ._parameters.varying import Column, Deck, Switch, Value
from ._physics.air import GAS_CONSTANT, GRAVITY, Air
from ._physics.arrays import Array, bracket, interpolate, interpolate_grid
from ._physics.bands import Bands, band_number
from ._physics.levels import (
    REFERENCE_PRESSURE,
    decibels,
    power_ratio,
    to_level,
    to_mean_square,
)
from ._physics.units import convert_units
from ._plugins.hooks import API_VERSION, Imported, hookimpl
from ._plugins.registry import (
    Plugin,
    Registry,
    find_source,
    installed,
    load_plugin_file,
    register,
)
from ._results.provenance import MethodUsed
from ._results.result import Result, load_result
from ._results.sound import ObserverSound, Rating, Sound, SourceSound
from ._results.tabular import Gridded, Grids, Overview, Tabular
from ._warnings import Caution, merge_warnings, warning_keys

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
    "new_figure",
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
