import runpy
from pathlib import Path

import pytest

import jnframework as jn
from jnframework.testing import assert_conforms

with_chevrons = runpy.run_path(str(Path(__file__).parents[1] / "whole_aircraft.py"))[
    "with_chevrons"
]


def test_keeps_the_contract():
    assert_conforms("chevron-jet")


def test_at_the_crossover_abeam_it_has_half_the_penalty_and_a_quarter_of_the_benefit():
    jet, at = (
        jn.Stream(velocity=400, total_temperature=600, diameter=2),
        jn.Emission(frequency=[1000]),
    )
    (chevron,) = jn.find_source("chevron-jet")(jet=jet, benefit=4, penalty=1).emit(at).values()
    (plain,) = jn.find_source("arp876-mixing")(jet=jet).emit(at).values()
    assert jn.decibels(chevron / plain) == pytest.approx(-0.5)


def test_it_quietens_a_whole_aircraft():
    bizjet = jn.load_case("example:bizjet")
    plain, chevrons = (
        jn.run(c).observers[0].metrics["epnl"] for c in (bizjet, with_chevrons(bizjet))
    )
    assert plain - 3 < chevrons < plain
