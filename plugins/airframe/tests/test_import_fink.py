"""``jn import fink``. jetstar.inp is the sample input of FAA-RD-77-29, appendix B."""

from pathlib import Path

import numpy as np
import pytest

import jnframework as jn
from jnframework.testing import run_jn

SAMPLE = Path(__file__).with_name("jetstar.inp").read_text()
FOOT = 0.3048


@pytest.fixture
def convert(tmp_path):
    def run(text, encoding="utf-8"):
        (tmp_path / "deck").write_bytes(text.encode(encoding))
        arguments = (tmp_path / "deck", "-o", tmp_path / "case.toml", "--force", "--json")
        return run_jn("import", "fink", *arguments)

    return run


def cases(outcome):
    return [jn.load_case(path) for path in outcome.json()["cases"]]


def deck(*groups):
    opening = "H=500., V=200., THL=90., THU=90., PHIL=0., PHIU=0., "
    return "TITLE\n $INPUT " + opening + " $END\n $INPUT ".join([*groups, "IEND=1"]) + " $END\n"


def spectra(case):
    return np.array([observer.spl for observer in jn.run(case).observers])


def test_the_sample_gives_the_level_of_table_2(convert):
    # Table 2 was worked with the flap of Table 8, and stands 3 dB above free field.
    (case,) = cases(convert(SAMPLE.replace("AF=53.67, CF=2.2", "AF=62.6, CF=2.28")))
    assert case.title == "JETSTAR, FLAPS DOWN, GEAR UP, RUN 7A"
    assert case.arc.angles == (30, 40, 50, 60, 70, 80, 90)
    loudest = max(observer.metrics["oaspl"] for observer in jn.run(case).observers)
    assert loudest + 3 == pytest.approx(82.8, abs=0.5)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (SAMPLE.replace("\n", "\r\n"), "utf-16"),
        (SAMPLE.lower().replace("$input", "&input").replace("$end", "/"), "utf-8-sig"),
        (SAMPLE.replace("$END", "$").replace(",\n", " ! in feet, $1/ft\n"), "cp1252"),
        (SAMPLE.replace("H=500.", "H = 5.D+2") + " END OF JOB\n", "utf-8"),
        (SAMPLE + " STOP\n $INPUT IEND=1 $END\n", "utf-8"),
        ("".join(f"{c:72}DECK{n:04}\n" for n, c in enumerate(SAMPLE.splitlines())), "utf-8"),
    ],
    ids=["windows", "fortran 90", "comments", "exponent", "termination", "card numbers"],
)
def test_other_spellings_give_the_same_case(convert, text, encoding):
    (plain,), (other,) = cases(convert(SAMPLE)), cases(convert(text, encoding))
    assert (other.sources, other.arc) == (plain.sources, plain.arc)


@pytest.mark.parametrize(("encoding", "guessed"), [("utf-8", 0), ("utf-16", 0), ("cp1252", 1)])
def test_a_title_is_tidied_and_a_guess_at_its_encoding_is_said(convert, encoding, guessed):
    outcome = convert(SAMPLE.replace("JETSTAR, ", "\x1b[32mÉté\xa0 "), encoding)
    assert cases(outcome)[0].title == "Été FLAPS DOWN, GEAR UP, RUN 7A"
    assert sum("guessed" in warning for warning in outcome.json()["warnings"]) == guessed


def test_metric_and_english_decks_agree(convert):
    (english,) = cases(convert(deck("D1=3., IOPT=6")))
    metric = "CA=340.29, RHOA=1.225, NUA=1.464E-5, PREF=2.E-5, D1=.9144, IOPT=6"
    outcome = convert(deck(metric).replace("H=500., V=200.", "H=152.4, V=60.96"))
    assert spectra(cases(outcome)[0]) == pytest.approx(spectra(english), abs=0.01)
    assert "not used" not in outcome.stderr


