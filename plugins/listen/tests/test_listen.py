import base64
import io
import re
import subprocess
import sys
import wave

import attrs
import numpy as np
import pytest
from scipy.io import wavfile

import jnframework as jn
from jnframework.testing import run_jn, temporary_plugins
from jnframework_listen import listen

RATE = 48_000
AT_10_M = 1 / 10**2


@attrs.frozen(kw_only=True)
class Hiss(jn.Source):
    """A source of plugin API 1, which names no tones."""

    component: str = jn.parameter("", "Its name.", "noise")
    energy: float = jn.parameter("", "In each band.", 1.0)

    def emit(self, at):
        return {self.component: np.full(at.shape, self.energy)}


@attrs.frozen(kw_only=True)
class Whistle(jn.Source):
    pitch: jn.Value = jn.parameter("Hz", "As emitted.", 1000.0)
    named: float = jn.parameter("", "The tone's mean square.", 1.0)

    def emit(self, at):
        return {"tone": at.band_share(self.pitch)}

    def emit_tones(self, at):
        yield jn.Tone(name="it", component="tone", frequency=self.pitch, mean_square=self.named)


def hovering(*sources, steps=("spreading",), seconds=3, height=0, **keys):
    """A case whose sources all but stand still, 10 m above the microphone."""
    return jn.Case.from_dict(
        {
            "sources": {f"s{index}": source for index, source in enumerate(sources)},
            "flight": {"time": [0, seconds], "x": [0, 0.001], "z": 10 + height},
            "observers": {"below": {"position": [0, 0, height]}},
            "propagation": {"steps": list(steps)},
        }
        | keys
    )


def level(audio):
    return jn.decibels(np.mean(audio.pressure[2400:-2400].astype(float) ** 2))


def energy_between(audio, low, high):
    """Return the mean square between two frequencies, by Parseval's theorem."""
    p = audio.pressure.astype(float)
    f = np.fft.rfftfreq(len(p), 1 / RATE)
    return 2 * np.sum(np.abs(np.fft.rfft(p)[(low <= f) & (f < high)]) ** 2) / len(p) ** 2


def pitch(samples):
    return np.abs(np.fft.rfft(samples * np.hanning(len(samples)), RATE)).argmax()


def test_each_band_of_noise_has_its_energy():
    audio = listen(hovering(Hiss(), seconds=10))
    bands = [energy_between(audio, f * 10**-0.05, f * 10**0.05) for f in jn.Bands().centres]
    # Ten seconds of the 50 Hz band scatter by 0.3 dB; the total, by far less.
    assert jn.decibels(np.array(bands) / AT_10_M) == pytest.approx(0, abs=0.7)
    assert level(audio) == pytest.approx(jn.decibels(24 * AT_10_M), abs=0.1)
    assert audio.tonal_sources == ()


def test_the_noise_does_not_flutter_with_its_frames():
    audio = listen(hovering(Hiss(), seconds=6, bands=[2000, 10000]))
    by_place = np.mean(audio.pressure[4096 : 61 * 4096].reshape(60, 8, 512) ** 2, axis=(0, 2))
    assert np.ptp(jn.decibels(by_place)) < 0.5  # a Hann window would give 3 dB


def test_a_tone_is_a_sine_and_leaves_no_noise_behind():
    audio = listen(hovering(Whistle(pitch=1040)))
    assert audio.peak == pytest.approx(np.sqrt(2 * AT_10_M), rel=1e-3)
    assert energy_between(audio, 1030, 1050) > 0.995 * energy_between(audio, 0, RATE)
    assert audio.tonal_sources == ("s0",)
    assert "tones-as-noise" not in [warning.code for warning in audio.warnings]


def test_what_a_source_does_not_name_stays_noise():
    audio = listen(hovering(Whistle(named=0.5), seconds=6))
    assert energy_between(audio, 998, 1002) == pytest.approx(AT_10_M / 2, rel=0.1)
    assert level(audio) == pytest.approx(jn.decibels(AT_10_M), abs=0.15)


def test_tones_take_the_count_and_the_adjustments():
    source = Whistle(count=4, adjust=[{"method": "gain", "level": -10}])
    assert level(listen(hovering(source))) == pytest.approx(jn.decibels(0.4 * AT_10_M), abs=0.01)


