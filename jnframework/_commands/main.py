"""The ``jn`` program: the core's commands, those of plugins, and the exit status."""

import os
import sys
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from importlib import metadata

import typer

from jnframework import cli
from jnframework._commands import authoring, converting, listing, predicting
from jnframework._errors import InputError, PluginError, did_you_mean
from jnframework._plugins.catalogue import known_folders
from jnframework._plugins.registry import installed

CORE_COMMANDS: dict[str, Callable[..., None]] = {
    "run": predicting.run_case,
    "metrics": predicting.rate_file,
    "plugins": listing.list_plugins,
    "describe": listing.describe,
    "examples": listing.examples,
    "import": converting.import_deck,
    "tabulate": converting.tabulate,
    "new-plugin": authoring.new_plugin,
    "check-plugin": authoring.check_plugin,
}


def main(arguments: Sequence[str] | None = None) -> int:
    """Run ``jn`` and return its exit status: 0 done, 2 bad input, 1 anything else."""
    words = list(sys.argv[1:] if arguments is None else arguments) or ["--help"]
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="backslashreplace")
    try:
        with cli._only_json_on_stdout() if "--json" in words else nullcontext():
            if words == ["--version"]:
                print(f"jnframework {metadata.version('jnframework')}")
            else:
                build_app(words[0])(words, prog_name="jn")
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else int(bool(stop.code))
    except Exception as error:
        if os.environ.get("JN_DEBUG"):
            raise
        known = isinstance(error, InputError | PluginError)
        text = str(error) if known else f"{type(error).__name__}: {error}. JN_DEBUG=1 shows where."
        print(f"error: {text}".translate(cli._CONTROL), file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    return 0


def build_app(wanted: str = "--help") -> typer.Typer:
    """Return the program. Plugins' commands are loaded only if ``wanted`` may be one of them."""
    app = _new_app()

    @app.callback()
    def jn() -> None:
        """Predict aircraft noise. Start with: jn examples"""

    for name, command in CORE_COMMANDS.items():
        app.command(name)(command)
    if wanted in CORE_COMMANDS:
        return app
    offered = [name for name in installed().names("commands") if name not in CORE_COMMANDS]
    if wanted.startswith("-"):
        for name in offered:
            try:
                app.command(name)(_usable_command(name))
            except (InputError, PluginError) as error:
                cli.print_warnings([str(error)])
    elif wanted not in [*offered, *known_folders("commands")] and (
        hint := did_you_mean(wanted, CORE_COMMANDS)
    ):
        raise InputError(f"there is no command {wanted!r}.{hint} See jn --help.")
    else:
        app.command(wanted)(_usable_command(wanted))
    return app


def _new_app() -> typer.Typer:
    return typer.Typer(
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )


def _usable_command(name: str) -> Callable[..., None]:
    command = installed().find("commands", name)
    trial = _new_app()
    try:
        trial.command(name)(command)
        typer.main.get_command(trial)
    except Exception as error:
        raise PluginError(f"the plugin command {name!r} cannot be built: {error}") from error
    return command
