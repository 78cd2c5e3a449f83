"""MkDocs hook: the home page, a page a plugin with its keys, and the list of warnings."""

import html
import importlib
import inspect
import json
import re
import runpy
from pathlib import Path
from typing import Any

from mkdocs.structure.files import File

import jnframework as jn

ROOT = Path(__file__).resolve().parents[1]
FOLDERS = sorted(path.parent.name for path in ROOT.glob("plugins/*/README.md"))
KINDS = ("sources", "adjustments", "propagation", "metrics", "engines", "sections")


def on_config(config: Any) -> None:
    pages = [{"Built in": "keys/builtin.md"}, {"Case keys": "keys/case.md"}]
    pages += [{name: f"plugins/{name}.md"} for name in FOLDERS]
    config.nav.append({"Plugins and their keys": pages})


def on_files(files: Any, config: Any) -> None:
    pages = {
        "index.md": (ROOT / "README.md").read_text("utf-8").replace("](docs/", "]("),
        "keys/builtin.md": f"# Built in\n\n{_offers('builtin')}",
        "keys/case.md": f"# Case keys\n\n{_keys(jn.Case)}",
    }
    for name in FOLDERS:
        readme = (ROOT / "plugins" / name / "README.md").read_text("utf-8")
        pages[f"plugins/{name}.md"] = f"{readme}\n\n{_offers(name)}\n\n{_python_names(name)}"
    for path, content in pages.items():
        files.append(File.generated(config, path, content=content))


def on_page_markdown(markdown: str, page: Any, **_: Any) -> str:
    if page.file.src_uri == "warnings.md":
        table = runpy.run_path(str(ROOT / "docs/warning_codes.py"))["table"]()
        return markdown.replace("<!-- codes -->", table)
    # In a checkout, links lead to the plugins' READMEs; here, to the pages made from them.
    markdown = re.sub(r"\]\(\.\./([\w-]+)/README\.md", r"](\1.md", markdown)
    markdown = re.sub(r"\]\((?:\.\./)?plugins/([\w-]+)/README\.md", r"](plugins/\1.md", markdown)
    return markdown.replace("](../../docs/", "](../")


def _python_names(name: str) -> str:
    module = f"jnframework_{name.replace('-', '_')}"
    return f"::: {module}" if getattr(importlib.import_module(module), "__all__", None) else ""


def _offers(name: str) -> str:
    registry = jn.installed()
    (plugin,) = (plugin for plugin in registry.plugins() if plugin.name == name)
    parts = []
    for kind, names in registry.offers_of(plugin).items():
        for offer in names if kind in KINDS else []:
            found = registry.find(kind, offer)
            parts += [f"## Keys of `[{offer}]`" if kind == "sections" else f"## Keys of `{offer}`"]
            parts += [html.escape(inspect.cleandoc(found.__doc__ or ""), quote=False)]
            if kind != "sections":
                parts += [f"Status: **{found.status}**. Reference: {found.reference}."]
            parts += [_keys(found)]
    return "\n\n".join(parts)


def _keys(parameters: type[jn.Parameters]) -> str:
    rows = jn.describe_parameters(parameters)
    lines = ["| Key | Unit | Default | Meaning |", "|---|---|---|---|"]
    for row in rows:
        default = "" if row["default"] is None else f"`{json.dumps(row['default'])}`"
        default = "required" if row["required"] else default
        kind = [row["type"], row["allowed"], "may vary in time" if row["varies"] else ""]
        meaning = f"{row['description']} *{'; '.join(filter(None, kind))}*"
        meaning = html.escape(meaning, quote=False).replace("|", "&#124;")
        lines.append(f"| `{row['key']}` | {row['unit']} | {default} | {meaning} |")
    return "\n".join(lines) if rows else "It has no options."
