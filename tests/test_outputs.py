"""No command replaces a file that it reads, and a failed write loses nothing."""

import os
import shutil
import signal
import stat
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest
import typer

import jnframework as jn
from jnframework._commands.program import build_app
from jnframework.testing import run_jn
from throwaway import jn_process

ROOT = Path(__file__).parents[1]
OUTPUT_FLAGS = {"--out", "--output", "-o", "--plot", "--export"}
pytestmark = pytest.mark.skipif(os.name != "posix", reason="links, pipes, modes and signals")


def copied(source):
    return lambda: shutil.copy(source, "input")


def written(text):
    return lambda: Path("input").write_text(text)


def example(name, **changes):
    return lambda: jn.save_case(jn.load_case(f"example:{name}").updated(changes), "input")


def exported(name):
    return lambda: run_jn("run", "example:test-stand", "--export", f"{name}=input")


def coaxial_measurements():
    rows = []
    for core in range(250, 451, 40):
        for ratio, area in ((0.6, 0.02), (0.7, 0.04), (0.85, 0.03), (0.75, 0.05)):
            state = [core, 700, 0.01, core * ratio, 300, area, 288, 101325, 90, 10]
            rows.append([*state, *(core / 5 + ratio - band for band in range(10))])
    streams = [
        f"{stream}_{key}"
        for stream in ("primary", "secondary")
        for key in ("velocity", "total_temperature", "area")
    ]
    place = ["ambient_temperature", "ambient_pressure", "angle", "distance"]
    jn.write_table("input", [*streams, *place, *map(str, jn.Bands(27, 36).labels)], rows)


def logged_flyover():
    Path("input").write_text(
        '[sources.jet]\nmethod = "arp876-mixing"\n'
        "jet = { velocity = 420, total_temperature = 600, area = 0.5 }\n"
        "[flight]\nstraight = { start = [-2000, 0, 300], speed = 80, duration = 50 }\n"
        "[observers.meter]\nposition = [0, 0, 1.2]\n"
    )
    rows = [[time, *[70 - 2 * abs(time - 8)] * 24] for time in range(17)]
    jn.write_table("log.csv", ["time", *map(str, jn.Bands().labels)], rows)


STUDY = copied(ROOT / "tests/studies.toml")
ONE_JET = written(
    '[sources.jet]\nmethod = "arp876-mixing"\n'
    "jet = { velocity = 420, total_temperature = 600, area = 0.5 }\n"
    "[arc]\nradius = 50\nangles = [90]\n"
)
PLUME = written(
    '[sources.jet]\nmethod = "ge-mgb"\n'
    "jet = { velocity = 420, total_temperature = 600, area = 0.5 }\n"
    "[arc]\nradius = 50\nangles = [90]\n"
)
LINED = written(
    '[sources.jet]\nmethod = "arp876-mixing"\n'
    "jet = { velocity = 420, total_temperature = 600, area = 0.5 }\n"
    '[[sources.jet.adjust]]\nmethod = "duct-liner"\nside = "inlet"\nouter_radius = 0.1\n'
    "length = 0.1\nmach = 0\ndepth = 0.03\nresistance = 1.5\nmass_length = 0.015\n"
    "[arc]\nradius = 50\nangles = [90]\n"
)
PROFILE = written(
    "ACFT_ID,Op Type,Profile_ID,Stage Length,Point Number,Distance,Altitude,TAS,Power Setting\n"
    "A,D,S,1,1,0,0,0,20000\nA,D,S,1,2,5000,0,150,20000\n"
)
# For each command and output option: what makes the file "input", and the rest of the line.
RECIPES = {
    "anp-profile --output": (PROFILE, "input -o out/flight.csv"),
    "build-coaxial-database --out": (coaxial_measurements, "input --out out"),
    "compare --plot": (ONE_JET, "input --method arp876-mixing --plot out/a.png"),
    "convert-esdu --output": (exported("esdu-common"), "input -o out/a.csv --force"),
    "expand --output": (example("a320"), "input -o out"),
    "flight --out": (STUDY, "input -o out/a.csv"),
    "flight --plot": (STUDY, "input --plot out/a.png"),
    "footprint --out": (STUDY, "input --out out"),
    "footprint --plot": (STUDY, "input --plot out/a.png"),
    "import --output": (
        copied(ROOT / "plugins/airframe/tests/jetstar.inp"),
        "fink input -o out/a.toml --force",
    ),
    "liner --plot": (LINED, "input --plot out/a.png"),
    "listen --output": (STUDY, "input -o out/a.wav"),
    "mgb-plume --output": (PLUME, "input -o out/a.png"),
    "npd --out": (example("airliner"), "input --out out"),
    "overlay --plot": (logged_flyover, "input log.csv --plot out/a.png"),
    "report --output": (ONE_JET, "input -o out/a.html"),
    "run --export": (ONE_JET, "input --export esdu-common=out/a.txt"),
    "run --out": (ONE_JET, "input --out out"),
    "run --plot": (ONE_JET, "input --plot out/a.png"),
    "sweep --output": (STUDY, "input -o out/a.csv"),
    "tabulate --output": (ONE_JET, "input -o out/a.csv"),
    "turbofan --output": (example("a320"), "input -o out/deck.csv"),
}