def test_every_option_becomes_its_part_with_the_values_set_by_then(convert):
    groups = (
        *("AW=900., BW=80., ND=1., IOPT=1", "AT=200., BT=30., ND=0., IOPT=2"),
        *("AV=150., BV=15., IOPT=3", "AF=120., CF=3., DELF=25., NF=3, IOPT=4", "IOPT=5"),
        *("NS1=4, N1=4, D1=4., L1=2., IOPT=6", "NS2=1, N2=2, D2=2., IOPT=7", "NS1=1, IOPT=6"),
    )
    frame, extra = cases(convert(deck(*groups)))[0].sources.values()
    assert (frame.variant, frame.wing.leading_edge) == ("fink", "slat")
    assert (frame.wing.clean, frame.horizontal_tail.clean) == (False, True)
    assert (frame.flap.slots, frame.main_gear.legs, frame.nose_gear.wheels) == (3, 4, 2)
    lengths = [frame.vertical_tail.span, frame.flap.span]
    lengths += [frame.main_gear.strut_length, frame.nose_gear.strut_length]
    assert np.divide(lengths, FOOT) == pytest.approx([15, 40, 8, 5.88])
    assert (extra.main_gear.legs, extra.wing) == (1, None)


def test_microphones_lie_on_the_ground_in_a_line_for_each_sideline_angle(convert):
    (case,) = cases(convert(SAMPLE.replace("PHIU=0.", "PHIU=60., DELPHI=30.")))
    polar, azimuth = np.radians(case.arc.angles), np.radians(case.arc.azimuth)
    assert case.arc.distances * np.sin(polar) * np.cos(azimuth) == pytest.approx([500 * FOOT] * 21)
    assert len({observer.name for observer in jn.run(case).observers}) == 21


def test_a_later_case_keeps_earlier_values_and_says_so(convert):
    outcome = convert(SAMPLE + " FASTER\n $INPUT V=200., IOPT=1, IEND=1 $END\n")
    first, second = cases(outcome)
    assert second.title == "FASTER"
    assert second.arc.airspeed == pytest.approx(200 * 1852 / 3600)
    assert second.sources["airframe"].wing == first.sources["airframe"].wing
    assert second.sources["airframe"].flap is None
    assert "carried over" in outcome.stderr


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("H=500., ", "", "H is not in the deck"),
        ("H=500.", "H=500., NUA=2.E-4", "NUA is not used"),
        ("H=500.", "H=500., PREF=2.E-5", "PREF is not used"),
        ("IOPT=2", "IOPT=5", "ND=1"),
        ("IEND=1", "", "cut short"),
    ],
)
def test_what_is_assumed_is_said(convert, old, new, said):
    assert said in " ".join(convert(SAMPLE.replace(old, new)).json()["warnings"])


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("IOPT=4", "TOPT=4", "Did you mean 'IOPT'"),
        ("IOPT=4", "IOPT=8", "IOPT is 8"),
        ("IOPT=4", "IOPT 4", "NAME=number"),
        ("IOPT=4", "IOPT=4, IOPT=3", "twice"),
        ("IOPT=4", "IOPT=4, V=150.", "V must be the same"),
        ("IOPT=4\n $END", "IOPT=4", "never closed"),
        (" $INPUT\n IOPT=4", " IOPT=4", "closes no group"),
        (" $INPUT\n IOPT=4", " DELF=20.\n $INPUT IOPT=4", "outside a group"),
        (SAMPLE, SAMPLE + " NEXT\n $INPT V=200., IOPT=1, IEND=1 $END", "closes no group"),
        ("542.5", "542,5", "AW: it holds 1 value"),
        ("542.5", "999999999*1.", "AW: '999999999*1.' is not a number"),
        ("542.5", "1.E999", "too large"),
        ("542.5", "", "AW is"),
        ("CF=2.2", "CF=0.", "CF is 0"),
        ("CF=2.2", "CF=2.2, NF=1.5", "whole number"),
        ("ND=0.", "ND=2.", "ND is 2"),
        ("THL=30.", "THL=0.", "THL is 0"),
        ("THL=30.", "THL=30., DELTH=1.E-9", "DELTH"),
        ("THL=30.", "THL=30., FL=0.", "FL and FU"),
        ("THL=30.", "THL=30., CA=340.3", "RHOA"),
        (SAMPLE, "time,x\n0,0\n", "no case"),
        (SAMPLE, " $INPUT IEND=1 $END", "no component"),
    ],
    ids=lambda text: text[:20],
)
def test_a_faulty_deck_is_refused_with_the_cause(convert, tmp_path, old, new, named):
    outcome = convert(SAMPLE.replace(old, new))
    assert outcome.status == 2
    assert named in outcome.stderr
    assert not (tmp_path / "case.toml").exists()