@pytest.mark.parametrize("other", [1000, 1000.01])
def test_tones_in_unison_add_by_energy(other):
    audio = listen(hovering(Whistle(), Whistle(pitch=other)))
    assert level(audio) == pytest.approx(jn.decibels(2 * AT_10_M), abs=0.01)


def test_the_pitch_follows_a_changing_speed():
    columns = {"time": [0, 4], "x": [0, 0.001], "z": [10, 10], "pitch": [500, 900]}
    flight = {"tables": [jn.Table.from_columns(columns)]}
    audio = listen(hovering(Whistle(pitch={"column": "pitch"}), flight=flight))
    emitted = audio.start + 2 - 10 / 346
    heard = pitch(audio.pressure[2 * RATE - 2400 : 2 * RATE + 2400])
    assert heard == pytest.approx(500 + 100 * emitted, abs=1)


@attrs.frozen(kw_only=True)
class AlreadyShifted(Whistle):
    received_frequencies = True


@pytest.mark.parametrize(
    ("source", "steps", "shifted"),
    [
        (Whistle(), ["doppler"], True),
        (Whistle(), [], False),
        (AlreadyShifted(), ["doppler"], False),
    ],
)
def test_the_doppler_shift_is_applied_as_in_a_run(source, steps, shifted):
    case = hovering(source, steps=steps, flight={"time": [0, 3], "x": [-1000, -760], "z": 10})
    mach = shifted * 80 / case.atmosphere.at(10).sound_speed
    assert pitch(listen(case).pressure[:RATE]) == pytest.approx(1000 / (1 - mach), abs=1)


HARD = {"method": "ground", "surface": "hard", "incoherence": 0}
NULL = jn.Atmosphere().at(0).sound_speed / 2 * 10.5  # 10.5 waves in the extra 2 m


def test_a_tone_meets_the_comb_and_not_the_bands_mean():
    audio = listen(hovering(Whistle(pitch=NULL), steps=["spreading", HARD], height=1))
    assert level(audio) == pytest.approx(20 * np.log10(1 / 10 - 1 / 12), abs=0.05)


def test_the_noise_has_the_comb():
    audio = listen(hovering(Hiss(), steps=["spreading", HARD], height=1))
    dip, crest = (energy_between(audio, f - 10, f + 10) for f in (NULL, NULL * 11 / 10.5))
    assert jn.decibels(crest / dip) > 12  # 21 dB between the very null and crest


@attrs.frozen(kw_only=True)
class OwnGround(jn.Step):
    effects = ("ground reflection",)

    def transmission(self, rays):
        return 2.0


def test_what_is_known_only_by_band_keeps_its_level_and_warns():
    case = hovering(Hiss(component="tones"), steps=["spreading", OwnGround()], bands=[500, 40000])
    audio = listen(case)
    assert level(audio) == pytest.approx(jn.decibels(17 * 2 * AT_10_M), abs=0.1)
    assert {"tones-as-noise", "no-comb", "bands-not-heard"} <= {w.code for w in audio.warnings}


def test_a_tone_above_the_files_range_does_not_fold_back():
    with pytest.raises(jn.InputError, match="nothing is heard"):
        listen(hovering(Whistle(pitch=30_000), bands=[50, 40000]))


@pytest.mark.parametrize(("named", "fault"), [(2, "more energy"), (-1, "negative")])
def test_a_source_with_faulty_tones_is_named(named, fault):
    with pytest.raises(jn.PluginError, match=f"sources.s0.*{fault}"):
        listen(hovering(Whistle(named=named)))


def test_a_seed_gives_the_same_file_and_another_does_not():
    case = hovering(Hiss(), Whistle())
    assert listen(case, seed=1).to_wav() == listen(case, seed=1).to_wav() != listen(case).to_wav()


def test_two_cases_share_a_scale():
    loud, quiet = (listen(hovering(Hiss(energy=e)), full_scale=5) for e in (1, 0.01))
    samples = [wavfile.read(io.BytesIO(audio.to_wav()))[1] for audio in (loud, quiet)]
    np.testing.assert_allclose(samples[0], 10 * samples[1], atol=1e-6)
    assert b"full_scale = 5.0 Pa" in loud.to_wav()


