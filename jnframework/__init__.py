"""Aircraft noise prediction, from engine state to EPNL, with each published method a plugin.

Only the names in ``__all__`` here and in `cli`, `testing` and the modules of `builtin` are public.
"""

from jnframework._case.case import Case
from jnframework._case.describing import describe_parameters
from jnframework._case.engine import Engine
from jnframework._case.files import load_case, save_case
from jnframework._case.flight import Flight, Straight
from jnframework._case.keys import dotted_keys
from jnframework._case.observers import Arc, Observer
from jnframework._case.path import FlightPath, FlightState
from jnframework._case.propagation import Propagation
from jnframework._chain.cautions import Cautions
from jnframework._chain.chain import Chain
from jnframework._chain.rating import rate, rate_with_gains, slow_weighted
from jnframework._chain.run import run
from jnframework._contract.emission import Emission
from jnframework._contract.metric import (
    RECORD_INTERVAL,
    Event,
    EventMetric,
    Metric,
    Metrics,
    Spectra,
    SpectrumMetric,
)
from jnframework._contract.source import Accuracy, Adjustment, Range, Source, radiate
from jnframework._contract.step import Rays, Step
from jnframework._errors import InputError, PluginError, located, require
from jnframework._files.pictures import check_picture_name, save_figure
from jnframework._files.reading import read_table
from jnframework._files.table import Table
from jnframework._files.text import atomic_write, read_text, write_text
from jnframework._files.writing import to_json, write_table
from jnframework._parameters.fields import Parameters, parameter
from jnframework._parameters.units import convert_units
from jnframework._parameters.varying import Column, Deck, Switch, Value
from jnframework._physics.air import GAS_CONSTANT, GRAVITY, Air, Atmosphere
from jnframework._physics.arrays import Array, bracket, interpolate, interpolate_grid
from jnframework._physics.bands import Bands, band_number
from jnframework._physics.levels import (
    REFERENCE_PRESSURE,
    decibels,
    power_ratio,
    to_level,
    to_mean_square,
)
from jnframework._physics.stream import Jet, Stream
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
from jnframework._results.result import Result
from jnframework._results.saving import load_result
from jnframework._results.sound import ObserverSound, Rating, Sound, SourceSound

__all__ = [
    "API_VERSION",
    "GAS_CONSTANT",
    "GRAVITY",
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
    "Cautions",
    "Chain",
    "Column",
    "Deck",
    "Emission",
    "Engine",
    "Event",
    "EventMetric",
    "Flight",
    "FlightPath",
    "FlightState",
    "Imported",
    "InputError",
    "Jet",
    "MethodUsed",
    "Metric",
    "Metrics",
    "Observer",
    "ObserverSound",
    "Parameters",
    "Plugin",
    "PluginError",
    "Propagation",
    "Range",
    "Rating",
    "Rays",
    "Registry",
    "Result",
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
    "Value",
    "atomic_write",
    "band_number",
    "bracket",
    "check_picture_name",
    "convert_units",
    "decibels",
    "describe_parameters",
    "dotted_keys",
    "find_source",
    "hookimpl",
    "installed",
    "interpolate",
    "interpolate_grid",
    "load_case",
    "load_plugin_file",
    "load_result",
    "located",
    "parameter",
    "power_ratio",
    "radiate",
    "rate",
    "rate_with_gains",
    "read_table",
    "read_text",
    "register",
    "require",
    "run",
    "save_case",
    "save_figure",
    "slow_weighted",
    "to_json",
    "to_level",
    "to_mean_square",
    "write_table",
    "write_text",
]
