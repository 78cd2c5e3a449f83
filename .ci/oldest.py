"""Print the oldest version of each dependency that the project allows, and the test tools."""

import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

floors: dict[str, list[str]] = {}
for file in [ROOT / "pyproject.toml", *ROOT.glob("plugins/*/pyproject.toml")]:
    project = tomllib.loads(file.read_text(encoding="utf-8"))["project"]
    for group in [project["dependencies"], *project.get("optional-dependencies", {}).values()]:
        for requirement in group:
            name, bounded, version = requirement.partition(">=")
            if bounded:
                floors.setdefault(name, []).append(version.split(",")[0])
            elif not name.startswith("jnframework"):
                raise SystemExit(f"{file}: {name} needs a lower bound")
for name, versions in sorted(floors.items()):
    print(f"{name}=={max(versions, key=lambda v: [int(part) for part in v.split('.')])}")
print(*tomllib.loads((ROOT / "pyproject.toml").read_text())["dependency-groups"]["test"], sep="\n")
