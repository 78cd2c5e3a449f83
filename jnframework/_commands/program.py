"""The commands of the core and of plugins, as a Typer program."""

from collections.abc import Callable, Sequence
from typing import Annotated, Any

import typer

from jnframework import _terminal as terminal
from jnframework import cli
from jnframework._commands import authoring, converting, listing, predicting, rating
from jnframework._commands.overview import HELP_FLAGS
from jnframework._errors import InputError, PluginError, did_you_mean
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
_WARNINGS_FLAG = "--all-warnings"


def program_for(wanted: str) -> Any:
    """Return what parses and runs a command line that starts with ``wanted``."""
    program: Any = typer.main.get_command(build_app(wanted))
    for command in program.commands.values():
        _add_warnings_flag(command)
    return program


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
        commands = usable_commands(installed().names("commands"))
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


def usable_commands(names: Sequence[str]) -> dict[str, Callable[..., None]]:
    commands, faults = dict(CORE_COMMANDS), []
    for name in names:
        try:
            commands[name] = commands.get(name) or _usable_command(name)
        except (InputError, PluginError) as error:
            # Manual: A plugin's command could not be loaded. jn plugins gives the cause; mend or
            # uninstall that plugin.
            faults.append(Caution(str(error), code="plugin-fault", importance="input"))
    cli.print_warnings(faults)
    return commands


def _new_app() -> typer.Typer:
    return typer.Typer(
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": list(HELP_FLAGS)},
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
