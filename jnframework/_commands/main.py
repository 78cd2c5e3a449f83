"""The ``jn`` program's way in and out. It imports little, so that ``jn --help`` is quick."""

import gc
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from contextvars import copy_context
from importlib import metadata

from jnframework import _terminal as terminal
from jnframework._commands.overview import HELP_FLAGS, print_overview
from jnframework._errors import InputError, PluginError
from jnframework._files.outputs import NO_ROOM, protected
from jnframework._plugins.registry import installed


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
        print(terminal.fitted_error(f"error: {text}"), file=sys.stderr)
        return status
    finally:
        if arguments is None:
            gc.freeze()  # or Python spends a tenth of a short run collecting as it exits
    return 0


def _dispatch(words: list[str]) -> None:
    if words == ["--version"]:
        print(f"jnframework {metadata.version('jnframework')}")
    elif words[0] in HELP_FLAGS:
        print_overview(_loaded_commands())
    else:
        from jnframework._commands.program import program_for

        program = program_for(words[0])
        try:
            with terminal.only_json_on_stdout() if "--json" in words else nullcontext():
                program(words, prog_name="jn")
        finally:
            with suppress(BrokenPipeError):
                sys.stdout.flush()  # a full disk shows here, while it can still be reported


def _loaded_commands() -> dict[str, Callable[..., None]]:
    if not (names := sorted(installed()._offered("commands"))):
        return {}
    from jnframework._commands.program import usable_commands

    return usable_commands(names)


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
