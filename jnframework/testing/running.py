"""Running ``jn`` and trying plugins inside a test, leaving no trace."""

import io
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from typing import Any

import attrs

from jnframework._commands.main import main
from jnframework._plugins import registry


@attrs.frozen
class Outcome:
    """What a ``jn`` command did."""

    status: int
    stdout: str
    stderr: str

    def json(self) -> Any:
        """Return the output of a command that was given ``--json`` and succeeded."""
        if self.status:
            raise AssertionError(f"jn exited with status {self.status}: {self.stderr}")
        return json.loads(self.stdout)


def run_jn(*arguments: str | float | os.PathLike[str]) -> Outcome:
    """Run a ``jn`` command in this process."""
    stdout, stderr = io.StringIO(), io.StringIO()
    with redirect_stdout(stdout), redirect_stderr(stderr):
        status = main([str(argument) for argument in arguments])
    return Outcome(status, stdout.getvalue(), stderr.getvalue())


@contextmanager
def temporary_plugins() -> Iterator[None]:
    """Discover plugins afresh inside the block, and forget whatever it registers or loads."""
    before, registry._current = registry._current, None
    try:
        yield
    finally:
        registry._current = before
