"""Make the pictures of docs/procedures.md, by following that page in an empty folder."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
MADE_AS = {
    "nadp.png": "nadp.png",
    "approach.png": "approach.png",
    "airport.png": "maps/footprint.png",
}

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        follow = HERE.parents[1] / ".ci/follow.py"
        subprocess.run([sys.executable, follow, HERE.with_suffix(".md")], cwd=folder, check=True)
        for name, made in MADE_AS.items():
            shutil.copyfile(Path(folder, made), HERE / name)
