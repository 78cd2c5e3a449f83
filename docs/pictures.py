"""Draw the pictures of the README and the tutorial again. That of the report needs Chromium."""

import subprocess
import tempfile
from pathlib import Path

from matplotlib.figure import Figure

import jnframework as jn
from jnframework.testing import run_jn
from jnframework_certification import certify
from jnframework_report import plot_history

HERE = Path(__file__).resolve().parent


def histories() -> None:
    figure = Figure(figsize=(9, 3.2), layout="constrained")
    points = certify(jn.load_case("example:a320")).points
    for axes, (name, point) in zip(figure.subplots(1, 3, sharey=True), points.items(), strict=True):
        plot_history(point.result, axes)
        axes.set_title(f"{name.capitalize()}: {point.epnl:.1f} EPNdB", loc="left")
        axes.set_ylim(50, 105)
        axes.label_outer()
        if legend := axes.get_legend():
            legend.remove()
    handles, labels = figure.axes[0].get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside lower center", ncols=len(labels), frameon=False)
    figure.savefig(HERE / "a320.png", dpi=100)


def _jn(*words: str | Path) -> None:
    if (done := run_jn(*words)).status:
        raise SystemExit(done.stderr)


def report() -> None:
    with tempfile.TemporaryDirectory() as folder:
        _jn("report", "example:airliner", "-o", page := Path(folder, "report.html"))
        flags = ["--headless", "--no-sandbox", "--hide-scrollbars", "--window-size=1100,740"]
        picture = f"--screenshot={HERE / 'report.png'}"
        subprocess.run(["chromium", *flags, picture, page.as_uri()], check=True)


if __name__ == "__main__":
    histories()
    _jn("footprint", "example:airliner", "--plot", HERE / "footprint.png")
    report()
