"""The manual's notebook, and every plugin's plots, in a real kernel."""

import subprocess
import sys
from pathlib import Path

import pytest

NOTEBOOK = Path(__file__).parents[1] / "docs/bypass-ratio.ipynb"
pytestmark = pytest.mark.heavy


@pytest.fixture
def nbformat():
    for name in ("ipykernel", "nbclient"):
        pytest.importorskip(name, reason="needs the dependency group notebook")
    return pytest.importorskip("nbformat")


def shown_by(notebook, folder):
    """Run it with this Python, and return each code cell's outputs."""
    from jupyter_client import AsyncKernelManager
    from jupyter_client.kernelspec import KernelSpecManager
    from nbclient import NotebookClient

    # No folder of kernels, so that none installed elsewhere is taken; and no network port.
    manager = AsyncKernelManager(
        kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),
        connection_file=str(folder / "kernel.json"),
        **({} if sys.platform == "win32" else {"transport": "ipc", "ip": str(folder / "k")}),
    )
    client = NotebookClient(
        notebook, manager, timeout=120, resources={"metadata": {"path": folder}}
    )
    client.execute(cleanup_kc=True)
    return [cell.outputs for cell in notebook.cells if cell.cell_type == "code"]


def count(outputs, kind):
    return sum(kind in output.get("data", ()) for output in outputs)


def test_the_manuals_notebook_shows_its_tables_and_pictures(nbformat, tmp_path_factory):
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells), "clear its outputs"
    check = "assert (levels.diff().dropna().lateral < 0).all() and not table.failed\n"
    check += "assert after.contours['sel'][2].area < before.contours['sel'][2].area"
    notebook.cells.append(nbformat.v4.new_code_cell(check))
    shown = shown_by(notebook, tmp_path_factory.mktemp("nb"))
    assert [count(cell, "text/html") for cell in shown] == [0, 1, 1, 0, 0, 1, 0, 1, 0, 0]
    assert [count(cell, "image/png") for cell in shown] == [0, 0, 0, 1, 1, 0, 1, 0, 2, 0]
    assert not [output for cell in shown for output in cell if output.output_type == "stream"]


def test_each_plot_shows_once_by_itself_and_files_show_none(nbformat, tmp_path_factory):
    start = (
        "import jnframework as jn\n"
        "from jnframework_report import *\n"
        "stand = jn.load_case('example:test-stand')\n"
    )
    pictures = {
        start + "plot_spectrum(jn.run(stand))": 1,
        "from jnframework_compare import compare\n"
        "compare(jn.load_case('example:isvr-heated')).plot()": 1,
        "from jnframework_procedures import flight_history\n"
        "figure = flight_history(jn.load_case('example:airliner')).plot()": 1,
        "figure": 1,
        "report(stand, 'page.html'); save_plot(jn.run(stand), 'plot.png')": 0,
    }
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, pictures)))
    shown = shown_by(notebook, tmp_path_factory.mktemp("nb"))
    assert [count(cell, "image/png") for cell in shown] == list(pictures.values())


def test_a_script_gets_a_pyplot_figure_only_if_it_uses_pyplot():
    code = (
        "import sys, jnframework as jn\n"
        "jn.new_figure(4, 3)\n"
        "assert 'matplotlib.pyplot' not in sys.modules\n"
        "from matplotlib import pyplot\n"
        "pyplot.switch_backend('agg')\n"
        "assert jn.new_figure(4, 3) is pyplot.gcf()"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
