"""The step absorption-table. Expected losses are coefficient times distance."""

import numpy as np
import pytest

import jnframework as jn
from jnframework.builtin.propagation import AbsorptionTable
from jnframework.testing import assert_conforms

BANDS = jn.Bands(30, 31)
COLUMNS = {"height": [0, 1000], "800": [9e-3, 9e-3], "1000": [4e-3, 6e-3], "1250": [0.01, 0.02]}


def step(columns=COLUMNS):
    return AbsorptionTable(table=jn.Table.from_columns(columns))


def rays(height, bands=BANDS):
    across = np.sqrt(2000**2 - height**2)
    return jn.Rays(
        source=(0, 0, height), observer=(across, 0, 0), bands=bands, atmosphere=jn.Atmosphere()
    )


def test_it_conforms():
    assert_conforms("absorption-table")


@pytest.mark.parametrize(
    ("height", "loss", "codes"), [(250, [9, 25], []), (1500, [12, 40], ["absorption-held"])]
)
def test_the_coefficient_at_the_sources_height_serves_the_whole_ray(height, loss, codes):
    assert -jn.decibels(step().transmission(rays(height))) == pytest.approx(loss)
    assert [note.code for note in step().notes(rays(height))] == codes


def test_units_in_headings_count_and_one_row_serves_every_height():
    one_row = step({"height [ft]": [0], "1000 [dB/km]": [5], "1250 [dB/1000 ft]": [3.048]})
    assert -jn.decibels(one_row.transmission(rays(700))) == pytest.approx([10, 20])
    assert not list(one_row.notes(rays(700)))


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"1000": [0.005]}, "height in the first column"),
        ({"height": [0], "alpha": [0.005]}, "head the others by band"),
        ({"height": [9, 0], "1000": [0, 0]}, "must rise"),
        ({"height": [0], "1000": [5]}, "cannot absorb 5 dB/m"),
        ({"height": [0], "1000": [-0.001]}, "cannot absorb"),
        ({"height": [0], "1000 [Pa]": [0]}, "not one of absorption"),
        ({"height": [0], "1000": [0]}, "no column for 1250 Hz"),
    ],
)
def test_a_mistaken_table_is_refused(columns, message):
    with pytest.raises(jn.InputError, match=message):
        step(columns).transmission(rays(100))