def test_the_player_holds_the_sound_and_the_users_text_stays_text():
    audio = listen(hovering(Whistle(), title="<b>x"))
    page = audio._repr_html_()
    data = base64.b64decode(re.search('<audio controls src="[^,]*,([^"]*)', page)[1])
    with wave.open(io.BytesIO(data)) as file:
        samples = np.frombuffer(file.readframes(file.getnframes()), "<i2") / 2**15
    np.testing.assert_allclose(samples, audio.pressure / audio.full_scale, atol=2**-15)
    assert "<b>" not in page
    assert "not been judged by ear" in page
    assert audio.to_columns()["time"][RATE] == audio.start + 1


def test_within_keeps_the_loud_stretch():
    flight = {"time": [-20, 20], "x": [-200, 200], "z": 10}
    audio = listen(hovering(Whistle(), flight=flight), within=10)
    # The level is 10 dB down at 30 m, which is 3 s either side.
    assert (audio.start, audio.duration, audio.loudest) == pytest.approx((-3, 6, 3), abs=0.5)


def test_a_very_long_sound_is_refused():
    with pytest.raises(jn.InputError, match="--within"):
        listen(hovering(Hiss(), seconds=1900))


CASE = """
[sources.hiss]
method = "hiss"
[flight]
time = [0, 3]
x = [-50, 50]
z = 50
"""
OBSERVERS = "[observers]\nnear.position = [0, 0, 1.2]\nfar.position = [0, 500, 1.2]\n"


@pytest.fixture
def case(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (path := tmp_path / "case.toml").write_text(CASE + OBSERVERS)
    with temporary_plugins():
        jn.register("hiss", Hiss)
        yield path


def test_the_command_writes_the_file_and_states_its_scale(case):
    told = run_jn("listen", case, "-o", "a.wav", "--observer", "far", "--json").json()
    rate, samples = wavfile.read("a.wav")
    assert (rate, told["observer"], told["duration"]) == (RATE, "far", len(samples) / RATE)
    assert 0.4 <= np.abs(samples).max() <= 1
    expected = listen(jn.load_case(case), "far").pressure
    np.testing.assert_allclose(samples * told["full_scale"], expected, rtol=1e-6)

    text = run_jn("listen", case, "-o", "a.wav").stdout
    assert re.search(r"(?s)Observer +near.*Full scale.*judged by ear.*also takes far", text)
    assert max(map(len, text.splitlines())) <= 80


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--observer nobody", "Choose from: near, far"),
        ("--full-scale 0.001", "would clip"),
        ("--full-scale nan", "pascals above 0"),
        ("--full-scale inf", "pascals above 0"),
        ("--within 0", "decibels above 0"),
        ("--seed -1", "whole number"),
        ("-o a.mp3", r"End it in \.wav"),
        ("-o case.toml", "is an input"),
    ],
)
def test_a_mistake_is_explained_and_writes_nothing(case, options, message):
    outcome = run_jn("listen", case, "-o", "a.wav", *options.split())
    assert outcome.status == 2
    assert re.search(message, outcome.stderr)
    assert list(case.parent.iterdir()) == [case]


def test_saving_from_python_spares_the_case(case):
    (case.parent / "link.wav").symlink_to(case)
    with pytest.raises(jn.InputError, match="is an input"):
        listen(jn.load_case(case)).save("link.wav")


def test_a_case_with_no_flyover_says_what_it_needs(case):
    case.write_text(CASE)
    assert "[observers.home]" in run_jn("listen", case, "-o", "a.wav").stderr
    case.write_text(CASE.split("[flight]")[0] + "[arc]\nangles = [90]\nradius = 10")
    assert "an arc is no flyover" in run_jn("listen", case, "-o", "a.wav").stderr


@pytest.mark.heavy
def test_an_aircraft_is_heard_at_its_certification_points():
    aircraft = jn.load_case("example:a320")
    audio = listen(aircraft, within=3)
    assert (audio.observer, audio.tonal_sources) == ("flyover", ("fan", "turbine"))
    assert listen(aircraft, "approach", within=3).peak > audio.peak


def test_a_procedure_is_not_swapped_for_a_reference_flight_unasked():
    case = jn.load_case("example:airliner").updated({"observers": None})
    with pytest.raises(jn.InputError, match="Or name a certification point"):
        listen(case)


@pytest.mark.heavy
def test_importing_loads_no_scipy():
    code = "import sys, jnframework_listen as m; m.jn_commands(); sys.exit('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