def output_options():
    for name, command in typer.main.get_command(build_app()).commands.items():
        for option in command.params:
            if OUTPUT_FLAGS.intersection(option.opts):
                yield f"{name} {max(option.opts, key=len)}"


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("option", sorted(output_options()))
def test_no_installed_command_replaces_its_input(option):
    assert option in RECIPES, "a new output option needs a recipe here"
    make_input, rest = RECIPES[option]
    make_input()
    before, line = Path("input").read_bytes(), [option.split()[0], *rest.split()]
    first = run_jn(*line)
    assert first.status == 0, first.stderr
    outputs = sorted(Path("out").iterdir())
    assert outputs
    for output in outputs:
        output.unlink()
    for output in outputs:
        output.symlink_to("../input")
        refused = run_jn(*line)
        assert (refused.status, "is an input" in refused.stderr) == (2, True), refused.stderr
        assert Path("input").read_bytes() == before
        assert list(Path("out").iterdir()) == [output]
        output.unlink()


@pytest.mark.parametrize("name", ["path.csv", "./sub/../path.csv", "hard", "soft", "case.toml"])
def test_a_table_is_known_by_any_of_its_names(case_file, name):
    case = case_file()
    Path("sub").mkdir()
    os.link("path.csv", "hard")
    os.symlink("hard", "soft")
    before = Path(name).read_bytes()
    assert run_jn("tabulate", case, "-o", name).status == 2
    assert Path(name).read_bytes() == before


def test_saving_beside_the_case_spares_a_table_called_like_an_output(case_file):
    case = case_file("path.csv", "metrics.csv")
    Path("path.csv").rename("metrics.csv")
    assert run_jn("run", case, "--out", ".").status == 2
    with pytest.raises(jn.InputError, match="is an input"):
        jn.run(jn.load_case(case)).save(".")
    assert sorted(os.listdir()) == ["case.toml", "metrics.csv"]


def test_a_plugins_command_gets_the_rule_and_other_outputs_are_replaced(install):
    install(
        "copier",
        "import jnframework as jn\n"
        "def copy(source: str, target: str):\n    jn.write_text(target, jn.read_text(source) * 2)\n"
        "@jn.hookimpl\ndef jn_commands():\n    return {'copy': copy}\n",
    )
    Path("a").write_text("x")
    Path("b").write_text("old")
    assert [run_jn("copy", "a", target).status for target in "ab"] == [2, 0]
    assert [Path(name).read_text() for name in "ab"] == ["x", "xx"]
    jn.write_text("a", "the rule ends with the command")


def test_a_link_and_a_pipe_are_written_through_and_the_mode_is_kept():
    Path("real").write_text("old")
    Path("real").chmod(0o600)
    Path("link").symlink_to("real")
    jn.write_text("link", "new")
    assert (Path("link").is_symlink(), Path("real").read_text()) == (True, "new")
    assert stat.S_IMODE(Path("real").stat().st_mode) == 0o600

    os.mkfifo("pipe")
    heard = []
    reader = threading.Thread(target=lambda: heard.append(Path("pipe").read_text()), daemon=True)
    reader.start()
    jn.write_text("pipe", "through")
    reader.join(10)
    assert (heard, Path("pipe").is_fifo()) == (["through"], True)


def test_a_result_without_netcdf_leaves_no_older_one(case_file, monkeypatch):
    result = jn.run(jn.load_case(case_file()))
    result.save("out")
    monkeypatch.setattr("jnframework._results.saving.has_netcdf", lambda: False)
    result.save("out")
    assert not Path("out/result.nc").exists()


@pytest.mark.heavy
@pytest.mark.parametrize("blocks", [6, 20])  # too few for any file, and for the netCDF alone
def test_a_full_disk_is_one_line_and_keeps_the_old_files(blocks):
    ONE_JET()
    assert run_jn("run", "input", "--out", "out").status == 0
    before = {file: file.read_bytes() for file in Path("out").iterdir()}
    done = jn_process("run", "input", "--out", "out", limit=f"-f {blocks}")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1), done.stderr
    assert {file: file.read_bytes() for file in Path("out").iterdir()} == before


@pytest.mark.heavy
def test_a_full_disk_under_standard_output_is_one_line():
    ONE_JET()
    with open("printed", "w") as file:
        done = jn_process("run", "input", "--json", limit="-f 0", stdout=file)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1), done.stderr


@pytest.mark.heavy
def test_termination_leaves_no_scratch_file():
    Path("slow.py").write_text(
        "import time, jnframework as jn\n"
        "def slow(result, path):\n"
        "    with jn.atomic_write(path) as scratch:\n"
        "        scratch.write_text('half')\n"
        "        time.sleep(60)\n"
        "@jn.hookimpl\ndef jn_exporters():\n    return {'slow': slow}\n"
    )
    ONE_JET()
    Path("input").write_text('plugins = ["slow.py"]\n' + Path("input").read_text())
    line = "-m jnframework run input --allow-local-plugins --export slow=out/a.txt"
    with subprocess.Popen([sys.executable, *line.split()]) as running:
        deadline = time.monotonic() + 60
        while not list(Path().glob("out/.*")) and time.monotonic() < deadline:
            time.sleep(0.05)
        running.send_signal(signal.SIGTERM)
    assert (running.returncode, os.listdir("out")) == (143, [])
