"""The README shows what its first command prints, and the accuracy that was measured."""

import re
from pathlib import Path

from jnframework.testing import run_jn

ROOT = Path(__file__).parents[1]
README = (ROOT / "README.md").read_text("utf-8")


def test_the_first_command_prints_what_is_shown(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    command, shown = re.search(r"uv run jn (.*?)\n```\n\n```text\n(.*?)```", README, re.S).groups()
    done = run_jn(*command.split())
    assert done.stdout + done.stderr == shown


def test_the_accuracy_quoted_is_the_validation_pages():
    typical, worst = re.search(r"\*\*(\S+) EPNdB rms\*\*, and (\S+) at worst", README).groups()
    page = (ROOT / "docs/validation.md").read_text("utf-8")
    assert re.search(rf"left out of the fit \| {typical} EPNdB rms; [+-]{worst} at worst", page)
