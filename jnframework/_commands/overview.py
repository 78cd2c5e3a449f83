"""``jn --help``: the commands by task, common jobs first."""

import inspect
import textwrap
from collections.abc import Callable, Mapping

from jnframework import _terminal as terminal
from jnframework._plugins.catalogue import known_folders

_TASKS = {
    "Predict": ("certify", "run", "footprint", "report", "flight", "npd"),
    "Start a case": ("examples", "new-case", "expand", "describe"),
    "Study": ("sweep", "uncertainty", "compare", "metrics"),
    "Convert files": ("import", "tabulate", "turbofan", "anp-profile", "convert-esdu"),
    "Extend": ("plugins", "new-plugin", "check-plugin"),
}


def print_overview(commands: Mapping[str, Callable[..., None]]) -> None:
    others = [name for name in commands if not any(name in names for names in _TASKS.values())]
    ours = known_folders("commands")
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


def _entry(name: str, command: Callable[..., None], margin: int) -> str:
    summary = " ".join((inspect.getdoc(command) or "").split("\n\n")[0].split())
    start = f"  {name}".ljust(margin)
    indents = {"initial_indent": start, "subsequent_indent": " " * margin}
    return textwrap.fill(summary, terminal.width(), **indents) or start.rstrip()  # type: ignore[arg-type]
