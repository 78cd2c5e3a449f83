"""The manual's list of warnings, read from each ``Caution(..., code="...")`` in the source.

An entry is the message, with "…" for what is filled in at run time. Where that would not say what
to do, comments that start with ``# Manual:`` inside the call, or just above it, take its place.
"""

import ast
import html
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
CORE = "core"
_MARK = "# Manual:"


class Entry(NamedTuple):
    code: str
    origin: str
    """The plugin's folder, or ``core``."""
    text: str


def entries() -> list[Entry]:
    files = [(CORE, file) for file in ROOT.glob("jnframework/**/*.py")]
    files += [
        (file.relative_to(ROOT).parts[1], file) for file in ROOT.glob("plugins/*/src/**/*.py")
    ]
    found = {
        Entry(code, origin, text)
        for origin, file in files
        if 'code="' in (source := file.read_text("utf-8"))
        for code, text in in_source(source)
    }
    return sorted(found, key=lambda entry: (entry.code, entry.origin != CORE, entry))


def in_source(source: str) -> Iterator[tuple[str, str]]:
    """Yield the code and the text of each warning that a module can give."""
    tree, lines = ast.parse(source), source.splitlines()
    assignments = [node for node in ast.walk(tree) if isinstance(node, ast.Assign)]
    for call in (node for node in ast.walk(tree) if isinstance(node, ast.Call) and node.args):
        keys = {keyword.arg: keyword.value for keyword in call.keywords}
        if isinstance(code := keys.get("code"), ast.Constant):
            message = _wording(_assigned(call.args[0], assignments))
            if "where" in keys and (where := _wording(keys["where"])) != "…":
                message = f"{where}: {message}"
            yield str(code.value), _comment(call, lines) or message


def table() -> str:
    """Return Markdown with a row for each code."""
    origins: dict[str, dict[str, list[str]]] = {}
    for code, origin, text in entries():
        origins.setdefault(code, {}).setdefault(text, []).append(origin)
    rows = ["| Code | What it means, and what to do |", "|---|---|"]
    for code, texts in origins.items():
        said = (f"{_as_cell(text)} *({', '.join(where)})*" for text, where in texts.items())
        rows.append(f'| <a id="{code}"></a>`{code}` | {"<br>".join(said)} |')
    return "\n".join(rows)


def _comment(call: ast.Call, lines: list[str]) -> str:
    start = call.lineno - 1
    while lines[start - 1].lstrip().startswith("#"):
        start -= 1
    nearby = (line.strip() for line in lines[start : call.end_lineno])
    comments = " ".join(line for line in nearby if line.startswith("#"))
    return comments.partition(_MARK)[2].replace(" # ", " ").strip()


def _assigned(message: ast.expr, assignments: list[ast.Assign]) -> ast.expr:
    """Follow a variable to the last value that it was given."""
    earlier = [
        node
        for node in assignments
        if isinstance(message, ast.Name)
        and node.lineno < message.lineno
        and ast.unparse(node.targets[0]) == message.id
    ]
    return max(earlier, key=lambda node: node.lineno).value if earlier else message


def _wording(node: ast.expr) -> str:
    match node:
        case ast.Constant(value=str(text)):
            return text
        case ast.JoinedStr(values=parts):
            return re.sub("…( ?…)+", "…", "".join(map(_wording, parts)))
        case ast.BinOp(left=left, op=ast.Add(), right=right):
            return _wording(left) + _wording(right)
    return "…"


def _as_cell(text: str) -> str:
    # A key or a name at the start keeps its spelling.
    if re.match(r"[a-z]+[ ,']", text):
        text = text[0].upper() + text[1:]
    return re.sub(r"[|*\[\]]", lambda mark: f"&#{ord(mark[0])};", html.escape(text, quote=False))
