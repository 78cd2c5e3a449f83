import pytest

import jnframework as jn
from jnframework.testing import run_jn

DECK = """A RUN TITLE
 CASES
TUBES, N=37
 $INPUT Y9=2, P9=3.0, TT3=1610, N=37, DT=3.4, Z5=3, S1J=1.8, A7=3.3,
 A6=1.1, L9=2, A=0.04, 0.06, 1.0, 0.22,
 ALT=300, SL=400, U=2, E9=2, V0=350,
 $
 $INPUT A(3)=2, E9=1$
NO EJECTOR
 $INPUT A6=0, U=1, E9=0 $
"""


@pytest.fixture
def imported(tmp_path):
    def run(text, encoding="utf-8"):
        (tmp_path / "deck").write_text(text, encoding=encoding)
        return run_jn(
            "import", "ge-ms", tmp_path / "deck", "-o", tmp_path / "a.toml", "--force", "--json"
        )

    return run


def cases(outcome):
    return [jn.load_case(path) for path in outcome.json()["cases"]]


def test_values_and_titles_carry_over(imported):
    first, second, third = cases(imported(DECK))
    assert [case.title for case in (first, second, third)] == [*["TUBES, N=37"] * 2, "NO EJECTOR"]
    liner = second.sources["nozzle"].ejector.liner
    assert (liner.hole_diameter, liner.cavity_depth) == pytest.approx((0.001524, 0.0508))
    assert third.sources["nozzle"].ejector is None
    assert third.sources["nozzle"].tubes == first.sources["nozzle"].tubes


def test_the_case_stands_in_ges_arena(imported):
    first, second, third = cases(imported(DECK))
    assert first.atmosphere.temperature == pytest.approx(519 / 1.8)
    assert first.arc.angles == tuple(range(20, 161, 10))
    assert (first.arc.sideline, third.arc.radius) == pytest.approx((152.4, 152.4))
    assert first.steps["air923"].source_height == pytest.approx(91.44)
    assert not second.steps["air923"].layer
    assert list(third.steps) == ["spreading", "ge-absorption"]
    assert first.section("static_flyover").speed == pytest.approx(106.68)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("$INPUT", "$ input"),
        (" $\n", " $END\n"),
        (" $INPUT A6=0, U=1, E9=0 $", "&input A6=0, U=1, E9=0 /"),
        ("V0", "VO"),
        ("P9=3.0,", "P9#.3D1"),
        ("A(3)=2", "A=,,2"),
        ("A(3)=2", "A=2*,2"),
        ("A7=3.3,", "A7=3.3, ! costs $5, N=2"),
        ("A=0.04, 0.06, 1.0, 0.22,", "A=0.04, 0.06, 1.0, 0.22,".ljust(57) + "00000050"),
        ("\n", "\r\n"),
    ],
)
def test_other_spellings_give_the_same_cases(imported, old, new):
    expected = [case.to_dict() for case in cases(imported(DECK))]
    assert [
        case.to_dict() for case in cases(imported(DECK.replace(old, new), "utf-16"))
    ] == expected


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Y9=2", "Y9=4", "case 1 (line 4).Y9: 4 is not a choice"),
        ("TT3=1610,", "", "TT3: this is zero or missing"),
        ("P9=3.0", "P9=3,2", "line 4, P9: it holds 1 value"),
        ("U=2,", "UN2,", "line 6, SL: 'UN2' is not a number"),
        ("L9=2", "L8=2", "line 5, L8: unknown variable"),
        ("Z5=3", "Z5=2.5", "Z5: expected a whole number"),
        ("A(3)=2", "A(5)=2", "line 8, A: it holds 4"),
        ("A(3)=2", "A=999999999*1", "is not a number"),
        ("A(3)=2", "A=4*10, RR=48*0.3", "RR: value 49 is zero or missing"),
        (" $\n", "", "line 4: this $INPUT has no end"),
        ("A7=3.3,", "A7=3.3 $", "line 5: 'A6=1.1"),
        ("$INPUT A6", "$INPT A6", "line 10: "),
        ("S1J=1.8", "S1J=0.8", "the tubes overlap"),
        ("A6=1.1", "A6=0.8", "smaller than its nozzle"),
        (DECK, "nothing", "no case was found"),
    ],
)
def test_a_faulty_deck_is_refused_and_nothing_written(imported, tmp_path, old, new, message):
    outcome = imported(DECK.replace(old, new))
    assert outcome.status == 2
    assert message in outcome.stderr
    assert not list(tmp_path.glob("*.toml"))
