"""``jn --help``: the commands by task, common jobs first."""

import inspect
import textwrap
from collections.abc import Callable, Mapping

from jnframework import _terminal as terminal
from jnframework._plugins.catalogue import known_folders
from jnframework._plugins.registry import installed

HELP_FLAGS = ("-h", "--help")
_TASKS = {
    "Predict": ("certify", "run", "footprint", "report", "flight", "npd", "listen"),
    "Start a case": ("examples", "new-case", "expand", "describe"),
    "Study": ("sweep", "uncertainty", "compare", "metrics", "overlay"),
    "Convert files": ("import", "tabulate", "turbofan", "anp-profile", "convert-esdu"),
    "Extend": ("plugins", "new-plugin", "check-plugin"),
}
# Of the project's own commands, so that the list need not import them. A test keeps them true.
SUMMARIES = {
    "air1905-tables": "Write empty tables for the charts of SAE AIR1905.",
    "anp-profile": "Turn an ANP fixed-point profile into a flight table.",
    "build-coaxial-database": "Build a database of measured coaxial jets.",
    "certify": "Predict the three certification levels and margins.",
    "check-plugin": "Check that a plugin's methods keep the contract.",
    "compare": "Run one source through every method that takes it.",
    "convert-esdu": "Turn an ESDU common data file into a table.",
    "describe": "Show the keys of a method or a section of a case.",
    "examples": "List the example cases, or copy one out to edit.",
    "expand": "Write out every estimate of an aircraft.",
    "flight": "Show, save or plot a case's flight.",
    "footprint": "Map the noise on the ground, with contour areas.",
    "ge-totals": "Give static EPNL and sound power, as GE did.",
    "import": "Turn another program's input deck into a case.",
    "liner": "Show each duct liner's loss by band and angle.",
    "listen": "Write a flyover as a calibrated sound file.",
    "metrics": "Rate measured or predicted spectra.",
    "mgb-plume": "Plot a ge-mgb nozzle, its plume and its sources.",
    "mgb-shares": "Split a ge-mgb source's noise by mechanism.",
    "new-case": "Start an aircraft, with every key explained.",
    "new-plugin": "Write a small installable plugin, with tests.",
    "npd": "Make noise-power-distance tables for airport models.",
    "overlay": "Set a predicted flyover against a meter's log.",
    "plugins": "List what is installed and what is broken.",
    "report": "Write one page on a case, or on two side by side.",
    "run": "Predict the noise of a case.",
    "suppression": "Rank suppressor nozzles against conical ones.",
    "sweep": "Vary keys of a case, and tabulate the levels.",
    "tabulate": "Export a source as a table, without its method.",
    "turbofan": "Show a turbofan's design point; write its deck.",
    "uncertainty": "Put an interval on each level and margin.",
}


def summary_of(command: Callable[..., None]) -> str:
    return " ".join((inspect.getdoc(command) or "").split("\n\n")[0].split())


def print_overview(outside: Mapping[str, Callable[..., None]]) -> None:
    """List the core's commands, those of its plugins, and the ``outside`` ones already loaded."""
    ours, promised = known_folders("commands"), installed()._promised("commands")
    commands = {
        name: text for name, text in SUMMARIES.items() if name not in ours or name in promised
    }
    commands |= {name: summary_of(command) for name, command in outside.items()}
    others = [
        name for name in sorted(commands) if not any(name in names for names in _TASKS.values())
    ]
    groups = _TASKS | {
        "Tools of single methods": tuple(name for name in others if name in ours),
        "From other plugins": tuple(name for name in others if name not in ours),
    }
    lines = [
        "Usage: jn COMMAND [ARGS]...",
        "Predict aircraft noise. Start with jn examples; jn COMMAND --help says more.",
    ]
    margin = max(map(len, commands)) + 4
    for task, names in groups.items():
        if found := [name for name in names if name in commands]:
            lines += ["", f"{task}:", *(_entry(name, commands[name], margin) for name in found)]
    print("\n".join(lines).translate(terminal.CONTROL))


def _entry(name: str, summary: str, margin: int) -> str:
    start = f"  {name}".ljust(margin)
    indents = {"initial_indent": start, "subsequent_indent": " " * margin}
    return textwrap.fill(summary, terminal.width(), **indents) or start.rstrip()  # type: ignore[arg-type]
