"""The ``jn`` program: the core's commands, those of plugins, and the exit status."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from contextvars import copy_context
from importlib import metadata
from typing import Annotated, Any

import typer

from jnframework import _terminal as terminal
from jnframework import cli
from jnframework._commands import authoring, converting, listing, predicting, rating
from jnframework._commands.overview import SUMMARIES, print_overview, summary_of
from jnframework._errors import InputError, PluginError, did_you_mean
from jnframework._files.outputs import NO_ROOM, protected
from jnframework._plugins.catalogue import known_folders
from jnframework._plugins.registry import installed
from jnframework._warnings import Caution

CORE_COMMANDS: dict[str, Callable[..., None]] = {
    "run": predicting.run_case,
    "metrics": rating.rate_file,
    "plugins": listing.list_plugins,
    "describe": listing.describe,
    "examples": listing.examples,
    "import": converting.import_deck,
    "tabulate": converting.tabulate,
    "new-plugin": authoring.new_plugin,
    "check-plugin": authoring.check_plugin,
}


_HELP = ("-h", "--help")
_WARNINGS_FLAG = "--all-warnings"


def main(arguments: Sequence[str] | None = None) -> int:
    """Run ``jn`` and return its exit status: 0 done, 2 bad input, 1 anything else."""
    words = list(sys.argv[1:] if arguments is None else arguments) or ["--help"]
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="backslashreplace")
    try:
        with protected(), _exit_on_termination():
            copy_context().run(_dispatch, words)  # so that its flags do not outlive it
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else int(bool(stop.code))
    except Exception as error:
        if os.environ.get("JN_DEBUG"):
            raise
        text, status = _explained(error)
        print(terminal.fitted(f"error: {text}", sys.stderr, "  "), file=sys.stderr)
        return status
    return 0


def _dispatch(words: list[str]) -> None:
    if words == ["--version"]:
        print(f"jnframework {metadata.version('jnframework')}")
    elif words[0] in _HELP:
        print_overview(_summaries())
    else:
        program: Any = typer.main.get_command(build_app(words[0]))
        for command in program.commands.values():
            _add_warnings_flag(command)
        try:
            with terminal.only_json_on_stdout() if "--json" in words else nullcontext():
                program(words, prog_name="jn")
        finally:
            with suppress(BrokenPipeError):
                sys.stdout.flush()  # a full disk shows here, while it can still be reported


def _explained(error: Exception) -> tuple[str, int]:
    if isinstance(error, InputError | PluginError):
        return str(error), 2 if isinstance(error, InputError) else 1
    if isinstance(error, MemoryError):
        return "memory ran out. Use fewer observers, sources or rows at a time.", 2
    if isinstance(error, OSError) and error.errno in NO_ROOM:
        with suppress(OSError, ValueError):  # or Python tries again as it exits
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return f"the output cannot be written: {error.strerror}. Free some space.", 2
    return f"{type(error).__name__}: {error}. JN_DEBUG=1 shows where.", 1


@contextmanager
def _exit_on_termination() -> Iterator[None]:
    """Let SIGTERM unwind the stack, as Ctrl-C does, so that scratch files are removed."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before or signal.SIG_DFL)


def _add_warnings_flag(command: Any) -> None:
    if not any(_WARNINGS_FLAG in option.opts for option in command.params):
        lender = _new_app()
        lender.command()(_with_warnings_flag)
        command.params.append(typer.main.get_command(lender).params[0])


def _set_all_warnings(given: bool) -> None:
    terminal.all_warnings.set(bool(given))


def _with_warnings_flag(
    given: Annotated[
        bool,
        typer.Option(
            _WARNINGS_FLAG,
            help="List every warning in full.",
            callback=_set_all_warnings,
            expose_value=False,
        ),
    ] = False,
) -> None:
    """Declares the flag, which each command then borrows."""


def build_app(wanted: str = "--help") -> typer.Typer:
    """Return the program. Plugins' commands are loaded only if ``wanted`` may be one of them."""
    app = _new_app()

    @app.callback()
    def jn() -> None:
        """Predict aircraft noise."""

    if wanted.startswith("-"):
        commands = _commands(installed().names("commands"))
    elif wanted in CORE_COMMANDS:
        commands = {wanted: CORE_COMMANDS[wanted]}
    elif wanted not in [*installed()._offered("commands"), *known_folders("commands")] and (
        hint := did_you_mean(wanted, CORE_COMMANDS)
    ):
        raise InputError(f"there is no command {wanted!r}.{hint} See jn --help.")
    else:
        commands = {wanted: _usable_command(wanted)}
    for name, command in commands.items():
        app.command(name)(command)
    return app


def _summaries() -> dict[str, str]:
    loaded = _commands(sorted(installed()._offered("commands")))
    promised = {name: SUMMARIES[name] for name in installed()._promised("commands")}
    return promised | {name: summary_of(command) for name, command in loaded.items()}


def _commands(names: Sequence[str]) -> dict[str, Callable[..., None]]:
    commands, faults = dict(CORE_COMMANDS), []
    for name in names:
        try:
            commands[name] = commands.get(name) or _usable_command(name)
        except (InputError, PluginError) as error:
            faults.append(Caution(str(error), code="plugin-fault", importance="input"))
    cli.print_warnings(faults)
    return commands


def _new_app() -> typer.Typer:
    return typer.Typer(
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": list(_HELP)},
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
